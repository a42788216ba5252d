"""Evaluated costs and premiums in the smallest unit of money, where comparisons are exact."""

import math

from kbest_core.model.arrays import ABSENT
from kbest_core.model.award import Award
from kbest_core.model.errors import InputError
from kbest_core.model.numbers import exact
from kbest_core.model.ranking import Ranking


def exact_cost(award: Award) -> int:
    """The evaluated cost, with the winners' fixed costs."""
    table = award.table
    return int(table.evaluated.sum() + table.pricing.fixed_cost[table.suppliers()].sum())


def exact_bound(ranking: Ranking) -> int:
    """The lower bound of a ranking by cost."""
    return round(ranking.lower_bound * ranking.table.pricing.scale)


def with_premium(cost: int, within: float) -> int:
    """The highest cost that is within a premium of this one."""
    if not 0 <= within < math.inf:
        raise InputError(f"The premium is {within}. Give a fraction of 0 or more, such as 0.01.")
    return min(math.floor(cost * (1 + exact(within))), ABSENT // 4)


def premium_limit(first: Ranking, within: float) -> int:
    """The highest evaluated cost within a premium of a ranking's first award."""
    return with_premium(exact_cost(first[0]), within)
