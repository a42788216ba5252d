"""Tables in which an item takes several rows. Each is rewritten with whole rows of bids."""

from dataclasses import replace

import numpy as np

from kbest_core.model.arrays import Array, Bools, Floats, Ints
from kbest_core.model.errors import InputError, listed
from kbest_core.reading.grids.numerals import rough
from kbest_core.reading.keys import first_rows, last_marked
from kbest_core.reading.language.currencies import currency_of
from kbest_core.reading.language.headings import NAMES, PRICES, interpret
from kbest_core.reading.language.labels import is_footer
from kbest_core.reading.language.words import is_no_bid, words
from kbest_core.reading.layout.table import Remark, Role, Table
from kbest_core.reading.messages import quoted

_MOST_LABELS = 30
_OF_A_BID = ("supplier", "unit", "currency", "status", "quantity", *PRICES)


def gather_records(table: Table) -> None:
    """Brings an item's name and quantity into the rows of its prices."""
    if table.plain or table.grid.origin is not None:
        return
    headed = {role.said.field for role in table.roles if role.said.exact}
    if "supplier" in headed:
        if not headed & set(NAMES):
            _items_from_titles(table)
    elif not headed & set(PRICES):
        for role in table.roles:
            if not role.numeric and _fold_labelled_rows(table, role):
                return


def _field_of(label: str) -> str:
    if words(label) in (("val",), ("value",), ("wert",)):
        return "total_price"
    said = interpret(label, whole=True)
    return said.field if said.exact else "measure" * is_footer(label)


def _fold_labelled_rows(table: Table, labels: Role) -> bool:
    """Under each item, rows labelled "Quantity", "Price" and "Total" run across the suppliers."""
    grid, rows = table.grid, table.rows
    figures = [r for r in table.roles[labels.index + 1 :] if r.numeric and not r.empty]
    label = grid.codes[rows, labels.index]
    distinct, uses = np.unique(label[(label > 0) & (grid.filled[rows] > 1)], return_counts=True)
    recurring = distinct[uses > 1]
    if not figures or not 1 < len(recurring) <= _MOST_LABELS:
        return False
    fields = {code: _field_of(grid.texts[code]) for code in recurring.tolist()}
    said = set(fields.values())
    # "Linehaul" and "Fuel" are two things to pay, and not two facts about one.
    if not said & {"unit_price", "price"} or not said & {"total_price", "quantity", "measure"}:
        return False

    def labelled(*wanted: str) -> Bools:
        return np.isin(label, [code for code, field in fields.items() if field in wanted])

    inside = np.isin(label, recurring)
    opens = label == label[inside.argmax()]
    record, priced = np.cumsum(opens) - 1, labelled(min(said & set(PRICES[::2]), key=PRICES.index))
    if not np.array_equal(record[priced], np.arange(record[-1] + 1)):
        raise _too_intricate(table, "the items do not each have one row of unit prices")
    _require_no_terms(table, figures, rows[labelled("price_per")], rows[labelled("currency")])
    _fold(table, labels, record, inside, priced)
    if (counted := labelled("quantity")).any():
        quantities = _one_quantity(table, rows[counted], figures)
        _add_column(table, "quantity", rows[priced][record[counted]], quantities)
    totals = labelled("total_price")
    _require_extensions(table, figures, rows[priced][record[totals]], rows[totals])
    used = labelled("quantity") | priced
    unused = listed(map(quoted, grid.texts[np.unique(label[inside & ~used])].tolist()))
    text = f"In {grid.name}, each item's prices were taken from its row "
    text += quoted(grid.texts[label[priced]].tolist()[0]) + (
        f", and not from {unused}." if unused else "."
    )
    table.remarks.append(Remark("assumed", text, labels.index))
    return True


def _fold(table: Table, labels: Role, record: Ints, inside: Bools, priced: Bools) -> None:
    """Keeps each record's row of prices, with all that stands to the left of its labels."""
    grid, rows = table.grid, table.rows
    codes, kept = grid.codes.copy(), rows[priced]
    for column in range(labels.index):
        cells = grid.codes[rows, column]
        first = first_rows(np.maximum(record, 0), inside & (cells > 0))
        codes[kept, column] = np.where(first >= 0, cells[first], 0)
    codes[kept, labels.index] = 0
    # An item with nothing beside its labels is named in the row above them.
    titles = np.maximum(np.searchsorted(record, record[priced]) - 1, 0)
    titled = ~codes[kept, : labels.index].any(axis=1) & ~inside[titles]
    lead = slice(labels.index + 1)
    codes[kept[titled], lead] = grid.codes[rows[titles[titled]], lead]
    keep = priced | ~inside
    keep[titles[titled]] = False
    table.rewrite(replace(grid, codes=codes), rows[keep])
    labels.empty = not codes[table.rows, labels.index].any()


def _too_intricate(table: Table, why: str) -> InputError:
    return InputError(
        f"In {table.grid.name}, each item takes several rows, and {why}. Copy the bids under the "
        "headings item, supplier, quantity and unit_price, with price_per and currency if needed."
    )


def _numbers(table: Table, roles: list[Role], rows: Ints) -> Floats:
    codes = table.codes(roles, rows)
    return rough(table.grid, codes * table.grid.numeric[codes])


def _require_no_terms(table: Table, figures: list[Role], per: Ints, currencies: Ints) -> None:
    if (_numbers(table, figures, per) > 1).any():
        raise _too_intricate(table, "some prices are for more than one unit")
    for role in figures:
        texts = table.grid.texts[table.codes([role], currencies)[:, 0]]
        if len(found := set(map(currency_of, texts)) - {""}) > 1:
            raise _too_intricate(table, f"{role.label} is in several currencies")
        role.currency = min(found, default=role.currency)


def _require_extensions(table: Table, figures: list[Role], priced: Ints, totals: Ints) -> None:
    counts = [role for role in table.roles if role.said.field == "quantity"][-1:]
    units = _numbers(table, counts, priced) if counts else 1
    ratios = _numbers(table, figures, priced) * units / _numbers(table, figures, totals)
    ratios = ratios[np.isfinite(ratios) & (ratios > 0)]
    if len(ratios) and (np.abs(ratios - 1) > 0.02).mean() > 0.5:
        raise _too_intricate(table, "most totals are not quantity × unit price")


def _one_quantity(table: Table, rows: Ints, figures: list[Role]) -> Array:
    grid = table.grid
    cells = table.codes(figures, rows)
    cells = cells * grid.numeric[cells]
    most = cells.max(axis=1, initial=0)
    if (differs := ((cells > 0) & (cells != most[:, None])).any(axis=1)).any():
        raise InputError(
            f"The suppliers' quantities in {grid.place(int(rows[differs.argmax()]))} disagree. "
            "Give each of them the quantity that is wanted."
        )
    return most


def _items_from_titles(table: Table) -> None:
    """With no column for the item, each run of bids stands under a row that names it."""
    grid = table.grid
    prices = [role for role in table.roles if role.said.exact and role.said.field in PRICES]
    texts = [role for role in table.roles if role.heading and not role.numeric]
    could_name = [r for r in texts if not (r.said.exact and r.said.field in _OF_A_BID)]
    if not prices or any(len(set(table.texts(role))) > 1 for role in could_name):
        return
    rows = np.arange(table.top, table.rows[-1] + 1)
    wording = np.where(grid.numeric[grid.codes[rows]], 0, grid.codes[rows])
    titles = wording.any(axis=1) & ~table.codes(prices, rows).any(axis=1) & (grid.filled[rows] <= 2)
    names = wording[np.arange(len(rows)), (wording > 0).argmax(axis=1)]
    titles[titles] = [not any(map(is_no_bid, filter(None, grid.row(r)))) for r in rows[titles]]
    above = last_marked(titles)[table.rows - table.top]
    bids = ~titles[table.rows - table.top]
    firms = next(r for r in table.roles if r.said.exact and r.said.field == "supplier")
    quotes = np.column_stack([above, table.codes([firms])])[bids]
    # Under an item's name, a supplier stands once.
    if bids.any() and (above[bids] >= 0).all() and len(np.unique(quotes, axis=0)) == len(quotes):
        table.rows = table.rows[bids]
        _add_column(table, "description", table.rows, names[above[bids]])
        text = f"In {grid.name}, the row above each group of bids was taken to name its item."
        table.remarks.append(Remark("assumed", text))


def _add_column(table: Table, field: str, rows: Ints, cells: Array) -> None:
    grid = table.grid
    column = np.zeros(grid.height, grid.codes.dtype)
    column[rows] = cells
    codes = np.column_stack([grid.codes, column])
    table.rewrite(replace(grid, codes=codes, widths=None), table.rows)
    numeric = field == "quantity"
    table.roles.append(Role(grid.width, field.title(), interpret(field), False, numeric))
