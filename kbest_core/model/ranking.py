"""Many awards with their measures as arrays, and a ranking, which adds what is proven."""

from __future__ import annotations

import operator
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, SupportsIndex, overload

import numpy as np

from kbest_core.model.arrays import Array, Bools, Floats, Ints
from kbest_core.model.award import Award
from kbest_core.model.forest import Forest
from kbest_core.model.lines import Lines
from kbest_core.model.measures import evenness, overlap

Stop = Literal["k", "exhausted", "time_limit"]


@dataclass(frozen=True, eq=False, repr=False)
class Awards:
    """Awards held implicitly. Each measure is an array with one value an award.

    Lines are built only for an award that is asked for by its position.
    """

    table: Lines  # every line on offer; the forest refers to positions in it
    forest: Forest
    item_weights: Floats

    def __repr__(self) -> str:
        return f"<{type(self).__name__} of {len(self):,} awards>"

    def __len__(self) -> int:
        return len(self.forest)

    @overload
    def __getitem__(self, position: SupportsIndex) -> Award: ...
    @overload
    def __getitem__(self, position: slice) -> list[Award]: ...
    def __getitem__(self, position: SupportsIndex | slice) -> Award | list[Award]:
        if isinstance(position, slice):
            return [self[at] for at in range(len(self))[position]]
        at = range(len(self))[operator.index(position)]
        return Award.of(self.table.take(self.forest.lines(at)), self.item_weights, at + 1)

    def __iter__(self) -> Iterator[Award]:
        return (self[at] for at in range(len(self)))

    def take(self, which: Array | slice) -> Awards:
        """These awards alone, numbered afresh."""
        return Awards(self.table, self.forest.take(which), self.item_weights)

    @property
    def suppliers(self) -> tuple[str, ...]:
        """The names of the columns of `spend`."""
        return self.table.pricing.auction.suppliers

    @cached_property
    def _lines(self) -> Lines:
        """The table of `forest.local`."""
        return self.table.take(self.forest.touched)

    @cached_property
    def _possible_winners(self) -> Ints:
        return self._lines.suppliers()

    def wins(self, supplier: int) -> Bools:
        """Whether the supplier at this position wins anything."""
        return self.forest.local.total(self._lines.supplier == supplier) > 0

    def _spend_of(self, supplier: int) -> Ints:
        return self.forest.local.total(self._lines.cost * (self._lines.supplier == supplier))

    def _money(self, by_line: Ints) -> Floats:
        pricing, total = self.table.pricing, self.forest.local.total(by_line)
        for supplier in np.flatnonzero(pricing.fixed_cost).tolist():
            total += pricing.fixed_cost[supplier] * self.wins(supplier)
        return total / pricing.scale

    @cached_property
    def costs(self) -> Floats:
        """What is paid, in currency units."""
        return self._money(self._lines.cost)

    @cached_property
    def evaluated_costs(self) -> Floats:
        """The costs with the buyer's adjustments."""
        adjusted = self.table.pricing.adjust_percent.any()
        return self._money(self._lines.evaluated) if adjusted else self.costs

    @cached_property
    def spend(self) -> Floats:
        """Shape (awards, suppliers): the cost of each supplier's lines."""
        spend = np.zeros((len(self.suppliers), len(self)))
        for supplier in self._possible_winners:
            spend[supplier] = self._spend_of(supplier) / self.table.pricing.scale
        return spend.T

    @cached_property
    def winners(self) -> Ints:
        """The number of suppliers that win something."""
        count = np.zeros(len(self), dtype=np.int64)
        for supplier in self._possible_winners:
            count += self.wins(supplier)
        return count

    @cached_property
    def evenness(self) -> Floats:
        """The number of equal suppliers that the spend is spread like."""
        return evenness(map(self._spend_of, self._possible_winners))[: len(self)]

    @cached_property
    def risk(self) -> Floats:
        """Everything arrives with probability e to the minus this."""
        return _tidy(self.forest.local.total(self._lines.risk), 12)

    @cached_property
    def shortfall(self) -> Floats:
        """The spend expected not to arrive."""
        return _tidy(self.forest.local.total(self._lines.shortfall), 4) / self.table.pricing.scale

    @cached_property
    def spend_moved(self) -> Floats:
        """The distance from the first award, from 0 to 1."""
        return self.spend_moved_from(self[0]) if len(self) else np.zeros(0)

    def spend_moved_from(self, award: Award) -> Floats:
        """The distance from any award of the same auction, whatever its lots."""
        kept = self.forest.local.total(overlap(self._lines, award.table, self.item_weights))
        return _tidy(1 - kept, 12)


@dataclass(frozen=True, eq=False, repr=False)
class Ranking(Awards):
    """Awards in ascending order, each of which meets every rule.

    The first `proven` are certainly the true best, for the lots used. No award beats
    `lower_bound`, an evaluated cost (a risk, when ranked by risk). `stop` says why it ends.
    """

    lots: Ints  # by item
    proven: int
    lower_bound: float
    stop: Stop
    warnings: tuple[str, ...] = ()

    @property
    def shares(self) -> int:
        """The most lots in an item."""
        return int(self.lots.max())

    def head(self, count: int) -> Ranking:
        """The first awards, as the ranking that a smaller k gives."""
        if count >= len(self):
            return self
        stop: Stop = "k" if self.proven >= count else self.stop
        forest = self.forest.take(slice(count))
        return replace(self, forest=forest, proven=min(self.proven, count), stop=stop)


def _tidy(sums: Floats, digits: int) -> Floats:
    """Drops the dust that adding and removing floats leaves, so that equals stay equal."""
    return np.maximum(sums.round(digits), 0.0) + 0.0
