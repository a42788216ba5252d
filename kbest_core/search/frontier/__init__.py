"""The awards that nothing beats on both cost and a second sum over their lines (paper §6)."""

import math
from dataclasses import dataclass

import numpy as np

from kbest_core.model.arrays import ABSENT, Ints
from kbest_core.model.errors import InputError, TimeLimitError
from kbest_core.model.forest import Forest
from kbest_core.model.ranking import Awards, Ranking
from kbest_core.search.checker import Batch
from kbest_core.search.clock import Clock
from kbest_core.search.conflict import explain
from kbest_core.search.engine import search
from kbest_core.search.frontier.local import Local
from kbest_core.search.frontier.ruled import RuledSearch
from kbest_core.search.pool import Found
from kbest_core.search.problem import Problem


@dataclass(frozen=True, eq=False, repr=False)
class Frontier(Awards):
    """Valid awards by ascending evaluated cost, each better on the second measure than the last.

    For any valid award, one here is no worse on that measure and dearer by at most `margin`, in
    currency units, and by at most the fraction `tolerance`. Both are 0 where it is exact, and None
    where nothing is proven. `finished` is false where time ran out first.
    """

    margin: float | None
    tolerance: float | None
    finished: bool


def find_frontier(
    problem: Problem,
    values: Ints,
    clock: Clock,
    tolerance: float | None = None,
    first: Ranking | None = None,
) -> Frontier:
    """The frontier of cost against the sum of `values`, which come from `frontier.sums`.

    With no `tolerance` it is exact unless that is too large. The result says what was reached.
    `first` is a ranking of the problem to start from. Without one it raises `InfeasibleError` when
    no award can exist and `TimeLimitError` when none was found.
    """
    if tolerance is not None and not 0 <= tolerance <= 1:
        raise InputError(f"The tolerance is {tolerance}. Give a fraction from 0 to 1.")
    if problem.is_plain and (local := Local.of(problem, values, problem.usable, clock)):
        least = problem.root.length
        front = local.front(None if tolerance is None else int(least * tolerance), clock)
        forest, finished = local.forest(front, np.arange(len(front))), bool(clock.left)
        return _stated(problem, forest, front.error, least, finished)
    cheapest = _first_of(problem, first) if first else _cheapest(problem, clock)
    ruled = RuledSearch(problem, values, cheapest, tolerance)
    ruled.run(clock)
    error = int(ruled.ledger.doubts().max())
    return _stated(problem, ruled.ledger.forest(), error, cheapest.bound, bool(clock.left))


def _first_of(problem: Problem, ranking: Ranking) -> Found:
    forest, bound = ranking.forest.take(slice(1)), ranking.lower_bound * problem.pricing.scale
    return Found(forest, Batch(problem, forest).objective, round(bound))


def _cheapest(problem: Problem, clock: Clock) -> Found:
    found = search(problem, 1, clock.part(0.3))
    if not (len(found.forest) or found.exhausted):
        found = search(problem, 1, clock, gap=math.inf)
    if len(found.forest):
        return found
    if found.exhausted:
        raise explain(problem, clock)
    raise TimeLimitError(
        "No award that meets the rules was found in time, though one may exist. "
        "Allow more time, or relax a rule."
    )


def _stated(problem: Problem, forest: Forest, error: int, least: int, finished: bool) -> Frontier:
    """The frontier with its error as money, and as a fraction of the least that an award costs."""
    margin = tolerance = None
    if error < ABSENT and (least or not error):
        margin, tolerance = error / problem.pricing.scale, _rounded_up(error, least)
    proof = (margin, tolerance, finished or not error)
    return Frontier(problem.lines, forest, problem.item_weights, *proof)


def _rounded_up(top: int, bottom: int) -> float:
    """A ratio to three digits."""
    if not top:
        return 0.0
    scale = 10 ** max(0, 2 - math.floor(math.log10(top / bottom)))
    return -(-top * scale // bottom) / scale
