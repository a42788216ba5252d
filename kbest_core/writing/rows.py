"""An award as rows that add up to its cost, each with the price as it was quoted."""

import math
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import numpy as np

from kbest_core.analysis.summary import beyond_name
from kbest_core.model.award import Award
from kbest_core.model.numbers import plain
from kbest_core.model.pricing import Pricing

LINE, FIXED_COST = "line", "fixed cost"


class Row(NamedTuple):
    """A line, or a winner's fixed cost. `cost` is converted; `setup_cost` is as quoted."""

    kind: str
    item: str
    description: str
    supplier: str
    share: float | None
    units: float | None
    unit: str
    cost: float
    evaluated_cost: float
    quoted_price: float | None = None
    quoted_currency: str = ""
    price_basis: str = ""
    setup_cost: float | None = None
    exchange_rate: float | None = None


class Rows:
    """Makes the rows of awards under one pricing, and words each quote only once."""

    def __init__(self, pricing: Pricing) -> None:
        self._pricing, self._quote = pricing, cache(self._quoted)

    def of(self, award: Award) -> Iterator[Row]:
        pricing, table = self._pricing, award.table
        auction, scale = pricing.auction, pricing.scale
        columns = [table.item, table.supplier, table.share, table.units, table.bid]
        columns += [table.cost / scale, table.evaluated / scale]
        for i, s, share, units, bid, *costs in zip(*(c.tolist() for c in columns), strict=True):
            item = auction.items[i]
            names = (item.name, beyond_name(item), auction.suppliers[s])
            yield Row._make((LINE, *names, share, units, item.unit, *costs, *self._quote(bid)))
        for s in np.unique(table.supplier[pricing.fixed_cost[table.supplier] > 0]).tolist():
            fixed = int(pricing.fixed_cost[s]) / scale
            yield Row(FIXED_COST, "", "", auction.suppliers[s], None, None, "", fixed, fixed)

    def _quoted(self, row: int) -> tuple[float, str, str, float | None, float]:
        pricing, bids = self._pricing, self._pricing.auction.bids
        price, per, by_share = bids.unit_price[row], bids.price_per[row], bids.share[row] > 0
        basis = "per unit" if per == 1 else f"per {plain(per)} units"
        if math.isnan(price):
            price = bids.total_price[row]
            basis = "for this share" if by_share else "for the whole quantity"
        if bids.min_quantity[row] > 1:
            basis += f", from {plain(bids.min_quantity[row])} units"
        later_tier = row and (bids.item[row - 1], bids.supplier[row - 1]) == (
            bids.item[row],
            bids.supplier[row],
        )
        if later_tier and not by_share and pricing.scenario.tiers == "incremental":
            basis += "; earlier tiers price the units before"
        currency, setup = bids.currency[row] or pricing.currency, float(bids.setup_cost[row])
        return float(price), currency, basis, setup or None, float(pricing.rate[row])
