"""Lists the awards that just meet tight caps, which the tilted order alone buries.

Items are decided one by one, those that move the caps most first. Every set of prices on the
caps gives a partial award a lower bound; near the end, high prices expose a cap that can no longer
be met, and low ones the room that can no longer be used. The partial awards of least bound go on,
and the least bound that is dropped limits what is proven.
"""

import math
from collections.abc import Sequence

import numpy as np

from kbest_core.model.arrays import ABSENT, Floats, Ints, offsets, smallest
from kbest_core.model.forest import Changes, Forest
from kbest_core.model.forms import Cap, largest_sum
from kbest_core.search.checker import slack
from kbest_core.search.clock import Clock
from kbest_core.search.methods.tilt import Tilt
from kbest_core.search.paths import Paths, children
from kbest_core.search.problem import Problem
from kbest_core.search.splits import list_splits

_PRICE_SETS = 72
_MOST_SPLITS = 100_000
_MOST_STEPS = 15_000_000  # of listing them, which cannot be stopped


def guided_paths(
    problem: Problem, tilt: Tilt, more: Sequence[Cap], width: int, below: int, clock: Clock
) -> Paths | None:
    """Up to `width` awards that weigh less than `below`, and may meet the tilt's caps and `more`.

    The lengths and the horizon are true weights. None if time runs out.
    """
    edges = len(problem.fixed) * sum(block.lots for block in problem.graph.blocks)
    base, count = tilt.weighted.length, min(4 * width, _MOST_SPLITS, 1 + _MOST_STEPS // edges)
    if (limit := tilt.length(below) - base - 1) < 0:
        return Paths(Forest.of([]), np.zeros(0, dtype=np.int64), below)
    best, others = list_splits(tilt.weighted, count, limit)
    horizon = below if len(others) < count else tilt.weight(base + int(others.detour.max()))
    root, swaps = Changes.adding([best.lines.line]), others.lines.less(best.lines.take(others.item))

    caps, start = [*tilt.caps, *more], int(root.total(problem.weights)[0])
    moves = np.array([swaps.total(cap.values) for cap in caps]).T  # (splits, caps)
    excess = np.array([root.total(c.values)[0] - c.bound - slack(problem, c) for c in caps])
    own = np.append(tilt.prices, np.zeros(len(more)))
    prices = _price_sets(own, others.detour / tilt.scale, moves, excess)  # (caps, sets)
    sizes = np.array([largest_sum(problem.lines, cap.values) + abs(cap.bound) for cap in caps])
    extra = swaps.total(problem.weights)
    # Bounds are over `start`, one for each set of prices, less a margin for float error.
    scores = extra[:, None] + moves @ prices
    bounds = (excess @ prices - 1e-13 * (sizes @ prices + np.abs(extra * 1.0).sum()))[None]

    firsts = np.flatnonzero(np.diff(others.item, prepend=-1))
    runs = [slice(*ends) for ends in zip(firsts, [*firsts[1:], len(others)], strict=False)]
    gains = [np.minimum(scores[run].min(axis=0), 0) for run in runs]
    bounds += np.sum(gains, axis=0)
    impact = np.abs(moves) @ (own + prices.mean(axis=1) * 1e-3 / np.maximum(prices.max(), 1e-300))
    detour = node = np.zeros(1, dtype=np.int64)
    parents, changes, size = [np.array([-1])], [np.array([0])], 1
    for at in np.argsort([-impact[run].max() for run in runs], kind="stable"):
        if not clock.running():
            return None
        run, reach = runs[at], tilt.length(horizon) - base
        source, split = children(detour, others.detour[run], reach, 3 * width, 2 * width)
        split += run.start
        longer = detour[source] + others.detour[split]
        if len(source) >= 2 * width:
            horizon = min(horizon, tilt.weight(base + int(longer.max())))
        bounds -= gains[at]
        bounds = np.concatenate([bounds, bounds[source] + scores[split]])
        bound = bounds.max(axis=1)
        alive = np.flatnonzero(bound <= below - start - 1)
        fits = smallest(bound[alive], width)
        if not fits.all():
            horizon = min(horizon, start + math.ceil(bound[alive[~fits]].min()))
        keep = alive[fits]
        new = keep[keep >= len(node)] - len(node)
        parents.append(node[source[new]])
        changes.append(split[new] + 1)
        node = np.append(node[keep[: len(keep) - len(new)]], size + np.arange(len(new)))
        bounds, detour, size = bounds[keep], np.append(detour, longer)[keep], size + len(new)
    ends = offsets(np.array([len(generation) for generation in parents]))
    nodes = (np.concatenate(parents), np.concatenate(changes), ends, node)
    forest = Forest(Changes.join([root, swaps]), *nodes).take(np.argsort(bounds.max(axis=1)))
    lengths: Ints = forest.total(problem.weights)
    return Paths(forest, lengths, min(horizon, ABSENT))


def _price_sets(own: Floats, detours: Floats, moves: Floats, excess: Floats) -> Floats:
    """The tilt's own prices, all of them scaled, and each raised or lowered by itself.

    A price matters where it passes the ratio of some split's detour to what it moves the cap.
    """
    sets = [own * factor for factor in (1, 0, 0.5, 0.85, 1.2, 2)]
    breakable = np.flatnonzero((own > 0) | (excess + np.maximum(moves, 0).sum(axis=0) > 0))
    steps = int(np.clip(_PRICE_SETS // max(2 * len(breakable), 1), 2, 6))
    for cap in breakable:
        moved = np.abs(moves[:, cap]) > 0
        ratios = detours[moved] / np.abs(moves[moved, cap]) + own[cap] * 1e-3
        ratios = ratios[ratios > 1e-12] if (ratios > 1e-12).any() else np.ones(1)
        ups = [*np.quantile(ratios, np.geomspace(0.04, 0.6, steps)), ratios.max() * 100]
        downs = own[cap] * np.geomspace(1, 0.03, steps) if own[cap] else ()
        for change in (*ups, *(-down for down in downs)):
            sets.append(np.maximum(own + change * (np.arange(len(own)) == cap), 0))
    return np.array(sets).T
