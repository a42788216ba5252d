"""The undominated valid awards found so far, and how far any other could beat them."""

import numpy as np

from kbest_core.model.arrays import ABSENT, Ints
from kbest_core.model.forest import Forest
from kbest_core.search.frontier.stairs import Stairs, undominated
from kbest_core.search.frontier.tangents import Tangents


class Ledger:
    """Awards as `stairs`, and lower bounds on the cost of a valid award with at most some value.

    Step n is the values from that of award n up to, but without, that of award n - 1. One more
    step lies below the last award.
    """

    def __init__(self) -> None:
        self.stairs, self.tangents = Stairs.under(), Tangents()
        self.floor = Stairs(*np.zeros((2, 1), dtype=np.int64))  # no valid award lies under it
        self._bounds: dict[int, int] = {}  # what searches under a cap have proven, by value
        self._parts: list[Forest] = []
        self._places = np.zeros(0, dtype=np.int64)  # among the awards of all the parts

    def add(self, forest: Forest, cost: Ints, value: Ints) -> None:
        """Keeps those of these valid awards that nothing beats."""
        new = np.flatnonzero(cost < self.stairs.cost_of(value))
        if len(new):
            cost = np.append(self.stairs.cost, cost[new])
            value = np.append(self.stairs.value, value[new])
            places = np.append(self._places, sum(map(len, self._parts)) + np.arange(len(new)))
            kept = undominated(cost, value)
            self.stairs, self._places = Stairs(cost[kept], value[kept]), places[kept]
            self._parts.append(forest.take(new))

    def prove(self, value: int, cost: int) -> None:
        """Records that no valid award with at most this value costs less."""
        self._bounds[value] = max(cost, self._bounds.get(value, 0))

    @property
    def ceilings(self) -> Ints:
        """The largest value in each step."""
        return np.append(ABSENT, self.stairs.value - 1)

    def doubts(self) -> Ints:
        """For each step, the most by which an award in it could be cheaper than the one known.

        `ABSENT` in the last step means that a lower value than any known may exist.
        """
        ceilings, values = self.ceilings, sorted(self._bounds)
        proven = np.maximum.accumulate([0, *(self._bounds[value] for value in values[::-1])])[::-1]
        least = np.maximum(proven[np.searchsorted(values, ceilings)], self.floor.cost_of(ceilings))
        least = np.maximum(least, self.tangents.cost_of(ceilings))
        doubt = np.maximum(self.stairs.cost - least[:-1], 0)
        return np.append(doubt, 0 if least[-1] >= ABSENT else ABSENT)

    def lead(self, bounds: Stairs, allowed: int) -> Ints:
        """By how much an award at or above each of these pairs could beat one that is known,
        in the steps that are in more doubt than is allowed."""
        known = np.append(self.stairs.cost, ABSENT)
        dearest = np.maximum.accumulate(np.where(self.doubts() > allowed, known, 0))
        return dearest[np.searchsorted(-self.stairs.value, -bounds.value)] - bounds.cost

    def forest(self) -> Forest:
        return Forest.join(self._parts).take(self._places)
