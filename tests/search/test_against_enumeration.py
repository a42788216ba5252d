"""Rankings equal exhaustive enumeration: over every price form, rule and method."""

import math
import random
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

import kbest_core as kb
from kbest_core.search.clock import Clock
from kbest_core.search.engine import search
from kbest_core.search.methods import effort, regions, sets
from kbest_core.search.methods.states import search_states
from kbest_core.search.pool import Pool
from kbest_core.search.problem import make_problem
from kbest_core.search.solve import rank
from tests.oracle import key_of
from tests.tenders import random_case

METHODS = [None, "regions", "states", "solver"]


@cache
def ruled(seed):
    auction, scenario, oracle = random_case(seed, rules=3)
    return make_problem(auction, scenario), oracle.awards()


def assert_ranks(ranking, expected, k):
    assert ranking.evaluated_costs.tolist() == [float(x.evaluated) for x in expected[:k]]
    assert (ranking.proven, ranking.stop) == (
        (k, "k") if len(expected) >= k else (len(expected), "exhausted")
    )
    assert ranking.lower_bound == float(expected[0].evaluated)
    by_key = {outcome.key: outcome for outcome in expected}
    own = [by_key.pop(key_of(award)) for award in ranking]
    assert ranking.costs.tolist() == [float(x.cost) for x in own]
    return own


@pytest.mark.parametrize("seed", range(150))
def test_every_price_form(seed):
    auction, scenario, oracle = random_case(seed, terms=False)
    expected = oracle.awards()
    k = random.Random(seed).choice([1, 2, 7, 40, 1000])
    ranking = kb.solve(auction, k, scenario)
    own = assert_ranks(ranking, expected, k)
    assert ranking.lots.tolist() == [oracle.lots(item) for item in oracle.items]
    assert ranking.winners.tolist() == [len(x.winners) for x in own]
    assert ranking.evenness == pytest.approx([x.evenness for x in own])
    assert ranking.risk == pytest.approx([-math.log(x.chance) for x in own], abs=1e-10)
    shortfall = [float(sum(x.cost * (1 - x.chance) for x in award.lines)) for award in own]
    assert ranking.shortfall == pytest.approx(shortfall, abs=1e-5)
    spend = [
        [float(sum(x.cost for x in award.lines if x.supplier == s)) for s in oracle.suppliers]
        for award in own
    ]
    assert ranking.spend.tolist() == spend
    assert ranking.spend_moved == pytest.approx([moved(own[0], x) for x in own], abs=1e-9)
    last = ranking[-1]
    assert last.lines["units"].tolist() == pytest.approx([float(x.units) for x in own[-1].lines])
    assert last.lines["cost"].tolist() == [float(x.cost) for x in own[-1].lines]


def moved(best, other):
    shares = [{(x.item, x.supplier): x.share for x in award.lines} for award in (best, other)]
    items = {x.item for x in best.lines}
    weight = {
        i: sum(x.cost for x in best.lines if x.item == i) / best.cost
        if best.cost
        else 1 / len(items)
        for i in items
    }
    pairs = shares[0].keys() | shares[1].keys()
    return float(
        sum(weight[p[0]] * abs(shares[0].get(p, 0) - shares[1].get(p, 0)) for p in pairs) / 2
    )


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("seed", range(120))
def test_random_bundles_of_rules(seed, method):
    problem, expected = ruled(seed)
    # The solver proves one award a run.
    k = random.Random(seed).choice([1, 3, 10, 25 if method == "solver" else 1000])
    if not expected:
        assert search(problem, k, Clock(60), method=method).exhausted
        if method is None:
            with pytest.raises(kb.InfeasibleError):
                rank(problem, k, Clock(60))
        return
    assert_ranks(rank(problem, k, Clock(60), method=method), expected, k)


@pytest.mark.parametrize(
    "squeeze", ["short lists", "solver in regions", "no table", "late table", "coarse sums"]
)
@pytest.mark.parametrize("seed", range(120))
def test_the_steps_that_only_large_tenders_reach(seed, squeeze, monkeypatch):
    problem, expected = ruled(seed)
    pool = Pool(problem, random.Random(seed).choice([1, 4, 12]))
    if squeeze == "solver in regions":
        monkeypatch.setattr(effort, "_WIDEST", 1)
        monkeypatch.setattr(effort, "_WIDEST_GUIDED", 0)
        monkeypatch.setattr(effort, "_CORE", (0, 1))
        monkeypatch.setattr(effort, "list_around", lambda *_: None)
    if squeeze != "short lists":  # every item of a tiny tender is lumpy
        monkeypatch.setattr(effort, "_LUMPY", math.inf)
    if squeeze == "no table":
        monkeypatch.setattr(sets, "_MOST_SETS", 0)
    if squeeze == "late table":
        monkeypatch.setattr(sets, "_FEW_CELLS", 0)
    if not pool.done and squeeze == "coarse sums":
        search_states(pool, Clock(60), levels=3)
    elif not pool.done:
        regions.RegionSearch(pool, first_width=1).run(Clock(60))
    found = pool.found()
    costs = (found.objective / problem.pricing.scale).tolist()
    assert costs == [float(x.evaluated) for x in expected[: pool.k]]
    assert found.proven == len(costs)


class Countdown(Clock):
    """Runs out after it has been asked so many times."""

    def __init__(self, asks):
        super().__init__(60)
        self.asks = asks

    def running(self):
        self.asks -= 1
        return self.asks >= 0


@pytest.mark.parametrize("seed", range(120))
def test_a_search_cut_short_claims_only_what_is_true(seed):
    problem, expected = ruled(seed)
    truth = [int(x.evaluated * problem.pricing.scale) for x in expected]
    pool = Pool(problem, 8)
    if not pool.done:
        regions.RegionSearch(pool, first_width=1).run(Countdown(seed % 7))
    found = pool.found()
    assert found.objective[: found.proven].tolist() == truth[: found.proven]
    assert found.bound <= min(truth, default=math.inf)
    assert not found.exhausted or len(found.forest) == len(truth)
    assert {key_of(a) for a in problem.awards(found.forest)} <= {x.key for x in expected}


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("seed", range(50))
def test_the_best_of_each_set_of_winners(seed, method):
    problem, expected = ruled(seed)
    best = list({x.winners: x for x in reversed(expected)}.values())
    found = search(problem, 5, Clock(60), by_winners=True, method=method)
    awards = problem.awards(found.forest)
    assert awards.evaluated_costs.tolist() == sorted(float(x.evaluated) for x in best)[:5]
    assert len({frozenset(award.spend) for award in awards}) == len(awards) == found.proven


@pytest.mark.parametrize("seed", [seed for seed in range(80) if ruled(seed)[1]])
def test_the_safest_with_cost_breaking_ties(seed):
    problem, expected = ruled(seed)
    safest = sorted(expected, key=lambda x: (-x.chance, x.evaluated))[:15]
    ranking = rank(problem, 15, Clock(60), by="risk")
    assert ranking.evaluated_costs.tolist() == [float(x.evaluated) for x in safest]
    assert np.exp(-ranking.risk) == pytest.approx([float(x.chance) for x in safest])
    assert ranking.proven == len(safest)
    assert ranking.risk[0] - 1e-6 <= ranking.lower_bound <= ranking.risk[0] + 1e-12


class OddLines(kb.StateRule):
    def step(self, states, line):
        return np.where(line.cost > 400, self.FAIL, states ^ (line.supplier != "Alder"))

    def accepts(self, states):
        return states == 1


@pytest.mark.parametrize("way", ["accept", "state graph", "state filter"])
@pytest.mark.parametrize("seed", range(40))
def test_a_users_own_condition(seed, way):
    def odd(lines):
        return sum(s != "Alder" for s, _ in lines) % 2 and all(cost <= 400 for _, cost in lines)

    def accept(award):
        return odd([(x["supplier"], x["cost"]) for x in award.to_dict()["lines"]])

    problem, expected = ruled(seed)
    expected = [x for x in expected if odd([(line.supplier, line.cost) for line in x.lines])]
    own = {"accept": accept} if way == "accept" else {"state_rules": (OddLines(),)}
    method = "regions" if way == "state filter" else None
    found = search(replace(problem, **own), 6, Clock(60), method=method)
    costs = problem.awards(found.forest).evaluated_costs.tolist()
    assert costs == [float(x.evaluated) for x in expected[:6]]
    assert found.proven == len(costs)
