"""Turns prices that are headed as cents, thousands or millions into plain money."""

import numpy as np

from kbest_core.model.arrays import Floats
from kbest_core.model.errors import listed
from kbest_core.reading.extraction.findings import Findings
from kbest_core.reading.extraction.quotes import Quotes
from kbest_core.reading.keys import combine, first_rows
from kbest_core.reading.language.headings import MONEY
from kbest_core.reading.language.scales import SCALE_NAMES
from kbest_core.reading.layout.table import Role, Table
from kbest_core.reading.questions import flag


def settle_scale(quotes: Quotes, findings: Findings, literal: bool) -> None:
    """Scales the figures, unless the user or other figures say not to."""
    scaled = [(t, role) for t in quotes.tables for role in t.having(*MONEY) if role.scale != 1]
    if not scaled:
        return
    factors = {field: _factors(quotes, field) for field in MONEY if field in quotes.numbers}
    stand = literal or any(role.as_typed for _, role in scaled) or _contradicted(quotes, factors)
    _report(scaled, stand, findings)
    if stand:
        for _, role in scaled:
            role.scale = 1.0
        return
    if "baseline_price" in factors and _apart(quotes.each / quotes.numbers["baseline_price"]) < 2:
        # As it stands it is of the prices' size, so it is in their money.
        own = factors["baseline_price"]
        factors["baseline_price"] = np.where(own != 1, own, _governing(quotes, factors))
    for field, factor in factors.items():
        distinct, position = np.unique(quotes.numbers[field] * factor, return_inverse=True)
        # In binary, 12.3 cents come to 0.12300000000000001.
        quotes.numbers[field] = np.array([float(f"{v:.15g}") for v in distinct.tolist()])[position]


def _factors(quotes: Quotes, field: str) -> Floats:
    scales = [offer.roles[field].scale if field in offer.roles else 1.0 for offer in quotes.offers]
    return np.array(scales)[quotes.offer]


def _governing(quotes: Quotes, factors: dict[str, Floats]) -> Floats:
    by_total = np.isnan(quotes.number("unit_price"))
    return np.where(by_total, factors.get("total_price", 1.0), factors.get("unit_price", 1.0))


def _apart(ratios: Floats) -> float:
    """The typical factor between two sets of figures, from 1 up; NaN where there are none."""
    ratios = ratios[np.isfinite(ratios) & (ratios > 0)]
    return float(np.median(np.maximum(ratios, 1 / ratios))) if len(ratios) else np.nan


def _contradicted(quotes: Quotes, factors: dict[str, Floats]) -> bool:
    """Whether scaling would part prices from their own totals, or from their rivals."""
    each, factor = quotes.each, _governing(quotes, factors)
    if "total_price" in factors:
        totals = quotes.numbers["total_price"] * factors["total_price"]
        units = quotes.number("quantity") * quotes.number("share", 1)
        rows = (quotes.number("unit_price") > 0) & ((factor != 1) | (factors["total_price"] != 1))
        if _apart((each * factor * units / totals)[rows]) > 3:
            return True
    rivals = combine(quotes.item, quotes.text("currency"))
    first = first_rows(rivals, each > 0)[rivals]
    rows = (first >= 0) & (factor != factor[first])
    as_they_stand = (each / each[first])[rows]
    return _apart(as_they_stand) < _apart(as_they_stand * (factor / factor[first])[rows])


def _report(scaled: list[tuple[Table, Role]], stand: bool, findings: Findings) -> None:
    groups: dict[tuple[Table, float], list[Role]] = {}
    for table, role in scaled:
        groups.setdefault((table, role.scale), []).append(role)
    for (table, scale), roles in groups.items():
        first, grid = roles[0], table.grid
        place = f"columns {listed(r.letter for r in roles)}" if len(roles) > 1 else first.label
        text = f"Figures in {place} of {grid.name} are headed as {SCALE_NAMES[scale]}"
        if stand:
            text += ", but were left unscaled. Check them."
            findings.warn("not_applied", text, grid, None, first.index)
        else:
            text += (
                f", and were {'divided by 100' if scale < 1 else f'multiplied by {scale:,.0f}'}."
            )
            option = flag("column", f"{first.field}={table.reference(first)}")
            advice = f"To read them as they stand, add {option}."
            findings.warn("assumed", text, grid, None, first.index, advice)
