"""From a table with its meanings to quotes."""

from dataclasses import dataclass

import numpy as np

from kbest_core.model.arrays import Array, Floats
from kbest_core.reading.extraction.cells import (
    note_hidden,
    read_cells,
    refuse_shifted_rows,
    wanted_rows,
)
from kbest_core.reading.extraction.findings import Findings
from kbest_core.reading.extraction.offers import OfferReader, find_offers
from kbest_core.reading.extraction.quotes import Quotes, join
from kbest_core.reading.extraction.rows import Body, sort_rows
from kbest_core.reading.extraction.values import Values, read_values
from kbest_core.reading.language import vocabulary as v
from kbest_core.reading.language.headings import PRICES, TERMS
from kbest_core.reading.language.scales import hints_at_scale
from kbest_core.reading.language.words import words
from kbest_core.reading.layout.table import NoBidsError, Role, Table
from kbest_core.reading.options import ReadOptions

_NUMERIC = (*PRICES, *TERMS, "measure")


@dataclass
class Extract:
    """A table's quotes, and what later steps need to know of its other rows."""

    table: Table
    quotes: Quotes
    body: Body
    cells: dict[Role, Array]


def extract(table: Table, options: ReadOptions, findings: Findings) -> Extract:
    """One quote for each row and offer, in the order of the offers."""
    body = sort_rows(table, wanted_rows(table, options), findings)
    refuse_shifted_rows(table, body.rows)
    if not len(body.rows):
        raise NoBidsError(f"No bids stand under the header, {table.grid.place(table.header)}.")
    note_hidden(table, body.rows, findings)
    cells = read_cells(table, body.rows)
    numeric = {role: codes for role, codes in cells.items() if role.field in _NUMERIC}
    values = read_values(table, body.rows, numeric, options, findings)
    reader = OfferReader(table, body, cells, values, findings)
    quotes = join([reader.quotes(offer) for offer in find_offers(table)])
    _remark(table, values, findings)
    return Extract(table, quotes, body, cells)


def _remark(table: Table, values: dict[Role, Values], findings: Findings) -> None:
    """Reports what finding the layout assumed, and columns that may change prices."""
    grid = table.grid
    for kind, text, column, advice in table.remarks:
        if kind == "column":
            findings.note(kind, text, grid, None, column)
        else:
            text = f"In {grid.name}, {text}." if kind == "not_supplier" else text
            findings.warn(kind, text, grid, None, column, advice)
    for role in table.having(*PRICES, "quantity"):
        settled = role.field != "quantity" and role.scale != 1
        if not settled and hints_at_scale(role.heading.replace(role.supplier, "")):
            text = f"Figures in {role.label} of {grid.name} were left unscaled. Check them."
            findings.warn("not_applied", text, grid, None, role.index)
    extras: dict[str, Role] = {}
    for role in table.having("measure"):
        charges: Floats = np.nan_to_num(values[role].value)
        if set(words(role.name)) & v.EXTRA_COST_WORDS and charges.any():
            days = set(words(role.name)) & {"time", "days", "weeks", "weight", "class"}
            extras |= {} if days else {role.name: role}
    for name, role in extras.items():
        text = f'"{name}" in {grid.name} is kept as a measure, and is not applied to the prices.'
        findings.warn("not_applied", text, grid, None, role.index)
