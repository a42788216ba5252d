"""From files to an auction and its report."""

import os
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import TypeAlias

import numpy as np
import pyarrow as pa

from kbest_core.model.auction import Auction
from kbest_core.model.errors import InputError, LimitError, listed
from kbest_core.reading.checking import checks, edits
from kbest_core.reading.checking.assemble import assemble
from kbest_core.reading.checking.estimates import set_apart_estimates
from kbest_core.reading.checking.items import identify_items
from kbest_core.reading.checking.non_items import leave_out_non_items
from kbest_core.reading.checking.scaling import settle_scale
from kbest_core.reading.checking.suppliers import number_suppliers
from kbest_core.reading.checking.totals import compare_totals
from kbest_core.reading.extraction.choosing import choose_sheets, read_sheets
from kbest_core.reading.extraction.contracts import require_one_tender
from kbest_core.reading.extraction.findings import Findings
from kbest_core.reading.extraction.lookups import list_of_bidders, look_up_quantities
from kbest_core.reading.extraction.quotes import Quotes, join
from kbest_core.reading.extraction.sheets import SheetReading
from kbest_core.reading.grids.files import open_grids
from kbest_core.reading.options import ReadOptions
from kbest_core.reading.report import Reading, Report, Section, Sheet, SupplierTotal
from kbest_core.reading.source import Source, require_size

File: TypeAlias = str | os.PathLike[str] | bytes | Source


def read_bids(
    source: File | Sequence[File],
    *,
    sheet: str | None = None,
    columns: Mapping[str, str] | None = None,
    where: Mapping[str, object] | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    zero: str = "no_bid",
    header_row: int | None = None,
    skip_sections: Sequence[str] = (),
    answers: Mapping[str, str] | None = None,
) -> Auction:
    """Reads bids from CSV, TSV, XLSX, XLS or ODS.

    `source` is a path, a file's bytes, or several of them, such as one for each supplier.
    `columns` maps fields to headings, `where` keeps the rows with these values under these
    headings, and ``zero="free"`` makes zero a price. `answers` maps the topic of a question to a
    choice. Each argument is the command-line option of the same name.

    Raises `InputError` with cause, place and remedy, also where the file can be read in two ways.

    >>> read_bids(b"item,supplier,quantity,unit_price\\nBolt,Alder,10,0.25\\nBolt,Birch,10,0.30")
    <Auction of 1 items and 2 suppliers>
    """
    given = {
        "sheet": sheet,
        "columns": columns,
        "where": where and {heading: str(value) for heading, value in where.items()},
        "decimal": decimal,
        "encoding": encoding,
        "zero": None if zero == "no_bid" else zero,
        "header_row": header_row,
        "skip_sections": skip_sections,
        "answers": answers,
    }
    chosen = ReadOptions().changed(**{k: v for k, v in given.items() if v})
    files = source if isinstance(source, list | tuple) else [source]
    sources = [
        _source(file, f"file {n}" if len(files) > 1 else "the file")
        for n, file in enumerate(files, 1)
    ]
    return read(sources, chosen).auction


def _source(file: object, name: str) -> Source:
    if isinstance(file, Source):
        return file
    if isinstance(file, bytes | bytearray | memoryview):
        return Source(name, bytes(file))
    if isinstance(file, str | os.PathLike):
        return Source.from_path(file)
    raise InputError(f"Bids are read from a path or from bytes, not from {type(file).__name__}.")


def read(
    sources: Source | Sequence[Source], options: ReadOptions | None = None, *, literal: bool = False
) -> Reading:
    """The auction in these files, and the report on it. Raises as `read_bids` does.

    A `literal` reading scales no figure, keeps examples and contact details, and tells an
    estimate by its name alone. It is the one that the first saved events were made with.
    """
    work = _Work(sources, options or ReadOptions(), literal)
    try:
        return Reading(work.run(), work.report())
    except InputError:
        if work.inferred and not literal:  # which must not keep a saved event from opening
            with suppress(InputError):
                return read(sources, options, literal=True)
        raise


def survey(sources: Source | Sequence[Source], options: ReadOptions | None = None) -> Report:
    """The report as far as reading gets, so that a user can mend what `read` refuses.

    It raises nothing. A file that cannot be opened shows as a sheet with no rows.
    """
    work = _Work(sources, options or ReadOptions())
    try:
        work.run()
    except InputError as error:
        if not work.sheets:
            note = getattr(error, "question", str(error))
            names = [source.name for source in work.sources] or [""]
            return Report(tuple(Sheet(name, False, note, 0, ()) for name in names))
    return work.report()


class _Work:
    """One reading. What it has found so far can be reported even when it stops."""

    def __init__(
        self, sources: Source | Sequence[Source], options: ReadOptions, literal: bool = False
    ) -> None:
        self.sources = [sources] if isinstance(sources, Source) else list(sources)
        self.options, self.literal = options, literal
        self.inferred = False  # whether it may have departed from the literal reading
        self.sheets: list[SheetReading] = []
        self.findings = Findings()
        self.sections: tuple[Section, ...] = ()
        self.totals: list[SupplierTotal] = []
        self.edits: tuple[str, ...] = ()

    def run(self) -> Auction:
        files = listed(source.name for source in self.sources)
        try:
            # A price such as 1e300 overflows on the way to the check that refuses it.
            with np.errstate(all="ignore"):
                self._open()
                return self._build()
        except MemoryError:
            raise LimitError(f"There is too little memory to read {files}. Split it.") from None
        except (ArithmeticError, LookupError, ValueError) as error:
            # No known file gets here. Tests fail on any error that has a cause.
            raise InputError(
                f"The layout of {files} could not be followed. Name its header with --header-row "
                "N, or copy the bids under the headings item, supplier, quantity and unit_price."
            ) from error

    def _open(self) -> None:
        if not self.sources:
            raise InputError("No file was given. Give at least one file of bids.")
        several = len(self.sources) > 1
        if several:
            require_size(sum(len(source.data) for source in self.sources), "all files together")
        grids = [open_grids(source, self.options, several) for source in self.sources]
        if self.literal:
            grids = [[replace(grid, literal=True) for grid in sheets] for sheets in grids]
        pa.default_memory_pool().release_unused()  # or it keeps what the cells took as text
        files = read_sheets(grids, self.options)
        self.sheets = [sheet for sheets in files for sheet in sheets]
        roles = (role for sheet in self.sheets for table in sheet.tables for role in table.roles)
        self.inferred = any(role.scale != 1 for role in roles)
        choose_sheets(files, self.options)

    def _build(self) -> Auction:
        options, findings = self.options, self.findings
        used = [sheet for sheet in self.sheets if sheet.used]
        for sheet in used:
            findings.absorb(sheet.findings)
        extracts = [part for sheet in used for part in sheet.extracts]
        quotes = join([sheet.quotes for sheet in used if sheet.quotes is not None])
        tables = {part.table for sheet in self.sheets for part in sheet.extracts}
        beside = [table for sheet in self.sheets for table in sheet.tables if table not in tables]
        bidders = list_of_bidders(beside)
        checks.settle_blanks(quotes)
        look_up_quantities(quotes, beside, options, findings)

        quotes = identify_items(number_suppliers(quotes, bidders), options, findings)
        quotes = self._infer(quotes)
        self.sections = edits.list_sections(quotes, options)
        self.totals = compare_totals(quotes, extracts, bidders, options, findings)
        quotes = edits.skip_sections(quotes, self.sections, findings)
        require_one_tender(quotes, options)
        self.edits = edits.apply_edits(quotes, options.edits, findings)
        auction = assemble(quotes, options, findings)
        self.totals = _with_codes(self.totals, auction)
        return auction

    def _infer(self, quotes: Quotes) -> Quotes:
        """Settles what only the bids together can tell."""
        items = leave_out_non_items(quotes, self.options, self.findings, self.literal)
        settle_scale(items, self.findings, self.literal)
        overruled = set_apart_estimates(items, self.options, self.findings, self.literal)
        self.inferred |= items is not quotes or overruled
        return items

    def report(self) -> Report:
        return Report(
            tuple(sheet.describe() for sheet in self.sheets),
            self.sections,
            tuple(sorted(self.totals, key=lambda total: total.supplier.casefold())),
            tuple(self.findings.found),
            dict(self.findings.counts),
            self.edits,
            dict(self.findings.advice),
        )


def _with_codes(totals: list[SupplierTotal], auction: Auction) -> list[SupplierTotal]:
    """With the code that each supplier's sign turned out to mean."""
    rows = np.zeros(len(auction.suppliers), np.int64)
    rows[auction.bids.supplier] = np.arange(len(auction.bids))
    codes = dict(zip(auction.suppliers, auction.bids.currency[rows], strict=True))
    return [
        total if total.computed is None else replace(total, currency=codes.get(total.supplier, ""))
        for total in totals
    ]
