"""What reading found. Rows and columns count from 1, as a spreadsheet shows them."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from kbest_core.model.auction import Auction


def column_letter(column: int) -> str:
    """A for 1, AA for 27."""
    letters = ""
    while column > 0:
        column, last = divmod(column - 1, 26)
        letters = chr(ord("A") + last) + letters
    return letters


@dataclass(frozen=True)
class Column:
    """The meaning given to one column."""

    column: int
    heading: str
    field: str  # a key of FIELDS
    supplier: str = ""  # whose column it is, where suppliers stand side by side
    min_quantity: float | None = None  # the price break that the heading names
    share: float | None = None  # the share that the heading names

    @property
    def letter(self) -> str:
        return column_letter(self.column)


@dataclass(frozen=True)
class Sheet:
    """A sheet of a workbook, or a whole text file.

    Where suppliers run down and items across, the sheet is `turned`: `preview`, `header_row`
    and `columns` then describe it with rows and columns exchanged.
    """

    name: str  # a value for `ReadOptions.sheet`
    used: bool
    note: str  # how it was read, or why it was not
    rows: int
    preview: tuple[tuple[str, ...], ...]  # the first rows, from A1
    header_row: int | None = None
    columns: tuple[Column, ...] = ()
    turned: bool = False


@dataclass(frozen=True)
class Section:
    """A section or category of the file."""

    name: str  # a value for `ReadOptions.skip_sections`
    items: int
    skipped: bool


@dataclass(frozen=True)
class SupplierTotal:
    """A supplier's total as printed in the file, beside the same lines added up.

    Both are in the quoted currency. Where a total is printed, `computed` covers what it covers,
    before edits and skipped sections, so that agreement shows the file was read correctly.
    """

    supplier: str
    computed: float | None  # None where the supplier quotes in several currencies
    printed: float | None = None
    agrees: bool | None = None
    covers: str = "all items"
    currency: str = ""
    row: int | None = None

    @property
    def difference(self) -> float | None:
        """Printed less computed."""
        if self.printed is None or self.computed is None:
            return None
        return round(self.printed - self.computed, 2)


@dataclass(frozen=True)
class Finding:
    """One thing to look at. With an item and a supplier, it can be answered by an `Edit`."""

    kind: str
    message: str
    sheet: str = ""
    row: int | None = None
    column: int | None = None
    item: str = ""
    supplier: str = ""

    @property
    def cell(self) -> str:
        """Such as ``E12``, ``row 12`` or ``column E``."""
        letter = column_letter(self.column or 0)
        if self.row is None:
            return f"column {letter}" if letter else ""
        return f"{letter}{self.row}" if letter else f"row {self.row}"


@dataclass(frozen=True)
class Report:
    """All that a user needs to see that the file was read correctly."""

    sheets: tuple[Sheet, ...]
    sections: tuple[Section, ...] = ()
    totals: tuple[SupplierTotal, ...] = ()
    findings: tuple[Finding, ...] = ()  # the first few hundred of each kind
    counts: Mapping[str, int] = field(default_factory=dict)  # of all findings, by kind
    edits: tuple[str, ...] = ()  # a sentence for each of `ReadOptions.edits`, in order
    # By the text of a warning or finding: the command-line option that changes it, as a sentence.
    # The texts themselves name no option, since they also go onto pages and into exports.
    advice: Mapping[str, str] = field(default_factory=dict)

    def advised(self, text: str) -> str:
        """A warning or finding as the command line shows it."""
        return f"{text} {self.advice[text]}" if text in self.advice else text

    @property
    def sheet(self) -> Sheet:
        """The first sheet used, or else the likeliest."""
        return max(self.sheets, key=lambda s: (s.used, bool(s.columns), s.rows > 0))


@dataclass(frozen=True)
class Reading:
    """An auction, and how it was read."""

    auction: Auction
    report: Report
