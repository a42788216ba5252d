"""Dominance pruning against a sort and against moocore, and the size and speed of frontiers."""

import tracemalloc

import moocore
import numpy as np

from benchmarks.common import argsort_seconds, report, tender, timed
from kbest_core import solve
from kbest_core.analysis.tradeoff.dominance import unbeaten
from kbest_core.model.arrays import Floats
from kbest_core.search.clock import Clock
from kbest_core.search.frontier import Frontier, find_frontier
from kbest_core.search.frontier.sums import risk_values
from kbest_core.search.problem import make_problem


def _clouds(count: int, measures: int) -> dict[str, Floats]:
    """Shape (measures, count). Opposed measures are the hard case, as many points survive."""
    rng, ranking = np.random.default_rng(0), solve(tender(200, 12), count)
    awards = np.array([ranking.costs, -ranking.evenness, ranking.risk, ranking.shortfall])
    random = rng.random((measures, count))
    return {
        "shuffled cheapest awards": awards[:measures, rng.permutation(count)].copy(),
        "random points": random,
        "opposed points": random / random.sum(axis=0) + rng.normal(0, 0.01, random.shape),
    }


def _pruning(name: str, columns: Floats) -> None:
    rows = np.ascontiguousarray(columns.T)
    seconds, kept = timed(lambda: unbeaten(list(columns)), 5)
    library, marked = timed(lambda: moocore.is_nondominated(rows), 5)
    assert sorted(kept) == np.flatnonzero(marked).tolist()
    case = f"Pruning {len(rows):,} {name} on {len(columns)} measures"
    measured = f"{len(kept):,} kept in {seconds:.3f} s, {seconds / library:.2f} × moocore"
    if len(columns) == 2:
        ratio = seconds / timed(lambda: np.argsort(columns[0]), 5)[0]
        report(case, f"{measured}, {ratio:.2f} × their argsort", "3 × argsort", ratio <= 3)
    else:
        report(case, measured, "1 × moocore", seconds <= library)


def _frontier(items: int, suppliers: int, tolerance: float, target: float) -> None:
    problem = make_problem(tender(items, suppliers))

    def work() -> Frontier:
        return find_frontier(problem, risk_values(problem), Clock(600), tolerance)

    seconds, found = timed(work)
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    within = found.tolerance is not None and found.tolerance <= tolerance
    report(
        f"Frontier of {items:,} × {suppliers}",
        f"{len(found):,} awards at tolerance {found.tolerance} in {seconds:.2f} s, "
        f"{seconds / argsort_seconds():.1f} × argsort, {peak / 1e6:.0f} MB",
        f"{target:g} s and 2 GB",
        within and seconds <= target and peak < 2e9,
    )


def main() -> None:
    for count, measures in ((10**6, 2), (10**5, 4)):
        for name, columns in _clouds(count, measures).items():
            _pruning(name, columns)
    _frontier(200, 12, 0, 1)
    _frontier(2000, 30, 0.001, 10)
