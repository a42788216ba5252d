"""Several sheets, and several files together."""

import pytest

from kbest_core.model.errors import InputError
from kbest_core.reading import read_bids
from tests.reading.helpers import (
    LONG,
    TENDER,
    WIDE,
    answered,
    auction,
    lines,
    question,
    reading,
    source,
    warned,
    workbook,
)

ALDER = [["Item", "Qty", "Unit Price"], ["Bolt", 10, 2.5], ["Nut", 20, 1.2]]
BIRCH = [["Description", "Quantity", "Rate"], ["NUT", 20, 1.1], ["Bolt", 10, 2.75]]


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
