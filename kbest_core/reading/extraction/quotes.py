"""Quotes: one row for each cell that could hold a price, whatever the layout was."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from kbest_core.model.arrays import Array, Bools, Floats, Ints
from kbest_core.model.auction import fold
from kbest_core.reading.grids.grid import Grid
from kbest_core.reading.layout.table import Role, Table


@dataclass(frozen=True, eq=False)
class Offer:
    """The columns that together make one quote of each row of a table."""

    table: Table
    roles: dict[str, Role]  # by field
    measures: tuple[Role, ...]

    @property
    def price(self) -> Role:
        return self.roles.get("unit_price") or self.roles["total_price"]


@dataclass(eq=False)
class Quotes:
    """Columns of equal length, by field. A column that the file lacks reads as blanks.

    Besides the fields, `texts` holds "fault" (a price that is no number) and, once items are
    known, "name". `item` and `firm` then number the items and suppliers.
    """

    offers: list[Offer]
    offer: Ints
    row: Ints
    texts: dict[str, Array] = field(default_factory=dict)
    numbers: dict[str, Floats] = field(default_factory=dict)
    measures: dict[str, Floats] = field(default_factory=dict)
    item: Ints = field(default_factory=lambda: np.zeros(0, np.int64))
    firm: Ints = field(default_factory=lambda: np.zeros(0, np.int64))

    def __len__(self) -> int:
        return len(self.row)

    def text(self, name: str) -> Array:
        found = self.texts.get(name)
        return np.broadcast_to(np.array("", object), len(self)) if found is None else found

    def number(self, name: str, blank: float = np.nan) -> Floats:
        found = self.numbers.get(name)
        if found is None:
            return np.broadcast_to(blank, len(self))
        return found if np.isnan(blank) else np.where(np.isnan(found), blank, found)

    def put(self, name: str, rows: Array, values: Floats | float) -> None:
        self.numbers[name] = self.number(name).copy()
        self.numbers[name][rows] = values

    @property
    def tables(self) -> list[Table]:
        return list(dict.fromkeys(offer.table for offer in self.offers))

    @property
    def table(self) -> Ints:
        """Each quote's position in `tables`."""
        position = {table: n for n, table in enumerate(self.tables)}
        return np.array([position[offer.table] for offer in self.offers])[self.offer]

    @property
    def plain(self) -> bool:
        return all(offer.table.plain for offer in self.offers)

    @property
    def price(self) -> Floats:
        """The price that governs, as quoted."""
        unit = self.number("unit_price")
        return np.where(np.isnan(unit), self.number("total_price"), unit)

    @property
    def units(self) -> Floats:
        """What a total price is for."""
        return self.number("quantity", 1) * self.number("share", 1)

    @property
    def each(self) -> Floats:
        """The price of one unit."""
        unit = self.number("unit_price") / self.number("price_per", 1)
        units = self.units
        return np.where(
            np.isnan(unit), self.number("total_price") / np.where(units > 0, units, np.nan), unit
        )

    @property
    def bid(self) -> Ints:
        """The same number for all rows of one item and supplier."""
        return self.item * (int(self.firm.max(initial=0)) + 1) + self.firm

    def take(self, rows: Array) -> Self:
        if rows.dtype == bool and rows.all():
            return self
        return replace(
            self,
            offer=self.offer[rows],
            row=self.row[rows],
            texts={name: values[rows] for name, values in self.texts.items()},
            numbers={name: values[rows] for name, values in self.numbers.items()},
            measures={name: values[rows] for name, values in self.measures.items()},
            item=self.item[rows] if len(self.item) else self.item,
            firm=self.firm[rows] if len(self.firm) else self.firm,
        )

    def where(self, test: Callable[[Offer], bool]) -> Bools:
        """Marks the quotes of the offers that pass."""
        return np.array([test(offer) for offer in self.offers], bool)[self.offer]

    def cell(self, at: int, name: str = "") -> tuple[Grid, int, int]:
        """Where a field of one quote stands; by default its price."""
        offer = self.offers[self.offer[at]]
        if not name and np.isnan(self.number("unit_price")[at]) and not self.text("fault")[at]:
            name = "total_price"
        return offer.table.grid, int(self.row[at]), offer.roles.get(name, offer.price).index

    def place(self, at: int, name: str = "") -> str:
        grid, row, column = self.cell(at, name)
        return grid.place(row, column)

    def who(self, at: int) -> str:
        """Such as "Alder for Bracket"."""
        return f"{self.text('supplier')[at]} for {self.text('name')[at]}"


def join(parts: Sequence[Quotes]) -> Quotes:
    """Quotes end to end, before their items are numbered."""
    if len(parts) == 1:
        return parts[0]
    starts = np.cumsum([0, *(len(part.offers) for part in parts)])
    spelling = {fold(name): name for part in reversed(parts) for name in part.measures}
    folded = [{fold(name): values for name, values in p.measures.items()} for p in parts]
    return Quotes(
        [offer for part in parts for offer in part.offers],
        np.concatenate([p.offer + start for p, start in zip(parts, starts, strict=False)]),
        np.concatenate([part.row for part in parts]),
        {
            name: np.concatenate([part.text(name) for part in parts])
            for name in dict.fromkeys(name for part in parts for name in part.texts)
        },
        {
            name: np.concatenate([part.number(name) for part in parts])
            for name in dict.fromkeys(name for part in parts for name in part.numbers)
        },
        {
            spelling[key]: np.concatenate(
                [m.get(key, np.full(len(p), np.nan)) for m, p in zip(folded, parts, strict=True)]
            )
            for key in dict.fromkeys(key for measures in folded for key in measures)
        },
    )
