"""Exact readings of floats, and numbers as they appear in sentences."""

import math
from fractions import Fraction
from functools import lru_cache

import numpy as np

from kbest_core.model.arrays import Floats


@lru_cache(maxsize=65_536)
def exact(value: float) -> Fraction:
    """The decimal that a float stands for: 0.1 is a tenth."""
    return Fraction(repr(float(value)))


def half_up(value: Fraction) -> int:
    """Rounds as an invoice does."""
    return math.floor(value + Fraction(1, 2))


def decimal_scale(values: Floats) -> Floats:
    """For each value, the least power of ten that makes it whole; infinity past 10⁹."""
    scale = np.full(len(values), np.inf)
    todo = np.arange(len(values))
    for power in 10.0 ** np.arange(10):
        whole = np.rint(values[todo] * power) / power == values[todo]
        scale[todo[whole]] = power
        todo = todo[~whole]
    return scale


@lru_cache(maxsize=4096)
def as_share(value: float) -> Fraction:
    """The part of an item that was meant: 33.33% is a third, but 33% and 34.7% are as typed."""
    typed = exact(value)
    if typed.denominator <= 200:
        return typed
    digits = int(min(decimal_scale(np.array([value]))[0], 1e9))
    # Almost any decimal is near some fraction, so few digits can stand only for few parts.
    for parts in range(2, 1 + (12 if digits <= 1000 else 32 if digits <= 10_000 else 100)):
        simple = Fraction(round(typed * parts), parts)
        if abs(simple - typed) * digits < 1 and 0 < simple < 1:
            return simple
    return typed


def as_ratio(value: float) -> Fraction:
    """A share of the spend, which is as typed; only the float nearest to 1/3 is a third."""
    simple = Fraction(value).limit_denominator(1000)
    return simple if float(simple) == value else exact(value)


def plain(value: float) -> str:
    """A number with thousands separators and no needless zeros."""
    return f"{value:,.9f}".rstrip("0").rstrip(".")


def percent(share: float) -> str:
    """A share as a percentage, with the digits that it has, up to four decimals."""
    return plain(round(share * 100, 4)) + "%"


def counted(count: float, noun: str) -> str:
    """``1 supplier`` or ``3 suppliers``."""
    return f"{plain(count)} {noun}{'' if count == 1 else 's'}"
