"""Tables beside the bids that complete them: a list of bidders, or of items."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from kbest_core.model.arrays import Array
from kbest_core.reading.extraction.findings import Findings
from kbest_core.reading.extraction.quotes import Quotes
from kbest_core.reading.extraction.terms import Terms
from kbest_core.reading.extraction.values import read_values
from kbest_core.reading.keys import name_key, per_text
from kbest_core.reading.language.headings import NAMES, PRICES
from kbest_core.reading.layout.table import Table
from kbest_core.reading.messages import one_line
from kbest_core.reading.options import ReadOptions


@dataclass(frozen=True)
class Listed:
    """A supplier's line in a list of bidders."""

    name: str
    total: float
    row: int


def list_of_bidders(tables: list[Table]) -> dict[str, Listed]:
    """By the `name_key` of each bidder's number, and of its name."""
    found: dict[str, Listed] = {}
    for table in tables:
        columns = [r for r in table.roles if r.said.field == "supplier" and r.said.exact]
        amounts = [r for r in table.roles if r.said.field in PRICES and r.numeric]
        names = [role for role in columns if not role.numeric]
        if not names or len(table.sample) < len(table.rows):
            continue
        name = min(names, key=lambda role: role.said.rank)
        totals = table.values(amounts[0]) if len(amounts) == 1 else np.full(len(table.rows), np.nan)
        cells = table.grid.texts[table.sample]
        if len(set(cells[:, name.index])) < len(cells):
            continue  # a list of bidders names each once
        for row, line, total in zip(table.rows, cells, totals, strict=True):
            if line[name.index]:
                entry = Listed(one_line(line[name.index]), float(total), int(row))
                found |= {name_key(line[r.index]): entry for r in columns if line[r.index]}
    return found


def look_up_quantities(
    quotes: Quotes, tables: list[Table], options: ReadOptions, findings: Findings
) -> None:
    """Where the bids have no quantities, takes them from a list of the same items."""
    if "quantity" in quotes.numbers:
        return
    for table in tables:
        for role in table.having("quantity")[:1]:
            at = _rows_of_items(quotes, table)
            if at is None:
                continue
            cells = {role: table.codes([role])[:, 0]}
            values = read_values(table, table.rows, cells, options, findings)[role]
            wanted = np.isin(np.arange(len(table.rows)), at)
            found = Terms(table, table.rows, wanted, findings).read(role, values)
            quotes.numbers["quantity"] = np.where(at >= 0, found[at], np.nan)
            text = f"Quantities were taken from {role.label} of {table.grid.name}."
            findings.warn("assumed", text, table.grid, None, role.index)
            return


def _rows_of_items(quotes: Quotes, table: Table) -> Array | None:
    """Each quote's row in a list of items, or -1; None if the list is of other items."""
    for names in table.having(*NAMES):
        keys = pd.Index(per_text(table.grid.texts[table.codes([names])[:, 0]], name_key))
        rows = np.flatnonzero(keys != "")
        if not len(rows) or not keys[rows].is_unique:
            continue
        for field in (field for field in NAMES if field in quotes.texts):
            at = keys[rows].get_indexer(pd.Index(per_text(quotes.texts[field], name_key)))
            if 2 * np.count_nonzero(at[quotes.price > 0] >= 0) > np.count_nonzero(quotes.price > 0):
                return np.where(at >= 0, rows[at], -1)
    return None
