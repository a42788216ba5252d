"""A menu: a few awards to discuss, the cheapest first, however they were chosen."""

from dataclasses import dataclass
from functools import cached_property
from numbers import Integral

import numpy as np

from kbest_core.model.arrays import Floats
from kbest_core.model.errors import InputError
from kbest_core.model.ranking import Awards, Ranking
from kbest_core.search.checker import Batch
from kbest_core.search.problem import Problem

MOST_AWARDS = 50
ALIKE = 0.02  # awards hardly differ where less spend than this is moved


@dataclass(frozen=True, eq=False)
class Menu:
    """Awards by ascending evaluated cost, each within the premium and meeting every rule."""

    awards: Awards
    available: int | None  # how many awards lie within the premium, where all were listed
    finished: bool = True  # False where time ran out first

    @cached_property
    def distances(self) -> Floats:
        """Shape (awards, awards): the spend moved between each two."""
        return np.array([self.awards.spend_moved_from(award) for award in self.awards])

    @property
    def closest_pair(self) -> float | None:
        """The least spend moved between two of the awards; None for a single award."""
        pairs = self.distances[np.triu_indices(len(self.awards), 1)]
        return float(pairs.min()) if len(pairs) else None


def check_size(count: int) -> None:
    if not isinstance(count, Integral) or not 1 <= count <= MOST_AWARDS:
        raise InputError(
            f"The menu is to hold {count!r} awards. Give a whole number from 1 to {MOST_AWARDS}."
        )


def affordable(problem: Problem, ranking: Ranking, budget: int) -> tuple[int, int | None]:
    """How many of a ranking's awards are within a budget, and again if no other award is."""
    count = int(np.searchsorted(Batch(problem, ranking.forest).objective, budget, side="right"))
    return count, count if ranking.proven > count or ranking.stop == "exhausted" else None
