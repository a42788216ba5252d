"""Counts the paths of a graph that weigh no more than a limit."""

import math
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from kbest_core.analysis.headroom.count_bounds import log_bounds
from kbest_core.analysis.headroom.path_sums import OutOfTime, split_counts
from kbest_core.model.arrays import ABSENT, Array, Floats, Ints, ranges
from kbest_core.search.clock import Clock
from kbest_core.search.graph import Weighted
from kbest_core.search.problem import Problem
from kbest_core.search.splits import list_splits

_MOST_SPLITS = 30_000
_MOST_PAIRS = 3_000_000

Tally = tuple[Ints, Array]  # ascending detours, and the number of ways to each


@dataclass(frozen=True)
class Bounds:
    """A count lies from `least` to `most`. Python's integers do not overflow."""

    least: int
    most: int

    @property
    def exact(self) -> bool:
        return self.least == self.most

    def narrowed(self, least: int = 0, most: int | None = None) -> "Bounds":
        return Bounds(max(self.least, least), self.most if most is None else min(self.most, most))


def product(counts: Floats) -> Bounds:
    """The product of counts that were added up in floats, which are exact only below 2^53."""
    least = most = 1
    for count, times in zip(*np.unique(counts, return_counts=True), strict=True):
        whole = int(count)
        doubt = whole >> 28 if whole >= 2**53 else 0
        least, most = least * (whole - doubt) ** int(times), most * (whole + doubt) ** int(times)
    return Bounds(least, most)


def count_paths(problem: Problem, limit: int, clock: Clock) -> Bounds:
    """The paths of the problem's `root` that weigh at most `limit`. Less time, wider bounds."""
    weighted, budget = problem.root, limit - problem.root.length
    if budget < 0 or weighted.length >= ABSENT:
        return Bounds(0, 0)
    bidders = weighted.graph.lines.pricing.has_bid.sum(axis=1)
    sizes, times = np.unique([weighted.graph.lots, bidders], axis=1, return_counts=True)
    kinds = zip(*sizes.tolist(), times.tolist(), strict=True)
    splits = math.prod(math.comb(q + s - 1, q) ** n for q, s, n in kinds)
    bounds = Bounds(_whole_swaps(problem, budget), splits)
    with suppress(OutOfTime, OverflowError):  # one item's splits may overflow a float
        near = split_counts(weighted, budget, clock)
        if budget == 0 or budget >= int((dearest(problem) - weighted.best).sum()):
            return product(near)
        ties = product(split_counts(weighted, 0, clock))
        bounds = bounds.narrowed(ties.least, product(near).most)
        if few := near.max() <= _MOST_SPLITS:
            bounds = _by_tallies(weighted, budget, bounds.most) or bounds
        for low, high in () if bounds.exact else log_bounds(weighted, budget, clock):
            most = _whole(high, up=True) if math.isfinite(high) else None
            bounds = bounds.narrowed(_whole(low, up=False), most)
        # Fine splits are slow to list, so they wait until the count is known to be modest.
        if not few and not bounds.exact and bounds.least < _MOST_PAIRS**2 and clock.running():
            bounds = _by_tallies(weighted, budget, bounds.most) or bounds
    return bounds


def _whole_swaps(problem: Problem, budget: int) -> int:
    """A quick lower bound: each item goes whole to anyone within an equal part of the budget."""
    if problem.form.required or problem.form.item_counts:
        return 1
    lines, best = problem.lines, problem.root.best
    at = np.flatnonzero((lines.lots == lines.of) & problem.usable)
    near = at[problem.weights[at] - best[lines.item[at]] <= budget // len(best)]
    return product(np.maximum(np.bincount(lines.item[near]), 1.0)).least


def dearest(problem: Problem) -> Ints:
    """By item: the weight of its heaviest split under the rules on single items."""
    lines, lots = problem.lines, problem.graph.lots
    weights, rate = problem.weights * problem.usable, np.zeros(len(lots), dtype=np.int64)
    np.maximum.at(rate, lines.item, -(-weights // lines.lots))
    return rate * lots - problem.weigh(rate[lines.item] * lines.lots - weights).best


def _whole(log: float, *, up: bool) -> int:
    """The whole count that a bound with this natural log implies."""
    tens = max(0, int(log / math.log(10)) - 9)
    lead = math.exp(log - tens * math.log(10) + (1 if up else -1) * 1e-14 * (abs(log) + 1))
    # A count is whole, so small bounds round inwards.
    return (math.ceil(lead) if up == bool(tens) else math.floor(lead)) * 10**tens


def _by_tallies(weighted: Weighted, budget: int, ceiling: int) -> Bounds | None:
    """The exact count, from a tally of the detours of each half of the items; None if too long."""
    others = list_splits(weighted, _MOST_SPLITS, budget)[1]
    if len(others) == _MOST_SPLITS:
        return None
    kind, cost = (np.int64, 1) if ceiling < 2**63 else (object, 5)
    halves: list[Tally] = [(np.zeros(1, dtype=np.int64), np.ones(1, dtype=kind))] * 2
    by_item = np.split(others.detour, np.flatnonzero(np.diff(others.item)) + 1)
    room = _MOST_PAIRS
    for own in sorted(by_item, key=lambda detours: -detours[:1].sum()):
        steps, ways = np.unique(np.append(own, 0), return_counts=True)
        halves.sort(key=lambda half: len(half[0]))
        detours, counts = halves[0]
        fitting = np.searchsorted(detours, budget - steps, side="right")
        if (room := room - cost * int(fitting.sum())) < 0:
            return None
        at = ranges(np.zeros_like(fitting), fitting)
        sums = detours[at] + np.repeat(steps, fitting)
        order = np.argsort(sums, kind="stable")
        starts = np.flatnonzero(np.diff(sums[order], prepend=-1))
        counts = (counts[at] * np.repeat(ways.astype(kind), fitting))[order]
        halves[0] = sums[order][starts], np.add.reduceat(counts, starts)
    (left, left_counts), (right, right_counts) = halves
    under = np.cumsum(right_counts)[np.searchsorted(right, budget - left, side="right") - 1]
    count = int((left_counts * under).sum())
    return Bounds(count, count)
