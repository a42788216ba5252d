"""`solve`: from an auction and a scenario to a ranking."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from numbers import Integral
from typing import Literal, get_args

import numpy as np

from kbest_core.model import limits
from kbest_core.model.arrays import Bools
from kbest_core.model.auction import Auction
from kbest_core.model.award import Award
from kbest_core.model.errors import InputError, TimeLimitError, nearest
from kbest_core.model.forms import Form
from kbest_core.model.ranking import Ranking, Stop
from kbest_core.model.scenario import Scenario
from kbest_core.model.state_rule import StateRule
from kbest_core.search.clock import Clock, Watcher
from kbest_core.search.conflict import explain
from kbest_core.search.engine import Method, search
from kbest_core.search.pool import Found
from kbest_core.search.problem import Problem, make_problem
from kbest_core.search.safest import by_risk

By = Literal["cost", "risk"]
Distinct = Literal["any", "major", "suppliers"]

MAJOR_WEIGHT = 0.8


def solve(
    auction: Auction,
    k: int = 10,
    scenario: Scenario | None = None,
    *,
    by: By = "cost",
    distinct: Distinct = "any",
    accept: Callable[[Award], object] | None = None,
    constraints: Iterable[StateRule] = (),
    time_limit: float = 30.0,
    progress: Watcher | None = None,
) -> Ranking:
    """The k best awards that meet the scenario's rules, or all of them if there are fewer.

    `by="risk"` ranks the safest first, with cost breaking ties. `distinct="major"` varies only
    the largest items, and `"suppliers"` keeps the best award of each set of winners. `accept`
    keeps only the awards for which it is true, and `constraints` are your own `StateRule`s.
    `progress` is called during long work, and abandons it by raising.

    At `time_limit` seconds it returns the best so far, and the ranking says what is proven.
    Raises `InfeasibleError` when no award can exist and `TimeLimitError` when none was found.
    Equal awards come in a repeatable order. Without rules that span items it takes
    O(I S Q² + k log k) time and O(I S Q + k) memory (Byde, Kelly, Zhou and Tarjan, 2009, §4).
    """
    clock = Clock(time_limit, progress)
    problem = make_problem(auction, scenario, clock)
    problem = replace(problem, accept=accept, state_rules=(*constraints,))
    return rank(problem, k, clock, by=by, distinct=distinct)


def rank(
    problem: Problem,
    k: int,
    clock: Clock,
    *,
    by: By = "cost",
    distinct: Distinct = "any",
    method: Method | None = None,
) -> Ranking:
    """What `solve` gives, for a problem that is already made."""
    _check(k, by, distinct)
    k, pricing = int(k), problem.pricing
    safest = by_risk(problem) if by == "risk" else None
    ranked = safest.problem if safest else problem
    if distinct == "major":
        found = _vary_major(ranked, k, clock, method)
    else:
        found = search(ranked, k, clock, by_winners=distinct == "suppliers", method=method)
    if not len(found.forest):
        if found.exhausted:
            raise explain(problem, clock)
        raise TimeLimitError(
            "No award that meets the rules was found in time, though one may exist. "
            "Allow more time, or relax a rule."
        )
    stop: Stop = "k" if found.proven == k else "exhausted" if found.exhausted else "time_limit"
    bound = safest.least_risk(found.bound) if safest else found.bound / pricing.scale
    warnings = problem.warnings + (safest.warnings if safest else [])
    proof = (problem.graph.lots, found.proven, bound, stop, (*pricing.auction.warnings, *warnings))
    return Ranking(problem.lines, found.forest, problem.item_weights, *proof)


def major_items(problem: Problem) -> Bools:
    """The fewest items that together carry 80% of the weight."""
    order = np.argsort(-problem.item_weights, kind="stable")
    before = np.cumsum(problem.item_weights[order]) - problem.item_weights[order]
    major = np.zeros(len(order), dtype=bool)
    major[order] = before < MAJOR_WEIGHT - 1e-12
    return major


def _vary_major(problem: Problem, k: int, clock: Clock, method: Method | None) -> Found:
    first = search(problem, 1, clock.part(0.5), method=method)
    if not len(first.forest):
        return first
    held = ~major_items(problem)[problem.lines.item]
    held[first.forest.lines(0)] = False
    found = search(problem.restricted(Form(banned=(held,))), k, clock, method=method)
    if not len(found.forest) or found.objective[0] > first.objective[0]:
        return replace(first, horizon=first.bound)
    # The items were held as in an award that may not be the best, and then nothing is proven.
    return found if first.proven else replace(found, horizon=min(found.bound, first.bound))


def _check(k: int, by: str, distinct: str) -> None:
    if not isinstance(k, Integral) or k < 1:
        raise InputError(f"k is {k!r}. Give a whole number of awards, 1 or more.")
    limits.require(k, limits.K, "k", "Ask for fewer awards.")
    for name, value, kind in (("by", by, By), ("distinct", distinct, Distinct)):
        if value not in get_args(kind):
            raise InputError(f'{name} cannot be "{value}". {nearest(str(value), get_args(kind))}')
