"""Chooses the sheets to use: a repeated one counts once, and spread bidders are joined."""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from itertools import combinations
from pathlib import PurePath

import numpy as np

from kbest_core.model.errors import InputError, listed, nearest
from kbest_core.reading import questions
from kbest_core.reading.extraction.sheets import SheetReading, read_sheet
from kbest_core.reading.grids.grid import Grid
from kbest_core.reading.keys import name_key
from kbest_core.reading.language.headings import NAMES, PRICES
from kbest_core.reading.language.names import reference_kind
from kbest_core.reading.layout.table import NoBidsError
from kbest_core.reading.options import ALL_SHEETS, ReadOptions


def read_sheets(files: Sequence[list[Grid]], options: ReadOptions) -> list[list[SheetReading]]:
    """Reads the sheets of each file that may be wanted. Raises nothing."""
    found = []
    for grids in files:
        named = [grid for grid in grids if _is_named(grid, options)]
        alone = len(files) == 1 and len(named or grids) == 1
        sheets = [
            read_sheet(grid, options, alone)
            if grid in (named or grids)
            else SheetReading(grid, note="Another sheet was chosen.")
            for grid in grids
        ]
        priced = [sheet for sheet in sheets if sheet.quotes is not None]
        if len(files) == 1 and not alone and len(priced) == 1 and priced[0].named_by_sheet:
            # No other sheet has bids, so its name is no evidence of a supplier.
            sheets[sheets.index(priced[0])] = read_sheet(priced[0].grid, options, alone=True)
        found.append(sheets)
    # The same words over the prices of several sheets are the form's, and no firm's name.
    above = [s for sheets in found for s in sheets if s.table and s.table.supplier_from == "above"]
    uses = Counter(sheet.table.supplier for sheet in above if sheet.table)
    by_file = options.changed(answers={**options.answers, "supplier": "file"})
    for sheets in found:
        for n, sheet in enumerate(sheets):
            if sheet in above and sheet.table and uses[sheet.table.supplier] > 1 and len(files) > 1:
                sheets[n] = read_sheet(sheet.grid, by_file, alone=False)
    return found


def _is_named(grid: Grid, options: ReadOptions) -> bool:
    wanted = name_key(options.sheet or "")
    return bool(wanted) and wanted in (name_key(grid.name), name_key(grid.title))


def choose_sheets(files: list[list[SheetReading]], options: ReadOptions) -> None:
    """Marks the sheets to use, or raises the most telling error."""
    grids = [sheet.grid for sheets in files for sheet in sheets]
    if options.sheet not in (None, "", ALL_SHEETS) and not any(
        _is_named(g, options) for g in grids
    ):
        closest = nearest(options.sheet or "", [grid.name for grid in grids])
        raise InputError(f'No sheet is named "{options.sheet}". {closest}')
    for sheets in files:
        used = _choose(sheets, options)
        for sheet in used:
            sheet.used, sheet.note = True, "Read as bids."
        if len(files) > 1 and len(used) == 1 and used[0].named_by_sheet:
            _name_by_file(used[0])


def _name_by_file(sheet: SheetReading) -> None:
    assert sheet.quotes is not None
    name = PurePath(sheet.grid.file).stem
    for quotes in (sheet.quotes, *(part.quotes for part in sheet.extracts)):
        quotes.texts["supplier"] = np.full(len(quotes), name, object)


class _Content:
    """What a sheet's bids come to, for comparing it with the other sheets."""

    def __init__(self, sheet: SheetReading) -> None:
        assert sheet.quotes is not None
        self.sheet, self.quotes = sheet, sheet.quotes.take(sheet.quotes.price > 0)
        names = set(self.quotes.text("supplier").tolist())
        self.firms = {name_key(name) for name in names if not reference_kind(name)}

    @cached_property
    def _of_firms(self) -> np.ndarray:
        names = self.quotes.text("supplier").tolist()
        return np.array([not self.firms or name_key(name) in self.firms for name in names], bool)

    @cached_property
    def amounts(self) -> Counter[float]:
        amounts = self.quotes.each * self.quotes.units
        return Counter(np.round(amounts[self._of_firms], 2).tolist())

    @cached_property
    def prices(self) -> Counter[float]:
        return Counter(np.round(self.quotes.price[self._of_firms], 6).tolist())

    @cached_property
    def items(self) -> set[str]:
        fields: list[str] = [f for f in ("item", "description") if f in self.quotes.texts]
        fields = fields or ["line"]
        return {name_key(text) for f in fields for text in set(self.quotes.text(f))} - {""}

    def merit(self) -> tuple[object, ...]:
        """Of sheets with the same bids, the fullest, and the one that a buyer can check."""
        table = self.sheet.table
        described = bool(table and any(not r.numeric for r in table.having("item", "description")))
        totals = any(part.body.totals for part in self.sheet.extracts)
        return self.amounts.total(), self.sheet.has_quantities, described, totals

    def repeats(self, other: "_Content") -> bool:
        renamed = len(other.firms) > 1 and (self.amounts.total() > 7 or self.sheet.named_by_sheet)
        if not (self.firms <= other.firms or renamed) or not self.firms:
            return False
        if self.amounts <= other.amounts:
            return True
        return not self.sheet.has_quantities and self.prices <= other.prices


def _choose(sheets: list[SheetReading], options: ReadOptions) -> list[SheetReading]:
    tried = [sheet for sheet in sheets if sheet.quotes is not None or sheet.error]
    shown = [sheet for sheet in tried if not sheet.grid.hidden]
    if all(isinstance(sheet.error, NoBidsError) for sheet in shown):
        shown = tried
    good = [sheet for sheet in shown if sheet.quotes is not None]
    _raise_what_matters(shown, good)
    others = [sheet for sheet in tried if sheet.quotes is not None and sheet not in shown]
    if len(good) + len(others) == 1:
        _mention_unread(good, shown)
        return good

    kept: list[_Content] = []
    contents = sorted(map(_Content, good), key=_Content.merit, reverse=True)
    for content in contents + [_Content(sheet) for sheet in others]:
        if same := next((other for other in kept if content.repeats(other)), None):
            content.sheet.note = f"It repeats bids of {same.sheet.grid.name}."
        else:
            kept.append(content)
    aside = [c for c in kept if c.sheet in others]
    if options.sheet != ALL_SHEETS:
        aside += [c for c in kept if c not in aside and _is_summary(c, kept)]
    kept = [content for content in kept if content not in aside]
    if options.sheet != ALL_SHEETS and not _belong_together(kept):
        raise _which_sheet([content.sheet for content in kept], options)
    used = [sheet for sheet in good if any(content.sheet is sheet for content in kept)]
    for content in aside:
        why = "is hidden" if content.sheet in others else "has no quantities"
        content.sheet.note, name = f"It {why}.", content.sheet.grid.name
        text = f'Sheet "{name}" was skipped, as it {why}.'
        advice = f"To read it instead, add {questions.flag('sheet', name)}."
        used[0].findings.warn("sheet", text, content.sheet.grid, advice=advice)
    _mention_unread(used, shown)
    return used


def _raise_what_matters(sheets: list[SheetReading], good: list[SheetReading]) -> None:
    """A fault counts on any sheet that may hold bids."""
    failed = [sheet for sheet in sheets if sheet.error]
    counted = any(sheet.has_quantities for sheet in good)
    for sheet in failed:
        assert sheet.error
        if not isinstance(sheet.error, NoBidsError) and (sheet.has_quantities or not counted):
            raise sheet.error
    if not good:
        likeliest = max(
            failed,
            key=lambda s: len(s.table.having(*NAMES, *PRICES, "quantity")) if s.table else -1,
        )
        assert likeliest.error
        raise likeliest.error


def _mention_unread(used: list[SheetReading], sheets: list[SheetReading]) -> None:
    """Where bids are spread over sheets, one that could not be read may be a supplier's."""
    spread = len(used) > 1 or used[0].named_by_sheet
    for sheet in sheets:
        doubtful = sheet.error and (spread or not isinstance(sheet.error, NoBidsError))
        if doubtful and np.count_nonzero(sheet.grid.numbers) > 1:
            text = f"Sheet {sheet.grid.name} holds figures, and was not read as bids."
            used[0].findings.warn("sheet", text, sheet.grid)


def _is_summary(content: _Content, kept: list[_Content]) -> bool:
    """Scores or totals of the same suppliers, beside a sheet that has quantities."""
    return not content.sheet.has_quantities and any(
        other.sheet.has_quantities
        and not other.sheet.grid.hidden
        and len(other.firms) > 1
        and (content.sheet.named_by_sheet or (content.firms and content.firms <= other.firms))
        for other in kept
    )


def _belong_together(contents: list[_Content]) -> bool:
    """Whether the sheets hold different suppliers' bids for the same items."""
    bidding = [content for content in contents if content.firms]
    if len({content.sheet.named_by_sheet for content in bidding}) > 1:
        return False
    if any(a.firms & b.firms for a, b in combinations(contents, 2)):
        return False
    return len(contents) == 1 or all(
        any(
            2 * len(a.items & b.items) >= min(len(a.items), len(b.items))
            for b in contents
            if b is not a
        )
        for a in contents
    )


def _which_sheet(sheets: list[SheetReading], options: ReadOptions) -> questions.QuestionError:
    names = [sheet.grid.name for sheet in sheets]
    return questions.QuestionError(
        f"Sheets {listed(names)} hold different bids. Which is to be awarded?",
        [
            *(questions.setting(options, "sheet", name, f"Only {name}") for name in names),
            questions.setting(options, "sheet", ALL_SHEETS, "All of them together"),
        ],
    )
