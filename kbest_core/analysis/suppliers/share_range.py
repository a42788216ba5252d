"""The least and the most of the spend that each supplier can hold within a premium."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from kbest_core.analysis.suppliers.extremes import End, Extremes, ShareRange, lag
from kbest_core.analysis.suppliers.shifting import Shifter
from kbest_core.model.forms import Cap, Form, Presence
from kbest_core.model.ranking import Ranking
from kbest_core.search.clock import Clock
from kbest_core.search.engine import search
from kbest_core.search.problem import Problem, scaled

TOLERANCE = 0.0005  # of the spend: half the last digit that a page shows
_ROUGH = 0.02
_SETS = (8, 48)  # of winners that are asked for


def share_ranges(
    problem: Problem, first: Ranking, within: float, clock: Clock, tolerance: float = TOLERANCE
) -> Iterator[tuple[ShareRange, ...]]:
    """Every supplier's range, again and again as the ranges widen and their doubt shrinks.

    All get a rough answer before any gets a fine one. It ends when no doubt is above `tolerance`,
    or time is up.
    """
    extremes = Extremes(problem, first, within)
    yield extremes.ranges()
    quick = clock.part(1 if problem.is_plain else 0.6)
    lines = first.forest.lines(0)
    shifters = _by_winners(extremes, quick.part(0.4)) or [
        Shifter(extremes, problem, lines, extremes.limit)
    ]
    yield extremes.ranges()
    for end in extremes.doubtful(tolerance):
        for shifter in shifters:
            if quick.running():
                shifter.trade(end)
        yield extremes.ranges()
    for end, turn in _turns(extremes, tolerance, quick, 5):
        extremes.bound(end, max(shifter.settle(end, tolerance, turn) for shifter in shifters))
        yield extremes.ranges()
    budgeted = None
    for gap, share in ((max(_ROUGH, tolerance), 0.5), (tolerance, 1.0), (tolerance, 2.0)):
        for end, turn in _turns(extremes, gap, clock, share):
            budgeted, moved = budgeted or _budgeted(problem, extremes.limit), True
            while moved and extremes.ends[end].doubt > gap and turn.running():
                moved = _push(extremes, budgeted, end, gap / 2, turn)
                yield extremes.ranges()


def _turns(
    extremes: Extremes, gap: float, clock: Clock, share: float
) -> Iterator[tuple[End, Clock]]:
    """Each end that is in doubt, with `share` times an equal part of the time left."""
    todo = extremes.doubtful(gap)
    for at, end in enumerate(todo):
        if extremes.ends[end].doubt > gap and clock.running():
            yield end, clock.part(min(1.0, share / (len(todo) - at)))


def _by_winners(extremes: Extremes, clock: Clock) -> list[Shifter]:
    """Where it matters who wins: one for each set of winners within the limit, if those are few."""
    problem, limit = extremes.problem, extremes.limit
    counted = any(not count.implied for count in problem.form.counts)
    for k in _SETS if counted or problem.form.implications or problem.fixed.any() else ():
        found = search(problem, k, clock, by_winners=True)
        shifters = []
        for at in np.flatnonzero(found.objective <= limit).tolist():
            extremes.offer(found.forest.take(slice(at, at + 1)))
            winners = problem.lines.suppliers(lines := found.forest.lines(at))
            own = problem.restricted(Form(banned=(~np.isin(problem.lines.supplier, winners),)))
            shifters.append(
                Shifter(extremes, own, lines, limit - int(problem.fixed[winners].sum()))
            )
        if found.horizon > limit and len(shifters) < k:
            return shifters
        if not clock.running():
            break
    return []


def _budgeted(problem: Problem, limit: int) -> Problem:
    """The problem with the limit as one more cap, which leaves its objective free."""
    everything = np.ones(len(problem.graph.lots), dtype=bool)
    charged = np.flatnonzero(problem.fixed)
    charges = tuple((Presence.of(s, everything), float(problem.fixed[s])) for s in charged)
    budget = Cap(problem.weights * 1.0, float(limit), exact=True, charges=charges)
    room = limit - problem.root.length - problem.fixed[problem.lines.supplier]
    asked = problem.restricted(Form(banned=(problem.root.detours > room,), caps=(budget,)))
    return replace(asked, fixed=problem.fixed * 0)


def _push(extremes: Extremes, budgeted: Problem, end: End, gap: float, clock: Clock) -> bool:
    """One step of Dinkelbach's method for a ratio. Returns whether the end moved."""
    share = extremes.ends[end].share
    whole = scaled(budgeted.graph, lag(budgeted.lines, end, share))
    # The search takes its gap as a part of the objective, of which the offset is the bulk.
    gap *= extremes.least_spend * whole.scale / max(whole.offset, 1)
    found = search(replace(budgeted, weights=whole.weights), 1, clock, gap=gap)
    if len(found.forest):
        extremes.offer(found.forest)
    extremes.bound(end, extremes.reach(end, share, (found.bound - whole.offset) / whole.scale))
    return extremes.ends[end].share != share
