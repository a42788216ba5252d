"""Splits for a local search to choose among, since an item has too many to try them all."""

import numpy as np

from kbest_core.model.arrays import Bools, Floats
from kbest_core.model.forest import Changes
from kbest_core.search.problem import Problem, scaled
from kbest_core.search.splits import list_splits


def whole_splits(problem: Problem, usable: Bools) -> Changes:
    """One split for each usable line that takes the whole of its item."""
    whole = np.flatnonzero((problem.lines.share == 1) & usable)
    return Changes(np.arange(len(whole) + 1), whole, np.ones_like(whole))


def best_splits(problem: Problem, values: Floats, usable: Bools) -> Changes:
    """Each item's best split, were these the lines' costs. They may be negative."""
    weighted = problem.weigh(scaled(problem.graph, values).weights, usable)
    return list_splits(weighted, 0)[0].lines
