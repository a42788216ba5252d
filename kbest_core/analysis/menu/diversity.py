"""The most diversity found at each premium: what lies beyond the k cheapest awards."""

from collections.abc import Iterator
from typing import Literal

import numpy as np

from kbest_core.analysis.local_search.climb import LEAST_GAIN, Climb
from kbest_core.analysis.local_search.leaps import MANY_ITEMS, leap_apart
from kbest_core.analysis.local_search.margins import Margins
from kbest_core.analysis.local_search.starts import starting_points
from kbest_core.analysis.premium import premium_limit
from kbest_core.model.arrays import Floats, Ints
from kbest_core.model.forms import Spread
from kbest_core.model.ranking import Awards, Ranking
from kbest_core.search.clock import Clock
from kbest_core.search.problem import Problem

Measure = Literal["spend_moved", "evenness"]

PREMIUMS = (0, 1e-5, 3e-5, 1e-4, 2e-4, 5e-4, 1e-3, 2e-3, 3e-3, 5e-3, 0.01, 0.015, 0.02, 0.03, 0.05)

_STEPS_A_PREMIUM = 400


class _EvennessClimb(Climb):
    """Raises the second award's evenness over the first's."""

    def measure(self) -> float:
        first, second = self.walk.margins.evenness(self.walk.sums)
        return float(second - first)

    def aim(self, value: float) -> None:
        margins = self.walk.margins
        margins.least_evenness[-1] = margins.evenness(self.walk.sums)[0] + value


def most_diverse(problem: Problem, ranking: Ranking, measure: Measure, clock: Clock) -> Awards:
    """The first award of the problem's `ranking`, then ever dearer and more diverse valid ones.

    It holds the most diverse award found within each of `PREMIUMS`. Spend moved is from the first.
    """
    budgets = [premium_limit(ranking, premium) for premium in PREMIUMS]
    options, known = starting_points(problem, ranking, budgets[-1], clock)
    everything = Spread(np.ones(len(problem.lines), dtype=bool), 1.0)
    margins = Margins(options, [everything] if measure == "evenness" else [])
    kind = _EvennessClimb if measure == "evenness" else Climb

    def measured(choices: Ints) -> tuple[Floats, Floats]:
        sums = margins.sums(choices)
        if measure == "evenness":
            return margins.cost(sums), margins.evenness(sums)
        return margins.cost(sums), options.distances(known[0], choices)

    found, (costs, values) = known[:1], measured(known)
    for at, budget in enumerate(budgets):
        # Where time is short the high premiums, which matter most, still get their share.
        turn, fresh = clock.part(min(1, 2 / (len(budgets) - at))), found[-1:]
        if not clock.running() and at < len(budgets) - 1:
            continue
        if measure == "spend_moved" and known.shape[1] >= MANY_ITEMS:
            fresh = np.vstack([fresh, leap_apart(options, known[0], 2, budget, turn)[1:]])
        within = np.vstack([fresh, known[costs <= budget]])
        reached = np.append(measured(fresh)[1], values[costs <= budget])
        climb = kind(
            options, margins, np.array([known[0], within[reached.argmax()]]), within, budget
        )
        climb.rise(options.effort(_STEPS_A_PREMIUM), turn.part(0.8))
        climb.trim(turn)
        found = np.vstack([found, climb.best[1:]])
    return problem.awards(options.forest(found[list(_rising(*measured(found)))]))


def _rising(costs: Floats, values: Floats) -> Iterator[int]:
    """The first award, and by cost each other that is more diverse than all before it."""
    yield (last := 0)
    for at in np.lexsort((-values, costs)).tolist():
        if values[at] > values[last] + LEAST_GAIN / 2:
            yield (last := at)
