"""Shifts spend to or from a supplier within a budget, heeding only the rules on single items.

That gives bounds under any rules, and awards that `Extremes` checks against them.
"""

import math
from functools import cached_property

import numpy as np

from kbest_core.analysis.suppliers.extremes import End, Extremes, lag
from kbest_core.analysis.suppliers.knapsack import pack
from kbest_core.model.arrays import ABSENT, Array, Ints
from kbest_core.model.forest import Changes, Forest
from kbest_core.search.clock import Clock
from kbest_core.search.frontier.items import undominated_splits
from kbest_core.search.problem import Problem, scaled
from kbest_core.search.splits import best_lines, list_splits

_LISTED = (256, 256, 1024, 1024, 4096, 4096, 16_384, 65_536)  # splits, at each step of `settle`
_FEW_LINES = 50_000
_LEAN = 64  # a supplier's lines weigh this many times more, to find the splits that avoid it


class Shifter:
    """For a problem's awards whose lines weigh at most `budget`. `first` is the lines of one."""

    def __init__(self, extremes: Extremes, problem: Problem, first: Ints, budget: int) -> None:
        self.extremes, self.problem, self.first, self.budget = extremes, problem, first, budget
        self._bidders = np.bincount(problem.lines.supplier, problem.usable, len(problem.fixed)) > 0
        self._rates: dict[End, float] = {}  # the lag that a unit of money buys

    def trade(self, end: End) -> None:
        """A quick answer: moves the items that shift most spend for their cost, while money lasts.

        The rate at which the money runs out is where `settle` starts.
        """
        if not self._bidders[end[0]]:
            return
        both = np.append(new := self._leaning(*end), self.first)
        lines, is_new = self.problem.lines.take(both), np.arange(len(both)) < len(new)
        room = self.budget - self.problem.weights[self.first].sum()

        def change(values: Array) -> Array:
            return np.bincount(lines.item, np.where(is_new, values, -values))

        extra = np.maximum(change(self.problem.weights[both]), 0)
        for _ in range(2):
            gain = -change(lag(lines, end, self.extremes.ends[end].share))
            order = np.argsort(-gain / (extra + 0.5), kind="stable")[: np.count_nonzero(gain > 0)]
            order = order[extra[order] <= room]
            count = int(np.searchsorted(np.cumsum(extra[order]), room, side="right"))
            if count < len(order):
                self._rates[end] = float(gain[order[count]] / extra[order[count]])
            # A rule that spans items may allow only the first few moves.
            moved = [np.isin(lines.item, order[: count >> n], kind="table") for n in (0, 1, 3)]
            self.extremes.offer(Forest.of([both[own == is_new] for own in moved]))

    def settle(self, end: End, gap: float, clock: Clock) -> float:
        """Widens the end until it is within `gap` of the most that side × share can be here.

        Returns that bound. Each step lists more of the splits that are best at the last step's
        rate, and packs them. An award with a split that is not listed is bounded by its detour.
        """
        if not self._bidders[end[0]]:
            return 0.0
        extremes, problem, reach = self.extremes, self.problem, 1.0
        slack, rate = 0.8 * gap * extremes.least_spend, self._rates.get(end, 0.0)
        splits: Changes | None = None

        def settled() -> bool:
            return reach - end[1] * extremes.ends[end].share <= gap or not clock.running()

        for step, count in enumerate(_LISTED):
            if settled():
                break
            values = lag(problem.lines, end, share := extremes.ends[end].share)
            priced = scaled(problem.graph, values + rate * problem.weights)
            graph = problem.weigh(priced.weights)
            least = (graph.length - priced.offset) / priced.scale - rate * self.budget * (1 + 1e-14)
            reach = min(reach, extremes.reach(end, share, least))
            if settled():
                break
            detour = min(max(math.ceil(-least * priced.scale), 0), ABSENT - 1)
            best, near = list_splits(graph, count, detour)
            unlisted = least + (detour if len(near) < count else near.detour.max()) / priced.scale

            whole = scaled(problem.graph, values)
            splits = Changes.join([splits or self._cheapest, best.lines, near.lines])
            sums = np.array([problem.weights, whole.weights])
            options = undominated_splits(problem.lines, splits, sums)
            found = pack(options, self.budget, slack * whole.scale, clock)
            splits, rate = options.lines, found.rate / whole.scale
            listed = (found.bound - whole.offset) / whole.scale
            reach = min(reach, extremes.reach(end, share, min(listed, unlisted)))
            if not extremes.offer(Forest.of([splits.take(found.splits).line])) and step:
                break  # a rule that spans items is in the way
        return reach

    def _leaning(self, supplier: int, side: int) -> Ints:
        """The lines of a cheap award that gives the supplier as much, or as little, as it can."""
        problem, lines = self.problem, self.problem.lines
        if len(lines) <= _FEW_LINES or problem.form.required or problem.form.item_counts:
            leaning = np.where(lines.supplier == supplier, _LEAN * (side < 0), 1)
            return best_lines(problem.weigh(problem.weights * leaning))
        # Among so many items, moving whole ones comes close and needs no pass over the graph.
        moved = np.full(len(problem.graph.lots), side > 0)
        moved[lines.item[self.first][lines.supplier[self.first] == supplier]] = True
        line, weight = (own[moved] for own in self._whole)
        weight[:, (np.arange(weight.shape[1]) == supplier) != (side > 0)] = ABSENT
        new = line[np.arange(len(line)), weight.argmin(axis=1)][weight.min(axis=1) < ABSENT]
        return np.append(new, self.first[~np.isin(lines.item[self.first], lines.item[new])])

    @cached_property
    def _whole(self) -> tuple[Ints, Ints]:
        """By item and supplier: the line for the whole item, and its weight or `ABSENT`."""
        problem, lines = self.problem, self.problem.lines
        at = np.flatnonzero((lines.lots == lines.of) & problem.usable)
        line, weight = np.full((2, *problem.pricing.has_bid.shape), ABSENT)
        bid = lines.item[at], lines.supplier[at]
        line[bid], weight[bid] = at, problem.weights[at]
        return line, weight

    @cached_property
    def _cheapest(self) -> Changes:
        return list_splits(self.problem.root, 0)[0].lines
