"""`kbest suppliers`, and the feedback sheet that it and the page give."""

import io
import json
import zipfile
from collections import Counter

import openpyxl
import pytest
from typer.testing import CliRunner

from kbest_app.cli import app
from kbest_app.text.headroom_words import ceiling_sentence, count_sentence
from kbest_core import Scenario
from kbest_core.analysis.headroom import Headroom
from kbest_core.model.pricing import Pricing
from kbest_core.search.problem import make_problem
from kbest_core.writing.feedback import feedback_workbook, remarks
from tests.app.driving import answer, dashboard, words
from tests.tenders import auction_of, flat

pytestmark = pytest.mark.usefixtures("patient")

BIDS = """item,supplier,quantity,unit_price
Bolt,Alder,10,10
Bolt,Birch,10,12
Nut,Alder,10,5.05
Nut,Birch,10,5
Washer,Birch,10,1
"""


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "bids.csv").write_text(BIDS)
    return lambda *options: CliRunner().invoke(app, ["suppliers", "bids.csv", *options])


def test_the_command_gives_the_whole_landscape(run):
    result = json.loads(run("--json", "-k", "2").stdout)
    alder, birch = result["suppliers"]
    assert (alder["name"], alder["cost_without"], alder["proven"]) == ("Alder", 180, True)
    assert alder["wins"] == {"Bolt": 1, "Nut": 0.5}
    assert alder["most_share"]["found"] == pytest.approx(150.5 / 160.5)
    assert (birch["cost_without"], birch["proven"]) == (None, True)
    assert [gap["gap"] for gap in result["gaps"]] == [20, 0.5, None]
    assert [(x["entry_price"], x["exact"]) for x in result["entry_prices"]] == [(10, 1), (5, 1)]
    assert run().stdout.startswith("Every award needs Birch, which holds 60.00 of")


def test_a_cost_that_time_did_not_allow_is_not_passed_off_as_indispensable(run):
    assert run("--json").exit_code == 0
    done = run("--json", "--time-limit", "1e-9")
    alder = json.loads(done.stdout)["suppliers"][0]
    assert (done.exit_code, alder["cost_without"], alder["proven"]) == (4, None, False)
    assert "The cost of losing Alder and Birch is not known" in done.stderr


def test_evaluated_and_paid_costs_are_kept_apart(run, tmp_path):
    (tmp_path / "s.toml").write_text("[suppliers.Birch]\nadjust_percent = 10")
    alder = json.loads(run("--json", "--scenario", "s.toml").stdout)["suppliers"][0]
    assert (alder["cost_without"], alder["paid_without"]) == (198, 180)


def test_the_command_writes_a_feedback_sheet(run):
    assert run("--feedback", "alder", "--out", "a.xlsx").exit_code == 0
    rows = list(openpyxl.load_workbook("a.xlsx").active.values)
    assert [row[:5] for row in rows[-2:]] == [
        ("Bolt", 10, 10, 1, "None lower"),
        ("Nut", 10, 5.05, 2, "Up to 5% above"),
    ]
    for options, message in (
        (["--feedback", "Aldr", "--out", "a.xlsx"], 'Did you mean "Alder"?'),
        (["--feedback", "Alder"], "needs both"),
        (["--feedback", "Alder", "--out", "nowhere/a.xlsx"], "there is no folder"),
    ):
        result = run(*options)
        assert result.exit_code == 2 and message in result.stderr


def pricing_of(prices, **item):
    return Pricing(auction_of(flat(prices, **item)), Scenario(decimals=2))


def test_ranks_and_bands():
    own = [100, 105, 105.01, 120, 150, 151]
    prices = {f"I{price}": {"A": price, "B": 100, "C": 110} for price in own}
    assert [(x.rank, x.band) for x in remarks(pricing_of(prices, quantity=3), 0)] == [
        (1, "None lower"),
        (2, "Up to 5% above"),
        (2, "5% to 10% above"),
        (3, "10% to 20% above"),
        (3, "20% to 50% above"),
        (3, "More than 50% above"),
    ]


@pytest.mark.parametrize("cents", [2, 7, 10, 21, 35, 64, 130, 300])
def test_whatever_is_said_fits_several_prices_of_a_rival(cents):
    prices = {f"I{rival}": {"A": cents / 100, "B": rival / 100} for rival in range(1, cents + 6)}
    said = Counter((x.rank, x.band) for x in remarks(pricing_of(prices, quantity=1000), 0))
    assert min(said.values()) >= 5


def test_the_sheet_is_the_same_whoever_the_rivals_are():
    def contents(first, second):
        prices = {"=1+1": {"@A": 10} | first, "007": {"@A": 20} | second}
        with zipfile.ZipFile(io.BytesIO(feedback_workbook(pricing_of(prices), 0))) as book:
            parts = {name: book.read(name) for name in book.namelist()}
        assert b"Rival" not in b"".join(parts.values())
        del parts["docProps/core.xml"]  # it holds the time
        return parts

    sole, tied = contents({"Rival": 9.9}, {}), contents({"Rival 2": 9.6, "Z": 50}, {"Z": 20})
    assert sole == tied
    assert b"<f>" not in sole["xl/worksheets/sheet1.xml"]
    assert b"<t>=1+1</t>" in sole["xl/sharedStrings.xml"]


def test_the_page_draws_only_the_open_tab():
    page = dashboard(BIDS)
    assert answer(page, "suppliers").startswith("Every award needs Birch")
    assert "suppliers entries" not in page.session_state["jobs"]
    page.session_state["suppliers_tab"] = "Price to win"
    assert "The closest is Alder on Nut, which needs a cut of 0.99%" in words(page.run().markdown)
    assert page.dataframe[1].value["entry"].tolist() == [5, 10]
    page.session_state["suppliers_tab"], page.session_state["k"] = "Who wins each item", 3
    assert page.run().dataframe[1].value.values.tolist() == [
        ["Bolt", "Alder", "66.7%", "Birch 33.3%"],
        ["Nut", "Birch", "66.7%", "Alder 33.3%"],
        ["Washer", "Birch", "100.0%", ""],
    ]


def test_headroom_under_rules_leads_with_the_awards_that_meet_them():
    problem = make_problem(auction_of(flat({"X": {"A": 10}})))
    room = Headroom(0.01, 10.1, 256, 10**40, None, (), ("Three at most",), False)
    assert count_sentence(room, problem).startswith("At least 256 awards are within 1%")
    assert '1.0 × 10⁴⁰, is no estimate: it leaves out "Three at most"' in ceiling_sentence(room)
