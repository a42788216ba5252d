"""Leaves out rows that have the form of an item: a form's example, or contact details."""

import re
from dataclasses import replace

import numpy as np

from kbest_core.model.arrays import Bools, Ints
from kbest_core.reading.extraction.findings import Findings
from kbest_core.reading.extraction.quotes import Quotes
from kbest_core.reading.keys import first_rows, name_key, one_each, renumber
from kbest_core.reading.language import labels
from kbest_core.reading.language.headings import NAMES
from kbest_core.reading.options import ReadOptions
from kbest_core.reading.questions import flag

_MOST_EXAMPLES = 3  # more than these are the tender itself, made up
_ENDS = 200  # such rows stand among the first or the last items
_SMALL_PRICE = re.compile(r"\D?(\d{1,3}|[\d.,]+[.,]\d{1,2})")
_PRICE = re.compile(r"\d+([.,]\d{1,3})?|\d{1,3}([.,' ]\d{3})+([.,]\d{1,2})?")
_NUMBER = re.compile(r"(?i)\+?[\d ()./-]+((x|ext\.?) ?\d+)?")


def leave_out_non_items(
    quotes: Quotes, options: ReadOptions, findings: Findings, literal: bool
) -> Quotes:
    """Without them. Where the file does not settle it, a row is kept and pointed out."""
    first = one_each(quotes.item)
    first = np.union1d(first[:_ENDS], first[-_ENDS:])
    names = quotes.text("name")
    edited = {name_key(edit.item) for edit in options.edits}
    first = first[[name_key(name) not in edited for name in names[first]]] if edited else first
    examples = _examples(quotes, first)
    contacts = [row for row in first.tolist() if _is_contact(quotes, row, sure=False)]
    sure = [row for row in contacts if _is_contact(quotes, row, sure=True)]
    gone = np.union1d(examples, sure).astype(np.int64)
    as_typed = any(role.as_typed for table in quotes.tables for role in table.having(*NAMES))
    if literal or as_typed or len(gone) == quotes.item.max() + 1:
        gone = gone[:0]

    hinted = [row for row in first.tolist() if _hints_at_example(quotes, row)]
    for rows, what in (([*examples, *hinted], "the form's example"), (contacts, "contact details")):
        counted = np.setdiff1d(rows, gone).astype(np.int64)
        say = f"It may be {what}. If so, strike its bids."
        warning = f"Items that may be {what} are counted"
        findings.flag("example", quotes, counted, say, warning, whole_item=True)
    if not len(gone):
        return quotes
    table = quotes.offers[quotes.offer[gone[0]]].table
    role = table.having(*NAMES)[0]
    advice = f"To count them, add {flag('column', f'{role.field}={table.reference(role)}')}."
    say = "It is an example or contact details, and is left out."
    warning = "Rows with an example or contact details are left out"
    findings.flag("row_skipped", quotes, gone, say, warning, whole_item=True, advice=advice)
    kept = quotes.take(~np.isin(quotes.item, quotes.item[gone]))
    return replace(kept, item=renumber(kept.item)[1], firm=renumber(kept.firm)[1])


def _examples(quotes: Quotes, first: Ints) -> Ints:
    """Of these rows, those whose item is marked as an example, or priced as only one would be."""
    found = []
    by_examples = _only_by_examples(quotes)
    for position, row in enumerate(first.tolist()):
        name, at_top = quotes.text("name")[row], position < _MOST_EXAMPLES
        code, wording, line = (quotes.text(field)[row] for field in NAMES[:3])
        # Beside a code, "Example: Bosch 13" may only describe what is wanted.
        texts = (code, line, wording if name != code else "")
        if (
            by_examples[quotes.item[row]]
            or any(map(labels.marks_example, texts))
            or (at_top and any(map(labels.opens_as_example, (name, code, line))))
            or (at_top and _hints_at_example(quotes, row) and _one_price(quotes, row))
        ):
            found.append(row)
    return np.array(found if len(found) <= _MOST_EXAMPLES else [], np.int64)


def _hints_at_example(quotes: Quotes, row: int) -> bool:
    name, wording = quotes.text("name")[row], quotes.text("description")[row]
    by_name = labels.mentions_example(name) or labels.opens_as_example(name)
    return by_name or labels.marks_example(wording)


def _only_by_examples(quotes: Quotes) -> Bools:
    """By item: whether all its bidders are named as examples, and never meet a real one."""
    names = quotes.text("supplier")[first_rows(quotes.firm)]
    made_up = np.array([labels.mentions_example(name) for name in names])[quotes.firm]
    if not made_up.any():
        return np.zeros(quotes.item.max() + 1, bool)
    priced = quotes.price > 0
    by_made_up, by_real = (first_rows(quotes.item, priced & m) >= 0 for m in (made_up, ~made_up))
    return by_made_up & ~(by_made_up & by_real).any()


def _one_price(quotes: Quotes, row: int) -> bool:
    own = (quotes.item == quotes.item[row]) & (quotes.price > 0)
    return len(set(quotes.firm[own])) > 1 and len(set(quotes.price[own])) == 1


def _is_contact(quotes: Quotes, row: int, sure: bool) -> bool:
    """A phone may be for sale, so it must have no quantity, and figures that no price has."""
    kind = labels.contact_kind(quotes.text("name")[row])
    if not kind:
        return False
    rows = np.flatnonzero(quotes.item == quotes.item[row])
    if (quotes.number("quantity")[rows] > 0).any():
        return False
    rows = rows[(np.abs(quotes.price[rows]) > 0) | (quotes.text("fault")[rows] != "")]
    cells = [_cell(quotes, at) for at in rows.tolist()]
    if kind == "code":
        return 2 * sum(not _SMALL_PRICE.fullmatch(cell) for cell in cells) > len(cells)
    return 2 * sum(_is_phone_number(cell, sure) for cell in cells) > len(cells)


def _cell(quotes: Quotes, at: int) -> str:
    """Without the currency that the column's number format adds."""
    grid, row, column = quotes.cell(at)
    code = grid.codes[row, column]
    return grid.texts[code].split(" ")[0] if grid.typed[code] else grid.texts[code]


def _is_phone_number(text: str, sure: bool) -> bool:
    if not _NUMBER.fullmatch(text) or sum(map(str.isdigit, text)) < 7:
        return False
    if not text.isdigit():
        return not _PRICE.fullmatch(text)
    # In rupiah or pesos a phone costs seven or eight digits, though mostly round ones.
    return not text.endswith("00") and (len(text) > 8 or text[0] == "0" or not sure)
