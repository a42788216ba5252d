"""The decision memo: one HTML file with no script and no link, that prints on A4."""

import math
from dataclasses import replace
from importlib import resources
from typing import Any

from jinja2 import Environment, StrictUndefined

from kbest_app.exports import figure_texts, reference, signed
from kbest_app.parts import charts
from kbest_app.text.names import item_label
from kbest_app.text.words import small_percent
from kbest_core.analysis.comparison import Comparison
from kbest_core.analysis.prices import Price
from kbest_core.analysis.summary import changes
from kbest_core.model.award import Award
from kbest_core.model.numbers import counted, percent, plain
from kbest_core.model.pricing import Pricing
from kbest_core.writing.decision import Decision, caveats, missing_price
from kbest_core.writing.rows import LINE, Rows

MOST_AWARDS = 10
_DIGITS_ACROSS = 70  # beside the labels, on A4
_MOST_ROWS = 15


def memo(decision: Decision) -> bytes:
    """Long lists are cut to their largest or first rows, and the memo says so."""
    whole, pricing = decision.comparison, decision.pricing
    lead = whole.lead
    others = [entry for entry in whole.entries if entry is not lead][: MOST_AWARDS - bool(lead)]
    shown = replace(whole, entries=tuple(e for e in whole.entries if e is lead or e in others))
    award = lead.award if lead else None
    items = {item.name: item for item in pricing.auction.items}
    environment = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True)
    environment.globals.update(counted=counted, caveats=caveats, figure_texts=figure_texts)
    environment.filters.update(
        amount=lambda value: f"{value:,.{pricing.decimals}f}",
        signed=lambda value: signed(value, pricing),
        item=lambda name: item_label(items[name]),
        quoted=_quoted,
        plain=plain,
        share=lambda value: percent(round(value, 4)),
        small_percent=small_percent,
        price=lambda price: _price(price, pricing),
    )
    source = resources.files(__name__).joinpath("memo.html").read_text(encoding="utf-8")
    text = environment.from_string(source).render(
        decision=decision,
        record=decision.record,
        pricing=pricing,
        shown=shown,
        left_out=len(whole.entries) - len(shown.entries) + decision.unlisted,
        tables=_tables(shown),
        colours=charts.supplier_colours(pricing.auction.suppliers),
        ink={"award": charts.AWARD, "lead": charts.HIGHLIGHT},
        premiums=_premiums(shown),
        lead=lead,
        detail=_detail(whole, award) if award else None,
        reference=reference(whole),
        most=_MOST_ROWS,
    )
    return text.encode(errors="replace")


def _tables(shown: Comparison) -> list[Comparison]:
    """The awards in even groups, each as many as fit across the page."""
    if not shown.offered:
        return []
    entries, texts = shown.entries, (figure_texts(f, shown.pricing) for f in shown.figures)
    widest = max(12, *(len(text) for row in texts for text in row))
    tables = math.ceil(len(entries) / (_DIGITS_ACROSS // (widest + 3)))
    across = math.ceil(len(entries) / tables)
    starts = range(0, len(entries), across)
    return [replace(shown, entries=entries[at : at + across]) for at in starts]


def _premiums(shown: Comparison) -> list[dict[str, Any]]:
    """Bars from a common zero, in hundredths of the chart's width; none where all are equal."""
    if shown.best is None or len(shown.offered) < 2:
        return []
    extras = [award.evaluated_cost - shown.best.evaluated_cost for _, award in shown.offered]
    low, high = min(0, *extras), max(0, *extras)
    if low == high:
        return []
    unit = 100 / (high - low)
    return [
        {"entry": entry, "extra": x, "zero": -low * unit, "width": x * unit}
        for (entry, _), x in zip(shown.offered, extras, strict=True)
    ]


def _detail(comparison: Comparison, award: Award) -> dict[str, Any]:
    """The leading award's winners, its largest lines, and how it differs from the first."""
    rows = [row for row in Rows(comparison.pricing).of(award) if row.kind == LINE]
    rows.sort(key=lambda row: -row.cost)
    best = comparison.best or award
    return {
        "award": award,
        "winners": sorted(award.spend.items(), key=lambda pair: -pair[1]),
        "rows": rows,
        "changes": changes(best, award),
        "extra_fixed": award.fixed_cost - best.fixed_cost,
    }


def _quoted(price: float) -> str:
    """With every decimal that was quoted, and at least two."""
    return max(f"{price:,.2f}", plain(price), key=len)


def _price(price: Price | None, pricing: Pricing) -> str:
    if price is None:
        return ""
    if price.amount is None:
        return missing_price(price)
    return f"{price.amount:,.{pricing.decimals}f}{'' if price.proven else ' (not proven)'}"
