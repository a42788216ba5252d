"""Rules as states that follow a path (paper §5.3), with many states held in one array."""

import math
from typing import Protocol

import numpy as np

from kbest_core.model.arrays import ABSENT, Ints
from kbest_core.model.forms import Cap, largest_sum
from kbest_core.model.state_rule import Line, StateRule
from kbest_core.search.checker import slack
from kbest_core.search.methods.events import Events
from kbest_core.search.problem import Problem

FAIL = StateRule.FAIL
_SAFE = -(1 << 60)  # a sum that can no longer break its bound


class TooLargeError(Exception):
    """The constrained graph would not fit."""


class Machine(Protocol):
    start: int

    def step(self, states: Ints, line: int) -> Ints:
        """The states after this line, or `FAIL`."""

    def finish(self, states: Ints) -> Ints:
        """The weight of the edge from each state to the sink; `ABSENT` where there is none."""


class Winners:
    """The events that are true so far, as bits. A line counts even when it costs nothing."""

    start = 0

    def __init__(self, events: Events) -> None:
        if len(events.all) > 62:
            raise TooLargeError
        self._events, self._bit = events, 1 << np.arange(len(events.all))
        self._counts = [(self._bit[members].sum(), count) for members, count in events.counts]

    def step(self, states: Ints, line: int) -> Ints:
        events, lines = self._events, self._events.problem.lines
        own = (events.supplier == lines.supplier[line]) & events.items[:, lines.item[line]]
        states = states | self._bit[own].sum()
        broken = np.zeros(len(states), dtype=bool)
        for mask, count in self._counts:  # winners only accumulate, so too many is final
            broken |= np.bitwise_count(states & mask) > count.most
        return np.where(broken, FAIL, states)

    def finish(self, states: Ints) -> Ints:
        true = states[:, None] & self._bit > 0
        fine = np.ones(len(states), dtype=bool)
        for members, count in self._events.counts:
            fine &= true[:, members].sum(axis=1) >= count.least
        for first, second in self._events.implications:
            fine &= ~true[:, first] | true[:, second]
        return np.where(fine, true @ self._events.charge, ABSENT)


class Sum:
    """A cap's sum so far, in steps of a size that keeps it to about `levels` values.

    Rounding each value down loses no valid award but lets invalid ones through, so the checker
    still has the last word. A path is cut off once the rest cannot bring the sum back.
    """

    start = 0

    def __init__(self, problem: Problem, cap: Cap, levels: int) -> None:
        lines, usable = problem.lines, problem.usable
        size = largest_sum(lines, cap.values * usable) / levels
        if cap.exact:
            unit = max(1, int(np.gcd.reduce(cap.values.astype(np.int64))))
            size = unit * max(1, math.ceil(size / unit))
        size = size or 1.0
        self._value = np.floor_divide(cap.values, size).astype(np.int64)
        self._bound = int(np.clip((cap.bound + slack(problem, cap)) // size, -(2**58), 2**58))
        low, high = np.full((2, len(problem.graph.lots)), [[ABSENT], [-ABSENT]])
        np.minimum.at(low, lines.item[usable], (self._value * lines.of // lines.lots)[usable])
        np.maximum.at(high, lines.item[usable], -(-self._value * lines.of // lines.lots)[usable])
        # What the rest of an item and all later items can add, at least and at most.
        split = problem.graph.lots > 1
        self._low = low.sum() - np.cumsum(low) + np.minimum(low, 0) * split
        self._high = high.sum() - np.cumsum(high) + np.maximum(high, 0) * split
        self._item = lines.item

    def step(self, states: Ints, line: int) -> Ints:
        item, sums = self._item[line], states + self._value[line]
        safe = (states == _SAFE) | (sums + self._high[item] <= self._bound)
        return np.where(safe, _SAFE, np.where(sums + self._low[item] > self._bound, FAIL, sums))

    def finish(self, states: Ints) -> Ints:
        return np.where(states <= self._bound, 0, ABSENT)


class Custom:
    """A library user's own `StateRule`."""

    def __init__(self, problem: Problem, rule: StateRule) -> None:
        self.start, self._rule, self._lines = rule.start, rule, problem.lines

    def step(self, states: Ints, line: int) -> Ints:
        after = self._rule.step(states.copy(), Line.at(self._lines, line))
        return np.full(len(states), after, dtype=np.int64)

    def finish(self, states: Ints) -> Ints:
        return np.where(np.full(len(states), self._rule.accepts(states.copy())), 0, ABSENT)


def machines(problem: Problem, levels: int) -> list[Machine]:
    """States for all that can be one. Evenness and caps that hang on a winner are only checked."""
    events = Events(problem)
    caps = [cap for cap in problem.form.caps if not cap.events]
    return [
        *([Winners(events)] if events.all else []),
        *(Sum(problem, cap, levels) for cap in caps),
        *(Custom(problem, rule) for rule in problem.state_rules),
    ]
