"""Finds the rows that head tables, and what stands above each column."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from kbest_core.model.arrays import Ints
from kbest_core.model.auction import fold
from kbest_core.reading.grids.grid import Grid
from kbest_core.reading.grids.numerals import parse_break
from kbest_core.reading.language.currencies import currency_in, currency_of
from kbest_core.reading.language.headings import (
    NAMES,
    PRICES,
    Heading,
    interpret,
    is_no_bid,
    is_unit,
)
from kbest_core.reading.layout.table import Role, Table, sample_rows
from kbest_core.reading.options import ReadOptions

_ROWS_SEARCHED = 80
_CELLS_SEARCHED = 60
_HEADER_DEPTH = 6


def is_plain(cells: list[str]) -> bool:
    """Whether a header uses our own field names, which then mean just what they say."""
    names = {cell.casefold() for cell in cells}
    return {"item", "supplier"} <= names and bool({"unit_price", "total_price"} & names)


def main_header(grid: Grid, options: ReadOptions) -> int | None:
    """The row that looks most like the header of the bids."""
    rows = np.flatnonzero(grid.filled > 1)
    wordy = rows[grid.numbers[rows] == 0]
    named = {fold(heading) for heading in options.columns.values()}
    best, most = None, 0.0
    for row in np.union1d(rows[:_ROWS_SEARCHED], wordy[:_ROWS_SEARCHED]).tolist():
        merit = _merit(grid, row, named)
        if merit > most:
            best, most = row, merit
            if is_plain(grid.row(row)):
                break
    return best


def _known_fields(cells: list[str], named: set[str]) -> set[str]:
    fields = set()
    for cell in [cell for cell in cells if cell][:_CELLS_SEARCHED]:
        if fold(cell) in named:
            fields.add(cell)
        elif not cell.endswith(":") and (said := interpret(cell)).exact:
            fields.add(said.field)
    return fields


def _merit(grid: Grid, row: int, named: set[str]) -> float:
    """Known headings, texts that stand over numbers, and how much of the width is filled."""
    codes = grid.codes[row]
    numeric = grid.numeric[codes]
    words = grid.texts[codes[(codes > 0) & ~numeric]].tolist()
    if grid.numbers[row] and len(words) < 2 and not (words and interpret(words[0]).exact):
        return 0
    fields = _known_fields(words, named)
    if grid.numbers[row] and not fields:
        return 0
    under = grid.numeric[grid.codes[row + 1 : row + 12]].any(axis=0)
    heads = np.flatnonzero(under & (codes > 0) & ~numeric)[:_CELLS_SEARCHED]
    over_numbers = sum(not is_no_bid(grid.texts[codes[column]]) for column in heads)
    if not over_numbers and len(fields) < 2 and not (numeric.any() and under.any()):
        return 0
    fill = grid.filled[row] / grid.filled[row : row + 12].max()
    return 2 * len(fields) + min(over_numbers, 3) + 3 * fill - 2 * bool(grid.numbers[row])


def other_headers(grid: Grid, main: int) -> list[int]:
    """Rows that repeat the header, or that head another table."""
    codes, cells = grid.codes[main], grid.row(main)
    first = int(np.argmax(codes > 0))
    same_start = np.flatnonzero(grid.codes[:, first] == codes[first])
    found = set(same_start[(grid.codes[same_start] == codes).all(axis=1)].tolist())
    if not is_plain(cells):
        rows = np.flatnonzero((grid.numbers == 0) & (grid.filled > 1))
        distinct = np.unique(grid.codes[rows, :_CELLS_SEARCHED])
        known = np.zeros(len(grid.texts), bool)
        known[distinct] = [interpret(text, whole=True).exact for text in grid.texts[distinct]]
        for row in rows[known[grid.codes[rows]].any(axis=1)].tolist():
            if row not in found and _heads_a_table(grid.row(row), cells):
                found.add(row)
    return sorted(found - {main})


def _heads_a_table(cells: list[str], main: list[str]) -> bool:
    filled = [cell for cell in cells if cell]
    if any(is_no_bid(cell) and not interpret(cell).exact for cell in filled):
        return False
    repeats = any(a and fold(a) == fold(b) for a, b in zip(cells, main, strict=True))
    said = [
        interpret(cell, whole=True) for cell in filled if cell[-1] != ":" and not currency_of(cell)
    ]
    known = {heading.phrase for heading in said if heading.exact and heading.field != "total_price"}
    return len(known) > 1 or (repeats and bool(known))


def continues_header(grid: Grid, row: int) -> bool:
    """Whether the next row is part of the header: subheadings, names or units."""
    if row + 1 >= grid.height or not grid.filled[row + 1]:
        return False
    upper, lower = grid.row(row), grid.row(row + 1)
    under = np.count_nonzero(grid.numeric[grid.codes[row + 2 : row + 14]], axis=0)
    texts = [(c, cell) for c, cell in enumerate(lower) if cell and cell != upper[c]]
    if grid.numbers[row + 1]:  # price breaks, under a heading that spans them
        spanned = any(not upper[c] for c, _ in texts)
        breaks = all(parse_break(cell) or re.fullmatch(r"[\d.,]+ ?%", cell) for _, cell in texts)
        return spanned and breaks and len(texts) > 1 and not lower[0]
    over_numbers = [cell for c, cell in texts if under[c]]
    beside = [cell for c, cell in texts if not under[c]]
    if not over_numbers or (beside and all(is_no_bid(cell) for cell in over_numbers)):
        return False
    return all(_qualifies(cell) or interpret(cell).exact for cell in beside)


def _qualifies(text: str) -> bool:
    """Whether a cell only gives the unit of its column."""
    bracketed = text[0] in "([" and text[-1] in ")]"
    return bracketed or is_no_bid(text) or is_unit(text) or text == "%"


def make_table(grid: Grid, row: int, top: int, stop: int, pages: Sequence[Ints] = ()) -> Table:
    """The table that this row heads, with no meanings yet. `pages` hold more of its rows."""
    below = row + 1 if row + 1 < stop and continues_header(grid, row) else None
    first = (row if below is None else below) + 1
    rows = np.concatenate([np.flatnonzero(grid.filled[first:stop]) + first, *pages])
    cells = grid.row(row)
    plain = is_plain(cells)
    if len(rows) > 1 and not plain and _numbers_the_columns(grid.row(rows[0])):
        rows = rows[1:]
    blank = [""] * grid.width
    upper = grid.row(row - 1) if row > top and not plain and grid.filled[row - 1] else blank
    lower = blank if below is None else grid.row(below)
    if below is not None and _says_more(lower, cells):
        # The names are on top, and the lower row is the one that says what columns hold.
        upper, cells, lower, row, below = cells, lower, blank, below, None
    headings = _headings(upper, cells, lower)
    if not plain:
        _fill_from_above(grid, headings, range(max(top, row - _HEADER_DEPTH), row))
    roles = _roles(grid, rows, headings)
    _names_over_blanks(grid, roles, range(max(top, row - 12), row))
    for role, unit in zip(roles, lower, strict=True):
        role.currency = role.said.currency or currency_in(unit)
    _join_signs(grid, rows, roles)
    return Table(grid, row, top, rows, roles, below, plain=plain)


def _numbers_the_columns(cells: list[str]) -> bool:
    """Such as 1, 2, 3, 4, 5 = 3 x 4, which forms print under their headings."""
    found = [re.fullmatch(r"[(-]?(\d+)\)?( ?[=(].*)?", cell) for cell in cells if cell]
    return len(found) > 3 and all(m and m[1] == str(n) for n, m in enumerate(found, 1))


def _prices_named(cells: list[str]) -> int:
    return sum(said.exact and said.field in PRICES for said in map(interpret, cells))


def foot_of_header(grid: Grid, row: int) -> int:
    """In a deep header, the prices are headed under the suppliers' names and addresses."""
    if not _prices_named(grid.row(row)):
        first = int(np.argmax(grid.codes[row] > 0))
        for lower in range(row + 1, min(row + _HEADER_DEPTH + 1, grid.height)):
            if grid.codes[lower, first]:
                break
            if _prices_named(grid.row(lower)) > 1 and not grid.numbers[lower]:
                return row if lower == row + 1 and continues_header(grid, row) else lower
    return row


def _fill_from_above(grid: Grid, headings: list[str], above: range) -> None:
    """The items' headings may stand at the top of a deep header, with blanks under them."""
    lead = next((c for c, heading in enumerate(headings) if heading), 0)
    for row in reversed(above) if lead else ():
        cells = grid.row(row)[:lead]
        fields = _known_fields(cells, set())
        if len(fields) >= min(lead, 2) and fields & set(NAMES):
            headings[:lead] = cells
            return


def _join_signs(grid: Grid, rows: Ints, roles: list[Role]) -> None:
    """A currency sign may have a column of its own, under the heading of the figures beside it."""
    for sign, figures in pairwise(roles):
        if (
            sign.said.field in PRICES
            and not figures.heading
            and figures.numeric
            and not figures.empty
        ):
            texts = set(grid.texts[grid.codes[rows[:_ROWS_SEARCHED], sign.index]]) - {""}
            if len(texts) == 1 and (currency := currency_of(texts.pop())):
                figures.heading, figures.said, figures.currency = sign.heading, sign.said, currency
                sign.heading, sign.said, sign.field, sign.empty = "", Heading(), "ignore", True


def _names_over_blanks(grid: Grid, roles: list[Role], above: range) -> None:
    """Heads columns with the row labelled "Supplier", where the header itself is blank there."""
    if any(role.said.exact and role.said.field in PRICES for role in roles):
        return
    header = grid.codes[above.stop]
    blank = [role for role in roles if role.numeric and not role.empty and not header[role.index]]
    rows = [grid.row(row) for row in above if not grid.numbers[row]] if len(blank) > 1 else []
    rows = [cells for cells in rows if all(cells[role.index] for role in blank)]
    labelled = [c for c in rows if interpret(next(filter(None, c))).field == "supplier"]
    for cells in (labelled or rows)[:1]:
        for role in blank:
            role.heading, role.said = cells[role.index], interpret(cells[role.index])


def _says_more(lower: list[str], upper: list[str]) -> bool:
    """Whether the lower of two header rows names the prices, or repeats for each supplier."""
    below, above = (
        sum(s.exact and s.field in PRICES and s.phrase != "price" * bool(s.currency) for s in said)
        for said in (map(interpret, lower), map(interpret, upper))
    )
    subheadings = [cell for cell in lower if cell and not _qualifies(cell)]
    return below > above or (not above and len(set(subheadings)) < len(subheadings))


def _headings(upper: list[str], cells: list[str], lower: list[str]) -> list[str]:
    """One heading for each column, out of up to three rows."""
    if any(lower):
        cells = _spanned(cells, lower, named_below=True)
    if any(upper):
        cells = _spanned(upper, cells, named_below=False)
    return cells


def _spanned(upper: list[str], lower: list[str], named_below: bool) -> list[str]:
    """Joins two rows. "Unit price" over "Alder" and "Birch" gives "Unit price (Alder)"."""
    main = upper if named_below else lower
    repeated = {cell for cell, count in Counter(lower).items() if cell and count > 1}
    prices_above = any(interpret(cell).field in PRICES and interpret(cell).exact for cell in upper)
    joined, span = [], ""
    for c, (over, under, own) in enumerate(zip(upper, lower, main, strict=True)):
        covers_more = c + 1 < len(upper) and lower[c + 1] and not upper[c + 1]
        span = over or (span if under else "")
        spanning = interpret(span).exact and interpret(span).field in PRICES
        if not over and not under:
            joined.append("")
        elif _is_one_heading(over, under, own):
            joined.append(f"{over} {under}")
        elif not under or _qualifies(under) or under == over:
            # "Bidder", at the start of a row of names, labels that row and not its column.
            labels_row = interpret(over).field == "supplier" and _names_firms(upper[c + 1 :])
            heads = (c or interpret(over).exact) and not labels_row
            joined.append(own or (over if heads else under))
        elif not interpret(under).exact and (spanning or (prices_above and under in repeated)):
            joined.append(f"{span} ({under})" if span else under)
        elif covers_more and interpret(over, whole=True).field in ("", "supplier"):
            joined.append(under)  # "Suppliers" over their names
        else:
            joined.append(own or under)
    return joined


def _names_firms(cells: list[str]) -> bool:
    filled = [cell for cell in cells if cell]
    return len(filled) > 1 and not any(interpret(cell).exact for cell in filled)


def _is_one_heading(over: str, under: str, own: str) -> bool:
    """Such as "Unit" over "Price", or "Bid" over "Code"."""
    whole = interpret(f"{over} {under}", whole=True)
    if not over or not under or not whole.field or whole.rest or currency_of(under):
        return False
    return whole.field in PRICES or not interpret(own).exact or whole.field != interpret(own).field


def _roles(grid: Grid, rows: Ints, headings: list[str]) -> list[Role]:
    sample = sample_rows(grid, rows)
    roles = []
    for index, heading in enumerate(headings):
        codes = sample[:, index][sample[:, index] > 0]
        numbers = int(grid.numeric[codes].sum())
        numeric = numbers * 2 >= len(codes)
        if not numeric:
            others, counts = np.unique(codes[~grid.numeric[codes]], return_counts=True)
            # Enough to tell: a column of names has no need to be read to its end.
            telling = [not is_no_bid(text) for text in grid.texts[others[:20]]]
            numeric = counts[:20][telling].sum() + counts[20:].sum() <= numbers
        roles.append(Role(index, heading, interpret(heading), not len(codes), numeric))
    return roles
