"""The marks of an XLSX file."""

import posixpath
import re
import zipfile
from xml.etree import ElementTree

from kbest_core.model import limits
from kbest_core.reading.grids.marks import UNCALCULATED, Marks
from kbest_core.reading.language.currencies import currency_in

_ADDRESS = rb'<c r="([A-Z]{1,3})([1-9]\d{0,8})"'
_FILLED = re.compile(_ADDRESS + rb"[^>/]*><(?:v|is|f)\b")
_STYLED = re.compile(_ADDRESS + rb'[^>]*? s="(\d+)"')
_ERROR = re.compile(_ADDRESS + rb'[^>]*? t="e"[^>/]*>(?:<f[^>]*/>|<f[^>]*>[^<]*</f>)?<v>([^<]*)')
# A formula whose result is empty text has t="str". Any other without a value was never run.
_NO_RESULT = re.compile(
    _ADDRESS + rb'(?![^>]*t="str")[^>/]*><f[^>]*>[^<]*</f>(?:<v ?/>|<v></v>)?</c>'
)
_DIMENSION = re.compile(rb'<dimension ref="[A-Z]+\d+:([A-Z]{1,3})(\d{1,9})"')
_HIDDEN_ROW = re.compile(rb'<row r="(\d{1,9})"[^>]* hidden="(?:1|true)"')
_HIDDEN_COLUMNS = re.compile(rb'<col (?=[^>]*hidden="(?:1|true)")[^>]*>')
_LARGEST_PART = 50_000_000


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
            marks[sheet.get("name", "")] = _sheet_marks(archive.read(str(path)), signs)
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


def _area(xml: bytes) -> int:
    stated = _DIMENSION.search(xml, 0, 4000)
    if stated and (_column(stated[1]) + 1) * int(stated[2]) <= limits.SHEET_CELLS:
        return 0
    # The stated size counts cells that are formatted but empty, which cost nothing.
    height, columns = 0, {b"A"}
    for cell in _FILLED.finditer(xml):
        columns.add(cell[1])
        height = max(height, int(cell[2]))
    return height * (max(map(_column, columns)) + 1)


def _sheet_marks(xml: bytes, signs: dict[bytes, str]) -> Marks:
    errors = []
    if b' t="e"' in xml:
        errors += [(c, r, text.decode(errors="replace")) for c, r, text in _ERROR.findall(xml)]
    if b"</f>" in xml:
        errors += [(c, r, UNCALCULATED) for c, r in _NO_RESULT.findall(xml)]
    styled = _STYLED.findall(xml) if signs else []
    hidden_columns: set[int] = set()
    for tag in _HIDDEN_COLUMNS.findall(xml, 0, 200_000):
        ends = [int(end) for end in re.findall(rb'\b(?:min|max)="(\d{1,5})"', tag)] or [0]
        hidden_columns.update(range(min(ends) - 1, max(ends)))
    hides_rows = b' hidden="1"' in xml or b' hidden="true"' in xml
    return Marks(
        area=_area(xml),
        errors=tuple((int(r) - 1, _column(c), text) for c, r, text in errors),
        currencies=tuple((int(r) - 1, _column(c), signs[s]) for c, r, s in styled if s in signs),
        hidden_rows=tuple(int(r) - 1 for r in _HIDDEN_ROW.findall(xml)) if hides_rows else (),
        hidden_columns=tuple(sorted(hidden_columns)),
    )
