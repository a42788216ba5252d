"""The price shown for a wish is the price of the scenario that adopting it gives."""

import json

import pytest

import kbest_core as kb
from benchmarks.tenders import tender
from kbest_core.analysis.prices import Breakdown, bundles, price_rules, wishes
from kbest_core.analysis.prices.bundles import Book
from kbest_core.analysis.prices.wishes import pricing_wishes, switched_on, usual_wishes
from kbest_core.search.clock import Clock
from kbest_core.search.problem import make_problem
from tests.oracle import Oracle
from tests.tenders import auction_of, flat, random_case

THREE = {"Bolt": {"A": 1, "B": 2, "C": 3}, "Nut": {"A": 3, "B": 1, "C": 2}}


def priced(auction, scenario, *topics):
    book = Book(make_problem(auction, scenario))
    some = [wish for wish in usual_wishes(book, scenario) if not topics or wish.topic in topics]
    return list(pricing_wishes(book, some, Clock(600)))[-1]


@pytest.mark.parametrize("seed", range(7))
def test_wishes_equal_enumeration(seed, monkeypatch):
    monkeypatch.setattr(bundles, "_RANKED", 2)
    monkeypatch.setattr(wishes, "_MOST_SUPPLIERS_UNAIDED", seed % 2 * 12)
    auction, scenario, oracle = random_case(seed, rules=1, most=60, shares=(2, 3))
    base = oracle.awards([])[0].evaluated
    for known in priced(auction, scenario):
        keys = known.wish.scenario.to_dict()
        keys["rules"] = [rule for rule in keys.get("rules", ()) if rule.get("enabled", True)]
        awards = Oracle(oracle.bids, keys).awards()
        expected = float(awards[0].evaluated - base) if awards else None
        assert (known.price.amount, known.price.proven) == (expected, True), known.wish.label


@pytest.mark.parametrize("seed", range(6))
def test_adopting_a_wish_gives_its_price(seed):
    auction, scenario, _ = random_case(seed, rules=1, most=60, shares=(None, 1))
    for known in priced(auction, scenario, "count", "sources", "incumbents"):
        adopted = price_rules(make_problem(auction, known.wish.scenario), Clock(600))
        assert (adopted.bundle, adopted.base_cost) == (known.price, known.base_cost)


def test_an_adopted_wish_keeps_its_award_without_a_search():
    auction = tender(30, 6)
    book = Book(make_problem(auction))
    some = [wish for wish in usual_wishes(book, kb.Scenario()) if wish.topic == "count"]
    known = list(pricing_wishes(book, some, Clock(600)))[-1][1]
    assert known.price.amount > 0
    assert Breakdown(book, known.wish.scenario.rules).price == known.price


def test_a_wish_takes_the_place_of_its_kind_and_loses_no_named_rule():
    rules = [
        {"kind": "supplier_count", "max": 1, "name": "Board"},
        {"kind": "supplier_count", "max": 3},
        {"kind": "supplier_count", "max": 1, "suppliers": ["A", "B"]},
    ]
    one, two, any_number = (
        [(rule.max, rule.enabled) for rule in known.wish.scenario.rules]
        for known in priced(auction_of(flat(THREE)), kb.Scenario(rules=rules), "count")
    )
    assert one == [(1, True), (3, False), (1, True)]
    assert two == [(1, False), (2, True), (1, True)]
    assert any_number == [(1, False), (3, False), (1, True)]


def test_wishes_leave_out_the_items_that_the_bids_rule_out():
    bids = flat(THREE, quantity=100, incumbent="C") + flat({"Pin": {"A": 1}}, incumbent="C")
    found = priced(auction_of(bids), kb.Scenario(shares=1), "sources", "incumbents")
    assert [known.price.amount for known in found] == [300, 200, 40, 2]
    assert "on the 2 items that they bid for" in found[0].wish.label
    assert found[2].wish.label == (
        "Two sources for each item that has two bids, none above 80% (lets items be split)"
    )


def test_a_large_tender_is_not_cut_into_hundredths(monkeypatch):
    monkeypatch.setattr(wishes, "_MOST_BIDS_CUT_FINELY", 5)
    (known,) = priced(auction_of(flat(THREE, quantity=100)), kb.Scenario(), "sources")
    assert (known.wish.scenario.shares, known.price.amount) == (5, 40)


def test_with_no_time_the_ranking_still_prices_what_it_can():
    book = Book(make_problem(auction_of(flat(THREE, quantity=100))))
    found = list(pricing_wishes(book, usual_wishes(book, kb.Scenario()), Clock(1e-9)))[-1]
    assert [known.price.amount for known in found if known.wish.topic == "count"] == [100, 0, 0]
    late = [known.price for known in found if known.wish.topic == "sources"]
    assert [(price.amount, price.proven) for price in late] == [(None, False)] * 2


def test_every_count_has_a_valid_award_before_any_search(monkeypatch):
    monkeypatch.setattr(wishes, "_MOST_SUPPLIERS_UNAIDED", 0)
    monkeypatch.setattr(wishes, "settle", lambda *_: ())
    auction = tender(30, 8)
    for known in priced(auction, kb.Scenario(), "count"):
        best = kb.solve(auction, k=1, scenario=known.wish.scenario).costs[0]
        assert round(known.base_cost + known.price.amount, 2) >= best


def test_one_supplier_has_no_wishes():
    assert priced(auction_of(flat({"Bolt": {"A": 1}})), kb.Scenario()) == []


def test_a_rule_that_cannot_be_priced_does_not_stop_the_others():
    rules = [{"kind": "exclude", "suppliers": [name], "enabled": False} for name in ("Z", "A")]
    scenario = kb.Scenario(rules=rules)
    book = Book(make_problem(auction_of(flat(THREE)), scenario))
    some = [switched_on(scenario, at) for at in range(2)]
    first, second = list(pricing_wishes(book, some, Clock(600)))[-1]
    assert 'no supplier in the bids is called "Z"' in first.refusal
    assert second.price.amount == 1


@pytest.mark.parametrize("name", ["crystal-2024.csv", "mndot-220005.csv"])
def test_the_curve_of_a_real_tender(shared, name):
    expected = json.loads((shared / "bids" / "expected.json").read_text())[name]
    curve = priced(kb.read_bids(shared / "bids" / name), kb.Scenario(), "count")
    assert all(known.price.proven for known in curve)
    for count, cost in expected["at_most"].items():
        assert curve[int(count) - 1].price.amount == round(cost - expected["cheapest"], 2)
