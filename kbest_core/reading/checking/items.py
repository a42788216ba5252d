"""Decides which quotes are for the same item, and names each item."""

import re
from collections import Counter
from dataclasses import replace

import numpy as np
import pandas as pd

from kbest_core.model import limits
from kbest_core.model.arrays import Array, Bools, Ints
from kbest_core.model.errors import InputError
from kbest_core.reading.extraction.findings import Findings
from kbest_core.reading.extraction.quotes import Quotes
from kbest_core.reading.keys import (
    combine,
    distinct_within,
    filled,
    first_rows,
    name_key,
    number_names,
    of_items,
    one_each,
    per_text,
)
from kbest_core.reading.language.words import unit_key
from kbest_core.reading.messages import figure, one_line
from kbest_core.reading.options import ReadOptions

_SERIAL = re.compile(r"[A-Za-z]?[-. ]?\d{1,4}(?:[.-]\d{1,4}){0,3}[A-Za-z.)]?")
_LONGEST_PART = 60


def identify_items(quotes: Quotes, options: ReadOptions, findings: Findings) -> Quotes:
    """Sets `item`, and a unique "name" for each."""
    slot = slots(quotes)
    base = _base_names(quotes, slot)
    nameless = (base == "") & (np.abs(quotes.price) > 0)
    if nameless.any():
        raise InputError(
            f"The price in {quotes.place(int(nameless.argmax()))} has no item. Name one in that "
            "row, or remove the row. If it is a total, label it so."
        )
    named = base != ""
    quotes, base, slot = quotes.take(named), base[named], slot[named]
    item = number_names(base)
    remedy = "Check that the item column is the right one, or split the tender."
    limits.require(item.max(initial=0) + 1, limits.ITEMS, "The number of items", remedy)
    if "contract" in quotes.texts:
        item = combine(item, quotes.texts["contract"])
    item = _by_line(quotes, item)
    for field in ("category", "detail", "line", "description"):
        if field in quotes.texts and (repeated := _repeated(quotes, item, slot)).any():
            item = _refine(quotes, item, repeated, field)
    item, separated = _separate(quotes, item, slot, options)
    # Number the items as they run down the file, whichever supplier's column came first.
    place = np.full(item.max(initial=0) + 1, np.iinfo(np.int64).max)
    np.minimum.at(place, item, quotes.table * (limits.ROWS + 1) + quotes.row)
    quotes = replace(quotes, item=np.argsort(np.argsort(place, kind="stable"))[item])
    quotes.texts = {**quotes.texts, "name": _names(quotes, base)[quotes.item]}
    findings.flag(
        "repeated_item",
        quotes,
        one_each(quotes.item, separated),
        "The item is listed more than once, and each listing is bought.",
        "These items are listed more than once, and each listing is bought",
        whole_item=True,
    )
    return quotes


def slots(quotes: Quotes) -> Ints:
    """Numbers each supplier's tiers and shares: an item has room for one price in each."""
    parts: list[Array] = [quotes.firm]
    if "min_quantity" in quotes.numbers:
        least = quotes.number("min_quantity", 0)
        parts.append(np.where(least == 1, 0, least))
    if "share" in quotes.numbers:
        parts.append(quotes.number("share", 1))
    return combine(*parts) if len(parts) > 1 else quotes.firm


def _bidding(quotes: Quotes) -> Bools:
    """Rows that take up a slot. In a wide table, every row is a listing of its item."""
    wide = quotes.where(lambda offer: offer.table.supplier_from != "column")
    return (quotes.text("supplier") != "") & (wide | (quotes.price > 0))


def _repeated(quotes: Quotes, item: Ints, slot: Ints) -> Bools:
    """By item: whether some supplier has two rows in one slot."""
    bidding = np.flatnonzero(_bidding(quotes))
    again = pd.Series(item[bidding] * (slot.max() + 1) + slot[bidding]).duplicated().to_numpy()
    return np.bincount(item[bidding[again]], minlength=item.max() + 1) > 0


def _occurrence(*key: Array) -> Ints:
    """0 for the first row of each key, 1 for the second."""
    codes = combine(*key)
    return np.asarray(pd.Series(codes).groupby(codes).cumcount(), np.int64)


def _is_serial(texts: Array) -> bool:
    return all(_SERIAL.fullmatch(text) for text in pd.unique(texts) if text)


def _base_names(quotes: Quotes, slot: Ints) -> Array:
    """The text that the same item has in every supplier's rows."""
    fields = [f for f in ("item", "description", "line", "detail") if f in quotes.texts]
    everywhere = [f for f in fields if all(f in offer.roles for offer in quotes.offers)]
    fields = sorted(fields, key=lambda field: field not in everywhere)
    number = next((f for f in ("item", "line") if f in everywhere), None)
    if number and "description" in everywhere and not quotes.plain:
        # A serial number shifts when a supplier leaves out a line; wording varies by supplier.
        numbers, wordings = quotes.texts[number], quotes.texts["description"]
        if (number == "line" or _is_serial(numbers)) and (wordings != "").mean() > 0.9:
            by_number, by_wording = (
                combine(key, _occurrence(key, slot)).max()
                for key in (number_names(numbers), number_names(wordings))
            )
            pairs = combine(number_names(numbers), number_names(wordings)).max()
            first = number if by_number < by_wording or pairs == by_number else "description"
            first = "description" if number == "line" and by_wording <= by_number else first
            fields = [first, *fields]
    base = quotes.text(fields[0])
    for field in fields[1:]:
        if (blank := base == "").any():
            base = np.where(blank, quotes.texts[field], base)
    return base


def _by_line(quotes: Quotes, item: Ints) -> Ints:
    """Two lines are two items, where the suppliers share the numbering."""
    if "line" not in quotes.texts:
        return item
    line = number_names(quotes.texts["line"])
    finer = combine(item, line)
    one_each = distinct_within(combine(line, quotes.text("category")), item).max() == 1
    shared = (distinct_within(finer, quotes.firm) > 1).mean() >= 0.7
    complete = (quotes.texts["line"] != "").all()
    is_tier = "min_quantity" in quotes.numbers or "share" in quotes.numbers
    return finer if one_each and shared and complete and not is_tier else item


def _refine(quotes: Quotes, item: Ints, repeated: Bools, field: str) -> Ints:
    """Splits repeated items by a column, where it is the buyer's and not one supplier's."""
    values = number_names(quotes.texts[field])
    finer = combine(item, values)
    firms = distinct_within(finer, quotes.firm)
    shared_parts = np.bincount(item[first_rows(finer)], firms > 1)
    splits = shared_parts >= (1 if field in ("category", "detail") else 2)
    if field == "line" and (firms > 1).mean() >= 0.7:
        splits |= shared_parts >= 1
    if not quotes.plain:
        own_form = quotes.where(lambda offer: offer.table.supplier_from != "column").all()
        alone = distinct_within(item, quotes.firm) == 1
        splits |= alone & (own_form or field in ("category", "detail"))
    return combine(item, np.where((repeated & splits)[item], values, -1))


def _separate(quotes: Quotes, item: Ints, slot: Ints, options: ReadOptions) -> tuple[Ints, Bools]:
    """Splits listings that nothing tells apart. Also marks those that were split unasked."""
    answers = options.answers
    if answers.get("units") == "separate":
        item = combine(item, filled(item, per_text(quotes.text("unit"), unit_key)))
    if answers.get("quantities") == "separate":
        item = combine(item, filled(item, quotes.number("quantity")))
    repeated = _repeated(quotes, item, slot)
    unasked = "prices" not in answers and "quantities" not in answers
    split = repeated & (answers.get("prices") == "separate")
    if repeated.any() and unasked and not quotes.plain:
        split = _listed_twice(quotes, item, slot, repeated)
    marked = split[item]
    if marked.any():
        item = combine(item, np.where(marked, filled(item, quotes.number("quantity")), 0))
        turn = np.zeros(len(item), np.int64)
        rows = np.flatnonzero(marked & (quotes.text("supplier") != ""))
        turn[rows] = _occurrence(item[rows], slot[rows])
        item = combine(item, turn)
    return item, marked & unasked


def _listed_twice(quotes: Quotes, item: Ints, slot: Ints, repeated: Bools) -> Bools:
    """The few items of a long tender that every bidder prices twice: the form lists them twice."""
    if len(repeated) < 8 or repeated.mean() > 0.3:
        return np.zeros_like(repeated)
    turn = _occurrence(item, slot)
    listing = combine(item, turn)
    firms = distinct_within(item, quotes.firm)
    complete = distinct_within(listing, quotes.firm) == firms[item[first_rows(listing)]]
    by_all = np.bincount(item[first_rows(listing)], ~complete) == 0
    quantities = distinct_within(item, quotes.number("quantity")) > 1
    prices = distinct_within(item, combine(slot, quotes.price)) > distinct_within(item, slot)
    one_table = distinct_within(item, quotes.offer) <= distinct_within(item, slot)
    return repeated & by_all & one_table & (firms > 1) & (quantities | (prices & (firms > 2)))


def _short(text: str) -> str:
    text = " ".join(text.split())
    return text if len(text) <= _LONGEST_PART else text[:_LONGEST_PART].rsplit(" ", 1)[0] + "…"


def _names(quotes: Quotes, base: Array) -> Array:
    """A code as typed; with its description where it is a mere number, or repeats."""
    item = quotes.item
    base = of_items(item, base)
    code, wording = (of_items(item, quotes.text(field)) for field in ("item", "description"))
    as_typed = quotes.plain or all(
        offer.roles[field].key == field if field in offer.roles else False
        for offer in quotes.offers
        for field in ("item", "supplier")
    )
    names = [one_line(text) for text in base]
    if (wording != "").any():
        uses = Counter(code.tolist())
        serial = not as_typed and _is_serial(code)
        for n in np.flatnonzero(wording != "").tolist():
            numeric = serial or not (as_typed or re.search(r"[^\W\d_]", code[n]))
            if not code[n] or base[n] != code[n] or numeric or uses[code[n]] > 1:
                names[n] = f"{one_line(code[n])} {_short(wording[n])}".strip()
    for field in ("contract", "detail", "category", "line", "unit", "quantity", "row"):
        keys = [name_key(name) for name in names]
        if len(set(keys)) == len(keys):
            return np.array(names, object)
        _tell_apart(names, keys, _qualifiers(quotes, field))
    while len(set(keys := [name_key(name) for name in names])) < len(keys):
        _tell_apart(names, keys, [str(n + 1) for n in range(len(names))])
    return np.array(names, object)


def _qualifiers(quotes: Quotes, field: str) -> list[str]:
    if field == "row":
        return [f"row {row + 1}" for row in quotes.row[first_rows(quotes.item)]]
    if field == "quantity":
        counts = of_items(quotes.item, quotes.number(field))
        return ["" if np.isnan(count) else f"quantity {figure(count)}" for count in counts]
    texts = of_items(quotes.item, quotes.text(field))
    return [f"line {text}" if field == "line" and text else _short(text) for text in texts]


def _tell_apart(names: list[str], keys: list[str], qualifiers: list[str]) -> None:
    """Adds the qualifier to names that are alike, where it differs among them."""
    variety = Counter(key for key, _ in set(zip(keys, qualifiers, strict=True)))
    for n, key in enumerate(keys):
        if variety[key] > 1 and qualifiers[n]:
            names[n] = f"{names[n]} ({qualifiers[n]})"
