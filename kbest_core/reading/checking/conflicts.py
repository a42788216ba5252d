"""Rows that contradict each other. Each is a question until the user has answered it."""

import numpy as np

from kbest_core.model.arrays import Array, Bools, Ints
from kbest_core.model.errors import listed
from kbest_core.reading import questions
from kbest_core.reading.checking.items import slots
from kbest_core.reading.extraction.findings import Findings
from kbest_core.reading.extraction.quotes import Quotes
from kbest_core.reading.keys import combine, first_rows, of_items, one_each, per_text
from kbest_core.reading.language.words import unit_key
from kbest_core.reading.messages import figure, one_line
from kbest_core.reading.options import ReadOptions
from kbest_core.reading.questions import Choice, QuestionError

_FEW = 8


def _disagreeing(key: Ints, values: Array, counted: Bools) -> tuple[Ints, Ints]:
    """The counted rows whose value is not the first of their key, and those first rows."""
    first = first_rows(key, counted)[key]
    rows = np.flatnonzero(counted & (values != values[first]))
    return rows, first[rows]


def _others(quotes: Quotes, rows: Ints) -> str:
    names = list(dict.fromkeys(quotes.text("name")[rows].tolist()))[1:]
    return f" The same goes for {listed(names)}." if names else ""


def settle_units(quotes: Quotes, options: ReadOptions, findings: Findings) -> Quotes:
    """Prices per box and per piece cannot be compared."""
    if "unit" not in quotes.texts:
        return quotes
    units = quotes.texts["unit"]
    keys = combine(per_text(units, unit_key))
    counted = (units != "") & ~np.isnan(quotes.price)
    rows, firsts = _disagreeing(quotes.item, keys, counted)
    choice = options.answers.get("units")
    if not len(rows):
        return quotes
    if choice == "same":
        warning = "Different units were taken to be the same, on request, for"
        say = "It is quoted in several units."
        findings.flag(
            "units", quotes, rows[one_each(quotes.item[rows])], say, warning, whole_item=True
        )
        return quotes
    if choice != "commonest":
        at, first = int(rows[0]), int(firsts[0])
        supplier = quotes.text("supplier")
        raise QuestionError(
            f"{quotes.text('name')[at]} is quoted in different units: {units[first]} by "
            f"{supplier[first]} ({quotes.place(first, 'unit')}) and {units[at]} by {supplier[at]} "
            f"({quotes.place(at, 'unit')}).{_others(quotes, rows)} Convert the prices to one unit, "
            "or say what to do.",
            [
                questions.answer(options, "units", "commonest", "Keep bids in the commonest unit"),
                questions.answer(options, "units", "same", "The units mean the same"),
                questions.answer(options, "units", "separate", "They are different items"),
            ],
        )
    pair = combine(quotes.item, keys)
    votes = np.bincount(pair, counted)[pair] * counted
    order = np.lexsort((-votes, quotes.item))
    winner = keys[order[first_rows(quotes.item[order])]][quotes.item]
    odd = (units != "") & (keys != winner)
    warning = "Bids in another unit than the commonest were left out"
    findings.flag("units", quotes, odd & counted, lambda at: f"It is per {units[at]}.", warning)
    return quotes.take(~odd)


def settle_quantities(quotes: Quotes, options: ReadOptions, findings: Findings) -> Quotes:
    """Gives all rows of an item the one quantity that is wanted."""
    if "quantity" not in quotes.numbers:
        return quotes
    item, stated, priced = quotes.item, quotes.numbers["quantity"], ~np.isnan(quotes.price)
    given = ~np.isnan(stated)
    # Where a supplier does not bid, its row often shows a quantity of zero.
    counted = given & (priced | (first_rows(item, given & priced) < 0)[item])
    rows, firsts = _disagreeing(item, stated, counted)
    wanted = of_items(item, np.where(counted, stated, np.nan))
    choice = options.answers.get("quantities")
    if len(rows) and choice not in ("largest", "smallest"):
        raise _which_quantity(quotes, rows, int(firsts[0]), options)
    keep = np.ones(len(quotes), bool)
    if len(rows):
        (np.fmax if choice == "largest" else np.fmin).at(wanted, item[counted], stated[counted])
        other = counted & (stated != wanted[item])
        by_total = other & np.isnan(quotes.number("unit_price"))
        quotes.put("unit_price", by_total, (quotes.each * quotes.number("price_per", 1))[by_total])
        quotes.put("total_price", other, np.nan)
        # A supplier that priced the chosen quantity itself has no need of its other rows.
        offer = combine(item, slots(quotes))
        keep = ~(other & (first_rows(offer, counted & priced & ~other) >= 0)[offer])
        findings.flag(
            "quantities",
            quotes,
            rows[one_each(quotes.item[rows])],
            lambda at: f"Its quantities differ, and {figure(wanted[item[at]])} is used.",
            f"Quantities differ, and the {choice} is used, for",
            at="quantity",
            whole_item=True,
        )
    quotes.numbers["quantity"] = wanted[item]
    return quotes.take(keep)


def _which_quantity(quotes: Quotes, rows: Ints, first: int, options: ReadOptions) -> QuestionError:
    at, stated, supplier = int(rows[0]), quotes.numbers["quantity"], quotes.text("supplier")
    one, other = (
        f"{figure(stated[row])} for {supplier[row]} ({quotes.place(row, 'quantity')})"
        for row in (first, at)
    )
    return QuestionError(
        f"The quantities of {quotes.text('name')[at]} disagree: {one} and {other}."
        f"{_others(quotes, rows)} How many are wanted?",
        [
            questions.answer(options, "quantities", "largest", "The largest quantity"),
            questions.answer(options, "quantities", "smallest", "The smallest quantity"),
            questions.answer(options, "quantities", "separate", "Each: they are different items"),
            *(_filters(quotes, first, at, options) if supplier[first] == supplier[at] else ()),
        ],
    )


def settle_prices(quotes: Quotes, options: ReadOptions, findings: Findings) -> Quotes:
    """Leaves one price for each item, supplier and tier."""
    priced = ~np.isnan(quotes.price)
    slot = slots(quotes)
    key = quotes.item * (slot.max() + 1) + slot
    ordered = np.sort(key[priced])
    if not (ordered[1:] == ordered[:-1]).any():
        return quotes
    key = combine(key)
    terms = [quotes.number(field) for field in ("capacity", "setup_cost", "delivery_probability")]
    content = combine(quotes.each, quotes.text("currency"), *terms)
    rows, firsts = _disagreeing(key, content, priced)
    choice = options.answers.get("prices")
    one_money = bool((quotes.text("currency")[rows] == quotes.text("currency")[firsts]).all())
    if len(rows) and (
        choice not in ("lowest", "first", "last") or (choice == "lowest" and not one_money)
    ):
        raise _which_price(quotes, rows, int(firsts[0]), one_money, options)
    position = np.arange(len(quotes))
    rank = {"lowest": quotes.each, "last": -position}.get(choice or "", position)
    order = np.lexsort((rank, ~priced))
    chosen = order[first_rows(key[order])][key]
    dropped = priced & (chosen != position)
    differs = content != content[chosen]

    def instead(at: int) -> str:
        return f"The price in {quotes.place(int(chosen[at]))} is used instead."

    for kind, marked, warning in (
        ("two_prices", differs, f"Of several prices for one bid, the {choice} is used"),
        ("repeated_row", ~differs, "Repeated bids were counted once"),
    ):
        findings.flag(kind, quotes, dropped & marked, instead, warning)
    return quotes.take(~dropped)


def _which_price(
    quotes: Quotes, rows: Ints, first: int, one_money: bool, options: ReadOptions
) -> QuestionError:
    at = int(rows[0])
    one, other = (
        f"{figure(quotes.price[row])} {quotes.text('currency')[row]}".strip()
        + f" ({quotes.place(row)})"
        for row in (first, at)
    )
    what = "two prices" if quotes.price[first] != quotes.price[at] else "two sets of terms"
    labels = {
        "lowest": "The lowest",
        "first": "The first in the file",
        "last": "The last in the file",
        "separate": "Each: they are for different items",
    }
    if not one_money:
        del labels["lowest"]
    return QuestionError(
        f"{quotes.text('supplier')[at]} has {what} for {quotes.text('name')[at]}: {one} and "
        f"{other}.{_others(quotes, rows)} Which counts?",
        [
            *(questions.answer(options, "prices", name, label) for name, label in labels.items()),
            *_filters(quotes, first, at, options),
        ],
    )


def _filters(quotes: Quotes, first: int, second: int, options: ReadOptions) -> list[Choice]:
    """Choices by any column of few values that tells two rows apart, such as a round."""
    table = quotes.offers[quotes.offer[first]].table
    if table is not quotes.offers[quotes.offer[second]].table:
        return []
    grid, choices = table.grid, []
    for role in table.having("ignore", "measure", "quantity", "category", "status", "detail"):
        cells = grid.codes[quotes.row[[first, second]], role.index]
        values = np.unique(grid.codes[table.rows, role.index])
        few = len(values) <= min(_FEW, len(table.rows) // 2)
        if role.shared and cells.all() and cells[0] != cells[1] and few:
            heading = table.reference(role)
            choices += [
                questions.where(options, heading, one_line(grid.texts[v])) for v in values if v
            ]
    return choices
