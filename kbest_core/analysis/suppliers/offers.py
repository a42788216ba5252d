"""Each bid as one price for its whole item, so that bids can be compared."""

from dataclasses import dataclass

import numpy as np

from kbest_core.model.arrays import Bools, Floats, Ints
from kbest_core.model.lines import Lines
from kbest_core.model.numbers import as_share
from kbest_core.model.pricing import Pricing
from kbest_core.model.rules import BidLimit, Exclude
from kbest_core.search.lots import cut
from kbest_core.search.problem import Problem


@dataclass(frozen=True, eq=False)
class Offers:
    """Shape (items, suppliers). A bid for only a `part` of its item is priced pro rata."""

    price: Floats  # in the smallest unit of money, with set-up; infinite where there is no offer
    row: Ints  # of the bids: the tier or share that the price comes from
    part: Floats


def offers(pricing: Pricing) -> Offers:
    """Each bid at the most of its item that it offers."""
    auction, bids = pricing.auction, pricing.auction.bids
    wanted, by_share = auction.quantities[bids.item], ~np.isnan(bids.share)
    units = np.minimum(wanted, bids.capacity)
    units[by_share] = wanted[by_share] * [float(as_share(x)) for x in bids.share[by_share]]
    close = 1 + 1e-12
    fits = (units > 0) & (bids.min_quantity <= units * close) & (units <= bids.capacity * close)
    pair = bids.item * len(auction.suppliers) + bids.supplier
    rows = np.flatnonzero(fits)
    rows = rows[np.lexsort((units[rows], pair[rows]))]
    rows = rows[np.diff(pair[rows], append=-1) != 0]

    at, one = (bids.item[rows], bids.supplier[rows]), np.ones_like(rows)
    shape = pricing.has_bid.shape
    found = Offers(np.full(shape, np.inf), np.full(shape, -1), np.zeros(shape))
    found.row[at], found.part[at] = rows, units[rows] / wanted[rows]
    cost = pricing.unrounded(Lines(pricing, *at, one, one, units[rows], rows, one, one))
    found.price[at] = np.rint(cost / found.part[at])
    whole = pricing.whole_items()
    found.price[whole.item, whole.supplier] = whole.cost
    return found


def allowed_bids(problem: Problem) -> Bools:
    """By item and supplier: the bids that no rule bans outright."""
    pricing, lines = problem.pricing, problem.lines
    allowed = pricing.has_bid.copy()
    allowed[lines.item, lines.supplier] = False
    allowed[lines.item[problem.usable], lines.supplier[problem.usable]] = True
    for rule in problem.rules:
        if isinstance(rule, Exclude):  # it also covers bids that have no line on these lots
            allowed &= ~np.outer(rule.item_scope(pricing), rule.supplier_scope(pricing))
    return allowed


def may_be_cut_anew(problem: Problem) -> Bools:
    """The items whose lots may change when a bid changes its price or is lost."""
    pricing, auction, bids = problem.pricing, problem.pricing.auction, problem.pricing.auction.bids
    shares = pricing.scenario.shares
    chosen = ~auction.whole if shares == "units" else np.full(len(auction.items), shares is None)
    uneven = np.zeros_like(chosen)
    stepped = bids.min_quantity > auction.whole[bids.item]
    uneven[bids.item[stepped | (bids.capacity < auction.quantities[bids.item])]] = True
    for rule in problem.rules:
        if rule.local and not isinstance(rule, Exclude | BidLimit):
            uneven |= rule.item_scope(pricing)
    return chosen & uneven & (pricing.share_lots == 0) & (cut(pricing, 2) > 1)
