"""Finds where a cap on spend would cost far less if large items could be split.

No rule across items splits an item by itself, so with one very large item the best award may meet
a cap only by paying more for the others.
"""

from kbest_core.model.award import Award
from kbest_core.model.errors import KBestError
from kbest_core.search.clock import Clock
from kbest_core.search.engine import search
from kbest_core.search.problem import Problem, make_problem

SHARES = 4
_LARGE_ITEM = 0.01  # of the spend
_WORTH_SAYING = 0.002  # of the cost


def worth_trying(problem: Problem) -> bool:
    capped = bool(problem.form.caps or problem.form.spreads)
    large = bool(problem.item_weights.max() >= _LARGE_ITEM)
    return problem.pricing.scenario.shares is None and capped and large


def cost_in_quarters(problem: Problem, clock: Clock) -> float | None:
    """The evaluated cost of a good award in quarters, if one is found."""
    pricing = problem.pricing
    try:
        finer = make_problem(pricing.auction, pricing.scenario.replace(shares=SHARES))
        found = search(finer, 1, clock, gap=_WORTH_SAYING / 2)
    except KBestError:
        return None
    return int(found.objective[0]) / pricing.scale if len(found.forest) else None


def saving_on(best: Award, cost: float) -> float:
    """What an award of this evaluated cost saves; 0 where that is not worth saying."""
    saving = best.evaluated_cost - cost
    return saving if saving > _WORTH_SAYING * best.evaluated_cost else 0.0
