"""The marks of an XLSX file."""

import posixpath
import re
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from itertools import chain
from typing import IO
from xml.etree import ElementTree

import numpy as np

from kbest_core.model import limits
from kbest_core.model.arrays import Ints
from kbest_core.reading.grids.marks import UNCALCULATED, Marks
from kbest_core.reading.language.currencies import currency_in

_ADDRESS = rb'<c r="([A-Z]{1,3})([1-9]\d{0,8})"'
_WHOLE_ADDRESS = rb'<c r="([A-Z]{1,3}[1-9]\d{0,8})"'
_FILLED = re.compile(_WHOLE_ADDRESS + rb"[^>/]*><(?:v|is|f)\b")
_STYLED = re.compile(_WHOLE_ADDRESS + rb'[^>]*? s="(\d+)"')
_ERROR = re.compile(_ADDRESS + rb'[^>]*? t="e"[^>/]*>(?:<f[^>]*/>|<f[^>]*>[^<]*</f>)?<v>([^<]*)')
# A formula whose result is empty text has t="str". Any other without a value was never run.
_NO_RESULT = re.compile(
    _ADDRESS + rb'(?![^>]*t="str")[^>/]*><f[^>]*>[^<]*</f>(?:<v ?/>|<v></v>)?</c>'
)
_DIMENSION = re.compile(rb'<dimension ref="[A-Z]+\d+:([A-Z]{1,3})(\d{1,9})"')
_HIDDEN_ROW = re.compile(rb'<row r="(\d{1,9})"[^>]* hidden="(?:1|true)"')
_HIDDEN_COLUMNS = re.compile(rb'<col (?=[^>]*hidden="(?:1|true)")[^>]*>')
_LARGEST_PART = 50_000_000
_PIECE = 1 << 21


def read_xlsx_marks(archive: zipfile.ZipFile) -> dict[str, Marks]:
    """By sheet name. Empty for other kinds of workbook."""
    names = set(archive.namelist())
    if not {"xl/workbook.xml", "xl/_rels/workbook.xml.rels"} <= names:
        return {}
    targets = {
        link.get("Id"): posixpath.join("/xl", link.get("Target", "")).lstrip("/")
        for link in _parse(archive, "xl/_rels/workbook.xml.rels")
    }
    signs = _style_currencies(archive) if "xl/styles.xml" in names else {}
    marks = {}
    seen: set[str | None] = set()
    for sheet in _parse(archive, "xl/workbook.xml").iterfind(".//{*}sheet"):
        link = next((value for key, value in sheet.items() if key.endswith("}id")), None)
        if (path := targets.get(link)) in names - seen:
            seen.add(path)
            with archive.open(str(path)) as stream:
                marks[sheet.get("name", "")] = _sheet_marks(stream, signs)
    return marks


def _parse(archive: zipfile.ZipFile, path: str) -> ElementTree.Element:
    size = archive.getinfo(path).file_size
    remedy = "Copy the bids into a new workbook."
    limits.require(size, _LARGEST_PART, f"The size in bytes of the workbook's {path}", remedy)
    return ElementTree.fromstring(archive.read(path))


def _style_currencies(archive: zipfile.ZipFile) -> dict[bytes, str]:
    """The currency that each cell style shows, by the style's number."""
    styles = _parse(archive, "xl/styles.xml")
    signs = {}
    for form in styles.iterfind("{*}numFmts/{*}numFmt"):
        code = form.get("formatCode", "").split(";")[0]
        shown = re.sub(r"\[\$([^\]-]*)[^\]]*\]", r" \1 ", code)  # [$€-407] shows €
        signs[form.get("numFmtId")] = currency_in(re.sub(r'\[.*?\]|_.|[\\"#0,.*?]', "", shown))
    cells = enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
    return {b"%d" % n: sign for n, style in cells if (sign := signs.get(style.get("numFmtId")))}


def _column(letters: bytes) -> int:
    column = 0
    for letter in letters:
        column = column * 26 + letter - ord("A") + 1
    return column - 1


def _places(addresses: list[bytes]) -> Ints:
    """The rows and the columns of cells such as B12."""
    places = np.zeros((2, len(addresses)), np.int64)
    for signs in np.array(addresses, "S12").view(np.uint8).reshape(-1, 12).T.astype(np.int64):
        is_letter, is_digit = signs >= ord("A"), (signs > 0) & (signs <= ord("9"))
        places[0] = np.where(is_digit, places[0] * 10 + signs - ord("0"), places[0])
        places[1] = np.where(is_letter, places[1] * 26 + signs - ord("A") + 1, places[1])
    return places - 1


def _pieces(stream: IO[bytes]) -> Iterator[bytes]:
    """A sheet's XML, which may be hundreds of megabytes, in pieces that cut no cell or tag."""
    rest = b""
    while more := stream.read(_PIECE):
        xml = rest + more
        cut = max(xml.rfind(b"<c "), xml.rfind(b"<row "))
        cut = cut if cut > 0 else len(xml)
        yield xml[:cut]
        rest = xml[cut:]
    yield rest


def _may_be_too_large(head: bytes) -> bool:
    """The stated size counts cells that are formatted but empty, which cost nothing."""
    stated = _DIMENSION.search(head, 0, 4000)
    return not stated or (_column(stated[1]) + 1) * int(stated[2]) > limits.SHEET_CELLS


def _hidden_columns(head: bytes) -> tuple[int, ...]:
    hidden: set[int] = set()
    for tag in _HIDDEN_COLUMNS.findall(head, 0, 200_000):
        ends = [int(end) for end in re.findall(rb'\b(?:min|max)="(\d{1,5})"', tag)] or [0]
        hidden.update(range(min(ends) - 1, max(ends)))
    return tuple(sorted(hidden))


def _sheet_marks(stream: IO[bytes], signs: dict[bytes, str]) -> Marks:
    pieces = _pieces(stream)
    head = next(pieces)
    measured, extent = _may_be_too_large(head), np.zeros(2, np.int64)
    errors, hidden_rows = [], []
    shown: dict[str, list[Ints]] = defaultdict(list)
    for xml in chain([head], pieces):
        if b' t="e"' in xml:
            errors += [(c, r, text.decode(errors="replace")) for c, r, text in _ERROR.findall(xml)]
        if b"</f>" in xml:
            errors += [(c, r, UNCALCULATED) for c, r in _NO_RESULT.findall(xml)]
        if b' hidden="' in xml:
            hidden_rows += [int(row) - 1 for row in _HIDDEN_ROW.findall(xml)]
        if measured:
            extent = np.maximum(extent, _places(_FILLED.findall(xml)).max(axis=1, initial=-1) + 1)
        if signs and (styled := _STYLED.findall(xml)):
            places = _places([address for address, _ in styled])
            marked = np.array([signs.get(style, "") for _, style in styled], object)
            for sign in set(signs.values()):
                shown[sign].append(places[:, marked == sign])
    return Marks(
        area=int(extent.prod()),
        errors=tuple((int(r) - 1, _column(c), text) for c, r, text in errors),
        currencies={sign: np.hstack(shown[sign]) for sign in sorted(shown)},
        hidden_rows=tuple(hidden_rows),
        hidden_columns=_hidden_columns(head),
    )
