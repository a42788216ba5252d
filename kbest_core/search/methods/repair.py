"""Mends an award that nearly meets the caps, one item at a time. It proves nothing."""

import numpy as np

from kbest_core.model.arrays import Bools, Floats, Ints, smallest
from kbest_core.model.forest import Changes
from kbest_core.model.forms import Cap
from kbest_core.model.measures import evenness
from kbest_core.search.graph import Weighted
from kbest_core.search.methods.tilt import Mix, Tilt
from kbest_core.search.problem import Problem, scaled
from kbest_core.search.splits import list_splits

_SPLITS = 1000  # of least tilted detour, and as many whole items
_MOST_MOVES = 150
_MOST_CELLS = 50_000_000  # moves × splits × sums


def repaired(problem: Problem, tilt: Tilt, usable: Bools, caps: list[Cap]) -> Ints | None:
    """The lines of an award near the tilt's mix that meets these caps and the bounds on evenness.

    Each move removes the most fault for its weight. Where none helps, what is broken counts more.
    """
    lines, spreads = problem.lines, problem.form.spreads
    if tilt.mix is None or not (caps or spreads):
        return None
    splits = _candidates(problem, tilt.weighted, tilt.mix, usable)
    item, weight = lines.item[splits.line[splits.starts[:-1]]], splits.total(problem.weights)
    choice = np.argsort(item[: len(problem.graph.lots)])
    own = lines.take(splits.line)
    local = Changes(splits.starts, np.arange(len(own)), splits.sign)
    rows = [splits.total(cap.values) for cap in caps]
    for spread in spreads:
        cost = own.cost * spread.lines[splits.line] * 1.0
        rows += [local.total(cost * (own.supplier == s)) for s in own.suppliers()]
    values, count = np.array(rows), len(caps)
    bounds = np.array([cap.bound for cap in caps]).reshape(-1, 1)
    sizes = np.abs(values[:count]).max(axis=1, keepdims=True)
    sizes[sizes == 0] = 1

    def faults(sums: Floats) -> Floats:
        spends = np.split(sums[count:], len(spreads)) if spreads else []
        short = [1 - evenness(x) / s.least for x, s in zip(spends, spreads, strict=True)]
        return np.maximum(np.vstack([(sums[:count] - bounds) / sizes, *short]), 0)

    stress = np.ones(count + len(spreads))
    for _ in range(min(_MOST_MOVES, _MOST_CELLS // values.size)):
        sums, held = values[:, choice].sum(axis=1, keepdims=True), choice[item]
        if not (now := faults(sums)).any():
            return splits.take(choice).line
        mended = stress @ (now - faults(sums + values - values[:, held]))
        if mended.max() <= 1e-9 * (stress @ now)[0]:
            stress *= np.where(now[:, 0] > 0, 3, 1)
            continue
        # A move that mends next to nothing would only use up the moves.
        useful = mended >= mended.max() / 20
        rate = (weight - weight[held])[useful] / mended[useful]
        move = np.flatnonzero(useful)[rate.argmin()]
        choice[item[move]] = move
    return None


def _candidates(problem: Problem, tilted: Weighted, mix: Mix, usable: Bools) -> Changes:
    """Splits to choose from. The first, one an item, are nearest to the shares of the mix."""
    lines, start = problem.lines, mix.largest
    if (lines.of[mix.mixed] > 1).any():
        shares, at = np.zeros(problem.pricing.has_bid.shape), mix.splits.line
        np.add.at(shares, (lines.item[at], lines.supplier[at]), mix.by_line * lines.share[at])
        miss = lines.share * (lines.share - 2 * shares[lines.item, lines.supplier])
        near = problem.weigh(scaled(problem.graph, miss).weights, usable)
        start = list_splits(near, 0)[0].lines
    parts = [start, mix.splits, list_splits(tilted, _SPLITS)[1].lines]
    if not problem.form.item_counts and problem.required is None:
        whole = np.flatnonzero((lines.lots == lines.of) & usable)
        whole = whole[
            smallest(problem.weights[whole] - problem.root.best[lines.item[whole]], _SPLITS)
        ]
        parts.append(Changes(np.arange(len(whole) + 1), whole, np.ones_like(whole)))
    return Changes.join(parts)
