"""Headroom (paper §8): how many awards lie within a premium of the first."""

import math
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from kbest_core.analysis.counting import Bounds, count_paths, dearest, product
from kbest_core.analysis.path_sums import OutOfTime, split_counts
from kbest_core.model.arrays import ABSENT, Floats, Ints
from kbest_core.model.errors import InputError
from kbest_core.model.forest import Forest
from kbest_core.model.forms import Form
from kbest_core.model.numbers import exact
from kbest_core.model.ranking import Ranking
from kbest_core.search.checker import Batch, slack
from kbest_core.search.clock import Clock
from kbest_core.search.engine import search
from kbest_core.search.events import CLOSED, OPEN, Events
from kbest_core.search.paths import shortest_paths
from kbest_core.search.problem import Problem

MOST_LISTED = 1_000_000
_SEARCHED = (256, 8_192, 131_072)
_ALLOWANCE = 1 << 40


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


def premium_limit(first: Ranking, within: float) -> int:
    """The highest evaluated cost within a premium, in the smallest unit of money."""
    if not 0 <= within < math.inf:
        raise InputError(f"The premium is {within}. Give a fraction of 0 or more, such as 0.01.")
    table = first[0].table
    cost = int(table.evaluated.sum() + table.pricing.fixed_cost[np.unique(table.supplier)].sum())
    return min(math.floor(cost * (1 + exact(within))), ABSENT // 4)


def headroom(problem: Problem, first: Ranking, within: float, clock: Clock) -> Headroom:
    """Counts the awards within a premium of the first of a ranking, on the problem's lots.

    Less time gives wider bounds, which are still true.
    """
    limit = premium_limit(first, within)
    wide = dearest(problem) > 2 * problem.root.best
    relaxed = limit - _least_fixed(problem)
    paths = count_paths(problem, relaxed, clock.part(0.85 if problem.is_plain else 0.3))
    if problem.is_plain:
        bounds = paths
    else:
        alike = _count_alike(problem, first.forest.lines(0), limit, clock.part(0.4))
        bounds = Bounds(max(alike, 1), paths.most)
    may_be_few = paths.least <= MOST_LISTED and paths.most <= MOST_LISTED**3
    if may_be_few and not bounds.exact and clock.running():
        bounds = _listed(problem, relaxed, limit, bounds)
    if not problem.is_plain:
        bounds = _searched(problem, limit, bounds, clock.part(0.8))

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
    lines, least = problem.lines.take(problem.usable), np.full(len(problem.graph.lots), ABSENT)
    np.minimum.at(least, lines.item, problem.fixed[lines.supplier])
    return int(least.max())


def _listed(problem: Problem, relaxed: int, limit: int, bounds: Bounds) -> Bounds:
    """Lists the paths that could be within the limit, and checks each."""
    paths = shortest_paths(problem.root, MOST_LISTED + 1, relaxed + 1)
    count = len(paths.forest)
    if problem.accept or problem.state_rules:
        return bounds
    if not problem.is_plain:
        batch = Batch(problem, paths.forest)
        count = int((batch.valid() & (batch.objective <= limit)).sum())
    return bounds.narrowed(count, count if paths.horizon > relaxed else None)


def _searched(problem: Problem, limit: int, bounds: Bounds, clock: Clock) -> Bounds:
    """Ranks ever more valid awards, until one is proven to lie past the limit."""
    for k in _SEARCHED:
        if bounds.least < k and not bounds.exact and clock.running():
            found = search(problem, k, clock)
            count = int((found.objective <= limit).sum())
            bounds = bounds.narrowed(count, count if found.horizon > limit else None)
    return bounds


def _count_alike(problem: Problem, award: Ints, limit: int, clock: Clock) -> int:
    """A lower bound: awards so like a valid one that they cannot break a rule.

    They have its winners, and each winner keeps one of its items. Under caps, the parts that
    they use of the room under each cap and under the limit add up to at most 1.
    """
    if problem.form.spreads or problem.accept or problem.state_rules:
        return 0
    lines, events = problem.lines, Events(problem)
    present, held = events.stake(award) > 0, np.zeros_like(problem.pricing.has_bid)
    own = lines.take(award)
    for g in np.flatnonzero(present):
        kept = np.where(events.all[g].among(own), own.cost, -1).argmax()
        held[own.item[kept], own.supplier[kept]] = True
    banned = ~events.usable(np.where(present, OPEN, CLOSED))
    alike = problem.restricted(Form(banned=(banned,), required=(held,)))
    batch = Batch(problem, Forest.of([award]))
    room = limit - int(batch.objective[0])
    if not problem.form.caps:
        return count_paths(alike, int(problem.weights[award].sum()) + room, clock).least

    used = _room_used(problem, award, problem.weights * 1.0, room)
    for cap in problem.form.caps:
        if np.isfinite(excess := float(batch.excess(cap)[0])):
            used += _room_used(problem, award, cap.values, -excess - 2 * slack(problem, cap))
    # An item that the award splits stays as it is: a part of its split may use room.
    split = (np.bincount(own.item) > 1)[lines.item]
    used[split], used[award] = np.inf, 0
    weights = np.ceil(np.minimum(used, 2) * _ALLOWANCE * (1 + 1e-9)).astype(np.int64)
    alike = replace(alike.restricted(Form(banned=(used > 1,))), weights=weights)
    return count_paths(alike, _ALLOWANCE, clock).least


def _room_used(problem: Problem, award: Ints, values: Floats, room: float) -> Floats:
    """By line: at least the part of `room` that it takes, over what the award has on its item."""
    lines = problem.lines
    had = np.bincount(lines.item[award], values[award])[lines.item] * lines.share
    more = np.maximum(values - had + 1e-15 * np.abs(had) * (lines.share < 1), 0)
    return more / room if room > 0 else np.where(more > 0, np.inf, 0.0)
