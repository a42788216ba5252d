"""Headroom (paper §8): how many awards lie within a premium of the first."""

import math
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from kbest_core.analysis.headroom.alike import count_alike
from kbest_core.analysis.headroom.counting import Bounds, count_paths, dearest, product
from kbest_core.analysis.headroom.path_sums import OutOfTime, split_counts
from kbest_core.analysis.premium import exact_bound, premium_limit, with_premium
from kbest_core.model.arrays import ABSENT, Ints
from kbest_core.model.numbers import exact
from kbest_core.model.ranking import Ranking
from kbest_core.search.checker import Batch
from kbest_core.search.clock import Clock
from kbest_core.search.engine import search
from kbest_core.search.paths import shortest_paths
from kbest_core.search.problem import Problem

MOST_LISTED = 1_000_000
_SEARCHED = (256, 8_192, 131_072)


@dataclass(frozen=True)
class Headroom:
    """From `at_least` to `at_most` valid awards have an evaluated cost of `limit` or less.

    `left_out` names the rules that `at_most` takes no account of; where the count is exact there
    are none. `guaranteed` is Theorem 2's bound, or None where it does not apply: under rules that
    span items or fixed costs, or because the `wide_items` can cost over twice their least.
    """

    within: float
    limit: float
    at_least: int
    at_most: int
    guaranteed: int | None
    wide_items: tuple[str, ...]
    left_out: tuple[str, ...]
    fixed_costs_left_out: bool

    @property
    def exact(self) -> bool:
        return self.at_least == self.at_most


def headroom(problem: Problem, first: Ranking, within: float, clock: Clock) -> Headroom:
    """Counts the awards within a premium of the first of a ranking, on the problem's lots.

    Less time gives wider bounds, which are still true. Where the first award is not proven best,
    they also hold for the premium over the true best.
    """
    limit = premium_limit(first, within)
    sure = limit if first.proven else with_premium(exact_bound(first), within)
    wide = dearest(problem) > 2 * problem.root.best
    relaxed = limit - _least_fixed(problem)
    paths = count_paths(problem, relaxed, clock.part(0.85 if problem.is_plain else 0.3))
    if problem.is_plain:
        bounds = paths
    else:
        alike = count_alike(problem, first.forest.lines(0), sure, clock.part(0.4))
        bounds = Bounds(max(alike, 1), paths.most)
    may_be_few = paths.least <= MOST_LISTED and paths.most <= MOST_LISTED**3
    if may_be_few and not bounds.exact and clock.running():
        bounds = _listed(problem, relaxed, sure, limit, bounds)
    if not problem.is_plain:
        bounds = _searched(problem, sure, limit, bounds, clock.part(0.8))

    guaranteed = _guarantee(problem, within, clock) if problem.is_plain and not wide.any() else None
    bounds = bounds.narrowed(guaranteed or 0)
    spanning = (rule for rule in problem.rules if rule.form(problem.lines).spans_items)
    return Headroom(
        within,
        limit / problem.pricing.scale,
        bounds.least,
        bounds.most,
        guaranteed,
        tuple(problem.pricing.auction.items[i].name for i in np.flatnonzero(wide)),
        () if bounds.exact else tuple(rule.label for rule in spanning),
        not bounds.exact and bool(problem.fixed.any()),
    )


def _guarantee(problem: Problem, within: float, clock: Clock) -> int | None:
    """Theorem 2: any split of the cheapest items, and either of two ties on each of the others."""
    best = problem.root.best
    free = np.argsort(best, kind="stable")[: min(math.floor(exact(within) * len(best)), len(best))]
    with suppress(OutOfTime, OverflowError):
        choices = np.minimum(split_counts(problem.root, 0, clock), 2)
        if len(free):
            choices[free] = split_counts(problem.root, ABSENT, clock)[free]
        return product(choices).least
    return None


def _least_fixed(problem: Problem) -> int:
    """Fixed costs that every award pays: each item needs one of its bidders."""
    if not problem.fixed.any():
        return 0
    lines, least = problem.lines.take(problem.usable), np.full(len(problem.graph.lots), ABSENT)
    np.minimum.at(least, lines.item, problem.fixed[lines.supplier])
    return int(least.max())


def _listed(problem: Problem, relaxed: int, sure: int, limit: int, bounds: Bounds) -> Bounds:
    """Lists the paths that could be within the limit, and checks each."""
    if problem.accept or problem.state_rules:
        return bounds
    paths = shortest_paths(problem.root, MOST_LISTED + 1, relaxed + 1)
    costs = paths.lengths
    if not problem.is_plain:
        batch = Batch(problem, paths.forest)
        costs = batch.objective[batch.valid()]
    return _narrowed(bounds, costs, sure, limit, complete=paths.horizon > relaxed)


def _searched(problem: Problem, sure: int, limit: int, bounds: Bounds, clock: Clock) -> Bounds:
    """Ranks ever more valid awards, until one is proven to lie past the limit."""
    for k in _SEARCHED:
        if bounds.least < k and not bounds.exact and clock.running():
            found = search(problem, k, clock)
            complete = found.horizon > limit
            bounds = _narrowed(bounds, found.objective, sure, limit, complete=complete)
            if complete:
                break
    return bounds


def _narrowed(bounds: Bounds, costs: Ints, sure: int, limit: int, *, complete: bool) -> Bounds:
    """Takes in the costs of valid awards, which are `complete` if no other is within the limit."""
    least, most = (int((costs <= top).sum()) for top in (sure, limit))
    return bounds.narrowed(least, most if complete else None)
