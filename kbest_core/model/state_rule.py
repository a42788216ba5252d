"""The paper's representation (X, f, X_t) of a constraint, for library users to extend."""

from abc import ABC, abstractmethod
from typing import ClassVar, NamedTuple

import numpy as np

from kbest_core.model.arrays import Bools, Ints
from kbest_core.model.lines import Lines


class Line(NamedTuple):
    """One line that an award might hold. Its cost is in currency units."""

    item: str
    supplier: str
    share: float
    units: float
    cost: float

    @classmethod
    def at(cls, lines: Lines, position: int) -> "Line":
        auction = lines.pricing.auction
        return cls(
            auction.items[lines.item[position]].name,
            auction.suppliers[lines.supplier[position]],
            float(lines.share[position]),
            float(lines.units[position]),
            int(lines.cost[position]) / lines.pricing.scale,
        )


class StateRule(ABC):
    """A constraint that a small state can follow while an award is built line by line.

    States (X) are integers, and come many at a time in a numpy array. Lines come in the order of
    the items, and within an item in the order of the suppliers. The work grows with the number
    of states that can be reached.

    >>> class EvenLines(StateRule):
    ...     def step(self, states, line):
    ...         return states ^ (line.supplier == "Alder")
    ...     def accepts(self, states):
    ...         return states == 0
    """

    FAIL: ClassVar[int] = -(2**63)
    """What `step` gives for a state that can never be accepted, to cut the path off."""

    start: int = 0

    @abstractmethod
    def step(self, states: Ints, line: Line) -> Ints:
        """The states after this line is awarded (f). It must not change its argument."""

    @abstractmethod
    def accepts(self, states: Ints) -> Bools:
        """Which states a finished award may end in (X_t)."""


def follows(rule: StateRule, lines: Lines) -> bool:
    """Whether the award with these lines, in order, meets the rule."""
    states = np.array([rule.start], dtype=np.int64)
    for position in range(len(lines)):
        states = np.full(1, rule.step(states, Line.at(lines, position)), dtype=np.int64)
        if states[0] == rule.FAIL:
            return False
    return bool(np.all(rule.accepts(states)))
