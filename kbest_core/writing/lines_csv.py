"""The tidy CSV: one row for each line of each award."""

import codecs
import csv
import io
from collections.abc import Iterable, Iterator
from functools import cache

import numpy as np

from kbest_core.analysis.picks import Entry
from kbest_core.model.pricing import Pricing
from kbest_core.writing.decision import Record
from kbest_core.writing.rows import Rows
from kbest_core.writing.text import csv_text

COLUMNS = (
    *("award", "rank", "recommended", "meets_rules", "kind", "item", "description", "supplier"),
    *("share", "units", "unit", "cost", "evaluated_cost", "currency", "quoted_price"),
    *("quoted_currency", "price_basis", "setup_cost", "exchange_rate", "warnings", "record"),
)
_LONGEST_CELL = 32_000  # Excel breaks the row at a longer one


def _yes(true: bool) -> str:
    return "yes" if true else "no"


def _number(value: float | None) -> str:
    """Never in scientific notation, and without the dust of binary fractions."""
    if value is None:
        return ""
    text = f"{value:.15g}"
    return np.format_float_positional(float(text), trim="-") if "e" in text else text


def _one_cell(parts: Iterable[str]) -> str:
    return csv_text(" | ".join(" ".join(part.split()) for part in parts)[:_LONGEST_CELL])


def lines_csv(entries: Iterable[Entry], pricing: Pricing, record: Record) -> Iterator[bytes]:
    """The file, one award at a time. The first row also holds the warnings and the record."""
    rows, text, money = Rows(pricing), cache(csv_text), f"{{:.{pricing.decimals}f}}".format
    edits = (f"Edit: {edit}" for edit in record.edits)
    facts = (f"{label}: {fact}" for label, fact in record.facts(pricing))
    once = [_one_cell([*record.warnings, *edits]), _one_cell(facts)]
    # Without the mark, Excel reads the file in the computer's own code page.
    yield codecs.BOM_UTF8 + (",".join(COLUMNS) + "\r\n").encode()
    for entry in entries:
        if entry.award is None:
            continue
        start = [csv_text(entry.name), entry.award.rank, _yes(entry.recommended)]
        start.append(_yes(not entry.broken))
        part = io.StringIO()
        writer = csv.writer(part)
        for row in rows.of(entry.award):
            names = map(text, (row.kind, row.item, row.description, row.supplier))
            amount = (_number(row.share), _number(row.units), text(row.unit))
            cost = (money(row.cost), money(row.evaluated_cost), text(pricing.currency))
            quote = (_number(row.quoted_price), text(row.quoted_currency), row.price_basis)
            terms = (_number(row.setup_cost), _number(row.exchange_rate))
            writer.writerow([*start, *names, *amount, *cost, *quote, *terms, *once])
            once = ["", ""]
        yield part.getvalue().encode(errors="replace")
