"""Finds the tables of bids in a sheet."""

import re
from itertools import pairwise

import numpy as np

from kbest_core.model import limits
from kbest_core.model.arrays import Ints
from kbest_core.model.auction import fold
from kbest_core.model.errors import InputError, listed
from kbest_core.reading.grids.grid import Grid
from kbest_core.reading.language.currencies import currency_in, currency_of
from kbest_core.reading.language.headings import NAMES, PRICES, interpret
from kbest_core.reading.language.labels import titles_totals
from kbest_core.reading.language.names import firm_name
from kbest_core.reading.language.scales import may_state_scale, stated_scale
from kbest_core.reading.language.words import is_no_bid
from kbest_core.reading.layout import owners
from kbest_core.reading.layout.columns import assign_columns
from kbest_core.reading.layout.header import (
    foot_of_header,
    main_header,
    other_headers,
    over_prices,
    title_above,
)
from kbest_core.reading.layout.heading_rows import make_table
from kbest_core.reading.layout.one_supplier import find_one_supplier
from kbest_core.reading.layout.records import gather_records
from kbest_core.reading.layout.table import MOST_COLUMNS, NoBidsError, Remark, Table
from kbest_core.reading.layout.turning import suppliers_run_down, turn
from kbest_core.reading.messages import one_line, quoted
from kbest_core.reading.options import ReadOptions

_MOST_TABLES = 500
_PAGE = "row_skipped"  # the kind of remark on a page that is left out
_STATES_CURRENCY = re.compile(
    r"(?i)\b(currency|währung|devise|moneda|moeda|(prices?|amounts?|preise|prix|precios|preços|"
    r"valores|rates?)\b.{0,20}\b(in|en|em))\b"
)


def find_tables(grid: Grid, options: ReadOptions, alone: bool) -> list[Table]:
    """Every table, the likeliest first. One that is not bids carries its `error`.

    A sheet that is not `alone` may be one supplier's quote, named by its sheet or file.
    """
    what = f"The number of columns in {grid.name}"
    limits.require(grid.width, MOST_COLUMNS, what, "Use one row for each bid.")
    main = main_header(grid, options) if options.header_row is None else options.header_row - 1
    if main is None or main >= grid.height:
        return []
    others = {foot_of_header(grid, row) for row in other_headers(grid, main)}
    if options.header_row is None:
        main = foot_of_header(grid, main)
    else:
        others = {row for row in others if row > foot_of_header(grid, main)}
    others -= {main - 1, main, main + 1}
    headers = sorted([main, *others])
    headers = [row for n, row in enumerate(headers) if not n or row - headers[n - 1] > 1]
    tops = [0, *(_lead_in(grid, *pair) for pair in pairwise(headers))]
    tables: list[Table] = []
    spans: list[tuple[int, int, int, list[Ints]]] = []  # header, top, stop and later pages
    for row, top, stop in zip(headers, tops, [*tops[1:], grid.height], strict=True):
        if tables and (more := _continuation(tables[-1], row, top, stop)) is not None:
            spans[-1][3].append(more)
            continue
        what = f"The number of tables in {grid.name}"
        limits.require(len(tables) + 1, _MOST_TABLES, what, "Give the bids one header.")
        tables.append(_lay_out(make_table(grid, row, top, stop), stop, options, alone))
        tables[-1].titles[row] = title_above(grid, top, row)
        spans.append((row, top, stop, []))
    for n, (row, top, stop, pages) in enumerate(spans):
        if pages:  # a column may be empty on the first page, so all pages decide the meanings
            titles, remarks = tables[n].titles, [r for r in tables[n].remarks if r.kind == _PAGE]
            tables[n] = _lay_out(make_table(grid, row, top, stop, pages), stop, options, alone)
            tables[n].titles = titles
            tables[n].remarks += remarks
    first = max(sum(span[0] <= main for span in spans) - 1, 0)
    return [tables[first], *tables[:first], *tables[first + 1 :]]


def _lead_in(grid: Grid, before: int, header: int) -> int:
    """The first of the rows that belong to a later header: its titles and names."""
    top = header
    while top - 1 > before + 1 and not grid.numbers[top - 1]:
        if any(cell and is_no_bid(cell) for cell in grid.row(top - 1)):
            break
        top -= 1
    return top


def _continuation(table: Table, row: int, top: int, stop: int) -> Ints | None:
    """The rows under a repeated header, if they are more of the table before."""
    grid = table.grid
    if table.error or grid.origin is not None or table.supplier_from not in ("column", "headings"):
        return None
    cells, earlier = grid.row(row), grid.row(table.header)
    same = [fold(cell) == fold(other) for cell, other in zip(cells, earlier, strict=True)]
    named = {role.index for role in table.having(*NAMES, "category")}
    if not all(alike or not cells[c] or c in named for c, alike in enumerate(same)):
        return None
    if table.supplier_from == "column" and table.below is None:
        rows = np.flatnonzero(grid.filled[row + 1 : stop]) + row + 1
    else:
        part = make_table(grid, row, top, stop)
        names = {(r.index, fold(firm_name(n))) for n, rs in owners.names_above(part) for r in rs}
        priced = {(role.index, fold(role.supplier)) for role in table.having(*PRICES)}
        if (names and not priced <= names) or (part.below is not None and not names):
            return None
        over = {fold(firm_name(text)) for text in over_prices(table, top, row)}
        if not names and not over <= {name for _, name in priced}:
            return None
        rows = part.rows
    if titles_totals(title_above(grid, top, row)) and not titles_totals(table.titles[table.header]):
        text = f"The table under {grid.place(row)} holds totals, and was not read as bids."
        table.remarks.append(Remark(_PAGE, text))
        return rows[:0]
    own = [cells[c] for c in sorted(named) if not same[c] and not interpret(cells[c]).exact]
    table.titles[row] = one_line(" ".join(own).strip()) or title_above(grid, top, row)
    return rows


def _lay_out(table: Table, stop: int, options: ReadOptions, alone: bool) -> Table:
    try:
        if not len(table.rows):
            raise NoBidsError(f"No bids stand under the header, {table.grid.place(table.header)}.")
        _read_titles(table, stop)
        if not options.columns.get("item"):
            gather_records(table)
        if suppliers_run_down(table, options):
            table = turn(table, stop)
        table.alone = alone
        assign_columns(table, options)
        _require_columns(table)
        _currency_row(table)
        if not table.supplier_from:
            find_one_supplier(table, options, alone)
    except InputError as error:
        table.error = error
    return table


def _read_titles(table: Table, stop: int) -> None:
    """Such as "All prices in thousands of EUR", above or under the table."""
    grid = table.grid
    above = range(max(table.top, table.header - 30), table.header)
    under = [row for row in range(max(table.header + 1, stop - 8), stop) if grid.filled[row] < 3]
    rows = [row for row in [*above, *under] if grid.filled[row] and not grid.numbers[row]]
    lines = [" ".join(grid.row(row)) for row in rows]
    stated = {currency_in(line) for line in lines if _STATES_CURRENCY.search(line)} - {""}
    table.currency = stated.pop() if len(stated) == 1 else ""
    starts = (table.roles[int(np.argmax(grid.codes[row] > 0))] for row in rows)
    in_margin = (role.empty or not role.numeric for role in starts)
    scales = set(map(stated_scale, lines, in_margin)) - {1}
    table.scale = scales.pop() if len(scales) == 1 else 1.0
    if table.scale == 1 and (line := next(filter(may_state_scale, lines), "")):
        text = f"Figures in {grid.name} were left unscaled, despite {quoted(line, 80)}. Check them."
        table.remarks.append(Remark("not_applied", text))


def _currency_row(table: Table) -> None:
    """A row labelled "Currency", above or among the items, gives each supplier's."""
    grid = table.grid
    rows = np.concatenate([np.arange(max(table.top, table.header - 30), table.header), table.rows])
    if table.supplier_from != "headings":
        return
    for row in rows[(grid.numbers[rows] == 0) & (grid.filled[rows] > 1)][:500].tolist():
        cells = grid.row(row)
        if interpret(next(filter(None, cells)), whole=True).field == "currency":
            stated = {r.owner: code for r in table.roles if (code := currency_of(cells[r.index]))}
            for role in table.having(*PRICES):
                role.currency = stated.get(role.owner, role.currency)
            table.rows = table.rows[table.rows != row]


def _require_columns(table: Table) -> None:
    if not table.having(*PRICES):
        missing, field = "a price", "unit_price"
    elif not table.having(*NAMES):
        missing, field = "the item", "item"
    else:
        return
    headings = listed([quoted(role.heading, 30) for role in table.roles if role.heading], 12)
    raise NoBidsError(
        f"No column for {missing} was found under {table.grid.place(table.header)}, whose "
        f"headings are {headings or 'blank'}. Name it with --column {field}=HEADING, or give the "
        "right header with --header-row N."
    )
