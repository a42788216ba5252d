"""Reads the numbers of a table, and decides its decimal mark."""

from dataclasses import dataclass

import numpy as np

from kbest_core.model.arrays import Array, Bools, Floats, Ints
from kbest_core.reading import questions
from kbest_core.reading.extraction.findings import Findings
from kbest_core.reading.grids.numerals import Numerals, parse
from kbest_core.reading.language.words import is_no_bid
from kbest_core.reading.layout.table import Role, Table
from kbest_core.reading.messages import figure, quoted
from kbest_core.reading.options import ReadOptions

_MARK_NAMES = {".": "point", ",": "comma"}


@dataclass(frozen=True)
class Values:
    """One column. `unit`, `currency` and `per` are None where no cell has one."""

    codes: Array
    value: Floats  # NaN for a blank, for "no bid", and where unreadable
    unreadable: Bools
    unit: Array | None
    currency: Array | None
    per: Floats | None


def read_values(
    table: Table, rows: Ints, cells: dict[Role, Array], options: ReadOptions, findings: Findings
) -> dict[Role, Values]:
    """The numbers in these columns, whose codes are given for `rows`."""
    grid = table.grid
    used = np.zeros(len(grid.texts), bool)
    for codes in cells.values():
        used[codes] = True
    distinct, position = np.flatnonzero(used), np.cumsum(used) - 1
    found = parse(grid, distinct)
    wordy = np.flatnonzero(np.isnan(found.point) & np.isnan(found.comma))
    unreadable = np.zeros(len(distinct), bool)
    unreadable[wordy] = [not is_no_bid(text) for text in grid.texts[distinct[wordy]]]

    at = {role: position[codes] for role, codes in cells.items()}
    marks = _decimal_marks(table, rows, found, at, options, findings)
    under = {mark: found.under(mark) for mark in set(marks.values())}
    if options.decimal:  # a number that contradicts the user is not read the other way
        value = found.point if options.decimal == "." else found.comma
        unreadable |= np.isnan(value) & ~np.isnan(under.get(options.decimal, value))
        under[options.decimal] = value
    has_unit, has_sign, has_per = found.unit != "", found.currency != "", found.per > 0
    return {
        role: Values(
            cells[role],
            under[marks[role]][p],
            unreadable[p],
            found.unit[p] if has_unit[p].any() else None,
            found.currency[p] if has_sign[p].any() else None,
            found.per[p] if has_per[p].any() else None,
        )
        for role, p in at.items()
    }


def _decimal_marks(
    table: Table,
    rows: Ints,
    found: Numerals,
    at: dict[Role, Array],
    options: ReadOptions,
    findings: Findings,
) -> dict[Role, str]:
    """For each column. 1.200 is read as the column's other numbers are, or else the table's."""
    if options.decimal:
        return dict.fromkeys(at, options.decimal)
    proves, ambiguous = {".": found.only_point, ",": found.only_comma}, found.ambiguous
    shown = {role: {m for m, proof in proves.items() if proof[p].any()} for role, p in at.items()}
    everywhere = set().union(*shown.values())
    in_bids = set().union(*(marks for role, marks in shown.items() if role.field != "measure"))
    marks = {}
    for role, p in at.items():
        evidence = shown[role] or in_bids or everywhere
        unsure = np.flatnonzero(ambiguous[p])
        if not evidence and len(unsure) and _point_by_custom(table, found, p[unsure]):
            evidence = {"."}
        if len(evidence) != 1 and len(unsure):
            raise _which_mark(table, role, int(rows[unsure[0]]), found, p[unsure[0]], options)
        if len(shown[role]) > 1:
            rarer = min(proves, key=lambda mark: proves[mark][p].sum())
            row = int(rows[proves[rarer][p].argmax()])
            text = (
                f"Decimal points and decimal commas are mixed in {role.label} of "
                f"{table.grid.name}. Each number was read the one way that it can be."
            )
            findings.warn("decimal", text, table.grid, row, role.index)
        marks[role] = min(evidence, default=".")
    return marks


def _point_by_custom(table: Table, found: Numerals, unsure: Array) -> bool:
    """Whether custom settles it: 1.250 between commas, or $1,250."""
    has_point = found.point[unsure] < found.comma[unsure]
    signs = found.currency[unsure]
    between_commas = table.grid.separator == "," and bool((signs != "EUR").all())
    writes_points = np.isin(signs, ["$", "USD", "GBP", "INR", "JPY", "¥"])
    return bool(np.where(has_point, between_commas, writes_points).all())


def _which_mark(
    table: Table, role: Role, row: int, found: Numerals, at: int, options: ReadOptions
) -> questions.QuestionError:
    text = quoted(table.grid.texts[table.grid.unmerged(role.index)[row]])
    readings = {".": found.point[at], ",": found.comma[at]}
    plain = {mark: figure(value).replace(",", "") for mark, value in readings.items()}
    return questions.QuestionError(
        f"{text} in {table.grid.place(row, role.index)} could be {plain['.']} or {plain[',']}. "
        "Which decimal mark does the file use?",
        [
            questions.setting(options, "decimal", mark, f"A decimal {name}: it is {plain[mark]}")
            for mark, name in _MARK_NAMES.items()
        ],
    )
