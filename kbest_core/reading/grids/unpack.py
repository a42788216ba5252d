"""Unpacks a workbook. This runs as a process of its own, and imports nothing of kBest.

The workbook library aborts its process when a damaged file asks for too much memory.
Arguments: the memory cap, the most cells and the most rows. Input: the workbook. Output: a
marshalled list with a dict for each sheet; one with `excess` ends it.
"""

import io
import marshal
import sys
from array import array
from collections import defaultdict
from contextlib import suppress
from itertools import count
from typing import Any

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum


def _cap_memory(most: int) -> None:
    with suppress(ImportError, ValueError, OSError):  # no such cap, or a lower one already
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (most, most))


def _cells(sheet: Any) -> dict[str, Any]:
    """Distinct values as texts, and the position of each cell among them."""
    positions: dict[Any, int] = defaultdict(count().__next__)
    codes = array("i")
    for row in sheet.iter_rows():
        # True equals 1.0, so it must not be a key.
        codes.extend([positions[str(cell) if cell.__class__ is bool else cell] for cell in row])
    del codes[: len(codes) - sheet.height * sheet.width]  # the empty rows at the top
    typed = [isinstance(value, int | float) for value in positions]
    # A spreadsheet shows 15 digits, and so hides the noise of binary fractions.
    texts = [f"{v:.15g}" if number else str(v) for v, number in zip(positions, typed, strict=True)]
    return {"codes": codes.tobytes(), "texts": texts, "typed": typed}


def _sheets(data: bytes, most_cells: int, most_rows: int) -> list[dict[str, Any]]:
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets: list[dict[str, Any]] = []
    area = 0
    for about in book.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = book.get_sheet_by_name(about.name)
        bottom, right = sheet.end or (-1, -1)
        area += (bottom + 1) * (right + 1)
        if area > most_cells or bottom >= most_rows:
            return [{"name": about.name, "excess": (area, bottom + 1)}]
        sheets.append(
            {
                "name": about.name,
                "hidden": about.visible != SheetVisibleEnum.Visible,
                "start": sheet.start or (0, 0),
                "shape": (bottom + 1, right + 1),
                "merges": [(*first, *last) for first, last in sheet.merged_cell_ranges or ()],
                **_cells(sheet),
            }
        )
    return sheets


if __name__ == "__main__":
    memory, cells, rows = map(int, sys.argv[1:])
    _cap_memory(memory)
    sys.stdout.buffer.write(marshal.dumps(_sheets(sys.stdin.buffer.read(), cells, rows)))
