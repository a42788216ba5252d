"""Moves many items at once, where a walk of one item a step would not get far in time.

It sees only the budget and the distances, so its awards count only if they pass the exact check.
"""

import numpy as np

from kbest_core.analysis.local_search.options import Options
from kbest_core.model.arrays import Floats, Ints
from kbest_core.search.clock import Clock

MANY_ITEMS = 500

_ROUNDS = 16
_HALVINGS = 13
_FOCUS = 12  # an award weighs e times less for each such part of the distance that it is farther


def leap_apart(options: Options, first: Ints, count: int, budget: int, clock: Clock) -> Ints:
    """Shape (up to count, items): the `first` choice, and valid ones far from it and each other.

    In each round, each award takes a shrinking part of the best reply to those nearest to it.
    """
    rng, cost = np.random.default_rng(0), _costs(options, first)
    limit = budget - options.problem.fixed[options.winners(first)].sum()
    choices, moved = np.tile(first, (count, 1)), np.tile(options.moved(first), (count, 1))
    for turn in range(_ROUNDS if count > 2 else 1):
        for award in range(1, count):
            if not clock.running():
                break
            choice, others = choices[award], np.arange(count) != award
            gaps = moved[:, choice].sum(axis=1)[others]
            weights = np.exp(-_FOCUS * (gaps - gaps.min()) / (gaps.mean() or 1))
            reply = _most_gain(options, weights @ moved[others] / weights.sum(), cost, limit)
            part = rng.permutation(len(first))[: len(first) * 2 // (turn + 2)]
            spent = cost[choice].sum() + np.cumsum(cost[reply[part]] - cost[choice[part]])
            part = part[: np.flatnonzero(spent <= limit).max(initial=-1) + 1]
            choice[part] = reply[part]
            moved[award] = options.moved(choice)
    return choices[options.valid(choices, budget)]


def _costs(options: Options, first: Ints) -> Floats:
    """By option. Rules and fixed costs may forbid a new winner, so they rule its options out."""
    problem, total = options.problem, options.splits.total
    cost = total(problem.weights).astype(float)
    if problem.fixed.any() or any(not count.implied for count in problem.form.counts):
        cost[total(~np.isin(problem.lines.supplier, options.winners(first))) > 0] = np.inf
    return cost


def _most_gain(options: Options, gain: Floats, cost: Floats, limit: float) -> Ints:
    """Each item's best option, at about the lowest price of money that keeps within the limit."""
    starts = np.array(options.starts[:-1])

    def at_price(power: float) -> Ints:
        score = gain - cost * (10**power / max(limit, 1))
        best = np.flatnonzero(score == np.maximum.reduceat(score, starts)[options.item])
        return best[np.diff(options.item[best], prepend=-1) > 0]

    low, high = -1.0, 7.0
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        low, high = (low, middle) if cost[at_price(middle)].sum() <= limit else (middle, high)
    return at_price(high)
