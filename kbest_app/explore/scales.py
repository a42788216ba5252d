"""An axis that shows a tight cloud and far points together, and still has a zero."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from kbest_core.model.arrays import Array

_STRETCH = 5  # far points that reach this many times as far as the cloud would crush it


@dataclass(frozen=True)
class Scale:
    """Linear within a `unit` of the origin and logarithmic beyond. With no unit, it is linear."""

    unit: float = 0.0
    origin: float = 0.0
    reach: float = 0.0

    @classmethod
    def fitting(cls, near: Array, far: Array, origin: float = 0.0, decades: int = 6) -> Self:
        cloud = max(float(near.max()) - origin, origin - float(near.min()))
        away = np.abs(far[far != origin] - origin)
        if (reach := float(away.max(initial=0))) <= _STRETCH * cloud:
            return cls()
        unit = max(cloud / 3 or float(away.min()), reach / 10**decades)
        return cls(10.0 ** np.floor(np.log10(unit)), origin, reach)

    def __call__(self, values: Array) -> Array:
        # The factor keeps the first tick as far from zero as from the next.
        return np.arcsinh((values - self.origin) * (3 / self.unit)) if self.unit else values

    def ticks(self, label: Callable[[float], str], most: int = 5) -> dict[str, Any]:
        """Plotly's settings for round ticks, counted from the origin."""
        if not self.unit:
            return {}
        powers = self.unit * 10.0 ** np.arange(np.log10(self.reach / self.unit) + 1)
        if len(powers) > most:  # long labels would run into each other
            powers = powers[1::2]
        elif len(powers) <= 3:
            powers = np.outer(powers, [1, 3]).ravel()
        steps = np.concatenate([-powers[::-1], [0], powers])
        texts = [label(step) for step in steps.tolist()]
        return {"tickvals": self(steps + self.origin), "ticktext": texts}
