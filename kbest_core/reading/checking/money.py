"""Gives each quote the ISO code of its currency."""

import numpy as np

from kbest_core.model.errors import InputError, listed
from kbest_core.model.scenario import Currency
from kbest_core.reading import questions
from kbest_core.reading.extraction.findings import Findings
from kbest_core.reading.extraction.quotes import Quotes
from kbest_core.reading.keys import combine, first_rows
from kbest_core.reading.language.currencies import SHARED_SIGNS
from kbest_core.reading.options import ReadOptions
from kbest_core.reading.report import Reading

BARE_DOLLAR = "dollar"  # the kind of finding, where nothing in the file says which dollar it is


def settle_currencies(quotes: Quotes, options: ReadOptions, findings: Findings) -> None:
    """For quotes that all have a price. A blank is the supplier's only currency, if it has one."""
    if "currency" not in quotes.texts:
        return
    marks = quotes.texts["currency"]
    pair = combine(quotes.firm, marks)
    rows = first_rows(pair).tolist()
    own: dict[int, set[str]] = {}
    for row in rows:
        own.setdefault(quotes.firm[row], set()).add(marks[row])
    everywhere = set().union(*own.values())

    def code(row: int, mark: str) -> str:
        if mark not in SHARED_SIGNS:
            return mark
        if mark == "$" and "dollar" in options.answers:
            return options.answers["dollar"]
        family = set(SHARED_SIGNS[mark]) - {""}
        named = sorted(own[quotes.firm[row]] & family or everywhere & family)
        if len(named) > 1 or (not named and not SHARED_SIGNS[mark][0] and everywhere - {mark, ""}):
            raise _which(quotes, row, mark, named or sorted(family), options)
        usual = SHARED_SIGNS[mark][0]
        if mark == "$" and not own[quotes.firm[row]] & family:
            if named and named != [usual]:  # a file marks the foreign dollar as often as its own
                raise _which(quotes, row, mark, [usual, *named], options)
            if not named and not findings.counts[BARE_DOLLAR]:
                advice = "For another dollar, add --answer dollar=CODE."
                text = f'"$" was taken for {usual}.'
                findings.note(BARE_DOLLAR, text, *quotes.cell(row), advice=advice)
        return named[0] if named else usual

    codes = []
    for row in rows:
        given = {marks[row]} - {""} or own[quotes.firm[row]] - {""}
        found = {code(row, mark) for mark in given}
        if len(found) > 1:
            raise InputError(
                f"The price from {quotes.who(row)} in {quotes.place(row)} has no currency, and "
                f"that supplier quotes in {listed(sorted(found))}. Fill it in."
            )
        codes.append(found.pop() if found else "")
    quotes.texts["currency"] = np.array(codes, object)[pair]
    if "" in codes and (named := sorted(set(codes) - {""})):
        unnamed = [row for row, found in zip(rows, codes, strict=True) if not found]
        text = (
            f"No currency is given for {listed(quotes.text('supplier')[unnamed])}, while others "
            f"quote in {listed(named)}. Their prices count as the base currency."
        )
        findings.warn("currency", text, *quotes.cell(unnamed[0]))


def in_base_dollars(reading: Reading, options: ReadOptions, currency: Currency) -> ReadOptions:
    """The options under which a bare "$" is the scenario's base, where that is another dollar.

    A rate for USD shows that US dollars are meant. Beside other currencies the choice could
    change the award, so it is a question.
    """
    other_dollar = currency.base in SHARED_SIGNS["$"][1:] and "USD" not in currency.rates
    if not other_dollar or not reading.report.counts.get(BARE_DOLLAR):
        return options
    choice = questions.answer(options, "dollar", currency.base, currency.base)
    if len(reading.auction.currencies) > 1:
        raise questions.QuestionError(
            f'"$" in the bids could be {currency.base}, the base currency, or USD. If it is USD, '
            "give the scenario's [currency] a rate for it.",
            [choice],
        )
    return choice.options


def _which(
    quotes: Quotes, row: int, sign: str, codes: list[str], options: ReadOptions
) -> InputError:
    text = f'"{sign}" in {quotes.place(row)} could be {" or ".join(codes)}.'
    if sign != "$":
        return InputError(f"{text} Write the code in its place.")
    choices = [questions.answer(options, "dollar", code, code) for code in codes]
    return questions.QuestionError(f"{text} Which is it?", choices)
