"""Chooses the methods. They share one pool, so each gains from what another found."""

from typing import Literal

from kbest_core.model.arrays import ABSENT
from kbest_core.search.clock import Clock
from kbest_core.search.paths import shortest_paths
from kbest_core.search.pool import Found, Pool
from kbest_core.search.problem import Problem
from kbest_core.search.regions import RegionSearch
from kbest_core.search.solver import solve_whole
from kbest_core.search.states import search_states

Method = Literal["regions", "states", "solver"]

_LEVELS = 2048  # values of a sum in the constrained graph


def search(
    problem: Problem,
    k: int,
    clock: Clock,
    *,
    by_winners: bool = False,
    gap: float = 0,
    method: Method | None = None,
) -> Found:
    """The k valid awards of least objective, or the best found in time.

    `by_winners` keeps the best of each set of winners. With a `gap`, it stops once it has k
    awards and the best is within that fraction of the bound; infinity takes any k. `method` is
    for tests.
    """
    if problem.root.length >= ABSENT or (problem.is_plain and not by_winners and not method):
        paths = shortest_paths(problem.root, k)
        return Found(paths.forest, paths.lengths, paths.horizon)
    pool = Pool(problem, k, by_winners, gap)
    if method == "states":
        search_states(pool, clock, _LEVELS)
    elif method == "solver":
        solve_whole(pool, clock)
    elif method == "regions":
        RegionSearch(pool).run(clock)
    else:
        _take_turns(pool, clock)
    return pool.found()


def _take_turns(pool: Pool, clock: Clock) -> None:
    """Regions settle nearly everything, so the others get a turn only where they stall."""
    problem = pool.problem
    if problem.state_rules:
        search_states(pool, clock.part(0.8), _LEVELS)
    regions = RegionSearch(pool)
    regions.run(clock, pause=min(clock.left / 4, 5))
    # Each sum multiplies the states.
    if not pool.done and not problem.state_rules and len(problem.form.caps) <= 1:
        search_states(pool, clock.part(0.15, 5), _LEVELS, most_edges=2_000_000)
    if not pool.done:
        regions.run(clock, pause=min(clock.left / 3, 20))
    if not pool.done and regions.events.all and not pool.proven and clock.running():
        solve_whole(pool, clock.part(0.6))
    if not pool.done and clock.running():
        regions.run(clock)
