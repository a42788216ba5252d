"""Prices in cents, thousands and millions."""

import shlex

import pytest

from kbest_core.reading import Meaning
from tests.reading.helpers import TENDER, auction, lines, reading, warned

IN_CENTS = {
    "a heading": """
        Item,Vendor,Qty,Price (cents)
        Bolt,Alder,10,250
        Bolt,Birch,10,275
        Nut,Alder,20,120
        Nut,Birch,20,110""",
    "beside totals in dollars": """
        Item,Vendor,Qty,Unit Price (cents),Total ($)
        Bolt,Alder,10,250,25
        Bolt,Birch,10,275,27.5
        Nut,Alder,20,120,24
        Nut,Birch,20,110,22""",
    "a title": "All prices in cents\nItem,Qty,Alder,Birch\nBolt,10,250,275\nNut,20,120,110",
    "a bare title": "(in cents)\nItem,Qty,Alder,Birch\nBolt,10,250,275\nNut,20,120,110",
    "a row of units": "Item,Qty,Alder,Birch\n,,(cents),($)\nBolt,10,250,2.75\nNut,20,120,1.1",
    "one block, with its printed total": """
        ,,Alder,,Birch,
        Item,Qty,Price (cents),Total (cents),Price,Total
        Bolt,10,250,2500,2.75,27.5
        Nut,20,120,2400,1.1,22
        Total,,,4900,,49.5""",
}


@pytest.mark.parametrize("layout", IN_CENTS)
def test_cents_become_money(layout):
    found = reading(IN_CENTS[layout])
    assert lines(found.auction) == TENDER
    assert all(total.agrees is not False for total in found.report.totals)
    assert warned(found.auction, "cents", "divided by 100")


@pytest.mark.parametrize("layout", ["a heading", "a title", "a row of units"])
def test_the_option_advised_reads_them_as_they_stand(layout):
    found = reading(IN_CENTS[layout])
    (advice,) = [text for text in found.report.advice.values() if "as they stand" in text]
    field, heading = shlex.split(advice.removesuffix("."))[-1].split("=")
    found = auction(IN_CENTS[layout], columns={field: heading})
    assert lines(found)["Alder"] == [2500, 2400]
    assert warned(found, "unscaled")


def test_a_meaning_given_on_the_page_keeps_the_scale():
    meaning = Meaning(column=4, field="unit_price")
    assert lines(auction(IN_CENTS["a heading"], meanings=[meaning])) == TENDER


@pytest.mark.parametrize(
    ("heading", "price"),
    [
        *((h, 0.123) for h in ("Price in pence", "Price (¢)", "price_cents", "Rate (p/kWh)")),
        *((h, 12300) for h in ("Price ($000)", "Price (£'000)", "Preis (TEUR)", "Price k€")),
        *((h, 12300) for h in ("Price（€ thousands）", "Price (in thousands of JPY)")),
        *((h, 12300000) for h in ("Price ($m)", "Preis in Mio. EUR")),
        *((h, 12.3) for h in ("Price per thousand", "Price per '000", "Price (CT)", "Price €/m")),
        *(
            (h, 12.3)
            for h in ("Price p/unit", "Price per million", "Price per 1,000", "Price per $K")
        ),
        *((h, 12.3) for h in ("Price (Dollars, Cents)", "Price $ ¢")),
        *((h, 12.3) for h in ("Preis/t €", "Price per t EUR", "Price per K USD", "Price/(000)")),
        *((h, 12.3) for h in ("PRICE PER METRIC T USD", "Unit price (t EUR)", "Price AT&T $")),
        *((h, 12300) for h in ("Preis in T €", "Price (k EUR)", "Price K€/t")),
    ],
)
def test_ways_to_head_a_scale(heading, price):
    found = auction(f"Item;Vendor;{heading}\nBolt;Alder;12.3")
    assert found.bids.unit_price.tolist() == [price]


@pytest.mark.parametrize("name", ["Pence", "Pence Construction", "Thousand Oaks", "MARS", "Mio"])
def test_a_firms_name_is_no_scale(name):
    found = auction(f"Item,Qty,{name},Birch\nBolt,10,2.5,2.75\nNut,20,1.2,1.1")
    assert (lines(found)[name], found.warnings) == ([25, 24], ())


@pytest.mark.parametrize(
    "text",
    [
        "Item,Qty,Alder,Birch\n,,(cents),\nBolt,10,2.5,2.75",
        "Item,Vendor,Qty,Price (cents),Total\nBolt,Alder,10,2.5,25",
        "Item,Vendor,Qty,Price (millions)\nBolt,Alder,10,2.5\nDam,Alder,1,90000000",
    ],
)
def test_a_scale_that_the_figures_contradict_is_only_pointed_out(text):
    found = auction(text)
    assert lines(found)["Alder"][0] == 25
    assert warned(found, "unscaled")


@pytest.mark.parametrize(
    "heading",
    ["Price (thousand)", "Price (Euro, Cent)", "Unit price (10 000s)", "Price (qty in thousands)"],
)
def test_a_heading_that_can_be_read_two_ways_is_only_pointed_out(heading):
    found = auction(f"Item;Vendor;{heading}\nBolt;Alder;12.3")
    assert found.bids.unit_price.tolist() == [12.3]
    assert warned(found, "unscaled")


def titled(title, table="Item;Alder;Birch\nBolt;2;3\nNut;5;4"):
    return auction(f"{title}\n\n{table}")


@pytest.mark.parametrize(
    "title",
    [
        "All prices are quoted in thousands of USD",
        "Bid prices 2025 ($000)",
        "Quantities in tonnes, prices in EUR thousands",
        "Alle Preise netto in TEUR",
        "USD in thousands",
    ],
)
def test_a_title_that_gives_the_prices_a_scale(title):
    assert lines(titled(title))["Alder"] == [2000, 5000]


@pytest.mark.parametrize(
    "title",
    [
        "Prices in USD, quantities in thousands",
        "Prices in EUR (demand in '000)",
        "Prices in USD. Volumes in millions.",
        "Bids for envelopes (thousands)",
        "Prices to two decimals (cents)",
        "Do not quote prices in thousands",
    ],
)
def test_a_title_whose_scale_may_be_of_something_else_is_only_pointed_out(title):
    for found in (titled(title), titled(title, "Supplier;Bolt;Nut\nAlder;2;5\nBirch;3;4")):
        assert lines(found)["Alder"] == [2, 5]
        assert warned(found, "unscaled", title)


def test_a_title_about_quantities_scales_no_price():
    assert lines(auction("Quantities in thousands\nItem,A,B\nBolt,2,3")) == {"A": [2], "B": [3]}


@pytest.mark.parametrize("baseline", [260, 2.6])
def test_the_baseline_ends_in_the_same_money(baseline):
    found = auction(f"Item,Vendor,Qty,Price (cents),Last price\nBolt,Alder,10,250,{baseline}")
    assert found.items[0].baseline_price == 2.6


def test_a_scale_is_no_suppliers_name():
    text = "Supplier: Alder\nItem,Qty,Price (cents),Total (cents)\nBolt,10,250,2500"
    assert lines(auction(text)) == {"Alder": [25]}
