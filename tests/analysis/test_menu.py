"""Menus and the most diverse awards, against exhaustive enumeration."""

import itertools
import json
import random
from dataclasses import replace
from fractions import Fraction
from functools import cache

import numpy as np
import pytest

import kbest_core as kb
from benchmarks.tenders import tender
from kbest_core.analysis.local_search.leaps import MANY_ITEMS
from kbest_core.analysis.local_search.options import Options
from kbest_core.analysis.local_search.starts import starting_list
from kbest_core.analysis.menu import clusters
from kbest_core.analysis.menu.clusters import cluster_menu
from kbest_core.analysis.menu.diversity import PREMIUMS, most_diverse
from kbest_core.analysis.menu.spread import spread_menu
from kbest_core.model.errors import CancelledError
from kbest_core.search.clock import Clock
from kbest_core.search.problem import make_problem
from kbest_core.search.solve import rank
from tests.oracle import key_of
from tests.tenders import auction_of, flat, random_case


def started(auction, scenario=None, k=200):
    problem = make_problem(auction, scenario)
    return problem, rank(problem, k, Clock(600))


class Enumerated:
    """Every valid award of a seeded case, and the spend moved between them."""

    def __init__(self, seed):
        for attempt in itertools.count():
            auction, scenario, oracle = random_case(seed + 1000 * attempt, rules=seed % 3, most=250)
            self.outcomes = oracle.awards()
            if len(self.outcomes) >= 6:
                break
        self.problem, self.ranking = started(auction, scenario)
        self.position = {outcome.key: at for at, outcome in enumerate(self.outcomes)}
        items = [item.name for item in auction.items]
        self.shares = np.zeros((len(self.outcomes), len(items), len(oracle.suppliers)))
        for at, outcome in enumerate(self.outcomes):
            for x in outcome.lines:
                self.shares[at, items.index(x.item), oracle.suppliers.index(x.supplier)] = x.share
        by_item = np.abs(self.shares[:, None] - self.shares).sum(axis=3) / 2
        self.moved, self.items_changed = by_item @ self.problem.item_weights, (by_item > 0).sum(2)

    def within(self, premium):
        limit = self.outcomes[0].evaluated * (1 + Fraction(str(premium)))
        return sum(outcome.evaluated <= limit for outcome in self.outcomes)

    def positions(self, awards):
        """Fails for an award that breaks a rule, or whose cost is wrong."""
        found = [self.position[key_of(award)] for award in awards]
        costs = [float(self.outcomes[at].evaluated) for at in found]
        assert awards.evaluated_costs.tolist() == costs == sorted(costs)
        assert costs[0] == float(self.outcomes[0].evaluated)
        return found

    def closest(self, positions):
        return min(self.moved[pair] for pair in itertools.combinations(positions, 2))

    def widest(self, first, count, size):
        """The true best closest pair, among the first `count` awards."""

        def extend(candidates, lacking, apart):
            return not lacking or any(
                extend([b for b in candidates[at + 1 :] if apart[a, b]], lacking - 1, apart)
                for at, a in enumerate(candidates)
            )

        levels = np.unique(self.moved[:count, :count].round(11))
        while len(levels) > 1:
            apart = self.moved >= levels[middle := len(levels) // 2] - 1e-10
            fits = extend(np.flatnonzero(apart[first, :count]).tolist(), size - 1, apart)
            levels = levels[middle:] if fits else levels[:middle]
        return levels[0]


enumerated = cache(Enumerated)


@cache
def searched(seed):
    """Odd seeds start from the first award alone, so that the search has to find the others."""
    case, rng = enumerated(seed), random.Random(seed)
    size, within = rng.choice([2, 3, 4]), rng.choice([0.02, 0.1, 0.25, 0.5])
    first = case.ranking.head(1)
    ranking = first if seed % 2 else starting_list(case.problem, first, Clock(600))
    return case, size, within, spread_menu(case.problem, ranking, size, within, Clock(600))


SEEDS = range(28)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_menu_is_valid_and_pays_for_no_needless_change(seed):
    case, size, within, menu = searched(seed)
    own, count = case.positions(menu.awards), case.within(within)
    assert max(own) < count and len(own) <= size and menu.finished
    assert menu.available in (None, count)
    if len(own) == 1:
        assert menu.closest_pair is None
        return
    assert 0 < menu.closest_pair == pytest.approx(case.closest(own))
    for award in own[1:]:
        others = [other for other in own if other != award]
        holds = case.moved[others].min(axis=0) >= menu.closest_pair - 1e-13
        rivals = np.flatnonzero(holds & (case.items_changed[award] == 1))
        assert all(case.outcomes[at].evaluated >= case.outcomes[award].evaluated for at in rivals)


def nearness(seed):
    case, size, within, menu = searched(seed)
    own, count = case.positions(menu.awards), case.within(within)
    size = min(size, count)
    best = case.widest(own[0], count, size) if size > 1 else 0
    return (menu.closest_pair or 0) * (len(own) == size) / best if best else 1.0


def test_menus_come_near_the_true_best():
    ratios = np.array([nearness(seed) for seed in SEEDS])
    assert ratios.max() < 1 + 1e-6
    assert ratios[::2].min() > 0.95
    assert np.mean(ratios > 1 - 1e-6) >= 0.85


def diversity_nearness(seed, measure):
    case = enumerated(seed)
    awards = most_diverse(case.problem, case.ranking, measure, Clock(600))
    own = case.positions(awards)
    values = case.moved[own[0]] if measure == "spend_moved" else [x.evenness for x in case.outcomes]
    values = np.array(values)
    assert (np.diff(values[own]) > 0).all() and max(own) < case.within(PREMIUMS[-1])
    assert getattr(awards, measure) == pytest.approx(values[own], abs=1e-9)
    for count in map(case.within, PREMIUMS):
        yield values[[at for at in own if at < count]].max(), values[:count].max()


@pytest.mark.parametrize("measure", ["spend_moved", "evenness"])
@pytest.mark.parametrize("seed", range(6))
def test_the_most_diverse_at_each_premium(seed, measure):
    for found, best in diversity_nearness(seed, measure):
        assert found == pytest.approx(best, abs=1e-8)


@pytest.mark.parametrize("seed", range(14))
def test_each_cluster_is_led_by_its_cheapest(seed):
    case = enumerated(seed)
    found = cluster_menu(case.problem, case.ranking, 4, 0.3)
    count = min(case.within(0.3), len(case.ranking))
    assert max(case.positions(found.menu.awards)) < case.within(0.3)
    assert found.sizes.sum() == len(found.labels) == count
    assert found.ranks.tolist() == [
        found.labels.tolist().index(c) + 1 for c in range(len(found.sizes))
    ]
    spend = case.ranking.spend[:count]
    shares = spend / np.maximum(spend.sum(axis=1, keepdims=True), 1e-9)
    assert len(found.sizes) == min(4, len(np.unique(shares.round(12), axis=0)))


def test_awards_outside_the_sample_join_their_nearest_centre(monkeypatch):
    problem, ranking = started(tender(30, 5), k=3000)
    centres, fit = [], clusters._centres
    monkeypatch.setattr(clusters, "_FITTED", 300)
    monkeypatch.setattr(clusters, "_centres", lambda *a: centres.append(fit(*a)) or centres[0])
    found = cluster_menu(problem, ranking, 5, 1)
    shares = ranking.spend / ranking.costs[:, None]
    nearest = np.linalg.norm(shares[:, None] - centres[0], axis=2).argmin(axis=1)
    assert (nearest[found.ranks - 1][found.labels] == nearest).all() and len(found.ranks) == 5


def test_the_premium_is_exact_to_the_cent():
    prices = {"A": 100, "B": 129, "C": 129.01}  # 100 × 1.29 is just under 129 in floats
    problem, ranking = started(auction_of(flat({"Bolt": prices}, quantity=1)))
    for menu in (
        spread_menu(problem, ranking, 8, 0.29, Clock(600)),
        cluster_menu(problem, ranking, 8, 0.29).menu,
    ):
        assert (menu.awards.costs.tolist(), menu.closest_pair, menu.available) == ([100, 129], 1, 2)


def test_the_premium_counts_from_an_award_that_beats_an_unproven_first():
    prices = {"A": 100, "B": 105, "C": 109, "D": 114}
    problem, ranking = started(auction_of(flat({"Bolt": prices}, quantity=1)))
    poor = replace(ranking, forest=ranking.forest.take(slice(1, 4)), proven=0, stop="time_limit")
    assert spread_menu(problem, poor, 4, 0.1, Clock(600)).awards.costs.tolist() == [100, 105, 109]


def test_ties_give_a_menu_at_no_premium_even_where_the_listed_ones_move_nothing():
    prices = {f"Paid {n}": {"A": 10, "B": 10} for n in range(4)}
    prices |= {f"Free {n}": {"A": 0, "B": 0} for n in range(9)}
    problem, ranking = started(auction_of(flat(prices, quantity=1)), kb.Scenario(decimals=2))
    for listed in (ranking, ranking.head(1)):
        menu = spread_menu(problem, listed, 8, 0, Clock(600))
        assert (menu.awards.costs.tolist(), menu.closest_pair) == ([40] * 8, 0.5)


def test_awards_that_move_no_spend_are_not_offered():
    prices = {"Bolt": {"A": 10}, "Sample": {"A": 0, "B": 0.05}}
    problem, ranking = started(auction_of(flat(prices, quantity=1)), kb.Scenario(decimals=2))
    assert len(spread_menu(problem, ranking, 8, 0.01, Clock(600)).awards) == 1


@pytest.mark.parametrize(
    "scenario",
    [
        {"rules": [{"kind": "supplier_count", "max": 3}]},
        {"rules": [{"kind": "total", "of": "spend_share", "each": True, "max": 0.25}]},
        {"shares": 4, "suppliers": {"Supplier 01": {"fixed_cost": 900, "adjust_percent": -2}}},
    ],
)
def test_a_menu_under_rules_beats_the_list_by_far(scenario):
    problem, ranking = started(tender(40, 6), kb.Scenario(**scenario), k=20)
    menu = spread_menu(problem, ranking, 4, 0.01, Clock(600))
    assert len(menu.awards) == 4 and menu.closest_pair > 0.2 > ranking.spend_moved.max()
    assert menu.awards.evaluated_costs.max() <= ranking.evaluated_costs[0] * 1.01
    assert all(rule.holds(award.table) for award in menu.awards for rule in problem.rules)


@pytest.mark.parametrize(
    "scenario",
    [
        {"shares": 2},
        {"rules": [{"kind": "supplier_count", "max": 3}]},
        {"suppliers": {"Supplier 01": {"fixed_cost": 900, "adjust_percent": -2}}},
    ],
)
def test_a_large_menu_gets_far_with_hardly_a_step_of_the_walk(monkeypatch, scenario):
    monkeypatch.setattr(Options, "effort", lambda *_: 1)
    problem, ranking = started(tender(MANY_ITEMS, 6), kb.Scenario(**scenario), k=20)
    menu = spread_menu(problem, ranking, 4, 0.01, Clock(600))
    line = most_diverse(problem, ranking, "spend_moved", Clock(600))
    assert len(menu.awards) == 4 and menu.closest_pair > 0.2 and line.spend_moved[-1] > 0.5
    for awards, most in ((menu.awards, 1.01), (line, 1.05)):
        assert awards.evaluated_costs.max() <= ranking.evaluated_costs[0] * most
        assert all(rule.holds(award.table) for award in awards for rule in problem.rules)


def test_a_real_menu_reaches_its_floor_and_repeats(shared):
    name = "portland-2024.xlsx"
    floor = json.loads((shared / "bids/expected.json").read_text())[name]["menu_floor"]
    problem, ranking = started(kb.read_bids(shared / "bids" / name))
    one, other = (spread_menu(problem, ranking, 8, 0.01, Clock(600)) for _ in range(2))
    assert len(one.awards) == 8 and one.closest_pair >= floor
    assert list(map(key_of, one.awards)) == list(map(key_of, other.awards))


def test_without_time_the_menu_is_valid_and_says_so():
    problem, ranking = started(tender(40, 6), kb.Scenario(shares=4))
    menu = spread_menu(problem, ranking, 8, 0.01, Clock(1e-9))
    assert len(menu.awards) == 8 and menu.closest_pair > 0 and not menu.finished


def test_a_search_can_be_abandoned():
    def abandon(_):
        raise CancelledError("The inputs changed.")

    problem, ranking = started(tender(200, 12))
    with pytest.raises(CancelledError):
        spread_menu(problem, ranking, 50, 0.01, Clock(600, abandon))


@pytest.mark.parametrize(("size", "within"), [(0, 0.01), (51, 0.01), (2.5, 0.01), (8, -0.01)])
def test_a_bad_size_or_premium_is_refused(size, within):
    problem, ranking = started(tender(3, 2))
    with pytest.raises(kb.InputError, match="Give a"):
        spread_menu(problem, ranking, size, within, Clock(600))
