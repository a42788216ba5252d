"""`kbest menu`, the Menu page, and what the Explore page adds to the k awards."""

import json

import numpy as np
import pytest
from streamlit.testing.v1 import AppTest
from typer.testing import CliRunner

import kbest_core as kb
from kbest_app.cli import app
from kbest_app.explore.beyond import Beyond
from kbest_app.explore.notes import sameness_hint
from kbest_app.explore.scales import Scale
from kbest_app.menu import sentences
from kbest_app.session import tender
from kbest_app.session.events import reading_of
from kbest_core.analysis.menu import Menu
from kbest_core.model.event import Event
from tests.app.driving import words
from tests.conftest import ROOT
from tests.tenders import auction_of, flat

# Within 1%: 1,000 at best, 1,002 with the nuts from Cedar, 1,006 with the bolts, 1,008 with both.
BIDS = """item,supplier,quantity,unit_price
Bolt,Alder,1,824
Bolt,Cedar,1,830
Nut,Birch,1,176
Nut,Cedar,1,178
Nut,Alder,1,300
"""
TIED = "item,supplier,quantity,unit_price\nBeam,Alder,1,9000\nBeam,Birch,1,9050\n" + "".join(
    f"Pin {n},{name},1,1\n" for n in range(10) for name in ("Alder", "Birch")
)


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "bids.csv").write_text(BIDS)
    return lambda *options: CliRunner().invoke(app, ["menu", "bids.csv", *options])


def costs(result):
    return [award["cost"] for award in json.loads(result.stdout)["awards"]]


def test_the_command_gives_the_awards_and_their_closest_pair(run):
    two = run("-n", "2", "--within", "1%", "--json")
    assert (costs(two), json.loads(two.stdout)["closest_pair"]) == ([1000, 1008], 1)
    assert costs(run("-n", "2", "--within", "0.7%", "--json")) == [1000, 1006]
    for method in ("spread", "kmeans"):
        every = run("--method", method, "--json")
        assert costs(every) == [1000, 1002, 1006, 1008]
        assert json.loads(every.stdout)["closest_pair"] == pytest.approx(0.176)
        assert "only 4 awards within 1%" in every.stderr
    assert costs(run("--method", "kmeans", "-n", "2", "--json")) == [1000, 1006]
    assert json.loads(run("--within", "0%", "--json").stdout)["closest_pair"] is None


def test_the_command_tells_each_difference_and_never_overstates_the_closest_pair(run):
    text = run().stdout
    assert text.startswith("These 4 awards differ from one another in at least 17% of spend, for")
    assert "Drops Birch, adds Cedar and moves 18% of spend to Cedar, for 2.00 more." in text
    assert "Drops Alder and Birch, adds Cedar and moves 100% of spend to Cedar, for 8.00" in text


def test_the_command_follows_rules_and_refuses_bad_input(run, tmp_path):
    rule = '[[rules]]\nkind = "supplier_count"\n{}'
    (tmp_path / "s.toml").write_text(rule.format("max = 1"))
    assert costs(run("--scenario", "s.toml", "--within", "20%", "--json")) == [1008, 1124]
    (tmp_path / "s.toml").write_text(rule.format("min = 3"))
    assert run("--scenario", "s.toml").exit_code == 3
    assert [run(*bad).exit_code for bad in (("-n", "0"), ("--within", "lots"))] == [2, 2]


def test_sentences_name_the_largest_move_and_keep_evaluated_cost_apart():
    prices = {"Bolt": {"A": 70, "B": 80}, "Nut": {"A": 40, "B": 30}}
    scenario = kb.Scenario(suppliers={"B": {"adjust_percent": 10}})
    ranking = kb.solve(auction_of(flat(prices, quantity=1)), 4, scenario)
    assert sentences.difference(ranking[0], ranking[3]) == (
        "Moves 100% of spend, led by 70% from A to B, for 25.00 more in evaluated cost."
    )
    assert sentences.headline(Menu(ranking.take(slice(1)), None), 0.01, proven=False) == (
        "The menu holds only the lowest-evaluated award found (evaluated at 103.00)."
    )


def test_the_hint_is_for_awards_that_tie_or_hardly_differ():
    tied, apart = np.array([5.0, 5]), np.array([5.0, 6])
    assert sameness_hint(apart, np.array([0, 0.3])) == sameness_hint(tied[:1], np.zeros(1)) == ""
    assert "all tie, so" in sameness_hint(tied, np.array([0, 0.3]))
    assert "hardly differ: the farthest moves 0.10%" in sameness_hint(apart, np.array([0, 0.001]))


def test_a_scale_gives_a_tight_cloud_room_beside_far_points():
    near, far = np.array([0, 0.0004]), np.array([0.1, 0.6])
    scale = Scale.fitting(near, far)
    assert scale(near)[0] == 0 and scale(near)[1] > 0.2 * scale(far)[1]
    ticks = scale.ticks(str)
    assert ticks["tickvals"] == pytest.approx(scale(np.array(ticks["ticktext"], dtype=float)))
    assert Scale.fitting(far, far) == Scale.fitting(near, far[:0]) == Scale()


def test_the_line_leaves_out_what_a_listed_award_beats():
    beyond = Beyond("spend_moved", [], np.array([10.0, 11, 20]), np.array([0, 0.2, 0.5]))
    assert beyond.unbeaten(np.array([10, 11]), np.array([0, 0.3])).tolist() == [2]
    assert beyond.unbeaten(np.array([10, 12]), np.array([0, 0.3])).tolist() == [1, 2]


@pytest.fixture
def opened(monkeypatch, tmp_path):
    monkeypatch.setenv("KBEST_DATA", str(tmp_path))

    def page(name, bids):
        event = Event("Test", (("bids.csv", bids.encode()),))
        test = AppTest.from_file(str(ROOT / "kbest_app" / "shell.py"), default_timeout=600)
        test.session_state["event"], test.session_state["reading"] = event, reading_of(event)
        test.session_state["time_limit"] = 600
        return shown(test.run().switch_page(f"../pages/{name}.py"))

    return page


def shown(changed):
    page = changed.run()
    assert not page.exception and not page.error
    return page


@pytest.mark.parametrize(
    ("bids", "start"),
    [(BIDS, "These 4 awards"), ("item,supplier,unit_price\nBolt,Alder,5\n", "No other award")],
)
def test_the_menu_page_copes_with_few_awards(opened, bids, start):
    page = opened("menu", bids)
    assert words(page.subheader).startswith(start) and "only" in words(page.info)
    page.session_state["menu_method"] = "kmeans"
    assert words(shown(page).subheader).startswith(start)


def test_explore_offers_other_lists_and_the_slider_never_solves_again(opened, monkeypatch):
    page = opened("explore", TIED)
    assert "These 1,000 awards all tie and hardly differ" in words(page.markdown)
    shown(next(button for button in page.button if button.label == "Vary the winners").click())
    assert page.selectbox("distinct").value == "suppliers"
    assert page.dataframe[0].value["cost"].tolist() == [9010, 9010, 9060]
    jobs = dict(page.session_state["jobs"])
    monkeypatch.setattr(tender, "rank", None)
    shown(page.select_slider("k").set_value(50_000))
    assert page.session_state["jobs"].items() >= jobs.items()  # the menu may have begun ahead
    assert set(page.session_state["jobs"]) - set(jobs) <= {"menu"}


def test_explore_shows_who_wins_where_cost_by_rank_would_be_flat(opened):
    page = opened("explore", TIED)
    assert "Who wins the cheapest award" in words(page.markdown)
    assert "1,024 awards tie for first. The next is dearer by 50.00." in words(page.caption)
    shown(page.select_slider("k").set_value(2_000))
    assert "Cost by rank" in words(page.markdown) and "tie for first" not in words(page.caption)


def test_explore_draws_no_chart_of_one_dot(opened):
    page = opened("explore", "item,supplier,unit_price\nBolt,Alder,5\n")
    assert page.session_state["jobs"]["beyond spend_moved"].finished(within=600)
    assert len(shown(page).get("plotly_chart")) == 1  # the winner's bar
    assert "within 5% was found to be more different than the cheapest award" in words(page.caption)


def test_an_open_award_closes_when_the_split_changes(opened):
    page = opened("explore", TIED.replace(",1,9", ",4,9"))
    shown(next(button for button in page.button if button.label == "Open").click())
    assert "Who supplies what" in words(page.markdown)
    shown(page.selectbox("shares").set_value("In steps of 50%"))
    assert "Who supplies what" not in words(page.markdown)
    assert "split in steps of 50%" in words(page.caption)


def test_a_menu_is_shortlisted_under_its_winners_and_its_table_adds_up(opened):
    page = opened("menu", BIDS)
    table = page.dataframe[0].value.set_index("name")
    assert table.loc["Cost"].tolist() == [1000, 1002, 1006, 1008] == table[:-1].sum().tolist()
    for at in (0, 3):
        shown(page.button(f"menu_shortlist_{at}").click())
    names = [pick.name for pick in page.session_state["event"].shortlist]
    assert names == ["Alder and Birch", "All to Cedar"]
    assert shown(page.button("menu_shortlist_0_added").click()).title[0].value == "Shortlist"
