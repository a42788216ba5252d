"""The closest pair in a menu of 8 within 1%, by both methods, and what finding it takes."""

from functools import partial
from statistics import median

from benchmarks.measuring import Run, against_argsort, measure, report
from benchmarks.tenders import SHARED, public_tenders, tender
from kbest_core import Scenario
from kbest_core.analysis.local_search.starts import starting_list
from kbest_core.analysis.menu import Menu
from kbest_core.analysis.menu.clusters import cluster_menu
from kbest_core.analysis.menu.spread import spread_menu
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


def _public_tenders() -> None:
    ratios = []
    for name, auction, facts in public_tenders():
        problem = make_problem(auction)
        run = measure(partial(_spread, problem), 1)
        clusters = cluster_menu(problem, rank(problem, 100_000, Clock(60)), SIZE, WITHIN)
        measured = f"{_found(run)}; k-means gives {_pair(clusters.menu)}"
        if floor := facts.get("menu_floor"):
            ratios.append((run.result.closest_pair or 0) / floor * (len(run.result.awards) == SIZE))
            report(name, measured, f"at least {floor:.1%}", ratios[-1] >= 1)
        else:
            report(name, measured)
    middle = median(ratios)
    report("The median over those floors", f"{middle:.2f} times", "1.1 times", middle >= 1.1)


def _found(run: Run[Menu]) -> str:
    return f"{_pair(run.result)} in {against_argsort(run)}"


def main() -> None:
    auction = tender(200, 12)
    problem = make_problem(auction)
    run = measure(partial(_spread, problem))
    report("200 x 12", _found(run), "about 2 s", run.seconds <= 2.2)
    for name, rule in _RULES.items():
        ruled = make_problem(auction, Scenario(rules=[rule]))
        report(f"200 x 12, {name}", _found(measure(partial(_spread, ruled), 1)))
    ranking = rank(problem, 10**6, Clock(60))
    run = measure(lambda: cluster_menu(problem, ranking, SIZE, WITHIN).menu)
    report("200 x 12, k-means at k = 1,000,000", _found(run))
    if SHARED.is_dir():
        _public_tenders()
