"""A table of priced lines: those of one award, or all that a search may choose from."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, fields
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from kbest_core.model.arrays import Array, Bools, Floats, Ints
from kbest_core.model.auction import fold
from kbest_core.model.errors import InputError, listed, nearest
from kbest_core.model.numbers import exact

if TYPE_CHECKING:
    from kbest_core.model.pricing import Pricing


@dataclass(frozen=True, eq=False)
class Lines:
    """Columns of equal length. A line gives `lots` of an item's `of` lots to a supplier."""

    pricing: Pricing
    item: Ints
    supplier: Ints
    lots: Ints
    of: Ints
    units: Floats
    bid: Ints  # the row of the bids that prices it: the tier reached, or the share
    cost: Ints  # in the smallest unit of money
    evaluated: Ints  # with the buyer's adjustment

    def __len__(self) -> int:
        return len(self.item)

    @classmethod
    def join(cls, parts: Iterable[Lines]) -> Lines:
        """The lines of one or more tables, end to end."""
        pricings, *columns = zip(
            *([getattr(part, f.name) for f in fields(cls)] for part in parts), strict=True
        )
        # Each column's pieces are freed as it is joined, so the table is never held twice.
        return cls(pricings[0], *(np.concatenate(columns.pop(0)) for _ in fields(cls)[1:]))

    def take(self, which: Array) -> Lines:
        """These lines alone."""
        return Lines(self.pricing, *(getattr(self, f.name)[which] for f in fields(self)[1:]))

    def suppliers(self, which: Array | slice = slice(None)) -> Ints:
        """The positions of the suppliers of these lines, each once and in order."""
        return np.flatnonzero(np.bincount(self.supplier[which]))

    @cached_property
    def share(self) -> Floats:
        return self.lots / self.of

    @cached_property
    def probability(self) -> Floats:
        return self.pricing.probability[self.bid]

    @cached_property
    def risk(self) -> Floats:
        return 0.0 - np.log(self.probability)

    @cached_property
    def shortfall(self) -> Floats:
        """The spend expected not to arrive, in the smallest unit of money."""
        return self.cost * (1 - self.probability)

    @cached_property
    def switched(self) -> Bools:
        """Whether the line's item has an incumbent, and the line goes to someone else."""
        auction = self.pricing.auction
        index = {fold(name): s for s, name in enumerate(auction.suppliers)}
        has_one = np.array([bool(item.incumbent) for item in auction.items])
        incumbent = np.array([index.get(fold(item.incumbent), -1) for item in auction.items])
        return has_one[self.item] & (incumbent[self.item] != self.supplier)

    def exact_units(self, line: int) -> Fraction:
        """One line's units with no rounding."""
        item, of = self.item[line], self.of[line]
        if self.pricing.in_whole_units(item, of):
            return Fraction(int(self.units[line]))
        return exact(self.pricing.auction.quantities[item]) * int(self.lots[line]) / int(of)

    def column(
        self, name: str, scope: Bools | None = None, *, besides: Iterable[str] = ()
    ) -> Floats:
        """Each line's value in a numeric column: 0 outside `scope`, and never blank inside.

        `besides` are other names that a misspelt one may have been meant for.
        """
        auction = self.pricing.auction
        columns = {"delivery_probability": self.pricing.probability, **auction.bids.measures}
        known = {fold(heading.replace("_", " ")): heading for heading in columns}
        heading = name if name in columns else known.get(fold(name.replace("_", " ")))
        if heading is None:
            hint = nearest(name, [*besides, *columns])
            raise InputError(f'The bids have no numeric column "{name}". {hint}')
        values = np.where(True if scope is None else scope, columns[heading][self.bid], 0.0)
        if len(blank := np.unique(self.bid[np.isnan(values)])):
            bids = dict.fromkeys(
                f"{auction.suppliers[s]} on {auction.items[i].name}"
                for i, s in zip(auction.bids.item[blank], auction.bids.supplier[blank], strict=True)
            )
            raise InputError(
                f'"{heading}" is blank for {listed(bids)}. Fill it in, or leave those bids out.'
            )
        return values
