"""The buyer's own figures are no supplier's."""

import pytest

from kbest_core.reading import Edit, read
from tests.reading.helpers import TENDER, auction, lines, reading, source, warned


@pytest.mark.parametrize(
    "heading", ["Engineer's Estimate", "City Estimate", "Budget", "Target Price", "Kostenschätzung"]
)
def test_an_estimate_is_the_baseline(heading):
    found = auction(f"Item,Qty,{heading},Alder,Birch\nBolt,10,3,2.5,2.75\nNut,20,1,1.2,1.1")
    assert lines(found) == TENDER
    assert [item.baseline_price for item in found.items] == [3, 1]


def test_a_budget_for_whole_lines_becomes_a_price_per_unit():
    found = auction("Item,Qty,Budget,Alder,Birch\nBolt,10,30,2.5,2.75\nNut,20,20,1.2,1.1")
    assert [item.baseline_price for item in found.items] == [3, 1]
    assert warned(found, "baseline", "divided")


def test_a_firm_named_like_a_budget_can_be_a_supplier():
    text = "Item,Qty,Budget,Alder\nCar,10,30,31"
    found = reading(text)
    (warning,) = found.auction.warnings
    assert "Budget" in warning
    assert "--answer doubtful=suppliers" in found.report.advised(warning)
    assert auction(text, answers={"doubtful": "suppliers"}).suppliers == ("Alder", "Budget")


def test_a_low_bidder_is_a_supplier_unless_it_copies_the_others():
    text = ",Low Bidder,2nd Bidder,3rd Bidder\nItem,Price,Price,Price\nA,{},4,7\nB,{},4,3"
    assert len(auction(text.format(5, 1)).suppliers) == 3
    assert auction(text.format(4, 3)).suppliers == ("2nd Bidder", "3rd Bidder")


def blocks(*firms, last="1.1,22"):
    return f"""
        ,,{",,".join(firms)},
        Item,Qty,Price,Total,Price,Total,Price,Total
        Bolt,10,3,30,2.5,25,2.75,27.5
        Nut,20,1,20,1.2,24,{last}"""


def vendors(first, price=1):
    return f"""
        Item,Vendor,Qty,Price
        Bolt,{first},10,3
        Bolt,Alder,10,2.5
        Nut,{first},20,{price}
        Nut,Alder,20,1.2"""


@pytest.mark.parametrize("name", ["EE", "E.E.", "PTE", "Cost Plan", "Cost plan rev B", "Target"])
def test_an_estimate_set_apart_from_the_bidders_is_the_baseline(name):
    text = blocks(name, "Alder Inc", "Birch")
    tender = {"Alder Inc": TENDER["Alder"], "Birch": TENDER["Birch"]}
    found = reading(text)
    assert lines(found.auction) == tender
    assert [item.baseline_price for item in found.auction.items] == [3, 1]
    assert found.report.sheet.columns[2].field == "baseline_price"
    assert "doubtful=suppliers" in found.report.advised(*found.auction.warnings)

    found = reading(text, answers={"doubtful": "suppliers"})
    assert lines(found.auction) == tender | {name: [30, 20]}
    assert found.report.sheet.columns[2].supplier == name


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("Target", blocks("Alder", "Target", "Birch")),
        ("Target", vendors("Target")),
        ("Target", blocks("Alder", "Birch", "Target", last="No bid,")),
        ("Budget", blocks("Alder", "Birch", "Budget", last="declined,")),
        ("EE", blocks("Alder", "EE", "Birch")),
        ("EE", vendors("EE")),
        ("EE", blocks("EE", "Oak Mobile", "Vine Telecom")),
        ("EE", blocks("EE", "Vine", "Oak")),
        ("EE", blocks("AB", "JK", "EE")),
        ("EE", blocks("Estimate", "Birch Ltd", "EE")),
        ("EE", blocks("Alder Inc", "Birch Ltd", "EE", last=",")),
        ("PTE", vendors("PTE")),
        ("Cost Plan Services", vendors("Cost Plan Services")),
    ],
)
def test_what_stands_and_bids_like_a_firm_is_a_supplier(name, text):
    found = auction(text)
    assert name in found.suppliers
    assert warned(found, name, "can win")


@pytest.mark.parametrize(
    "text",
    [
        vendors("Budget"),
        vendors("Cost Plan"),
        blocks("Alder", "Budget", "Cedar"),
        blocks("Alder", "Birch", "Target", last="N/A,"),
    ],
)
def test_a_place_or_a_blank_does_not_make_every_estimate_a_firm(text):
    assert set(auction(text).suppliers) <= {"Alder", "Birch", "Cedar"}


def test_partners_initials_are_a_firm():
    assert lines(auction(blocks("E&E", "Alder Inc", "Birch Ltd")))["E&E"] == [30, 20]


def test_a_file_that_opened_by_names_alone_still_opens():
    assert auction(vendors("Target", price="TBD")).suppliers == ("Alder",)
    assert auction(vendors("Target", price="€1")).suppliers == ("Alder",)
    text, edit = blocks("EE", "Alder Inc", "Birch"), Edit(item="Nut", supplier="EE", price=2)
    assert lines(auction(text, edits=[edit]))["EE"] == [30, 40]
    assert "EE" in read(source(text), literal=True).auction.suppliers
