"""Reads each sheet by itself, and says what it holds."""

from dataclasses import dataclass, field

import numpy as np

from kbest_core.model.errors import InputError, LimitError
from kbest_core.reading.extraction.contracts import require_one_contract
from kbest_core.reading.extraction.extract import Extract, extract
from kbest_core.reading.extraction.findings import Findings
from kbest_core.reading.extraction.quotes import Quotes, join
from kbest_core.reading.grids.grid import Grid
from kbest_core.reading.language.headings import NAMES, PRICES
from kbest_core.reading.language.names import reference_kind
from kbest_core.reading.layout.find import find_tables
from kbest_core.reading.layout.table import NoBidsError, Role, Table
from kbest_core.reading.messages import one_line
from kbest_core.reading.options import ReadOptions
from kbest_core.reading.report import Column, Sheet

_PREVIEW_ROWS, _PREVIEW_COLUMNS, _PREVIEW_TEXT = 60, 300, 200


@dataclass(eq=False)
class SheetReading:
    """One sheet. Either it has `quotes`, or `error` says why not."""

    grid: Grid
    tables: list[Table] = field(default_factory=list)
    extracts: list[Extract] = field(default_factory=list)
    quotes: Quotes | None = None
    error: InputError | None = None
    findings: Findings = field(default_factory=Findings)
    used: bool = False
    note: str = ""

    @property
    def table(self) -> Table | None:
        """The table of bids, or else the likeliest."""
        return self.extracts[0].table if self.extracts else next(iter(self.tables), None)

    @property
    def has_quantities(self) -> bool:
        return bool(self.table and self.table.having("quantity"))

    @property
    def named_by_sheet(self) -> bool:
        return bool(self.table and self.table.supplier_from == "file")

    def describe(self) -> Sheet:
        table = self.table
        grid = table.grid if table and table.grid.origin is not None else self.grid
        shown = grid.codes[: _PREVIEW_ROWS + (table.header if table else 0), :_PREVIEW_COLUMNS]
        preview = tuple(tuple(t[:_PREVIEW_TEXT] for t in grid.texts[row]) for row in shown[:500])
        return Sheet(
            self.grid.name,
            self.used,
            " ".join(filter(None, [self.note, *self.grid.notes])),
            self.grid.height,
            preview,
            table.header + 1 if table else None,
            tuple(_column(role) for role in table.roles[: grid.width]) if table else (),
            grid.origin is not None,
        )


def _column(role: Role) -> Column:
    meaning, supplier = role.field or "ignore", role.supplier
    kind = reference_kind(supplier) if role.kind is None else role.kind
    if supplier and not role.forced and kind:
        is_baseline = kind == "estimate" and meaning == "unit_price"
        meaning, supplier = "baseline_price" if is_baseline else "ignore", ""
    tier = role.tier[0] if role.tier else None
    return Column(role.index + 1, one_line(role.heading), meaning, supplier, tier, role.share)


def read_sheet(grid: Grid, options: ReadOptions, alone: bool) -> SheetReading:
    """Never raises for what a sheet holds, since another sheet may be the one that matters."""
    sheet = SheetReading(grid)
    try:
        sheet.tables = find_tables(grid, options, alone)
        _extract_tables(sheet, options)
    except InputError as error:
        sheet.error, sheet.note = error, getattr(error, "question", str(error))
    return sheet


def _extract_tables(sheet: SheetReading, options: ReadOptions) -> None:
    grid, failures = sheet.grid, []
    for table in sheet.tables:
        main = sheet.extracts[0].table if sheet.extracts else None
        if main and not _is_more_of(main, table):
            _note_side_table(main, table, sheet.findings)
            continue
        findings = Findings()
        try:
            if table.error:
                raise table.error
            sheet.extracts.append(_with_prices(extract(table, options, findings), options))
        except NoBidsError as error:
            failures.append((table, error))
        else:
            require_one_contract(sheet.extracts[-1], options)
            sheet.findings.absorb(findings)
    if not sheet.extracts:
        raise failures[0][1] if failures else _no_header(grid, options)
    for table, _ in failures:
        if not options.where:
            _note_side_table(sheet.extracts[0].table, table, sheet.findings)
    parts = sorted(sheet.extracts, key=lambda part: part.table.header)
    sheet.quotes = join([part.quotes for part in parts])


def _with_prices(found: Extract, options: ReadOptions) -> Extract:
    quotes = found.quotes
    if (np.abs(quotes.price) > 0).any() or (quotes.number("total_price") > 0).any():
        return found
    if (quotes.text("fault") != "").any() and found.table.alone:
        return found
    if (quotes.price == 0).any() and (options.zero == "free" or found.table.alone):
        return found
    raise NoBidsError(
        f"No price is filled in under {found.table.grid.place(found.table.header)}. If the prices "
        "are in another column, name it with --column unit_price=HEADING."
    )


def _is_more_of(main: Table, table: Table) -> bool:
    """Whether another table is further bids, and not a summary or a list of bidders."""
    if isinstance(table.error, LimitError):
        return True
    same_counting = bool(main.having("quantity")) == bool(table.having("quantity"))
    named = any(role.said.field in NAMES for role in table.roles)
    return same_counting and named and bool(table.having(*PRICES) or table.error)


def _note_side_table(main: Table, table: Table, findings: Findings) -> None:
    if table.grid is not main.grid:
        findings.note("row_skipped", "Another table begins here.", table.grid, table.header)
        return
    grid = main.grid
    prices = main.codes(main.having(*PRICES), table.rows)
    text = f"The table under {grid.place(table.header)} was not read as bids."
    lists_firms = any(role.said.field == "supplier" for role in table.roles)
    has_items = any(role.said.field in NAMES and role.said.exact for role in table.roles)
    may_be_bids = has_items or (table.header > main.header and not lists_firms)
    report = findings.warn if grid.numeric[prices].any() and may_be_bids else findings.note
    report("row_skipped", text, grid, table.header)


def _no_header(grid: Grid, options: ReadOptions) -> NoBidsError:
    if options.header_row and options.header_row > grid.height:
        return NoBidsError(
            f"--header-row is {options.header_row}, and {grid.name} has {grid.height:,} rows."
        )
    return NoBidsError(
        f"No table of bids was found in {grid.name}. It needs a header such as item, supplier, "
        "quantity, unit_price, with commas, semicolons or tabs between, and rows under it. If it "
        "has one, name its row with --header-row N."
    )
