"""The cheapest award under each of many bundles of rules, with what one teaches about another.

An award found for one bundle is tried on all the others, and a bound on a looser bundle holds
for a stricter one. So many bundles need no search, and no two answers contradict each other.
"""

import time
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache

import numpy as np

from kbest_core.analysis.premium import exact_cost
from kbest_core.model.arrays import ABSENT, Bools, Ints
from kbest_core.model.award import Award
from kbest_core.model.forest import Forest
from kbest_core.model.forms import Form
from kbest_core.model.rules import Rule
from kbest_core.search.checker import Batch
from kbest_core.search.clock import Clock
from kbest_core.search.engine import search
from kbest_core.search.graph import Graph, offered_lines
from kbest_core.search.lots import choose_lots, local_graph
from kbest_core.search.paths import shortest_paths
from kbest_core.search.problem import Problem

_RANKED = 200  # awards under no rules that every bundle is tried on
_NEAR = 0.001  # the gap at which a bundle waits for the others


def _unnamed(rules: Iterable[Rule]) -> frozenset[Rule]:
    return frozenset(rule.model_copy(update={"name": ""}) for rule in rules)


@lru_cache(maxsize=4096)
def _implies(strict: Rule, loose: Rule) -> bool:
    """Whether they differ only in bounds, and those of `strict` lie within those of `loose`."""
    if strict.kind != loose.kind or (strict.local and strict != loose):
        return False  # a local rule's bounds also decide whether it passes over lump sums
    own, other = dict(strict), dict(loose)
    for key, sign in (("min", -1), ("max", 1)):
        inner, outer = own.pop(key, None), other.pop(key, None)
        if outer is not None and (inner is None or sign * inner > sign * outer):
            return False
    return own == other


@dataclass(eq=False)
class _Candidate:
    """An award, its evaluated cost in the smallest unit of money, and the rules it was tried on."""

    award: Award
    cost: int
    verdicts: dict[Rule, bool] = field(default_factory=dict)

    def meets(self, rule: Rule) -> bool:
        if rule not in self.verdicts:
            self.verdicts[rule] = rule.holds(self.award.table)
        return self.verdicts[rule]


@dataclass(eq=False)
class Bundle:
    """Rules on one set of lots. Its least evaluated cost is from `low` to `high`.

    Both are in the smallest unit of money. `high` is the cost of `award`, and `ABSENT` until one
    is found; `low` is `ABSENT` once the rules are proven impossible.
    """

    rules: tuple[Rule, ...]
    ledger: "Ledger"
    low: int = 0
    high: int = ABSENT
    award: Award | None = None
    seconds: float = 0  # the longest search that did not reach its aim

    def within(self, gap: float) -> bool:
        """Whether it is proven, or its award is within this fraction of the bound."""
        return self.high - self.low <= (gap * self.high if self.award else 0)

    def implies(self, rules: Iterable[Rule]) -> bool:
        return all(any(_implies(own, rule) for own in self.rules) for rule in rules)

    def consider(self, candidate: _Candidate) -> None:
        if self.low <= candidate.cost < self.high and all(map(candidate.meets, self.rules)):
            self.high, self.award = candidate.cost, candidate.award


class Ledger:
    """The bundles on one set of lots, each kept up to date with all that is found there."""

    def __init__(self, free: Problem) -> None:
        self.free = free  # under no rules
        self._bundles: dict[frozenset[Rule], Bundle] = {}
        self._candidates: dict[bytes, _Candidate] = {}
        self._ranked = shortest_paths(free.root, _RANKED)
        self._ranked_costs = Batch(free, self._ranked.forest).objective
        self._passing: dict[Rule, Bools] = {}

    def bundle(self, rules: Sequence[Rule]) -> Bundle:
        key = _unnamed(rules)
        if key not in self._bundles:
            new = Bundle(tuple(sorted(key, key=repr)), self)  # in an order that repeats
            ranked, new.low = self._from_ranking(new.rules)
            for other in self._bundles.values():
                if other.low > new.low and new.implies(other.rules):
                    new.low = other.low
            for candidate in sorted(self._candidates.values(), key=lambda known: known.cost):
                new.consider(candidate)
            self._bundles[key] = new
            self.learn(new, ranked, new.low)
        return self._bundles[key]

    def _from_ranking(self, rules: Sequence[Rule]) -> tuple[Forest, int]:
        """The first of the cheapest awards that may comply, and a cost that none can beat.

        Fixed costs only add to a path's length, so the ranking's horizon holds with them too.
        Winners within an item are not counted here, but where the award is considered.
        """
        free, forest, costs = self.free, self._ranked.forest, self._ranked_costs
        passing = np.ones(len(forest), dtype=bool)
        for rule in rules:
            if rule not in self._passing:
                alone = replace(free, rules=(rule,), form=rule.form(free.lines))
                self._passing[rule] = Batch(alone, forest).valid()
            passing &= self._passing[rule]
        at = np.flatnonzero(passing)
        first = at[np.argsort(costs[at], kind="stable")[:1]]
        return forest.take(first), int(costs[first].min(initial=self._ranked.horizon))

    def learn(self, bundle: Bundle, awards: Forest, bound: int) -> None:
        """Takes in the first of some awards on these lots, and a bound on a bundle's cost."""
        for other in self._bundles.values():
            if other.low < bound and other.implies(bundle.rules):
                other.low = bound
        if len(awards):
            self.offer(awards.lines(0))

    def offer(self, lines: Ints) -> None:
        """Tries the award with these lines on every bundle, now and to come."""
        if lines.tobytes() not in self._candidates:
            award = Award.of(self.free.lines.take(lines), self.free.item_weights)
            candidate = _Candidate(award, exact_cost(award))
            for bundle in self._bundles.values():
                bundle.consider(candidate)
            self._candidates[lines.tobytes()] = candidate

    def search(self, bundle: Bundle, clock: Clock, gap: float) -> None:
        given, start = clock.left, time.monotonic()
        found = search(self.free.with_rules(bundle.rules), 1, clock, gap=gap)
        self.learn(bundle, found.forest, found.bound)
        if not bundle.within(gap):
            bundle.seconds = max(given, time.monotonic() - start)  # its first step may overrun


class Book:
    """A ledger for each set of lots that some bundle needs. It serves any rules on these bids
    under these settings, so it can be kept while the rules change."""

    def __init__(self, problem: Problem) -> None:
        self.pricing, self._item_weights = problem.pricing, problem.item_weights
        self._by_rules: dict[frozenset[Rule], Ledger] = {}
        self._by_lots: dict[bytes, Ledger] = {}
        self._filled: dict[frozenset[Rule], bool] = {}
        self.include(problem)

    def include(self, problem: Problem) -> None:
        """Takes a problem's lots, lines and graph, which are slow to work out again."""
        lots = problem.graph.lots.tobytes()
        if lots not in self._by_lots:
            self._by_lots[lots] = Ledger(problem.with_rules(()) if problem.rules else problem)
        self._by_rules[_local(problem.rules)] = self._by_lots[lots]

    @property
    def line_count(self) -> int:
        """How many lines it holds, which is nearly all its memory."""
        return sum(len(ledger.free.lines) for ledger in self._by_lots.values())

    def ledger(self, rules: Sequence[Rule]) -> Ledger:
        """The one for the lots that a scenario with just these rules gets."""
        key = _local(rules)
        if key not in self._by_rules:
            self._by_rules[key] = self._on(choose_lots(self.pricing, list(key)))
        return self._by_rules[key]

    def fills_every_item(self, rules: Sequence[Rule]) -> bool:
        """Whether each item by itself can meet these rules, on the lots that they get."""
        key = _local(rules)
        if key not in self._filled:
            free = self.ledger(rules).free
            graph = local_graph(free.lines, free.graph.lots, list(key)) if key else free.root
            self._filled[key] = graph.length < ABSENT
        return self._filled[key]

    def _on(self, lots: Ints) -> Ledger:
        if lots.tobytes() not in self._by_lots:
            lines = offered_lines(self.pricing, lots)
            objective = (lines.evaluated, self.pricing.fixed_cost)
            free = Problem(Graph(lines, lots), (), Form(), *objective, self._item_weights)
            self._by_lots[lots.tobytes()] = Ledger(free)
        return self._by_lots[lots.tobytes()]


def _local(rules: Sequence[Rule]) -> frozenset[Rule]:
    return _unnamed(rule for rule in rules if rule.local)


def settle(bundles: Sequence[Bundle], clock: Clock, lead: Bundle | None = None) -> Iterator[None]:
    """Searches in rounds until all are proven or time is up, and yields after each search.

    The first rounds stop near the bound, so that hard proofs do not starve the other bundles.
    Earlier bundles go first, and `lead` may take half of each round.
    """
    bundles = list(dict.fromkeys(bundles))
    for gap, fraction in ((_NEAR, 0.5), (_NEAR, 0.7), (0, 1), (0, 1), (0, 1)):
        this_round = clock.part(fraction)
        for at, bundle in enumerate(bundles):
            if not clock.running():
                return
            if bundle.within(gap):
                continue
            waiting = sum(not other.within(gap) for other in bundles[at:])
            share = this_round.left / (min(waiting, 2) if bundle is lead else waiting)
            # A search starts afresh, so it is repeated only with more time than it had.
            if 1.5 * bundle.seconds < this_round.left:
                turn = this_round.part(most=max(share, 2 * bundle.seconds))
                bundle.ledger.search(bundle, turn, gap)
                yield
