"""Frontiers equal exhaustive enumeration, and a stated tolerance is a guarantee."""

import random
from dataclasses import replace
from fractions import Fraction as F
from functools import cache

import numpy as np
import pytest

import kbest_core as kb
from benchmarks.tenders import tender
from kbest_core.search.clock import Clock
from kbest_core.search.frontier import combine, find_frontier, items, local, ruled, stairs, sums
from kbest_core.search.problem import make_problem
from kbest_core.search.solve import rank
from tests.oracle import key_of
from tests.tenders import auction_of, flat, random_case

MEASURES = {
    "risk": (sums.risk_values, lambda award: -award.chance),
    "shortfall": (
        sums.shortfall_values,
        lambda award: sum(x.cost * (1 - x.chance) for x in award.lines),
    ),
    "co2": (
        lambda problem: sums.column_values(problem, "co2"),
        lambda award: sum(F(str(x.row["co2"])) * x.units for x in award.lines),
    ),
    "most lead": (
        lambda problem: sums.column_values(problem, "lead", -1),
        lambda award: -sum(x.row["lead"] * x.units for x in award.lines),
    ),
}


class Countdown(Clock):
    """Runs out after so many looks, however fast the machine is."""

    def __init__(self, looks):
        super().__init__(600)
        self.looks = looks

    @property
    def left(self):
        return 600.0 * (self.looks > 0)

    def running(self):
        self.looks -= 1
        return self.looks > 0

    def part(self, *_, **__):
        return self


@cache
def case(seed, rules):
    auction, scenario, oracle = random_case(seed, rules=rules, terms=bool(rules or seed % 2))
    return make_problem(auction, scenario), oracle.awards()


def pareto(points):
    kept = []
    for cost, value in sorted(points):
        if not kept or value < kept[-1][1]:
            kept.append((cost, value))
    return kept


def points_of(frontier, awards, measure):
    """Fails on an award that the oracle does not hold valid."""
    by_key = {award.key: award for award in awards}
    own = [by_key[key_of(award)] for award in frontier]
    assert frontier.costs.tolist() == [float(award.cost) for award in own]
    return [(award.evaluated, measure(award)) for award in own]


def assert_guarantee(frontier, found, truth):
    assert found == pareto(found)
    for cost, value in truth:
        match = min(c for c, v in found if v <= value)
        assert match <= cost + F(str(frontier.margin))
        assert match <= cost * (1 + F(str(frontier.tolerance)))


@pytest.mark.parametrize("rules", [0, 3])
@pytest.mark.parametrize("seed", range(40))
def test_equals_enumeration(seed, rules):
    problem, awards = case(seed, rules)
    values, measure = list(MEASURES.values())[seed // 2 % 4]
    if not awards:
        with pytest.raises(kb.InfeasibleError):
            find_frontier(problem, values(problem), Clock(600))
        return
    frontier = find_frontier(problem, values(problem), Clock(600))
    assert points_of(frontier, awards, measure) == pareto((x.evaluated, measure(x)) for x in awards)
    assert (frontier.tolerance, frontier.margin, frontier.finished) == (0, 0, True)


@pytest.mark.parametrize("rules", [0, 3])
@pytest.mark.parametrize("seed", range(20))
def test_the_k_safest_equal_enumeration(seed, rules):
    problem, awards = case(seed, rules)
    if awards:
        k = random.Random(seed).choice([1, 5, 30])
        ranking = rank(problem, k, Clock(600), by="risk")
        found = points_of(ranking, awards, MEASURES["risk"][1])
        assert [p[::-1] for p in found] == sorted((-x.chance, x.evaluated) for x in awards)[:k]
        assert ranking.proven == len(found)


@pytest.mark.parametrize("squeeze", ["asked", "few labels", "time"])
@pytest.mark.parametrize("rules", [0, 3])
@pytest.mark.parametrize("seed", range(16))
def test_the_stated_tolerance_holds(seed, rules, squeeze, monkeypatch):
    problem, awards = case(seed, rules)
    rng = random.Random(seed)
    values, measure = list(MEASURES.values())[seed % 4]
    asked = rng.choice([0.01, 0.05, 0.3])
    monkeypatch.setattr(combine, "_SMALL", 1)
    if squeeze == "few labels":
        monkeypatch.setattr(items, "_WORK", 0)
        monkeypatch.setattr(items, "_FEWEST_LABELS", 1)
    clock = Countdown(rng.randint(1, 40)) if squeeze == "time" else Clock(600)
    try:
        frontier = find_frontier(problem, values(problem), clock, asked)
    except (kb.InfeasibleError, kb.TimeLimitError) as error:
        assert squeeze == "time" if isinstance(error, kb.TimeLimitError) else not awards
        return
    found = points_of(frontier, awards, measure)
    if squeeze == "asked":
        assert frontier.tolerance <= asked
    if frontier.tolerance is not None:
        assert_guarantee(frontier, found, pareto((x.evaluated, measure(x)) for x in awards))


def points(frontier, values):
    cents = np.rint(frontier.evaluated_costs * 100).astype(int).tolist()
    return list(
        zip((F(c, 100) for c in cents), frontier.forest.total(values).tolist(), strict=True)
    )


@pytest.mark.parametrize("asked", [None, 0.0002, 0.001, 0.02])
def test_a_large_frontier_is_thinned_within_its_tolerance(asked, monkeypatch):
    problem = make_problem(tender(70, 8))
    values = sums.risk_values(problem)
    exact = find_frontier(problem, values, Clock(600))
    monkeypatch.setattr(local, "_MOST_POINTS", 500)
    thinned = find_frontier(problem, values, Clock(600), asked)
    assert exact.tolerance == 0 < thinned.tolerance <= (asked or 0.001)
    assert len(thinned) < len(exact)
    found, truth = points(thinned, values), points(exact, values)
    assert (found[0], found[-1]) == (truth[0], truth[-1])
    assert_guarantee(thinned, found, truth[::19])


@pytest.mark.parametrize("seed", range(6))
def test_adding_by_tiles_loses_no_sum(seed, monkeypatch):
    monkeypatch.setattr(stairs, "_PAIRS_AT_ONCE", 1024)
    rng = np.random.default_rng(seed)
    left, right = (
        stairs.Stairs(np.cumsum(rng.integers(1, 9, n)), -np.cumsum(rng.integers(1, 9, n)))
        for n in rng.integers(40, 150, 2)
    )
    found, a, b = stairs.add(left, right)
    every = (left.cost[:, None] + right.cost).flat, (left.value[:, None] + right.value).flat
    assert list(zip(found.cost, found.value, strict=True)) == pareto(zip(*every, strict=True))
    assert (left.cost[a] + right.cost[b] == found.cost).all()


def test_winner_sets_alone_prove_a_limit_on_suppliers(monkeypatch):
    monkeypatch.setattr(ruled.RuledSearch, "_cap", lambda *_: None)
    auction = tender(12, 5)
    limited = make_problem(auction, kb.Scenario(rules=[{"kind": "supplier_count", "max": 2}]))
    values, every = sums.risk_values(limited), []
    for a in range(5):
        for b in range(a):
            others = [name for s, name in enumerate(auction.suppliers) if s not in (a, b)]
            pair = make_problem(
                auction, kb.Scenario(rules=[{"kind": "exclude", "suppliers": others}])
            )
            if pair.weigh(pair.weights).length < 2**60:
                every += points(find_frontier(pair, values, Clock(600)), values)
    frontier = find_frontier(limited, values, Clock(600))
    assert (points(frontier, values), frontier.tolerance) == (pareto(every), 0)


def one_item():
    bids = flat({"Bolt": {"A": 100, "B": 109, "C": 110}})
    chances = zip(bids, (0.8, 0.85, 1), strict=True)
    return make_problem(auction_of([row | {"delivery_probability": p} for row, p in chances]))


def test_it_finds_a_point_that_no_weighted_sum_does():
    problem = one_item()
    assert find_frontier(problem, sums.risk_values(problem), Clock(60)).costs.tolist() == [
        100,
        109,
        110,
    ]


def test_it_honours_the_callers_own_condition():
    problem = replace(one_item(), accept=lambda award: "B" not in award.spend)
    frontier = find_frontier(problem, sums.risk_values(problem), Clock(600))
    assert (frontier.costs.tolist(), frontier.tolerance) == ([100, 110], 0)


def test_no_probability_is_invented():
    problem = make_problem(auction_of(flat({"Bolt": {"A": 1, "B": 2}})))
    for values in (sums.risk_values, sums.shortfall_values):
        with pytest.raises(kb.InputError, match="needs delivery probabilities"):
            values(problem)
