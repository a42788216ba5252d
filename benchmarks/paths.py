"""The k cheapest awards without rules, from a read auction to `costs`."""

import numpy as np
from scipy.sparse.csgraph import yen

import kbest_core as kb
from benchmarks.common import argsort_seconds, peak_megabytes, report, tender, timed
from benchmarks.peers import solutions_graph

MEASURES = ("costs", "spend", "winners", "evenness", "spend_moved", "risk", "shortfall")


def against_argsort(
    items: int, suppliers: int, shares: int | None, k: int, most: float = 0
) -> None:
    auction, scenario = tender(items, suppliers, tiers=True), kb.Scenario(shares=shares)
    seconds, _ = timed(lambda: kb.solve(auction, k, scenario).costs)
    ratio = seconds / argsort_seconds()
    case = f"{items:,} x {suppliers}, Q = {shares or 'as needed'}, k = {k:,}"
    target = f"at most {most}" if most else ""
    report(case, f"{seconds * 1e3:,.0f} ms, {ratio:.2f} argsorts", target, ratio <= most)


def with_all_measures() -> None:
    ranking = kb.solve(tender(200, 12, tiers=True), 10**6, kb.Scenario(shares=4))
    for name in MEASURES:
        getattr(ranking, name)


def against_yen() -> None:
    auction, scenario = tender(25, 6, tiers=True), kb.Scenario(shares=4)
    graph, sink, padding = solutions_graph(auction, 4)
    theirs, lengths = timed(lambda: yen(graph, 0, sink, 1000), 1)
    ours, costs = timed(lambda: kb.solve(auction, 1000, scenario).costs, 20)
    same = np.array_equal((lengths - padding) / 100, costs)
    measured = (
        f"{ours * 1e3:.1f} ms against {theirs:.2f} s for Yen, {theirs / ours:,.0f} times faster"
    )
    met = same and theirs / ours >= 500
    report("25 x 6, Q = 4, k = 1,000", measured, "500 times, with the same costs", met)


def main() -> None:
    report("One argsort of a million int64", f"{argsort_seconds() * 1e3:.0f} ms")
    against_argsort(200, 12, 4, 10**6, 3)
    peak = peak_megabytes(with_all_measures)
    report("The same with all measures", f"{peak:.0f} MB in all", "under 500 MB", peak < 500)
    against_yen()
    against_argsort(2000, 30, 4, 10**6, 10)
    against_argsort(200, 12, 100, 10**6, 50)
    against_argsort(200, 12, None, 10**6)
    against_argsort(200, 12, 4, 10**7)
    against_argsort(2000, 30, None, 10**6)
    against_argsort(20_000, 50, 1, 10**6)
