"""What a search is asked: a graph, a weight to minimise, and the rules in their forms."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from kbest_core.model.arrays import ABSENT, Bools, Floats, Ints
from kbest_core.model.auction import Auction
from kbest_core.model.award import Award
from kbest_core.model.forest import Forest
from kbest_core.model.forms import Form, largest_sum
from kbest_core.model.lines import Lines
from kbest_core.model.pricing import Pricing
from kbest_core.model.ranking import Awards
from kbest_core.model.rules import Rule
from kbest_core.model.scenario import Scenario
from kbest_core.model.state_rule import StateRule
from kbest_core.search.clock import Clock
from kbest_core.search.graph import Graph, Weighted, offered_lines
from kbest_core.search.lots import choose_lots, local_graph
from kbest_core.search.splits import best_lines
from kbest_core.search.unfilled import require_filled


@dataclass(frozen=True, eq=False)
class Problem:
    """An award's objective is the sum of its lines' `weights` and its winners' `fixed` weights.

    Both are whole and not negative. They start as the evaluated cost in the smallest unit of
    money, and `dataclasses.replace` gives any other objective on the same lines.
    """

    graph: Graph
    rules: tuple[Rule, ...]
    form: Form
    weights: Ints
    fixed: Ints
    item_weights: Floats
    accept: Callable[[Award], object] | None = None
    state_rules: tuple[StateRule, ...] = ()

    @property
    def lines(self) -> Lines:
        return self.graph.lines

    @property
    def pricing(self) -> Pricing:
        return self.graph.lines.pricing

    @cached_property
    def usable(self) -> Bools:
        """The lines that no rule bans."""
        return ~np.any([np.zeros(len(self.lines), dtype=bool), *self.form.banned], axis=0)

    @cached_property
    def required(self) -> Bools | None:
        """By item and supplier: who must get a line."""
        return np.any(self.form.required, axis=0) if self.form.required else None

    def weigh(self, weights: Ints, usable: Bools | None = None) -> Weighted:
        """The graph under the local rules with these weights, none negative."""
        usable = self.usable if usable is None else usable & self.usable
        return self.graph.weigh(np.where(usable, weights, ABSENT), self.required)

    @cached_property
    def root(self) -> Weighted:
        """The graph under the local rules with the objective's weights."""
        return self.weigh(self.weights)

    @property
    def is_plain(self) -> bool:
        """Whether the paths of `root` are exactly the valid awards, at their true weights."""
        return not (self.form.spans_items or self.fixed.any() or self.accept or self.state_rules)

    @property
    def warnings(self) -> list[str]:
        """What the buyer should know about how the rules apply."""
        return [text for rule in self.rules for text in rule.warnings(self.pricing)]

    def with_rules(self, rules: Sequence[Rule]) -> Problem:
        """The same lines and lots under other rules."""
        form = sum((rule.form(self.lines) for rule in rules), Form())
        graph = self.graph
        if form.item_counts or self.form.item_counts:
            graph = Graph(self.lines, graph.lots, form.item_counts)
        return replace(self, graph=graph, rules=tuple(rules), form=form)

    def restricted(self, form: Form) -> Problem:
        """With more asked of it than the rules ask; anything but counts within an item."""
        return replace(self, form=self.form + form)

    def awards(self, forest: Forest) -> Awards:
        """The measures and lines of awards made of this problem's lines."""
        return Awards(self.lines, forest, self.item_weights)


def make_problem(
    auction: Auction, scenario: Scenario | None = None, clock: Clock | None = None
) -> Problem:
    """The cheapest-award problem of a scenario, on the lots that it implies.

    Raises `InfeasibleError` where an item cannot be filled even without rules.
    """
    scenario = scenario or Scenario()
    pricing, rules = Pricing(auction, scenario), scenario.active_rules
    lots = choose_lots(pricing, (), clock)
    free = local_graph(offered_lines(pricing, lots), lots, ())
    require_filled(free)
    graph = free.graph
    if any(rule.local for rule in rules):
        ruled = choose_lots(pricing, rules, clock)
        if (ruled != lots).any():
            graph = Graph(offered_lines(pricing, ruled), ruled)
    cheapest = free.graph.lines.take(best_lines(free))
    cost = np.bincount(cheapest.item, cheapest.cost)
    item_weights = cost / cost.sum() if cost.any() else np.full(len(cost), 1 / len(cost))
    problem = Problem(graph, (), Form(), graph.lines.evaluated, pricing.fixed_cost, item_weights)
    return problem.with_rules(rules)


@dataclass(frozen=True, eq=False)
class Scaled:
    """Real values by line as whole weights. A path's weight is at most scale × value + offset."""

    weights: Ints
    scale: float
    offset: int


def scaled(graph: Graph, values: Floats, size: float | None = None) -> Scaled:
    """Whole, non-negative weights that order awards as these values do, to about 15 digits.

    `size` bounds the terms that the values were summed from, where those are larger.
    """
    lines = graph.lines
    size = largest_sum(lines, values) if size is None else size
    scale = 2.0 ** (49 - np.ceil(np.log2(max(size, 1e-200))))
    weights = np.floor(values * scale).astype(np.int64)
    # The same amount on every lot of an item changes every award alike.
    lift = np.zeros(len(graph.lots), dtype=np.int64)
    np.maximum.at(lift, lines.item, -(weights // lines.lots))
    return Scaled(weights + lift[lines.item] * lines.lots, float(scale), int(lift @ graph.lots))
