"""`kbest check`."""

from kbest_app.commands import output
from kbest_app.commands.common import Request
from kbest_core.analysis.summary import supplier_totals
from kbest_core.model.numbers import counted
from kbest_core.model.pricing import Pricing


def check(request: Request) -> None:
    """Show what was read: the items, and each supplier's total."""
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
