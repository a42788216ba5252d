"""Counts, bounds and Theorem 2's guarantee against exhaustive enumeration."""

import json
import math
import random
from dataclasses import replace
from fractions import Fraction as F
from itertools import pairwise

import numpy as np
import pytest
from typer.testing import CliRunner

from kbest_app.cli import app
from kbest_app.text.headroom_words import ceiling_sentence, count_text, guarantee_sentence, leading
from kbest_core import InputError, Scenario
from kbest_core.analysis import headroom as module
from kbest_core.analysis.headroom import count_bounds, counting, headroom
from kbest_core.search.clock import Clock
from kbest_core.search.problem import make_problem
from kbest_core.search.solve import rank
from tests.oracle import Oracle
from tests.tenders import auction_of, flat, random_case

PREMIUMS = [0, 0.01, 0.05, 0.2, 0.5, 1, 30]


def room_of(auction, scenario, within, seconds=600):
    problem = make_problem(auction, scenario)
    return headroom(problem, rank(problem, 1, Clock(600)), within, Clock(seconds))


def true_count(awards, within):
    return sum(x.evaluated <= awards[0].evaluated * (1 + F(str(within))) for x in awards)


@pytest.fixture
def no_listing(monkeypatch):
    monkeypatch.setattr(counting, "_by_tallies", lambda *_: None)
    monkeypatch.setattr(count_bounds, "_MOST_TERMS", 256)
    monkeypatch.setattr(module, "MOST_LISTED", 0)
    monkeypatch.setattr(module, "_SEARCHED", ())


@pytest.mark.parametrize("seed", range(36))
def test_small_counts_are_exact(seed):
    auction, scenario, oracle = random_case(seed, rules=3 * (seed % 2), most=150)
    awards = oracle.awards()
    for within in random.Random(seed).sample(PREMIUMS, 3) if awards else ():
        room, count = room_of(auction, scenario, within), true_count(awards, within)
        assert (room.at_least, room.at_most) == (count, count)
        assert (room.guaranteed or 0) <= count
        assert not ceiling_sentence(room)


@pytest.mark.parametrize("seed", range(100, 145))
def test_bounds_hold_without_listing(seed, no_listing):
    auction, scenario, oracle = random_case(seed, rules=seed % 3, most=150)
    awards = oracle.awards()
    for within in random.Random(seed).sample(PREMIUMS, 3) if awards else ():
        room = room_of(auction, scenario, within)
        assert 1 <= room.at_least <= true_count(awards, within) <= room.at_most


@pytest.mark.parametrize("seed", range(200, 230))
def test_bounds_hold_for_the_true_best_when_the_first_award_is_not_it(seed):
    auction, scenario, oracle = random_case(seed, rules=2, most=150)
    problem, awards = make_problem(auction, scenario), oracle.awards()
    for within in (0, 0.05, 0.5) if awards and not problem.is_plain else ():
        ranking = rank(problem, 6, Clock(600))
        poor = replace(ranking, forest=ranking.forest.take(np.array([len(ranking) - 1])), proven=0)
        room = headroom(problem, poor, within, Clock(600))
        assert 1 <= room.at_least <= true_count(awards, within) <= room.at_most


def close_bids(seed, items, suppliers, spread=400, **item):
    rng = random.Random(seed)
    prices = {
        f"I{i}": {f"S{s}": 1000 + rng.randrange(spread) for s in range(suppliers)}
        for i in range(items)
    }
    return flat(prices, **item)


def by_polynomial(oracle, within):
    """The true count, from the product of one polynomial in whole money for each item."""
    costs = [
        [int(sum(x.evaluated for x in split)) for split in oracle.splits(item, oracle.lots(item))]
        for item in oracle.items
    ]
    budget = math.floor(sum(map(min, costs)) * F(str(within)))
    ways = np.array([1] + [0] * budget, dtype=object)
    for own in costs:
        steps = [cost - min(own) for cost in own if cost - min(own) <= budget]
        ways = sum(np.append([0] * step, ways[: len(ways) - step]).astype(object) for step in steps)
    return sum(map(int, ways))


@pytest.mark.parametrize("within", [0.002, 0.01, 0.08])
@pytest.mark.parametrize(("items", "shares", "quantity"), [(60, 1, 1), (12, 3, 4), (2, 6, 13)])
def test_huge_counts_are_bounded_tightly(items, shares, quantity, within, no_listing, monkeypatch):
    bids = close_bids(items, items, 4, quantity=quantity)
    count = by_polynomial(Oracle(bids, {"shares": shares}), within)
    monkeypatch.setattr(count_bounds, "_MOST_TERMS", 1024)
    room = room_of(auction_of(bids), Scenario(shares=shares), within)
    assert room.at_least <= count <= room.at_most <= 1.25 * room.at_least
    monkeypatch.setattr(count_bounds, "_WORK", 0)  # as for a graph too large to transform
    room = room_of(auction_of(bids), Scenario(shares=shares), within)
    assert room.at_least <= count <= room.at_most <= 100 * count
    assert count < 10**15 or room.at_least**2 > count


def test_tallies_count_past_what_int64_holds():
    bids = close_bids(1, 70, 4, spread=6, quantity=1)
    room = room_of(auction_of(bids), Scenario(), 0.001)
    assert room.at_least == room.at_most == by_polynomial(Oracle(bids), 0.001) > 2**63


def test_ties_and_fine_splits_are_counted_not_listed():
    tied = auction_of(flat({f"I{i}": {"A": 5, "B": 5, "C": 7} for i in range(88)}, quantity=100))
    room = room_of(tied, Scenario(), 0)
    assert room.at_least == room.at_most == room.guaranteed == 2**88
    room = room_of(tied, Scenario(shares=100), 0.4)
    assert room.at_least == room.at_most == math.comb(102, 2) ** 88
    one = auction_of(flat({"I": {f"S{s}": 5 for s in range(30)}}, quantity=100))
    room = room_of(one, Scenario(shares=100), 0.01)
    assert room.at_least <= math.comb(129, 29) <= room.at_most < room.at_least * 1.000001


@pytest.mark.parametrize("seed", range(25))
def test_the_guarantee_is_the_corrected_theorem(seed):
    rng = random.Random(seed)
    bids = close_bids(seed, rng.randint(1, 4), 3, spread=3, quantity=2, capacity=rng.randint(1, 2))
    keys, within = {"shares": 2}, rng.choice([0, 0.3, 0.5, 1, 4])
    oracle = Oracle(bids, keys)
    costs = [sorted(sum(x.cost for x in s) for s in oracle.splits(i, 2)) for i in oracle.items]
    costs.sort(key=min)
    free = math.floor(within * len(costs))
    ties = sum(first == second for first, second, *_ in costs[free:])
    room = room_of(auction_of(bids), Scenario(**keys), within)
    assert room.guaranteed == math.prod(map(len, costs[:free])) * 2**ties
    assert room.guaranteed <= true_count(oracle.awards(), within)


def test_an_item_both_cheap_and_tied_counts_once():
    auction = auction_of(flat({"X": {"A": 1, "B": 1}, "Y": {"A": 1, "B": 1}}))
    assert room_of(auction, Scenario(shares=1), 1).guaranteed == 4


def test_the_guarantee_says_when_its_assumption_fails():
    auction = auction_of(flat({"X": {"A": 10, "B": 20}, "Y": {"A": 10, "B": 20.01}}))
    room = room_of(auction, Scenario(), 0.5)
    assert (room.guaranteed, room.wide_items) == (None, ("Y",))
    assert "Y can cost over twice" in guarantee_sentence(room, make_problem(auction))


def test_it_names_what_the_upper_bound_leaves_out():
    bids, rule = close_bids(0, 50, 4, quantity=1), {"kind": "supplier_count", "max": 3}
    scenario = Scenario(rules=[rule], suppliers={"S0": {"fixed_cost": 1}})
    room = room_of(auction_of(bids), scenario, 0.05)
    assert 10**12 < room.at_least < room.at_most and room.guaranteed is None
    assert '"Use at most 3 suppliers" and most fixed costs' in ceiling_sentence(room)


def test_with_no_time_the_bounds_are_still_true():
    bids = close_bids(0, 30, 4, quantity=1)
    room = room_of(auction_of(bids), Scenario(), 0.01, seconds=1e-9)
    assert room.at_least <= by_polynomial(Oracle(bids), 0.01) <= room.at_most == 4**30


def test_a_negative_premium_is_refused():
    with pytest.raises(InputError, match="0 or more"):
        room_of(auction_of(flat({"X": {"A": 1}})), Scenario(), -0.01)


def test_rounded_counts_stay_bounds():
    for count in (10**15, 10**15 + 1, 10**40 - 1, 2**88, 3**9000):
        ends = (leading(count, 2, up=up) for up in (False, True))
        low, high = (F(lead) * 10**power for lead, power in ends)
        assert all(a <= b for a, b in pairwise([low, count, high, low * F(11, 10)]))
    assert (count_text(12345), count_text(2**88, up=True)) == ("12,345", "3.1 × 10²⁶")


def test_the_command_writes_counts_of_any_size(tmp_path):
    def run(items, *options):
        rows = (f"I{i},S{s},1,5" for i in range(items) for s in range(10))
        path = tmp_path / "bids.csv"
        path.write_text("\n".join(["item,supplier,quantity,unit_price", *rows]))
        return CliRunner().invoke(app, ["headroom", str(path), *options]).stdout

    assert run(3).startswith("Exactly 1,000 awards are within 1% of the first")
    result = json.loads(run(30, "--json", "--within", "10%"))
    assert result["at_least"] == result["at_most"] == 10**30
    assert result["guaranteed"] == 10**3 * 2**27
    text = run(4400, "--json")
    result = json.loads(text)
    assert (result["at_least"], result["guaranteed"]) == (10**4000, 10**44 * 2**4356)
    assert result["log10_at_least"] == pytest.approx(4400)
    assert json.loads(text, parse_float=F)["at_most"] == 10**4400
