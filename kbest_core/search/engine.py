"""Chooses the methods. They share one pool, so each gains from what another found."""

import math
from typing import Literal

import numpy as np

from kbest_core.model.arrays import ABSENT
from kbest_core.search.clock import Clock
from kbest_core.search.methods.regions import RegionSearch
from kbest_core.search.methods.solver import solve_whole
from kbest_core.search.methods.states import search_states
from kbest_core.search.paths import shortest_paths
from kbest_core.search.pool import Found, Pool
from kbest_core.search.problem import Problem

Method = Literal["regions", "states", "solver"]

_LEVELS = 2048  # values of a sum in the constrained graph
_FEW_AWARDS = 1 << 21
_FIRST_TURNS = 3  # of the regions, before all awards are listed
_FEW_TIES = 10
_SCATTERS = 200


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
    if problem.accept:
        regions.run(clock, turns=1)
        _scatter_ties(pool, clock.part(0.5))
    elif _awards_at_most(problem) <= _FEW_AWARDS:
        regions.run(clock, turns=_FIRST_TURNS)
        _list_all(pool, clock)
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


def _awards_at_most(problem: Problem) -> int:
    bidders, lots = problem.pricing.has_bid.sum(axis=1).tolist(), problem.graph.lots.tolist()
    count = 1
    for suppliers, parts in zip(bidders, lots, strict=True):
        count = min(count * math.comb(suppliers + parts - 1, parts), ABSENT)
    return count


def _list_all(pool: Pool, clock: Clock) -> None:
    """Where rules are tight and awards are few, nothing is faster than to check them all."""
    if not pool.done and clock.running():
        paths = shortest_paths(pool.problem.root, pool.affordable(_FEW_AWARDS + 1, clock))
        pool.prove(min(paths.horizon, pool.offer(paths.forest, clock)), clock)


def _scatter_ties(pool: Pool, clock: Clock) -> None:
    """A list of very many ties varies few items, so `accept` also gets them in random orders."""
    problem, rng = pool.problem, np.random.default_rng(0)
    tied = problem.root.detours == 0
    if problem.lines.share[tied].sum() < len(problem.graph.lots) + _FEW_TIES:
        return
    for _ in range(_SCATTERS):
        if not pool.done and clock.running():
            # A taste for each supplier reaches awards with few winners as well as with many.
            taste = rng.random(len(problem.fixed))[problem.lines.supplier] * rng.exponential()
            weights = (rng.random(len(tied)) + taste) * problem.lines.lots * 2**20
            shuffled = problem.weigh(weights.astype(np.int64), tied)
            pool.offer(shortest_paths(shuffled, min(pool.k, 64)).forest, clock)
