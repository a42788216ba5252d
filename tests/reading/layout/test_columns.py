"""Which columns are suppliers, prices and quantities."""

import pytest

from kbest_core.model.errors import InputError
from tests.reading.helpers import LAYOUTS, TENDER, answered, auction, lines, question, warned


@pytest.mark.parametrize(
    "firms",
    [
        ("Total Energies", "Best Buy"),
        ("Price Brothers", "Budget Office Supply"),
        ("Supplier A", "Supplier B"),
        ("Vendor 1", "Vendor 2"),
        ("3M", "Day & Night Ltd"),
        ("Müller GmbH & Co. KG", "Service Co"),
        ("A", "B"),
        ("Quality Fasteners", "Stock Building Supply"),
        ("Discount Tire", "Volume Traders"),
    ],
)
def test_firms_whose_names_hold_heading_words_stay_suppliers(firms):
    found = auction(f"Item,Qty,Alder,{firms[0]},{firms[1]}\nBolt,10,2.5,2.6,2.4\nNut,20,1,1.3,1.2")
    assert lines(found) == {"Alder": [25, 20], firms[0]: [26, 26], firms[1]: [24, 24]}


def test_each_block_keeps_its_own_measures_and_terms():
    found = auction("""
        ,,,Alder,,,Birch,
        Item,Qty,Lead time,Price,MOQ,Lead time,Price,MOQ
        Bolt,10,5,2.50,1,12,2.75,5""")
    assert found.bids.measures["Lead time"].tolist() == [5, 12]
    assert found.bids.min_quantity.tolist() == [1, 5]
    found = auction(
        "Item,Qty,Alder Price,Alder Lead Time,Birch Price,Birch Lead Time\nBolt,9,2,5,3,7"
    )
    assert found.bids.measures["Lead Time"].tolist() == [5, 7]


def test_a_stray_column_of_numbers_is_asked_about():
    text = "Item,Boxes,Alder,Birch\nBolt,10,2.5,2.75\nNut,20,1.2,1.1"
    assert lines(answered(text, "--column quantity=Boxes")) == TENDER


def test_a_lowest_price_under_any_heading_is_asked_about():
    rows = "A,1,2,1\nB,4,3,3\nC,5,7,5\nD,9,8,8"
    assert "lowest" in question(f"Item,Alder,Birch,Our pick\n{rows}").question
    found = answered(f"Item,Alder,Birch,Our pick\n{rows}", '--column "ignore=Our pick"')
    assert found.suppliers == ("Alder", "Birch")


def test_a_block_with_no_name_is_never_given_to_its_neighbour():
    text = """
        ,,Alder,,,,Birch,
        Item,Qty,Price,Total,Price,Total,Price,Total
        Bolt,10,2.5,25,2,20,2.75,27.5
        Nut,20,1.2,24,1.5,30,1.1,22"""
    assert "column E" in question(text).question
    assert lines(answered(text, "--column ignore=E")) == TENDER


def test_an_unknown_supplier_column_is_asked_about():
    text = LAYOUTS["long, with a row counter"].replace("Bidder", "Who")
    assert lines(answered(text, "--column supplier=Who")) == TENDER


def test_suppliers_as_bare_section_headings_are_asked_about():
    text = "Item,Qty,Price\nAlder,,\nBolt,10,2.5\nNut,20,1.2\nBirch,,\nBolt,10,2.75\nNut,20,1.1"
    assert lines(answered(text, "--answer supplier=sections")) == TENDER


@pytest.mark.parametrize("header", ["Alder,Birch,Cedar", "Alder Price,Birch Price,Cedar Price"])
@pytest.mark.parametrize(
    "cells", [("call", "see note", "2"), ("4 (other brand)", "2.2 see note 1", "")]
)
def test_a_supplier_who_answers_in_words_is_not_dropped(header, cells):
    rows = [f"P{n},10,2.5,{cell},3" for n, cell in enumerate(cells)]
    assert "Birch for P0" in question("\n".join([f"Item,Qty,{header}", *rows])).question


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Lane,Loads,Miles,Carrier,Rate per Mile\nA,10,500,X,2.1", "Miles"),
        ("Item,Vendor,Qty,UOM,Price per kg\nA,X,5,ton,2.1", "UOM"),
        ("Item,Vendor,Qty,UOM,Price,Price UOM\nA,X,5000,kg,20,t", "per t for a quantity in kg"),
        ("name,age,height\nAnn,30,170\nBob,40,180", "No column for a price"),
    ],
)
def test_a_number_that_is_not_the_price_of_one_unit_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        auction(text)


@pytest.mark.parametrize("heading", ["Discount %", "Freight", "Pack Size"])
def test_a_column_that_may_change_the_price_is_pointed_out(heading):
    found = auction(f"Item,Vendor,Qty,Price,{heading}\nA,X,500,20,5\nA,Y,500,11,50")
    assert warned(found, heading, "not applied")


def test_parts_of_a_price_are_not_taken_for_suppliers():
    text = "Item,Qty,Alder Goods,Alder Labor,Birch Goods,Birch Labor\nA,5,50,40,55,45"
    assert "unit price of Alder" in question(text).question


def test_two_quantities_that_nothing_settles_are_a_question():
    text = "Item,Qty,Total Qty,Alder,Birch\nBolt,1,10,2.5,2.75\nNut,2,20,1.2,1.1"
    assert lines(answered(text, '--column "quantity=Total Qty"')) == TENDER


@pytest.mark.parametrize(
    ("text", "word"),
    [
        ("Item,Qty (000s),Alder,Birch\nA,5,50,60", "unscaled"),
        ("Item,X,Y\nA,5,6\nB,1,2\nTotal,6,8\nMark,3,4", "under the total"),
        ("Item,Qty,Supplier,Price,Alder,Birch\nA,2,Oldco,5,4.5,4.8", "looks like prices"),
        ("Item,Description,Vendor,Price\nA,Bolt,X,5\n,Other make,X,4\nA,Bolt,Y,6", "no item code"),
    ],
)
def test_what_may_be_misread_is_kept_in_sight(text, word):
    assert warned(auction(text), word)


def test_unused_blocks_of_a_form_are_passed_over():
    found = auction(",,Alder,,0,,0,\nItem,Qty,Price,Total,Price,Total,Price,Total\nA,2,5,10,,0,,0")
    assert (lines(found), found.warnings) == ({"Alder": [10]}, ())
