"""Which rows are items, sections and totals."""

import pytest

from kbest_core.model.errors import InputError
from tests.reading.helpers import TENDER, auction, lines, names, reading, warned


@pytest.mark.parametrize("name", ["Total Station", "Freight", "Delivery", "Tax", "Sub base"])
def test_items_whose_names_hold_total_words_stay_items(name):
    found = auction(f"Item,Qty,Alder,Birch\nBolt,10,2.5,2.75\n{name},20,1.2,1.1")
    assert lines(found) == TENDER


def test_sections_become_categories_and_can_be_left_out():
    text = """
        Item,Qty,Alder,Birch
        Base bid,,,
        Bolt,10,2.5,2.75
        Nut,20,1.2,1.1
        Subtotal,,49,49.5
        Alternate 1,,,
        Bolt,4,3,3.5
        Subtotal,,12,14"""
    found = reading(text)
    assert names(found.auction) == ["Bolt (Base bid)", "Nut", "Bolt (Alternate 1)"]
    assert [(s.name, s.items) for s in found.report.sections] == [
        ("Base bid", 2),
        ("Alternate 1", 1),
    ]
    found = reading(text, skip_sections=["alternate 1"])
    assert lines(found.auction) == TENDER
    assert names(found.auction) == ["Bolt (Base bid)", "Nut"]
    assert found.report.sections[1].skipped
    assert warned(found.auction, "Alternate 1")
    with pytest.raises(InputError, match='Did you mean "Alternate 1"'):
        reading(text, skip_sections=["Alternat 2"])


def test_titles_of_stacked_tables_are_sections():
    found = auction("""
        Schedule A
        Item,Qty,Alder,Birch
        Bolt,10,2.5,2.75

        Schedule B
        Item,Qty,Alder,Birch
        Bolt,20,1.2,1.1""")
    assert lines(found) == TENDER
    assert [item.category for item in found.items] == ["Schedule A", "Schedule B"]


def test_a_row_that_sums_others_is_no_item_whatever_its_label():
    found = auction("Item,Alder,Birch\nBolt,1.5,2\nNut,4,3.25\nPin,7,6\nAll hardware,12.5,11.25")
    assert names(found) == ["Bolt", "Nut", "Pin"]
    assert warned(found, "All hardware")


def test_a_charge_on_the_whole_order_is_left_out_in_plain_sight():
    found = auction("Item,Qty,Alder,Birch\nBolt,10,2.5,2.75\nNut,20,1.2,1.1\nFreight,,15,0")
    assert lines(found) == TENDER
    assert warned(found, "Freight", "no cost")
