"""The k cheapest awards without rules, from a read auction to `costs`."""

import numpy as np
from scipy.sparse.csgraph import yen

import kbest_core as kb
from benchmarks.measuring import against, against_argsort, measure, report
from benchmarks.peers import solutions_graph
from benchmarks.tenders import tender

MEASURES = ("costs", "spend", "winners", "evenness", "spend_moved", "risk", "shortfall")


def cheapest(items: int, suppliers: int, shares: int | None, k: int, most: float = 0) -> None:
    auction, scenario = tender(items, suppliers, tiers=True), kb.Scenario(shares=shares)
    run = measure(lambda: kb.solve(auction, k, scenario).costs, 5)
    case = f"{items:,} x {suppliers}, Q = {shares or 'as needed'}, k = {k:,}"
    report(case, against_argsort(run), f"{most} argsorts" if most else "", run.argsorts <= most)


def with_all_measures() -> None:
    auction = tender(200, 12, tiers=True)

    def work() -> None:
        ranking = kb.solve(auction, 10**6, kb.Scenario(shares=4))
        for name in MEASURES:
            getattr(ranking, name)

    run = measure(work, 1)
    report("The same with every measure", against_argsort(run), "500 MB", run.peak < 500)


def against_yen() -> None:
    auction, scenario = tender(25, 6, tiers=True), kb.Scenario(shares=4)
    graph, sink, padding = solutions_graph(auction, 4)
    ours = measure(lambda: kb.solve(auction, 1000, scenario).costs, 20)
    theirs = measure(lambda: yen(graph, 0, sink, 1000), 1)
    same = np.array_equal((theirs.result - padding) / 100, ours.result)
    met = same and theirs.seconds / ours.seconds >= 500
    target = "500 times, with the same costs"
    report("25 x 6, Q = 4, k = 1,000", against(ours, "SciPy's Yen", theirs), target, met)


def main() -> None:
    cheapest(200, 12, 4, 10**6, 1.5)
    with_all_measures()
    against_yen()
    cheapest(2000, 30, 4, 10**6, 10)
    cheapest(200, 12, 100, 10**6, 50)
    cheapest(200, 12, None, 10**6)
    cheapest(2000, 30, None, 10**6)
