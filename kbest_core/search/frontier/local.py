"""The frontier under the rules on single items. Under all the rules it is a bound."""

from dataclasses import dataclass

import numpy as np

from kbest_core.model.arrays import ABSENT, Bools, Ints
from kbest_core.model.forest import Forest
from kbest_core.search.clock import Clock
from kbest_core.search.frontier.combine import Front, exact_front, forest_of, thinned_front
from kbest_core.search.frontier.items import Options, item_options
from kbest_core.search.problem import Problem

USUAL_TOLERANCE = 0.001
_USUAL_STEPS = 300  # a narrow frontier gets a finer tolerance, so that it still has this many
_MOST_POINTS = 100_000
_MOST_POINTS_ASKED = 1_000_000  # where the caller asks for an exact frontier


@dataclass(frozen=True, eq=False)
class Local:
    """The awards that are made of some of a problem's lines."""

    options: Options

    @classmethod
    def of(
        cls, problem: Problem, values: Ints, clock: Clock, usable: Bools | None = None
    ) -> "Local | None":
        """None where these lines cannot fill every item."""
        by_cost = problem.root if usable is None else problem.weigh(problem.weights, usable)
        if by_cost.length >= ABSENT:
            return None
        sums = np.array([problem.weights, values])
        return cls(item_options(by_cost, problem.weigh(values, usable), sums, clock.part(0.7)))

    def front(self, tolerance: float | None, clock: Clock) -> Front:
        """Within the tolerance; with None, exact unless that is too large."""
        options = self.options
        if not tolerance:
            most = _MOST_POINTS if tolerance is None or options.error else _MOST_POINTS_ASKED
            if (front := exact_front(options, most, clock.part(0.7))) is not None:
                return front
        least = int(options.cost[options.starts[:-1]].sum())
        span = int(options.cost[options.starts[1:] - 1].sum()) - least
        usual = min(least * USUAL_TOLERANCE, span / _USUAL_STEPS)
        return thinned_front(options, int(least * tolerance if tolerance else usual), clock)

    def forest(self, front: Front, points: Ints) -> Forest:
        return forest_of(self.options.lines, front.choices(points), len(points))
