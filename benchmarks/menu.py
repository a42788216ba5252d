"""The closest pair in a menu of 8 within 1%, by both methods, and what finding it takes."""

import json
from statistics import median

from benchmarks.common import SHARED, argsort_seconds, report, tender, timed
from kbest_core import Scenario
from kbest_core.analysis.local_search.starts import starting_list
from kbest_core.analysis.menu import Menu
from kbest_core.analysis.menu.clusters import cluster_menu
from kbest_core.analysis.menu.spread import spread_menu
from kbest_core.reading import ReadOptions, Source, read
from kbest_core.search.clock import Clock
from kbest_core.search.problem import Problem, make_problem
from kbest_core.search.solve import rank

SIZE, WITHIN = 8, 0.01

_RULES = {
    "at most 3 suppliers": {"kind": "supplier_count", "max": 3},
    "at most 12% of spend each": {"kind": "total", "of": "spend_share", "each": True, "max": 0.12},
}


def _spread(problem: Problem) -> Menu:
    listed = starting_list(problem, rank(problem, 1, Clock(60)), Clock(60))
    return spread_menu(problem, listed, SIZE, WITHIN, Clock(60))


def _pair(menu: Menu) -> str:
    return f"{menu.closest_pair or 0:.2%} among {len(menu.awards)}"


def _real_tenders() -> None:
    folder, ratios = SHARED / "bids", []
    if not folder.is_dir():
        report("real tenders", "skipped, as ../shared is absent")
        return
    for name, expected in json.loads((folder / "expected.json").read_text()).items():
        where = dict(option.split("=") for option in expected.get("options", [])[1::2])
        reading = read([Source.from_path(folder / name)], ReadOptions().changed(where=where))
        problem = make_problem(reading.auction)
        spread = _spread(problem)
        clusters = cluster_menu(problem, rank(problem, 100_000, Clock(60)), SIZE, WITHIN)
        measured = f"spread {_pair(spread)}, k-means {_pair(clusters.menu)}"
        if floor := expected.get("menu_floor"):
            ratios.append((spread.closest_pair or 0) / floor * (len(spread.awards) == SIZE))
            report(name, measured, f"at least {floor:.1%}", ratios[-1] >= 1)
        else:
            report(name, measured)
    report("median over the floors", f"{median(ratios):.2f}x", "1.1x", median(ratios) >= 1.1)


def _took(seconds: float) -> str:
    return f"{seconds:.2f} s, {seconds / argsort_seconds():.0f}x argsort"


def main() -> None:
    _real_tenders()
    auction = tender(200, 12)
    problem = make_problem(auction)
    seconds, menu = timed(lambda: _spread(problem))
    report("spread, 200 x 12", f"{_pair(menu)}, {_took(seconds)}", "about 2 s", seconds <= 2.2)
    for name, rule in _RULES.items():
        ruled = make_problem(auction, Scenario(rules=[rule]))
        seconds, menu = timed(lambda ruled=ruled: _spread(ruled), 1)
        report(f"spread, 200 x 12, {name}", f"{_pair(menu)}, {_took(seconds)}")
    ranking = rank(problem, 10**6, Clock(60))
    seconds, clusters = timed(lambda: cluster_menu(problem, ranking, SIZE, WITHIN))
    report("k-means, 200 x 12, k = 1,000,000", f"{_pair(clusters.menu)}, {_took(seconds)}")
