"""`kbest check`."""

from collections import defaultdict
from dataclasses import asdict

from kbest_app.commands import output
from kbest_app.commands.common import Request
from kbest_core.analysis.summary import supplier_totals
from kbest_core.model.errors import listed
from kbest_core.model.numbers import counted
from kbest_core.model.pricing import Pricing
from kbest_core.reading import Report

_MOST_FINDINGS = 30


def check(request: Request) -> None:
    """Show what was read: the items, each supplier's total, and the findings."""
    auction, report = request.reading.auction, request.reading.report
    pricing = Pricing(auction, request.scenario)
    for rule in request.scenario.active_rules:
        rule.form(pricing.whole_items())  # refuses a name or column that the bids lack
    totals = supplier_totals(pricing)
    if request.json:
        result = {
            "items": len(auction.items),
            "suppliers": auction.suppliers,
            "supplier_totals": {name: total for name, (total, _) in totals.items()},
            "warnings": auction.warnings,
            "findings": [asdict(finding) for finding in report.findings],
            "edits": report.edits,
        }
        output.as_json(result)
        return
    output.say(
        f"{counted(len(auction.items), 'item')} and {counted(len(totals), 'supplier')}.",
        f"Amounts are in {pricing.currency}." if pricing.currency else "",
    )
    columns = {
        "Supplier": list(totals),
        "Whole items": [f"{count:,}" for _, count in totals.values()],
        "Total": output.amounts((total for total, _ in totals.values()), pricing.decimals),
    }
    printed = {
        total.supplier: f"{total.printed:,.2f} for {total.covers}: "
        + ("agrees" if total.agrees else f"differs by {total.difference or 0:,.2f}")
        for total in report.totals
        if total.printed is not None and total.agrees is not None
    }
    if printed:
        columns["Total in the file"] = [printed.get(name, "") for name in totals]
    output.table(columns, left=("Supplier", "Total in the file"))
    _how_it_was_read(report)


def _how_it_was_read(report: Report) -> None:
    for sheet in report.sheets:
        if sheet.used:
            letters = defaultdict(list)
            for column in sheet.columns:
                letters[column.field].append(column.letter)
            meanings = (f"{f} in {listed(own)}" for f, own in letters.items() if f != "ignore")
            output.say(f"{sheet.name}, header in row {sheet.header_row}: {'; '.join(meanings)}.")
    if shown := report.findings[:_MOST_FINDINGS]:
        several = sum(sheet.used for sheet in report.sheets) > 1
        texts = (filter(None, (f.supplier, f.item, report.advised(f.message))) for f in shown)
        columns = {
            "Place": [f"{f.sheet} {f.cell}" if several else f.cell for f in shown],
            "Finding": [": ".join(parts) for parts in texts],
        }
        output.table(columns, left=columns)
    if (more := sum(report.counts.values()) - len(shown)) > 0:
        output.say(f"{counted(more, 'more finding')}: see --json, or the dashboard.")
