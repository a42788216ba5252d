"""`kbest frontier`, and the Trade-offs page in the states that are hard to reach by clicking."""

import json

import pytest

from kbest_app.locations import PAGES, SAMPLES
from kbest_app.tradeoffs import phrases
from kbest_core.analysis.tradeoff.criteria import Criterion
from kbest_core.model.event import Pick, PickedLine
from kbest_core.search.frontier import ruled
from tests.app.driving import dashboard, kbest

BIDS = """item,supplier,quantity,unit_price,delivery_probability,co2
Bolt,Alder,100,10,0.9,2
Bolt,Birch,100,11,0.99,1
Nut,Alder,100,10,0.9,1
Nut,Birch,100,15,0.99,3
"""
PLAIN = "item,supplier,quantity,unit_price\nBolt,Alder,10,2\nBolt,Birch,10,3\nNut,Birch,10,4\n"


@pytest.fixture(autouse=True)
def nothing_is_saved(monkeypatch):
    monkeypatch.setenv("KBEST_DATA", "")


@pytest.fixture
def frontier(tmp_path):
    def run(*flags, rule="", bids=BIDS):
        (tmp_path / "bids.csv").write_text(bids)
        (tmp_path / "rules.toml").write_text(rule and f"[[rules]]\n{rule}")
        return kbest(
            "frontier", tmp_path / "bids.csv", "--scenario", tmp_path / "rules.toml", *flags
        )

    return run


@pytest.mark.parametrize(
    ("flags", "costs", "values"),
    [
        ([], [2000, 2100, 2600], [0.210721, 0.115411, 0.020101]),
        (["--against", "shortfall"], [2000, 2100, 2600], [200, 111, 26]),
        (["--against", "CO2"], [2000, 2100], [300, 200]),
        (["--against", "co2", "--higher-is-better"], [2000, 2500], [300, 500]),
    ],
)
def test_json(frontier, flags, costs, values):
    result = json.loads(frontier("--json", *flags).stdout)
    assert [award["cost"] for award in result["awards"]] == costs
    assert result["values"] == pytest.approx(values, abs=1e-6)
    assert (result["tolerance"], result["finished"]) == (0, True)


def test_the_table_keeps_the_rules(frontier):
    text = frontier(rule='kind = "supplier_count"\nmax = 1').stdout
    assert (
        "600.00 more (30.0%) raises the chance that everything arrives from 81.0% to 98.0%" in text
    )
    assert "2,100.00" not in text
    assert "Proven: no other award that meets the rules" in text


def test_it_says_what_is_not_proven(frontier, monkeypatch):
    monkeypatch.setattr(ruled.RuledSearch, "run", lambda *_: None)
    done = frontier("--json", rule='kind = "supplier_count"\nmax = 1')
    result = json.loads(done.stdout)
    assert result["tolerance"] is None
    assert "Not proven" in done.stderr


def test_a_thinned_frontier_states_its_tolerance():
    text = kbest("frontier", SAMPLES / "machined-parts.csv", "--tolerance", "0.5%").stdout
    assert "Proven to within 0." in text


@pytest.mark.parametrize(
    ("flags", "keys", "status", "message"),
    [
        (["--against", "co3"], {}, 2, 'Did you mean "co2"?'),
        (["--tolerance", "lots"], {}, 2, '--tolerance is "lots"'),
        (["--tolerance", "200%"], {}, 2, "up to 100%"),
        (["--higher-is-better"], {}, 2, "is for a column"),
        ([], {"bids": PLAIN}, 2, "needs delivery probabilities"),
        ([], {"rule": 'kind = "supplier_count"\nmin = 3'}, 3, "at least 3 suppliers"),
    ],
)
def test_refusals(frontier, flags, keys, status, message):
    done = frontier(*flags, **keys)
    assert (done.exit_code, done.stdout) == (status, "")
    assert message in done.stderr


def test_a_doubt_is_never_rounded_to_a_certainty():
    assert phrases.texts(Criterion("risk"), [0.0, 0.0002], None) == ["100.00%", "99.98%"]
    assert phrases.texts(Criterion("risk"), [1e-9], None) == ["over 99.9999%"]


def page(bids, *shortlist, **keys):
    return dashboard(bids, *shortlist, page="tradeoffs", **keys)


def words(app):
    assert not app.exception
    parts = (*app.subheader, *app.caption, *app.markdown, *app.warning, *app.error)
    text = " ".join(part.value for part in parts).replace("\\", "").replace("\u2060", "")
    assert "a fault in kBest" not in text
    return text


def test_one_item_from_one_supplier():
    text = words(page("item,supplier,unit_price\nBolt,Alder,5\n"))
    assert "The cheapest award found costs 5.00, and none found does better on evenness." in text


def test_any_two_to_six_measures():
    app = page(BIDS, suppliers={"Birch": {"adjust_percent": 10}})
    assert "210.00 more in evaluated cost (10.5%)" in words(app)
    app.multiselect[0].set_value(app.multiselect[0].options[1:7]).run()
    assert "awards are unbeaten on evenness, the number of winners" in words(app)
    app.multiselect[0].set_value(["Total co2"]).run()
    assert "cuts the total co2 from 300 to 200" in words(app)
    app.segmented_control[0].set_value("Higher").run()
    assert "raises the total co2 from 300 to 500" in words(app)


def test_only_shortlisted_awards_that_meet_the_rules_join_the_pool():
    halves = [PickedLine("Bolt", name, 1, 2) for name in ("Alder", "Birch")]
    nut = PickedLine("Nut", "Birch", 1, 1)
    picks = Pick("Halves", (*halves, nut)), Pick("Birch", (PickedLine("Bolt", "Birch", 1, 1), nut))
    app = page(PLAIN, *picks, rules=[{"kind": "supplier_count", "min": 2}])
    assert "and 1 from the shortlist" in words(app)


def test_a_typed_chance_is_stored_and_can_be_undone_when_it_breaks_a_rule():
    rules = [{"kind": "delivery", "min": 0.95}]
    app = page(PLAIN, rules=rules, suppliers={"birch": {"fixed_cost": 1}})
    app.number_input(key="chance of Birch").set_value(99.9).run()
    terms = app.session_state["event"].scenario.suppliers["birch"]
    assert (terms.delivery_probability, terms.fixed_cost) == (0.999, 1)
    assert "Lines from Alder have no delivery probability" in words(app)
    assert app.number_input(key="chance of Birch").set_value(50).run().error
    assert not app.number_input(key="chance of Birch").set_value(None).run().error


def test_a_large_tender_leads_with_the_spend_that_fails_to_arrive():
    rows = (f"I{i},Alder,10,0.5\nI{i},Birch,{11 + i},0.6\n" for i in range(10))
    app = page("item,supplier,unit_price,delivery_probability\n" + "".join(rows))
    assert "In the cheapest award, 50.00 of spend is expected not to arrive" in words(app)
    next(b for b in app.button if b.label == "Trade cost against risk").click().run()
    assert "cuts the spend expected not to arrive from 50.00 to" in words(app)


def test_a_tie_explains_why_the_trade_off_starts_from_another_figure():
    text = words(page("item,supplier,unit_price\nX,A,5\nX,B,5\nY,A,5\nY,B,5\n"))
    assert "At no premium, another award does better on evenness: 2.00 against 1.00" in text


def test_explore_and_trade_offs_share_one_search_for_evenness():
    app = page(BIDS)
    jobs = app.session_state["jobs"]
    shared = jobs["along evenness "]
    app.switch_page(str(PAGES / "explore.py")).run()
    next(c for c in app.segmented_control if "Evenness" in c.options).set_value("Evenness").run()
    assert shared.finished(within=600) and jobs["along evenness "] is shared
    assert jobs["beyond evenness"].key[0] is shared.answer.awards
