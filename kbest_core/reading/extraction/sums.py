"""Tells a row that sums others, whatever its label."""

import re
from collections import defaultdict
from functools import cached_property

import numpy as np

from kbest_core.model.arrays import Array, Bools, Floats, Ints
from kbest_core.reading.grids.numerals import rough
from kbest_core.reading.language.headings import PRICES
from kbest_core.reading.layout.table import Role, Table

_MOST_SCANS = 300  # of the whole table, each for one supplier's total
_MOST_UNLABELLED = 2_000
_MOST_IN_OUTLINE = 20_000
_CHILD = re.compile(r"\w{1,3}(\.\d+)+\.?")


class Sums:
    """Running totals of a table's price columns, over its `ordinary` rows."""

    def __init__(self, table: Table, rows: Ints, ordinary: Bools) -> None:
        self._table, self._rows, self._ordinary = table, rows, ordinary
        self._breaks = np.flatnonzero(~ordinary)
        self._scans = 0

    def _read(self, roles: list[Role]) -> Floats:
        grid = self._table.grid
        codes = self._table.codes(roles, self._rows)
        return np.nan_to_num(rough(grid, codes * grid.numeric[codes]))

    @cached_property
    def values(self) -> Floats:
        """[row, price column]; 0 for a blank."""
        return self._read(self._table.having(*PRICES))

    @cached_property
    def _ways(self) -> Floats:
        """[row, way, price column]: a total may add up the cells, or cells x quantities."""
        ways = [self.values]
        for role in self._table.having("quantity")[:1]:
            ways.append(self.values * self._read([role]))
        return np.stack(ways, axis=1)

    @cached_property
    def _terms(self) -> Floats:
        return self._ways * self._ordinary[:, None, None]

    @cached_property
    def _running(self) -> Floats:
        return _accumulate(self._terms)

    def _spans(self, at: int) -> tuple[tuple[int, int], ...]:
        """The run of rows above, the run below, all above, and all."""
        before = np.searchsorted(self._breaks, at)
        after = np.searchsorted(self._breaks, at, side="right")
        top = self._breaks[before - 1] + 1 if before else 0
        stop = self._breaks[after] if after < len(self._breaks) else len(self._rows)
        return (top, at), (at + 1, stop), (0, at), (0, len(self._rows))

    def side(self, at: int, only: Array | None = None, least: int = 1) -> str:
        """Whether a row sums those "above" or "below" it, or neither. `only` picks the rows."""
        printed = self.values[at]
        if not printed.any() or (only is not None and self._scans >= _MOST_SCANS):
            return ""
        running, counted = self._running, self._ordinary
        if only is not None:
            self._scans += 1
            running, counted = _accumulate(self._terms * only[:, None, None]), counted & only
        for (top, stop), side in zip(self._spans(at), ("above", "below") * 2, strict=True):
            close = _close(running[stop] - running[top], printed, stop - top)
            if close[:, printed != 0].any(axis=0).mean() > 0.5 and counted[top:stop].sum() >= least:
                return side
        return ""

    def parents(self, kept: Bools) -> list[int]:
        """Rows of an outline that sum their children, as 2 does 2.1 and 2.2."""
        table, grid = self._table, self._table.grid
        numbering = [
            r for r in table.roles[:3] if r.shared and r.field not in (*PRICES, "quantity")
        ]
        numbering = [r for r in numbering if any(map(_CHILD.fullmatch, table.texts(r)))]
        if not numbering or len(self._rows) > _MOST_IN_OUTLINE:
            return []
        texts = grid.texts[table.codes(numbering, self._rows)[:, 0]]
        numbers = [text.removesuffix(".0").rstrip(".") for text in texts]
        firms = map(tuple, table.codes(table.having("supplier"), self._rows).tolist())
        keys = list(zip(firms, numbers, strict=True))
        above = [[n[:cut] for cut in range(1, len(n[:20])) if n[cut] == "."] for n in numbers]
        branches = {(firm, n) for (firm, _), stems in zip(keys, above, strict=True) for n in stems}
        leaves = defaultdict(list)
        for at in np.flatnonzero(kept).tolist():
            for stem in above[at] if keys[at] not in branches else ():
                leaves[keys[at][0], stem].append(at)
        found = []
        for at in np.flatnonzero(kept).tolist():
            if (children := leaves.get(keys[at])) and (printed := self.values[at]).any():
                close = _close(self._ways[children].sum(axis=0), printed, len(children))
                if close[:, printed != 0].any(axis=0).mean() > 0.5:
                    found.append(at)
        return found

    def unlabelled(self) -> dict[int, str]:
        """Ordinary rows that are the sum of three or more next to them, in every column."""
        found: dict[int, str] = {}
        if len(self._rows) > _MOST_UNLABELLED or self.values.shape[1] < 2:
            return found
        running, top = self._running[:, 0], 0
        for at in range(len(self._rows)):
            printed = self.values[at]
            if not self._ordinary[at]:
                top = at + 1
            elif np.count_nonzero(printed) < 2:
                continue
            elif at - top > 2 and _close(running[at] - running[top], printed, 0).all():
                found[at], top = "above", at + 1
            elif at == top and _close(running[at + 4 :] - running[at + 1], printed, 0).all(1).any():
                stops = _close(running[at + 4 :] - running[at + 1], printed, 0).all(axis=1)
                found[at], top = "below", at + 4 + int(stops.argmax())
        return found


def _accumulate(terms: Floats) -> Floats:
    return np.concatenate([np.zeros_like(terms[:1]), np.cumsum(terms, axis=0)])


def _close(sums: Floats, printed: Floats, lines: int) -> Bools:
    slack = np.minimum(0.005 * (lines + 1), 1e-3 * np.abs(printed)) + 1e-9 * np.abs(printed)
    return np.abs(sums - printed) <= slack
