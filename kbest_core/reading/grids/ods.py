"""The error cells of an ODS file, which the workbook library gives as blanks."""

import io
import zipfile
from xml.etree import ElementTree

from kbest_core.reading.grids.marks import Marks

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_MOST_ERRORS = 1_000_000


def read_ods_marks(archive: zipfile.ZipFile) -> dict[str, Marks]:
    """By sheet name. Empty for other kinds of workbook."""
    content = archive.read("content.xml") if "content.xml" in archive.namelist() else b""
    if b'value-type="error"' not in content:
        return {}
    marks = {}
    errors: list[tuple[int, int, str]] = []
    row = 0
    for _, element in ElementTree.iterparse(io.BytesIO(content)):
        if element.tag == f"{_TABLE}table-row":
            height, column = int(element.get(f"{_TABLE}number-rows-repeated", 1)), 0
            for cell in element:
                width = int(cell.get(f"{_TABLE}number-columns-repeated", 1))
                if any(k.endswith("}value-type") and v == "error" for k, v in cell.items()):
                    if len(errors) + height * width > _MOST_ERRORS:
                        raise ValueError("too many error cells")
                    text = "#" + (cell.findtext("{*}p") or "ERROR").removeprefix("#")
                    errors += [
                        (row + down, column + across, text)
                        for down in range(height)
                        for across in range(width)
                    ]
                column += width
            row += height
            element.clear()
        elif element.tag == f"{_TABLE}table":
            marks[element.get(f"{_TABLE}name", "")] = Marks(errors=tuple(errors))
            errors, row = [], 0
    return marks
