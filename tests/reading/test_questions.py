"""Ambiguities are questions, and each answer gives what it says."""

import pickle

import pytest

from kbest_core.model.errors import InputError
from kbest_core.reading import Edit, Meaning, ReadOptions, read_bids, survey
from tests.reading.helpers import answered, auction, lines, question, reading, source, warned

HEADER = "Item,Supplier,Qty,Unit,Unit Price\n"
TWO_PRICES = (
    f"{HEADER}Cable,Alder,10,m,2\nCable,Birch,10,m,4\nCable,Alder,10,m,1\nCable,Alder,10,m,3"
)
TWO_QUANTITIES = f"{HEADER}Cable,Alder,10,m,2\nCable,Birch,20,m,3"
TWO_UNITS = f"{HEADER}Cable,Alder,10,reel,90\nCable,Birch,10,m,3\nCable,Cedar,10,metres,2"
TWO_ROUNDS = "Stage,Item,Vendor,Price\nA,Pin,X,5\nA,Pin,Y,6\nB,Pin,X,4\nB,Pin,Y,3"
TWO_CONTRACTS = "Contract No,Item,Vendor,Price\nC1,Pin,X,5\n,Pin,Y,6\nC2,Pin,X,4\n,Pin,Z,3"
AMOUNTS = "Item,Vendor,Qty,Amount\nPin,X,10,50\nPin,Y,10,60"
SUMMED = "Item,Qty,X,Y\nPin,10,50,60\nCam,2,7,5\nTotal,,57,65"
DISCOUNTED = "Item,Vendor,Qty,Unit Price,Total\nA,X,10,5,45\nB,X,10,6,54\nC,X,10,7,63"
TWO_COLUMNS = "Item,Vendor,Price 2024,Price 2025\nPin,X,5,6\nPin,Y,7,8"
TITLED = "Item,X,Y\nContract 17:,,\nPin,5,6\nContract 18:,,\nCam,7,8"


@pytest.mark.parametrize(
    ("text", "flag", "expected"),
    [
        (TWO_PRICES, "--answer prices=lowest", {"Alder": [10], "Birch": [40]}),
        (TWO_PRICES, "--answer prices=first", {"Alder": [20], "Birch": [40]}),
        (TWO_PRICES, "--answer prices=last", {"Alder": [30], "Birch": [40]}),
        (
            TWO_PRICES,
            "--answer prices=separate",
            {"Alder": [20, 10, 30], "Birch": [40, None, None]},
        ),
        (TWO_QUANTITIES, "--answer quantities=largest", {"Alder": [40], "Birch": [60]}),
        (TWO_QUANTITIES, "--answer quantities=smallest", {"Alder": [20], "Birch": [30]}),
        (
            TWO_QUANTITIES,
            "--answer quantities=separate",
            {"Alder": [20, None], "Birch": [None, 60]},
        ),
        (TWO_UNITS, "--answer units=commonest", {"Birch": [30], "Cedar": [20]}),
        (TWO_UNITS, "--answer units=same", {"Alder": [900], "Birch": [30], "Cedar": [20]}),
        (TWO_ROUNDS, "--where Stage=B", {"X": [4], "Y": [3]}),
        (TWO_CONTRACTS, '--where "Contract No=C2"', {"X": [4], "Z": [3]}),
        (
            TWO_CONTRACTS,
            "--answer contracts=together",
            {"X": [5, 4], "Y": [6, None], "Z": [None, 3]},
        ),
        (TITLED, '--skip-section "Contract 17:"', {"X": [7], "Y": [8]}),
        (AMOUNTS, "--answer basis=total_price", {"X": [50], "Y": [60]}),
        (AMOUNTS, "--answer basis=unit_price", {"X": [500], "Y": [600]}),
        (SUMMED, "--answer basis=total_price", {"X": [50, 7], "Y": [60, 5]}),
        (SUMMED, "--answer basis=unit_price", {"X": [500, 14], "Y": [600, 10]}),
        (DISCOUNTED, "--answer basis=total_price", {"X": [45, 54, 63]}),
        (DISCOUNTED, "--answer basis=unit_price", {"X": [50, 60, 70]}),
        (TWO_COLUMNS, '--column "unit_price=Price 2025"', {"X": [6], "Y": [8]}),
    ],
)
def test_each_answer(text, flag, expected):
    assert flag in str(question(text))
    assert lines(answered(text, flag)) == expected


@pytest.mark.parametrize("text", [TWO_PRICES, TWO_QUANTITIES, TWO_UNITS, TWO_CONTRACTS, SUMMED])
def test_every_choice_leads_to_an_auction(text):
    asked = pickle.loads(pickle.dumps(question(text)))
    assert "--" not in asked.question
    for choice in asked.choices:
        stored = ReadOptions.model_validate_json(choice.options.model_dump_json())
        assert auction(text, **dict(stored)).items


def test_a_total_is_scaled_to_the_quantity_chosen():
    text = "item,supplier,quantity,total_price\nCable,Alder,10,20\nCable,Birch,20,60"
    assert lines(answered(text, "--answer quantities=largest")) == {"Alder": [40], "Birch": [60]}


def test_a_repeated_row_counts_once():
    found = auction(f"{HEADER}Cable,Alder,10,m,2\nCable,Alder,10,m,2")
    assert lines(found) == {"Alder": [20]}
    assert warned(found, "once", "Alder for Cable")


def test_a_withdrawn_bid_is_left_out():
    found = auction("Item,Vendor,Price,Status\nPin,X,5,Withdrawn\nPin,Y,6,Submitted")
    assert lines(found) == {"Y": [6]}
    assert warned(found, "status", "X for Pin")


def test_options_survive_json():
    options = ReadOptions(
        sheet="Bids",
        header_row=3,
        columns={"item": "A+B"},
        meanings=[Meaning(column=4, field="unit_price", supplier="Süd")],
        where={"Round": "2"},
        decimal=",",
        encoding="cp1252",
        zero="free",
        skip_sections=["Alternates"],
        answers={"prices": "last"},
        edits=[Edit(item="Pin", supplier="X", price=0.1, min_quantity=5, reason="Letter")],
    )
    again = ReadOptions.model_validate_json(options.model_dump_json())
    assert (again, hash(again)) == (options, hash(options))


@pytest.mark.parametrize(
    ("options", "remedy"),
    [
        ({"columns": {"suplier": "A"}}, 'Did you mean "supplier"'),
        ({"columns": {"supplier": "Suplier"}}, 'Did you mean "Supplier"'),
        ({"where": {"Iten": "Cable"}}, 'Did you mean "Item"'),
        ({"where": {"Item": "Cabel"}}, 'Did you mean "Cable"'),
        ({"answers": {"prices": "lowst"}}, 'Did you mean "lowest"'),
        ({"sheet": "Bids"}, "No sheet is named"),
        ({"decimal": ";"}, "decimal"),
        ({"zero": "gratis"}, "free"),
        ({"header_row": 9}, "has 3 rows"),
    ],
)
def test_a_wrong_option_says_what_would_be_right(options, remedy):
    with pytest.raises(InputError, match=remedy):
        auction(TWO_QUANTITIES, **dict(ReadOptions().changed(**options)))


def test_columns_can_be_named_by_heading_or_letter():
    text = "Mikä,Koko,Kuka,Kpl,Hinta\nPultti,M4,Alder,10,2\nPultti,M5,Alder,5,3"
    columns = {"item": "Mikä+Koko", "supplier": "kuka", "quantity": "D", "unit_price": "Hinta"}
    found = read_bids(text.encode(), columns=columns)
    assert [item.name for item in found.items] == ["Pultti, M4", "Pultti, M5"]
    assert lines(found) == {"Alder": [20, 15]}


def test_any_column_can_be_given_a_meaning():
    text = "x,y,z,w\nPin,10,2,3"
    meanings = [
        Meaning(column=2, field="quantity"),
        Meaning(column=3, field="unit_price", supplier="Alder"),
        Meaning(column=4, field="total_price", supplier="Birch"),
    ]
    assert lines(auction(text, meanings=meanings)) == {"Alder": [20], "Birch": [3]}


def test_the_meanings_shown_can_be_handed_back():
    text = ",,Estimate,,X,,Y,\nItem,Qty,Price,Total,Price,Total,Price,Total\nPin,2,4,8,5,10,6,12"
    found = reading(text)
    shown = found.report.sheet.columns
    assert [(c.field, c.supplier) for c in shown[2:5]] == [
        ("baseline_price", ""),
        ("ignore", ""),
        ("unit_price", "X"),
    ]
    meanings = [Meaning(column=c.column, field=c.field, supplier=c.supplier) for c in shown]
    again = auction(text, meanings=meanings, header_row=found.report.sheet.header_row)
    assert (again.items, lines(again)) == (found.auction.items, lines(found.auction))


def test_a_survey_shows_what_is_known_of_a_refused_file():
    sheet = survey([source(f"Title\n{TWO_PRICES}")]).sheet
    assert (sheet.header_row, sheet.preview[2][1]) == (2, "Alder")
    assert [c.field for c in sheet.columns] == [
        "item",
        "supplier",
        "quantity",
        "unit",
        "unit_price",
    ]
    assert survey([source("just words")]).sheet.preview == (("just words",),)
    assert "damaged" in survey([source(b"PK\x03\x04")]).sheet.note


def test_findings_carry_their_place():
    found = reading("Item,Qty,X,Y,Z\nPin,10,5,0,5.2\nCam,4,2,21,2.2\nRod,1,,,9\nTotal,,58,85,69.8")
    assert {(f.kind, f.cell, f.item, f.supplier) for f in found.report.findings} >= {
        ("zero_price", "D2", "Pin", "Y"),
        ("outlier", "D3", "Cam", "Y"),
        ("single_bid", "E4", "Rod", "Z"),
        ("row_skipped", "row 5", "", ""),
        ("total", "row 5", "", ""),
    }
    assert [(t.supplier, t.difference, t.agrees) for t in found.report.totals] == [
        ("X", 0, True),
        ("Y", 1, False),
        ("Z", 0, True),
    ]
    assert warned(found.auction, "Y 85.00 against 84.00")


def test_edits_are_applied_listed_and_kept_in_sight():
    edits = [
        Edit(item="Pin", supplier="x", reason="Late."),
        Edit(item="Cam", supplier="Y", price=2.1),
        Edit(item="Cam", supplier="X", price=0),
        Edit(item="Gone", supplier="X"),
    ]
    found = reading("Item,Qty,X,Y\nPin,10,5,6\nCam,4,Included,21", edits=edits)
    assert lines(found.auction) == {"X": [None, 0], "Y": [60, 8.4]}
    assert found.report.edits[:2] == (
        "Struck the bid of x for Pin (row 2, column C of bids.csv). Reason: Late.",
        "Corrected the unit price in the bid of Y for Cam from 21 to 2.1 "
        "(row 3, column D of bids.csv).",
    )
    assert "not applied" in found.report.edits[3]
    assert warned(found.auction, *found.report.edits)


def test_an_edit_can_name_one_tier():
    text = "item,supplier,quantity,min_quantity,unit_price\nPin,X,50,1,5\nPin,X,50,20,40"
    edit = Edit(item="Pin", supplier="X", price=4)
    assert "names none" in reading(text, edits=[edit]).report.edits[0]
    edit = Edit(item="Pin", supplier="X", price=4, min_quantity=20)
    assert auction(text, edits=[edit]).bids.unit_price.tolist() == [5, 4]
