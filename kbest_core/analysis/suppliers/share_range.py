"""The least and the most of the spend that each supplier can hold within a premium."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from kbest_core.analysis.premium import exact_cost, premium_limit
from kbest_core.model.arrays import Array, Floats
from kbest_core.model.award import Award
from kbest_core.model.forest import Forest
from kbest_core.model.forms import Cap, Form, Presence
from kbest_core.model.ranking import Ranking
from kbest_core.search.checker import Batch
from kbest_core.search.clock import Clock
from kbest_core.search.engine import search
from kbest_core.search.problem import Problem, scaled
from kbest_core.search.splits import best_lines

TOLERANCE = 0.0005  # of the spend: half the last digit that a page shows
_ROUGH = 0.02
_NOISE = 1e-9
_LEAN = 64  # a supplier's lines weigh this many times more, to find the splits that avoid it


@dataclass(frozen=True, eq=False)
class Extreme:
    """`award` gives a supplier this `share` of the spend, and none within reach passes `bound`."""

    award: Award
    share: float
    bound: float

    @property
    def doubt(self) -> float:
        return abs(self.bound - self.share)


ShareRange = tuple[Extreme, Extreme]  # the least and the most


def spend_shares(award: Award) -> Floats:
    """By supplier: its part of the cost of the award's lines."""
    table = award.table
    spend = np.bincount(table.supplier, table.cost, len(table.pricing.auction.suppliers))
    return spend / max(spend.sum(), 1)


def share_ranges(
    problem: Problem, first: Ranking, within: float, clock: Clock, tolerance: float = TOLERANCE
) -> Iterator[tuple[ShareRange, ...]]:
    """Every supplier's range, again and again as the ranges widen and their doubt shrinks.

    All get a rough answer before any gets a fine one. It ends when no doubt is above `tolerance`,
    or time is up.
    """
    ranges = _Ranges(problem, first, within)
    yield ranges.all()
    for end in ranges.doubtful(tolerance):
        if clock.running():
            ranges.trade(*end)
            yield ranges.all()
    for gap, share in ((max(_ROUGH, tolerance), 0.5), (tolerance, 1.0), (tolerance, 2.0)):
        todo = ranges.doubtful(gap)
        for at, end in enumerate(todo):
            turn, moved = clock.part(min(1.0, share / (len(todo) - at))), True
            while moved and end in ranges.doubtful(gap) and turn.running():
                moved = ranges.push(*end, gap / 2, turn)
                yield ranges.all()


class _Ranges:
    """`ends` is by supplier and side: -1 for the least and 1 for the most."""

    def __init__(self, problem: Problem, first: Ranking, within: float) -> None:
        lines, limit = problem.lines, premium_limit(first, within)
        everything = np.ones(len(problem.graph.lots), dtype=bool)
        charged = np.flatnonzero(problem.fixed)
        charges = tuple((Presence.of(s, everything), float(problem.fixed[s])) for s in charged)
        budget = Cap(problem.weights * 1.0, float(limit), exact=True, charges=charges)
        too_dear = (
            problem.root.detours > limit - problem.root.length - problem.fixed[lines.supplier]
        )
        self.problem = replace(
            problem.restricted(Form(banned=(too_dear,), caps=(budget,))), fixed=problem.fixed * 0
        )
        self.least_spend = max(self.problem.weigh(lines.cost).length, 1)
        self.limit, self.first = limit, first.forest.lines(0)
        self.room = limit - exact_cost(first[0])
        best, possible = first[0], set(lines.supplier[self.problem.usable].tolist())
        self.ends = {
            (s, side): Extreme(best, share, float(side > 0 and s in possible))
            for s, share in enumerate(spend_shares(best).tolist())
            for side in (-1, 1)
        }

    def all(self) -> tuple[ShareRange, ...]:
        return tuple((self.ends[s, -1], self.ends[s, 1]) for s in range(len(self.ends) // 2))

    def doubtful(self, tolerance: float) -> list[tuple[int, int]]:
        return [key for key, end in self.ends.items() if end.doubt > tolerance]

    def _shortfall(self, supplier: int, side: int, share: float) -> Floats:
        """By line. An award passes the share exactly where the sum of these is below 0."""
        lines = self.problem.lines
        return side * lines.cost * (share - (lines.supplier == supplier))

    def trade(self, supplier: int, side: int) -> None:
        """A quick answer: moves the items that shift most spend for their cost, while money lasts.

        The rate at which the money runs out then prices the premium, which gives a bound.
        """
        problem, lines, old = self.problem, self.problem.lines, self.first
        leaning = np.where(lines.supplier == supplier, _LEAN * (side < 0), 1)
        new = best_lines(problem.weigh(problem.weights * leaning))

        def change(values: Array) -> Array:
            after, before = (np.bincount(lines.item[at], values[at]) for at in (new, old))
            return after - before

        extra, rate = np.maximum(change(problem.weights), 0), 0.0
        for _ in range(2):
            gain = -change(self._shortfall(supplier, side, self.ends[supplier, side].share))
            order = np.argsort(-gain / (extra + 0.5), kind="stable")[: np.count_nonzero(gain > 0)]
            order = order[extra[order] <= self.room]
            count = int(np.searchsorted(np.cumsum(extra[order]), self.room, side="right"))
            rate = float(gain[order[count]] / extra[order[count]]) if count < len(order) else 0.0
            # A rule that spans items may allow only the first few moves.
            moved = [np.isin(lines.item, order[: count >> n], kind="table") for n in (0, 1, 3)]
            tries = Forest.of([np.append(new[m[new]], old[~m[old]]) for m in moved])
            for at in np.flatnonzero(Batch(problem, tries).valid())[:1]:
                self._offer(problem.awards(tries)[at])
        share = self.ends[supplier, side].share
        values = self._shortfall(supplier, side, share) + rate * problem.weights
        whole = scaled(problem.graph, values)
        least = (problem.weigh(whole.weights).length - whole.offset) / whole.scale
        self._bound(supplier, side, share, least - rate * self.limit * (1 + 1e-14))

    def push(self, supplier: int, side: int, gap: float, clock: Clock) -> bool:
        """One step of Dinkelbach's method for a ratio. Returns whether the end moved."""
        share = self.ends[supplier, side].share
        whole = scaled(self.problem.graph, self._shortfall(supplier, side, share))
        # The search takes its gap as a part of the objective, of which the offset is the bulk.
        gap *= self.least_spend * whole.scale / max(whole.offset, 1)
        found = search(replace(self.problem, weights=whole.weights), 1, clock, gap=gap)
        if len(found.forest):
            self._offer(self.problem.awards(found.forest)[0])
        self._bound(supplier, side, share, (found.bound - whole.offset) / whole.scale)
        return self.ends[supplier, side].share != share

    def _bound(self, supplier: int, side: int, share: float, least: float) -> None:
        """Records that no award's shortfall against this share is under `least`."""
        end = self.ends[supplier, side]
        furthest = min(side * share + max(-least, 0) / self.least_spend, side * end.bound)
        bound = side * furthest if furthest - side * end.share > _NOISE else end.share
        self.ends[supplier, side] = replace(end, bound=bound)

    def _offer(self, award: Award) -> None:
        """An award found for one supplier may widen the range of any."""
        shares, award = spend_shares(award).tolist(), replace(award, rank=None)
        for (s, side), end in self.ends.items():
            if side * (shares[s] - end.share) > 0:
                bound = side * max(side * end.bound, side * shares[s])
                self.ends[s, side] = Extreme(award, shares[s], bound)
