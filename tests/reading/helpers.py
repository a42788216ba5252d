"""Ways to write small made-up files, and to say what was read from them."""

import io
import textwrap
import zipfile
from pathlib import Path

import numpy as np
import pytest
import xlsxwriter

from kbest_core.reading import QuestionError, ReadOptions, Source, read
from tests.reading.layout.long_layouts import LONG_LAYOUTS
from tests.reading.layout.wide_layouts import WIDE_LAYOUTS

AWKWARD = Path(__file__).parent.parent / "fixtures" / "awkward"

# One tender, of 10 bolts and 20 nuts.
TENDER = {"Alder": [25, 24], "Birch": [27.5, 22]}
LAYOUTS = LONG_LAYOUTS | WIDE_LAYOUTS
WIDE = [["Item", "Qty", "Alder", "Birch"], ["Bolt", 10, 2.5, 2.75], ["Nut", 20, 1.2, 1.1]]
LONG = [
    ["Item", "Vendor", "Qty", "Price"],
    *([row[0], WIDE[0][c], row[1], row[c]] for row in WIDE[1:] for c in (2, 3)),
]


def source(content, name="bids.csv"):
    if isinstance(content, str):
        content = textwrap.dedent(content).lstrip("\n").encode()
    return content if isinstance(content, Source) else Source(name, content)


def reading(content, **options):
    sources = content if isinstance(content, list) else [source(content)]
    return read(sources, ReadOptions(**options))


def auction(content, **options):
    return reading(content, **options).auction


def question(content, **options):
    with pytest.raises(QuestionError) as caught:
        reading(content, **options)
    return caught.value


def answered(content, flag):
    """The auction after the choice with this command-line option."""
    (choice,) = [choice for choice in question(content).choices if choice.flag == flag]
    return auction(content, **dict(choice.options))


def amounts(auction):
    """What each row of the bids asks for its item's whole quantity, or for its share."""
    bids = auction.bids
    units = auction.quantities[bids.item] * np.nan_to_num(bids.share, nan=1)
    by_unit = bids.unit_price * units / bids.price_per
    return np.where(np.isnan(bids.unit_price), bids.total_price, by_unit)


def lines(auction):
    """{supplier: [amount for each item, or None]}, for bids without tiers."""
    found = {name: [None] * len(auction.items) for name in auction.suppliers}
    for item, firm, amount in zip(
        auction.bids.item, auction.bids.supplier, amounts(auction), strict=True
    ):
        assert found[auction.suppliers[firm]][item] is None
        found[auction.suppliers[firm]][item] = round(float(amount), 6)
    return found


def tiers(auction):
    """(item, supplier, min_quantity, unit_price) for each row of the bids."""
    bids = auction.bids
    return [
        (auction.items[item].name, auction.suppliers[firm], start, price)
        for item, firm, start, price in zip(
            bids.item, bids.supplier, bids.min_quantity, bids.unit_price, strict=True
        )
    ]


def names(auction):
    return [item.name for item in auction.items]


def warned(auction, *words):
    return any(all(word in text for word in words) for text in auction.warnings)


def workbook(sheets, dress=None, name="bids.xlsx"):
    """An XLSX file from {sheet: rows}. `dress(book, sheets)` may add to it."""
    stream = io.BytesIO()
    book = xlsxwriter.Workbook(stream, {"in_memory": True, "strings_to_formulas": False})
    written = {}
    for title, rows in sheets.items():
        written[title] = book.add_worksheet(title)
        for number, row in enumerate(rows):
            written[title].write_row(number, 0, row)
    if dress:
        dress(book, written)
    book.close()
    return Source(name, stream.getvalue())


def rezipped(book, change):
    stream = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(book.data)) as old, zipfile.ZipFile(stream, "w", 8) as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)))
    return Source(book.name, stream.getvalue())
