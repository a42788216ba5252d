"""A sheet as a grid of cells. Each distinct text is held, and examined, once."""

import re
import unicodedata
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from kbest_core.model.arrays import Array, Bools, Ints
from kbest_core.reading.report import column_letter

_UNUSUAL = r'[^ -~]|^ | $|^="'
_INVISIBLE = re.compile(
    r"\x1b\[[0-9;]*m|_x000D_|[\x00-\x08\x0e-\x1f\x7f\xad\u200b\u200e\u200f\u202a-\u202e\ufeff]"
)
_LINE_BREAK = re.compile(r"\s*[\r\n\v\f\u2028\u2029]\s*")
_SPACE = re.compile(r"[^\S\n]")
_SIGNS = r"[-+−(~ '$€£¥₹₩₽₺₪฿₫₴₱₦￥＄]"
_NUMBER_LIKE = (
    rf"^{_SIGNS}*(?:[A-Z]{{1,3}}\$|[A-Z]{{3}}|[Kk]r\.?|S?Fr\.|Rs\.?)?{_SIGNS}*"
    r"[.,]?\p{Nd}[\p{Nd}.,'’ ．，]*(?:[eE][-+]?\d+)?[^\p{Nd}]{0,9}(?:/ ?10+|per 10+)?$"
)


def matches(texts: pa.Array, pattern: str) -> Bools:
    """Which texts hold the pattern."""
    return pc.match_substring_regex(texts, pattern).to_numpy(zero_copy_only=False)


def _tidy(text: str) -> str:
    text = _INVISIBLE.sub("", unicodedata.normalize("NFC", text)).strip()
    if text.startswith('="') and text.endswith('"') and len(text) > 2:
        text = text[2:-1].strip()
    return _SPACE.sub(" ", _LINE_BREAK.sub("\n", text))


@dataclass(frozen=True, eq=False)
class Grid:
    """Cells as positions in `texts`; 0 is a blank. Rows and columns count from 0 here."""

    name: str
    codes: Array  # [row, column]
    texts: Array  # of str
    arrow: pa.Array  # the same texts
    typed: Bools  # by text: a workbook stored it as a number, so a point is its decimal mark
    file: str = ""
    title: str = ""  # the sheet's own name
    separator: str = ""
    widths: Ints | None = None  # fields in each row of a text file
    merges: tuple[tuple[int, int, int, int], ...] = ()  # top, left, bottom, right; inclusive
    hidden: bool = False
    hidden_rows: tuple[int, ...] = ()
    hidden_columns: tuple[int, ...] = ()
    notes: tuple[str, ...] = ()
    literal: bool = False  # a word for a scale plays no part in its layout; see `read`
    origin: int | None = None  # where turned: the sheet's row that became the first column

    @property
    def height(self) -> int:
        return self.codes.shape[0]

    @property
    def width(self) -> int:
        return self.codes.shape[1]

    @cached_property
    def numeric(self) -> Bools:
        """By text: whether it looks like a number. This finds structure, and reads no value."""
        return self.typed | matches(self.arrow, _NUMBER_LIKE)

    @cached_property
    def filled(self) -> Ints:
        """How many cells of each row hold something."""
        return np.count_nonzero(self.codes, axis=1)

    @cached_property
    def numbers(self) -> Ints:
        """How many cells of each row look like numbers."""
        return np.count_nonzero(self.numeric[self.codes], axis=1)

    def row(self, row: int) -> list[str]:
        return self.texts[self.codes[row]].tolist()

    def unmerged(self, column: int) -> Array:
        """A column's codes, with each merged cell repeated in all of its rows."""
        codes = self.codes[:, column].copy()
        for top, left, bottom, _ in self.merges:
            if left == column and top < self.height:
                codes[top : bottom + 1] = codes[top]
        return codes

    def turned(self, top: int, stop: int) -> Self:
        """These rows, as columns."""
        codes = np.ascontiguousarray(self.codes[top:stop].T)
        return replace(
            self, codes=codes, origin=top, widths=None, merges=(), hidden_rows=(), hidden_columns=()
        )

    def locate(self, row: int | None, column: int | None) -> tuple[int | None, int | None]:
        """The row and column as the user's spreadsheet counts them."""
        if self.origin is not None:
            row, column = None if column is None else column + self.origin, row
        return None if row is None else int(row) + 1, None if column is None else int(column) + 1

    def place(self, row: int | None, column: int | None = None) -> str:
        """Such as ``row 12, column E of bids.csv``."""
        row, column = self.locate(row, column)
        parts = [f"row {row}" if row else "", f"column {column_letter(column)}" if column else ""]
        return f"{', '.join(filter(None, parts))} of {self.name}"


def tidy_texts(raw: pa.Array, typed: Bools) -> tuple[Array, Array, pa.Array, Bools]:
    """Trims and normalises distinct texts. Returns each one's code, and `Grid`'s text fields."""
    texts = np.concatenate([np.array([""], object), raw.to_numpy(zero_copy_only=False)])
    unusual = np.flatnonzero(matches(raw, _UNUSUAL)) + 1
    texts[unusual] = [_tidy(text) for text in texts[unusual]]
    if len(unusual):
        arrow = pa.array(texts, pa.string())
    else:
        arrow = pa.concat_arrays([pa.array([""], pa.string()), raw])
    codes = np.arange(1, len(texts), dtype=np.int32)
    codes[texts[1:] == ""] = 0
    return codes, texts, arrow, np.concatenate([[False], typed])
