"""The fields of a bid, in files that use our own names for them."""

from itertools import combinations

import numpy as np
import pytest

from kbest_core.model.auction import Item
from kbest_core.model.errors import InputError, LimitError
from tests.reading.helpers import answered, auction, lines, names, question, reading, tiers, warned

OPTIONAL = {
    "quantity": 8,
    "price_per": 100,
    "min_quantity": 1,
    "capacity": 50,
    "setup_cost": 12.5,
    "currency": "EUR",
    "delivery_probability": 0.9,
    "description": "Hex bolt",
    "category": "Fasteners",
    "unit": "box",
    "baseline_price": 400,
    "incumbent": "Alder",
}


@pytest.mark.parametrize("price", ["unit_price", "total_price"])
def test_any_few_fields_read_plainly(price):
    for fields in [(), *combinations(OPTIONAL, 1), *combinations(OPTIONAL, 2), tuple(OPTIONAL)]:
        row = {"supplier": "Alder", **{f: OPTIONAL[f] for f in fields}, price: 3.5, "item": "007"}
        found = auction(f"{','.join(row)}\n{','.join(map(str, row.values()))}")
        about = {f: OPTIONAL[f] for f in fields if f in Item.__slots__}
        assert found.items == (Item("007", **about),)
        for field in {price, *fields} - set(about):
            assert getattr(found.bids, field).tolist() == [row[field]]
        assert not found.warnings


@pytest.mark.parametrize(
    "heading",
    [
        "volume",
        "cost",
        "price",
        "total",
        "rank",
        "lot",
        "weight",
        "round",
        "budget",
        "estimate",
        "rate",
        "id",
        "position",
        "size",
        "100",
    ],
)
def test_any_other_numeric_column_is_a_measure(heading):
    found = auction(f"item,supplier,unit_price,{heading}\nBolt,Alder,2,7\nBolt,Birch,3,9")
    assert lines(found) == {"Alder": [2], "Birch": [3]}
    assert found.bids.measures[heading].tolist() == [7, 9]


@pytest.mark.parametrize(
    "name", ["NA", "007", "1e3", "Total", "None", "Tax", "Freight", "Budget", "Best", "-", "Item"]
)
@pytest.mark.parametrize("quantity", ["", ",quantity"])
def test_names_are_kept_as_typed(name, quantity):
    one = ",1" * bool(quantity)
    rows = [f"{i},{s},{p}{one}" for i, p in (("Bolt", 2), (name, 5)) for s in ("Zed", name)]
    found = auction("\n".join([f"item,supplier,unit_price{quantity}", *rows]))
    assert names(found) == ["Bolt", name]
    assert lines(found) == {name: [2, 5], "Zed": [2, 5]}


def test_case_and_spaces_make_no_new_name():
    found = auction(
        "item,supplier,unit_price\nHex Bolt,Alder Co,1\nｈｅｘ  bolt,Birch,2\nNut, ALDER  co,3"
    )
    assert (names(found), found.suppliers) == (["Hex Bolt", "Nut"], ("Alder Co", "Birch"))


@pytest.mark.parametrize("other", ["Alder Supply Inc.", "Alder Supply.", "Aldr Supply"])
def test_near_matches_are_pointed_out_and_kept_apart(other):
    found = auction(f"item,supplier,unit_price\nBolt,Alder Supply,1\nNut,{other},2")
    assert len(found.suppliers) == 2
    assert warned(found, "nearly the same", other)


def test_an_item_with_a_stray_point_is_pointed_out():
    rows = "Bolt.,A,9,1,3\nBolt,A,9,5,2\nBolt,B,9,1,4"
    assert warned(auction(f"item,supplier,quantity,min_quantity,unit_price\n{rows}"), '"Bolt."')


def test_numbered_names_are_not_near_matches():
    rows = "Part 1,Supplier A,1\nPart 2,Supplier B,2\nPart 3,Vendor 10,2\nPart 4,Vendor 11,2"
    assert not auction(f"item,supplier,unit_price\n{rows}").warnings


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


@pytest.mark.parametrize(
    ("field", "cells", "values"),
    [
        ("delivery_probability", ("0.95", "98%", "1"), [0.95, 0.98, 1]),
        ("delivery_probability", ("95", "99.9", "100"), [0.95, 0.999, 1]),
        ("share", ("33.33%", "0.5", ""), [0.3333, 0.5, np.nan]),
        ("share", ("25", "50", "100"), [0.25, 0.5, 1]),
        ("share", ("1/4", "1", "100 %"), [0.25, 1, 1]),
        ("price_per", ("C", "per 1000", "each"), [100, 1000, 1]),
        ("capacity", ("unlimited", "0", "n/a"), [np.inf, 0, np.inf]),
    ],
)
def test_terms(field, cells, values):
    rows = [f"Bolt,S{n},5,{cell}" for n, cell in enumerate(cells)]
    bids = auction("\n".join([f"item,supplier,unit_price,{field}", *rows])).bids
    np.testing.assert_equal(getattr(bids, field), values)


@pytest.mark.parametrize(
    ("field", "cell"),
    [
        *(("delivery_probability", cell) for cell in ("0", "1.5", "120%", "-0.1", "high")),
        *(("share", cell) for cell in ("0", "1.5", "150%", "half")),
        *(("quantity", cell) for cell in ("-5", "many", "5k", "10-20")),
        ("price_per", "0"),
        ("capacity", "-1"),
        ("capacity", "lots"),
        ("setup_cost", "-5"),
        ("min_quantity", "some"),
        ("currency", "money"),
    ],
)
def test_a_term_that_cannot_be_is_refused_with_its_place(field, cell):
    with pytest.raises(InputError, match="row 2, column D"):
        auction(f"item,supplier,unit_price,{field}\nBolt,Alder,5,{cell}")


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


@pytest.mark.parametrize(
    ("cells", "codes"),
    [
        (("$5,CAD", "6,cad"), ["CAD", "CAD"]),
        (("$5,", "6,USD"), ["USD", "USD"]),
        (("$5,", "€6,"), ["USD", "EUR"]),
        (("5,€", "6,US Dollar"), ["EUR", "USD"]),
        (("5,", "6,"), ["", ""]),
    ],
)
def test_currencies(cells, codes):
    found = auction(f"item,supplier,unit_price,currency\nBolt,A,{cells[0]}\nBolt,B,{cells[1]}")
    assert found.bids.currency.tolist() == codes


@pytest.mark.parametrize(
    ("text", "codes"),
    [
        ("Item,Alder (EUR),Birch (USD)\nBolt,5,6", ["EUR", "USD"]),
        ("Item,Alder,Birch\n,EUR,USD\nBolt,5,6", ["EUR", "USD"]),
        ("Item,Alder,Birch\nCurrency,EUR,USD\nBolt,5,6", ["EUR", "USD"]),
        ("Item,Qty,Alder,Birch\nBolt,1,5,6\nCurrency,,EUR,USD", ["EUR", "USD"]),
        (
            ",Alder,,Birch,\nCurrency,EUR,,USD,\nItem,Price,Total,Price,Total\nBolt,5,5,6,6",
            ["EUR", "USD"],
        ),
        (",Alder,,Birch,\nItem,Price,Currency,Price,Currency\nBolt,5,EUR,6,USD", ["EUR", "USD"]),
        ("Item,Alder Price EUR,Birch Price USD\nBolt,5,6", ["EUR", "USD"]),
        ("Supplier,Currency,Bolt\nAlder,EUR,5\nBirch,USD,6", ["EUR", "USD"]),
        ("All prices in CAD\nItem,Alder,Birch\nBolt,$5,6", ["CAD", "CAD"]),
        ("Item,Vendor,Unit Price (£)\nBolt,Alder,5\nBolt,Birch,6", ["GBP", "GBP"]),
    ],
)
def test_currencies_in_headings(text, codes):
    found = auction(text)
    assert (lines(found), found.bids.currency.tolist()) == ({"Alder": [5], "Birch": [6]}, codes)


def test_doubts_about_currency_are_never_settled_silently():
    header = "item,supplier,unit_price,currency\n"
    dollars = f"{header}Bolt,A,$5,\nBolt,B,6,USD\nBolt,C,6,CAD"
    assert answered(dollars, "--answer dollar=CAD").bids.currency[0] == "CAD"
    foreign = f"{header}Bolt,A,$5,\nBolt,B,6,AUD"
    assert answered(foreign, "--answer dollar=USD").bids.currency.tolist() == ["USD", "AUD"]
    assert answered(foreign, "--answer dollar=AUD").bids.currency.tolist() == ["AUD", "AUD"]
    assert warned(auction(f"{header}Bolt,A,5,\nBolt,B,6,EUR"), "No currency", "A")
    with pytest.raises(InputError, match=r"marked EUR.*says USD"):
        auction(f"{header}Bolt,A,€5,USD")
    with pytest.raises(InputError, match="has no currency"):
        auction(f"{header}Bolt,A,5,USD\nNut,A,5,EUR\nPin,A,5,")
    assert "two sets of terms" in question(f"{header}Bolt,A,5,USD\nBolt,A,5,EUR").question


def test_a_forms_example_row_is_pointed_out():
    found = auction("Item,Qty,Alder,Birch\nExample: pencil,10,1.00,1.10\nToner,5,40,42\n")
    assert warned(found, "example", "Example: pencil")


def test_units_beside_a_quantity_are_the_unit():
    found = auction("Item,Quantity,Units,Alder,Birch\nSand,10,CY,1.00,1.10\nPipe,5,LF,40,42\n")
    assert [(item.quantity, item.unit) for item in found.items] == [(10, "CY"), (5, "LF")]


@pytest.mark.parametrize(
    "stray", ["Toner\nsee note", "Toner\tmore", "<b>Toner</b>&nbsp;", "**Toner**"]
)
def test_an_item_with_something_added_in_one_bid_is_pointed_out(stray):
    head = "item,supplier,quantity,unit_price\nToner,Birch,5,42\nToner,Cedar,5,43\n"
    found = auction(f'{head}"{stray}",Alder,5,40\n'.encode())
    assert len(found.items) == 2
    assert warned(found, "nearly the same", '"Toner" and')
    assert not warned(auction(f"{head}Toner black,Birch,5,40\n"), "nearly the same")
