"""Collects findings for the report, and the few warnings that sum them up."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from kbest_core.model.arrays import Array
from kbest_core.reading.extraction.quotes import Quotes
from kbest_core.reading.grids.grid import Grid
from kbest_core.reading.messages import several
from kbest_core.reading.report import Finding

_MOST_OF_A_KIND = 500


@dataclass
class Findings:
    """Findings carry a place. Warnings are grouped by kind, and stay with the auction."""

    found: list[Finding] = field(default_factory=list)
    counts: Counter[str] = field(default_factory=Counter)
    warnings: list[str] = field(default_factory=list)
    advice: dict[str, str] = field(default_factory=dict)  # see `Report.advice`

    def note(
        self,
        kind: str,
        message: str,
        grid: Grid,
        row: int | None = None,
        column: int | None = None,
        advice: str = "",
    ) -> None:
        """A finding for the report alone."""
        if advice:
            self.advice[message] = advice
        self.counts[kind] += 1
        if self.counts[kind] <= _MOST_OF_A_KIND:
            self.found.append(Finding(kind, message, grid.name, *grid.locate(row, column)))

    def warn(
        self,
        kind: str,
        message: str,
        grid: Grid,
        row: int | None = None,
        column: int | None = None,
        advice: str = "",
    ) -> None:
        """A finding that is also a warning."""
        self.note(kind, message, grid, row, column, advice)
        if message not in self.warnings:
            self.warnings.append(message)

    def flag(
        self,
        kind: str,
        quotes: Quotes,
        rows: Array,
        message: str | Callable[[int], str],
        warning: str = "",
        *,
        at: str = "",
        whole_item: bool = False,
        advice: str = "",
        brief: Callable[[int], str] | None = None,
    ) -> None:
        """A finding for each of these quotes, `at` one of its fields, and one warning for all.

        The warning names each by its item and supplier, or else as `brief` does.
        """
        rows = np.flatnonzero(rows) if rows.dtype == bool else rows
        if not len(rows):
            return
        names, suppliers = quotes.text("name"), quotes.text("supplier")
        for row in rows[: max(_MOST_OF_A_KIND - self.counts[kind], 0)].tolist():
            grid, line, column = quotes.cell(row, at)
            place = grid.locate(line, None if whole_item and not at else column)
            supplier = "" if whole_item else suppliers[row]
            text = message if isinstance(message, str) else message(row)
            self.found.append(Finding(kind, text, grid.name, *place, names[row], supplier))
        self.counts[kind] += len(rows)
        if warning:
            name = brief or (names.item if whole_item else quotes.who)
            named = (name(int(row)) for row in rows)
            self.warnings.append(f"{warning}: {several(named, len(rows))}.")
            if advice:
                self.advice[self.warnings[-1]] = advice

    def absorb(self, other: "Findings") -> None:
        self.found += other.found
        self.counts += other.counts
        self.advice |= other.advice
        self.warnings += [text for text in other.warnings if text not in self.warnings]
