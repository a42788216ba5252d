"""Workbooks, their sheets, and several files together."""

import datetime
import io
import zipfile
from pathlib import Path

import pytest

from kbest_core.model import limits
from kbest_core.model.errors import InputError, LimitError
from kbest_core.reading import Source, read_bids
from tests.reading.helpers import (
    answered,
    auction,
    lines,
    question,
    reading,
    source,
    warned,
    workbook,
)

AWKWARD = Path(__file__).parent.parent / "fixtures" / "awkward"
TENDER = {"Alder": [25, 24], "Birch": [27.5, 22]}
WIDE = [["Item", "Qty", "Alder", "Birch"], ["Bolt", 10, 2.5, 2.75], ["Nut", 20, 1.2, 1.1]]
LONG = [
    ["Item", "Vendor", "Qty", "Price"],
    *([row[0], WIDE[0][c], row[1], row[c]] for row in WIDE[1:] for c in (2, 3)),
]
ALDER = [["Item", "Qty", "Unit Price"], ["Bolt", 10, 2.5], ["Nut", 20, 1.2]]
BIRCH = [["Description", "Quantity", "Rate"], ["NUT", 20, 1.1], ["Bolt", 10, 2.75]]


@pytest.mark.parametrize("name", ["tender.xls", "tender.ods"])
def test_other_formats_whatever_the_name(name):
    found = reading(Source("bids.csv", (AWKWARD / name).read_bytes()))
    assert lines(found.auction) == TENDER
    assert [total.agrees for total in found.report.totals] == [True, True]


@pytest.mark.parametrize(
    ("sheets", "used"),
    [
        ({"Notes": [["Read me"]], "Empty": [], "Bids": WIDE}, ["Bids"]),
        ({"Form": [ALDER[0], ["Bolt", 10, 0]], "Bids": WIDE}, ["Bids"]),
        ({"Wide": WIDE, "Long": LONG, "Alder": ALDER}, ["Wide"]),
        ({"Alder": ALDER, "Birch": BIRCH}, ["Alder", "Birch"]),
        ({"1": [LONG[0], *LONG[1::2]], "2": [LONG[0], *LONG[2::2]]}, ["1", "2"]),
        ({"Q1": [["Supplier:", "Alder"], *ALDER], "Q2": [["Bidder: Birch"], *BIRCH]}, ["Q1", "Q2"]),
        ({"Scores": [["Criterion", "Alder", "Birch"], ["Safety", 4, 5]], "Bids": WIDE}, ["Bids"]),
        ({"Items": [r[:2] for r in WIDE], "Bids": [[*r[:2], r[3]] for r in LONG]}, ["Bids"]),
    ],
)
def test_the_right_sheets_are_used_once(sheets, used):
    found = reading(workbook(sheets))
    assert lines(found.auction) == TENDER
    assert [sheet.name for sheet in found.report.sheets if sheet.used] == used


def test_a_sheet_of_estimates_is_the_baseline():
    estimate = [ALDER[0], ["Bolt", 10, 3], ["Nut", 20, 1]]
    found = auction(workbook({"Engineer's Estimate": estimate, "Bids": WIDE}))
    assert lines(found) == TENDER
    assert [item.baseline_price for item in found.items] == [3, 1]


def test_sheets_with_different_bids_are_a_question():
    book = workbook({"Round 1": WIDE, "Round 2": [WIDE[0], ["Bolt", 10, 2, 2.1]]})
    assert lines(answered(book, '--sheet "Round 2"')) == {"Alder": [20], "Birch": [21]}
    book = workbook({"Lot 1": WIDE[:2], "Lot 2": WIDE[::2]})
    assert lines(answered(book, '--sheet "*"')) == TENDER


def test_a_sheet_name_alone_is_no_supplier():
    assert "supplier" in question(workbook({"Notes": [["Read me"]], "Sheet1": ALDER})).question


def test_a_supplier_whose_sheet_cannot_be_read_is_not_lost_silently():
    odd = [["Bolt", 10, 2.6], ["Nut", 20, 1.0]]
    assert warned(auction(workbook({"Alder": ALDER, "Birch": BIRCH, "Cedar": odd})), "Cedar")


def test_hidden_cells_are_read_and_hidden_sheets_are_not():
    def dress(book, sheets):
        sheets["Bids"].set_row(1, options={"hidden": True})
        sheets["Bids"].set_column(3, 3, options={"hidden": True})
        sheets["Old"].hide()

    found = auction(workbook({"Bids": WIDE, "Old": [WIDE[0], ["Bolt", 10, 9, 9]]}, dress))
    assert lines(found) == TENDER
    assert warned(found, "Hidden", "row 2", "column D")
    assert warned(found, "Old is hidden")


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


def test_one_file_for_each_supplier(tmp_path):
    (tmp_path / "Alder.csv").write_text(
        "Item,Qty,Unit Price,Days,Score\nBolt,10,2.5,3,4\nNut,20,1.2,3,4"
    )
    (tmp_path / "Birch.xlsx").write_bytes(workbook({"Sheet1": BIRCH}).data)
    assert lines(read_bids(sorted(tmp_path.iterdir()))) == TENDER


def test_the_words_of_a_shared_form_name_no_supplier():
    form = ",,Fastener tender\nItem,Qty,Unit Price\nBolt,10,{}\nNut,20,{}"
    files = [
        source(form.format(2.5, 1.2), "Alder.csv"),
        source(form.format(2.75, 1.1), "Birch.csv"),
    ]
    assert lines(auction(files)) == TENDER


def test_every_file_must_hold_bids():
    with pytest.raises(InputError, match=r"letter\.txt"):
        auction([workbook({"Bids": WIDE}), source("Dear buyer", "letter.txt")])


def test_files_with_nothing_in_common_are_a_question():
    files = [source("Item,X,Y\nPin,1,2", "a.csv"), source("Item,V,W\nCam,1,2", "b.csv")]
    assert len(answered(files, "--answer contracts=together").items) == 2


def rezipped(book, change):
    stream = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(book.data)) as old, zipfile.ZipFile(stream, "w", 8) as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)))
    return Source(book.name, stream.getvalue())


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
