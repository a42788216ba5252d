"""Gives each quote the ISO code of its currency."""

import numpy as np

from kbest_core.model.errors import InputError, listed
from kbest_core.reading import questions
from kbest_core.reading.currencies import SHARED_SIGNS
from kbest_core.reading.findings import Findings
from kbest_core.reading.options import ReadOptions
from kbest_core.reading.quotes import Quotes, combine, first_rows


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
        return named[0] if named else SHARED_SIGNS[mark][0]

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


def _which(
    quotes: Quotes, row: int, sign: str, codes: list[str], options: ReadOptions
) -> InputError:
    text = f'"{sign}" in {quotes.place(row)} could be {" or ".join(codes)}.'
    if sign != "$":
        return InputError(f"{text} Write the code in its place.")
    choices = [questions.answer(options, "dollar", code, code) for code in codes]
    return questions.QuestionError(f"{text} Which is it?", choices)
