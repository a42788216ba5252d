"""Who wins what among the k awards, and how close the bids on each item are."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from kbest_core.analysis.suppliers.offers import allowed_bids, offers
from kbest_core.model.arrays import Floats
from kbest_core.model.ranking import Awards
from kbest_core.search.problem import Problem


def win_rates(awards: Awards) -> Floats:
    """Shape (items, suppliers): the part of the awards in which the bid wins some of its item."""
    forest, table = awards.forest, awards.table
    heirs = np.bincount(forest.picked, minlength=len(forest.parent))  # awards built on each node
    for start, end in reversed(list(pairwise(forest.generations[1:].tolist()))):
        np.add.at(heirs, forest.parent[start:end], heirs[start:end].copy())
    changes = forest.changes
    uses = np.repeat(np.bincount(forest.change, heirs, len(changes)), np.diff(changes.starts))
    wins = np.zeros(table.pricing.has_bid.shape)
    np.add.at(wins, (table.item[changes.line], table.supplier[changes.line]), uses * changes.sign)
    return wins / len(awards)


@dataclass(frozen=True)
class Gap:
    """An item's two lowest prices, for its whole quantity. A single bid has no second."""

    item: str
    first: str
    first_price: float
    second: str | None
    second_price: float | None
    gap: float | None
    pro_rata: bool  # one of the two bids covers only a part of the item


def price_gaps(problem: Problem) -> list[Gap]:
    """Among the bids that the rules allow: the widest gaps first, then single bids by price."""
    pricing, quoted = problem.pricing, offers(problem.pricing)
    prices, names = np.where(allowed_bids(problem), quoted.price, np.inf), pricing.auction.suppliers
    gaps = []
    for i, two in enumerate(np.argsort(prices, axis=1, kind="stable")[:, :2].tolist()):
        if not (two := [s for s in two if np.isfinite(prices[i, s])]):
            continue
        low, high, rivalled = float(prices[i, two[0]]), float(prices[i, two[-1]]), len(two) > 1
        gaps.append(
            Gap(
                pricing.auction.items[i].name,
                names[two[0]],
                low / pricing.scale,
                names[two[1]] if rivalled else None,
                high / pricing.scale if rivalled else None,
                (high - low) / pricing.scale if rivalled else None,
                bool((quoted.part[i, two] < 1).any()),
            )
        )
    return sorted(gaps, key=lambda x: (x.gap is None, -(x.gap or 0), -x.first_price))
