"""`kbest solve --out`, with each file read back."""

import csv
import hashlib
import html
import io
import json
from collections import Counter
from decimal import Decimal
from importlib import metadata
from pathlib import Path

import openpyxl
import pytest
from typer.testing import CliRunner

from kbest_app import exports
from kbest_app.cli import app
from kbest_app.commands.target import write_atomically
from kbest_app.memo import memo
from kbest_app.text.words import small_percent
from kbest_core import InputError, Scenario
from kbest_core.analysis.comparison import Comparison
from kbest_core.analysis.picks import price_pick
from kbest_core.analysis.prices import price_rules
from kbest_core.model.event import Event, Pick, PickedLine
from kbest_core.reading import Finding, Report
from kbest_core.search.clock import Clock
from kbest_core.search.problem import make_problem
from kbest_core.writing.event_file import write_event
from kbest_core.writing.sheets import percent_format
from kbest_core.writing.workbook import workbook
from tests.tenders import auction_of, flat
from tests.writing.reading_back import as_shown, cents, table_of

ALDER, BIRCH = "=1+1", "<script>Birch</script> & Söhne: a/very [long] name"
BIDS = f"""item,supplier,quantity,unit_price,price_per,setup_cost,currency
007,{ALDER},101,3.335,1,,USD
007,{BIRCH},101,3.10,1,2,EUR
@Nut,{ALDER},4000,12.5,100,,USD
@Nut,{BIRCH},4000,10,100,,EUR
Unpriced,{ALDER},5,no bid,1,,USD
"""
SCENARIO = f"""shares = 2
[currency]
base = "USD"
rates = {{ EUR = 1.085 }}
[suppliers."{ALDER}"]
fixed_cost = 7.25
adjust_percent = -1
[[rules]]
name = "<Two>"
kind = "supplier_count"
min = 2
"""
DIGEST = hashlib.sha256(BIDS.encode()).hexdigest()


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("bids.csv").write_bytes(BIDS.encode())
    Path("rules.toml").write_text(SCENARIO, encoding="utf-8")
    return tmp_path


def run(*words, bids="bids.csv"):
    return CliRunner().invoke(app, ["solve", bids, "--scenario", "rules.toml", "--json", *words])


def costs_of(result):
    """What the same run printed, by the names that the exports give."""
    assert result.exit_code == 0, result.output
    awards = json.loads(result.stdout)["awards"]
    return {f"Rank {award['rank']}": cents(award["cost"]) for award in awards}


def totals(pairs):
    sums = Counter()
    for name, amount in pairs:
        sums[name] += amount
    return dict(sums)


def csv_rows(name):
    with Path(name).open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_the_csv_adds_up_and_holds_no_formula():
    costs, rows = costs_of(run("--out", "out.CSV")), csv_rows("out.CSV")
    assert Path("out.CSV").read_bytes().startswith(b"\xef\xbb\xbfaward,")
    assert totals((row["award"], Decimal(row["cost"])) for row in rows) == costs
    assert len(costs) == 7
    shown = ("item", "supplier", "cost", "quoted_price", "quoted_currency", "price_basis")
    assert [tuple(row[key] for key in shown) for row in rows[:3]] == [
        ("007", "'=1+1", "336.84", "3.335", "USD", "per unit"),
        ("'@Nut", BIRCH, "434.00", "10", "EUR", "per 100 units"),
        ("", "'=1+1", "7.25", "", "", ""),
    ]
    assert not any(cell.startswith(tuple("=+-@")) for row in rows for cell in row.values())
    assert "Unpriced" in rows[0]["warnings"] and DIGEST in rows[0]["record"]


def test_every_total_in_the_workbook_agrees_to_the_cent():
    costs, book = costs_of(run("--out", "out.xlsx")), openpyxl.load_workbook("out.xlsx")
    assert {r["Award"]: cents(r["Cost"]) for r in table_of(book["Summary"], "Award")} == costs
    assert totals((r["Award"], cents(r["Cost"])) for r in table_of(book["Lines"], "Award")) == costs
    *parts, total = table_of(book["Comparison"], "Spend")
    for name, cost in costs.items():
        assert sum(cents(part[name] or 0) for part in parts) == cents(total[name]) == cost
    *items, total = table_of(book["By item"], "Item")
    assert sum(cents(row["Cost"]) for row in items) == cents(total["Cost"]) == costs["Rank 7"]
    orders = [table_of(sheet, "Item") for sheet in book if sheet.title.startswith("Order")]
    assert [cents(order[-1]["Cost"]) for order in orders] == [434, Decimal("344.09")]
    assert sum(cents(row["Cost"]) for order in orders for row in order[:-1]) == costs["Rank 1"]


def test_the_workbook_keeps_text_as_text_and_records_its_origin():
    run("--out", "out.xlsx", "--zero", "free")
    book = openpyxl.load_workbook("out.xlsx")
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert {cell.data_type for cell in cells} == {"s", "n"}
    assert {"007", ALDER, BIRCH} <= {cell.value for cell in cells}
    numbers = [cell for cell in cells if isinstance(cell.value, int | float)]
    assert all(cell.number_format not in ("General", "@") for cell in numbers)
    assert all(sheet.freeze_panes for sheet in book)

    record = table_of(book["Record"], "Fact")
    facts = {row["Fact"]: row["Value"] for row in record}
    assert (facts["SHA-256"], facts["Exchange rate"]) == (DIGEST, "1 EUR = 1.085 USD")
    assert facts["kBest version"] == metadata.version("kbest-procurement")
    assert facts["Reading options"] == '{"zero": "free"}'
    assert facts["Proof"].startswith("Proven: there are only 7")
    assert any('kind = "supplier_count"' in row["Value"] for row in record)
    assert any("Unpriced" in row["What"] for row in table_of(book["Reading"], "Kind"))
    # Evaluated: 333.47 + 434.00 + 7.25 with two suppliers, and 341.88 + 434.00 with Birch alone.
    rule = table_of(book["Rules"], "Rule")[0]
    assert (rule["Price alone"], rule["Saving if dropped"], rule["Proven"]) == (0, 0, "yes")


def test_a_rule_that_costs_money_shows_its_price():
    Path("rules.toml").write_text(SCENARIO.replace("min = 2", "max = 1"), encoding="utf-8")
    run("--out", "out.xlsx")
    rule, bundle = table_of(openpyxl.load_workbook("out.xlsx")["Rules"], "Rule")
    assert rule["Price alone"] == rule["Saving if dropped"] == bundle["Price alone"] == 1.16


def test_where_the_rules_clash_each_is_priced_without_it():
    rules = [{"kind": "supplier_count", "max": 1}, {"kind": "supplier_count", "min": 2}]
    bids = flat({"Bolt": {"A": 1, "B": 2}, "Nut": {"A": 4, "B": 1}})
    problem = make_problem(auction_of(bids), Scenario(rules=rules))
    record = exports.record(problem, [], {}, Report(()), "None is possible.")
    prices = price_rules(problem, Clock(600))
    decision = exports.decision("Bolts", Comparison(problem, (), None, False), record, prices)
    rows = table_of(openpyxl.load_workbook(io.BytesIO(workbook(decision)))["Rules"], "Rule")
    shown = [(row["Price alone"], row["Price without it"]) for row in rows]
    assert shown == [(1, 0), (0, 1), ("impossible", None)]
    assert "Price without it" in memo(decision).decode()


def test_a_finding_that_is_also_a_warning_is_listed_once():
    problem = make_problem(auction_of(flat({"Bolt": {"A": 1}})))
    report = Report((), findings=(Finding("sheet", "A sheet was not read.", "Notes"),))
    record = exports.record(problem, [], {}, report, "", ["A sheet was not read."])
    decision = exports.decision("Bolts", Comparison(problem, (), None, False), record, None)
    rows = table_of(openpyxl.load_workbook(io.BytesIO(workbook(decision)))["Reading"], "Kind")
    assert [tuple(row.values()) for row in rows] == [("Warning", "Notes", "A sheet was not read.")]
    assert memo(decision).count(b"A sheet was not read.") == 1


@pytest.mark.parametrize("fraction", [0, 1e-7, 0.00062, 0.0038, 0.01, -0.15836, 1, 12.5])
def test_the_workbook_gives_a_percentage_the_digits_of_the_pages(fraction):
    assert as_shown(fraction, percent_format(fraction)) == small_percent(fraction)


def test_a_chance_short_of_certainty_is_not_shown_as_certain():
    assert as_shown(0.99996, percent_format(0.99996)) == "99.9960%"


def test_the_memo_is_one_inert_file():
    costs = costs_of(run("--out", "out.html"))
    page = Path("out.html").read_text(encoding="utf-8")
    assert not any(
        word in page for word in ("<script", "<Two>", "http:", "https:", "src=", "href=")
    )
    text = html.unescape(page)
    for fact in (DIGEST, BIRCH, "<Two>", "1 EUR = 1.085 USD", "Unpriced", "<svg", "Proven"):
        assert fact in text
    assert all(f"{cost:,.2f}" in text for cost in costs.values())


def test_a_saved_events_shortlist_comes_first_and_each_award_once():
    def pick(name, first, second, **more):
        return Pick(
            name, (PickedLine("007", first, 1, 1), PickedLine("@Nut", second, 1, 1)), **more
        )

    shortlist = (
        pick("Rank 2", BIRCH, BIRCH, note="=One firm", recommended=True),
        pick("Best", ALDER, BIRCH),
        pick("Gone", "Cedar", BIRCH),
    )
    event = Event("Bolts", (("bids.csv", BIDS.encode()),), {}, (Scenario(),), 0, shortlist)
    Path("bolts.kbest").write_bytes(write_event(event))
    for suffix in ("xlsx", "csv", "html"):
        result = run("-k", "2", "--out", f"out.{suffix}", bids="bolts.kbest")
        assert "“Gone” is no longer on offer. Cedar has no bid for 007." in result.stderr
    book = openpyxl.load_workbook("out.xlsx")
    rows = table_of(book["Summary"], "Award")
    assert [row["Award"] for row in rows] == ["Rank 2", "Best", "Gone", "Rank 2 now"]
    assert rows[0]["Standing"] == "recommended, breaks 1 rule"
    assert "Rank 2. It breaks “<Two>”. =One firm" in [cell.value for cell in book["Summary"]["A"]]
    assert rows[2]["Cost"] is None
    assert sum(name.startswith("Order") for name in book.sheetnames) == 1
    ranks = {row["award"]: row["rank"] for row in csv_rows("out.csv")}
    assert ranks == {"Rank 2": "", "Best": "1", "Rank 2 now": "2"}
    assert "costs 775.88 USD, but breaks 1 rule" in Path("out.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("target", "cause"),
    [
        ("out.pdf", ".csv, .xlsx or .html"),
        ("missing/out.csv", "there is no folder missing"),
        ("./bids.csv", "which is an input"),
        ("link.csv", "which is an input"),
        ("folder.csv", "is not a file"),
    ],
)
def test_a_bad_target_is_refused_before_the_search(target, cause, monkeypatch):
    Path("link.csv").hardlink_to("bids.csv")
    Path("folder.csv").mkdir()
    monkeypatch.setattr("kbest_app.commands.solve.rank", None)
    result = run("--out", target)
    assert (result.exit_code, result.stdout) == (2, "")
    assert cause in result.stderr
    assert Path("bids.csv").read_bytes() == BIDS.encode()


def test_a_failed_write_leaves_the_old_file_and_nothing_else(folder):
    def parts():
        yield b"half"
        raise OSError(28, "No space left on device")

    before = set(folder.iterdir())
    with pytest.raises(InputError, match="No space left"):
        write_atomically(Path("rules.toml"), parts())
    assert set(folder.iterdir()) == before
    assert Path("rules.toml").read_text(encoding="utf-8") == SCENARIO


def test_a_large_k_is_refused_for_a_workbook_and_cut_for_a_memo():
    rows = (f"I{i},{name},{i + 2 + (name == 'B') / 4}\n" for i in range(20) for name in "AB")
    Path("bids.csv").write_text("item,supplier,unit_price\n" + "".join(rows))
    Path("rules.toml").write_text("")
    result = run("-k", "20000", "--out", "out.xlsx")
    assert result.exit_code == 2 and "20,000, and the limit is 10,000" in result.stderr
    assert not Path("out.xlsx").exists()
    result = run("-k", "1000000", "--out", "out.csv")
    assert result.exit_code == 2 and "20,000,000, and the limit is 10,000,000" in result.stderr
    run("-k", "500", "--no-lines", "--out", "out.html")
    assert "shows 10 awards and leaves out 490 more" in Path("out.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("suppliers", "answer"),
    [
        (["Alder", "Birch"], "“Alder” is the cheapest and costs 0.000000, but breaks 1 rule."),
        (["Gone"], "No shortlisted award is still on offer."),
    ],
)
def test_exports_with_free_lines_no_valid_award_and_remarks_from_reading(suppliers, answer):
    rules = [{"kind": "supplier_count", "min": 3}]
    problem = make_problem(
        auction_of(flat({"Bolt": {"Alder": 0, "Birch": 0}})), Scenario(rules=rules)
    )
    entries = (price_pick(Pick(s, (PickedLine("Bolt", s, 1, 1),)), problem) for s in suppliers)
    finding = Finding("zero_price", "A price is zero.", "Bids", 3, 2, "Bolt", "Alder")
    report = Report((), findings=(finding,), counts={"zero_price": 3}, edits=("Struck a bid.",))
    record = exports.record(problem, [("bids.csv", b"")], {}, report, "None is possible.")
    decision = exports.decision(
        "Bolts", Comparison(problem, (*entries,), None, False), record, None
    )

    book, page = openpyxl.load_workbook(io.BytesIO(workbook(decision))), memo(decision).decode()
    assert answer in book["Summary"]["A2"].value and answer in page
    assert [tuple(row.values()) for row in table_of(book["Reading"], "Kind")] == [
        ("Edit", None, "Struck a bid."),
        ("Zero price", "Bids B3", "Alder, Bolt: A price is zero."),
        ("Not listed", None, "2 more findings like these."),
    ]
    assert "Struck a bid." in page and "Zero price (Bids B3). Alder, Bolt: A price is zero." in page
