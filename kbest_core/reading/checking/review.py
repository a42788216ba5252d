"""What a buyer should look at in bids that can be used."""

import numpy as np

from kbest_core.model.arrays import Bools
from kbest_core.model.errors import listed
from kbest_core.reading.extraction.findings import Findings
from kbest_core.reading.extraction.quotes import Quotes
from kbest_core.reading.keys import combine, first_rows, one_each
from kbest_core.reading.messages import figure, quoted, shortened

_FAR = 7.0  # a slipped decimal is 10, less the usual spread of prices
_FAR_FROM_ONE = 50.0


def usable(quotes: Quotes, findings: Findings) -> Bools:
    """Marks the prices that can be awarded, and reports offers that start too high."""
    priced = ~np.isnan(quotes.price)
    if "min_quantity" not in quotes.numbers:
        return priced
    start, quantity = quotes.number("min_quantity", 0), quotes.number("quantity", 1)
    reachable = priced & (start <= quantity)
    bid = combine(quotes.bid)
    order = np.lexsort((start, ~priced))
    lowest = order[first_rows(bid[order])]
    findings.flag(
        "below_first_break",
        quotes,
        lowest[priced[lowest] & ~reachable[lowest] & (quantity[lowest] > 0)],
        lambda at: f"It starts at {figure(start[at])}, and {figure(quantity[at])} are wanted.",
        "Offers that start above the quantity wanted cannot be awarded",
    )
    return reachable


def items_left_out(quotes: Quotes, offered: Bools, findings: Findings) -> Bools:
    """Marks the quotes of items that are not wanted, or that nobody offers."""
    first = first_rows(quotes.item)
    unwanted = (first >= 0) & (quotes.number("quantity")[first] == 0)
    unpriced = (first >= 0) & (first_rows(quotes.item, offered) < 0) & ~unwanted
    for kind, marked, why in (
        ("zero_quantity", unwanted, "a quantity of zero"),
        ("no_bids", unpriced, "no usable bid"),
    ):
        say = f"It has {why}, and is left out."
        warning = f"Items with {why} are left out, and count in no cost"
        findings.flag(kind, quotes, first[marked], say, warning, whole_item=True)
    return (unwanted | unpriced)[quotes.item]


def note_competition(quotes: Quotes, findings: Findings) -> None:
    """Items with one bid, and prices far from the others. For quotes that all have a price."""
    bid = combine(quotes.bid)
    rows = first_rows(bid)
    alone = rows[np.bincount(quotes.item[rows])[quotes.item[rows]] == 1]
    if quotes.firm.min() < quotes.firm.max():
        findings.flag("single_bid", quotes, alone, "It is the item's only bid.")
        if len(alone) == len(rows) > 3 and not quotes.plain:
            text = "No item has bids from two suppliers. They may name the same items differently."
            advice = "If another column names them alike, add --column item=HEADING."
            findings.warn("assumed", text, quotes.offers[0].table.grid, advice=advice)

    each = quotes.each
    group = (
        combine(quotes.item, quotes.texts["currency"])
        if "currency" in quotes.texts
        else quotes.item
    )
    rows = rows[each[rows] > 0]
    if not len(rows):
        return
    rows = rows[np.lexsort((each[rows], group[rows]))]
    low = np.flatnonzero(np.diff(group[rows], prepend=-1))
    high = np.append(low[1:], len(rows)) - 1
    low, high = low[high > low], high[high > low]
    price = each[rows]
    factor = np.where(high - low > 1, _FAR, _FAR_FROM_ONE)
    # Only where the others agree among themselves does one price stand out.
    too_low = (price[low + 1] >= factor * price[low]) & (price[high] <= 3 * price[low + 1])
    too_high = (price[high] >= factor * price[high - 1]) & (price[high - 1] <= 3 * price[low])
    nearest = dict(zip(rows[low[too_low]].tolist(), price[low + 1][too_low], strict=True))
    nearest |= dict(zip(rows[high[too_high]].tolist(), price[high - 1][too_high], strict=True))
    findings.flag(
        "outlier",
        quotes,
        np.array(sorted(nearest), np.int64),
        lambda at: f"It bids {_money(each[at])} a unit; the nearest bid is {_money(nearest[at])}.",
        "Check these prices, which are far from the other bids",
        brief=lambda at: (
            f"{quotes.text('supplier')[at]}, {_money(each[at])} against {_money(nearest[at])} "
            f"for {shortened(quotes.text('name')[at], 28)}"
        ),
    )


def _money(price: float) -> str:
    return f"{price:,.2f}" if price >= 1 or price == round(price, 2) else figure(price)


def note_assumptions(quotes: Quotes, findings: Findings) -> None:
    """What was taken for granted about quantities and prices."""
    lacking = np.isnan(quotes.number("quantity"))
    if "quantity" in quotes.numbers:
        first = one_each(quotes.item, lacking & ~np.isnan(quotes.number("unit_price")))
        warning = "Items with no quantity count as one unit"
        say = "It has no quantity, and counts as one unit."
        findings.flag("no_quantity", quotes, first, say, warning, whole_item=True)
    elif not quotes.plain and quotes.measures and not np.isnan(quotes.number("unit_price")).all():
        text = (
            "No column of quantities was found, so each item counts as one unit. Other figures "
            f"are under {listed(map(quoted, quotes.measures))}."
        )
        advice = "If the quantity is there, add --column quantity=HEADING."
        findings.warn("assumed", text, quotes.offers[0].table.grid, advice=advice)
    long = quotes.where(lambda offer: offer.table.supplier_from == "column")
    if "item" in quotes.texts and (uncoded := long & (quotes.texts["item"] == "")).any():
        lone = uncoded & (np.bincount(quotes.item)[quotes.item] == 1)
        warning = "Bids with no item code were taken for items of their own"
        findings.flag("no_code", quotes, lone, "It has no item code.", warning, at="item")
    vague = [offer for offer in quotes.offers if offer.price.vague]
    if vague:
        offer = vague[0]
        what = "prices" if offer.price.supplier else f"figures under {quoted(offer.price.heading)}"
        text = f"The {what} were taken to be per unit."
        advice = "If they are for the whole quantity, add --answer basis=total_price."
        findings.note("assumed", text, offer.table.grid, None, offer.price.index, advice)
