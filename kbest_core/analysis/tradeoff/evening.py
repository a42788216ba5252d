"""Awards along the trade-off between cost and evenness.

Evenness is no sum over lines, so this is a local search and proves nothing. It puts a rising price
on unevenness, and at each price moves the items that gain most. Then it tries every single move
from the unbeaten awards. Only awards that meet every rule are returned.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from kbest_core.analysis.local_search.sampling import best_splits, whole_splits
from kbest_core.model.arrays import ABSENT, Array, Bools, Floats
from kbest_core.model.forest import Changes, Forest
from kbest_core.model.ranking import Awards
from kbest_core.model.rules import Evenness
from kbest_core.search.checker import Batch
from kbest_core.search.clock import Clock
from kbest_core.search.engine import search
from kbest_core.search.frontier.combine import forest_of
from kbest_core.search.frontier.stairs import last_of_runs, undominated
from kbest_core.search.problem import Problem
from kbest_core.search.splits import list_splits

_PRICES = np.geomspace(1e-4, 30, 48)  # of a unit of entropy, as fractions of the cheapest cost
_LISTED = 2_000  # splits of least detour
_DRAWS = 12
_WORK = 6_000_000  # single moves that are tried around the unbeaten awards
_MOST_AROUND = 600
_BANDS = 1_500  # of entropy, each of which keeps one award
_LEVELS = (0.5, 0.9, 0.25, 0.75, 0.99, 0.1)  # of the range, at which the ranking search is asked
_GAP = 0.002


def even_awards(problem: Problem, cheapest: Forest, clock: Clock) -> Awards:
    """Valid awards, from the given cheapest to the most even that is found."""
    parts = [cheapest, _explore(problem, problem.usable, clock.part(0.4))]
    if not problem.is_plain:
        reach = float(problem.awards(parts[1]).evenness.max(initial=1))
        anchors = [cheapest, *_anchors(problem, cheapest, reach, clock.part(0.7))]
        winners = {frozenset(problem.lines.supplier[award.lines(0)].tolist()) for award in anchors}
        parts += anchors[1:]
        for own in sorted(map(sorted, winners)):
            usable = np.isin(problem.lines.supplier, own)
            if clock.running() and (problem.usable & ~usable).any():
                parts.append(_explore(problem, usable, clock.part(0.5)))
    forest = Forest.join([part for part in parts if len(part)])
    awards = problem.awards(forest.take(Batch(problem, forest).valid()))
    return awards.take(undominated(awards.evaluated_costs, -awards.evenness))


def _anchors(problem: Problem, cheapest: Forest, reach: float, clock: Clock) -> Iterator[Forest]:
    """Cheap awards that meet the rules and some level of evenness, whoever has to win for that."""
    form, least = problem.form, float(problem.awards(cheapest).evenness[0])
    everyone = len(np.unique(problem.lines.supplier))
    reach = min([reach, *(count.most for count in form.counts if len(count.events) == everyone)])
    for level in _LEVELS:
        if reach > least and clock.running():
            rule = Evenness(min=least + level * (reach - least))
            asked = replace(problem, form=form + rule.form(problem.lines))
            if len(found := search(asked, 1, clock.part(0.3), gap=_GAP).forest):
                yield found


def _splits(problem: Problem, usable: Bools, clock: Clock) -> Iterator[Changes]:
    """Every whole item from every supplier; and of the splits, which are too many, a selection."""
    lines, graph = problem.lines, problem.weigh(problem.weights, usable)
    yield whole_splits(problem, graph.detours < ABSENT)
    if problem.graph.lots.max() == 1:
        return
    yield from (splits.lines for splits in list_splits(graph, _LISTED))
    rng, size = np.random.default_rng(0), (graph.best + 1.0)[lines.item]
    favours = [-1e3 * size * lines.share * (lines.supplier == s) for s in np.unique(lines.supplier)]
    # A charge on the square of each share makes splits even.
    for strength in np.geomspace(0.02, 50, _DRAWS):
        charge = strength * rng.lognormal(0, 0.5, problem.pricing.has_bid.shape)
        favours.append(size * lines.share**2 * charge[lines.item, lines.supplier])
    for favour in favours:
        if clock.running():
            yield best_splits(problem, problem.weights + favour, usable)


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

    `reach` is the most that the entropy can rise.
    """

    def __init__(self, moves: _Moves, reach: float) -> None:
        self._moves, self._band = moves, max(reach, 1e-3) / _BANDS
        self.choices: list[Array] = []
        self._points = np.zeros((2, 0))  # cost, and minus the band of the entropy

    def offer(self, now: _Standing) -> None:
        """An award, and every award that is one move from it."""
        new = np.array([now.costs, -(now.entropies // self._band)])
        known = np.append(self._points[0], np.inf)[np.searchsorted(-self._points[1], -new[1])]
        moves, count = np.flatnonzero(new[0] < known), len(self.choices)
        points = np.concatenate([self._points, new[:, moves]], axis=1)
        kept = undominated(*points)
        self._points = points[:, kept]
        self.choices = [
            self.choices[at] if at < count else self._moves.moved(now.choice, moves[at - count])
            for at in kept.tolist()
        ]


def _explore(problem: Problem, usable: Bools, clock: Clock) -> Forest:
    """Awards made of these lines that meet the rules on single items."""
    moves = _Moves(problem, Changes.join(list(_splits(problem, usable, clock.part(0.4)))))
    now = moves.stand(moves.cheapest)
    found = _Unbeaten(moves, np.log(len(problem.fixed)) - now.entropy)
    found.offer(now)
    # Coming down again finds other awards than going up did.
    for price in max(now.cost, 1) * np.append(_PRICES, _PRICES[::-1]):
        while clock.running() and (after := moves.improve(now, price)):
            found.offer(now := after)
    tried: set[bytes] = set()
    most = min(_MOST_AROUND, _WORK // len(moves.splits.line))
    while todo := [choice for choice in found.choices if choice.tobytes() not in tried]:
        if len(tried) >= most or not clock.running():
            break
        for choice in todo[:: len(todo) // 24 + 1]:
            tried.add(choice.tobytes())
            found.offer(moves.stand(choice))
    return forest_of(moves.splits, np.array(found.choices).T, len(found.choices))
