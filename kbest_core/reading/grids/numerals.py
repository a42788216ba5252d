"""Texts to numbers, under both decimal marks at once."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from kbest_core.model.arrays import Array, Bools, Floats
from kbest_core.reading.grids.grid import Grid, matches
from kbest_core.reading.language.currencies import currency_of

_BARE = r"^[0-9]+(\.[0-9]+)?$"
_LIKE_THOUSANDS = r"^[1-9][0-9]{0,2}\.[0-9]{3}$"
_BODY = r"[.,]?[0-9](?:[0-9.,' ]*[0-9])?(?:[eE][-+]?[0-9]{1,3})?"
_PARTS = rf"^(?P<before>[^0-9]*?)(?P<body>{_BODY})(?P<after>(?s:.*))$"
_MARKS = str.maketrans({"−": "-", "–": "-", "—": "-", "’": "'", "٫": ".", "٬": ","})
_PER = re.compile(r"(?:/|per |pro |je |par |por |le )\s*(100|1[,. ]?000|10)\b\s*(.*)")
_UNIT = re.compile(r"(?:/|per |pro |je |par |por )?\s*([^\W\d_][^\W_]*(?:[. -]+[^\W\d_]+)?)\.?")


def _valid(decimal: str, group: str) -> str:
    """Digits in threes, in the Indian twos, or not grouped."""
    threes = [rf"[1-9][0-9]{{0,2}}(?:{mark}[0-9]{{3}})+" for mark in (group, " ", "'")]
    whole = "|".join([r"[0-9]*", *threes, rf"[1-9][0-9]?(?:{group}[0-9]{{2}})+{group}[0-9]{{3}}"])
    return rf"^(?:{whole})(?:{decimal}[0-9]+)?(?:[eE][-+]?[0-9]+)?$"


class _Affix(NamedTuple):
    sign: float = np.nan  # NaN where the text is not a number
    currency: str = ""
    unit: str = ""  # "%", or a word in lower case
    per: float = np.nan


@dataclass(frozen=True)
class Numerals:
    """Columns of equal length. A value is NaN where the text is no number under that mark."""

    point: Floats
    comma: Floats
    currency: Array
    unit: Array
    per: Floats  # "3.50/100" is for 100

    @property
    def ambiguous(self) -> Bools:
        return np.abs(self.point - self.comma) > 0

    @property
    def only_point(self) -> Bools:
        return ~np.isnan(self.point) & np.isnan(self.comma)

    @property
    def only_comma(self) -> Bools:
        return np.isnan(self.point) & ~np.isnan(self.comma)

    def under(self, mark: str) -> Floats:
        """The values, taking this decimal mark wherever both are possible."""
        first, second = (self.point, self.comma) if mark == "." else (self.comma, self.point)
        return np.where(np.isnan(first), second, first)


def parse(grid: Grid, codes: Array) -> Numerals:
    """The numbers in the texts with these codes."""
    texts = grid.arrow.take(pa.array(codes))
    size = len(codes)
    found = Numerals(
        point=np.full(size, np.nan),
        comma=np.full(size, np.nan),
        currency=np.full(size, "", object),
        unit=np.full(size, "", object),
        per=np.full(size, np.nan),
    )
    bare = matches(texts, _BARE) & ~matches(texts, _LIKE_THOUSANDS)
    digits = texts.filter(pa.array(bare))
    found.point[bare] = pc.cast(digits, pa.float64()).to_numpy()
    found.comma[bare] = np.where(matches(digits, r"\."), np.nan, found.point[bare])
    rest = np.flatnonzero(~bare & matches(texts, r"\p{Nd}"))
    if len(rest):
        _parse_dressed(texts.take(pa.array(rest)), rest, found)
    typed = grid.typed[codes]
    found.comma[typed] = found.point[typed]
    for values in (found.point, found.comma):
        values[np.isinf(values)] = np.nan
    return found


def _parse_dressed(texts: pa.Array, at: Array, found: Numerals) -> None:
    """Numbers with grouping, a sign, a currency or a unit."""
    foreign = matches(texts, r"[^ -~€£]")
    if foreign.any():
        plain = [_in_ascii(text) for text in texts.filter(pa.array(foreign)).to_pylist()]
        texts = pc.replace_with_mask(texts, pa.array(foreign), pa.array(plain, pa.string()))
    parts = pc.extract_regex(texts, _PARTS)
    before, body, after = (pc.fill_null(pc.struct_field(parts, n), "?") for n in range(3))
    kinds = pc.binary_join_element_wise(before, after, "\0").dictionary_encode()
    affixes = [_affix(*kind.split("\0", 1)) for kind in kinds.dictionary.to_pylist()]
    kind = kinds.indices.to_numpy()
    sign, currency, unit, per = zip(*affixes, strict=True)
    found.currency[at] = np.array(currency, object)[kind]
    found.unit[at] = np.array(unit, object)[kind]
    found.per[at] = np.array(per)[kind]
    for values, decimal, group in ((found.point, ".", ","), (found.comma, ",", ".")):
        valid = matches(body, _valid(re.escape(decimal), re.escape(group)))
        digits = body.filter(pa.array(valid))
        for mark in (group, " ", "'"):
            digits = pc.replace_substring(digits, mark, "")
        size = pc.cast(pc.replace_substring(digits, decimal, "."), pa.float64()).to_numpy()
        values[at[valid]] = size * np.array(sign)[kind[valid]]


def _in_ascii(text: str) -> str:
    # Normalising would make "10²" into 102, and "1½" into 11/2.
    return "".join(
        str(unicodedata.decimal(c))
        if c.isdecimal()
        else c
        if c.isnumeric()
        else unicodedata.normalize("NFKC", c)
        for c in text.translate(_MARKS)
    )


@lru_cache(maxsize=4096)
def _affix(before: str, after: str) -> _Affix:
    """What the text around the digits says."""
    before = before.strip().removeprefix("'")
    after = re.sub(r"^[.,]-{1,2}|^\.(?!\S)", "", after.strip().rstrip("*†")).strip()  # 12,- is 12
    bracketed = "(" in before and ")" in after
    if bracketed:
        before, after = before.replace("(", "", 1), after.replace(")", "", 1).strip()
    sign = -1.0 if bracketed or "-" in before or after.endswith("-") else 1.0
    before, after = re.sub(r"[-+]", "", before).strip(), after.removesuffix("-").strip()
    currency = currency_of(before) if before else ""
    if before and not currency:
        return _Affix()

    first = re.split(r"[ /]", after, maxsplit=1)[0]
    for mark in (after, first):
        if mark and (named := currency_of(f"{before} {mark}" if before else mark)):
            currency, after = named, after[len(mark) :].strip()
            break
    after = after.lower()
    if after in ("", "%"):
        return _Affix(sign, currency, after)
    if per := _PER.fullmatch(after):
        return _Affix(sign, currency, per[2], float(re.sub(r"\D", "", per[1])))
    unit = _UNIT.fullmatch(after)
    return _Affix(sign, currency, unit[1]) if unit else _Affix()


def rough(grid: Grid, codes: Array) -> Floats:
    """Values of a block of cells, good enough to find structure: no question is asked."""
    position, distinct = pd.factorize(codes.ravel())
    found = parse(grid, distinct)
    mark = "," if found.only_comma.sum() > found.only_point.sum() else "."
    return found.under(mark)[position].reshape(codes.shape)


_FROM = re.compile(r"(>=|≥|>|from|ab|des|dès|desde|a partir de|à partir de|min\.?|over|above|@)\s*")
_UP_TO = re.compile(r"(<=|≤|<|up to|under|below|bis|hasta|até|jusqu'à)\s*")
_COUNT = r"(\d{1,3}(?:[,. ]\d{3})+|\d{1,12})\s?(k\b)?"
_RANGE = re.compile(
    rf"{_COUNT}(?:\s*(?:-|–|—|to|bis|à|a|\.\.)\s*{_COUNT})?\s*(\+|and up|or more|and over|& up)?"
    r"\s*(?:units?|pcs?|pieces|ea|stk|stück|st|uds|un)?\.?\s*\+?"
)


def parse_break(text: str) -> tuple[float, float] | None:
    """The first and last quantity of a price break such as 100+, 1-99 or <50."""
    text = text.strip().lower()
    lead = _FROM.match(text) or _UP_TO.match(text)
    found = _RANGE.fullmatch(text[lead.end() :] if lead else text)
    if not found:
        return None
    low, high = (
        float(re.sub(r"\D", "", digits)) * (1000 if kilo else 1) if digits else np.inf
        for digits, kilo in (found.group(1, 2), found.group(3, 4))
    )
    if lead and lead.re is _UP_TO:
        return 0.0, low - (lead[1] in ("<", "under", "below"))
    return low + bool(lead and lead[1] in (">", "over", "above")), high
