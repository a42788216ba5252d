"""Formatted sheets, in which a string is always text and a number is always a number.

>>> book = Book("Quotes")
>>> sheet = book.sheet("Acme/Ltd")
>>> sheet.heading("Acme/Ltd")
>>> sheet.table([Column("Item", ["=1+1"]), Column("Cost", [2.5], money_format(2))], freeze=True)
>>> book.finish()[:2]
b'PK'
"""

import io
import math
import textwrap
from collections.abc import Sequence
from typing import Any, NamedTuple

import xlsxwriter
from rich.cells import cell_len

from kbest_core.writing.text import sheet_name

Cell = str | float | None  # None, "" and NaN leave the cell empty

COUNT = "#,##0"
PERCENT = "0.00%"

_WIDEST = 52
_LETTER, _PADDING = 1.08, 3  # in the units of a column's width
_LINE_HEIGHT = 15
_TALLEST = 409  # Excel's limit for a row
_INK = "#0b4f79"
_STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 15, "font_color": _INK},
    "strong": {"bold": True},
    "plain": {},
    "head": {"bold": True, "font_color": "#ffffff", "bg_color": _INK},
    "body": {"bottom": 1, "bottom_color": "#dde3e8"},
    "total": {"bold": True, "top": 1, "bg_color": "#eef3f7"},
}


def money_format(decimals: int) -> str:
    return COUNT + ("." + "0" * decimals if decimals else "")


def percent_format(fraction: float) -> str:
    """Two or three telling digits, however small it is or however near to 100%."""
    size = abs(round(1 - fraction if 0.9995 <= fraction < 1 else fraction, 10)) * 100
    return money_format(min(8, max(1, 1 - math.floor(math.log10(size)))) if size else 0) + "%"


def fitting_format(values: Sequence[Cell], least: int = 0) -> str:
    """A format with the decimals that these numbers have, from `least` up to nine."""
    numbers = {v for v in values if isinstance(v, float) and math.isfinite(v)}
    digits = (len(f"{v:.9f}".rstrip("0").partition(".")[2]) for v in numbers)
    return money_format(max([least, *digits]))


class Column(NamedTuple):
    """`form` is the number format of the column, or one for each row."""

    heading: str
    values: Sequence[Cell]
    form: str | Sequence[str] = ""


class Book:
    """A workbook in memory, so that no bid reaches a temporary file."""

    def __init__(self, title: str) -> None:
        self._file = io.BytesIO()
        self._book = xlsxwriter.Workbook(self._file, {"in_memory": True})
        self._book.set_properties({"title": "".join(filter(str.isprintable, title))[:255]})
        self._formats: dict[tuple[str, str, bool], Any] = {}
        self._sheets: list[Sheet] = []

    def sheet(self, name: str) -> "Sheet":
        """A new sheet, under the nearest name that is allowed and free."""
        taken = [sheet.name for sheet in self._sheets]
        self._sheets.append(Sheet(self, self._book.add_worksheet(sheet_name(name, taken))))
        return self._sheets[-1]

    def format(self, style: str, form: str = "", right: bool = False) -> Any:
        if (key := (style, form, right)) not in self._formats:
            keys = {"valign": "top", "text_wrap": True, "align": "right" if right else "left"}
            keys |= {"num_format": form or "General", "indent": 1}
            self._formats[key] = self._book.add_format(keys | _STYLES[style])
        return self._formats[key]

    def finish(self) -> bytes:
        for sheet in self._sheets:
            sheet.finish()
        self._book.close()
        return self._file.getvalue()


class Sheet:
    """Written from the top down. Columns are as wide as their widest table needs."""

    def __init__(self, book: Book, worksheet: Any) -> None:
        self._book, self._sheet, self._row = book, worksheet, 0
        self.name: str = worksheet.name
        self._widths: dict[int, float] = {}
        self._paragraphs: list[tuple[int, str, str]] = []
        self._wrapping: list[tuple[int, int, str]] = []  # row, column and text
        worksheet.hide_gridlines(2)
        worksheet.set_paper(9)  # A4
        worksheet.fit_to_pages(1, 0)
        worksheet.set_margins(0.5, 0.5, 0.6, 0.7)
        worksheet.set_footer("&L&A&RPage &P of &N")
        worksheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})

    def heading(self, text: str) -> None:
        self._paragraph(text, "title")

    def note(self, text: str, *, strong: bool = False) -> None:
        """A paragraph across the sheet."""
        self._paragraph(text, "strong" if strong else "plain")

    def _paragraph(self, text: str, style: str) -> None:
        if text:
            self._paragraphs.append((self._row, text, style))
            self._row += 1

    def table(
        self,
        columns: Sequence[Column],
        *,
        totals: int = 0,
        freeze: bool = False,
        filters: bool = True,
    ) -> None:
        """A table whose last `totals` rows stand out.

        `freeze` is for the sheet's main table: its headings stay in sight and print on every page.
        """
        top = self._row + (self._row > 0 and self._paragraph_above())
        count = len(columns[0].values)
        for at, column in enumerate(columns):
            self._column(top, at, column, count - totals)
        if freeze:
            self._sheet.freeze_panes(top + 1, 1)
            self._sheet.repeat_rows(top)
            if filters and not totals:
                self._sheet.autofilter(top, 0, top + count, len(columns) - 1)
        self._row = top + count + 2

    def _paragraph_above(self) -> bool:
        return bool(self._paragraphs) and self._paragraphs[-1][0] == self._row - 1

    def _column(self, top: int, at: int, column: Column, first_total: int) -> None:
        sheet, style_of, right = self._sheet, self._book.format, bool(column.form)
        sheet.write_string(top, at, column.heading, style_of("head", "@", right))
        self._wrapping.append((top, at, column.heading))
        forms = [column.form] * len(column.values) if isinstance(column.form, str) else column.form
        # A heading may wrap, and leaves room for its filter button.
        longest_word = max(map(len, column.heading.split()), default=0)
        widest: float = min(len(column.heading), max(12, longest_word)) + 2
        for row, (value, form) in enumerate(zip(column.values, forms, strict=True)):
            style = "total" if row >= first_total else "body"
            if isinstance(value, str) and value:
                # The text format keeps "=1+1" as text even after the cell is edited.
                as_text = "@" if len(value) < 256 else ""
                sheet.write_string(top + 1 + row, at, value, style_of(style, as_text, right))
                widest = max(widest, length := _length(value))
                if length > _room(_WIDEST) or "\n" in value:
                    self._wrapping.append((top + 1 + row, at, value))
            elif isinstance(value, str) or value is None or not math.isfinite(value):
                sheet.write_blank(top + 1 + row, at, None, style_of(style))
            else:
                sheet.write_number(top + 1 + row, at, value, style_of(style, form, True))
                widest = max(widest, len(f"{value:,.0f}") + len(form.partition(".")[2]) + 2)
        self._widths[at] = max(self._widths.get(at, 0), min(widest * _LETTER + _PADDING, _WIDEST))

    def widen(self, column: int, width: float) -> None:
        """Lets a column of long text pass the usual limit."""
        self._widths[column] = width

    def finish(self) -> None:
        """Sets the widths and then the heights, which not every spreadsheet fits by itself."""
        widths = [self._widths[at] for at in sorted(self._widths)]
        if len(widths) < 2 or sum(widths) < 80:
            widths += [max(80 - sum(widths), 4)] if widths else [40, 40]
        for at, width in enumerate(widths):
            self._sheet.set_column(at, at, width)
        if sum(widths) > 110:
            self._sheet.set_landscape()
        heights: dict[int, float] = {}
        for row, at, text in self._wrapping:
            heights[row] = max(heights.get(row, _LINE_HEIGHT), _height(text, widths[at]))
        span = max(2, sum(sum(widths[: at + 1]) <= 150 for at in range(len(widths))))
        for row, text, style in self._paragraphs:
            size, form = 1.5 if style == "title" else 1, self._book.format(style)
            self._sheet.merge_range(row, 0, row, span - 1, "", form)
            self._sheet.write_string(row, 0, text, form)
            heights[row] = _height(text, sum(widths[:span]) / size) * size
        for row, height in heights.items():
            self._sheet.set_row(row, min(height, _TALLEST))


def _length(text: str) -> float:
    """In ordinary letters; capitals and the characters of Chinese and Japanese are wider."""
    return cell_len(text) * (1.2 if text.isupper() else 1)


def _room(width: float) -> int:
    """The letters that fit across a column."""
    return max(1, round((width - _PADDING) / _LETTER))


def _height(text: str, width: float) -> float:
    room = max(1, int(_room(width) * len(text) / (_length(text) or 1)))
    return sum(len(textwrap.wrap(part, room)) or 1 for part in text.splitlines()) * _LINE_HEIGHT + 3
