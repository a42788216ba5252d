"""Random auctions in random layouts read back equal, and no bytes raise a foreign error."""

import csv
import io
import random

import pytest

from kbest_core.model.errors import InputError
from kbest_core.reading import QuestionError, ReadOptions, Source, read, survey
from tests.reading.helpers import AWKWARD, LAYOUTS, WIDE, lines, rezipped, source, workbook

FIRMS = ["Alder", "Birch & Sons, Inc.", "Cèdre SA", "D'Orme", "Elm Supply Co", "Föhre AG", "3G Ltd"]
GOODS = ["Bolt", 'Pipe 2"', "Cable, red", "Écrou", "Total station", "Sand; washed", "Cam", "Rod"]
WORDS = [  # item, supplier, quantity, unit price, total, the label of a total, no bid
    ("item", "supplier", "quantity", "unit_price", "total_price", "Total", ""),
    ("Description", "Bidder", "Qty", "Unit Price", "Extension", "TOTAL BID", "No Bid"),
    ("Material", "Vendor Name", "Est. Quantity", "Price", "Amount", "Grand total", "N/A"),
    ("Artikel", "Lieferant", "Menge", "Einzelpreis", "Gesamtpreis", "Summe", "k.A."),
    ("Désignation", "Fournisseur", "Quantité", "Prix unitaire HT", "Montant", "Total HT", "-"),
    ("Concepto", "Proveedor", "Cantidad", "Precio", "Importe", "Total", "sin oferta"),
    ("Produto", "Fornecedor", "Qtd", "Preço unitário", "Valor total", "Total geral", ""),
]


class Money(float):
    """A figure that is written with cents, and perhaps a sign."""


class Tender:
    """A random auction, and the ways to lay it out as rows."""

    def __init__(self, rng):
        self.rng, self.words = rng, rng.choice(WORDS)
        self.firms = rng.sample(FIRMS, rng.randint(2, 5))
        self.goods = rng.sample(GOODS, rng.randint(1, len(GOODS)))
        self.quantity = {g: rng.choice([1, 7, 40, 250, 1200, 35000]) for g in self.goods}
        self.price = {}
        for n, good in enumerate(self.goods):
            usual, sure = rng.choice([0.8, 12, 340, 2500]), rng.choice(self.firms)
            for firm in self.firms:
                if n == 0 or firm == sure or rng.random() < 0.8:
                    self.price[good, firm] = round(usual * rng.uniform(0.8, 1.4), 2)
        self.extended = rng.random() < 0.5

    def line(self, good, firm):
        price = self.price.get((good, firm))
        return price and round(price * self.quantity[good], 2)

    def cells(self, good, firm):
        if (good, firm) not in self.price:
            return [self.words[6], ""][: 1 + self.extended]
        return [Money(self.price[good, firm]), Money(self.line(good, firm))][: 1 + self.extended]

    def long(self):
        item, supplier, quantity, *prices = self.words[: 4 + self.extended]
        grouped = self.rng.random() < 0.4
        rows = [[item, quantity, supplier, *prices, "Lead time"]]
        for good in self.goods:
            firms = [f for f in self.firms if (good, f) in self.price or self.rng.random() < 0.5]
            for n, firm in enumerate(firms):
                about = ["", ""] if grouped and n else [good, self.quantity[good]]
                rows.append([*about, firm, *self.cells(good, firm), self.rng.randint(1, 30)])
        order = self.rng.sample(range(len(rows[0])), len(rows[0]))
        return [[row[c] for c in order] for row in rows]

    def wide(self):
        item, _, quantity, *prices = self.words[: 4 + self.extended]
        style = self.rng.choice(["above", "below", "before", "after", "bare"])
        pad = [""] * self.extended
        firms = [cell for firm in self.firms for cell in (firm, *pad)]
        pairs = [(firm, price) for firm in self.firms for price in prices]
        rows = {
            "above": [["", "", *firms], [item, quantity, *prices * len(self.firms)]],
            "below": [[item, quantity, *firms], ["", "", *prices * len(self.firms)]],
            "before": [[item, quantity, *(f"{firm} {price}" for firm, price in pairs)]],
            "after": [[item, quantity, *(f"{price} - {firm}" for firm, price in pairs)]],
            "bare": [[item, quantity, *(f if p == prices[0] else p for f, p in pairs)]],
        }[style]
        sections = self.rng.random() < 0.4
        for n, good in enumerate(self.goods):
            if sections and n % 3 == 0:
                rows.append([f"Lot {n + 1}"])
            cells = [cell for firm in self.firms for cell in self.cells(good, firm)]
            rows.append([good, self.quantity[good], *cells])
        if self.rng.random() < 0.5:
            sums = [sum(self.line(good, firm) or 0 for good in self.goods) for firm in self.firms]
            rows.append([self.words[5], "", *(c for total in sums for c in (*pad, Money(total)))])
        return rows

    def turned(self):
        self.extended = False
        rows = [[self.words[1], *self.goods], [self.words[2], *self.quantity.values()]]
        return rows + [[f, *(self.cells(good, f)[0] for good in self.goods)] for f in self.firms]


def dressed(rows, rng):
    """With titles, empty rows, notes and a margin."""
    rows = list(rows)
    if rng.random() < 0.3:
        rows.insert(rng.randint(3, len(rows) + 2), [])
    if rng.random() < 0.5:
        rows = [["Tender 24/117"], ["Opened:", "2024-03-01"], [], *rows]
    if rng.random() < 0.3:
        rows += [[], ["Note: prices hold for 30 days"]]
    return [["", *row] for row in rows] if rng.random() < 0.2 else rows


def as_text(rows, rng):
    decimal, group = rng.choice([(".", ""), (".", ","), (".", "'"), (",", "."), (",", "\xa0")])
    sign = rng.choice(["{}", "{}", "${}", "{} €", "CHF {}"])
    marks = str.maketrans({".": decimal, ",": group})

    def show(cell):
        if isinstance(cell, Money):
            return sign.format(f"{cell:,.2f}".translate(marks))
        return f"{cell:,}".translate(marks) if isinstance(cell, int) else cell

    stream, width = io.StringIO(), rng.choice([0, max(map(len, rows))])
    csv.writer(
        stream,
        delimiter=rng.choice(",;\t|"),
        lineterminator=rng.choice(["\n", "\r\n"]),
        quoting=rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    ).writerows([*map(show, row), *[""] * (width - len(row))] for row in rows)
    encoding = rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"])
    return Source("bids.csv", stream.getvalue().encode(encoding))


def check_round_trip(seed):
    rng = random.Random(seed)
    tender = Tender(rng)
    rows = dressed(rng.choice([tender.long, tender.wide] * 3 + [tender.turned])(), rng)
    found = read(workbook({"Bids": rows}) if seed % 20 == 0 else as_text(rows, rng))
    assert [(i.name, i.quantity) for i in found.auction.items] == list(tender.quantity.items())
    assert lines(found.auction) == {
        firm: [tender.line(good, firm) for good in tender.goods] for firm in tender.firms
    }
    assert all(total.agrees is not False for total in found.report.totals)


@pytest.mark.parametrize("seed", range(120))
def test_a_random_auction_in_a_random_layout_reads_back_equal(seed):
    check_round_trip(seed)


SCRAPS = [
    *(
        b",",
        b";",
        b"\n",
        b'"',
        b"",
        b"0",
        b"-1",
        b"1e308",
        b"Total",
        b"50%",
        b"1.200",
        b"\xff",
        b"$",
    ),
    *(b"Qty", b"Supplier", b"Price", b"Item", b"share", b"min_quantity", b"No Bid", b"100+", b"\0"),
    *(b"Estimate", b"Currency", b"EUR", b"Unit", b"Contract", b"Section", b"Line", b"\n\n"),
]


def mangled(data, rng):
    """With cells and bytes replaced, and rows dropped or repeated."""
    rows = [row.split(b",") for row in data.split(b"\n")]
    for _ in range(rng.randint(1, 5)):
        row = rng.choice(rows)
        change = rng.random()
        if change < 0.7:
            row[rng.randrange(len(row))] = rng.choice(SCRAPS)
        elif change < 0.8:
            rows.insert(rng.randrange(len(rows)), list(row))
        elif change < 0.9 and len(rows) > 1:
            rows.remove(row)
        else:
            row[rng.randrange(len(row))] = rng.randbytes(rng.randint(1, 4))
    return b"\n".join(map(b",".join, rows))


def check_only_our_errors(seed):
    """Follows questions to their end, since an answer opens new paths."""
    rng = random.Random(seed)
    samples = [source(text).data for text in LAYOUTS.values()]
    samples += [path.read_bytes() for path in sorted(AWKWARD.glob("*.csv"))] * 3
    data = mangled(rng.choice(samples), rng) if seed % 10 else rng.randbytes(rng.randint(0, 200))
    options = ReadOptions()
    for _ in range(4):
        try:
            auction = read(Source("bids.csv", data), options).auction
        except QuestionError as asked:
            options = rng.choice(asked.choices).options if asked.choices else options
        except InputError as error:
            assert error.__cause__ is None
            assert survey(Source("bids.csv", data), options).sheets
            return
        else:
            assert set(auction.bids.item) == set(range(len(auction.items)))
            assert len({item.name for item in auction.items}) == len(auction.items)
            assert all(auction.suppliers)
            return


@pytest.mark.parametrize("batch", range(6))
def test_arbitrary_text_gives_an_auction_or_our_own_error(batch):
    for seed in range(20 * batch, 20 * batch + 20):
        check_only_our_errors(seed)


def damaged_workbook(seed):
    rng = random.Random(seed)

    def damage(data):
        data = bytearray(data)
        for _ in range(rng.randint(0, 3)):
            data[rng.randrange(8, len(data))] = rng.choice([0, 255, 57, rng.randrange(256)])
        return bytes(data)

    if seed % 4 == 0:
        return rezipped(workbook({"Bids": WIDE}), lambda x: damage(x) if b"<row" in x else x)
    name = ["", "tender.xls", "tender.ods", ""][seed % 4]
    data = (AWKWARD / name).read_bytes() if name else workbook({"Bids": WIDE}).data
    return Source("bids", damage(damage(data))[: rng.choice([None, None, len(data) // 2])])


@pytest.mark.parametrize("seed", range(12))
def test_a_damaged_workbook_gives_an_auction_or_our_own_error(seed):
    try:
        assert read(damaged_workbook(seed)).auction.items
    except InputError as error:
        assert error.__cause__ is None
