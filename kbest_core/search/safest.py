"""Risk as the weight of a path (paper §6), with cost breaking ties."""

import math
from collections import Counter
from dataclasses import dataclass, replace

import numpy as np

from kbest_core.model.arrays import Ints
from kbest_core.model.errors import InputError
from kbest_core.model.forms import largest_sum
from kbest_core.model.numbers import exact
from kbest_core.model.pricing import Pricing
from kbest_core.search.problem import Problem

FINEST = 2.0**40
_COARSEST = 2.0**28  # below this scale, the cost gives up digits instead of the risk


@dataclass(frozen=True, eq=False)
class Safest:
    """A problem whose weight is `step` × risk in units of 1/`scale`, plus a cost under `step`."""

    problem: Problem
    step: int
    scale: float
    error: float  # the most that rounding moves the risk of an award
    blur: int  # the same for the cost that breaks ties

    def least_risk(self, weight: int) -> float:
        """No award of at least this weight has a lower risk."""
        return max(0.0, weight // self.step / self.scale - self.error)

    @property
    def warnings(self) -> list[str]:
        """What one weight for both risk and cost had no digits left for."""
        risks = f"Risks that differ by less than {2 * self.error:.1g} may be out of order."
        blur = self.problem.pricing.money(self.blur / self.problem.pricing.scale)
        costs = f"Equally safe awards that differ by less than {blur} may be out of order."
        return [risks] * (self.error > 1e-6) + [costs] * (self.blur > 0)


def require_risk(pricing: Pricing, what: str) -> None:
    """Refuses to go on without delivery probabilities, as none may be invented."""
    if not pricing.has_risk:
        raise InputError(
            f"{what} needs delivery probabilities, and there are none. Add a "
            "delivery_probability column to the bids, or set one for each supplier in the scenario."
        )


def by_risk(problem: Problem) -> Safest:
    """The same problem, ranked by risk and then by evaluated cost."""
    lines, lots = problem.lines, problem.graph.lots
    require_risk(problem.pricing, "Ranking by risk")
    # Taking each item's lowest rate per lot off its costs leaves more digits for the risk.
    rate = np.full(len(lots), np.iinfo(np.int64).max)
    np.minimum.at(rate, lines.item, problem.weights // lines.lots)
    cost = problem.weights - rate[lines.item] * lines.lots
    worst = np.zeros(len(lots))
    np.maximum.at(worst, lines.item, lines.risk)
    most_lines = np.minimum(lots, len(problem.fixed))
    room = 2.0**59 / max(float(worst @ most_lines), 1e-9)
    widest = math.ceil(largest_sum(lines, cost * 1.0) * (1 + 1e-9)) + int(problem.fixed.sum())
    grain = max(1, math.ceil(widest * _COARSEST / room))
    step = widest // grain + 1
    scale = min(FINEST, room / step)
    chances, which = np.unique(lines.probability, return_inverse=True)
    units = risk_units(chances.tolist(), scale)
    error = float(np.abs(units / scale + np.log(chances)).max() * most_lines.sum())
    weights, fixed = units[which] * step + cost // grain, problem.fixed // grain
    blur = (grain - 1) * int(most_lines.sum() + np.count_nonzero(problem.fixed))
    return Safest(replace(problem, weights=weights, fixed=fixed), step, scale, error, blur)


def risk_units(chances: list[float], scale: float) -> Ints:
    """-ln p × scale, rounded prime by prime so that 0.9 × 0.9 ties with 0.81 exactly."""

    def log(number: int) -> int:
        return sum(n * round(math.log(prime) * scale) for prime, n in _factors(number).items())

    ratios = (exact(chance).as_integer_ratio() for chance in chances)
    return np.array([max(0, log(bottom) - log(top)) for top, bottom in ratios], dtype=np.int64)


def _factors(number: int) -> Counter[int]:
    """The prime factors under 100, and what is left as one more."""
    found: Counter[int] = Counter()
    for divisor in range(2, 100):
        while number % divisor == 0:
            found[divisor] += 1
            number //= divisor
    return found + Counter([number])
