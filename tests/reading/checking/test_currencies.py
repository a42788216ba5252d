"""Which currency each price is in."""

import pytest

from kbest_core.model.errors import InputError
from tests.reading.helpers import answered, auction, lines, question, warned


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
