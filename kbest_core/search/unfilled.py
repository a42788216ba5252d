"""Names the items that the bids cannot fill, and says why."""

import numpy as np

from kbest_core.model.arrays import ABSENT
from kbest_core.model.errors import InfeasibleError
from kbest_core.model.numbers import percent, plain
from kbest_core.model.pricing import Pricing
from kbest_core.search.graph import Weighted


def require_filled(weighted: Weighted) -> None:
    """Raises `InfeasibleError` unless every item has a split."""
    unfilled = np.flatnonzero(weighted.best >= ABSENT).tolist()
    if not unfilled:
        return
    pricing, lots = weighted.graph.lines.pricing, weighted.graph.lots
    names = [pricing.auction.items[item].name for item in unfilled]
    reasons = [
        f"{name} cannot be filled: {_reason(pricing, item, int(lots[item]))}"
        for name, item in zip(names[:8], unfilled, strict=False)
    ]
    if len(names) > len(reasons):
        reasons.append(f"Nor can {len(names) - len(reasons):,} more items.")
    raise InfeasibleError("\n".join(reasons), items=names)


def steps(pricing: Pricing, item: int, lots: int) -> str:
    """How an item is cut, for a sentence."""
    if lots == 1:
        return "whole"
    single = pricing.auction.whole[item] and pricing.auction.quantities[item] == lots
    return "in single units" if single else f"in steps of {percent(round(1 / lots, 4))}"


def _reason(pricing: Pricing, item: int, lots: int) -> str:
    auction = pricing.auction
    bids, wanted = auction.bids.take(auction.bids.item == item), auction.quantities[item]
    capacity = np.zeros(len(auction.suppliers))
    np.maximum.at(capacity, bids.supplier, bids.capacity)
    remedy = "Lower the quantity, ask for more bids, or leave the item out."
    if capacity.sum() < wanted:
        return (
            f"{plain(wanted)} are wanted, and its bidders' capacity adds up to "
            f"{plain(capacity.sum())}. {remedy}"
        )
    if pricing.share_lots[item]:
        return "the shares on offer do not add up to 100%. Ask for a price for the rest."
    how = steps(pricing, item, lots)
    if how != "in single units" and wanted != 1:
        remedy = "Allow other steps with `shares`, or ask for more bids."
    return (
        f"awarded {how}, no offers add up to {plain(wanted)} within their minimum quantities "
        f"and capacities. {remedy}"
    )
