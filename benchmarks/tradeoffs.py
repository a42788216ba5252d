"""Dominance pruning against a sort and against moocore, and the size and speed of frontiers."""

import moocore
import numpy as np

from benchmarks.measuring import against, against_argsort, measure, report
from benchmarks.tenders import tender
from kbest_core import solve
from kbest_core.analysis.tradeoff.dominance import unbeaten
from kbest_core.model.arrays import Floats
from kbest_core.search.clock import Clock
from kbest_core.search.frontier import find_frontier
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
    ours = measure(lambda: unbeaten(list(columns)), 5)
    theirs = measure(lambda: moocore.is_nondominated(rows), 5)
    assert sorted(ours.result) == np.flatnonzero(theirs.result).tolist()
    case = f"Pruning {len(rows):,} {name} on {len(columns)} measures, to {len(ours.result):,}"
    measured = against(ours, "moocore", theirs)
    if len(columns) == 2:
        ratio = ours.seconds / measure(lambda: np.argsort(columns[0]), 5).seconds
        report(case, f"{measured}; {ratio:.2f} times their argsort", "3 argsorts", ratio <= 3)
    else:
        report(case, measured, "no slower", ours.seconds <= theirs.seconds)


def _frontier(items: int, suppliers: int, tolerance: float, target: float) -> None:
    problem = make_problem(tender(items, suppliers))
    run = measure(lambda: find_frontier(problem, risk_values(problem), Clock(600), tolerance))
    found = run.result
    within = found.tolerance is not None and found.tolerance <= tolerance
    case = f"Frontier of {items:,} x {suppliers}: {len(found):,} awards, within {found.tolerance}"
    met = within and run.seconds <= target and run.peak < 2000
    report(case, against_argsort(run), f"{target:g} s and 2 GB", met)


def main() -> None:
    for count, measures in ((10**6, 2), (10**5, 4)):
        for name, columns in _clouds(count, measures).items():
            _pruning(name, columns)
    _frontier(200, 12, 0, 1)
    _frontier(2000, 30, 0.001, 10)
