"""Tiers, totals, and bids that cannot be awarded."""

import numpy as np
import pytest

from kbest_core.model.errors import InputError, LimitError
from tests.reading.helpers import auction, lines, names, reading, tiers, warned


def test_a_tier_inherits_what_it_leaves_blank():
    bids = auction("""
        item,supplier,quantity,min_quantity,unit_price,capacity,setup_cost,currency,days
        Bolt,Alder,500,100,2.0,,,,9
        Bolt,Alder,,1,2.5,400,30,EUR,5
        Bolt,Alder,,300,1.8,,0,,
        Bolt,Birch,,,2.2,,,EUR,""").bids
    assert bids.min_quantity.tolist() == [1, 100, 300, 0]
    assert bids.capacity.tolist() == [400, 400, 400, np.inf]
    assert bids.setup_cost.tolist() == [30, 30, 0, 0]
    assert bids.currency.tolist() == ["EUR"] * 4
    np.testing.assert_equal(bids.measures["days"], [5, 9, 9, np.nan])


def test_only_the_end_of_the_last_tier_is_a_capacity():
    found = auction("""
        Item,Vendor,Qty,From Qty,To Qty,Price
        Bolt,Alder,500,1,99,3
        Bolt,Alder,500,100,400,2
        Bolt,Birch,500,1,99,3
        Bolt,Birch,500,100,,2""")
    assert found.bids.capacity.tolist() == [400, 400, np.inf, np.inf]


def test_a_minimum_order_raises_the_breaks_below_it():
    found = auction("Item,Vendor,Qty,MOQ,1+,100+,500+\nBolt,Alder,600,250,3,2.5,2")
    assert [row[2:] for row in tiers(found)] == [(250, 2.5), (500, 2)]


def test_shares_and_breaks_do_not_mix_in_one_bid():
    with pytest.raises(InputError, match="Alder for Bolt has both"):
        auction("item,supplier,quantity,share,min_quantity,unit_price\nBolt,Alder,90,0.5,10,2")


@pytest.mark.parametrize("row", ["1e13,1", "1e9,1e9", "1,1e300"])
def test_amounts_past_the_limit_are_refused(row):
    with pytest.raises(LimitError):
        auction(f"item,supplier,quantity,unit_price\nBolt,Alder,{row}")


def test_items_that_are_not_wanted_or_not_offered_are_left_out_in_plain_sight():
    found = auction("""
        item,supplier,quantity,min_quantity,unit_price
        Bolt,Alder,10,,2
        Nut,Alder,0,,2
        Pin,Alder,5,,
        Cam,Alder,5,50,1""")
    assert names(found) == ["Bolt"]
    assert warned(found, "quantity of zero", "Nut")
    assert warned(found, "no usable bid", "Pin", "Cam")
    assert warned(found, "start above", "Alder for Cam")


def test_the_unit_price_governs_and_a_mismatch_is_found():
    found = reading("item,supplier,quantity,unit_price,total_price\nA,X,10,2,25\nA,Y,10,,30")
    assert lines(found.auction) == {"X": [20], "Y": [30]}
    (finding,) = found.report.findings
    assert (finding.kind, finding.cell, finding.supplier) == ("extension", "E2", "X")
    assert warned(found.auction, "X for A")


def test_a_price_far_from_the_others_is_named_with_both_figures():
    found = auction("Item,Qty,Alder,Birch,Cedar\nBolt,10,0.25,2.75,2.6\nNut,20,1.2,1.1,1.3")
    assert warned(found, "Alder, 0.25 against 2.60 for Bolt")
