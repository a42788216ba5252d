"""A matrix with a row for each supplier is turned, to give each a column."""

import re
from dataclasses import replace

import numpy as np

from kbest_core.model import limits
from kbest_core.model.auction import fold
from kbest_core.reading.language import vocabulary as v
from kbest_core.reading.language.headings import NAMES, interpret
from kbest_core.reading.language.words import words
from kbest_core.reading.layout.heading_rows import make_table
from kbest_core.reading.layout.table import MOST_COLUMNS, NoBidsError, Remark, Table
from kbest_core.reading.options import ReadOptions


def suppliers_run_down(table: Table, options: ReadOptions) -> bool:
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
        has_form = len(found) > 1 and found[-1] in v.SURE_LEGAL_FORMS
        return has_form or (interpret(name).field == "supplier" and not interpret(name).exact)

    return sum(map(is_firm, names)) / max(len(names), 1)


def turn(table: Table, stop: int) -> Table:
    grid = table.grid.turned(table.header, stop)
    what = f"The number of rows in {grid.name}, which has one for each supplier,"
    limits.require(grid.width, MOST_COLUMNS, what, "Use one row for each bid.")
    turned = make_table(grid, int(np.argmax(grid.filled > 0)), 0, grid.height)
    if not len(turned.rows):
        raise NoBidsError(f"No bids stand beside the suppliers in {grid.name}.")
    turned.roles[0] = replace(turned.roles[0], field="item", said=interpret("item"))
    turned.currency, turned.scale = table.currency, table.scale
    turned.remarks += [remark for remark in table.remarks if remark.kind == "not_applied"]
    text = f"In {grid.name}, each row was taken for a supplier and each column for an item."
    advice = "If it is the other way round, add --answer layout=items_down."
    turned.remarks.append(Remark("assumed", text, None, advice))
    return turned
