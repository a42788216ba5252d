"""The paper's menu: k-means on how the k cheapest awards divide spend among suppliers."""

from dataclasses import dataclass

import numpy as np

from kbest_core.analysis.menu import Menu, affordable, check_size
from kbest_core.analysis.premium import premium_limit
from kbest_core.model.arrays import Floats, Ints
from kbest_core.model.ranking import Awards, Ranking
from kbest_core.search.checker import scrambled
from kbest_core.search.problem import Problem

_FITTED = 20_000  # divisions of spend that the centres are fitted to
_MAPPED = 2_000


@dataclass(frozen=True, eq=False)
class Clusters:
    """Cluster c has `sizes[c]` awards, the cheapest of which is award c of the menu."""

    menu: Menu
    ranks: Ints  # of the menu's awards, counting from 1
    sizes: Ints
    labels: Ints  # the cluster of each award within the premium
    mapped: Ints  # the positions of some of those: the menu's, then a sample
    places: Floats  # (mapped, 2): along the two directions in which shares of spend vary most


def cluster_menu(problem: Problem, ranking: Ranking, size: int, within: float) -> Clusters:
    """Up to `size` clusters of the ranking's awards within a premium. The same in every run.

    The centres are fitted to a sample, and then every award joins its nearest, in O(k) memory.
    """
    check_size(size)
    count, available = affordable(problem, ranking, premium_limit(ranking, within))
    awards, rng = ranking.head(count), np.random.default_rng(0)
    lines = awards.table
    division = awards.forest.total(lines.cost * scrambled(lines.supplier + 1))
    _, first, which, counts = np.unique(
        division, return_index=True, return_inverse=True, return_counts=True
    )
    fitted = _sample(rng, len(first), _FITTED)
    centres = _centres(_shares(awards.take(first[fitted])), counts[fitted], size)
    labels = _nearest(awards, centres)[first][which]

    # Numbering the clusters by their cheapest awards also drops any that ended up empty.
    cheapest = np.array([(labels == label).argmax() for label in np.unique(labels)])
    cheapest.sort()
    number = np.zeros(len(centres), dtype=np.int64)
    number[labels[cheapest]] = np.arange(len(cheapest))
    labels = number[labels]
    others = np.setdiff1d(first[_sample(rng, len(first), _MAPPED)], cheapest)
    mapped = np.append(cheapest, others)
    menu = Menu(awards.take(cheapest), available, awards.stop != "time_limit")
    places = _flattened(_shares(awards.take(mapped)))
    return Clusters(menu, cheapest + 1, np.bincount(labels), labels, mapped, places)


def _sample(rng: np.random.Generator, count: int, most: int) -> Ints:
    return rng.choice(count, min(count, most), replace=False)


def _shares(awards: Awards) -> Floats:
    total = awards.spend.sum(axis=1, keepdims=True)
    return (awards.spend / np.where(total > 0, total, 1)).round(14)


def _centres(shares: Floats, weights: Ints, size: int) -> Floats:
    shares, which = np.unique(shares, axis=0, return_inverse=True)
    if len(shares) <= size:
        return shares
    from sklearn.cluster import KMeans

    model = KMeans(size, n_init=3, random_state=0)
    return model.fit(shares, sample_weight=np.bincount(which, weights)).cluster_centers_


def _nearest(awards: Awards, centres: Floats) -> Ints:
    """Each award's nearest centre. Which is nearer is linear in spend, so it is a sum by line."""
    lines, middle = awards.table, centres.mean(axis=0)
    total = np.maximum(awards.forest.total(lines.cost), 1)
    best, labels = np.full(len(awards), -np.inf), np.zeros(len(awards), dtype=np.int64)
    # The centres lie very close together, and measuring from their middle keeps the digits.
    for label, centre in enumerate(centres - middle):
        pull = awards.forest.total(lines.cost * centre[lines.supplier]) / total
        pull -= centre @ middle + centre @ centre / 2
        labels[pull > best] = label
        np.maximum(best, pull, out=best)
    return labels


def _flattened(shares: Floats) -> Floats:
    """The first two principal components, with the first award at the origin."""
    directions = np.linalg.svd(shares - shares.mean(axis=0), full_matrices=False)[2][:2]
    places = np.zeros((len(shares), 2))
    places[:, : len(directions)] = (shares - shares[0]) @ directions.T
    return places.round(12)
