"""A workbook, to a grid for each sheet."""

import io
import marshal
import struct
import subprocess
import sys
import zipfile
import zlib
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import ParseError

import numpy as np
import pyarrow as pa

from kbest_core.model import limits
from kbest_core.model.errors import InputError, LimitError
from kbest_core.reading.grids.grid import Grid, tidy_texts
from kbest_core.reading.grids.marks import Marks
from kbest_core.reading.grids.ods import read_ods_marks
from kbest_core.reading.grids.xls import read_xls_marks
from kbest_core.reading.grids.xlsx import read_xlsx_marks
from kbest_core.reading.source import Source

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_SECONDS = 300
_BYTES_A_CELL = 36  # what the workbook library spends on a cell, blank or not
_REMEDY = "Delete stray cells far from the bids, or copy the bids into a new workbook."
_ZIP_FAULTS = (
    zipfile.BadZipFile,
    zlib.error,
    ParseError,
    EOFError,
    OSError,
    LookupError,
    ValueError,
    RuntimeError,  # an encrypted member, or an unknown compression
    OverflowError,
)


def is_workbook(source: Source) -> bool:
    """Whether the content is XLSX, XLSB, XLS or ODS, whatever the name says."""
    return source.data.startswith((_ZIP, _COMPOUND))


def read_workbook(source: Source) -> list[Grid]:
    """Every worksheet, in order."""
    unpacked, marks = len(source.data), {}
    if source.data.startswith(_ZIP):
        try:
            with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
                unpacked = sum(member.file_size for member in archive.infolist())
                what = f"The unpacked size of {source.name} in bytes"
                limits.require(unpacked, limits.UNPACKED_BYTES, what, _REMEDY)
                marks = read_xlsx_marks(archive) or read_ods_marks(archive)
        except _ZIP_FAULTS:
            raise _damaged(source) from None
    for name, found in marks.items():
        _require_area(found.area, 0, name)
    sheets = _unpack(source, unpacked)
    if source.data.startswith(_COMPOUND):
        try:
            in_order = read_xls_marks(source.data)
            marks = dict(zip((sheet["name"] for sheet in sheets), in_order, strict=True))
        except (LookupError, ValueError, struct.error):
            raise _damaged(source) from None
    return [_grid(sheet, marks.get(sheet["name"], Marks()), source) for sheet in sheets]


def _require_area(cells: int, rows: int, name: str) -> None:
    what = f"The area in cells, up to the last cell of sheet {name},"
    limits.require(cells, limits.SHEET_CELLS, what, _REMEDY)
    limits.require(rows, limits.ROWS, f"The number of rows in sheet {name}", _REMEDY)


def _unpack(source: Source, unpacked: int) -> list[dict[str, Any]]:
    memory = limits.SHEET_CELLS * _BYTES_A_CELL + 20 * unpacked
    script = Path(__file__).with_name("unpack.py")
    caps = [str(cap) for cap in (memory, limits.SHEET_CELLS, limits.ROWS)]
    try:
        done = subprocess.run(
            [sys.executable, "-P", str(script), *caps],
            input=source.data,
            capture_output=True,
            timeout=_SECONDS,
            check=False,
        )
    except subprocess.TimeoutExpired:
        raise LimitError(
            f"{source.name} could not be unpacked in {_SECONDS} seconds, which is the limit. "
            "Save the bids as CSV."
        ) from None
    except OSError as error:
        raise InputError(f"Cannot unpack {source.name}: {error}. Save it as CSV.") from None
    if any(sign in done.stderr for sign in (b"memory allocation", b"MemoryError", b"Cell limit")):
        raise LimitError(
            f"{source.name} is damaged, or has a sheet whose area is past the limit of "
            f"{limits.SHEET_CELLS:,} cells. {_REMEDY}"
        )
    if done.returncode:
        if b"password" in done.stderr.lower():
            raise InputError(f"{source.name} has a password. Save a copy without one.")
        raise _damaged(source)
    sheets: list[dict[str, Any]] = marshal.loads(done.stdout)
    if not sheets:
        raise _damaged(source)
    if "excess" in sheets[0]:
        cells, rows = sheets[0]["excess"]
        _require_area(cells, rows, sheets[0]["name"])
    return sheets


def _damaged(source: Source) -> InputError:
    return InputError(
        f"{source.name} is damaged, or is not a workbook. Open it in a spreadsheet, and save it "
        "again as XLSX or CSV."
    )


def _grid(sheet: dict[str, Any], marks: Marks, source: Source) -> Grid:
    (top, left), (height, width) = sheet["start"], sheet["shape"]
    raw, typed = [*sheet["texts"], ""], [*sheet["typed"], False]
    cells = np.full((height, width), len(raw) - 1, np.int32)
    cells[top:, left:] = np.frombuffer(sheet["codes"], np.int32).reshape(height - top, width - left)

    for sign, places in marks.currencies.items():
        rows, columns = places[:, (places[0] < height) & (places[1] < width)]
        is_number = np.array(typed)[cells[rows, columns]]
        numeric = rows[is_number], columns[is_number]
        distinct, position = np.unique(cells[numeric], return_inverse=True)
        cells[numeric] = len(raw) + position
        raw += [f"{raw[code]} {sign}" for code in distinct.tolist()]
        typed += [True] * len(distinct)
    errors: dict[str, int] = {}
    for row, column, text in marks.errors:
        if row < height and column < width:
            cells[row, column] = errors.setdefault(text, len(raw) + len(errors))
    raw += errors
    typed += [False] * len(errors)

    code_of, texts, arrow, numbers = tidy_texts(pa.array(raw, pa.string()), np.array(typed))
    return Grid(
        sheet["name"],
        code_of[cells],
        texts,
        arrow,
        numbers,
        file=source.name,
        title=sheet["name"],
        merges=tuple(merge for merge in sheet["merges"] if merge[2] > merge[0]),
        hidden=sheet["hidden"],
        hidden_rows=marks.hidden_rows,
        hidden_columns=marks.hidden_columns,
    )
