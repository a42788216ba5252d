"""Bounds on the number of paths within a budget, where they are too many to count one by one.

Z(z), the sum of e^(-z × detour) over all paths, is a product over items. For a real z it gives
Chernoff's bounds; along a line of complex z it is a Laplace transform, which is inverted with
every error bounded. docs/suppliers.md has the argument.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from kbest_core.analysis.headroom.path_sums import edge_count, split_sums
from kbest_core.model.arrays import Array
from kbest_core.search.clock import Clock
from kbest_core.search.graph import Weighted

_WORK = 40_000_000  # edges × terms of the transform
_MOST_TERMS = 4096
_BAND = 5.5  # the last term's frequency, in widths of the smoothing


@dataclass(frozen=True)
class _Level:
    """Chernoff's bound at a rate: log(Z(rate)) + rate × budget."""

    rate: float
    log: float


class _Transform:
    def __init__(self, weighted: Weighted, budget: int, clock: Clock) -> None:
        self.weighted, self.budget, self.clock = weighted, budget, clock
        self.levels: list[_Level] = []

    def logs(self, rate: float, period: int = 1, terms: int = 1) -> Array:
        """log Z at rate + 2πik / period, for each k."""
        total = np.zeros(terms, dtype=complex)
        for _, sums in split_sums(self.weighted, self.budget, rate, period, terms, self.clock):
            total += np.log(np.maximum(np.abs(sums), 1e-300)).sum(1) + 1j * np.angle(sums).sum(1)
        self.levels.append(_Level(rate, total[0].real + rate * self.budget))
        return total

    def level(self, rate: float) -> _Level:
        self.logs(rate)
        return self.levels[-1]

    def noise(self, terms: int = 1) -> float:
        """More than the rounding error in Z, as a part of its size on the real line."""
        graph = self.weighted.graph
        steps = float((graph.lots + terms).sum()) * len(graph.lines.pricing.fixed_cost)
        return 1e-9 + 2e-15 * steps

    def saddle(self) -> tuple[_Level, float]:
        """Near the rate at which the mean detour is the budget, and the deviation there.

        Any rate gives true bounds; this one gives the tightest.
        """
        budget = self.budget
        low, high = 2 / budget, math.inf
        graph = self.weighted.graph
        freedom = np.minimum(graph.lots, graph.lines.pricing.has_bid.sum(axis=1) - 1).sum()
        rate = max(low, float(freedom) / budget)
        for _ in range(20):
            period = min(int(2e4 / rate) + 1000, 1 << 62)
            at, turned = self.logs(rate, period, 2)
            angle = 2 * math.pi / period
            mean = max(-turned.imag / angle, 1e-9 * budget)
            deviation = max(math.sqrt(2 * abs(at.real - turned.real)) / angle, 1e-6 * budget)
            if abs(mean - budget) < 0.25 * deviation or (mean < budget and rate <= 2 / budget):
                break
            low, high = (rate, high) if mean > budget else (low, rate)
            # Newton's step on logarithms, as the mean falls about as a power of the rate.
            power = math.log(mean / budget) * mean / (rate * deviation**2)
            rate = max(rate * math.exp(min(max(power, -3), 3)), 2 / budget)
            if not (low < rate < high or rate == low == 2 / budget):
                rate = math.sqrt(low * min(high, 100 * low))
        return self.levels[-1], deviation


def log_bounds(weighted: Weighted, budget: int, clock: Clock) -> Iterator[tuple[float, float]]:
    """Natural logs of a lower and an upper bound on the paths with a detour of at most `budget`.

    Each pair is true, and later ones take longer. `budget` is at least 1.
    """
    transform = _Transform(weighted, budget, clock)
    centre, deviation = transform.saddle()
    rate, step = centre.rate, min(1 / deviation, 2 * centre.rate)
    yield 0.0, centre.log + transform.noise()
    middle, above = (transform.level(rate + n * step) for n in (1.2, 2.4))
    yield _between_tails(centre, middle, above) - 100 * transform.noise(), math.inf

    affordable, needed = _WORK // edge_count(weighted), int(7 * rate * deviation) + 24
    if needed <= 4 * affordable:
        terms = max(needed, min(affordable, _MOST_TERMS))
        below = transform.level(max(0.0, rate - 4 / deviation))
        above = transform.level(rate + min(4 / deviation, 3 * rate))
        yield _inverted(transform, (below, centre, above), deviation, terms)


def _between_tails(below: _Level, middle: _Level, above: _Level) -> float:
    """A lower bound from three real rates.

    Weighted at the middle rate, the other two bound the paths over the budget and those far
    under it. What is left lies just under the budget, where no one path weighs much.
    """
    inside = 1 - math.exp(min(below.log - middle.log, 0.0))
    if inside < 0.05:
        return 0.0
    step = above.rate - middle.rate
    far = inside * min(middle.rate / (middle.rate + step), 0.9)  # given up as far under
    depth = (above.log - middle.log - math.log(far)) / step
    return middle.log - middle.rate * depth + math.log(inside - far)


def _inverted(
    transform: _Transform, levels: tuple[_Level, _Level, _Level], deviation: float, terms: int
) -> tuple[float, float]:
    """Bounds from the count with its edge smoothed: the sum of Φ((edge - detour) / width).

    The trapezoid rule gives that sum, plus copies of it from whole periods away. All amounts are
    in units of Chernoff's bound at the centre.
    """
    below, centre, above = levels
    rate, budget = centre.rate, transform.budget
    faint = math.log(1e4 * (1 + rate * deviation))
    reaches = ((side.log - centre.log + faint) / abs(side.rate - rate) for side in (below, above))
    period = min(math.ceil(max(*reaches, 8)), 1 << 62)
    terms = min(terms, 8 * period)  # detours are whole, so a finer edge tells no more
    angle = 2 * math.pi / period
    width = _BAND / (angle * (terms - 1))
    logs, k = transform.logs(rate, period, terms), np.arange(terms)
    z = rate + 1j * angle * k
    at_budget = np.exp(logs - logs[0].real + 2j * math.pi * (budget % period / period) * k)
    series = at_budget * np.exp(1j * (z**2).imag * width**2 / 2 - (angle * k * width) ** 2 / 2)
    series *= np.where(k, 2, 1) / (z * period)
    dropped = math.exp(-(_BAND**2) / 2) / (math.pi * _BAND**2)
    error = dropped + transform.noise(terms) * float((2 / np.abs(z * period)).sum())

    def smoothed(shift: float, sign: int) -> float:
        """The rule's sum with the edge this far past the budget, erring to one side."""
        total = float((series * np.exp(1j * z.imag * shift)).sum().real) + sign * error
        return total * math.exp(min(rate * shift + (rate * width) ** 2 / 2, 700))

    def copies(shift: float) -> float:
        total = 0.0
        for side in (below, above):
            fade = abs(side.rate - rate) * period
            size = side.log - centre.log + side.rate * shift + (side.rate * width) ** 2 / 2
            total += math.exp(min(size - fade, 700)) / -math.expm1(-fade)
        return total * 1.001

    low, high = 0.0, 1.0
    for widths in np.arange(0, 8, 0.25).tolist():
        tail = math.erfc(widths / math.sqrt(2)) / 2
        high = min(high, smoothed(widths * width, 1) / (1 - tail))
        if widths >= rate * width:  # then Φ falls faster than the weights, and bounds those over
            shift = 1 - widths * width
            low = max(low, smoothed(shift, -1) - copies(shift) - tail * math.exp(rate))
    slack = transform.noise()
    lower = centre.log + math.log(low) - slack if low > 0 else 0.0
    return lower, centre.log + math.log(high) + slack
