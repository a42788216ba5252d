"""Rankings under rules, against HiGHS on the textbook model, which finds only the best award."""

import json
from functools import partial

import kbest_core as kb
from benchmarks.measuring import against, against_argsort, measure, report
from benchmarks.peers import textbook_model
from benchmarks.tenders import SHARED, public_tenders, tender
from kbest_core.search.clock import Clock
from kbest_core.search.engine import search
from kbest_core.search.problem import make_problem

PEER_SECONDS = 120


def at_most(count: int, *others: dict) -> kb.Scenario:
    return kb.Scenario(rules=[{"kind": "supplier_count", "max": count}, *others])


def three_of_twelve() -> None:
    auction = tender(200, 12)
    ours = measure(lambda: kb.solve(auction, 10_000, at_most(3)))
    theirs = measure(lambda: textbook_model(auction, 3, None, PEER_SECONDS, 0), 1)
    same = ours.result.proven == 10_000 and abs(theirs.result.fun - ours.result.costs[0]) < 0.005
    met = same and theirs.seconds / ours.seconds >= 20
    case, target = "200 x 12, at most 3, k = 10,000", "20 times, all proven, the same best"
    report(case, against(ours, "HiGHS", theirs), target, met)


def four_of_thirty() -> None:
    run = measure(partial(kb.solve, tender(2000, 30), 10_000, at_most(4)), 1)
    met = run.result.proven == 10_000 and run.peak < 2000
    case, target = "2,000 x 30, at most 4, k = 10,000", "all proven in 30 s and 2 GB"
    report(case, against_argsort(run), target, met)


def capped(seed: int) -> None:
    auction = tender(200, 12, edge=0.06, seed=seed)  # suppliers differ enough for the cap to bind
    scenario = at_most(4, {"kind": "total", "of": "spend_share", "each": True, "max": 0.3})
    ours = measure(lambda: search(make_problem(auction, scenario), 100, Clock(30), gap=1e-4), 1)
    theirs = measure(lambda: textbook_model(auction, 4, 0.3, PEER_SECONDS, 1e-4), 1)
    found = ours.result
    close = 1 - found.bound / found.objective[0] <= 1e-4 and len(found.forest) == 100
    case = f"200 x 12, at most 4 and 30% each, k = 100, seed {seed}"
    met = close and ours.seconds < theirs.seconds
    report(case, against(ours, "HiGHS", theirs), "a 0.01% gap sooner", met)
    whole = measure(lambda: kb.solve(auction, 100, scenario), 1)
    report("The same, run to its end", f"{against_argsort(whole)}; {whole.result.proven} proven")


def few_suppliers_on_public_tenders() -> None:
    runs = {
        f"{name}, at most {most}": measure(partial(kb.solve, auction, 1000, at_most(most)), 1)
        for name, auction, facts in public_tenders()
        for most in range(1, len(auction.suppliers) + 1)
        if facts["at_most"].get(str(most), 1)
    }
    name, slowest = max(runs.items(), key=lambda named: named[1].seconds)
    met = slowest.seconds < 1.5 and all(run.result.stop != "time_limit" for run in runs.values())
    case = f"Public tenders, at most n, k = 1,000; the slowest is {name}"
    report(case, against_argsort(slowest), "all proven, in about a second", met)


def published_optima() -> None:
    for name in json.loads((SHARED / "orlib/expected.json").read_text()):
        auction = kb.read_bids(SHARED / f"orlib/{name}.csv", zero="free")
        scenario = kb.read_scenario(SHARED / f"orlib/{name}.toml")
        run = measure(partial(kb.solve, auction, 10, scenario), 1)
        met = run.result.proven == 10
        report(f"OR-Library {name}, k = 10", against_argsort(run), "all proven", met)


def main() -> None:
    three_of_twelve()
    four_of_thirty()
    for seed in range(4):
        capped(seed)
    if SHARED.is_dir():
        few_suppliers_on_public_tenders()
        published_optima()
