"""Sorts the rows of a table into bids, section headings, totals and notes."""

from dataclasses import dataclass, field

import numpy as np

from kbest_core.model.arrays import Array, Bools, Ints
from kbest_core.reading.extraction.findings import Findings
from kbest_core.reading.extraction.sums import Sums
from kbest_core.reading.grids.grid import matches
from kbest_core.reading.keys import last_marked
from kbest_core.reading.language import labels
from kbest_core.reading.language.headings import NAMES, PRICES
from kbest_core.reading.language.words import is_no_bid, unit_key
from kbest_core.reading.layout.one_supplier import supplier_label
from kbest_core.reading.layout.table import Table
from kbest_core.reading.messages import one_line, quoted, several

_MOST_ODD_ROWS = 1_000  # with more, rows that lack a quantity are just how the table is kept
_LABELS = (*NAMES, "category", "detail", "unit", "quantity", "supplier")


@dataclass
class Body:
    """The rows of a table, sorted. Rows are the grid's."""

    rows: Ints  # those that are about an item
    sections: Array  # for each of them, the heading that it stands under
    totals: list[tuple[int, str]] = field(default_factory=list)  # row and label


class _Sorter:
    """Ordinary rows are told in bulk; only the others are looked at one by one."""

    def __init__(self, table: Table, rows: Ints, findings: Findings) -> None:
        self.table, self.grid, self.rows, self.findings = table, table.grid, rows, findings
        self.long = table.supplier_from == "column"
        self.counts = bool(table.having("quantity"))
        self.named = self._any(*NAMES)
        self.firm = self._any("supplier", merged=True)
        self.quantity = self._any("quantity", merged=True)
        self.unit_price = self._any("unit_price", numeric=True)
        self.priced = self._any(*PRICES, numeric=True)
        self.worded = self._any(*PRICES)
        self.last_priced = int(np.flatnonzero(self.priced).max(initial=-1))
        self.tiered = bool(table.having("min_quantity", "share"))
        self.margin_total = self._margin_totals()
        sieved = self._sieve() | self.margin_total
        if self.long:
            ordinary = self.firm & (self.priced | (np.arange(len(rows)) < self.last_priced))
            ordinary &= self.worded | self.named | (self.grid.filled[rows] > 1)
            ordinary |= self.named & self.quantity & self.unit_price
        else:
            ordinary = self.named & (self.quantity if self.counts else self.priced)
            ordinary &= self.grid.numbers[rows] > 0
            if (uncounted := self.named & self.unit_price & ~ordinary).sum() > _MOST_ODD_ROWS:
                ordinary |= uncounted
        self.ordinary = ordinary & ~sieved
        self.keep = self.ordinary.copy()
        self.headings: dict[int, str] = {}
        self.totals: list[tuple[int, str]] = []
        self.lost: list[str] = []
        self.closed = False  # a total has been passed, and no item since
        self.last_ordinary = int(np.flatnonzero(self.ordinary).max(initial=-1))
        self.sums = Sums(table, rows, self.ordinary)

    def _any(self, *fields: str, numeric: bool = False, merged: bool = False) -> Bools:
        found = np.zeros(len(self.rows), bool)
        for role in self.table.having(*fields):
            column = self.grid.unmerged(role.index) if merged else self.grid.codes[:, role.index]
            codes = column[self.rows]
            found |= self.grid.numeric[codes] if numeric else codes > 0
        return found

    def _margin_totals(self) -> Bools:
        """Rows of no item and no supplier that say "Total" in the first column, whatever it is."""
        first = self.grid.codes[self.rows, 0] * ~(self.firm | self._any("item", "description"))
        distinct = np.unique(first).tolist()
        codes = [code for code in distinct if labels.only_says_total(self.grid.texts[code])]
        return np.isin(first, codes)

    def _sieve(self) -> Bools:
        """Rows whose label could be that of a total or a footer."""
        fields = (*NAMES, "supplier", "category", "unit", "quantity")
        codes = self.table.codes(self.table.having(*fields), self.rows)
        used = np.zeros(len(self.grid.texts), bool)
        used[codes] = True
        passed = np.flatnonzero(used)[matches(self.grid.arrow.filter(used), labels.SIEVE)]
        totals, footers = np.zeros_like(used), np.zeros_like(used)
        for code in passed:
            text = self.grid.texts[code]
            totals[code] = labels.says_total(text)
            footers[code] = labels.is_footer(text) or labels.is_charge(text)
        # A row with a quantity and a unit price is an item, unless it can only be a total.
        sure = self.named & self._any("quantity", numeric=True, merged=True) & self.unit_price
        for code in np.flatnonzero(totals):
            if not labels.only_says_total(self.grid.texts[code]):
                totals[code], footers[code] = False, True
        return totals[codes].any(axis=1) | (footers[codes].any(axis=1) & ~sure)

    def cells(self, at: int, *fields: str) -> list[str]:
        row = self.grid.codes[self.rows[at]]
        roles = self.table.having(*fields or _LABELS)
        if not fields and not any(row[role.index] for role in roles):
            roles = [role for role in self.table.having("ignore", "contract") if role.shared]
        return [one_line(self.grid.texts[row[role.index]]) for role in roles if row[role.index]]

    def sort(self, at: int) -> None:
        row, cells = int(self.rows[at]), self.cells(at)
        label = " ".join(cells) or " ".join(filter(None, self.grid.row(row)))
        total = next((cell for cell in cells if labels.says_total(cell)), "")
        if not total and self.margin_total[at]:
            total = self.grid.row(row)[0]
        if self.table.supplier_from == "sections" and supplier_label(self.grid.row(row)):
            self.headings[at] = supplier_label(self.grid.row(row))
        elif total and self._is_total(at, total):
            self._total(at, total)
            if labels.is_base_bid(total) and self.sums.side(at) == "below":
                self.headings[at] = total
        elif not self.priced[at]:
            self._unpriced(at, label)
        elif self.long and self.firm[at]:
            self._supplier_row(at)
        else:
            self._figures(at, label if cells else "")

    def _total(self, at: int, label: str) -> None:
        self.totals.append((int(self.rows[at]), label))
        self.closed = at > self.last_ordinary
        if self.table.plain and self.named[at] and self.firm[at]:  # it has the form of a bid
            self.lost.append(f"row {self.rows[at] + 1} ({label[:40]}, a sum of other rows)")
        self._skip(at, f"{quoted(label)} is a total, not an item." if label else "It is a total.")

    def _skip(self, at: int, why: str) -> None:
        self.findings.note("row_skipped", why, self.grid, int(self.rows[at]))

    def lose(self, at: int, label: str) -> None:
        """Skips a row whose figures may have been meant as prices."""
        self._skip(at, f"It holds figures, and is not an item: {quoted(label)}.")
        row, column = self.grid.locate(int(self.rows[at]), None)
        place = f"row {row}" if row else f"column {column}"
        self.lost.append(f"{place} ({label[:40]})" if label else place)

    def _is_total(self, at: int, label: str) -> bool:
        strict = labels.only_says_total(label)
        if labels.is_base_bid(label) and not self.priced[at]:
            return False
        if self.priced[at] and not self.counts and not self.ordinary[:at].any():
            return bool(self.sums.side(at, least=2))  # "Base bid" may itself be what is priced
        if not (self.long and self.firm[at]):
            bare = self.counts and not self.quantity[at] and not self._is_lump_sum(at)
            unit_only = self.unit_price[at] and bool(self.table.having("total_price"))
            return strict or (bare and not unit_only) or bool(self.sums.side(at, least=2))
        if label in self.cells(at, "supplier"):  # "Alder Total", or a firm of that name
            if self.named[at] and self.unit_price[at]:
                return False
            no_unit_price = not self.unit_price[at] and bool(self.table.having("unit_price"))
            return (no_unit_price and not self.named[at]) or bool(self.sums.side(at, least=2))
        if self.quantity[at] and self.unit_price[at] and self.table.plain:
            return False
        if strict and not self.table.plain and not (self.quantity[at] and self.unit_price[at]):
            return True
        column = self.grid.codes[self.rows, self.table.having("supplier")[0].index]
        return bool(self.sums.side(at, column == column[at], least=2))

    def _is_lump_sum(self, at: int) -> bool:
        return any(unit_key(unit) == "ls" for unit in self.cells(at, "unit", "quantity"))

    def _supplier_row(self, at: int) -> None:
        names = self.cells(at, "item", "description")
        if names and labels.is_footer(names[0]) and not self.quantity[at] and not self.table.plain:
            self.lose(at, names[0])
        else:
            self.keep[at] = True

    def _figures(self, at: int, label: str) -> None:
        """A row with prices that lacks a name, a quantity or a supplier."""
        counted = [cell[-1].isdigit() for cell in self.cells(at, "quantity")]
        rate = "%" in self.cells(at, "unit") or not (all(counted) or self._is_lump_sum(at))
        aside = any(map(labels.is_aside, [label, *self.cells(at, "item", "description")]))
        if aside and rate:
            self.lose(at, label)
            return
        full = self.named[at] and self.quantity[at]
        least = 1 if self._could_be_subtotal(at) else 2
        numbered = bool(self.cells(at, "line", "unit")) and len(self.cells(at)) > 1
        numbered &= bool(self.cells(at, "unit")) or not self.sums.side(at, least=least)
        if full or (self.tiered and self.unit_price[at] and not label.strip(" 0123456789")):
            self.keep[at] = True
        elif not self.sums.values[at].any() and not self.named[at]:
            self._skip(at, "It holds only zeros.")
        elif numbered and self.named[at] and not self.closed:
            self.keep[at] = True
        elif side := self.sums.side(at, least=least):
            self._total(at, label)
            if side == "below" and label:
                self.headings[at] = label
        elif aside or (self.closed and not self.quantity[at] and self.counts):
            self.lose(at, label)
        elif (
            self.named[at]
            or (self.unit_price[at] and (self.long or self.quantity[at]))
            or (self.cells(at, "detail") and self.unit_price[at])
        ):
            self.keep[at] = True
        elif at > self.last_ordinary and not label and not self.totals:
            self._total(at, "")
            self.lose(at, label)
        else:
            self.lose(at, label)
            if self.cells(at, "category"):
                self.headings[at] = label

    def _could_be_subtotal(self, at: int) -> bool:
        has_both = self.table.having("unit_price") and self.table.having("total_price")
        return bool(has_both) and not self.unit_price[at] and not self.quantity[at]

    def _unpriced(self, at: int, label: str) -> None:
        row = int(self.rows[at])
        prices = self.cells(at, *PRICES)
        declines = bool(prices) and all(is_no_bid(text) for text in prices)
        after_gap = at > 0 and row > self.rows[at - 1] + 1
        trailing = at > self.last_priced
        is_note = labels.looks_like_note(label) or self.closed or after_gap
        if self.quantity[at] and self.named[at] and self.grid.numbers[row]:
            self.keep[at] = True
        elif labels.is_footer(label) or labels.is_charge(label):
            self._skip(at, f"It is not an item: {quoted(label)}.")
        elif self.long and self.firm[at] and self.grid.filled[row] > 1:
            self.keep[at] = declines or not is_note or bool(self.grid.numbers[row])
        elif prices and (self.named[at] or self.long) and not (trailing and is_note):
            # Words where prices belong are asked about, unless the row wants no quantity.
            self.keep[at] = declines or not self.counts or self._is_lump_sum(at) or self.long
        elif trailing or not self.cells(at):
            self.keep[at] = self.named[at] and not is_note and not self.counts and not self.long
        elif self._opens_an_item(at):
            self.keep[at] = True
        elif label.startswith(("(", "*")) or (label[0].islower() and at and self.keep[at - 1]):
            self.keep[at] = False  # a description that runs on
        else:
            self.headings[at] = label
            self.findings.note("section", f"{quoted(label)} heads a section.", self.grid, row)
            return
        if not self.keep[at]:
            self._skip(at, f"It holds no bid: {quoted(label)}.")

    def _opens_an_item(self, at: int) -> bool:
        """Whether a row with only a name is an item, and not the heading of a section."""
        if not self.named[at]:
            return False
        if self.long:
            return not self.named[at + 1] and bool(self.firm[at + 1])
        if self.counts:
            return self._is_lump_sum(at)
        label, following = " ".join(self.cells(at)), " ".join(self.cells(at + 1))
        shouted = label.isupper() and not following.isupper()
        shaped_alike = len(self.cells(at, *NAMES)) >= len(self.cells(at + 1, *NAMES))
        return shaped_alike and not shouted and not labels.looks_like_section(label)


def sort_rows(table: Table, rows: Ints, findings: Findings) -> Body:
    """Finds which of these rows are about items, and under which heading each stands."""
    sorter = _Sorter(table, rows, findings)
    for at in np.flatnonzero(~sorter.ordinary).tolist():
        sorter.sort(at)
    if not sorter.counts and not sorter.long:
        for at, side in sorter.sums.unlabelled().items():
            label = " ".join(sorter.cells(at))
            sorter.keep[at] = False
            sorter.totals.append((int(rows[at]), label))
            sorter.lost.append(f"{label} (the sum of the rows {side} it)")
            findings.note("row_skipped", f"It sums the rows {side}.", table.grid, int(rows[at]))
            if side == "below":
                sorter.headings[at] = label
    for at in () if table.plain else sorter.sums.parents(sorter.keep):
        label = " ".join(sorter.cells(at, *NAMES))
        sorter.keep[at] = False
        sorter.lose(at, f"{label[:25]}: a sum")
    _review_tail(sorter)
    if sorter.lost:
        findings.warnings.append(
            f"Rows of {table.grid.name} that hold figures were not taken for items, and count in "
            f"no cost: {several(sorter.lost, len(sorter.lost))}."
        )
    return Body(rows[sorter.keep], _sections(table, rows, sorter)[sorter.keep], sorter.totals)


def _review_tail(sorter: _Sorter) -> None:
    """Under the last total stand a buyer's workings, or else alternates."""
    if sorter.long or not sorter.totals:
        return
    after = int(np.searchsorted(sorter.rows, max(sorter.totals)[0])) + 1
    stop = min((at for at in sorter.headings if at >= after - 1), default=len(sorter.rows))
    items = []
    for at in range(after, min(stop, after + _MOST_ODD_ROWS)):
        if sorter.keep[at] and sorter.priced[at]:
            label = " ".join(sorter.cells(at, *NAMES))
            if labels.is_statistic(label):
                sorter.keep[at] = False
                sorter.lose(at, label)
            elif not sorter.counts:
                items.append(label)
    if items and "sub" not in max(sorter.totals)[1].casefold():
        text = f"Rows under the total were read as items: {several(items, len(items))}."
        sorter.findings.warn("assumed", text, sorter.grid, int(sorter.rows[after]))


def _sections(table: Table, rows: Ints, sorter: _Sorter) -> Array:
    headings = np.full(len(rows) + 1, "", object)
    if len(set(table.titles.values()) - {""}) > 1:
        for header, title in table.titles.items():
            headings[np.searchsorted(rows, header)] = title
    for at, label in sorter.headings.items():
        headings[at] = label
    return headings[np.maximum(last_marked(headings != ""), 0)][:-1]
