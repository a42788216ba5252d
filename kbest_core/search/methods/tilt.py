"""Puts a price on each cap, so that the shortest paths lie where the caps are just met.

For any prices that are not negative, a valid award weighs at least its tilted weight: its own
plus each cap's price times its excess, which is at most 0. Listing paths by tilted weight thus
proves a ranking. A linear programme only suggests the prices; no proof rests on its tolerances.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from kbest_core.model.arrays import ABSENT, Bools, Floats, Ints
from kbest_core.model.forest import Changes
from kbest_core.model.forms import Cap, largest_sum
from kbest_core.search.checker import slack
from kbest_core.search.clock import Clock
from kbest_core.search.graph import Weighted
from kbest_core.search.methods import highs
from kbest_core.search.methods.cuts import uneven
from kbest_core.search.problem import Problem, scaled
from kbest_core.search.splits import Splits, list_splits

_PENALTY = 1e6  # on a cap's excess, so that the programme always has a solution
_ROUNDS = 200


@dataclass(frozen=True, eq=False)
class Mix:
    """The programme's solution: an amount of each split, adding up to 1 for each item."""

    splits: Changes
    item: Ints
    amounts: Floats

    @property
    def by_line(self) -> Floats:
        return np.repeat(self.amounts, np.diff(self.splits.starts))

    @cached_property
    def largest(self) -> Changes:
        """Each item's split of the largest amount: an award near the solution."""
        order = np.lexsort((-self.amounts, self.item))
        return self.splits.take(order[np.diff(self.item[order], prepend=-1) > 0])

    @cached_property
    def mixed(self) -> Ints:
        """The lines of the splits that it takes only a part of."""
        return self.splits.line[(self.by_line > 1e-7) & (self.by_line < 1 - 1e-7)]


@dataclass(frozen=True, eq=False)
class Tilt:
    """A graph in which a valid award's path is at most `scale` × its weight + `offset` long."""

    weighted: Weighted
    scale: float = 1
    offset: int = 0
    prices: tuple[float, ...] = ()  # one for each cap
    weights: Ints | None = None  # by line, where there are prices
    caps: tuple[Cap, ...] = ()
    cuts: tuple[Cap, ...] = ()  # those caps that stand in for a bound on evenness
    mix: Mix | None = None

    def weight(self, length: int) -> int:
        """The least weight of a valid award whose path is at least this long."""
        if length >= ABSENT:
            return ABSENT
        top, bottom = self.scale.as_integer_ratio() if self.scale != 1 else (1, 1)
        return min(-((self.offset - length) * bottom // top), ABSENT)

    def length(self, weight: int) -> int:
        """Every valid award that weighs less than this has a shorter path than the result."""
        if weight >= ABSENT:
            return ABSENT
        top, bottom = self.scale.as_integer_ratio() if self.scale != 1 else (1, 1)
        return min((weight - 1) * top // bottom + self.offset + 1, ABSENT)


class _Master:
    """The programme that mixes known splits of each item to meet the caps at least weight."""

    def __init__(self, problem: Problem, plain: Weighted, usable: Bools) -> None:
        self.problem, self.usable, self._best = problem, usable, plain.best
        self.items = len(plain.best)
        detours = problem.weights / problem.lines.share - plain.best[problem.lines.item]
        self.unit = max(1.0, float(np.abs(detours[usable]).mean()))
        self.model = highs.new_model(presolve="off")
        none, ones = np.zeros(0, dtype=np.int64), np.ones(self.items)
        highs.add_rows(self.model, ones, ones, none, none, none)
        self.caps: list[Cap] = []
        self.sizes: list[float] = []  # the largest value of each cap, which scales its row
        self.bounds: list[float] = []
        self.sums: list[float] = []
        self.item, self.column, self.splits = none, none, Changes.adding([])

    def add_cap(self, cap: Cap) -> None:
        size = float(np.abs(cap.values[self.usable]).max(initial=0)) or 1.0
        bound = cap.bound + slack(self.problem, cap)
        values = self.splits.total(cap.values) / size
        highs.add_row(self.model, -np.inf, bound / size, self.column, values)
        row, one = np.array([self.items + len(self.caps)]), np.ones(1)
        highs.add_columns(self.model, one * _PENALTY, row, row * 0, -one)
        self.caps.append(cap)
        self.sizes.append(size)
        self.bounds.append(bound)
        self.sums.append(largest_sum(self.problem.lines, cap.values) + abs(bound))

    def add_splits(self, splits: Splits) -> None:
        count, caps = len(splits), zip(self.caps, self.sizes, strict=True)
        cost = (splits.lines.total(self.problem.weights) - self._best[splits.item]) / self.unit
        values = [np.ones(count), *(splits.lines.total(cap.values) / size for cap, size in caps)]
        row = np.append(splits.item, np.repeat(self.items + np.arange(len(self.caps)), count))
        self.column = np.append(self.column, self.model.getNumCol() + np.arange(count))
        column = np.tile(np.arange(count), len(values))
        highs.add_columns(self.model, cost, row, column, np.concatenate(values))
        self.item = np.append(self.item, splits.item)
        self.splits = Changes.join([self.splits, splits.lines])

    def tilted(self, prices: Floats, own: float = 1.0) -> tuple[Tilt, Floats]:
        """The graph at these prices, with `own` times the problem's weights, and its values."""
        problem, values = self.problem, self.problem.weights * own
        size = largest_sum(problem.lines, values) + float(prices @ self.sums)
        for at in np.flatnonzero(prices):
            values = values + prices[at] * self.caps[at].values
        whole = scaled(problem.graph, values, size)
        margin = len(prices) + 2  # each float step errs by less than one unit of the scale
        offset = whole.offset + math.ceil(float(prices @ self.bounds) * whole.scale) + margin
        weighted = problem.weigh(whole.weights, self.usable)
        return Tilt(weighted, whole.scale, offset, tuple(prices), whole.weights), values


def find_tilt(
    problem: Problem, plain: Weighted, usable: Bools, caps: Sequence[Cap], enough: int, clock: Clock
) -> Tilt | None:
    """The tilt with the best bound, by generating splits as the prices call for them.

    It stops once the bound reaches `enough`. None means it is proven that the caps cannot be met.
    """
    master = _Master(problem, plain, usable)
    for cap in caps:
        master.add_cap(cap)
    for splits in list_splits(plain, master.items):
        master.add_splits(splits)
    best, bound, mix = Tilt(plain), plain.length, None
    for _ in range(_ROUNDS):
        master.model.setOptionValue("time_limit", master.model.getRunTime() + clock.left + 0.01)
        master.model.run()
        if highs.status(master.model) != "kOptimal":
            break
        solution = master.model.getSolution()
        duals, amounts = np.array(solution.row_dual), np.array(solution.col_value)[master.column]
        prices = np.maximum(-duals[master.items :], 0)
        stuck = prices.max(initial=0) > 0.99 * _PENALTY
        prices *= master.unit / np.array(master.sizes)
        if stuck and (alone := master.tilted(prices, own=0.0)[0]).weighted.length > alone.offset:
            return None
        tilt, values = master.tilted(prices)
        if (reached := tilt.weight(tilt.weighted.length)) >= bound and (
            not stuck or reached > bound
        ):
            best, bound = tilt, reached
        mix = Mix(master.splits, master.item, amounts)
        cuts = uneven(problem, usable, mix.splits.line, mix.by_line, 1e-5)
        splits = list_splits(tilt.weighted, 0)[0]
        gain = duals[: master.items] - (splits.lines.total(values) - plain.best) / master.unit
        better = np.flatnonzero(gain > 1e-6 * np.maximum(1, np.abs(duals[: master.items])))
        if bound >= enough or not (len(better) or (cuts and not stuck)) or not clock.running():
            break
        for cut in cuts:
            master.add_cap(cut)
        master.add_splits(splits.take(better))
    priced = np.append(best.prices, np.zeros(len(master.caps) - len(best.prices)))
    kept = [at for at, price in enumerate(priced) if price or at < len(caps)]
    used = tuple(master.caps[at] for at in kept)
    return replace(best, prices=tuple(priced[kept]), caps=used, cuts=used[len(caps) :], mix=mix)
