"""A local search from the cheapest award to the most even, under the rules on single items.

It puts a rising price on unevenness, and at each price moves the items that gain most. Then it
tries every single move from the unbeaten awards.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from kbest_core.analysis.local_search.sampling import best_splits, whole_splits
from kbest_core.model.arrays import ABSENT, Array, Bools, Floats, smallest
from kbest_core.model.forest import Changes, Forest
from kbest_core.search.clock import Clock
from kbest_core.search.frontier.combine import forest_of
from kbest_core.search.frontier.stairs import last_of_runs
from kbest_core.search.graph import Weighted
from kbest_core.search.problem import Problem
from kbest_core.search.splits import list_splits

_PRICES = np.geomspace(1e-4, 30, 48)  # of a unit of entropy, as fractions of the cheapest cost
_LISTED = 2_000  # splits of least detour
_MOST_WHOLE = 100_000  # whole items that may move to another supplier
_MOST_DRAWN = 1_000_000  # lines, past which there are enough moves without drawing more splits
_DRAWS = 12
_WORK = 6_000_000  # single moves that are tried around the unbeaten awards
_MOST_AROUND = 1_000
_BANDS = 1_500  # of entropy, each of which keeps one award


def sweep(problem: Problem, usable: Bools, clock: Clock) -> Forest:
    """Awards made of these lines, which may break rules that span items."""
    moves = _Moves(problem, Changes.join(list(_splits(problem, usable, clock.part(0.4)))))
    now = moves.stand(moves.cheapest)
    found = _Unbeaten(moves, now.entropy, np.log(len(problem.fixed)))
    found.offer(now)
    # Coming down again finds other awards than going up did.
    prices = max(now.cost, 1) * np.append(_PRICES, _PRICES[::-1])
    for done, price in enumerate(prices):
        # Where time is short the low prices must not use it all, or the even end is never reached.
        turn = clock.part(min(1, 4 / (len(prices) - done)))
        while turn.running() and (after := moves.improve(now, price)):
            found.offer(now := after)
    turns = min(_MOST_AROUND, _WORK // len(moves.splits.line))
    while turns > 0 and clock.running() and (choices := found.untried(24)):
        turns -= len(choices)
        for choice in choices:
            found.offer(moves.stand(choice))
    return found.forest()


def _splits(problem: Problem, usable: Bools, clock: Clock) -> Iterator[Changes]:
    """Whole items from every supplier; and of the splits, which are too many, a selection."""
    lines, narrowed = problem.lines, (problem.usable & ~usable).any()
    graph = problem.weigh(problem.weights, usable) if narrowed else problem.root
    yield _whole(problem, graph, usable & problem.usable)
    split = problem.graph.lots.max() > 1
    yield from (splits.lines for splits in list_splits(graph, _LISTED if split else 0))
    if split and len(lines) <= _MOST_DRAWN:
        for favour in _favours(problem, graph):
            if not clock.running():
                return
            yield best_splits(problem, problem.weights + favour, usable)


def _whole(problem: Problem, graph: Weighted, usable: Bools) -> Changes:
    """Whole items. Where they are too many, each supplier's that are dearer by the least part."""
    if problem.form.required or problem.form.item_counts:
        usable = graph.detours < ABSENT
    whole, lines = whole_splits(problem, usable), problem.lines
    if len(whole) <= _MOST_WHOLE:
        return whole
    dearness = problem.weights[whole.line] / (graph.best[lines.item[whole.line]] + 1)
    supplier, each = lines.supplier[whole.line], _MOST_WHOLE // len(problem.fixed)
    offers = (np.flatnonzero(supplier == s) for s in lines.suppliers(whole.line))
    return whole.take(np.concatenate([own[smallest(dearness[own], each)] for own in offers]))


def _favours(problem: Problem, graph: Weighted) -> Iterator[Floats]:
    """Changes to the lines' costs under which the best splits lean to one supplier, or are even."""
    lines, rng = problem.lines, np.random.default_rng(0)
    size = (graph.best + 1.0)[lines.item] * lines.share
    for supplier in lines.suppliers():
        yield -1e3 * size * (lines.supplier == supplier)
    for strength in np.geomspace(0.02, 50, _DRAWS):
        charge = strength * rng.lognormal(0, 0.5, problem.pricing.has_bid.shape)
        yield size * lines.share * charge[lines.item, lines.supplier]


@dataclass(frozen=True, eq=False)
class _Standing:
    """An award as one split an item, its cost and entropy, and those after each move."""

    choice: Array
    cost: float
    entropy: float
    costs: Floats
    entropies: Floats


class _Moves:
    """O splits, by item and then cost. A move gives one item another of its splits."""

    def __init__(self, problem: Problem, splits: Changes) -> None:
        lines = problem.lines
        item, cost = lines.item[splits.line[splits.starts[:-1]]], splits.total(problem.weights)
        order = np.lexsort((cost, item))
        self.item, self.cost, self.splits = item[order], cost[order], splits.take(order)
        self.cheapest = np.flatnonzero(np.diff(self.item, prepend=-1)).astype(np.int32)
        self._lines = lines.take(self.splits.line)
        self._shape = problem.pricing.has_bid.shape
        self._pair = np.ravel_multi_index((self._lines.item, self._lines.supplier), self._shape)
        self._split = np.repeat(np.arange(len(order)), np.diff(self.splits.starts))
        self._paid = self.splits.total(lines.cost)

    def stand(self, choice: Array) -> _Standing:
        paid, held = self._lines.cost, choice[self._lines.item] == self._split
        own = np.bincount(self._pair[held], paid[held], np.prod(self._shape)).reshape(self._shape)
        spend = own.sum(axis=0)
        others = spend - own  # by item and supplier: the spend on all other items
        before = _weighted(others)
        gain = _weighted(others.ravel()[self._pair] + paid) - before.ravel()[self._pair]
        weighted = before.sum(axis=1)[self.item] + np.bincount(self._split, gain)
        total = np.maximum(others.sum(axis=1)[self.item] + self._paid, 1)
        entropies, cost = np.log(total) - weighted / total, float(self.cost[choice].sum())
        costs = cost + self.cost - self.cost[choice[self.item]]
        return _Standing(choice, cost, float(entropies[choice[0]]), costs, entropies)

    def moved(self, choice: Array, splits: Array | int) -> Array:
        choice = choice.copy()
        choice[self.item[splits]] = splits
        return choice

    def improve(self, now: _Standing, price: float) -> _Standing | None:
        """The award after its best moves, where some lower its cost less price × entropy."""
        gain = price * (now.entropies - now.entropy - 1e-10) - (now.costs - now.cost)
        good = np.flatnonzero(gain > 0)
        good = good[np.lexsort((gain[good], self.item[good]))]
        good = good[last_of_runs(self.item[good])]
        good = good[np.argsort(-gain[good], kind="stable")][: 1 + len(now.choice) // 60]
        while len(good):  # moves that each gain may overshoot together
            after = self.stand(self.moved(now.choice, good))
            if price * (after.entropy - now.entropy) > after.cost - now.cost:
                return after
            good = good[: len(good) // 2]
        return None


def _weighted(spend: Floats) -> Floats:
    return spend * np.log(np.maximum(spend, 1))


class _Unbeaten:
    """The awards that none of those seen beats, at most one in each band of entropy.

    Each is held as an award that was offered, and one move from it.
    """

    def __init__(self, moves: _Moves, least: float, most: float) -> None:
        self._moves, self._least, self._width = moves, least, max(most - least, 1e-3) / _BANDS
        self._floor = np.full(_BANDS + 1, np.inf)  # the least cost in each band or above it
        self._held: dict[int, tuple[Array, int]] = {}
        self._tried = np.zeros(_BANDS + 1, dtype=bool)

    def offer(self, now: _Standing) -> None:
        """An award, and every award that is one move from it."""
        band = ((now.entropies - self._least) / self._width).clip(0, _BANDS).astype(np.int64)
        moves = np.flatnonzero(now.costs < self._floor[band])
        moves = moves[np.lexsort((now.entropies[moves], -now.costs[moves], band[moves]))]
        moves = moves[last_of_runs(band[moves])]
        band = band[moves]
        self._floor[band], self._tried[band] = now.costs[moves], False
        self._floor = np.minimum.accumulate(self._floor[::-1])[::-1]
        for own, move in zip(band.tolist(), moves.tolist(), strict=True):
            self._held[own] = now.choice, move

    def _bands(self) -> Array:
        return np.flatnonzero(self._floor < np.append(self._floor[1:], np.inf))

    def _choices(self, bands: Array) -> list[Array]:
        return [self._moves.moved(*self._held[band]) for band in bands.tolist()]

    def untried(self, most: int) -> list[Array]:
        """Well-spaced awards among those that this has not given before."""
        bands = self._bands()
        bands = bands[~self._tried[bands]]
        bands = bands[:: len(bands) // most + 1]
        self._tried[bands] = True
        return self._choices(bands)

    def forest(self) -> Forest:
        choices = self._choices(self._bands())
        return forest_of(self._moves.splits, np.array(choices).T, len(choices))
