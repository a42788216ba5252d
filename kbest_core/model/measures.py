"""Definitions of measures that awards, rankings and rules share."""

from collections.abc import Iterable

import numpy as np

from kbest_core.model.arrays import Array, Floats
from kbest_core.model.lines import Lines

# Evenness is not rational, so a bound on it is met to this precision.
EVENNESS_SLACK = 1e-11


def evenness(spends: Iterable[Array]) -> Floats:
    """e to the entropy of the spend shares, given each supplier's spend in every award.

    One supplier is held at a time, since a million awards by fifty suppliers is too large.
    """
    total, weighted = np.zeros(1), np.zeros(1)
    for spend in spends:
        total = total + spend
        weighted = weighted + spend * np.log(np.maximum(spend, 1))
    total = np.maximum(total, 1)
    return np.maximum(np.exp(np.log(total) - weighted / total), 1)


def overlap(lines: Lines, reference: Lines, weights: Floats) -> Floats:
    """The weight that each line keeps where the reference award has it.

    Spend moved is 1 less the sum of this over an award's lines, so it adds up like a cost.
    """
    shares = np.zeros(lines.pricing.has_bid.shape)
    shares[reference.item, reference.supplier] = reference.share
    return weights[lines.item] * np.minimum(lines.share, shares[lines.item, lines.supplier])
