"""What one page finds or sets holds on the others."""

import ast
import gc
import re
import weakref
from dataclasses import replace
from types import SimpleNamespace

import pytest

import kbest_core as kb
from kbest_app.locations import PAGES
from kbest_app.session import tender
from kbest_app.session.leader import Leader, led_by
from kbest_core.search.clock import Clock
from kbest_core.search.problem import make_problem
from kbest_core.search.solve import rank
from tests.app.driving import answer, click, dashboard, words
from tests.conftest import ROOT

pytestmark = pytest.mark.usefixtures("patient")

HEAD = "item,supplier,quantity,unit_price\n"
# With one supplier, the awards cost 50, 70 and 90.
BIDS = f"""{HEAD}Bolt,Alder,10,1\nBolt,Birch,10,4\nBolt,Cedar,10,5
Nut,Alder,10,4\nNut,Birch,10,3\nNut,Cedar,10,4\n"""
ONE = {"kind": "supplier_count", "max": 1}
CAP = {"kind": "total", "of": "spend_share", "each": True, "max": 0.6}


def opened(bids=BIDS, **keys):
    return dashboard(bids, **keys)


@pytest.fixture
def no_quick_award(monkeypatch):
    monkeypatch.setattr(tender, "search", lambda *_, **__: SimpleNamespace(forest=()))


def late(ranking, start):
    """As if time had run out before the first few awards were found."""
    forest = ranking.forest.take(slice(start, None))
    return replace(ranking, forest=forest, proven=0, lower_bound=40.0, stop="time_limit")


@pytest.mark.parametrize("finder", ["rules", "menu"])
def test_a_better_award_from_one_page_is_the_first_on_all(monkeypatch, no_quick_award, finder):
    monkeypatch.setattr(tender, "rank", lambda p, _, clock, **how: late(rank(p, 9, clock), 1))
    app = opened(rules=[ONE])
    assert "the cheapest award found under your rules costs 70.00" in answer(app)
    assert "50.00" in answer(app, finder)
    for page in ("bids", "explore", "menu", "shortlist"):
        assert "50.00" in answer(app, page)
    answer(app, "explore")
    assert app.dataframe[0].value["cost"].tolist() == [50, 70, 90]


@pytest.mark.parametrize("page", ["explore", "tradeoffs", "suppliers"])
def test_the_first_award_has_one_name_on_every_page(page):
    for terms, name in (({}, "cheapest"), ({"Alder": {"adjust_percent": 1}}, "lowest-evaluated")):
        app = opened(suppliers=terms, page=page)
        text = words([*app.markdown, *app.caption])
        assert f"the {name} award" in text and "first award" not in text


def test_a_list_that_betters_the_first_award_changes_the_headline(monkeypatch, no_quick_award):
    def hurried(problem, k, clock, **how):
        return late(rank(problem, 9, clock), 1) if k == 1 else rank(problem, k, clock, **how)

    monkeypatch.setattr(tender, "rank", hurried)
    assert "The cheapest award under your rules costs 50.00" in answer(
        opened(rules=[ONE]), "explore"
    )


def test_the_first_award_stays_when_no_list_is_found_in_time(monkeypatch):
    def hurried(problem, k, clock, **how):
        if k > 1:
            raise kb.TimeLimitError("Too slow.")
        return rank(problem, k, clock, **how)

    monkeypatch.setattr(tender, "rank", hurried)
    app = opened(rules=[ONE])
    assert "costs 50.00" in answer(app, "explore")
    assert "No more were found in time" in words(app.caption)


@pytest.mark.parametrize("page", ["explore", "menu", "tradeoffs", "suppliers", "shortlist"])
def test_more_time_is_offered_when_no_award_is_found(monkeypatch, no_quick_award, page):
    def slow(problem, k, clock, **how):
        if clock.left <= 10:
            raise kb.TimeLimitError("Too slow.")
        return rank(problem, k, clock, **how)

    def unpriced(*_):
        raise kb.TimeLimitError("Too slow.")

    monkeypatch.setattr(tender, "rank", slow)
    monkeypatch.setattr("kbest_app.shortlist.downloads.price_rules", unpriced)
    app = opened(rules=[ONE]).switch_page(str(PAGES / f"{page}.py")).run()
    assert "Too slow" in words([*app.error, *app.warning])
    click(app, "Search for up to 40 seconds")
    assert re.search(r"\d0\.00", answer(app))


def test_an_award_found_for_the_exports_becomes_the_first(monkeypatch, no_quick_award):
    def slow(*_, **__):
        raise kb.TimeLimitError("Too slow.")

    monkeypatch.setattr(tender, "rank", slow)
    app = opened(rules=[ONE])
    assert "the cheapest award under the rules costs 50.00" in answer(app, "shortlist")


def test_an_award_found_on_the_way_is_kept_when_time_runs_out(monkeypatch):
    def slow(*_, **__):
        raise kb.TimeLimitError("Too slow.")

    monkeypatch.setattr(tender, "rank", slow)
    assert "award found under your rules costs 50.00" in answer(opened(rules=[ONE]), "explore")


def test_a_tied_first_award_leads_the_list_once():
    bids = HEAD + "".join(f"{i},{s},1,1\n" for i in ("Bolt", "Nut") for s in ("A", "B", "C"))
    problem = make_problem(kb.read_bids(bids.encode()), kb.Scenario(rules=[ONE]))
    listed, leader = rank(problem, 9, Clock(600)), Leader(problem)
    leader.offer(listed[2], 2)
    leader.offer(listed[1], 2)
    assert leader.catch_up() and not leader.catch_up()
    led = led_by(leader.first, listed, problem, 9)
    assert [award.spend for award in led] == [listed[at].spend for at in (2, 0, 1)]
    assert (led.proven, led.stop) == (3, "exhausted")


@pytest.mark.parametrize("shares", [2, 4, "units"])
def test_the_leader_keeps_the_lines_of_items_that_do_not_divide_evenly(shares):
    bids = kb.read_bids(BIDS.replace(",10,", ",7,").encode())
    problem = make_problem(bids, kb.Scenario(shares=shares, rules=[CAP]))
    for award in rank(problem, 40, Clock(600)):
        leader = Leader(problem)
        leader.offer(award)
        assert leader.catch_up() and not leader.catch_up()
        assert leader.first[0].lines.equals(award.lines)


@pytest.mark.parametrize("page", ["explore", "rules"])
def test_splitting_is_offered_where_it_makes_a_cap_cheaper(page):
    bids = f"{HEAD}Road,Alder,100,1\nRoad,Birch,100,1.1\nSign,Alder,1,10\nSign,Birch,1,90\n"
    app = opened(bids, rules=[CAP])
    assert "190.00" in answer(app, page)
    assert "meets your rules for 75.00 (39.5%) less" in words(app.info)
    click(app, "Allow such splits")
    assert "115.00" in answer(app) and not app.info


def test_splitting_is_offered_where_nothing_else_meets_a_cap():
    app = opened(f"{HEAD}Road,Alder,100,1\nRoad,Birch,100,1.1\n", rules=[CAP])
    app.switch_page(str(PAGES / "rules.py")).run()
    assert "your rules can be met" in words(app.info)


def test_terms_that_change_the_figures_are_shown_with_the_rules():
    terms = {"Alder": {"fixed_cost": 5}, "Birch": {"adjust_percent": -2}, "Cedar": {"tags": ["x"]}}
    shown = words(opened(suppliers=terms).markdown[:1])
    assert re.findall(r"\[(.*?)\]", shown) == ["Fixed cost for Alder", "Adjustment for Birch"]


def test_terms_for_a_supplier_that_has_gone_point_to_the_rules_page():
    app = opened(suppliers={"Gone": {"fixed_cost": 5}})
    assert words(app.warning).startswith("Suppliers' terms, on the Rules page: no supplier")
    app.switch_page(str(PAGES / "menu.py")).run()
    assert words(app.error).startswith("Suppliers' terms, on the Rules page: no supplier")


def test_no_page_imports_the_parts_of_another():
    pages = {path.stem for path in PAGES.glob("*.py")}
    for page in pages:
        for file in (PAGES / f"{page}.py", *(ROOT / "kbest_app" / page).glob("*.py")):
            for node in ast.walk(ast.parse(file.read_text("utf-8"))):
                if isinstance(node, ast.ImportFrom) and node.module.startswith("kbest_app"):
                    used = {f"{node.module}.{alias.name}".split(".")[1] for alias in node.names}
                    assert used & pages <= {page}, file


def test_a_ranking_is_let_go_once_the_scenario_has_changed():
    app = opened(shares=2)
    answer(app, "explore")
    old = weakref.ref(app.session_state["jobs"]["ranking cost any"].answer)
    app.session_state["closings"] = 1  # as when an award was opened and closed
    app.selectbox(key="shares").set_value("Never").run()
    for job in app.session_state["jobs"].values():
        job.finished(within=600)
    gc.collect()
    assert old() is None


def test_the_next_page_takes_over_what_was_started_for_it():
    app = opened()
    jobs = app.session_state["jobs"]
    counting, farthest = jobs["headroom"], jobs["beyond spend_moved"]
    answer(app, "explore")
    assert jobs["headroom"] is counting and jobs["beyond spend_moved"] is farthest
    menu = jobs["menu"]
    assert "40.00" in answer(app, "menu") and jobs["menu"] is menu


def test_no_long_search_starts_unasked():
    assert "headroom" not in opened(rules=[ONE]).session_state["jobs"]
