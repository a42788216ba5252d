"""What a new round of bids takes over from the one before."""

from collections.abc import Sequence

import numpy as np

from kbest_core import Auction, InputError
from kbest_core.model.auction import fold
from kbest_core.reading import Edit, ReadOptions, Report, Sheet, Source, read, survey


def joined(old: Sequence[Source], new: Sequence[Source]) -> list[Source]:
    """The files of both, where a new file replaces the old one of its name."""
    return list({fold(file.name): file for file in (*old, *new)}.values())


def carried_options(options: ReadOptions, report: Report, new: Sequence[Source]) -> ReadOptions:
    """The choices that still hold for new files, without the edits.

    A meaning given to column E would misread a sheet that is laid out otherwise, so it follows
    only sheets with the same header. Answers and row filters were about the old rows alone.
    """
    carried = ReadOptions(zero=options.zero)
    if options.changed(edits=()) == carried:
        return carried
    old, sheets = [sheet for sheet in report.sheets if sheet.used], survey(new).sheets
    names = {fold(sheet.name) for sheet in sheets}
    twins = {sheet.name: _twin(sheet, old, names) for sheet in sheets}
    meanings = [
        meaning.model_copy(update={"sheet": name})
        for name, twin in twins.items()
        for meaning in options.meanings
        if twin and meaning.sheet in ("", twin.name)
    ]
    carried = carried.changed(meanings=meanings)
    if twins.get(options.sheet or ""):
        carried = carried.changed(sheet=options.sheet)
    if carried.sheet or all(twins.values()):
        carried = carried.changed(header_row=options.header_row, columns=options.columns)
    if options.skip_sections:
        skipped = {fold(section.name) for section in report.sections if section.skipped}
        found = [section.name for section in survey(new, carried).sections]
        # With a question still open, the sections are not known yet.
        kept = [name for name in found if fold(name) in skipped] if found else options.skip_sections
        carried = carried.changed(skip_sections=kept)
    return carried


def _twin(new: Sheet, old: list[Sheet], new_names: set[str]) -> Sheet | None:
    """The sheet that this one follows: its namesake, or the only one if that was renamed."""
    renamed = len(old) == 1 and fold(old[0].name) not in new_names
    before = (sheet for sheet in old if renamed or fold(sheet.name) == fold(new.name))
    return next((sheet for sheet in before if _same_header(sheet, new)), None)


def _same_header(old: Sheet, new: Sheet) -> bool:
    """Whether both have the same headings in the same cells, under the same suppliers' names."""
    row = old.header_row or 0
    if not 0 < row <= min(len(old.preview), len(new.preview)) or old.turned != new.turned:
        return False
    named = {column.column for column in old.columns if column.supplier}

    def header(sheet: Sheet) -> list[tuple[int, int, str]]:
        return [
            (r, c, fold(cell))
            for r, cells in enumerate(sheet.preview[:row], 1)
            for c, cell in enumerate(cells, 1)
            if cell and (r == row or c in named)
        ]

    return header(old) == header(new)


def choices_dropped(before: ReadOptions, after: ReadOptions) -> bool:
    """Whether some kind of choice about reading, other than edits, was made then and not now."""
    return any(value and not getattr(after, name) for name, value in before if name != "edits")


def carried_edits(
    old: Sequence[Source], before: ReadOptions, new: Sequence[Source], after: ReadOptions
) -> tuple[Edit, ...]:
    """The edits of bids that are quoted as they were. A new price is never overridden."""
    if not before.edits:
        return ()
    try:
        was, now = read(old, before.changed(edits=())).auction, read(new, after).auction
    except InputError:
        return ()
    return tuple(e for e in before.edits if (quote := _quote(was, e)) and quote == _quote(now, e))


def _quote(auction: Auction, edit: Edit) -> list[object]:
    bids = auction.bids
    items = [i for i, item in enumerate(auction.items) if fold(item.name) == fold(edit.item)]
    firms = [s for s, name in enumerate(auction.suppliers) if fold(name) == fold(edit.supplier)]
    rows = np.isin(bids.item, items) & np.isin(bids.supplier, firms)
    columns = (bids.unit_price, bids.total_price, bids.price_per, bids.min_quantity, bids.share)
    figures = np.nan_to_num(np.column_stack([column[rows] for column in columns]), nan=-1)
    return [*figures.tolist(), *bids.currency[rows]]
