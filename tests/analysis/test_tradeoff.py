"""Pruning equals a comparison of every pair, and the searches along a measure keep the rules."""

import math
import random
from fractions import Fraction as F
from functools import cache

import numpy as np
import pytest

import kbest_core as kb
from kbest_core.analysis.tradeoff import alone, dominance, prune, search_along
from kbest_core.analysis.tradeoff.criteria import COST, EVENNESS, Criterion, criteria_of
from kbest_core.search.clock import Clock
from kbest_core.search.problem import make_problem
from kbest_core.search.solve import rank
from tests.oracle import key_of
from tests.tenders import auction_of, flat, random_case


@cache
def case(seed, rules):
    auction, scenario, oracle = random_case(seed, rules=rules, most=150)
    return make_problem(auction, scenario), oracle.awards()


def true_value(criterion, award, problem):
    """From the oracle's lines."""
    lines = award.lines
    spend = sum(x.cost for x in lines) or 1
    column = [F(str(x.row.get(criterion.column, 0))) for x in lines]
    weight = {
        i.name: w for i, w in zip(problem.pricing.auction.items, problem.item_weights, strict=True)
    }
    left = [x for x in lines if x.row.get("incumbent", x.supplier) != x.supplier]
    return {
        "cost": lambda: award.evaluated,
        "evenness": lambda: round(award.evenness, 10),
        "winners": lambda: len(award.winners),
        "largest_share": lambda: max(
            sum(x.cost for x in lines if x.supplier == s) / spend for s in award.winners
        ),
        "risk": lambda: -math.log(award.chance),
        "shortfall": lambda: sum(x.cost * (1 - x.chance) for x in lines),
        "switched": lambda: round(sum(weight[x.item] * x.share for x in left), 10),
        "total": lambda: sum(v * x.units for v, x in zip(column, lines, strict=True)),
        "average": lambda: sum(v * x.cost for v, x in zip(column, lines, strict=True)) / spend,
        "worst": lambda: min(column) if criterion.more_is_better else max(column),
    }[criterion.kind]()


def true_points(criteria, awards, problem):
    return [tuple(c.sign * true_value(c, x, problem) for c in criteria) for x in awards]


def pairwise_front(points):
    points = set(points)
    return sorted(
        p
        for p in points
        if not any(q != p and all(a <= b for a, b in zip(q, p, strict=True)) for q in points)
    )


def front_points(found, awards, problem):
    """Fails where any award of the pool is one that the oracle does not hold valid."""
    by_key = {award.key: award for award in awards}
    own = [by_key[key_of(award)] for part in found.parts for award in part]
    points = true_points(found.criteria, [own[at] for at in found.front], problem)
    scores = np.array(found.scores(found.front)).T
    assert scores == pytest.approx(np.array(points, float), abs=1e-6)
    return sorted(points)


@pytest.mark.parametrize("measures", range(2, 7))
@pytest.mark.parametrize("seed", range(8))
def test_unbeaten_keeps_the_first_of_each_undominated_point(seed, measures, monkeypatch):
    monkeypatch.setattr(dominance, "_SAMPLE", 8)
    points = np.random.default_rng(seed).integers(0, 3 + 4 * seed, (150, measures)) - 2.0
    rows = list(map(tuple, points))
    expected = sorted(map(rows.index, pairwise_front(rows)))
    assert sorted(dominance.unbeaten(list(points.T))) == expected


@pytest.mark.parametrize("rules", [0, 3])
@pytest.mark.parametrize("seed", range(25))
def test_pruning_equals_enumeration(seed, rules):
    problem, awards = case(seed, rules)
    if awards:
        rng, offered = random.Random(seed), criteria_of(problem)[0]
        chosen = rng.sample(offered, 2 + seed % 5)
        criteria = [Criterion(c.kind, c.column, rng.random() < 0.3) for c in chosen]
        ranking = rank(problem, 1000, Clock(600))
        found = prune([ranking, alone(ranking[-1])], criteria)
        expected = pairwise_front(true_points(criteria, awards, problem))
        assert front_points(found, awards, problem) == expected
        assert set(found.handful(4)) <= set(found.front)


@pytest.mark.parametrize("seed", range(28))
def test_a_search_along_a_measure_finds_its_whole_frontier(seed):
    problem, awards = case(seed, 3 * (seed % 3 == 0))
    criterion = [
        Criterion("winners"),
        Criterion("winners", more_is_better=True),
        Criterion("worst", "lead"),
        Criterion("worst", "co2", more_is_better=True),
        Criterion("switched"),
        Criterion("switched", more_is_better=True),
        Criterion("total", "co2"),
    ][seed % 7]
    if awards:
        cheapest = rank(problem, 1, Clock(600))
        found = prune([search_along(problem, criterion, cheapest, Clock(600))], [COST, criterion])
        expected = pairwise_front(true_points(found.criteria, awards, problem))
        # Among awards of equal cost the ranking search may pick any, so only costs are compared.
        assert {p[0] for p in expected} <= {p[0] for p in front_points(found, awards, problem)}


@pytest.mark.parametrize("rules", [0, 3])
def test_the_search_along_evenness_keeps_the_rules_and_finds_nearly_all(rules):
    hit = total = 0
    for problem, awards in (case(seed, rules) for seed in range(14)):
        if awards:
            cheapest = rank(problem, 1, Clock(600))
            found = prune([search_along(problem, EVENNESS, cheapest, Clock(600))], [COST, EVENNESS])
            expected = pairwise_front(true_points(found.criteria, awards, problem))
            hit += len(set(front_points(found, awards, problem)) & set(expected))
            total += len(expected)
    assert hit >= 0.9 * total > 20


def test_evenness_spans_a_useful_range_on_a_real_tender(shared):
    problem = make_problem(kb.read_bids(shared / "bids" / "indiana-b40891.csv"))
    ranking = rank(problem, 1000, Clock(600))
    even = search_along(problem, EVENNESS, ranking.head(1), Clock(600))
    assert ranking.evenness.max() < 4.5
    assert even.evenness.max() > 0.98 * len(even.suppliers)


def test_awards_on_different_lots_share_a_pool():
    auction = auction_of(flat({"Bolt": {"A": 10, "B": 12}}))
    whole, halves = (kb.solve(auction, 5, kb.Scenario(shares=q)) for q in (1, 2))
    found = prune([whole, halves], [COST, EVENNESS])
    assert [found.award(at).spend for at in found.front] == [{"A": 10}, {"A": 5, "B": 6}]


def test_the_knee_and_the_spacing():
    cost, other = np.array([0.0, 1, 2, 6, 10]), np.array([10.0, 6, 2, 1, 0])
    assert dominance.knee([cost, other]) == 2
    assert dominance.knee([cost, 10 - cost]) is None
    assert dominance.well_spaced([cost, other], 3).tolist() == [0, 2, 4]
    assert dominance.well_spaced([cost, other], 9).tolist() == [0, 1, 2, 3, 4]


def test_a_column_with_blanks_is_named_and_not_offered():
    bids = flat({"Bolt": {"A": 10, "B": 12}})
    bids[0]["lead"] = 3
    offered, faults = criteria_of(make_problem(auction_of(bids)))
    assert [c.kind for c in offered] == ["cost", "evenness", "winners", "largest_share"]
    assert '"lead" is blank for B on Bolt' in faults[0]


@pytest.mark.parametrize("count", [1, 7])
def test_two_to_six_measures(count):
    with pytest.raises(kb.InputError, match="Choose from 2 to 6"):
        prune([], [COST] * count)
