"""Which items and suppliers are one, and what each is called."""

import pytest

from tests.reading.helpers import LAYOUTS, TENDER, auction, lines, names, reading, warned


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


@pytest.mark.parametrize(
    "stray", ["Toner\nsee note", "Toner\tmore", "<b>Toner</b>&nbsp;", "**Toner**"]
)
def test_an_item_with_something_added_in_one_bid_is_pointed_out(stray):
    head = "item,supplier,quantity,unit_price\nToner,Birch,5,42\nToner,Cedar,5,43\n"
    found = auction(f'{head}"{stray}",Alder,5,40\n'.encode())
    assert len(found.items) == 2
    assert warned(found, "nearly the same", '"Toner" and')
    assert not warned(auction(f"{head}Toner black,Birch,5,40\n"), "nearly the same")


def test_a_name_is_qualified_only_by_what_tells_it_apart():
    assert names(auction(LAYOUTS["one material at two plants"])) == ["Bolt (North)", "Bolt (South)"]
    found = auction("""
        Line,Code,Description,Qty,Alder,Birch
        1,PX-1,Pipe,5,1,2
        2,PX-2,Valve small,5,1,2
        3,PX-2,Valve large,5,1,2
        4,PX-1,Pipe,9,1,2
        5,PX-3,Tee,9,1,2""")
    assert names(found) == [
        "PX-1 Pipe (line 1)",
        "PX-2 Valve small",
        "PX-2 Valve large",
        "PX-1 Pipe (line 4)",
        "PX-3",
    ]
    assert found.items[4].description == "Tee"


def test_an_item_that_a_long_form_lists_twice_is_bought_twice():
    rows = [f"P{n},{firm},5,{n + 1}" for n in range(9) for firm in ("Alder", "Birch")]
    found = auction(
        "\n".join(["Pay Item,Bidder,Qty,Unit Price", *rows, "P0,Alder,7,2", "P0,Birch,7,3"])
    )
    assert names(found)[::9] == ["P0 (quantity 5)", "P0 (quantity 7)"]
    assert warned(found, "more than once", "P0")


def test_bidders_known_by_number_take_their_names_from_a_list():
    found = reading("""
        Item,Qty,00417 (Unit Price),00952 (Unit Price)
        Bolt,10,2.5,2.75
        Nut,20,1.2,1.1

        Bidder Number,Bidder Name,Bidder Amount
        00417,Alder,49.00
        00952,Birch,50.50""")
    assert lines(found.auction) == TENDER
    assert [(t.printed, t.agrees) for t in found.report.totals] == [(49, True), (50.5, False)]
