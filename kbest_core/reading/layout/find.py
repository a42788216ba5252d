"""Finds the tables of bids in a sheet."""

import re
from dataclasses import replace
from itertools import pairwise
from pathlib import PurePath

import numpy as np

from kbest_core.model import limits
from kbest_core.model.arrays import Ints
from kbest_core.model.auction import fold
from kbest_core.model.errors import InputError, listed
from kbest_core.reading import questions
from kbest_core.reading.grids.grid import Grid, one_line, quoted
from kbest_core.reading.language import vocabulary as v
from kbest_core.reading.language.currencies import currency_in, currency_of
from kbest_core.reading.language.headings import (
    NAMES,
    PRICES,
    firm_name,
    interpret,
    is_no_bid,
    words,
)
from kbest_core.reading.language.labels import titles_totals
from kbest_core.reading.layout import owners
from kbest_core.reading.layout.columns import assign_columns
from kbest_core.reading.layout.header import foot_of_header, main_header, make_table, other_headers
from kbest_core.reading.layout.records import gather_records
from kbest_core.reading.layout.table import NoBidsError, Remark, Table
from kbest_core.reading.options import ReadOptions

_MOST_COLUMNS = 20_000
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
    limits.require(grid.width, _MOST_COLUMNS, what, "Use one row for each bid.")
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
        tables[-1].titles[row] = _title(grid, top, row)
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


def _title(grid: Grid, top: int, header: int) -> str:
    alone = [row for row in range(max(top, header - 3), header) if grid.filled[row] == 1]
    return one_line("".join(grid.row(alone[-1]))) if alone else ""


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
        over = {fold(firm_name(text)) for text in _over_prices(table, top, row)}
        if not names and not over <= {name for _, name in priced}:
            return None
        rows = part.rows
    if titles_totals(_title(grid, top, row)) and not titles_totals(table.titles[table.header]):
        text = f"The table under {grid.place(row)} holds totals, and was not read as bids."
        table.remarks.append(Remark(_PAGE, text))
        return rows[:0]
    own = [cells[c] for c in sorted(named) if not same[c] and not interpret(cells[c]).exact]
    table.titles[row] = one_line(" ".join(own).strip()) or _title(grid, top, row)
    return rows


def _over_prices(table: Table, top: int, header: int) -> list[str]:
    """The texts that stand above the price columns, the highest first."""
    columns = [role.index for role in table.having(*PRICES)]
    codes = table.grid.codes[max(top, header - 12) : header, columns]
    return table.grid.texts[codes[(codes > 0) & ~table.grid.numeric[codes]]].tolist()


def _lone_name(table: Table) -> str:
    """The one firm that is named over the prices, as on the last page of a long tabulation."""
    over = _over_prices(table, table.top, table.header)
    instruction = {"by", "to", "please", "pricing", "values", "details", "date", "page"}
    name = firm_name(over[0]) if over and not over[0].endswith(":") else ""
    is_heading = interpret(name).exact or set(words(name)) & instruction or ":" in name
    return name if name and owners.could_name_a_firm(name) and not is_heading else ""


def _lay_out(table: Table, stop: int, options: ReadOptions, alone: bool) -> Table:
    try:
        if not len(table.rows):
            raise NoBidsError(f"No bids stand under the header, {table.grid.place(table.header)}.")
        table.currency = _stated_currency(table, stop)
        if not options.columns.get("item"):
            gather_records(table)
        if _suppliers_run_down(table, options):
            table = _turn(table, stop)
        table.alone = alone
        assign_columns(table, options)
        _require_columns(table)
        _currency_row(table)
        if not table.supplier_from:
            _find_one_supplier(table, options, alone)
    except InputError as error:
        table.error = error
    return table


def _stated_currency(table: Table, stop: int) -> str:
    """As in "All prices in EUR", above or under the table."""
    grid = table.grid
    above = range(max(table.top, table.header - 30), table.header)
    under = [row for row in range(max(table.header + 1, stop - 8), stop) if grid.filled[row] < 3]
    lines = [" ".join(grid.row(row)) for row in [*above, *under] if not grid.numbers[row]]
    stated = {currency_in(line) for line in lines if _STATES_CURRENCY.search(line)} - {""}
    return stated.pop() if len(stated) == 1 else ""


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


def _suppliers_run_down(table: Table, options: ReadOptions) -> bool:
    """Whether a matrix has a row for each supplier and a column for each item."""
    if "layout" in options.answers:
        return options.answers["layout"] == "suppliers_down"
    roles = [role for role in table.roles if not role.empty]
    if len(roles) < 2 or options.columns or options.meanings:
        return False
    corner, rest = roles[0], roles[1:]
    firm_wide = ("total_price", "supplier", "currency", "status")
    if corner.numeric or any(r.said.exact and r.said.field not in firm_wide for r in rest):
        return False
    worded = [
        role for role in rest if role.said.field == "unit_price" or role.said.field == "price"
    ]
    by_firm = corner.said.field == "supplier" and corner.said.exact
    if any(_is_break(r.heading) for r in rest) or (worded and not (by_firm and len(rest) > 1)):
        return False
    if any(role.said.field in NAMES and not role.numeric for role in rest):
        return False
    labels = table.texts(corner)
    if len({fold(label) for label in labels}) < len(labels):
        return False
    if any(interpret(label).field == "quantity" and interpret(label).exact for label in labels):
        return True
    down, across = _share_of_firms(labels), _share_of_firms([role.heading for role in rest])
    if abs(down - across) >= 0.5:
        return down > across
    if by_firm:
        return any(role.numeric and not role.said.exact for role in rest)
    if corner.said.field == "supplier" or interpret(corner.said.rest).field == "supplier":
        # "Supplier / Item" names the rows first, by custom.
        return interpret(re.split(r"[/\\|]", corner.heading)[0]).field == "supplier"
    return False


def _is_break(heading: str) -> bool:
    """Whether a heading is a price break or a share, and so not an item."""
    return bool(re.fullmatch(r"[<>≥]=? ?\d.*|\d[\d,.]* ?(\+|%|[-–] ?\d[\d,.]*)", heading))


def _share_of_firms(names: list[str]) -> float:
    def is_firm(name: str) -> bool:
        found = words(name)
        has_form = len(found) > 1 and found[-1] in v.LEGAL_FORMS - {"kg"}
        return has_form or (interpret(name).field == "supplier" and not interpret(name).exact)

    return sum(map(is_firm, names)) / max(len(names), 1)


def _turn(table: Table, stop: int) -> Table:
    grid = table.grid.turned(table.header, stop)
    what = f"The number of rows in {grid.name}, which has one for each supplier,"
    limits.require(grid.width, _MOST_COLUMNS, what, "Use one row for each bid.")
    turned = make_table(grid, int(np.argmax(grid.filled > 0)), 0, grid.height)
    if not len(turned.rows):
        raise NoBidsError(f"No bids stand beside the suppliers in {grid.name}.")
    turned.roles[0] = replace(turned.roles[0], field="item", said=interpret("item"))
    turned.currency = table.currency
    text = f"In {grid.name}, each row was taken for a supplier and each column for an item."
    advice = "If it is the other way round, add --answer layout=items_down."
    turned.remarks.append(Remark("assumed", text, None, advice))
    return turned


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


def _find_one_supplier(table: Table, options: ReadOptions, alone: bool) -> None:
    """With no supplier in its columns, a table is one supplier's quote."""
    grid, answer = table.grid, options.answers.get("supplier")
    label = next(
        filter(None, (supplier_label(grid.row(r)) for r in range(table.top, table.header))), ""
    )
    inside = table.rows[grid.filled[table.rows] <= 2][:200]
    if answer == "sections" or any(supplier_label(grid.row(row)) for row in inside):
        table.supplier_from = "sections"
        table.supplier = label or _title(grid, table.top, table.header)
    elif label and not answer:
        table.supplier, table.supplier_from = label, "label"
    elif (name := _lone_name(table)) and not answer:
        table.supplier, table.supplier_from = name, "above"
    elif answer == "file" or not alone:
        table.supplier, table.supplier_from = grid.title or PurePath(grid.file).stem, "file"
    else:
        free = [r for r in table.having("ignore", "description", "detail") if not r.empty]
        choices = [
            questions.column(options, "supplier", table.reference(r), f"In {r.label}")
            for r in free
            if not r.numeric
        ]
        if len(inside) or table.top:
            label = "In the heading of each section"
            choices.append(questions.answer(options, "supplier", "sections", label))
        label = "Nowhere: this is one supplier's quote"
        raise questions.QuestionError(
            f"No column under {grid.place(table.header)} is headed supplier, and no suppliers' "
            "names stand over the prices. Where are they named? With one file for each supplier, "
            "give all the files together.",
            [*choices, questions.answer(options, "supplier", "file", label)],
        )


def supplier_label(cells: list[str]) -> str:
    """The name in a row such as "Supplier: Alder", in one cell or two."""
    filled = [cell for cell in cells if cell]
    for cell, after in zip(filled, [*filled[1:], ""], strict=False):
        label, _, name = cell.partition(":")
        said = interpret(label, whole=True)
        buyer_too = said.phrase.startswith(("compan", "organi", "firm", "empresa", "entre", "soci"))
        if said.field == "supplier" and said.exact and not buyer_too:
            name = name.strip() or ("" if after.endswith(":") else after)
            if name.strip("_. "):
                return firm_name(name)
    return ""
