"""One made-up tender reads the same in every layout."""

import pytest

from tests.reading.helpers import LAYOUTS, TENDER, auction, lines, names, reading, tiers


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_same_tender(layout):
    found = reading(LAYOUTS[layout])
    assert lines(found.auction) == TENDER
    assert all(total.agrees is not False for total in found.report.totals)


def test_lanes_are_named_by_both_ends():
    assert names(auction(LAYOUTS["lanes"])) == ["Leeds → York", "York → Leeds"]
    assert names(auction(LAYOUTS["lanes, wide"]))[0] == "Salem, OR → Reno, NV"


@pytest.mark.parametrize(
    "text",
    [
        "Item,Supplier,Qty,1-99,100-499,500+\nBolt,Alder,600,3,2.5,2\nBolt,Birch,600,2.8,,2.1",
        "Item,Supplier,Qty,1,100,500\nBolt,Alder,600,3,2.5,2\nBolt,Birch,600,2.8,,2.1",
        "Item,Vendor,Qty,Price 1+,Price 100+,Price 500+\n"
        "Bolt,Alder,600,3,2.5,2\nBolt,Birch,600,2.8,,2.1",
        "Item,Vendor,Qty,Price,,\n,,,1+,100+,500+\nBolt,Alder,600,3,2.5,2\nBolt,Birch,600,2.8,,2.1",
        ",,Alder,,,Birch,,\nItem,Qty,1+,100+,500+,1+,100+,500+\nBolt,600,3,2.5,2,2.8,,2.1",
        "Item,Qty,Alder,,,Birch,,\n,,1+,100+,500+,1+,100+,500+\nBolt,600,3,2.5,2,2.8,,2.1",
        "Item,Qty,Alder 1+,Alder 100+,Alder 500+,Birch 1+,Birch 500+\nBolt,600,3,2.5,2,2.8,2.1",
        "Item,Qty,Break,Alder,Birch\nBolt,600,1,3,2.8\n,,100,2.5,\n,,500,2,2.1",
        "Item,Vendor,Qty,Price Break,Price\nBolt,Alder,600,1-99,3\n,,,100-499,2.5\n,,,500+,2\n"
        ",Birch,,1-499,2.8\n,,,500+,2.1",
        "Item,Vendor,Qty,Qty 1,Price 1,Qty 2,Price 2,Qty 3,Price 3\n"
        "Bolt,Alder,600,1,3,100,2.5,500,2\nBolt,Birch,600,1,2.8,500,2.1,,",
    ],
)
def test_price_breaks(text):
    found = auction(text)
    assert [row[1:] for row in tiers(found)] == [
        ("Alder", 1, 3),
        ("Alder", 100, 2.5),
        ("Alder", 500, 2),
        ("Birch", 1, 2.8),
        ("Birch", 500, 2.1),
    ]
    assert found.items[0].quantity == 600
    assert (found.bids.capacity > 600).all()


def test_columns_of_shares_hold_totals_where_they_grow_with_the_share():
    bids = auction("Item,Supplier,50%,100%\nPanel,North,480,1000\nPanel,South,500,990").bids
    assert bids.share.tolist() == [0.5, 1, 0.5, 1]
    assert bids.total_price.tolist() == [480, 1000, 500, 990]
    bids = auction("Item,Supplier,Qty,50%,100%\nPanel,North,10,48,47").bids
    assert bids.unit_price.tolist() == [48, 47]


def test_a_matrix_can_be_turned_by_hand():
    text = ",Bolt,Nut\nAlder,25,24\nBirch,27.5,22"
    assert auction(text).suppliers == ("Bolt", "Nut")
    assert lines(auction(text, answers={"layout": "suppliers_down"})) == TENDER
    assert auction(",Bolt,Nut\nAlder Ltd,25,24\nBirch Inc.,27.5,22").suppliers[0] == "Alder Ltd"


def test_a_supplier_with_no_bid_on_the_first_page_is_read_on_the_second():
    found = auction("Item,Qty,X,Y,Z\nA,10,2.5,,3\n\nItem,Qty,X,Y,Z\nB,10,2,1,3")
    assert lines(found) == {"X": [25, 20], "Y": [None, 10], "Z": [30, 30]}
