"""Rankings under rules, against HiGHS on the textbook model."""

import json

import kbest_core as kb
from benchmarks.common import SHARED, peak_megabytes, report, tender, timed
from benchmarks.peers import textbook_model
from kbest_core.search.clock import Clock
from kbest_core.search.engine import search
from kbest_core.search.problem import make_problem

PEER_SECONDS = 120


def at_most(count: int, *others: dict) -> kb.Scenario:
    return kb.Scenario(rules=[{"kind": "supplier_count", "max": count}, *others])


def three_of_twelve() -> None:
    auction = tender(200, 12)
    ours, ranking = timed(lambda: kb.solve(auction, 10_000, at_most(3)))
    theirs, best = timed(lambda: textbook_model(auction, 3, None, PEER_SECONDS, 0), 1)
    same = ranking.proven == 10_000 and abs(best.fun - ranking.costs[0]) < 0.005
    measured = f"{ours * 1e3:.0f} ms against {theirs:.1f} s, {theirs / ours:,.0f} times faster"
    case = "200 x 12, at most 3, k = 10,000"
    report(case, measured, "20 times, all proven, same best", same and theirs / ours >= 20)


def four_of_thirty() -> kb.Ranking:
    return kb.solve(tender(2000, 30), 10_000, at_most(4))


def capped(seed: int) -> None:
    auction = tender(200, 12, edge=0.06, seed=seed)  # suppliers differ enough for the cap to bind
    scenario = at_most(4, {"kind": "total", "of": "spend_share", "each": True, "max": 0.3})
    ours, found = timed(
        lambda: search(make_problem(auction, scenario), 100, Clock(30), gap=1e-4), 1
    )
    theirs, best = timed(lambda: textbook_model(auction, 4, 0.3, PEER_SECONDS, 1e-4), 1)
    gap = 1 - found.bound / found.objective[0]
    measured = f"gap {gap:.4%} after {ours:.2f} s; HiGHS {best.mip_gap:.4%} after {theirs:.1f} s"
    met = gap <= 1e-4 and len(found.forest) == 100 and ours < theirs
    report(f"200 x 12, at most 4 and 30% each, k = 100, seed {seed}", measured, "0.01% sooner", met)
    seconds, ranking = timed(lambda: kb.solve(auction, 100, scenario), 1)
    price = ranking.costs[0] / kb.solve(auction, 1, at_most(4)).costs[0] - 1
    measured = f"{ranking.proven} proven after {seconds:.1f} s; the cap costs {price:.2%}"
    report("The same, run to its end", measured)


def real_tenders() -> None:
    slowest, proven = (0.0, ""), True
    for name, facts in json.loads((SHARED / "bids/expected.json").read_text()).items():
        where = dict(option.split("=") for option in facts.get("options", [])[1::2])
        auction = kb.read_bids(SHARED / "bids" / name, where=where)
        for most in range(1, len(auction.suppliers) + 1):
            if facts["at_most"].get(str(most), 1):
                seconds, ranking = timed(lambda a=auction, n=most: kb.solve(a, 1000, at_most(n)), 1)
                slowest = max(slowest, (seconds, f"{name}, at most {most}"))
                proven &= ranking.stop != "time_limit"
    measured = f"slowest {slowest[0]:.2f} s ({slowest[1]})"
    met = proven and slowest[0] < 1.5
    report("Real tenders, at most n, k = 1,000", measured, "all proven, about a second", met)


def published_optima() -> None:
    for name in json.loads((SHARED / "orlib/expected.json").read_text()):
        auction = kb.read_bids(SHARED / f"orlib/{name}.csv", zero="free")
        scenario = kb.read_scenario(SHARED / f"orlib/{name}.toml")
        seconds, ranking = timed(lambda a=auction, s=scenario: kb.solve(a, 10, s), 1)
        report(f"OR-Library {name}, k = 10", f"{ranking.proven} proven after {seconds:.2f} s")


def main() -> None:
    three_of_twelve()
    seconds, ranking = timed(four_of_thirty, 1)
    peak = peak_megabytes(four_of_thirty)
    measured = f"{ranking.proven:,} proven after {seconds:.2f} s, {peak:.0f} MB"
    met = ranking.proven == 10_000 and peak < 2000
    report("2,000 x 30, at most 4, k = 10,000", measured, "proven in 30 s, under 2 GB", met)
    for seed in range(4):
        capped(seed)
    if SHARED.is_dir():
        real_tenders()
        published_optima()
