"""The few shapes that every rule takes for the search."""

from __future__ import annotations

from dataclasses import dataclass, fields
from fractions import Fraction
from typing import SupportsInt

import numpy as np

from kbest_core.model.arrays import Bools, Floats
from kbest_core.model.lines import Lines


@dataclass(frozen=True)
class Presence:
    """The event that a supplier wins some of these items."""

    supplier: int
    scope: bytes  # one bool an item, as bytes so that equal events are one

    @classmethod
    def of(cls, supplier: SupportsInt, items: Bools) -> Presence:
        return cls(int(supplier), items.tobytes())

    @property
    def items(self) -> Bools:
        return np.frombuffer(self.scope, dtype=bool)

    def among(self, lines: Lines) -> Bools:
        """The lines that make it true."""
        return (lines.supplier == self.supplier) & self.items[lines.item]


@dataclass(frozen=True, eq=False)
class ItemCount:
    """Each of these items has from `least` to `most` winners among these suppliers."""

    items: Bools
    suppliers: Bools
    least: int
    most: int


@dataclass(frozen=True)
class Count:
    """From `least` to `most` of the events are true. An `implied` count follows from others."""

    events: tuple[Presence, ...]
    least: int
    most: int
    implied: bool = False


@dataclass(frozen=True, eq=False)
class Cap:
    """The sum of `values` over an award's lines, plus the `charges` it incurs, is at most `bound`.

    With `only_if`, it binds only where that event is true. An `exact` cap holds whole numbers
    that floats add without error; near the bound of any other, the rule's own check decides.
    """

    values: Floats  # by line
    bound: float
    exact: bool = False
    only_if: Presence | None = None
    charges: tuple[tuple[Presence, float], ...] = ()
    noise: float = 0.0  # the error in a sum that cancellation in `values` may hide

    @property
    def events(self) -> list[Presence]:
        """The events that it hangs on."""
        return [event for event in (self.only_if, *(e for e, _ in self.charges)) if event]


@dataclass(frozen=True, eq=False)
class Spread:
    """The spend on these lines has an evenness of at least `least`."""

    lines: Bools
    least: float


@dataclass(frozen=True, eq=False)
class Form:
    """All that some rules ask. Forms add up."""

    banned: tuple[Bools, ...] = ()  # by line
    required: tuple[Bools, ...] = ()  # by item and supplier: it must get a line
    item_counts: tuple[ItemCount, ...] = ()
    counts: tuple[Count, ...] = ()
    implications: tuple[tuple[Presence, Presence], ...] = ()
    caps: tuple[Cap, ...] = ()
    spreads: tuple[Spread, ...] = ()

    def __add__(self, other: Form) -> Form:
        return Form(*(getattr(self, f.name) + getattr(other, f.name) for f in fields(self)))

    @property
    def spans_items(self) -> bool:
        """Whether it ties one item's choice to another's."""
        return bool(self.counts or self.implications or self.caps or self.spreads)


def whole_numbers(values: Floats) -> tuple[Floats, int | None]:
    """The values times a power of ten that makes them all whole, and that power, if any does."""
    for digits in range(10):
        scaled = values * 10**digits
        rounded = np.rint(scaled)
        if np.abs(rounded).max(initial=0) > 1e13:
            break
        if (np.abs(scaled - rounded) <= np.abs(scaled) * 1e-15).all():
            return rounded, 10**digits
    return values, None


def largest_sum(lines: Lines, values: Floats) -> float:
    """No award's sum of these values is larger than this, in size."""
    by_item = np.zeros(len(lines.pricing.auction.items))
    np.maximum.at(by_item, lines.item, np.abs(values) / lines.share)
    return float(by_item.sum())


def ratio_cap(
    lines: Lines, top: Floats, bottom: Floats, ratio: Fraction, only_if: Presence | None = None
) -> Cap:
    """The cap that says: the sum of `top` is at most `ratio` times that of `bottom`, in money."""
    whole, scale = whole_numbers(top)
    up, down = (ratio * (scale or 1)).as_integer_ratio()
    if scale and largest_sum(lines, np.abs(whole) * float(down) + bottom * abs(float(up))) < 2**51:
        return Cap(whole * float(down) - bottom * float(up), 0.0, exact=True, only_if=only_if)
    noise = 1e-14 * largest_sum(lines, top)
    return Cap(top - bottom * float(ratio), 0.0, only_if=only_if, noise=noise)
