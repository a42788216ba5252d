"""One tender, laid out as portals, ERPs and buyers write it."""

import csv
import io

import pytest

from kbest_core.model.errors import InputError
from tests.reading.helpers import answered, auction, lines, question, reading, warned, workbook

ITEMS = [("Setup", 1), ("Curb", 120), ("Asphalt", 45), ("Seed", 800)]
PRICES = {"Alder Inc": [5000, 12.5, 210, 3.2], "Birch LLC": [4200, 14, 198.4, 3.75]}
ESTIMATE = [5500, 13, 200, 3]
TENDER = {"Alder Inc": [5000, 1500, 9450, 2560], "Birch LLC": [4200, 1680, 8928, 3000]}


def wide(head, each):
    """`each` is written for every item. `a` and `b` are unit prices, `ax` and `bx` totals."""
    rows = [head]
    for n, (item, q) in enumerate(ITEMS):
        a, b, e = *(prices[n] for prices in PRICES.values()), ESTIMATE[n]
        figures = {"a": a, "b": b, "e": e, "ax": round(a * q), "bx": round(b * q), "ex": e * q}
        rows.append(each.format(n=n + 1, item=item, q=q, **figures))
    return "\n".join(rows)


def long(head, each):
    """`each` is written for every bid. `p` is the unit price, and `x` the total."""
    rows = [head]
    for n, (item, q) in enumerate(ITEMS):
        for f, (firm, prices) in enumerate(PRICES.items()):
            figures = {"p": prices[n], "x": TENDER[firm][n], "sum": sum(TENDER[firm])}
            figures |= {"p100": round(prices[n] * 100), "p1000": round(prices[n] * 1000)}
            rows.append(each.format(n=n + 1, f=f + 1, item=item, q=q, firm=firm, **figures))
    return "\n".join(rows)


FIRMS = "Alder Inc,Birch LLC"
BLOCKS = "Unit Price,Total,Unit Price,Total"
BID = "{item},{firm},{q},{p}"
ROW = "{item},{q},{a},{b}"
BOTH = "{item},{q},{a},{ax},{b},{bx}"

READ = {
    "headings of many words": long(
        "Bid Item Description,Vendor Name,Bid Item Quantity,Bid Item Unit Price Amount,"
        "Bid Total Amount",
        BID + ",{sum}",
    ),
    "a total in other words": long("Item,Vendor,Qty,Total Quoted Price", "{item},{firm},{q},{x}"),
    "an extended unit price": long("Item,Vendor,Qty,Extended Unit Price", "{item},{firm},{q},{x}"),
    "price over unit": long("Item,Vendor,Est. Annual Qty (ea),Price/Unit", BID),
    "a compound quantity": long("Artikel,Bieter,Bedarfsmenge,Einzelpreis", BID),
    "loads per year": long("Lane,Forwarder,Loads per year,All-in Rate", BID),
    "a supplier in passing": long("Item,Supplier/Supplying Plant,Qty,Net Price", BID),
    "firms under any heading": long("Item,Source,Qty,Price", BID),
    "database field names": long(
        "TXZ01,LIFNR,NAME1,MENGE,NETPR,PEINH", "{item},700{f},{firm},{q},{p100},100"
    ),
    "a child table": long(
        "Order Reference,Order Lines/Product,Vendor,Order Lines/Quantity,Order Lines/Unit Price",
        "P{f}," + BID,
    ),
    "each supplier's own code": long("SKU,MPN,Distributor,Qty,Unit Price", "S{f}-{n}," + BID),
    "a code for each quote": long("Ref,Description,Vendor,Qty,Unit Price", "Q-{f}00," + BID),
    "a rate per mile too": long(
        "Lane,Carrier,Loads,Linehaul Rate,Rate per Mile,Miles", BID + ",2,9"
    ),
    "per M": long("Item,Vendor,Qty,UOM,Price per M", "{item},{firm},{q},EA,{p1000}"),
    "a lot over its lines": long(
        "Number,Name,Participant,Quantity,Price,Extended Price\n"
        "3,Lot 1,Alder Inc,,,18510\n3,Lot 1,Birch LLC,,,17808",
        "3.{n}," + BID + ",{x}",
    ),
    "a parent with a quantity": wide(f"WBS,Item,Qty,{FIRMS}\n1,Road,1,18510,17808", "1.{n}," + ROW),
    "items as titles": wide(
        "Event 17", "{n},{item}\n,Supplier,Qty,Price\n,Alder Inc,{q},{a}\n,Birch LLC,{q},{b}"
    ),
    "labelled rows": wide(
        f"Material,Qty,,{FIRMS}", "{item},{q},Val.:,{ax},{bx}\n,,Price:,{a},{b}\n,,Rank:,1,2"
    ),
    "labelled rows under titles": wide(
        f",{FIRMS}", "{item}\nQuantity,{q},{q}\nUnit price,{a},{b}\nTotal,{ax},{bx}"
    ),
    "a deep header": wide(
        "Item,Qty,Bidder 1,,Bidder 2\n,,Alder Inc,,Birch LLC\n,,Bid,Amount,Bid,Amount", BOTH
    ),
    "labels in each block": wide(
        f"Item,Qty,Bidder:,Alder Inc,Bidder:,Birch LLC\n,,At:,1 Elm,At:,2 Oak\n,,{BLOCKS}",
        BOTH,
    ),
    "ranks before names": wide(f",,(1) Alder Inc,,(2) Birch LLC\nItem,Qty,{BLOCKS}", BOTH),
    "the estimate a row higher": wide(
        ",,Engineer's Estimate,,Low Bidder,,2nd Bidder\n,,,,Alder Inc,,Birch LLC\n"
        f"Item,Qty,Unit Price,Total,{BLOCKS}",
        "{item},{q},{e},{ex},{a},{ax},{b},{bx}",
    ),
    "an estimate left empty": wide(
        ",,Estimate,,Alder Inc,,Birch LLC\nItem,Qty,Rate,Amount,Rate,Amount,Rate,Amount",
        "{item},{q},,0,{a},{ax},{b},{bx}",
    ),
    "signs in their own column": wide(
        "Item,Qty,Alder Inc,,Birch LLC,\n,,Unit Price,,Unit Price,", "{item},{q},$,{a},$,{b}"
    ),
    "a label over the items": wide(f"Bidder,{FIRMS}\n,Total,Total", "{item},{ax},{bx}"),
    "a quantity offered": long("Item,Vendor,Qty,Price,Quoted Qty", BID + ",{f}"),
    "a tracking number": long("Lane,Carrier,Loads,Rate,PRO", BID + ",77{n}{f}"),
    "miles of the size of rates": wide(f"Lane,Loads,{FIRMS},Miles", ROW + ",{e}"),
    "a total in a spare column": long("Memo,Line,Item,Vendor,Qty,Price", "m,{n}," + BID)
    + "\nTotal,20,,,1932,9641.85",
    "numbered columns": wide(f"Item,Qty,{FIRMS}\n1,2,3,4", ROW),
    "quote numbers": wide(f"Item,Qty,{FIRMS}\nQuote #,,1041,88213", ROW),
    "figures before the quantity": wide(f"Part,Gauge,Qty,{FIRMS}", "{item},1{n},{q},{a},{b}"),
    "each firm's rank": wide(f"Item,Qty,{FIRMS},Alder Inc Rank,Birch LLC Rank", ROW + ",1,2"),
    "the same table as totals": wide(f"Unit prices\nItem,Qty,{FIRMS}", ROW)
    + wide(f"\n\nExtended prices\nItem,Qty,{FIRMS}", "{item},{q},{ax},{bx}"),
}


@pytest.mark.parametrize("name", READ)
def test_every_layout_gives_the_same_tender(name):
    found = reading(READ[name])
    assert lines(found.auction) == TENDER
    texts = [*found.auction.warnings, *(finding.message for finding in found.report.findings)]
    assert [text for text in texts if "--" in text] == []


def test_a_deep_header_of_merged_cells():
    def merge(_, sheets):
        for cells, text in (("A1:A3", "Item"), ("B1:B3", "Qty"), ("C2:D2", "Alder Inc")):
            sheets["Bids"].merge_range(cells, text)

    rows = list(csv.reader(io.StringIO(READ["a deep header"])))
    assert lines(auction(workbook({"Bids": rows}, merge))) == TENDER


@pytest.mark.parametrize(
    "heading", ["Budget 2024", "Architect's Budget", "Prior Year", "EOPCC", "Presupuesto base"]
)
def test_the_buyers_own_figures_are_the_baseline(heading):
    found = auction(wide(f"Item,Qty,{FIRMS},{heading}", ROW + ",{e}"))
    assert (lines(found), [item.baseline_price for item in found.items]) == (TENDER, ESTIMATE)


@pytest.mark.parametrize("name", ["Delta", "Volume Tires", "Old Dominion", "City Electric", "B/L"])
def test_a_firm_may_have_an_everyday_name(name):
    found = auction(wide(f"Item,Unit,{name},Birch LLC", "{item},ea,{ax},{bx}"))
    assert lines(found) == {name: TENDER["Alder Inc"], "Birch LLC": TENDER["Birch LLC"]}


@pytest.mark.parametrize(
    ("text", "flag"),
    [
        (long("Item,Vendor,Seats,Unit Price", BID), "--column quantity=Seats"),
        (wide(f"Item,Nbr,{FIRMS}", ROW), "--column quantity=Nbr"),
        (
            long("Item,Vendor,Qty,Annual Cost", "{item},{firm},{q},{x}"),
            "--answer basis=total_price",
        ),
        (
            wide(f"Extended prices\nItem,Qty,{FIRMS}", "{item},{q},{ax},{bx}"),
            "--answer basis=total_price",
        ),
        (wide(f"Item,Qty,{FIRMS},Negotiated", ROW + ",{e}"), "--column ignore=Negotiated"),
    ],
)
def test_a_doubt_is_a_question(text, flag):
    assert lines(answered(text, flag)) == TENDER


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (long("Item,Vendor,Qty (t),Price per kg", BID), "not a price for one unit"),
        (
            wide(f"Item,Qty,,{FIRMS}", "{item},{q},Price,{a},{b}\n,,Per,100,100\n,,Total,1,1"),
            "more than one unit",
        ),
        (wide(f"Item,Qty,,{FIRMS}", "{item},{q},Price,{a},{b}\n,,Total,1,1"), "most totals"),
        (wide(f"Item,,{FIRMS}", "{item},Price,{a},{b}\n,Quantity,{q},7"), "disagree"),
    ],
)
def test_what_cannot_be_read_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        auction(text)


def test_one_round_can_be_chosen():
    head = "Item,Qty,Alder Inc,,Birch LLC\n,,Round 1,Round 2,Round 1,Round 2"
    text = wide(head, "{item},{q},{e},{a},{e},{b}")
    assert lines(auction(text, columns={"unit_price": "Round 2"})) == TENDER


def test_a_second_charge_is_never_dropped():
    text = wide(f"Lane,Charge,{FIRMS}", "{item},Linehaul,{a},{b}\n{item},Fuel,1,2")
    assert "two prices" in question(text).question


@pytest.mark.parametrize("name", ["Estimate", "Total", "Budget Rent", "Best", "NA", "1"])
def test_the_plain_form_keeps_every_name(name):
    text = long("item,supplier,quantity,unit_price", BID)
    assert lines(auction(text.replace("Birch LLC", name)))[name] == TENDER["Birch LLC"]
    assert lines(auction(text.replace("Seed", name))) == TENDER


def test_what_may_be_wrong_is_said():
    text = long("item,supplier,quantity,unit_price", BID)
    assert warned(auction(text.replace("Birch LLC", "Estimate")), "Estimate", "can win")
    assert auction(text.replace("Birch LLC", "Engineer's Estimate")).suppliers == ("Alder Inc",)
    assert warned(auction(long("Item,Vendor,Qty,Price", "{f}" + BID)), "two suppliers")
    option = wide(f",,Alder Inc,,Birch LLC\nItem,Qty,{BLOCKS}", BOTH) + "\nPump,9,4,rate only,5,"
    assert warned(auction(option), "in place of a total", "row 7")
