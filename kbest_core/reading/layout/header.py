"""Finds the rows that head tables, and the titles above them."""

import re

import numpy as np

from kbest_core.model.auction import fold
from kbest_core.reading.grids.grid import Grid
from kbest_core.reading.grids.numerals import parse_break
from kbest_core.reading.language.currencies import currency_of
from kbest_core.reading.language.headings import PRICES, interpret
from kbest_core.reading.language.words import is_no_bid, is_unit
from kbest_core.reading.layout.table import Table
from kbest_core.reading.messages import one_line
from kbest_core.reading.options import ReadOptions

ROWS_SEARCHED = 80
_CELLS_SEARCHED = 60
HEADER_DEPTH = 6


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
    for row in np.union1d(rows[:ROWS_SEARCHED], wordy[:ROWS_SEARCHED]).tolist():
        merit = _merit(grid, row, named)
        if merit > most:
            best, most = row, merit
            if is_plain(grid.row(row)):
                break
    return best


def known_fields(cells: list[str], named: set[str]) -> set[str]:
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
    fields = known_fields(words, named)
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
    return all(qualifies(cell) or interpret(cell).exact for cell in beside)


def qualifies(text: str) -> bool:
    """Whether a cell only gives the unit of its column."""
    bracketed = text[0] in "([" and text[-1] in ")]"
    return bracketed or is_no_bid(text) or is_unit(text) or text == "%"


def _prices_named(cells: list[str]) -> int:
    return sum(said.exact and said.field in PRICES for said in map(interpret, cells))


def foot_of_header(grid: Grid, row: int) -> int:
    """In a deep header, the prices are headed under the suppliers' names and addresses."""
    if not _prices_named(grid.row(row)):
        first = int(np.argmax(grid.codes[row] > 0))
        for lower in range(row + 1, min(row + HEADER_DEPTH + 1, grid.height)):
            if grid.codes[lower, first]:
                break
            if _prices_named(grid.row(lower)) > 1 and not grid.numbers[lower]:
                return row if lower == row + 1 and continues_header(grid, row) else lower
    return row


def title_above(grid: Grid, top: int, header: int) -> str:
    alone = [row for row in range(max(top, header - 3), header) if grid.filled[row] == 1]
    return one_line("".join(grid.row(alone[-1]))) if alone else ""


def over_prices(table: Table, top: int, header: int) -> list[str]:
    """The texts that stand above the price columns, the highest first."""
    columns = [role.index for role in table.having(*PRICES)]
    codes = table.grid.codes[max(top, header - 12) : header, columns]
    return table.grid.texts[codes[(codes > 0) & ~table.grid.numeric[codes]]].tolist()
