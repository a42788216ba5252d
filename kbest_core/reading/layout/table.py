"""A table within a sheet, and the role of each of its columns."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from kbest_core.model.arrays import Array, Floats, Ints
from kbest_core.model.auction import fold
from kbest_core.model.errors import InputError
from kbest_core.reading.grids.grid import Grid
from kbest_core.reading.grids.numerals import rough
from kbest_core.reading.language.headings import Heading
from kbest_core.reading.language.words import words
from kbest_core.reading.messages import one_line, quoted
from kbest_core.reading.report import column_letter

_SAMPLE = 400
MOST_COLUMNS = 20_000


class NoBidsError(InputError):
    """These cells are not a table of bids. Others in the file may be."""


class Remark(NamedTuple):
    """What finding the layout assumed. It becomes a finding if the table is used."""

    kind: str
    text: str
    column: int | None = None
    advice: str = ""


@dataclass(eq=False)
class Role:
    """One column. Finding the layout fills this in, step by step."""

    index: int
    heading: str
    said: Heading
    empty: bool
    numeric: bool  # it holds mostly numbers, or else only words for "no bid"
    field: str = ""  # a key of FIELDS once settled
    forced: bool = False  # by the user
    as_typed: bool = False  # named by --column, so its cells are taken as they stand
    supplier: str = ""
    slot: int = 0  # which of a row's (supplier, price) pairs it belongs to, from 1
    tier: tuple[float, float] | None = None
    share: float | None = None
    currency: str = ""
    scale: float = 1.0  # 0.01 where it is headed as cents
    kind: str | None = None  # the `reference_kind` of its supplier, once the bids have settled it
    name: str = ""  # of a measure
    vague: bool = False  # taken for a unit price, though nothing confirms it

    @property
    def key(self) -> str:
        return "".join(words(self.heading))

    @property
    def owner(self) -> tuple[str, int]:
        return fold(self.supplier), self.slot

    @property
    def shared(self) -> bool:
        return not self.supplier and not self.slot

    @property
    def letter(self) -> str:
        return column_letter(self.index + 1)

    @property
    def label(self) -> str:
        return f"column {self.letter}" + (f" ({quoted(self.heading)})" if self.heading else "")


@dataclass(eq=False)
class Table:
    """A header and the rows under it."""

    grid: Grid
    header: int
    top: int  # the first row that may hold its titles and suppliers' names
    rows: Ints  # of the body, without the empty ones
    roles: list[Role]
    below: int | None = None  # a second row of the header
    alone: bool = True  # no other sheet or file is read with it
    plain: bool = False  # headed in our own field names
    supplier: str = ""  # of the whole table
    supplier_from: str = ""  # "column", "headings", "above", "label", "file" or "sections"
    currency: str = ""  # stated above it
    scale: float = 1.0  # likewise
    titles: dict[int, str] = field(default_factory=dict)  # of stacked parts, by first row
    remarks: list[Remark] = field(default_factory=list)
    error: InputError | None = None

    def having(self, *fields: str) -> list[Role]:
        return [role for role in self.roles if role.field in fields]

    def assume(self, role: Role, field: str, what: str) -> None:
        """Gives a column a meaning that its heading does not state, and says so."""
        role.field = field
        advice = f"To name another column, add --column {field}=HEADING."
        text = f"{what} taken from {role.label} of {self.grid.name}."
        self.remarks.append(Remark("assumed", text, role.index, advice))

    @property
    def width(self) -> int:
        """How many fields the header has. In a text file, a row may have more."""
        widths = self.grid.widths
        if widths is None:
            return self.grid.width
        head = slice(self.top, (self.header if self.below is None else self.below) + 1)
        return int(widths[head][self.grid.filled[head] > 1].max(initial=widths[self.header]))

    def open_roles(self) -> list[Role]:
        """The columns that hold something and have no meaning yet."""
        return [role for role in self.roles if not role.field and not role.empty]

    def reference(self, role: Role) -> str:
        """What `--column` and `--where` may call a column."""
        alike = sum(fold(other.heading) == fold(role.heading) for other in self.roles)
        return one_line(role.heading) if role.heading and alike == 1 else role.letter

    def find(self, name: str) -> list[Role]:
        """The columns with this heading, or else the one with this letter."""
        key = "".join(words(name))
        return (
            [role for role in self.roles if role.heading and fold(role.heading) == fold(name)]
            or [role for role in self.roles if key and role.key == key]
            or [role for role in self.roles if role.letter == name.strip()]
        )

    def rewrite(self, grid: Grid, rows: Ints) -> None:
        """Goes on with other cells, and forgets what was sampled from the old ones."""
        self.grid, self.rows = grid, rows
        for cached in ("sample", "_values"):
            vars(self).pop(cached, None)

    @cached_property
    def sample(self) -> Array:
        """The codes of enough rows to tell the structure."""
        return sample_rows(self.grid, self.rows)

    @cached_property
    def _values(self) -> Floats:
        return rough(self.grid, self.sample * self.grid.numeric[self.sample])

    def values(self, role: Role) -> Floats:
        """The sample's numbers in one column."""
        return self._values[:, role.index]

    def distances(self, role: Role, others: list[Role]) -> Floats:
        """The factor, as a logarithm, from a column to the nearest other; in rows with both."""
        own = self.values(role)
        prices = self._values[:, [other.index for other in others]]
        rows = (own > 0) & (prices > 0).any(axis=1)
        ratios = np.where(prices[rows] > 0, prices[rows], np.nan) / own[rows, None]
        return np.nanmin(np.abs(np.log(ratios)), axis=1) if rows.any() else np.zeros(1)

    def codes(self, roles: list[Role], rows: Ints | None = None) -> Array:
        """[row, column] for these columns; by default in all rows of the body."""
        columns = np.array([role.index for role in roles], np.int64)
        return self.grid.codes[np.ix_(self.rows if rows is None else rows, columns)]

    def texts(self, role: Role) -> list[str]:
        """The sample's texts in one column, without blanks."""
        codes = self.sample[:, role.index]
        return self.grid.texts[codes[codes > 0]].tolist()


def sample_rows(grid: Grid, rows: Ints) -> Array:
    """The first rows, and the first in which each column holds something."""
    if len(rows) <= _SAMPLE:
        return grid.codes[rows]
    firsts = (grid.codes[rows] > 0).argmax(axis=0)
    return grid.codes[rows[np.union1d(np.arange(_SAMPLE), firsts)]]
