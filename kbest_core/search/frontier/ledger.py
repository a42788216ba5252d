"""The undominated valid awards found so far, and how far any other could beat them."""

import numpy as np

from kbest_core.model.arrays import ABSENT, Ints
from kbest_core.model.forest import Forest
from kbest_core.search.frontier.stairs import Stairs, undominated


class Ledger:
    """Awards as `stairs`, and lower bounds on the cost of a valid award with at most some value."""

    def __init__(self) -> None:
        self.stairs = Stairs.under()
        self.floor = Stairs(*np.zeros((2, 1), dtype=np.int64))  # no valid award lies under it
        self._bounds: dict[int, int] = {}  # what single searches have proven, by value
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

    def raised(self, points: Stairs) -> Stairs:
        """Lower bounds, with what single searches have proven."""
        values = np.array([*sorted(self._bounds), ABSENT])
        costs = np.array([*(self._bounds[value] for value in values[:-1].tolist()), 0])
        costs = np.maximum.accumulate(costs[::-1])[::-1]
        value = np.maximum(points.value, values[costs >= ABSENT].max(initial=-1) + 1)
        least = costs[np.searchsorted(values, self.ceilings[self._step(value)])]
        return Stairs(np.maximum(points.cost, least), value)

    def _step(self, value: Ints) -> Ints:
        return np.searchsorted(-self.stairs.value, -value)

    @property
    def ceilings(self) -> Ints:
        """Step n holds the values from that of award n up to this, just under that of n - 1.

        The last step is below every award.
        """
        return np.append(ABSENT - 1, self.stairs.value - 1)

    def doubts(self) -> Ints:
        """For each step, the most by which an award in it could be cheaper than the one known.

        `ABSENT` in the last step means that a lower value than any known may exist.
        """
        ceilings = self.ceilings
        floor = self.raised(Stairs(self.floor.cost_of(ceilings), ceilings))
        least = np.where(floor.value > ceilings, ABSENT, floor.cost)
        doubt = np.maximum(self.stairs.cost - least[:-1], 0)
        return np.append(doubt, 0 if least[-1] >= ABSENT else ABSENT)

    def forest(self) -> Forest:
        return Forest.join(self._parts).take(self._places)
