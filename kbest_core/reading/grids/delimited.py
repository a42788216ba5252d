"""Text with separators, to a grid."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from kbest_core.model import limits
from kbest_core.model.arrays import Ints
from kbest_core.model.errors import InputError
from kbest_core.reading.grids.decoding import decode
from kbest_core.reading.grids.grid import Grid, matches, tidy_texts
from kbest_core.reading.language.headings import interpret
from kbest_core.reading.options import ReadOptions
from kbest_core.reading.source import SIZE_REMEDY, Source

_SEPARATORS = "\t;|,"  # a comma is the likeliest to be mere punctuation, so it loses a tie
_SEP_LINE = re.compile(r'"?sep=(.)"?[,;\t ]*(?=[\r\n])', re.IGNORECASE)
_BATCH = 20_000


def read_text(source: Source, options: ReadOptions) -> Grid:
    """The one sheet of a CSV or TSV file."""
    text, note = decode(source, options)
    declared = _SEP_LINE.match(text)
    if declared:
        text = text[declared.end() :]
    separator = declared[1] if declared and declared[1] != '"' else _find_separator(text)
    text = text.rstrip("\r\n ")
    lines = max(text.count("\n"), text.count("\r")) + 1
    limits.require(lines, limits.ROWS, f"The number of rows in {source.name}", SIZE_REMEDY)
    area = f"The number of cells in {source.name}"
    limits.require(text.count(separator), limits.SHEET_CELLS, area, SIZE_REMEDY)

    if '"' in text:
        cells, widths = _split(text, separator, source.name)
    else:
        cells, widths = _split_unquoted(text, separator)
    width = int(widths.max(initial=0))
    limits.require(len(widths) * width, limits.SHEET_CELLS, area, SIZE_REMEDY)
    encoded = cells.dictionary_encode().combine_chunks()
    code_of, texts, arrow, typed = tidy_texts(
        encoded.dictionary, np.zeros(len(encoded.dictionary), bool)
    )
    codes = np.zeros((len(widths), width), np.int32)
    codes[np.arange(width) < widths[:, None]] = code_of[encoded.indices.to_numpy()]
    grid = Grid(
        source.name,
        codes,
        texts,
        arrow,
        typed,
        file=source.name,
        separator=separator,
        widths=widths,
        notes=(note,) if note else (),
    )
    if len(widths) < lines:
        _refuse_swallowed_rows(grid)
    return grid


def _rows(text: str, separator: str) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)


def _find_separator(text: str) -> str:
    """The separator that uncovers most headings, and then the one that most rows agree on."""

    def merit(separator: str) -> tuple[int, int]:
        try:
            rows = list(islice(_rows(text[:100_000], separator), 200))
        except csv.Error:
            return 0, 0
        split = [row for row in rows if len(row) > 1]
        known = [sum(interpret(cell).exact for cell in row[:40]) for row in split[:30]]
        agreeing = max(Counter(map(len, split)).values(), default=0)
        return (max(known, default=0) if agreeing > 1 else 0), agreeing

    present = [separator for separator in _SEPARATORS if separator in text[:100_000]]
    return max(present, key=merit) if len(present) > 1 else (present or [","])[0]


def _split_unquoted(text: str, separator: str) -> tuple[pa.ChunkedArray, Ints]:
    """As `_split`, and several times faster, for text in which every separator counts."""
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    lines = pc.split_pattern(pa.array([text], pa.string()), "\n").flatten()
    rows = pc.split_pattern(lines, separator)
    return pa.chunked_array([rows.flatten()]), rows.value_lengths().to_numpy().astype(np.int64)


def _split(text: str, separator: str, name: str) -> tuple[pa.ChunkedArray, Ints]:
    """All cells end to end, and the length of each row."""
    rows = _rows(text, separator)
    widths: list[int] = []
    batches = []
    while True:
        cells: list[str] = []
        before = len(widths)
        try:
            for row in islice(rows, _BATCH):
                cells += row
                widths.append(len(row))
        except csv.Error:
            raise _open_quote(f"row {len(widths) + 1} of {name}") from None
        batches.append(pa.array(cells, pa.string()))
        if len(widths) < before + _BATCH:
            return pa.chunked_array(batches), np.array(widths, np.int64)


def _refuse_swallowed_rows(grid: Grid) -> None:
    """A stray quotation mark turns the rows after it into the text of one cell."""
    assert grid.widths is not None
    full = int(np.median(grid.widths[grid.widths > 0])) if grid.widths.any() else 0
    packed = re.compile(re.escape(grid.separator) + "(?! )")
    for code in np.flatnonzero(matches(grid.arrow, "\n")).tolist():
        text = grid.texts[code]
        count = len(packed.findall(text)) if grid.separator != "\t" else 0
        spaced = max(line.count(grid.separator) for line in text.split("\n")[1:] or [""])
        if count >= max(full - 1, 2) or (spaced >= full - 1 and _cut_short(grid, code, full)):
            row, column = np.argwhere(grid.codes == code)[0]
            raise _open_quote(grid.place(row, column))


def _cut_short(grid: Grid, code: int, full: int) -> bool:
    """Whether this text ends the file, in a row that lacks fields."""
    assert grid.widths is not None
    last = grid.widths[-1]
    return bool(0 < last <= full and grid.codes[-1, last - 1] == code and last < grid.width)


def _open_quote(place: str) -> InputError:
    return InputError(
        f"A quotation mark opens in {place} and is not closed there, so the rows after it "
        "cannot be told apart. Close it or remove it."
    )
