"""The one first award that all pages and exports measure against.

Where time runs out, two searches may end on different awards. Each tells the leader what it found.
"""

import threading
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from kbest_core import Award, Ranking
from kbest_core.analysis.prices import Prices
from kbest_core.model.arrays import Ints
from kbest_core.model.forest import Forest
from kbest_core.model.lines import Lines
from kbest_core.search.checker import Batch
from kbest_core.search.problem import Problem


class Leader:
    """Any thread may `offer`. `first` changes only in `catch_up`, so a page sees one award."""

    def __init__(self, problem: Problem) -> None:
        self.first: Ranking | None = None
        self.heard: object = None  # the last search for the first award that `first` takes in
        self.prices: Prices | None = None  # of the rules, as the Rules page last showed them
        self._problem, self._lock = problem, threading.Lock()
        self._best: Award | None = None
        self._taken: Award | None = None  # the award that `first` holds
        self._bound = 0.0

    def offer(self, award: Award, bound: float = 0, *, wins_ties: bool = False) -> None:
        """A valid award on the problem's lots, and an evaluated cost that none can beat."""
        with self._lock:
            held = self._best.evaluated_cost if self._best else np.inf
            if award.evaluated_cost < held or (wins_ties and award.evaluated_cost == held):
                self._best = award
            self._bound = max(self._bound, bound)

    def catch_up(self) -> bool:
        """Takes in the offers, and says whether the first award or its proof has changed."""
        with self._lock:
            best, bound, problem = self._best, self._bound, self._problem
        if best is None:
            return False
        proven = bound >= best.evaluated_cost
        changed = self.first is None or best is not self._taken or proven != self.first.proven
        if changed or (self.first is not None and not proven and bound > self.first.lower_bound):
            self._taken = best
            self.first = Ranking(
                problem.lines,
                Forest.of([_positions(best.table, problem.lines)]),
                problem.item_weights,
                problem.graph.lots,
                int(proven),
                min(bound, best.evaluated_cost),
                "k" if proven else "time_limit",
            )
        return changed

    def agrees(self, prices: Prices | None) -> bool:
        """Whether these prices rest on an award as good as the first."""
        if prices is None or prices.award is None or self.first is None:
            return False
        return prices.award.evaluated_cost <= self.first[0].evaluated_cost


def _positions(own: Lines, table: Lines) -> Ints:
    """Where an award's lines are in a table on the same lots."""

    def keys(lines: Lines) -> Iterator[tuple[float, ...]]:
        # Equal numbers of lots can hold different units, where these do not divide evenly.
        return zip(lines.item, lines.supplier, lines.lots, lines.units, strict=True)

    held = np.zeros(table.pricing.has_bid.shape, dtype=np.int64)
    held[own.item, own.supplier] = own.lots
    alike = np.flatnonzero(held[table.item, table.supplier] == table.lots)
    place = dict(zip(keys(table.take(alike)), alike, strict=True))
    return np.sort([place[key] for key in keys(own)])


def led_by(first: Ranking, ranking: Ranking, problem: Problem, k: int) -> Ranking:
    """Up to k awards of a ranking, behind a first award that none of them beats."""
    if not np.array_equal(np.sort(first.forest.lines(0)), np.sort(ranking.forest.lines(0))):
        forest = Forest.join([first.forest, ranking.forest])
        identity = Batch(problem, forest).identity()
        kept = np.append(0, np.flatnonzero(identity != identity[0]))[:k]
        ranking = replace(ranking, forest=forest.take(kept))
    if ranking.proven:
        return ranking
    return replace(ranking, proven=first.proven, lower_bound=first.lower_bound)
