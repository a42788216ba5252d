"""One split of each item, of least value in all within a budget: a multiple-choice knapsack.

It decides the items with most at stake first. The others count as if they could be divided freely,
which gives a bound and, rounded down, an award. The two meet once only small items are left.
"""

from typing import NamedTuple

import numpy as np

from kbest_core.model.arrays import Ints
from kbest_core.search.clock import Clock
from kbest_core.search.frontier.items import Options
from kbest_core.search.frontier.stairs import undominated

_MOST_SUMS = 2_000_000


class Packed(NamedTuple):
    splits: Ints  # by item
    bound: float  # no choice within the budget has less value
    rate: float  # the value that one more unit of budget saves, were all items divided freely


def pack(options: Options, budget: int, slack: float, clock: Clock) -> Packed:
    """Stops within `slack` of the bound, or out of time. The cheapest splits must be in budget."""
    cheapest, counts = options.starts[:-1], np.diff(options.starts)
    item = np.repeat(np.arange(len(counts)), counts)
    extra = options.cost - options.cost[cheapest][item]
    gain = options.value[cheapest][item] - options.value
    start, end = _steps(item, extra, gain)
    stake = np.zeros(len(counts), dtype=np.int64)
    np.maximum.at(stake, item[end], gain[end] - gain[start])

    # A state is a way to decide the items so far: the money that it leaves, and its gain.
    left, gained = np.array([budget - options.cost[cheapest].sum()]), np.zeros(1, dtype=np.int64)
    marginal = np.searchsorted(np.cumsum(extra[end] - extra[start]), left[0], side="right")
    rate = np.append((gain[end] - gain[start]) / (extra[end] - extra[start]), 0)[marginal]
    trail: list[tuple[Ints, Ints]] = []  # for each item decided, each state's parent and split
    splits, best, most = cheapest, 0, 0.0
    # The last turn, with every item decided, finds no state hopeful.
    for following in np.append(np.argsort(-stake, kind="stable"), 0):
        costs, gains = (np.append(0, np.cumsum(own[end] - own[start])) for own in (extra, gain))
        taken = np.searchsorted(costs, left, side="right") - 1
        whole, reach = gained + gains[taken], gained + np.interp(left, costs, gains)
        if whole[state := int(whole.argmax())] > best:
            best, splits = int(whole[state]), cheapest.copy()
            chosen = np.append(end[: taken[state]], _traced(trail, state))
            np.maximum.at(splits, item[chosen], chosen)
        hopeful = np.flatnonzero(reach > best + slack)
        too_many = len(hopeful) * counts[following] > _MOST_SUMS
        if too_many or not len(hopeful) or not clock.running():
            break
        most = max(most, np.delete(reach, hopeful).max(initial=0))
        own = cheapest[following] + np.arange(counts[following])
        row, column = np.nonzero(left[hopeful, None] >= extra[own])
        parent, split = hopeful[row], own[column]
        left, gained = left[parent] - extra[split], gained[parent] + gain[split]
        kept = undominated(-left, -gained)
        left, gained = left[kept], gained[kept]
        trail.append((parent[kept], split[kept]))
        start, end = (own[item[end] != following] for own in (start, end))
    # One more unit covers the rounding of floats.
    bound = int(options.value[cheapest].sum()) - max(most, reach.max(), best) - 1
    return Packed(splits, bound, float(rate))


def _steps(item: Ints, extra: Ints, gain: Ints) -> tuple[Ints, Ints]:
    """Where each edge of the items' concave hulls starts and ends, the best rate of gain first."""
    hull = np.arange(len(item))
    while True:
        within = np.diff(item[hull]) == 0
        rate = np.diff(gain[hull]) / np.where(within, np.diff(extra[hull]), 1)
        dents = np.flatnonzero(within[:-1] & within[1:] & (rate[:-1] <= rate[1:]))
        if not len(dents):
            break
        hull = np.delete(hull, dents + 1)
    edges = np.flatnonzero(within)[np.argsort(-rate[within], kind="stable")]
    return hull[edges], hull[edges + 1]


def _traced(trail: list[tuple[Ints, Ints]], state: int) -> Ints:
    splits = []
    for parent, split in reversed(trail):
        splits.append(split[state])
        state = parent[state]
    return np.array(splits, dtype=np.int64)
