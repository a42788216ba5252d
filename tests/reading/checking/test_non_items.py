"""A form's example and a firm's contact details are nothing to buy."""

import pytest

from kbest_core.reading import Edit
from tests.reading.helpers import TENDER, auction, lines, names, reading, warned, workbook

LUMP_SUMS = "Item,Alder,Birch\n{}\nBolt,25,27.5\nNut,24,22\nTotal,49,49.5"
NUMBERED = "No,Description,Qty,Alder,Birch\n{}\n1,Bolt,10,2.5,2.75\n2,Nut,20,1.2,1.1"
LONG = """item,supplier,quantity,unit_price
{}
Bolt,Alder,10,2.5
Bolt,Birch,10,2.75
Nut,Alder,20,1.2
Nut,Birch,20,1.1"""


@pytest.mark.parametrize(
    "text",
    [
        LUMP_SUMS.format("Phone,5035551234,5035559876"),
        LUMP_SUMS.format("Tel.,(503) 555-1234,+44 20 7946 0000"),
        LUMP_SUMS.format("Zip code,97201,97035"),
        LUMP_SUMS.format("Example: pencil,10,11"),
        LUMP_SUMS.format("Pencil (example),10,11"),
        LUMP_SUMS.format("e.g. Pencil,10,11"),
        LUMP_SUMS.format("Example pencil,10,10"),
        NUMBERED.format(",Fax:,,503.555.1234,503.555.9876"),
        NUMBERED.format("Ex.,Pencil,5,10,11"),
        NUMBERED.format("0,EXAMPLE - Pencil,5,10,11"),
        LONG.format("Phone,Alder,,5035551234"),
        LONG.format("Gloves,Example supplier A,5,4\nGloves,Example supplier B,5,3"),
        "Supplier,Phone,Bolt,Nut\nAlder,5035551234,25,24\nBirch,5035559876,27.5,22",
    ],
)
def test_it_is_left_out_in_plain_sight(text):
    found = reading(text)
    assert lines(found.auction) == TENDER
    assert all(total.agrees is not False for total in found.report.totals)
    assert warned(found.auction, "example or contact details are left out")


def test_a_phone_number_in_a_column_formatted_as_money():
    def dress(book, sheets):
        sheets["Bids"].set_column("B:C", None, book.add_format({"num_format": '"$"0.00'}))

    rows = [["Item", "Alder", "Birch"], ["Phone", 5035551234, 5035559876], ["Bolt", 25, 27.5]]
    assert names(auction(workbook({"Bids": rows}, dress))) == ["Bolt"]


@pytest.mark.parametrize(
    "text",
    [
        LUMP_SUMS.format("Phone,199,205"),
        LUMP_SUMS.format("Phone,3500000,3650000"),
        LUMP_SUMS.format('Phone,"1,234,567","12345.67"'),
        LUMP_SUMS.format("Phone,2499990,2345999"),
        LUMP_SUMS.format("Phone,1234.567,1250.125"),
        LUMP_SUMS.format("Postcode,250,275.50"),
        LUMP_SUMS.format("E.G. nails,10,11"),
        LUMP_SUMS.format("Sample entry,10,11"),
        LUMP_SUMS.format("Sample,10,10"),
        LUMP_SUMS.format("Worked example book,10,11"),
        NUMBERED.format("0,Phone,2,3512345,3654321"),
        "Item,Description,A,B\nDRILL,Example: Bosch 13,5,6\nB-1,Bolt,1,2\nN-1,Nut,3,2",
        "Item,A,B\nExample: one,5,6\nExample: two,1,2\nExample: three,3,2",
    ],
)
def test_what_could_be_for_sale_stays_an_item(text):
    assert len(auction(text).items) == 3


def test_a_doubtful_example_is_pointed_out():
    assert warned(auction(LUMP_SUMS.format("Example pencil,10,11")), "Example pencil", "counted")


def test_a_short_number_that_may_be_a_phones_is_pointed_out():
    assert warned(auction(LUMP_SUMS.format("Phone,5551234,5559876")), "contact details", "counted")


def test_the_users_choices_keep_it():
    text = LUMP_SUMS.format("Example: pencil,10,11")
    assert "add --column item=Item." in " ".join(reading(text).report.advice.values())
    assert len(auction(text, columns={"item": "Item"}).items) == 3
    edit = Edit(item="Example: pencil", supplier="Alder", price=9)
    assert lines(auction(text, edits=[edit]))["Alder"] == [9, 25, 24]


def test_a_saved_choice_to_skip_its_section_still_fits():
    text = "Item,Qty,A,B\nHow to:,,,\nExample: pen,1,2,3\nGoods:,,,\nBolt,10,2,3"
    assert names(auction(text, skip_sections=["How to:"])) == ["Bolt"]
