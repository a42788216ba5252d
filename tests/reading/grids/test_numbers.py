"""Ways to write a number, and the decimal mark."""

import pytest

from tests.reading.helpers import answered, auction, lines, question, warned


def priced(*cells, separator=";"):
    rows = [f'P{n}{separator}Alder{separator}"{cell}"' for n, cell in enumerate(cells)]
    return "\n".join([separator.join(["item", "supplier", "unit_price"]), *rows])


@pytest.mark.parametrize(
    ("cell", "value", "currency"),
    [
        ("1,234.50", 1234.5, ""),
        ("1.234,50", 1234.5, ""),
        ("1 234,50", 1234.5, ""),
        ("1\u202f234\u00a0567.5", 1234567.5, ""),
        ("1’234.50", 1234.5, ""),
        ("12,34,567.50", 1234567.5, ""),
        ("1.234.567", 1234567, ""),
        ("0,125", 0.125, ""),
        ("1234.567", 1234.567, ""),
        ("1.5E+03", 1500, ""),
        ("１２．５", 12.5, ""),
        ("+7", 7, ""),
        ("'7.5", 7.5, ""),
        ("12.50*", 12.5, ""),
        ("$ .54", 0.54, "USD"),
        ("$1,250", 1250, "USD"),
        ("12,- €", 12, "EUR"),
        ("EUR 12,5", 12.5, "EUR"),
        ("£3", 3, "GBP"),
        ("R$ 1.049,90", 1049.9, "BRL"),
        ("C$5", 5, "CAD"),
        ("$5 AUD", 5, "AUD"),
        ("Fr. 12.50", 12.5, "CHF"),
        ("9,99 zł", 9.99, "PLN"),
    ],
)
def test_ways_to_write_a_price(cell, value, currency):
    bids = auction(priced(cell)).bids
    assert (bids.unit_price[0], bids.currency[0]) == (value, currency)


@pytest.mark.parametrize(
    "cell",
    [
        *("about 900", "10-12", "5k", "2 M", "1.2.3", "12,34.5", "15%", "TBD", "Included", "#REF!"),
        *("inf", "1e999", "10²", "1½", "3 4", "2024-03-01", "<5", "?", "5 + VAT", "4.50 (was 5)"),
        *("-3", "(3.00)", "3-", "−3", "-$3"),
    ],
)
def test_what_is_no_price_is_never_read_as_one(cell):
    text = priced("1.5", cell)
    assert "row 3, column C" in str(question(text))
    assert lines(answered(text, "--answer unreadable=no_bid")) == {"Alder": [1.5]}


@pytest.mark.parametrize(
    "cell", ["", "-", "—", "$ -", "No Bid", "N/A", "n.a.", "NaN", "k.A.", "sin oferta", "0", "0,00"]
)
def test_no_bid(cell):
    found = auction(priced("2", cell))
    assert lines(found) == {"Alder": [2]}
    assert warned(found, "P1", "left out")


@pytest.mark.parametrize(("cell", "separator"), [("1.200", ";"), ("1,200", ","), ("1,200", "\t")])
def test_a_number_that_could_be_read_two_ways_is_a_question(cell, separator):
    text = priced("7", cell, separator=separator)
    assert cell in question(text).question
    read_as = {answered(text, f"--decimal {mark}").bids.unit_price[1] for mark in ".,"}
    assert read_as == {1.2, 1200}


@pytest.mark.parametrize(("other", "value"), [("2,5", 1200), ("2.5", 1.2), ("1.000.000", 1200)])
def test_other_numbers_settle_the_decimal_mark(other, value):
    assert auction(priced(other, "1.200")).bids.unit_price[1] == value


def test_between_commas_a_point_is_a_decimal_point():
    assert auction(priced("1.250", separator=",")).bids.unit_price[0] == 1.25


def test_each_supplier_may_have_its_own_decimal_mark():
    found = auction("Item;Alder;Birch\nBolt;2,5;2.75\nPump;1.200;1,300")
    assert lines(found) == {"Alder": [2.5, 1200], "Birch": [2.75, 1300]}


def test_mixed_marks_never_settle_a_doubtful_number():
    assert "1.200" in question(priced("2,5", "2.5", "1.200")).question
    assert warned(auction(priced("2,5", "2.5")), "mixed")


def test_a_number_that_contradicts_the_given_mark_is_refused():
    assert "decimal mark" in question(priced("2.5"), decimal=",").question
