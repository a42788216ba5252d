"""The least and the most of the spend found so far for each supplier, and bounds on them."""

from dataclasses import dataclass, replace

import numpy as np

from kbest_core.analysis.premium import premium_limit
from kbest_core.model.arrays import Floats
from kbest_core.model.award import Award
from kbest_core.model.forest import Forest
from kbest_core.model.lines import Lines
from kbest_core.model.ranking import Ranking
from kbest_core.model.rules import Total
from kbest_core.search.checker import Batch
from kbest_core.search.problem import Problem

End = tuple[int, int]  # a supplier, and a side: -1 for its least share and 1 for its most

_NOISE = 1e-9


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


def lag(lines: Lines, end: End, share: float) -> Floats:
    """By line. An award passes the share exactly where the sum of these is below 0."""
    supplier, side = end
    return side * lines.cost * (share - (lines.supplier == supplier))


def _most_allowed(problem: Problem) -> Floats:
    """By supplier: the share that the rules leave it, in so many words."""
    pricing = problem.pricing
    most = 1.0 * (np.bincount(problem.lines.supplier, problem.usable, len(problem.fixed)) > 0)
    for rule in problem.rules:
        if isinstance(rule, Total) and rule.of == "spend_share" and rule.max is not None:
            capped = rule.supplier_scope(pricing) & rule.item_scope(pricing).all()
            most[capped] = np.minimum(most[capped], float(rule.bound(rule.max)))
    return most


class Extremes:
    """Every end, among the valid awards whose evaluated cost is at most `limit`."""

    def __init__(self, problem: Problem, first: Ranking, within: float) -> None:
        self.problem, self.limit = problem, premium_limit(first, within)
        lines, adjusted, best = problem.lines, problem.pricing.adjust_percent.any(), first[0]
        self.least_spend = max((problem.weigh(lines.cost) if adjusted else problem.root).length, 1)
        most = _most_allowed(problem).tolist()
        self.ends = {
            (s, side): Extreme(best, share, max(most[s], share) if side > 0 else 0.0)
            for s, share in enumerate(spend_shares(best).tolist())
            for side in (-1, 1)
        }

    def ranges(self) -> tuple[ShareRange, ...]:
        return tuple((self.ends[s, -1], self.ends[s, 1]) for s in range(len(self.ends) // 2))

    def doubtful(self, tolerance: float) -> list[End]:
        return [end for end, found in self.ends.items() if found.doubt > tolerance]

    def reach(self, end: End, share: float, least: float) -> float:
        """The most that side × share can be, where no lag against this share is under `least`."""
        return end[1] * share + max(-least, 0) / self.least_spend

    def bound(self, end: End, reach: float) -> None:
        """Records that side × share is at most this in every award."""
        found, side = self.ends[end], end[1]
        reach = min(reach, side * found.bound)
        bound = side * reach if reach - side * found.share > _NOISE else found.share
        self.ends[end] = replace(found, bound=bound)

    def offer(self, tries: Forest) -> bool:
        """Takes the first of these awards that is valid and within the limit, if any is.

        An award found for one supplier may widen the range of any.
        """
        batch = Batch(self.problem, tries)
        if not len(good := np.flatnonzero(batch.valid() & (batch.objective <= self.limit))):
            return False
        award = replace(self.problem.awards(tries)[good[0]], rank=None)
        shares = spend_shares(award).tolist()
        for (s, side), found in self.ends.items():
            if side * (shares[s] - found.share) > 0:
                bound = side * max(side * found.bound, side * shares[s])
                self.ends[s, side] = Extreme(award, shares[s], bound)
        return True
