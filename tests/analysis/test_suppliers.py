"""The cost of losing a supplier, ranges of shares, win rates and entry prices, by enumeration."""

import itertools
import math
import random
from dataclasses import replace
from fractions import Fraction as F

import numpy as np
import pytest

from kbest_core import Scenario
from kbest_core.analysis.suppliers import entry, share_range, shifting
from kbest_core.analysis.suppliers.entry import entry_cuts
from kbest_core.analysis.suppliers.knapsack import pack
from kbest_core.analysis.suppliers.landscape import price_gaps, win_rates
from kbest_core.analysis.suppliers.losses import losses
from kbest_core.analysis.suppliers.share_range import share_ranges
from kbest_core.search.clock import Clock
from kbest_core.search.frontier.items import Options
from kbest_core.search.problem import make_problem
from kbest_core.search.solve import rank
from tests.oracle import Oracle, key_of
from tests.tenders import auction_of, flat, random_case


def solved(auction, scenario=None, k=1):
    problem = make_problem(auction, scenario)
    return problem, rank(problem, k, Clock(600))


def feasible_case(seed, **options):
    cases = (random_case(n, **{"most": 100} | options) for n in itertools.count(seed * 100))
    auction, scenario, oracle = next(case for case in cases if case[2].awards())
    return (*solved(auction, scenario), oracle, oracle.awards())


@pytest.mark.parametrize("seed", range(30))
def test_the_cost_of_losing_a_supplier(seed):
    shares = (None, None, 1, 2, "units")
    problem, first, oracle, _ = feasible_case(seed, rules=2 * (seed % 2), shares=shares)
    found = dict(losses(problem, first, Clock(600)))
    for s, name in enumerate(oracle.suppliers):
        left = oracle.awards([*oracle.rules, {"kind": "exclude", "suppliers": [name]}])
        assert found[s].proven and found[s].indispensable == (not left)
        if left:
            assert found[s].award.evaluated_cost == float(left[0].evaluated)
            assert key_of(found[s].award) in {x.key for x in left}


def test_lots_are_chosen_anew_without_a_supplier():
    bids = flat({"X": {"A": 1}, "Y": {"B": 1}}, quantity=10)
    bids += flat({"X": {"B": 2, "C": 3}}, quantity=10, capacity=7)
    found = dict(losses(*solved(auction_of(bids)), Clock(600)))
    assert found[0].award.cost == 7 * 2 + 3 * 3 + 10
    assert (found[1].indispensable, found[1].unfilled) == (True, ("Y",))
    assert found[2].award.cost == 20


def test_losing_a_loser_costs_nothing_even_where_the_first_award_is_not_proven():
    problem, first = solved(auction_of(flat({"X": {"A": 1, "B": 2}})))
    loss = dict(losses(problem, replace(first, proven=0, lower_bound=0.5), Clock(600)))[1]
    assert (loss.award.cost, loss.proven, loss.lower_bound) == (1, False, 0.5)


def test_a_loser_is_known_to_cost_nothing_however_short_the_time():
    found = dict(losses(*solved(auction_of(flat({"X": {"A": 1, "B": 2}}))), Clock(1e-9)))
    assert [(s, loss.award.cost) for s, loss in found.items()] == [(1, 1)]


def test_out_of_time_is_not_indispensable():
    class Hurried(Clock):
        def part(self, *_):
            return Clock(1e-9)

    rng = random.Random(0)
    bids = flat({f"I{i}": {s: rng.randint(900, 1000) for s in "ABCDE"} for i in range(40)})
    rule = {"kind": "total", "of": "spend_share", "each": True, "max": 0.2501}
    found = dict(losses(*solved(auction_of(bids), Scenario(rules=[rule])), Hurried(600)))
    assert len(found) == 5
    assert not any(loss.proven or loss.indispensable for loss in found.values())


@pytest.mark.parametrize("seed", [*range(30), 58])
def test_the_range_of_shares(seed, monkeypatch):
    if seed % 3 == 0:  # as in a large tender
        monkeypatch.setattr(shifting, "_FEW_LINES", 0)
        monkeypatch.setattr(shifting, "_LISTED", (1, 2, 4))
    problem, first, oracle, awards = feasible_case(seed, rules=2 * (seed % 2))
    within = random.Random(seed).choice([0, 0.03, 0.1, 0.3])
    near = {x.key: x for x in awards if x.evaluated <= awards[0].evaluated * (1 + F(str(within)))}

    def share(outcome, name):
        own = sum(x.cost for x in outcome.lines if x.supplier == name)
        return float(own / (sum(x.cost for x in outcome.lines) or 1))

    steps = list(share_ranges(problem, first, within, Clock(600), tolerance=0))
    for s, name in enumerate(oracle.suppliers):
        shares = [share(x, name) for x in near.values()]
        for least, most in (step[s] for step in steps):
            assert least.bound - 1e-9 <= min(shares) and max(shares) <= most.bound + 1e-9
            for end in (least, most):
                assert end.share == pytest.approx(share(near[key_of(end.award)], name))
        assert (least.share, most.share) == pytest.approx((min(shares), max(shares)), abs=1e-9)
        assert least.doubt == most.doubt == 0


@pytest.mark.parametrize("seed", range(30))
def test_a_knapsack_is_packed_to_within_its_slack(seed):
    rng, slack = np.random.default_rng(seed), (0, 15, 60)[seed % 3]
    sizes = rng.integers(1, 5, 6)
    cost, gain = (np.concatenate([rng.integers(1, 40, n).cumsum() for n in sizes]) for _ in "12")
    starts = np.append(0, sizes.cumsum())
    choices = np.array(list(itertools.product(*map(range, starts[:-1], starts[1:]))))
    budget = int(rng.choice(cost[choices].sum(axis=1)))
    least = -gain[choices[cost[choices].sum(axis=1) <= budget]].sum(axis=1).max()
    for clock in (Clock(1e-9), Clock(600)):
        found = pack(Options(starts, cost, -gain, None), budget, slack, clock)
        assert found.splits.tolist() in choices.tolist() and cost[found.splits].sum() <= budget
        assert found.bound <= least
    assert -gain[found.splits].sum() <= found.bound + slack + 1


@pytest.mark.parametrize("seed", range(4))
def test_a_limit_on_suppliers_or_none_needs_no_search_for_a_range(seed, monkeypatch):
    monkeypatch.delattr(share_range, "_push")
    rules = [{"kind": "supplier_count", "max": 3}] * (seed % 2)
    rng = random.Random(seed)
    bids = flat({f"I{i}": {s: rng.randint(80, 99) * i for s in "ABCDE"} for i in range(1, 20)})
    problem, first = solved(auction_of(bids), Scenario(shares=2, rules=rules))
    *_, ranges = share_ranges(problem, first, 0.02, Clock(600))
    assert max(end.doubt for ends in ranges for end in ends) <= share_range.TOLERANCE


def test_a_supplier_that_is_out_of_reach_is_proven_to_win_nothing():
    problem, first = solved(auction_of(flat({"X": {"A": 100, "B": 130}, "Y": {"A": 50, "B": 90}})))
    *_, ranges = share_ranges(problem, first, 0.01, Clock(600))
    assert [end.bound for ends in ranges for end in ends] == [1, 1, 0, 0]


def test_a_range_is_never_said_to_reach_past_a_cap():
    cap = {"kind": "total", "of": "spend_share", "each": True, "max": 0.7}
    ranges = next(share_ranges(*solved(auction_of(BIDS), Scenario(rules=[cap])), 1, Clock(600)))
    assert [most.bound for _, most in ranges] == [0.7] * 3


@pytest.mark.parametrize("seed", range(12))
def test_win_rates(seed):
    problem, _, oracle, _ = feasible_case(seed, rules=2 * (seed % 2))
    ranking = rank(problem, 100, Clock(600)).head(random.Random(seed).choice([1, 7, 100]))
    held = [{line[:2] for line in key_of(award)} for award in ranking]
    rates = [[np.mean([(i, s) in x for x in held]) for s in oracle.suppliers] for i in oracle.items]
    assert win_rates(ranking) == pytest.approx(np.array(rates))


def best_with_and_without(oracle, item, supplier, cut):
    """The least evaluated costs with and without a bid, once its prices are cut."""
    prices = ("unit_price", "total_price")
    bids = [
        row | {key: round(row[key] * (1 - cut), 9) for key in prices if key in row}
        if (row["item"], row["supplier"]) == (item, supplier)
        else row
        for row in oracle.bids
    ]
    least = {True: math.inf, False: math.inf}
    for x in Oracle(bids, oracle.scenario).awards():
        holds = any(line[:2] == (item, supplier) for line in x.lines)
        least[holds] = min(least[holds], x.evaluated)
    return least[True], least[False]


@pytest.mark.parametrize("seed", range(30))
def test_a_bid_enters_just_under_its_entry_price_and_not_above(seed, monkeypatch):
    if seed % 3 == 0:  # as in a large tender
        monkeypatch.setattr(entry, "_LINES_AT_ONCE", 1)
        monkeypatch.setattr(entry, "_COARSE", 1)
    options = {"rules": 2 * (seed % 2), "most": 40, "shares": (None, None, 1, 2)}
    *_, case, _ = feasible_case(seed, **options)
    oracle = Oracle(case.bids, case.scenario | {"decimals": 6})  # so that rounding hides nothing
    if not (awards := oracle.awards()):
        oracle, awards = case, case.awards()
    problem, first = solved(auction_of(oracle.bids), Scenario(**oracle.scenario))
    *_, entries = entry_cuts(problem, first, Clock(600))
    assert entries.exact.all() or not problem.is_plain
    best, rows = awards[0].evaluated, np.flatnonzero(entries.exact).tolist()
    for row in random.Random(seed).sample(rows, min(3, len(rows))):
        bid = list(oracle.items)[entries.item[row]], oracle.suppliers[entries.supplier[row]]
        cut = float(entries.cut[row])
        if cut > 0.001:
            assert best_with_and_without(oracle, *bid, min(cut, 1) - 0.001)[0] > best
        if cut < 0.999:
            assert best_with_and_without(oracle, *bid, cut + 0.001)[0] <= best


BIDS = flat({"X": {"A": 10, "B": 12, "C": 9}, "Y": {"A": 5, "B": 8, "C": 20}}, quantity=10)


def cuts_under(*rules, bids=BIDS):
    *_, found = entry_cuts(*solved(auction_of(bids), Scenario(rules=rules)), Clock(600))
    names = ("XY"[i] + "ABC"[s] for i, s in zip(found.item, found.supplier, strict=True))
    return dict(zip(names, found.cut.round(6).tolist(), strict=True)), found.exact.tolist()


def test_entry_prices_follow_the_rules():
    assert cuts_under() == ({"XA": 0.1, "XB": 0.25, "YB": 0.375, "YC": 0.75}, [True] * 4)
    # A sole supplier must beat A's 150 in all: B has to save 50, and C 140.
    assert cuts_under({"kind": "supplier_count", "max": 1}) == (
        {"XB": 0.416667, "XC": math.inf, "YB": 0.625, "YC": 0.7},
        [True] * 4,
    )
    assert cuts_under({"kind": "exclude", "suppliers": ["C"]})[0].keys() == {"XB", "YB"}
    assert not any(cuts_under({"kind": "total", "of": "spend_share", "max": 0.9, "each": True})[1])


def test_a_bid_for_part_of_an_item_enters_on_finer_lots():
    bids = flat({"X": {"A": 10}}, quantity=100) + flat({"X": {"B": 16}}, quantity=100, capacity=7)
    assert cuts_under(bids=bids) == ({"XB": 0.375}, [True])


def test_gaps_between_first_and_second_price():
    bids = BIDS + flat({"Z": {"B": 7}, "W": {"A": 3}}, quantity=2)
    bids += flat({"W": {"C": 2}}, quantity=2, capacity=1, setup_cost=0.5)

    def gaps(*rules):
        found = price_gaps(make_problem(auction_of(bids), Scenario(rules=rules)))
        return [(x.item, x.first, x.second, x.gap, x.pro_rata) for x in found]

    assert gaps() == [
        ("Y", "A", "B", 30, False),
        ("X", "C", "A", 10, False),
        ("W", "C", "A", 1, True),
        ("Z", "B", None, None, False),
    ]
    assert gaps({"kind": "exclude", "suppliers": ["C"]})[1:] == [
        ("X", "A", "B", 20, False),
        ("Z", "B", None, None, False),
        ("W", "A", None, None, False),
    ]
