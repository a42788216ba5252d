"""The buyer's own figures are no supplier's."""

import pytest

from tests.reading.helpers import (
    TENDER,
    auction,
    lines,
    reading,
    warned,
)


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
