"""Picks the rows of a table that the user wants, and fills in what grouping left blank."""

import numpy as np

from kbest_core.model.arrays import Array, Bools, Ints
from kbest_core.model.auction import fold
from kbest_core.model.errors import InputError, listed, nearest
from kbest_core.reading.extraction.findings import Findings
from kbest_core.reading.keys import last_marked, per_text
from kbest_core.reading.language.headings import NAMES, PRICES
from kbest_core.reading.layout.table import NoBidsError, Role, Table
from kbest_core.reading.messages import one_line, quoted
from kbest_core.reading.options import ReadOptions

_OF_THE_ITEM = (*NAMES, "quantity", "unit", "category", "detail", "baseline_price", "incumbent")


def wanted_rows(table: Table, options: ReadOptions) -> Ints:
    """The rows that meet every `--where`."""
    grid, rows = table.grid, table.rows
    keep = np.ones(len(rows), bool)
    for heading, value in options.where.items():
        found = table.find(heading)
        if not found:
            headings = [one_line(role.heading) for role in table.roles if role.heading]
            raise NoBidsError(
                f'No column of {grid.name} is headed "{heading}", as --where has it. '
                f"{nearest(heading, headings)}"
            )
        codes = grid.unmerged(found[0].index)[rows]
        texts = grid.texts[_fill(codes) if _is_grouped(codes) and value else codes]
        keep &= per_text(texts, fold) == fold(value)
        if not keep.any():
            known = [one_line(text) for text in dict.fromkeys(texts) if text][:1000]
            raise NoBidsError(
                f'No row of {grid.name} has "{value}" under "{heading}", as --where has it. '
                f"{nearest(value, known)}"
            )
    return rows[keep]


def _is_grouped(codes: Array) -> bool:
    """Whether a value is written only where it changes."""
    repeats = (codes[1:] == codes[:-1]) & (codes[1:] > 0)
    return bool(len(codes) and codes[0] and not codes.all() and not repeats.any())


def _fill(codes: Array, sources: Bools | None = None) -> Array:
    """Fills blanks from the nearest source row above; by default, any that is not blank."""
    above = last_marked(codes > 0 if sources is None else sources)
    return np.where((codes > 0) | (above < 0), codes, codes[above])


def read_cells(table: Table, rows: Ints) -> dict[Role, Array]:
    """The codes of every column in use, for these rows."""
    grid = table.grid
    cells = {
        role: (grid.codes[:, role.index] if role.field in PRICES else grid.unmerged(role.index))[
            rows
        ]
        for role in table.roles
        if role.field != "ignore"
    }
    named = np.zeros(len(rows), bool)
    for role in table.having("item", "description") or table.having("line"):
        named |= cells[role] > 0
    wide = table.supplier_from != "column"
    # In a wide table a row is an item of its own, unless it is a tier or a variant.
    continues = not wide or bool(table.having("min_quantity", "share", "detail"))
    for role, codes in cells.items():
        if not role.shared:
            continue
        is_group = role.field in ("category", "contract") or (role.field == "item" and role.name)
        if is_group and not table.plain and _is_grouped(codes):
            cells[role] = _fill(codes)
        elif role.field == "item" and not wide and (named & (codes == 0)).any():
            cells[role] = _fill(_fill_codes(table, codes, cells), named)
        elif role.field in _OF_THE_ITEM and continues and not named.all():
            cells[role] = _fill(codes, named)
        elif role.field == "supplier" and not codes.all():
            cells[role] = _fill_suppliers(table, codes, named, cells)
    return cells


def _fill_codes(table: Table, codes: Array, cells: dict[Role, Array]) -> Array:
    """A row with a description and no code takes the code that others give that description."""
    for role in table.having("description")[:1]:
        wording = cells[role]
        low, high = np.full(wording.max() + 1, codes.max() + 1), np.zeros(wording.max() + 1, int)
        np.minimum.at(low, wording[codes > 0], codes[codes > 0])
        np.maximum.at(high, wording, codes)
        codes = np.where(
            (codes == 0) & (wording > 0) & (low == high)[wording], high[wording], codes
        )
    return codes


def _fill_suppliers(table: Table, codes: Array, named: Bools, cells: dict[Role, Array]) -> Array:
    """A blank supplier is the one above in a further tier, or where each is named just once."""
    given = codes[codes > 0]
    most = len(codes) / 2 if table.plain else len(codes)
    if _is_grouped(codes) and len(np.unique(given)) == len(given) <= most:
        return _fill(codes)
    further = np.zeros(len(codes), bool)
    for role in table.having("min_quantity", "share"):
        further |= cells[role] > 0
    for role in table.having("item", "description"):
        further[1:] &= ~named[1:] | (cells[role][1:] == cells[role][:-1])
    return np.where(further, codes[np.maximum(last_marked(~further | (codes > 0)), 0)], codes)


def refuse_shifted_rows(table: Table, rows: Ints) -> None:
    """A separator inside a value, as in 1,200 without quotes, pushes the later ones aside."""
    grid = table.grid
    if grid.widths is None or not len(rows):
        return
    width, widths = table.width, grid.widths[rows]
    shifted = grid.codes[rows, width:].any(axis=1)
    last = grid.codes[rows, width - 1] > 0
    if not last[widths <= width].all():  # the overflow may be a blank that was meant to be last
        shifted |= (widths > width) & last
    if shifted.any():
        row = int(rows[shifted.argmax()])
        raise InputError(
            f"There are {grid.widths[row]} fields in {grid.place(row)} and {width} in the header, "
            f"so its values may stand under the wrong headings: "
            f"{quoted(grid.separator.join(grid.row(row)).rstrip(grid.separator), 80)}. Put quotes "
            f"round any value that holds {grid.separator!r}, or give the last column a heading."
        )


def note_hidden(table: Table, rows: Ints, findings: Findings) -> None:
    """Hidden cells are read, since a filter hides rows too; the user must know."""
    grid = table.grid
    hidden = [f"row {row + 1}" for row in rows[np.isin(rows, grid.hidden_rows)]]
    columns = [role for role in table.having(*PRICES) if role.index in grid.hidden_columns]
    hidden += [f"column {role.letter}" for role in columns]
    if hidden:
        text = f"Hidden cells of {grid.name} were read like the rest: {listed(hidden)}."
        findings.warn("hidden", text, grid)
