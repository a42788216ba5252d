"""Finds the quantity wanted under a heading that does not plainly say so."""

import re

import numpy as np

from kbest_core.reading import questions
from kbest_core.reading.language import vocabulary as v
from kbest_core.reading.language.headings import PRICES, is_measure
from kbest_core.reading.language.words import words
from kbest_core.reading.layout import bare_columns
from kbest_core.reading.layout.table import Table
from kbest_core.reading.options import ReadOptions
from kbest_core.reading.questions import QuestionError

_NOT_DEMAND = {"min", "minimum", "max", "maximum", "pack", "per", "available", "avail", "stock"}
_NOT_DEMAND |= {"hand", "offered", "break", "discount", "unit", "case", "box", "m", "bids"}
_NOT_DEMAND |= {"bidders", "quotes", "offers", "lead", "time"}
_PER_PERIOD = re.compile(r"(?i)\bper (year|annum|month|week)\b")


def loose_quantity(table: Table) -> None:
    shared = [role for role in table.roles if role.shared and not role.empty]
    if table.plain or any("quantity" in (r.field, r.said.exact and r.said.field) for r in shared):
        return
    found = []
    for role in shared:
        said = set(words(_PER_PERIOD.sub("", role.heading)))
        if role.field or not role.numeric or role.said.exact or role.said.field in PRICES:
            continue
        counted = role.said.field == "quantity" or bool(said & set(v.LOOSE_QUANTITY))
        counted |= role.key == "q" and role.index <= 2
        counted |= role.key.endswith("menge") and not re.search("min|max|hochst|staffel", role.key)
        counted |= words(role.heading)[:2] == ("no", "of") and not said & v.MEASURE_WORDS
        if counted and not said & (_NOT_DEMAND | v.SURE_LEGAL_FORMS):
            found.append(role)
    if table.supplier_from != "column":  # "Volume Tires" is a firm, by its figures
        firms = [r for r in shared if r.numeric and not r.said.field and r not in found]
        found = [r for r in found if r.said.field or not bare_columns.moves_with(table, r, firms)]
    if found and not table.having("quantity"):
        best = min(found, key=lambda role: role.said.field != "quantity")
        best.field = "quantity"
        if len(found) > 1:
            table.assume(best, "quantity", "The quantity was")


def ask_for_quantity(table: Table, options: ReadOptions) -> None:
    """Unit prices with no quantity: an unknown count that stands before them may be it."""
    prices, names = table.having("unit_price"), table.having("item", "description")
    if table.plain or table.having("quantity", "total_price") or not prices or not names:
        return
    items = table.sample[:, names[0].index].tolist()
    for role in table.roles[names[0].index : prices[0].index]:
        counts = table.values(role)
        if role.field == "line":  # "Number" after the item, unless it runs in order
            likely = role.key == "no" and bool((np.diff(counts) < 0).any())
        else:
            likely = (
                role.field == "measure" and not role.said.exact and not is_measure(role.heading)
            )
            likely &= prices[0].said.field == "unit_price" and len(set(items)) < len(items)
        pairs = set(zip(items, table.sample[:, role.index].tolist(), strict=True))
        if (
            likely
            and not role.forced
            and len(pairs) == len(set(items))
            and not (counts % 1 > 0).any()
        ):
            name = table.reference(role)
            raise QuestionError(
                f"No column of {table.grid.name} is headed quantity. Is it {role.label}?",
                [
                    questions.column(options, "quantity", name, "It is the quantity"),
                    questions.column(options, "measure", name, "No: each item is one unit"),
                ],
            )
