"""A lower bound on a count under rules that span items, from awards like a valid one."""

from dataclasses import replace

import numpy as np

from kbest_core.analysis.headroom.counting import count_paths
from kbest_core.model.arrays import Floats, Ints
from kbest_core.model.forest import Forest
from kbest_core.model.forms import Form
from kbest_core.search.checker import Batch, slack
from kbest_core.search.clock import Clock
from kbest_core.search.methods.events import CLOSED, OPEN, Events
from kbest_core.search.problem import Problem

_ALLOWANCE = 1 << 40


def count_alike(problem: Problem, award: Ints, limit: int, clock: Clock) -> int:
    """How many awards within the limit are so like a valid one that they cannot break a rule.

    They have its winners, and each winner keeps one of its items. Under caps, the parts that
    they use of the room under each cap and under the limit add up to at most 1.
    """
    if problem.form.spreads or problem.accept or problem.state_rules:
        return 0
    lines, events = problem.lines, Events(problem)
    present, held = events.stake(award) > 0, np.zeros_like(problem.pricing.has_bid)
    own = lines.take(award)
    for g in np.flatnonzero(present):
        kept = np.where(events.all[g].among(own), own.cost, -1).argmax()
        held[own.item[kept], own.supplier[kept]] = True
    banned = ~events.usable(np.where(present, OPEN, CLOSED))
    alike = problem.restricted(Form(banned=(banned,), required=(held,)))
    batch = Batch(problem, Forest.of([award]))
    room = limit - int(batch.objective[0])
    if room < 0:
        return 0
    if not problem.form.caps:
        return count_paths(alike, int(problem.weights[award].sum()) + room, clock).least

    used = _room_used(problem, award, problem.weights * 1.0, room)
    for cap in problem.form.caps:
        if np.isfinite(excess := float(batch.excess(cap)[0])):
            used += _room_used(problem, award, cap.values, -excess - 2 * slack(problem, cap))
    # An item that the award splits stays as it is: a part of its split may use room.
    split = (np.bincount(own.item) > 1)[lines.item]
    used[split], used[award] = np.inf, 0
    weights = np.ceil(np.minimum(used, 2) * _ALLOWANCE * (1 + 1e-9)).astype(np.int64)
    alike = replace(alike.restricted(Form(banned=(used > 1,))), weights=weights)
    return count_paths(alike, _ALLOWANCE, clock).least


def _room_used(problem: Problem, award: Ints, values: Floats, room: float) -> Floats:
    """By line: at least the part of `room` that it takes, over what the award has on its item."""
    lines = problem.lines
    had = np.bincount(lines.item[award], values[award])[lines.item] * lines.share
    more = np.maximum(values - had + 1e-15 * np.abs(had) * (lines.share < 1), 0)
    return more / room if room > 0 else np.where(more > 0, np.inf, 0.0)
