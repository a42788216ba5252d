"""Linear caps that stand in for a bound on evenness.

Entropy is at most the cross-entropy with any other shares (Gibbs' inequality), and that is linear
in the spend. So any shares give a cap that all even awards meet; the tightest come from shares
that are themselves just even enough.
"""

import numpy as np

from kbest_core.model.arrays import Array, Bools, Floats, Ints
from kbest_core.model.forms import Cap
from kbest_core.model.measures import evenness
from kbest_core.search.problem import Problem

_BLENDS = np.geomspace(1e-5, 1, 400)


def uneven(
    problem: Problem, usable: Bools, line: Ints, amount: Floats | float = 1.0, by: float = 1e-8
) -> list[Cap]:
    """A cap for each bound that these amounts of these lines miss by over the fraction `by`."""
    cuts, lines, suppliers = [], problem.lines, len(problem.fixed)
    for spread in problem.form.spreads:
        cost = lines.cost[line] * spread.lines[line] * amount
        spend = np.bincount(lines.supplier[line], cost, suppliers)
        if evenness(spend[:, None])[0] < spread.least * (1 - by):
            bidding = np.bincount(lines.supplier[usable & spread.lines], minlength=suppliers) > 0
            rate = np.log(_just_even(spend, bidding, spread.least) * spread.least) - 1e-9
            cuts.append(Cap(lines.cost * spread.lines * rate[lines.supplier], 0.0))
    return cuts


def _just_even(spend: Array, bidding: Bools, least: float) -> Floats:
    """The shares of this spend, moved towards equal ones until they are nearly even enough."""
    equal = (bidding + 1e-9) / (bidding + 1e-9).sum()
    shares = (spend + 1e-9) / (spend + 1e-9).sum()
    blends = shares + _BLENDS[:, None] * (equal - shares)
    short = -(blends * np.log(blends)).sum(axis=1) < np.log(least)
    return blends[max(int(short.sum()) - 1, 0)]
