"""The plain ranking: the worked example, the edge cases, and sizes past enumeration."""

import heapq

import numpy as np
import pytest
from scipy.sparse.csgraph import yen

import kbest_core as kb
from benchmarks.peers import solutions_graph
from benchmarks.tenders import tender
from kbest_core.search.clock import Clock
from kbest_core.search.problem import make_problem
from tests.oracle import Oracle, key_of
from tests.tenders import auction_of, flat

TIERS = b"""item,supplier,quantity,min_quantity,unit_price,capacity
Bracket,Alder,101,1,4.00,
Bracket,Alder,101,100,3.50,
Bracket,Birch,101,1,3.60,60
Bracket,Cedar,101,80,3.55,
Hinge,Alder,40,1,9.00,
Hinge,Birch,40,1,8.00,
Hinge,Birch,40,30,9.50,
Hinge,Cedar,40,40,8.75,
"""


def solved(bids, k=10, **scenario):
    auction = kb.read_bids(bids) if isinstance(bids, bytes) else auction_of(bids)
    return kb.solve(auction, k, kb.Scenario(**scenario))


def units(award):
    return award.lines[["item", "supplier", "units"]].to_numpy().tolist()


def test_the_worked_example():
    halves = solved(TIERS, 100, shares=2)
    assert halves.costs.tolist() == [
        *(693.50, 698.55, 703.50, 708.55, 713.50, 718.55),
        *(723.60, 733.50, 733.60, 738.55, 743.60, 763.60),
    ]
    assert (halves.stop, halves.proven, halves.shares) == ("exhausted", 12, 2)
    brackets = ["Bracket", "Alder", 101]
    assert units(halves[0]) == [brackets, ["Hinge", "Alder", 20], ["Hinge", "Birch", 20]]
    assert solved(TIERS, shares=2, tiers="incremental").costs[0] == 695.05
    assert solved(TIERS).costs[0] == 684.50
    assert units(solved(TIERS)[0]) == [brackets, ["Hinge", "Alder", 11], ["Hinge", "Birch", 29]]


@pytest.mark.parametrize(("items", "suppliers", "shares"), [(12, 5, 4), (25, 6, 1), (4, 4, 10)])
def test_equal_to_scipys_yen(items, suppliers, shares):
    auction = tender(items, suppliers, tiers=True, seed=shares)
    graph, sink, padding = solutions_graph(auction, shares)
    expected = (yen(graph, 0, sink, 300) - padding) / 100
    assert kb.solve(auction, 300, kb.Scenario(shares=shares)).costs.tolist() == expected.tolist()


@pytest.mark.parametrize(
    ("items", "suppliers", "shares", "spread"),
    [
        (40, 4, 1, 5000),
        (700, 2, 1, 3),
        (2, 3, 60, 900),
        (2, 3, 60, 2),
        (6, 4, 5, 30),
        (1, 4, 50, 99),
    ],
)
def test_equal_to_merging_item_by_item_at_large_k(items, suppliers, shares, spread):
    rng, k = np.random.default_rng(items), 20_000
    prices = {
        f"I{i}": {f"S{s}": int(rng.integers(spread)) + 1 for s in range(suppliers)}
        for i in range(items)
    }
    bids = flat(prices, quantity=600)
    oracle, sums = Oracle(bids, {"decimals": 2}), np.zeros(1, dtype=np.int64)
    for item in prices:
        own = [int(sum(x.cost for x in split)) for split in oracle.splits(item, shares)]
        sums = np.sort(np.add.outer(sums, heapq.nsmallest(k, own)), axis=None)[:k]
    ranking = solved(bids, k, shares=shares)
    assert ranking.costs.tolist() == sums.tolist()
    noise = rng.integers(2**62, size=len(ranking.table))
    assert len(np.unique(ranking.forest.total(noise))) == len(ranking)


@pytest.mark.parametrize("shares", [1, 4, 100])
def test_astronomically_many_ties(shares):
    bids = flat({f"I{i}": dict.fromkeys("ABC", 2) for i in range(90)}, quantity=100)
    ranking = solved(bids, 50_000, shares=shares)
    assert (len(ranking), ranking.proven, set(ranking.costs)) == (50_000, 50_000, {18_000})
    assert len({key_of(ranking[at]) for at in range(0, 50_000, 500)}) == 100
    assert len(ranking[0].lines) == 90  # a tie is no reason to split
    assert np.array_equal(solved(bids, 50_000, shares=shares).spend, ranking.spend)


def test_one_item_and_one_supplier():
    ranking = solved(flat({"Bolt": {"Alder": 2.5}}, quantity=4), shares=4)
    assert (ranking.costs.tolist(), ranking.stop) == ([10], "exhausted")
    assert (ranking.evenness.tolist(), ranking.spend_moved.tolist()) == ([1], [0])
    with pytest.raises(IndexError):
        ranking[1]


def test_a_head_is_the_ranking_of_a_smaller_k():
    whole = solved(TIERS, 100, shares=2)
    head = whole.head(3)
    assert (head.costs.tolist(), head.proven, head.stop) == ([693.5, 698.55, 703.5], 3, "k")
    assert [key_of(a) for a in head] == [key_of(a) for a in whole[:3]]


def test_flat_bids_stay_whole_where_only_rounding_favours_a_split():
    bids = flat({"Pin": {"A": 1.004, "B": 1.004, "C": 0.5}}, quantity=2)
    ranking = solved(bids, rules=[{"kind": "item_suppliers", "suppliers": ["C"], "max": 0}])
    assert (ranking.shares, ranking.costs.tolist()) == (1, [2.01, 2.01])


def test_single_units_where_no_coarser_lots_fill_an_item():
    rows = zip("ABC", (333, 333, 334), strict=True)
    bids = [flat({"Resin": {s: 2}}, quantity=1000, capacity=most)[0] for s, most in rows]
    ranking = solved(bids)
    assert (ranking.shares, ranking[0].lines["units"].tolist()) == (1000, [333, 333, 334])


@pytest.mark.parametrize(
    ("row", "scenario", "reason"),
    [
        ({"capacity": 40}, {}, "100 are wanted, and its bidders' capacity adds up to 80"),
        ({"capacity": 60}, {"shares": 1}, "awarded whole, no offers add up to 100"),
        ({"share": 0.3}, {}, "the shares on offer do not add up"),
    ],
)
def test_an_item_that_cannot_be_filled_is_named(row, scenario, reason):
    bids = flat({"Glue": {"A": 1}}) + flat({"Resin": {"A": 2, "B": 3}}, quantity=100, **row)
    with pytest.raises(kb.InfeasibleError, match=f"Resin cannot be filled: {reason}") as caught:
        solved(bids, **scenario)
    assert caught.value.items == ("Resin",)


@pytest.mark.parametrize(
    "arguments",
    [{"k": 0}, {"k": 2.5}, {"k": 10**7 + 1}, {"by": "price"}, {"by": "risk"}, {"time_limit": 0}],
)
def test_bad_arguments(arguments):
    with pytest.raises(kb.InputError):
        kb.solve(kb.read_bids(TIERS), **arguments)


def test_major_items_vary_and_the_rest_stay():
    prices = {"Big": (70, 71), "Mid": (20, 25), "Small": (6, 6.1), "Tiny": (4, 4.01)}
    auction = auction_of(flat({i: dict(zip("AB", p, strict=True)) for i, p in prices.items()}))
    ranking = kb.solve(auction, distinct="major")
    assert (ranking.costs.tolist(), ranking.stop) == ([100, 101, 105, 106], "exhausted")


def test_choosing_the_lots_can_be_abandoned_but_outlasts_the_deadline():
    class Abandoned(Clock):
        def running(self):
            raise KeyboardInterrupt

    auction = tender(20, 4, tiers=True)
    with pytest.raises(KeyboardInterrupt):
        make_problem(auction, clock=Abandoned(1))
    assert kb.solve(auction, time_limit=1e-9).lots.tolist() == kb.solve(auction).lots.tolist()
