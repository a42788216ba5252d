"""The marks of an XLS file."""

import struct
from collections.abc import Iterator

from kbest_core.reading.grids.marks import Marks

_ERRORS = {
    0x00: "#NULL!",
    0x07: "#DIV/0!",
    0x0F: "#VALUE!",
    0x17: "#REF!",
    0x1D: "#NAME?",
    0x24: "#NUM!",
    0x2A: "#N/A",
}
_FORMULA, _END, _COLUMNS, _SHEET, _BOOL_OR_ERROR, _ROW, _BEGIN = (
    0x0006, 0x000A, 0x007D, 0x0085, 0x0205, 0x0208, 0x0809,
)  # fmt: skip
_WORKSHEET = 0
_SMALL_STREAM, _SMALL_SECTOR = 4096, 64


def read_xls_marks(data: bytes) -> list[Marks]:
    """For each worksheet, in order. A damaged file raises `LookupError` or `struct.error`."""
    book = _workbook_stream(data)
    sheets = [struct.unpack_from("<IBB", body) for kind, body in _records(book) if kind == _SHEET]
    starts = [start for start, _, kind in sheets if kind == _WORKSHEET]
    stops = dict(zip(sorted(set(starts)), [*sorted(set(starts))[1:], len(book)], strict=False))
    marks = {start: _sheet_marks(book[start:stop]) for start, stop in stops.items()}
    return [marks[start] for start in starts]


def _sheet_marks(sheet: bytes) -> Marks:
    errors: list[tuple[int, int, str]] = []
    rows = []
    columns: set[int] = set()
    for kind, body in _records(sheet):
        if kind == _BOOL_OR_ERROR and body[7]:
            errors.append(_error(body, body[6]))
        elif kind == _FORMULA and body[6] == 2 and body[12:14] == b"\xff\xff":
            errors.append(_error(body, body[8]))
        elif kind == _ROW and body[12] & 0x20:
            rows.append(struct.unpack_from("<H", body)[0])
        elif kind == _COLUMNS and body[8] & 1:
            first, last = struct.unpack_from("<HH", body)
            columns.update(range(first, min(last, 255) + 1))
    return Marks(
        errors=tuple(errors), hidden_rows=tuple(rows), hidden_columns=tuple(sorted(columns))
    )


def _error(cell: bytes, code: int) -> tuple[int, int, str]:
    row, column = struct.unpack_from("<HH", cell)
    return row, column, _ERRORS.get(code, "#ERROR")


def _records(stream: bytes) -> Iterator[tuple[int, bytes]]:
    """The records of one part, without those of the charts inside it."""
    at = depth = 0
    while at + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, at)
        depth += (kind == _BEGIN) - (kind == _END)
        if not depth:
            return
        if depth == 1:
            yield kind, stream[at + 4 : at + 4 + size]
        at += 4 + size


def _workbook_stream(data: bytes) -> bytes:
    """An XLS file is a small file system, whose files are chains of sectors."""
    size = 4096 if data[30] == 12 else 512
    sectors = data[size:]
    tables, directory, _, _, small_table, _, more = struct.unpack_from("<7I", data, 44)
    tables = min(tables, len(sectors) // size)
    places = list(_numbers(data[76:512]))
    while len(places) < tables:
        *found, more = _numbers(sectors[more * size : (more + 1) * size])
        places += found or [0]
    table = _numbers(b"".join(sectors[n * size : (n + 1) * size] for n in places[:tables]))
    entries = _chain(sectors, size, table, directory)
    for at in range(0, len(entries), 128):
        name = entries[at : at + 64].decode("utf-16-le", "replace").partition("\0")[0]
        if name.casefold() in ("workbook", "book"):
            start, length = struct.unpack_from("<II", entries, at + 116)
            if length >= _SMALL_STREAM:
                return _chain(sectors, size, table, start)[:length]
            small = _chain(sectors, size, table, struct.unpack_from("<I", entries, 116)[0])
            links = _numbers(_chain(sectors, size, table, small_table))
            return _chain(small, _SMALL_SECTOR, links, start)[:length]
    raise LookupError("no workbook")


def _numbers(data: bytes) -> tuple[int, ...]:
    return struct.unpack_from(f"<{len(data) // 4}I", data)


def _chain(sectors: bytes, size: int, following: tuple[int, ...], sector: int) -> bytes:
    parts: dict[int, bytes] = {}
    while sector < len(following) and sector not in parts:
        parts[sector] = sectors[sector * size : (sector + 1) * size]
        sector = following[sector]
    return b"".join(parts.values())
