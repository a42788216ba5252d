"""Gives each column one heading, out of the rows of its header."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from kbest_core.model.arrays import Ints
from kbest_core.reading.grids.grid import Grid
from kbest_core.reading.language.currencies import currency_in, currency_of
from kbest_core.reading.language.headings import NAMES, PRICES, Heading, interpret
from kbest_core.reading.language.words import is_no_bid
from kbest_core.reading.layout.header import (
    HEADER_DEPTH,
    ROWS_SEARCHED,
    continues_header,
    is_plain,
    known_fields,
    qualifies,
)
from kbest_core.reading.layout.table import Role, Table, sample_rows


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
        _fill_from_above(grid, headings, range(max(top, row - HEADER_DEPTH), row))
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


def _fill_from_above(grid: Grid, headings: list[str], above: range) -> None:
    """The items' headings may stand at the top of a deep header, with blanks under them."""
    lead = next((c for c, heading in enumerate(headings) if heading), 0)
    for row in reversed(above) if lead else ():
        cells = grid.row(row)[:lead]
        fields = known_fields(cells, set())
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
            texts = set(grid.texts[grid.codes[rows[:ROWS_SEARCHED], sign.index]]) - {""}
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
    subheadings = [cell for cell in lower if cell and not qualifies(cell)]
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
        elif not under or qualifies(under) or under == over:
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
