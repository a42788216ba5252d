"""The second measure of a frontier, as a whole number for each line, so that equals tie."""

import math

import numpy as np

from kbest_core.model.arrays import Floats, Ints
from kbest_core.model.auction import fold
from kbest_core.model.errors import InputError, nearest
from kbest_core.model.forms import largest_sum, whole_numbers
from kbest_core.search.problem import Problem, scaled
from kbest_core.search.safest import FINEST, require_risk, risk_units

_ROOM = 2.0**49  # floats add sums of this size exactly, which a cap on them relies on


def sum_name(problem: Problem, typed: str) -> str:
    """`risk`, `shortfall`, or the heading of the numeric column that was meant."""
    names = ["risk", "shortfall", *problem.pricing.auction.bids.measures]
    for name in [typed] if typed in names else names:
        if fold(name.replace("_", " ")) == fold(typed.replace("_", " ")):
            return name
    raise InputError(
        f'Cost cannot be traded against "{typed}": it is not risk, shortfall or a numeric column '
        f"of the bids. {nearest(typed, names)}"
    )


def risk_values(problem: Problem) -> Ints:
    """-ln(delivery probability)."""
    lines = problem.lines
    require_risk(problem.pricing, "Trading cost against risk")
    scale = min(FINEST, _ROOM / max(largest_sum(lines, lines.risk), 1e-9))
    chances, which = np.unique(lines.probability, return_inverse=True)
    return _reduced(risk_units(chances.tolist(), scale))[which]


def shortfall_values(problem: Problem) -> Ints:
    """Cost × (1 - delivery probability)."""
    lines = problem.lines
    require_risk(problem.pricing, "Trading cost against shortfall")
    chance, one = whole_numbers(lines.probability)
    return whole_values(problem, lines.cost * ((one or 1) - chance))


def column_values(problem: Problem, column: str, sign: int = 1) -> Ints:
    """A column's value × units. With a `sign` of -1, more of it is better."""
    lines = problem.lines
    each = whole_numbers(lines.column(column, problem.usable))[0]
    # Thirds of an item are no decimals, but three times each of them is.
    cut = np.unique(lines.of[~problem.pricing.in_whole_units(lines.item, lines.of)])
    units = whole_numbers(lines.units * min(math.lcm(*cut.tolist()), 10**9))[0]
    return whole_values(problem, sign * each * units)


def whole_values(problem: Problem, values: Floats) -> Ints:
    """Whole numbers, none negative, that order awards as these do: exactly, if these are whole."""
    if (values % 1 == 0).all() and np.abs(values).max() < 2**53:
        values = _reduced(values.astype(np.int64)).astype(float)
        if largest_sum(problem.lines, values) <= _ROOM:
            return scaled(problem.graph, values, _ROOM).weights
    return scaled(problem.graph, values).weights


def _reduced(values: Ints) -> Ints:
    return values // max(1, int(np.gcd.reduce(values)))
