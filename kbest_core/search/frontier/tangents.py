"""Lower bounds from weighted sums: each is a straight line that no award lies under."""

from dataclasses import dataclass, field

import numpy as np

from kbest_core.model.arrays import ABSENT, Ints
from kbest_core.search.frontier.stairs import Stairs


def weighted_sum(cost: Ints, values: Ints, rate: float) -> Ints | None:
    """By line, cost + rate × value rounded down; None where that is too large to add up."""
    if rate * values.sum(dtype=float) > 2**58:
        return None
    return cost + (rate * values).astype(np.int64)


@dataclass
class Tangents:
    """For each rate, a figure that no award's cost + rate × value is under."""

    least: dict[float, int] = field(default_factory=dict)

    def cost_of(self, value: Ints) -> Ints:
        """No award with at most each of these values costs less."""
        bound = np.zeros(len(value))
        for rate, least in self.least.items():
            np.maximum(bound, least * (1 - 1e-14) - rate * value, out=bound)
        return bound.astype(np.int64)

    def error(self, stairs: Stairs) -> int:
        """The most by which an award could be cheaper than the first pair with no more value,
        given that no award has less value than the last."""
        ceilings = np.append(ABSENT, stairs.value[:-1] - 1)
        return max(0, int((stairs.cost - self.cost_of(ceilings)).max()))
