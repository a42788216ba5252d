"""Encodings, separators and quotation marks."""

import pytest

from kbest_core.model.errors import InputError
from kbest_core.reading import read_bids
from tests.reading.helpers import auction, lines, names, question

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
