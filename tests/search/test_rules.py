"""Rules at sizes past enumeration, the time limit, and what is said when they cannot be met."""

import json

import numpy as np
import pytest

import kbest_core as kb
from benchmarks.peers import textbook_model
from benchmarks.tenders import tender
from kbest_core.model.arrays import ABSENT
from kbest_core.search.clock import Clock
from kbest_core.search.methods import sets
from kbest_core.search.methods.events import Events
from kbest_core.search.methods.repair import repaired
from kbest_core.search.methods.tilt import find_tilt
from kbest_core.search.problem import make_problem
from kbest_core.search.solve import rank
from tests.tenders import auction_of, flat

AMPLE = 240  # seconds; no test here depends on speed


def count(**bounds):
    return {"kind": "supplier_count", **bounds}


def cap(share):
    return {"kind": "total", "of": "spend_share", "each": True, "max": share}


@pytest.mark.parametrize("name", ["cap71", "cap131", "pmed1", "c0515_1", "c1060_1"])
def test_published_optima(shared, name):
    folder = shared / "orlib"
    auction = kb.read_bids(folder / f"{name}.csv", zero="free")
    ranking = kb.solve(auction, 1, kb.read_scenario(folder / f"{name}.toml"), time_limit=AMPLE)
    optimum = json.loads((folder / "expected.json").read_text())[name]
    assert ranking.costs[0] == pytest.approx(optimum, abs=0.25 * name.startswith("cap"), rel=0)
    assert (ranking.proven, ranking.lower_bound) == (1, ranking.costs[0])


def test_real_tenders_with_few_suppliers(shared):
    for name, facts in json.loads((shared / "bids/expected.json").read_text()).items():
        where = dict(option.split("=") for option in facts.get("options", [])[1::2])
        auction = kb.read_bids(shared / "bids" / name, where=where)
        assert kb.solve(auction).costs[0] == pytest.approx(
            facts["cheapest"], abs=facts["items"] / 200
        )
        for most, cost in facts["at_most"].items():
            scenario = kb.Scenario(rules=[count(max=int(most))])
            if cost is None:
                with pytest.raises(kb.InfeasibleError, match="needs at least 3 suppliers"):
                    kb.solve(auction, 1000, scenario, time_limit=AMPLE)
                continue
            ranking = kb.solve(auction, 1000, scenario, time_limit=AMPLE)
            assert ranking.costs[0] == pytest.approx(cost, abs=facts["items"] / 200), name
            assert ranking.proven == len(ranking)
            assert ranking.winners.max() <= int(most)


# The last is a subset sum, on which the textbook model is slow, so its optimum is written here.
@pytest.mark.parametrize(("seed", "optimum"), [(0, None), (1, None), (2, None), (3, 656_549.40)])
def test_a_cap_and_a_count_agree_with_a_textbook_model(seed, optimum):
    auction = tender(24, 6, edge=0.08, seed=seed)
    scenario = kb.Scenario(rules=[count(max=4), cap(0.35)])
    ranking = kb.solve(auction, 2, scenario, time_limit=AMPLE)
    optimum = optimum or textbook_model(auction, 4, 0.35, AMPLE, 0).fun
    assert ranking.costs[0] == pytest.approx(optimum, abs=0.01)
    assert ranking.proven == 2
    assert all(rule.holds(award.table) for award in ranking for rule in scenario.rules)


@pytest.mark.parametrize("seed", range(6))
def test_tight_caps_agree_with_filtering_every_award(seed):
    auction = tender(9, 4, edge=0.1, seed=seed)
    everything = kb.solve(auction, 4**9)
    largest = everything.spend.max(axis=1) / everything.costs
    share = round(float(np.quantile(largest, 0.02)), 2) + 0.01
    valid = (largest <= share) & (everything.evenness >= 3)
    scenario = kb.Scenario(rules=[cap(round(share, 2)), {"kind": "evenness", "min": 3}])
    if not valid.any():
        with pytest.raises(kb.InfeasibleError):
            kb.solve(auction, 200, scenario, time_limit=AMPLE)
        return
    ranking = kb.solve(auction, 200, scenario, time_limit=AMPLE)
    assert ranking.costs.tolist() == everything.costs[valid][:200].tolist()
    assert ranking.proven == len(ranking)


def test_the_constrained_graph_and_the_regions_agree():
    rules = [count(max=3), {"kind": "total", "of": "lines", "suppliers": ["Supplier 02"], "min": 9}]
    problem = make_problem(tender(20, 5, tiers=True), kb.Scenario(shares=2, rules=rules))
    states, regions = (rank(problem, 2000, Clock(AMPLE), method=m) for m in ("states", "regions"))
    assert states.costs.tolist() == regions.costs.tolist()
    assert states.proven == regions.proven == 2000


def test_a_free_line_has_a_winner():
    auction = auction_of(flat({"Bolt": {"A": 0, "B": 5}, "Nut": {"A": 9, "B": 2}}))
    for method in ("regions", "states", "solver"):
        problem = make_problem(auction, kb.Scenario(rules=[count(max=1)]))
        assert rank(problem, 5, Clock(AMPLE), method=method).costs.tolist() == [7, 9]


def test_out_of_time_is_not_impossible():
    with pytest.raises(kb.TimeLimitError, match="may exist"):
        kb.solve(tender(40, 5), accept=lambda award: False, time_limit=0.05)


def test_out_of_time_returns_the_best_so_far():
    auction, seen = tender(40, 5), []

    def only_the_first(award):
        seen.append(award)
        return len(seen) == 1

    ranking = kb.solve(auction, 5, accept=only_the_first, time_limit=0.05)
    assert (ranking.stop, ranking.proven) == ("time_limit", 1)
    assert ranking.costs.tolist() == kb.solve(auction, 1).costs.tolist()


@pytest.mark.parametrize("method", ["regions", "solver"])
def test_a_watcher_that_raises_abandons_the_search(method):
    def stop(progress):
        raise KeyboardInterrupt

    problem = make_problem(tender(200, 12, edge=0.06), kb.Scenario(rules=[cap(0.09)]))
    with pytest.raises(KeyboardInterrupt):
        rank(problem, 1000, Clock(AMPLE, stop), method=method)


THREE_SPECIALISTS = flat({"Bolt": {"A": 1}, "Nut": {"B": 1}, "Pin": {"C": 1, "D": 2}}, quantity=10)


def conflict(*rules, bids=THREE_SPECIALISTS):
    with pytest.raises(kb.InfeasibleError) as caught:
        kb.solve(auction_of(bids), 5, kb.Scenario(rules=rules), time_limit=AMPLE)
    return caught.value


def test_a_conflict_names_only_the_rules_in_it_and_the_nearest_bound():
    error = conflict(
        cap(0.9), count(max=1, name="One firm"), {"kind": "exclude", "suppliers": ["D"]}
    )
    assert error.rules == ("One firm",)
    assert "needs at least 3 suppliers" in str(error)


def test_a_conflict_names_the_items_at_fault():
    without = [{"kind": "exclude", "suppliers": [s], "name": f"No {s}"} for s in "CD"]
    error = conflict(count(max=3), *without)
    assert (error.rules, error.items) == (("No C", "No D"), ("Pin",))
    assert "Pin cannot be filled" in str(error)


def test_the_nearest_budget_is_the_cheapest_award():
    error = conflict({"kind": "total", "of": "cost", "max": 12})
    assert "The nearest that works" in str(error)
    assert "at most 30" in str(error)


def test_a_conflict_says_when_finer_lots_would_end_it():
    error = conflict(cap(0.6), bids=flat({"Bolt": {"A": 1, "B": 1}}, quantity=10))
    assert "proven for items kept whole" in str(error)
    assert "shares = 2" in str(error)


def test_a_conflict_offers_thirds_which_are_not_on_the_ladder():
    bids = flat({"Oil": {"A": 1, "B": 2, "C": 3}})
    error = conflict({"kind": "item_share", "max": 0.3333}, bids=bids)
    assert "proven for items split in steps of 1%" in str(error)
    assert "at most 34% of each item" in str(error)
    assert "shares = 3" in str(error)


def test_remedies_are_alternatives_and_none_is_an_empty_rule():
    error = conflict(cap(0.4), count(max=2), bids=flat({i: dict.fromkeys("ABC", 1) for i in "XYZ"}))
    assert "at least 3 suppliers. Alternatively, the nearest that works is" in str(error)
    assert "at most 66.7% of the spend" in str(error)
    assert str(conflict({"kind": "item_suppliers", "min": 2})).endswith("switch off that rule.")


def test_an_item_with_too_few_bidders_is_not_tried_in_single_units():
    auction = auction_of(flat({"Bolt": {"A": 1, "B": 2}, "Nut": {"C": 1}}, quantity=19_000))
    for rule in (
        {"kind": "item_suppliers", "min": 3},
        {"kind": "item_share", "max": 0.4},
        {"kind": "award", "supplier": "C"},
    ):
        assert make_problem(auction, kb.Scenario(rules=[rule])).graph.lots[0] == 100


@pytest.mark.parametrize(
    ("most", "costs"), [(0.5, [1000, 1100]), (0.499, [1100]), (0.4995, [1000, 1100])]
)
def test_a_share_of_the_spend_is_read_as_typed(most, costs):
    auction = auction_of(flat({"Bolt": {"A": 499.5}, "Nut": {"B": 500.5, "C": 600.5}}))
    rule = {"kind": "total", "of": "spend_share", "suppliers": ["A"], "max": most}
    assert kb.solve(auction, 5, kb.Scenario(rules=[rule])).costs.tolist() == costs


def test_the_safest_are_in_order_however_large_the_amounts():
    rng = np.random.default_rng(1)
    bids = flat({f"I{i}": {s: rng.integers(10**11, 3 * 10**11) for s in "ABCD"} for i in range(7)})
    auction = auction_of(
        [b | {"delivery_probability": rng.integers(9500, 9600) / 1e4} for b in bids]
    )
    safest = kb.solve(auction, 500, by="risk")
    assert safest.risk == pytest.approx(np.sort(kb.solve(auction, 4**7).risk)[:500], abs=1e-7)
    assert "Equally safe awards" in safest.warnings[0]


@pytest.mark.parametrize("shares", [1, 4])
def test_accept_finds_its_awards_among_astronomically_many_ties(shares):
    auction = auction_of(flat({f"I{i}": dict.fromkeys("ABCD", 2) for i in range(60)}, quantity=8))
    ranking = kb.solve(
        auction, 5, kb.Scenario(shares=shares), accept=lambda a: a.evenness > 3.5, time_limit=AMPLE
    )
    assert (ranking.costs.tolist(), ranking.proven) == ([960] * 5, 5)
    assert ranking.evenness.min() > 3.5


@pytest.mark.parametrize(
    "rules",
    [
        [{"kind": "evenness", "min": 5.95}],
        [cap(0.18)],
        [cap(0.2), {"kind": "item_suppliers", "min": 2}],
    ],
)
def test_repair_alone_meets_tight_rules(rules):
    problem = make_problem(tender(60, 6, edge=0.15), kb.Scenario(rules=rules))
    caps = list(problem.form.caps)
    tilt = find_tilt(problem, problem.root, problem.usable, caps, ABSENT, Clock(AMPLE))
    award = problem.lines.take(repaired(problem, tilt, problem.usable, caps))
    assert (
        np.bincount(award.item, award.units).tolist() == award.pricing.auction.quantities.tolist()
    )
    assert all(rule.holds(award) for rule in problem.rules)


def test_the_bound_on_few_suppliers_is_tight_with_uneven_lots():
    auction = auction_of(flat({"X": {"A": 1, "B": 2}, "Y": {"A": 2, "B": 1}}, quantity=199))
    events = Events(make_problem(auction, kb.Scenario(shares=100, rules=[count(max=1)])))
    [[limit]] = sets.families(events)
    assert limit.choose(events.undecided(), ABSENT, None, Clock(AMPLE)).excess == 199_00


def test_a_table_of_sets_that_time_cut_short_goes_on_later(monkeypatch):
    events = Events(make_problem(tender(40, 8), kb.Scenario(rules=[count(max=2)])))
    [[limit]] = sets.families(events)
    exact = limit.choose(events.undecided(), ABSENT, None, Clock(AMPLE))
    monkeypatch.setattr(sets, "_FEW_CELLS", 0)
    [[limit]] = sets.families(events)
    for _ in range(2):  # it is not yet worth building, and then it is stopped
        early = limit.choose(events.undecided(), ABSENT, None, Clock(1e-9))
        assert early.prices is not None and early.excess <= exact.excess
    late = limit.choose(events.undecided(), ABSENT, None, Clock(AMPLE))
    assert late.prices is None and late.excess == exact.excess


def test_a_rule_on_each_winner_that_would_fill_the_memory_is_refused():
    auction = auction_of(flat({"Oil": {f"S{s}": 1 for s in range(400)}}))
    with pytest.raises(kb.LimitError, match="Set `shares` to a smaller number"):
        make_problem(auction, kb.Scenario(shares=1000, rules=[cap(0.5)]))


def test_a_split_rule_passes_over_lump_sums_with_a_warning():
    bids = flat({"Setup": {"A": 5, "B": 6}}, quantity=1) + flat(
        {"Bolt": {"A": 1, "B": 2}}, quantity=2
    )
    scenario = kb.Scenario(rules=[{"kind": "item_suppliers", "min": 2}])
    ranking = kb.solve(auction_of(bids), 5, scenario)
    assert ranking.costs.tolist() == [8, 9]
    assert "1 lump sum, which cannot be split: Setup" in ranking.warnings[0]
