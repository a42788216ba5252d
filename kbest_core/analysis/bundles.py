"""The cheapest award under each of many bundles of rules, with what one teaches about another.

An award found for one bundle is tried on all the others, and a bound on a looser bundle holds
for a stricter one. So many bundles need no search, and no two answers contradict each other.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from kbest_core.model.arrays import ABSENT, Ints
from kbest_core.model.award import Award
from kbest_core.model.forest import Forest
from kbest_core.model.rules import Rule
from kbest_core.search.checker import Batch
from kbest_core.search.clock import Clock
from kbest_core.search.engine import search
from kbest_core.search.graph import Graph, offered_lines
from kbest_core.search.lots import choose_lots
from kbest_core.search.paths import shortest_paths
from kbest_core.search.pool import Found
from kbest_core.search.problem import Problem

_RANKED = 200  # awards under no rules that every bundle is tried on
_FIRST_GAP = 0.001
_CHECKED_ONE_BY_ONE = 5


def _implies(strict: Rule, loose: Rule) -> bool:
    """Whether they differ only in bounds, and those of `strict` lie within those of `loose`."""
    own, other = dict(strict), dict(loose)
    for key, sign in (("min", -1), ("max", 1)):
        inner, outer = own.pop(key, None), other.pop(key, None)
        if outer is not None and (inner is None or sign * inner > sign * outer):
            return False
    return own | {"name": ""} == other | {"name": ""}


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
    seconds: float = 0  # the longest search that ran out of time
    read: int = 0  # how many of the ledger's findings it has been tried on

    @property
    def settled(self) -> bool:
        return self.low >= self.high

    def implies(self, rules: Iterable[Rule]) -> bool:
        return all(any(_implies(own, rule) for own in self.rules) for rule in rules)


@dataclass(eq=False)
class Ledger:
    """All that has been found on one set of lots."""

    free: Problem  # under no rules
    bundles: dict[frozenset[Rule], Bundle] = field(default_factory=dict)
    findings: list[tuple[Sequence[Rule], Found]] = field(default_factory=list)

    def __post_init__(self) -> None:
        paths = shortest_paths(self.free.root, _RANKED)
        # Fixed costs only add to a path's length, so the horizon holds with them too.
        costs = Batch(self.free, paths.forest).objective if len(paths.forest) else paths.lengths
        self.findings.append(((), Found(paths.forest, costs, paths.horizon)))

    def bundle(self, rules: Sequence[Rule]) -> Bundle:
        key = frozenset(rule.model_copy(update={"name": ""}) for rule in rules)
        return self.bundles.setdefault(key, Bundle(tuple(rules), self))

    def review(self, bundle: Bundle) -> None:
        """Narrows a bundle's range with the findings that it has not yet been tried on."""
        fresh, bundle.read = self.findings[bundle.read :], len(self.findings)
        if bundle.settled:
            return
        for rules, found in fresh:
            if bundle.implies(rules):
                bundle.low = max(bundle.low, found.bound)
        fresh = [pair for pair in fresh if pair[1].objective.min(initial=ABSENT) < bundle.high]
        if not fresh or bundle.settled:
            return
        # A problem holds arrays over all lines for each supplier, too large to keep for each.
        problem = self.free.with_rules(bundle.rules)
        for rules, found in fresh:
            unchecked = self._try(bundle, problem, found)
            if bundle.implies(rules):
                bundle.low = max(bundle.low, min(found.horizon, unchecked, bundle.high))

    def _try(self, bundle: Bundle, problem: Problem, found: Found) -> int:
        """Keeps the best that complies. Returns the cost from which some were left unchecked."""
        at = np.flatnonzero(Batch(problem, found.forest).valid() & (found.objective < bundle.high))
        at = at[np.argsort(found.objective[at], kind="stable")]
        # The batch leaves winners within an item to the graph, and these came from other graphs.
        local = [rule for rule in bundle.rules if rule.local]
        for place in at[:_CHECKED_ONE_BY_ONE].tolist():
            table = problem.lines.take(found.forest.lines(place))
            if all(rule.holds(table) for rule in local):
                bundle.high = int(found.objective[place])
                bundle.award = Award.of(table, problem.item_weights)
                return ABSENT
        return int(found.objective[at[_CHECKED_ONE_BY_ONE:]].min(initial=ABSENT))

    def search(self, bundle: Bundle, clock: Clock, gap: float) -> None:
        seconds = clock.left
        found = search(self.free.with_rules(bundle.rules), 1, clock, gap=gap)
        if not clock.running() or not gap:
            bundle.seconds = seconds
        self.findings.append((bundle.rules, found))
        self.review(bundle)

    def add(self, rules: Sequence[Rule], forest: Forest, bound: int) -> None:
        """Takes in awards on these lots from elsewhere, and a bound under these rules."""
        self.findings.append((rules, Found(forest, Batch(self.free, forest).objective, bound)))


class Book:
    """A ledger for each set of lots that some bundle needs."""

    def __init__(self, problem: Problem) -> None:
        self._free = replace(problem.with_rules(()), accept=None, state_rules=())
        self._by_lots = {problem.graph.lots.tobytes(): Ledger(self._free)}
        self._by_rules = {_local(problem.rules): self._by_lots[problem.graph.lots.tobytes()]}

    def ledger(self, rules: Sequence[Rule]) -> Ledger:
        """The one for the lots that a scenario with just these rules gets."""
        key = _local(rules)
        if key not in self._by_rules:
            lots = choose_lots(self._free.pricing, [rule for rule in rules if rule.local])
            if lots.tobytes() not in self._by_lots:
                self._by_lots[lots.tobytes()] = Ledger(self._on(lots))
            self._by_rules[key] = self._by_lots[lots.tobytes()]
        return self._by_rules[key]

    def _on(self, lots: Ints) -> Problem:
        lines = offered_lines(self._free.pricing, lots)
        return replace(self._free, graph=Graph(lines, lots), weights=lines.evaluated)


def _local(rules: Sequence[Rule]) -> frozenset[Rule]:
    return frozenset(rule for rule in rules if rule.local)


def settle(bundles: Sequence[Bundle], clock: Clock) -> Iterator[None]:
    """Searches in turns until all are proven or time is up, and yields after each step.

    The first turn is short and stops near the bound, so that hard bundles do not starve the rest.
    Later turns share the time that is left. Earlier bundles go first.
    """
    bundles = list(dict.fromkeys(bundles))
    for gap, fraction in ((_FIRST_GAP, 0.5), *[(0, 1)] * len(bundles)):
        todo = [bundle for bundle in bundles if not bundle.settled]
        for done, bundle in enumerate(todo):
            if not clock.running():
                break
            bundle.ledger.review(bundle)
            waiting = max(1, sum(not other.settled for other in todo[done:]))
            turn = clock.part(fraction / (math.sqrt(waiting) if gap else waiting))
            # A search starts afresh, so it is repeated only with more time than it had.
            if not bundle.settled and turn.left > 1.5 * bundle.seconds:
                bundle.ledger.search(bundle, turn, gap)
            yield
    for bundle in bundles:
        bundle.ledger.review(bundle)
    yield
