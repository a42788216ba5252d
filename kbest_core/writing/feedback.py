"""What one supplier may be told of its bids: ranks and bands, and nothing that names a price.

What is shown of an item depends on the rivals only through the rank and the band. How wide the
bands are depends on the supplier's own quotes alone, so that the width gives nothing away.
"""

from dataclasses import dataclass

import numpy as np

from kbest_core.analysis.suppliers.offers import offers
from kbest_core.model.numbers import counted, decimal_scale, percent
from kbest_core.model.pricing import Pricing
from kbest_core.writing.sheets import COUNT, Book, Column, fitting_format

LOWEST = "None lower"
_EDGES = (0.05, 0.1, 0.2, 0.5)
_FEWEST_PRICES = 5  # that a rival could have quoted within any one band


@dataclass(frozen=True)
class Remark:
    """One bid. `unit_price` is the supplier's own, in its own currency."""

    item: str
    quantity: float | None
    unit: str
    unit_price: float
    currency: str
    rank: int | None
    band: str


def remarks(pricing: Pricing, supplier: int) -> list[Remark]:
    """The supplier's bids against all others as quoted, whatever the rules and adjustments."""
    auction, bids, quoted = pricing.auction, pricing.auction.bids, offers(pricing)
    typed = np.where(np.isnan(bids.unit_price), bids.total_price, bids.unit_price)
    step = 1 / min(float(decimal_scale(typed[bids.supplier == supplier]).max(initial=100)), 1e6)
    found = []
    for i in np.flatnonzero(quoted.row[:, supplier] >= 0).tolist():
        item, prices, row = auction.items[i], quoted.price[i], quoted.row[i, supplier]
        own = float(prices[supplier])
        # A rival's price is a whole number of steps, and its total one of cents.
        steps = min(float(typed[row]) / step, own)
        # Equal prices share a rank without a word of the tie, which would give the price away.
        rank = 1 + int((prices < own).sum()) if steps >= 2 * _FEWEST_PRICES else None
        band = "" if rank is None else _band(own, float(prices.min()), steps)
        price = float(f"{pricing.unit_price[row] / pricing.rate[row]:.12g}")
        currency = bids.currency[row] or pricing.currency
        found.append(Remark(item.name, item.quantity, item.unit, price, currency, rank, band))
    return found


def _band(own: float, lowest: float, steps: float) -> str:
    """How far above the lowest, with bands joined where one would hold too few prices."""
    if own <= lowest:
        return LOWEST
    low = 0.0
    for edge in _EDGES:
        if steps / (1 + low) - steps / (1 + edge) < _FEWEST_PRICES + 1:
            continue
        if own * 100 <= lowest * round(100 + 100 * edge):
            return (
                f"{percent(low)} to {percent(edge)} above"
                if low
                else f"Up to {percent(edge)} above"
            )
        low = edge
    return f"More than {percent(low)} above" if low else "Above"


def feedback_workbook(pricing: Pricing, supplier: int) -> bytes:
    """The sheet to send. It leaves out the event's name and the items' descriptions and
    baselines, as any of them may have come from a rival's bid."""
    name, rows = pricing.auction.suppliers[supplier], remarks(pricing, supplier)
    title = f"Feedback for {name}"
    book = Book(title)
    sheet = book.sheet("Feedback")
    sheet.heading(title)
    lowest = sum(row.band == LOWEST for row in rows)
    sheet.note(
        f"You priced {len(rows):,} of {counted(len(pricing.auction.items), 'item')}. "
        f"No bid was lower than yours on {lowest:,}.",
        strong=True,
    )
    sheet.note(
        "Rank 1 is the lowest price for the whole quantity, with any set-up cost. A bid for part "
        "of an item is compared pro rata. This sheet compares prices only, and is not an award."
    )
    if any(row.rank is None for row in rows):
        sheet.note("No rank is given where a price is so small that it would reveal another bid.")
    quantities, prices = [row.quantity for row in rows], [row.unit_price for row in rows]
    columns = [
        Column("Item", [row.item for row in rows]),
        Column("Quantity", quantities, fitting_format(quantities)),
        Column("Unit", [row.unit for row in rows]),
        Column("Your unit price", prices, fitting_format([round(p, 6) for p in prices], 2)),
        Column("Currency", [row.currency for row in rows]),
        Column("Your rank", [row.rank for row in rows], COUNT),
        Column("Against the lowest bid", [row.band for row in rows]),
    ]
    optional = ("Quantity", "Unit", "Currency")
    sheet.table([c for c in columns if c.heading not in optional or any(c.values)], freeze=True)
    return book.finish()
