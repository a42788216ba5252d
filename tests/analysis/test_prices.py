"""Prices equal exhaustive enumeration, and stay honest when time runs out."""

import json
import random
from dataclasses import replace
from functools import cache

import pytest
from typer.testing import CliRunner

import kbest_core as kb
from kbest_app.cli import app
from kbest_core.analysis.prices import Breakdown, Price, bundles, price_rules
from kbest_core.analysis.prices.bundles import Book, settle
from kbest_core.model.arrays import ABSENT
from kbest_core.model.forest import Forest
from kbest_core.search.clock import Clock
from kbest_core.search.engine import search
from kbest_core.search.problem import make_problem
from kbest_core.search.solve import rank
from tests.conftest import ROOT
from tests.tenders import auction_of, flat, random_case

TIERS = ROOT / "tests" / "fixtures" / "awkward" / "tiers.csv"
OFFICE = ROOT / "sample_data" / "office-supplies.csv"


def priced(auction, *rules, **settings):
    return price_rules(make_problem(auction, kb.Scenario(rules=rules, **settings)), Clock(600))


@cache
def case(seed):
    """A problem, and by enumeration its base cost and its prices in the order of `every`."""
    auction, scenario, oracle = random_case(seed, rules=3, most=120, shares=(1, 1, 2, 3, "units"))
    rules = oracle.rules

    def cost(some):
        awards = oracle.awards(some)
        return awards[0].evaluated if awards else None

    def over(strict, loose):
        return None if strict is None else float(strict - loose)

    base, whole = cost([]), cost(rules)
    prices = [over(whole, base)]
    for at, rule in enumerate(rules):
        rest = cost(rules[:at] + rules[at + 1 :])
        prices += [over(cost([rule]), base), over(whole, rest), over(rest, base)]
    return make_problem(auction, scenario), float(base), prices


def every(prices):
    return [prices.bundle, *(p for r in prices.rules for p in (r.alone, r.marginal, r.others))]


def assert_honest(prices, expected):
    for price, truth in zip(every(prices), expected, strict=True):
        if price.proven:
            assert price.amount == truth
        if price.amount is not None:
            assert 0 <= price.low <= price.amount <= price.high
            assert price.low <= truth <= price.high
        elif truth is not None:
            assert price.low <= truth
    if (whole := prices.bundle.amount) is not None:
        assert all(p.amount <= whole for p in every(prices))


@pytest.mark.parametrize("seed", range(60))
def test_prices_equal_enumeration(seed, monkeypatch):
    monkeypatch.setattr(bundles, "_RANKED", (1, 3, 200)[seed % 3])
    problem, base, expected = case(seed)
    steps = list(Breakdown(Book(problem), problem.rules).narrowing(Clock(600)))
    for step in steps:
        assert_honest(step, expected)
    prices = steps[-1]
    assert [price.amount for price in every(prices)] == expected
    assert (prices.base_cost, prices.base_proven, prices.proven) == (base, True, True)


@pytest.mark.parametrize("seed", range(20))
def test_poor_awards_and_weak_bounds_give_honest_ranges(seed, monkeypatch):
    rng = random.Random(seed)

    def interrupted(problem, k, clock, gap):
        found = search(problem, 20, clock)
        at = [rng.randrange(len(found.forest))] if len(found.forest) and rng.random() < 0.7 else []
        bound = rng.choice([0, found.bound, found.bound * 9 // 10 if at else 0])
        forest = Forest.of([found.forest.lines(place) for place in at])
        return replace(found, forest=forest, objective=found.objective[at], horizon=bound)

    monkeypatch.setattr(bundles, "_RANKED", 1)
    monkeypatch.setattr(bundles, "search", interrupted)
    problem, _, expected = case(seed)
    for step in Breakdown(Book(problem), problem.rules).narrowing(Clock(600)):
        assert_honest(step, expected)


@pytest.mark.parametrize("seed", range(20))
def test_on_chosen_lots_a_price_is_what_switching_rules_shows(seed):
    auction, scenario, oracle = random_case(seed, rules=3, most=60, shares=(None,), terms=False)
    prices = price_rules(make_problem(auction, scenario), Clock(600))
    assert prices.proven
    # Cutting an item more finely can round a cent away on each line.
    cents = 0.01 * len(oracle.items) * len(oracle.suppliers)
    base = kb.solve(auction, 1, scenario.replace(rules=()))[0].evaluated_cost
    assert base - cents <= prices.base_cost <= base
    if not (awards := oracle.awards()):
        assert prices.bundle.impossible
        return
    whole = float(awards[0].evaluated)
    assert prices.base_cost + prices.bundle.amount == pytest.approx(whole, abs=1e-7)
    for at, rule in enumerate(prices.rules):
        assert 0 <= rule.alone.amount <= prices.bundle.amount
        assert 0 <= rule.marginal.amount <= prices.bundle.amount
        others = scenario.rules[:at] + scenario.rules[at + 1 :]
        rest = search(make_problem(auction, scenario.replace(rules=others)), 1, Clock(600))
        saved = whole - rest.bound / prices.award.table.pricing.scale
        assert rule.marginal.amount >= saved - 1e-7


def test_a_rule_that_keeps_an_item_whole_does_not_hide_the_saving_from_splitting_it():
    prices = priced(kb.read_bids(TIERS), {"kind": "item_suppliers", "max": 1})
    assert (prices.base_cost, prices.bundle.amount) == (684.50, 19.00)
    assert prices.rules[0].alone == prices.rules[0].marginal == prices.bundle


def test_a_rule_is_priced_alone_on_the_finer_lots_that_another_brings():
    auction = auction_of(flat({"Bolt": {"A": 1, "B": 2}}, quantity=10))
    cap = {"kind": "total", "of": "spend_share", "each": True, "max": 0.7}
    assert priced(auction, cap).bundle.impossible
    prices = priced(auction, cap, {"kind": "item_share", "max": 0.5})
    assert [(r.alone.amount, r.marginal.amount) for r in prices.rules] == [(5, 0), (5, 0)]


def test_where_the_bundle_cannot_fill_an_item_the_rest_is_still_priced():
    rules = [{"kind": "exclude", "suppliers": names} for names in (["A", "B"], ["C"])]
    prices = priced(auction_of(flat({"Bolt": {"A": 1.005, "B": 1.006, "C": 2}})), *rules)
    assert prices.base_cost == 1.01  # in a hundred parts, rounding would make it 1.00
    assert prices.bundle.impossible and prices.proven
    assert [(r.alone.amount, r.others.amount) for r in prices.rules] == [(0.99, 0), (0, 0.99)]


def test_a_repeated_rule_saves_nothing_when_dropped():
    rule = {"kind": "supplier_count", "max": 1}
    prices = priced(kb.read_bids(OFFICE), rule, rule | {"name": "Again"})
    assert [(r.name, r.alone.amount, r.marginal.amount) for r in prices.rules] == [
        ("Use at most 1 supplier", 610, 0),
        ("Again", 610, 0),
    ]


def test_out_of_time_is_not_impossible(monkeypatch):
    monkeypatch.setattr(bundles, "_RANKED", 1)
    scenario = kb.Scenario(rules=[{"kind": "supplier_count", "max": 1}])
    problem = make_problem(kb.read_bids(OFFICE), scenario)
    prices = price_rules(problem, Clock(1e-9))
    assert (prices.base_cost, prices.bundle) == (12_940, Price(None, proven=False))
    given = price_rules(problem, Clock(1e-9), rank(problem, 5, Clock(600)))
    assert given.bundle == Price(610, True, 610, 610)


def test_the_ranking_and_looser_bundles_spare_searches(monkeypatch):
    searched = []
    monkeypatch.setattr(bundles, "search", lambda *a, **k: searched.append(1) or search(*a, **k))
    assert priced(kb.read_bids(OFFICE), {"kind": "supplier_count", "max": 2}).bundle.amount == 150
    assert not searched
    monkeypatch.setattr(bundles, "_RANKED", 1)
    ledger = Book(make_problem(kb.read_bids(OFFICE))).ledger(())
    rules = kb.Scenario(rules=[{"kind": "supplier_count", "min": n} for n in (4, 5, 6)]).rules
    several = [ledger.bundle([rule]) for rule in rules]
    list(settle(several, Clock(600)))
    assert ([bundle.low for bundle in several], searched) == ([ABSENT] * 3, [1])


def command(tmp_path, scenario, *options):
    (tmp_path / "rules.toml").write_text(scenario)
    arguments = ["price", str(OFFICE), "--scenario", str(tmp_path / "rules.toml"), *options]
    return CliRunner().invoke(app, arguments)


TWO_RULES = """
[[rules]]
name = "Two at most"
kind = "supplier_count"
max = 2
[[rules]]
kind = "exclude"
suppliers = ["Cedar Supply"]
"""


def test_the_command(tmp_path):
    result = json.loads(command(tmp_path, TWO_RULES, "--json").stdout)
    assert (result["base_cost"], result["bundle"]["price"]) == (12_940, 300)
    assert [
        [r[key] for key in ("name", "alone", "marginal", "proven")] for r in result["rules"]
    ] == [
        ["Two at most", 150, 0, True],
        ["Give nothing to Cedar Supply", 300, 150, True],
    ]
    text = command(tmp_path, TWO_RULES).stdout
    assert "Your 2 rules add 300.00 USD (2.3%)" in text and "Saving if dropped" in text


def test_the_command_prices_what_it_can_of_impossible_rules(tmp_path):
    clash = TWO_RULES + '[[rules]]\nkind = "supplier_count"\nmin = 3\n'
    result = command(tmp_path, clash, "--json")
    prices = json.loads(result.stdout)
    assert (result.exit_code, prices["bundle"]["price"], prices["bundle"]["proven"]) == (
        0,
        None,
        True,
    )
    assert [rule["alone"] for rule in prices["rules"]] == [150, 300, 0]
    assert "No award meets" in result.stderr


def test_the_command_refuses_an_unknown_supplier(tmp_path):
    result = command(tmp_path, TWO_RULES.replace("Cedar Supply", "Ceder Supply"))
    assert (result.exit_code, result.stdout) == (2, "")
    assert 'Did you mean "Cedar Supply"?' in result.stderr
