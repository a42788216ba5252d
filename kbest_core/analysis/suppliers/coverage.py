"""Who bid on what, and how each bid stands against the item's lowest."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from kbest_core.model.arrays import Bools, Floats
from kbest_core.model.pricing import Pricing


@dataclass(frozen=True, eq=False)
class Coverage:
    """Arrays by item and supplier. `unit_price` is in the base currency, and NaN for no offer."""

    unit_price: Floats
    whole: Bools  # whether the supplier offers the item's whole quantity

    @cached_property
    def lowest(self) -> Floats:
        """By item; NaN where nothing is on offer."""
        lowest: Floats = np.fmin.reduce(self.unit_price, axis=1)
        return lowest

    @cached_property
    def over_lowest(self) -> Floats:
        """As a fraction of the item's lowest price; infinite where that is free."""
        lowest = self.lowest[:, None]
        with np.errstate(divide="ignore", invalid="ignore"):
            over = (self.unit_price / lowest - 1).round(12)
        return np.where(self.unit_price == lowest, 0.0, over)


def coverage(pricing: Pricing) -> Coverage:
    """Each bid's price for one unit when it gets the whole item, set-up cost included.

    A bid for only a part has its quoted price for the largest part that it offers.
    """
    auction, bids = pricing.auction, pricing.auction.bids
    price = np.full(pricing.has_bid.shape, np.nan)
    most = np.minimum(bids.capacity, auction.quantities[bids.item])
    reachable = np.flatnonzero((bids.min_quantity <= most) & (most > 0))
    pair = bids.item[reachable] * len(auction.suppliers) + bids.supplier[reachable]
    largest = reachable[np.diff(pair, append=-1) != 0]
    price[bids.item[largest], bids.supplier[largest]] = pricing.unit_price[largest]

    lines, whole = pricing.whole_items(), np.zeros(price.shape, dtype=bool)
    price[lines.item, lines.supplier] = pricing.unrounded(lines) / pricing.scale / lines.units
    whole[lines.item, lines.supplier] = True
    return Coverage(price, whole)
