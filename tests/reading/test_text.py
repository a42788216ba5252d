"""Encodings, separators and numbers."""

import pytest

from kbest_core.model.errors import InputError
from kbest_core.reading import read_bids
from tests.reading.helpers import answered, auction, lines, names, question, warned

TEXT = "Item,Supplier,Qty,Unit Price\nBolt,Müller,10,2.50\nBolt,Birch,10,2.75\n"
BIDS = {"Birch": [27.5], "Müller": [25]}


@pytest.mark.parametrize(
    "data",
    [
        *(TEXT.encode(e) for e in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")),
        TEXT.encode("cp1252"),
        TEXT.replace("ü", "u\u0308").encode(),
        *(TEXT.replace("\n", end).encode() for end in ("\r\n", "\r", "\n\n", ",\n", "\n  \n")),
        *(TEXT.replace(",", separator).encode() for separator in (";", "\t", "|", ", ", " ; ")),
        b"sep=~\r\n" + TEXT.replace(",", "~").encode(),
        TEXT.replace("Bolt", '="Bolt"').encode(),
        TEXT.replace("Birch", "\u00a0Birch\u200b\0").encode(),
        f"```csv\n{TEXT}```".encode(),
        f"# Exported: 2024-03-01\n{TEXT},,,\n,,,\n\x1a".encode(),
    ],
)
def test_ways_to_save_text(data):
    assert lines(auction(data)) == BIDS


def test_a_stray_legacy_byte_in_utf8():
    data = TEXT.encode().replace(b"Bolt", b"Caf\xe9")
    found = auction(data)
    assert (names(found), lines(found)) == (["Café"], BIDS)


@pytest.mark.parametrize(
    ("encoding", "name"),
    [("cp1251", "Ромашка"), ("gbk", "华东五金"), ("cp949", "한빛상사"), ("cp1250", "Białystok")],
)
def test_other_code_pages_are_asked_about(encoding, name):
    data = TEXT.replace("Müller", name).encode(encoding)
    (choice,) = [choice for choice in question(data).choices if name in choice.label]
    assert name in auction(data, **dict(choice.options)).suppliers
    assert name in read_bids(data, encoding=encoding).suppliers


@pytest.mark.parametrize("encoding", ["no-such", "ascii", "hex", "utf-8\0"])
def test_a_wrong_encoding_is_refused(encoding):
    with pytest.raises(InputError, match="--encoding"):
        read_bids(TEXT.encode(), encoding=encoding)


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


@pytest.mark.parametrize(
    "text",
    [
        "item,supplier,quantity,unit_price\nBolt,Alder,1,200,3.50\nNut,Alder,5,2",
        "item,supplier,quantity,unit_price\nBolt,Alder,5,3,50\nNut,Alder,5,2,10",
        "item,supplier,quantity,unit_price,capacity\nBolt,Alder,1,200,3.50,\nNut,Alder,5,2,",
        "Item,Qty,Alder,Birch\nBolt,5,1,200.00,1100\nNut,5,2,3",
    ],
)
def test_an_unquoted_comma_is_refused(text):
    with pytest.raises(InputError, match=r"fields in row 2 .* in the header"):
        auction(text)


@pytest.mark.parametrize("last", ["Nut,Alder,2", 'Pipe 2",Alder,2'])
def test_a_stray_quotation_mark_is_refused(last):
    with pytest.raises(InputError, match="quotation mark opens in row 3"):
        auction(f'item,supplier,unit_price\nPin,Alder,3\n"Bolt,Alder,1\n{last}')


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b"item,supplier,unit_price\n", "No bids stand under"),
        (b"%PDF-1.7\n1 0 obj", "PDF"),
        (b"<html><table><tr><td>1", "web page"),
        (bytes(range(256)) * 4, "neither text nor a workbook"),
        (b"PK\x03\x04 and no more", "damaged"),
        (b"Dear buyer\nPlease find our bid attached.", "No table of bids"),
        (b"item,supplier,quantity\nBolt,Alder,5", "--column unit_price="),
        (b"supplier,quantity,unit_price\nAlder,5,2\nBirch,5,3", "--column item="),
        (b"item,supplier,unit_price\nBolt,Alder,0", "--zero free"),
        (b"item,supplier,unit_price\nBolt,Alder,2\nNut,,3\nPin,Alder,4", "row 3.*no supplier"),
        (b"item,supplier,unit_price\n,Alder,2\nNut,Birch,3", "row 2.*no item"),
    ],
)
def test_refusals_name_their_cause(data, cause):
    with pytest.raises(InputError, match=cause):
        read_bids(data)
