"""Turns the cells of one column into the values of its field, or refuses them."""

import re
from collections.abc import Callable

import numpy as np

from kbest_core.model import limits
from kbest_core.model.arrays import Array, Bools, Floats, Ints
from kbest_core.model.errors import InputError
from kbest_core.reading.extraction.findings import Findings
from kbest_core.reading.extraction.values import Values
from kbest_core.reading.grids.numerals import parse_break
from kbest_core.reading.keys import name_key, per_text
from kbest_core.reading.language.currencies import currency_of
from kbest_core.reading.language.words import is_no_bid, is_unit, unit_key, words
from kbest_core.reading.layout.table import Role, Table
from kbest_core.reading.messages import quoted

_MULTIPLIERS = ("%", "k", "mio", "mn", "mil", "million", "millions", "thousand", "tsd", "bn")
_PRICE_UNITS = {"e": 1.0, "c": 100.0, "m": 1000.0}  # each, per hundred, per thousand
_UNLIMITED = ("unlimited", "no limit", "any", "inf", "unbegrenzt", "illimite", "ilimitado")


class Terms:
    """Reads the columns of one table. A fault counts only in the rows that are `priced`."""

    def __init__(self, table: Table, rows: Ints, priced: Bools, findings: Findings) -> None:
        self.table, self.grid, self.rows = table, table.grid, rows
        self.priced, self.findings = priced, findings

    def _refuse(self, role: Role, codes: Array, wrong: Bools, should: str) -> None:
        if (wrong := wrong & self.priced).any():
            at = int(wrong.argmax())
            more = f" (and {wrong.sum() - 1:,} more like it)" if wrong.sum() > 1 else ""
            raise InputError(
                f"{quoted(self.grid.texts[codes[at]])} in "
                f"{self.grid.place(self.rows[at], role.index)}{more} is not {should}. Correct it, "
                f'or leave the column out with --column "ignore={self.table.reference(role)}".'
            )

    def _reread(self, cells: Values, marked: Bools, reader: Callable[[str], float]) -> Floats:
        """The values, with the marked ones read from their text by `reader`."""
        value = cells.value.copy()
        if marked.any():
            value[marked] = per_text(self.grid.texts[cells.codes[marked]], reader, float)
        return value

    def read(self, role: Role, cells: Values) -> Floats:
        """The values of a column that is neither a price nor a measure."""
        field, what = role.field, role.field.replace("_", " ").replace("setup", "set-up")
        odd = cells.unreadable.copy()
        if field in ("share", "delivery_probability"):
            return self._fraction(role, cells, what)
        if cells.unit is not None:
            odd |= np.isin(cells.unit, _MULTIPLIERS)
        value = self._reread(cells, odd, _READERS.get(field, lambda _: np.nan))
        self._refuse(role, cells.codes, odd & np.isnan(value), f"a number, as a {what} must be")
        if field == "price_per":
            self._refuse(role, cells.codes, value <= 0, "a number of units above zero")
        self._refuse(role, cells.codes, value < 0, f"a {what}, which cannot be negative")
        largest = np.max(value, initial=0, where=np.isfinite(value) & self.priced)
        if field != "capacity":
            place = f"The largest {what} in {role.label} of {self.grid.name}"
            limits.require(float(largest), limits.QUANTITY, place, "Use a larger unit.")
        return value

    def range_ends(self, cells: Values) -> Floats:
        """Where price breaks such as 100-499 end."""
        ends = np.full(len(self.rows), np.nan)
        texts = self.grid.texts[cells.codes[cells.unreadable]]
        ends[cells.unreadable] = per_text(
            texts, lambda t: (parse_break(t) or (0, np.nan))[1], float
        )
        return ends

    def _fraction(self, role: Role, cells: Values, what: str) -> Floats:
        value = cells.value
        unit = np.full(len(value), "", object) if cells.unit is None else cells.unit
        marked, bare = unit == "%", (unit == "") & ~np.isnan(value)
        says_percent = bool({"%", "percent", "pct"} & set(words(role.heading)))
        if role.field == "share" or says_percent:
            # A spreadsheet stores 25% as 0.25, so only a column with larger numbers is in percent.
            fractions = (bare & (value < 1)).any() and not says_percent
            least = 1 if says_percent else 5
            percent = bare & bool((bare & (value > least)).any() and not fractions)
        else:
            percent = bare & (value >= 10)
        value = np.where(marked | percent, np.round(value / 100, 14), value)
        value = self._reread(
            Values(cells.codes, value, cells.unreadable, None, None, None), cells.unreadable, _ratio
        )
        given = ~np.isnan(value) | cells.unreadable
        wrong = given & (~((value > 0) & (value <= 1)) | ~(marked | (unit == "")))
        should = f"a {what}: a number above 0 and up to 1, or a percentage up to 100%"
        self._refuse(role, cells.codes, wrong, should)
        return value

    def measure(self, role: Role, cells: Values) -> Floats:
        """A cell that is no number, or is in another unit than the rest, is left blank."""
        value, odd = cells.value, cells.unreadable
        if cells.unit is not None:
            keys = per_text(cells.unit, lambda unit: unit and unit_key(unit))
            names, counts = np.unique(keys[keys != ""].astype(str), return_counts=True)
            stated = {unit_key(word) for word in words(role.heading)} & set(names.tolist())
            usual = stated.pop() if stated else names[counts.argmax()]
            odd = odd | ((keys != "") & (keys != usual))
            value = np.where(keys == "%", np.round(value / 100, 14), value)
        if (shown := odd & self.priced).any():
            at = int(shown.argmax())
            text = (
                f"{shown.sum():,} of the values in {role.label} of {self.grid.name} cannot be "
                f"compared with the rest, such as {quoted(self.grid.texts[cells.codes[at]])}. "
                "They count as blank."
            )
            self.findings.note("measure", text, self.grid, int(self.rows[at]), role.index)
        return np.where(odd, np.nan, value)

    def currencies(self, role: Role, codes: Array) -> Array:
        """Codes or signs. Any three letters are taken for a code."""

        def code(text: str) -> str:
            text = name_key(text).upper()
            if re.fullmatch("[A-Za-z]{3}", text) and not is_no_bid(text):
                return currency_of(text) or text
            return currency_of(text) or ("" if is_no_bid(text) else "?")

        found = per_text(self.grid.texts[codes], code)
        self._refuse(role, codes, found == "?", "a currency, such as USD or €")
        return found


def _ratio(text: str) -> float:
    found = re.fullmatch(r"(\d{1,4}) ?/ ?([1-9]\d{0,3})", text)
    return int(found[1]) / int(found[2]) if found else np.nan


def _price_unit(text: str) -> float:
    text = re.sub(r"^(/|per|pro|je) ?", "", text.lower())
    if text in _PRICE_UNITS:
        return _PRICE_UNITS[text]
    if found := parse_break(text):
        return found[0] if found[1] == np.inf else np.nan
    return {"hundred": 100.0, "thousand": 1000.0}.get(text, 1.0 if is_unit(text) else np.nan)


def _unlimited(text: str) -> float:
    return np.inf if " ".join(words(text)) in _UNLIMITED else np.nan


_READERS: dict[str, Callable[[str], float]] = {
    "quantity": lambda text: 1.0 if unit_key(text) in ("ls", "lot", "job", "item") else np.nan,
    "min_quantity": lambda text: (parse_break(text) or (np.nan,))[0],
    "max_quantity": lambda text: np.inf if text in ("and up", "or more") else _unlimited(text),
    "capacity": _unlimited,
    "price_per": _price_unit,
    "setup_cost": lambda text: 0.0 if words(text) in (("free",), ("included",)) else np.nan,
}
