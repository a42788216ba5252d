"""The cells of a workbook, and the limits on a file."""

import datetime
from pathlib import Path

import pytest

from kbest_core.model import limits
from kbest_core.model.errors import InputError, LimitError
from kbest_core.reading import Source, read_bids
from tests.reading.helpers import (
    AWKWARD,
    LONG,
    TENDER,
    WIDE,
    answered,
    auction,
    lines,
    question,
    reading,
    rezipped,
    warned,
    workbook,
)


@pytest.mark.parametrize("name", ["tender.xls", "tender.ods"])
def test_other_formats_whatever_the_name(name):
    found = reading(Source("bids.csv", (AWKWARD / name).read_bytes()))
    assert lines(found.auction) == TENDER
    assert [total.agrees for total in found.report.totals] == [True, True]


def test_hidden_cells_are_read_and_hidden_sheets_are_not():
    def dress(book, sheets):
        sheets["Bids"].set_row(1, options={"hidden": True})
        sheets["Bids"].set_column(3, 3, options={"hidden": True})
        sheets["Old"].hide()

    found = auction(workbook({"Bids": WIDE, "Old": [WIDE[0], ["Bolt", 10, 9, 9]]}, dress))
    assert lines(found) == TENDER
    assert warned(found, "Hidden", "row 2", "column D")
    assert warned(found, "Old", "is hidden")


def test_merged_cells_hold_for_all_their_rows():
    def dress(book, sheets):
        sheets["Bids"].merge_range(1, 1, 2, 1, "Alder")
        sheets["Bids"].merge_range(3, 1, 4, 1, "Birch")

    rows = [LONG[0], *([row[0], None, *row[2:]] for row in LONG[1::2] + LONG[2::2])]
    assert lines(auction(workbook({"Bids": rows}, dress))) == TENDER


def test_stored_numbers_are_never_doubtful_and_show_fifteen_digits():
    found = auction(workbook({"Bids": [["Item", "X", "Y"], [7, 1.234, 0.1 + 0.2 + 1e-16]]}))
    assert (found.items[0].name, found.bids.unit_price.tolist()) == ("7", [1.234, 0.3])


def test_a_currency_that_only_the_number_format_shows():
    def dress(book, sheets):
        for column, form in ((2, "#,##0.00 [$€-407]"), (3, '_("£"* #,##0.00_)')):
            sheets["Bids"].write(1, column, WIDE[1][column], book.add_format({"num_format": form}))

    found = auction(workbook({"Bids": WIDE}, dress))
    assert lines(found) == TENDER
    assert found.bids.currency.tolist() == ["EUR", "GBP"] * 2


@pytest.mark.parametrize(
    "write",
    [
        lambda book, sheet: sheet.write_formula("C2", "=1/0", None, "#DIV/0!"),
        lambda book, sheet: sheet.write_formula("C2", "=1+1", None, ""),
        lambda book, sheet: sheet.write("C2", True),
        lambda book, sheet: sheet.write(
            "C2", datetime.date(2024, 5, 2), book.add_format({"num_format": "d.m"})
        ),
    ],
)
def test_errors_and_dates_are_not_prices_or_blanks(write):
    book = workbook({"Bids": WIDE}, lambda book, sheets: write(book, sheets["Bids"]))
    assert "row 2, column C of Bids" in question(book).question


@pytest.mark.parametrize("name", ["error-cell.xls", "error-cell.ods"])
def test_an_error_cell_is_a_question_in_every_format(name):
    book = Source.from_path(Path(__file__).parent / "files" / name)
    assert '"#DIV/0!" in row 4, column C of Bids' in question(book).question
    found = answered(book, "--answer unreadable=no_bid")
    assert lines(found) == {"Alder": [20, None], "Birch": [30, 20]}
    assert name.endswith("ods") or warned(found, "Hidden", "row 3", "column D")


def test_one_cell_in_the_far_corner_is_refused():
    book = workbook({"Bids": WIDE}, lambda _, sheets: sheets["Bids"].write("XFD1048576", 1))
    with pytest.raises(LimitError, match=f"{limits.SHEET_CELLS:,}"):
        auction(book)
    # Also where the sheet misstates its own size.
    with pytest.raises(LimitError, match=f"{limits.SHEET_CELLS:,}"):
        auction(rezipped(book, lambda xml: xml.replace(b"A1:XFD1048576", b"A1:D3")))


def test_a_far_cell_that_is_only_formatted_costs_nothing():
    def dress(book, sheets):
        sheets["Bids"].write_blank("XFD1048576", None, book.add_format({"bold": True}))

    assert lines(auction(workbook({"Bids": WIDE}, dress))) == TENDER


@pytest.mark.parametrize(
    ("limit", "value", "content", "what"),
    [
        ("UNPACKED_BYTES", 1_000, workbook({"Bids": WIDE}), "unpacked size"),
        ("ROWS", 2, workbook({"Bids": WIDE}), "number of rows"),
        ("FILE_BYTES", 10, "Item,X,Y\nPin,1,2", "size of bids.csv"),
        ("ROWS", 2, "Item,X,Y\nPin,1,2\nCam,1,2", "number of rows"),
        ("SHEET_CELLS", 20, "Item,X,Y,,,,,,,,\nPin,1,2\nCam,1,2", "number of cells"),
        ("ITEMS", 1, "Item,X,Y\nPin,1,2\nCam,1,2", "number of items"),
        ("SUPPLIERS", 1, "Item,X,Y\nPin,1,2\nCam,1,2", "number of suppliers"),
    ],
    ids=lambda value: value if isinstance(value, str) and value.isupper() else "",
)
def test_each_limit_is_named(monkeypatch, limit, value, content, what):
    monkeypatch.setattr(limits, limit, value)
    with pytest.raises(LimitError, match=what):
        auction(content)


def test_a_missing_file_is_our_own_error(tmp_path):
    for path in (tmp_path / "absent.csv", tmp_path):
        with pytest.raises(InputError, match="Cannot open"):
            read_bids(path)


def test_a_sheet_read_in_pieces_keeps_every_mark_in_its_place(monkeypatch):
    monkeypatch.setattr("kbest_core.reading.grids.xlsx._PIECE", 300)

    def dress(book, sheets):
        sheet = sheets["Bids"]
        euros, pounds = (book.add_format({"num_format": f'"{sign}"0.00'}) for sign in "€£")
        sheet.write_row("Z8", WIDE[0])
        for row in range(8, 38):
            sheet.write_row(row, 25, [f"Pin {row}", 1])
            sheet.write(row, 27, 2, euros)
            sheet.write(row, 28, 2, pounds)
        sheet.write_formula("AC38", "=1/0", pounds, "#DIV/0!")
        sheet.set_row(30, options={"hidden": True})

    found = reading(workbook({"Bids": []}, dress), answers={"unreadable": "no_bid"})
    assert found.auction.bids.currency.tolist() == ["EUR", "GBP"] * 29 + ["EUR"]
    assert [f.cell for f in found.report.findings if f.kind == "unreadable"] == ["AC38"]
    assert warned(found.auction, "Hidden", "row 31")
