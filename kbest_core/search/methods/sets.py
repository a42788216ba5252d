"""Lower bounds on what it costs to use few suppliers, and the sets that come nearest to them.

No split of an item is cheaper than the best rate per unit among its suppliers. That turns a limit
on winners, or their fixed costs, into facility location: exact for flat bids, a bound otherwise.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from kbest_core.model.arrays import ABSENT, Array, Bools, Floats, Ints
from kbest_core.search.clock import Clock
from kbest_core.search.methods.events import CLOSED, FREE, OPEN, Events

_MOST_SETS = 300_000
_FEW_CELLS = 100_000_000  # sets × items
_ASCENT_COST = 8  # of one cell in an ascent and its region, against one in the table


@dataclass(frozen=True, eq=False)
class Choice:
    """A bound on the weight over the items' own best, and the free events of a good set."""

    excess: int
    chosen: Ints
    prices: Floats | None = None  # where the next search for a bound can start


def _all_sets(
    rates: Floats, outside: Floats, charge: Floats, most: int
) -> Iterator[tuple[Ints, Floats] | None]:
    """Yields None at each place to pause, and at last each set as bits, by ascending cost."""
    # Sets of one size come in order of their last member, so those before it are a prefix.
    runs = [
        [(last, math.comb(last, size)) for last in range(size, len(rates))] for size in range(most)
    ]
    masks, costs = [np.zeros(1, dtype=np.int64)], [np.zeros(1)]
    for level in runs:
        masks.append(np.concatenate([masks[-1][:n] | (1 << last) for last, n in level]))
        costs.append(np.concatenate([costs[-1][:n] + charge[last] for last, n in level]))
    step = max(8, 500_000 // max(map(len, masks)))
    for first in range(0, len(outside), step):
        yield None
        part = rates[:, first : first + step, None]
        best = outside[first : first + step, None]  # (items, sets)
        costs[0] += best.sum()
        for level, cost in zip(runs, costs[1:], strict=True):
            best = np.concatenate([np.minimum(best[:, :n], part[s]) for s, n in level], axis=1)
            cost += best.sum(axis=0)
    order = np.argsort(np.concatenate(costs), kind="stable")
    yield np.concatenate(masks)[order], np.concatenate(costs)[order]


class _Table:
    """The cost of every set of at most `most` events. `rates` has shape (events, items)."""

    def __init__(self, rates: Floats, outside: Floats, charge: Floats, most: int) -> None:
        size = sum(math.comb(len(rates), size) for size in range(most + 1))
        self._cells = size * len(outside) if len(rates) < 63 and size <= _MOST_SETS else math.inf
        self._charge, self._building = charge, _all_sets(rates, outside, charge, most)

    def ready(self, cells: int, clock: Clock) -> bool:
        """Builds it, if that takes no more than these cells. Stopped, it goes on next time."""
        if self._cells > cells:
            return False
        for built in self._building:
            if built:
                self._masks, self._costs = built
            elif self._cells > _FEW_CELLS and not clock.running():
                return False
        return True

    def look_up(self, own: Array) -> tuple[float, Bools]:
        """The cheapest set that fits this status: its cost still to pay, and its free events."""
        masks, bits = self._masks, 1 << np.arange(len(own))
        opened, decided = bits[own == OPEN].sum(), bits[own != FREE].sum()
        for end in (1024, len(masks)):
            if len(fits := np.flatnonzero(masks[:end] & decided == opened)):
                chosen = (masks[fits[0]] & bits > 0) & (own == FREE)
                return self._costs[fits[0]] - self._charge[own == OPEN].sum(), chosen
        return math.inf, own == CLOSED


class Limit:
    """At most `most` of these events, which share their items."""

    def __init__(self, events: Events, members: Ints, most: int, rates: Floats) -> None:
        self.members, self.most = members, min(most, len(members))
        self.items: Bools = events.items[members[0]]
        self.charge = events.charge[members].astype(float)
        rates = rates[:, self.items]
        dearest = np.where(np.isfinite(rates), rates, 0).max(axis=0)
        self._unfilled = 2 * (dearest.sum() + self.charge.sum()) + 1
        rates = np.minimum(rates, self._unfilled)
        self.rates = rates[events.supplier[members]]  # (events, items)
        others = np.delete(rates, events.supplier[members], axis=0)
        self.outside = others.min(axis=0, initial=self._unfilled)

        self._table = _Table(self.rates, self.outside, self.charge, self.most)
        self._ascended = 0  # the cells that ascents have gone over

    def choose(self, status: Array, enough: float, start: Floats | None, clock: Clock) -> Choice:
        """The bound where events have this status. It stops improving at `enough`."""
        own, prices = status[self.members], None
        # A large table is worth building once the weaker bound has cost about as much.
        if self._table.ready(_FEW_CELLS + _ASCENT_COST * self._ascended, clock):
            excess, chosen = self._table.look_up(own)
        else:
            excess, chosen, prices = self._ascend(own, enough, start)
        if excess >= 0.75 * self._unfilled:
            return Choice(ABSENT, self.members[chosen])
        excess -= 1e-12 * (abs(excess) + self.charge.sum()) + 1e-6
        return Choice(max(0, math.ceil(excess)), self.members[chosen], prices)

    def _ascend(
        self, own: Array, enough: float, start: Floats | None
    ) -> tuple[float, Bools, Floats]:
        """The Lagrangian bound: each item gets a price, and the suppliers that gain most win."""
        free = np.flatnonzero(own == FREE)
        rates, charge = self.rates[free], self.charge[free]
        slots = min(self.most - int(np.sum(own == OPEN)), len(free))
        base = np.minimum(self.outside, self.rates[own == OPEN].min(axis=0, initial=np.inf))
        good, target = _good_set(rates, charge, base, slots, [])
        floor = np.minimum(base, rates.min(axis=0, initial=np.inf))
        prices = best_prices = floor if start is None else np.clip(start, floor, base)
        bound, pace, stalled, best_set = float(floor.sum()), 1.0, 0, good
        for _ in range(300 if start is None else 40):
            self._ascended += rates.size
            gains = np.maximum(prices - rates, 0)
            net = charge - gains.sum(axis=1)
            picked = np.argsort(net, kind="stable")[:slots]
            picked = picked[net[picked] < 0]
            value = prices.sum() + net[picked].sum() - 1e-13 * np.abs(prices).sum()
            stalled = 0 if value > bound else stalled + 1
            if value > bound:
                bound, best_prices, best_set = value, prices, picked.tolist()
            slope = 1.0 - (gains[picked] > 0).sum(axis=0)
            slope[(prices >= base) & (slope > 0)] = 0
            if bound >= min(enough, target - 0.5) or not slope.any():
                break
            pace *= 0.5 if stalled % 6 == 5 else 1
            prices = np.clip(
                prices + slope * pace * (target - value) / (slope @ slope), floor, base
            )
        other, value = _good_set(rates, charge, base, slots, best_set)
        chosen = np.zeros(len(own), dtype=bool)
        chosen[free[other if value < target else good]] = True
        return bound, chosen, best_prices


def _good_set(
    rates: Floats, charge: Floats, base: Floats, slots: int, start: list[int]
) -> tuple[list[int], float]:
    """A set that no single addition, removal or swap improves, and its cost."""

    def best_addition(kept: list[int]) -> tuple[float, list[int]]:
        paid = np.minimum(base, rates[kept].min(axis=0, initial=np.inf))
        options = [(paid.sum() + charge[kept].sum(), kept)]
        if len(kept) < slots:
            costs = np.minimum(rates, paid).sum(axis=1) + charge + charge[kept].sum()
            costs[kept] = np.inf
            options.append((costs.min(), [*kept, int(costs.argmin())]))
        return min(options, key=lambda option: option[0])

    cost, chosen = best_addition(start)
    while True:
        before = cost
        while (grown := best_addition(chosen))[0] < cost:
            cost, chosen = grown
        for member in chosen:
            if (swapped := best_addition([s for s in chosen if s != member]))[0] < cost:
                cost, chosen = swapped
        if cost >= before * (1 - 1e-9):
            return chosen, float(cost)


def families(events: Events) -> list[list[Limit]]:
    """The problem's limits, in groups with no item in common, whose bounds therefore add up."""
    problem, lines = events.problem, events.problem.lines
    bounded = [(m, count.most) for m, count in events.counts if len(m) > count.most]
    if events.charge.any() and not any(events.charge[m].any() for m, _ in bounded):
        bounded.append((np.flatnonzero(events.charge), len(events.all)))
    if not bounded:
        return []
    usable = problem.usable
    rates = np.full(problem.pricing.has_bid.shape[::-1], np.inf)
    # By units, since a lot that is a unit short of its share would look cheap.
    part = lines.units / problem.pricing.auction.quantities[lines.item]
    per_item = problem.weights / part * np.where(lines.of > 1, 1 - 2e-15, 1)
    per_item -= np.where(problem.weights > 2**52, 1e-15 * per_item, 0)
    np.minimum.at(rates, (lines.supplier[usable], lines.item[usable]), per_item[usable])
    rates = np.maximum(rates - problem.root.best, 0)
    groups: list[list[Limit]] = []
    for members, most in bounded:
        limit = Limit(events, members, most, rates)
        apart = (g for g in groups if not any((limit.items & other.items).any() for other in g))
        if (group := next(apart, None)) is None:
            groups.append([limit])
        else:
            group.append(limit)
    return groups
