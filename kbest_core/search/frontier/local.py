"""The frontier under the rules on single items. Under all the rules it is a bound."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np

from kbest_core.model.arrays import ABSENT, Bools, Ints
from kbest_core.model.forest import Changes, Forest
from kbest_core.search.clock import Clock
from kbest_core.search.frontier.combine import Front, exact_front, forest_of, thinned_front
from kbest_core.search.frontier.items import Options, item_options, undominated_splits
from kbest_core.search.frontier.tangents import Tangents, weighted_sum
from kbest_core.search.problem import Problem
from kbest_core.search.splits import list_splits

USUAL_TOLERANCE = 0.001
_USUAL_STEPS = 300  # a narrow frontier gets a finer tolerance, so that it still has this many
_MOST_POINTS = 100_000
_MOST_POINTS_ASKED = 1_000_000  # where the caller asks for an exact frontier
_HALVINGS = 6  # of the frontier, each piece of which gets a tangent


@dataclass(frozen=True, eq=False)
class Local:
    """The awards that are made of some of a problem's lines."""

    options: Options
    tangents: Tangents = field(default_factory=Tangents)

    @classmethod
    def of(cls, problem: Problem, values: Ints, usable: Bools, clock: Clock) -> Local | None:
        """None where these lines cannot fill every item."""
        by_cost = problem.weigh(problem.weights, usable)
        if by_cost.length >= ABSENT:
            return None
        sums = np.array([problem.weights, values])
        local = cls(item_options(by_cost, problem.weigh(values, usable), sums, clock.part(0.5)))
        if local.options.error:
            return local._with_tangents(problem, sums, usable, clock.part(0.7))
        return local

    def _with_tangents(self, problem: Problem, sums: Ints, usable: Bools, clock: Clock) -> Local:
        """Where splits were too many to keep, weighted sums add good ones and bound the rest."""
        options, tangents = self.options, Tangents({0.0: self._ends[0]})
        parts = [options.lines]
        ends = (options.starts[:-1], options.starts[1:] - 1)
        corners = [(int(options.cost[at].sum()), int(options.value[at].sum())) for at in ends]
        for _ in range(_HALVINGS):
            corners = sorted(set(corners))
            for left, right in list(pairwise(corners)):
                rate = (right[0] - left[0]) / max(left[1] - right[1], 1)
                weights = weighted_sum(sums[0], sums[1], rate)
                if weights is not None and rate not in tangents.least and clock.running():
                    graph = problem.weigh(weights, usable)
                    tangents.least[rate] = graph.length
                    parts.append(list_splits(graph, 0)[0].lines)
                    cost, value = sums[:, parts[-1].line].sum(axis=1).tolist()
                    corners.append((cost, value))
        splits = undominated_splits(problem.lines, Changes.join(parts), sums)
        return Local(replace(splits, error=options.error), tangents)

    @property
    def _ends(self) -> tuple[int, int]:
        """The costs of the frontier's first and last awards."""
        cost, starts = self.options.cost, self.options.starts
        return int(cost[starts[:-1]].sum()), int(cost[starts[1:] - 1].sum())

    @property
    def usual_budget(self) -> int:
        first, last = self._ends
        return int(min(first * USUAL_TOLERANCE, (last - first) / _USUAL_STEPS))

    def front(self, budget: int | None, clock: Clock) -> Front:
        """With an error within the budget if it can be; with None, exact unless too large."""
        if not (budget or self.options.error):
            most = _MOST_POINTS if budget is None else _MOST_POINTS_ASKED
            if (front := exact_front(self.options, most, clock.part(0.7))) is not None:
                return front
        front = thinned_front(self.options, budget or self.usual_budget, clock)
        return replace(front, error=min(front.error, self.tangents.error(front.stairs)))

    def forest(self, front: Front, points: Ints) -> Forest:
        return forest_of(self.options.lines, front.choices(points), len(points))
