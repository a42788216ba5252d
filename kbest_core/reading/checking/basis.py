"""Per unit or in total: what the bids say of it, once they are all read."""

import numpy as np

from kbest_core.model.arrays import Floats
from kbest_core.reading.extraction.findings import Findings
from kbest_core.reading.extraction.quotes import Quotes
from kbest_core.reading.keys import first_rows, of_items, one_each, per_text
from kbest_core.reading.language.words import unit_key
from kbest_core.reading.layout.prices import basis_question
from kbest_core.reading.messages import figure
from kbest_core.reading.options import ReadOptions


def derive_quantities(quotes: Quotes, findings: Findings) -> None:
    """Fills in a missing quantity that the unit or the extensions give away."""
    item, missing = quotes.item, np.isnan(quotes.number("quantity"))
    if not missing.any() or quotes.plain:
        return
    if "unit" in quotes.texts:
        lump_sum = per_text(of_items(item, quotes.texts["unit"]), unit_key) == "ls"
        if (rows := missing & lump_sum[item]).any():
            quotes.put("quantity", rows, 1.0)
            missing = missing & ~rows
    unit, total = quotes.number("unit_price"), quotes.number("total_price")
    both = missing & (unit > 0) & (total > 0) & np.isnan(quotes.number("share"))
    if not both.any():
        return
    implied = np.where(both, np.round(total / np.where(both, quotes.each, 1), 3), np.nan)
    guess = of_items(item, implied)[item]
    contradicted = first_rows(item, both & (np.abs(quotes.each * guess - total) > 0.0051)) >= 0
    sure = missing & (guess > 0) & (guess != 1) & ~contradicted[item]
    sure &= (np.bincount(item, both)[item] > 1) | (guess % 1 == 0)
    if sure.any():
        quotes.put("quantity", sure, guess[sure])
        findings.flag(
            "no_quantity",
            quotes,
            one_each(item, sure),
            lambda at: f"It has no quantity. Total over unit price gives {figure(guess[at])}.",
            "The quantity was worked out from total and unit price for",
            whole_item=True,
        )


def _apart(first: Floats, second: Floats) -> float:
    """The typical factor between two sets of positive figures, as a logarithm."""
    return float(np.median(np.abs(np.log(first / second))))


def settle_basis(quotes: Quotes, options: ReadOptions, findings: Findings) -> None:
    """Holds prices of doubtful basis against their shares, and against the baseline."""
    vague = quotes.where(lambda offer: offer.price.vague) & (quotes.price > 0)
    if (by_share := vague & ~np.isnan(quotes.number("share"))).any():
        _settle_shares(quotes, by_share, options)
    if quotes.plain or "baseline_price" not in quotes.numbers:
        return
    baseline = of_items(quotes.item, quotes.numbers["baseline_price"])[quotes.item]
    quantity, each = quotes.number("quantity"), quotes.each
    rows = (baseline > 0) & (each > 0) & (quantity > 2)
    if not rows.any() or (as_read := _apart(each[rows], baseline[rows])) < np.log(2.5):
        return
    if vague[rows].all() and _apart(each[rows] / quantity[rows], baseline[rows]) < as_read / 3:
        raise basis_question("Against the baseline, they look like totals.", options)
    if _apart(each[rows], baseline[rows] / quantity[rows]) < as_read / 3:
        per_unit = baseline / np.where(quantity > 0, quantity, 1)
        quotes.numbers["baseline_price"] = np.round(per_unit, 10)
        text = "The baseline is of the size of whole lines, and was divided by each quantity."
        findings.warn("assumed", text, quotes.offers[0].table.grid)


def _settle_shares(quotes: Quotes, rows: np.ndarray, options: ReadOptions) -> None:
    """A total grows with its share, and a unit price does not."""
    share, price, bid = quotes.number("share"), quotes.price, quotes.bid
    order = np.flatnonzero(rows)[np.lexsort((share[rows], bid[rows]))]
    small, large = order[:-1], order[1:]
    steps = (bid[small] == bid[large]) & (share[large] > share[small])
    if not steps.any():
        if (quotes.units[rows] == 1).all():
            return
        raise basis_question("Each is for a share of an item.", options)
    small, large = small[steps], large[steps]
    growth = np.log(price[large] / price[small]) / np.log(share[large] / share[small])
    if np.median(growth) > 0.5:
        quotes.put("total_price", rows, price[rows])
        quotes.put("unit_price", rows, np.nan)
        for offer in quotes.offers:
            if offer.price.vague:
                offer.price.field, offer.price.vague = "total_price", False
