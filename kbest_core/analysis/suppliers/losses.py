"""What it would cost to lose each supplier."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from kbest_core.analysis.suppliers.offers import may_be_cut_anew
from kbest_core.model.arrays import ABSENT, Bools, Ints
from kbest_core.model.award import Award
from kbest_core.model.errors import LimitError
from kbest_core.model.lines import Lines
from kbest_core.model.pricing import Pricing
from kbest_core.model.ranking import Ranking
from kbest_core.model.rules import Exclude, Rule
from kbest_core.search.clock import Clock
from kbest_core.search.engine import search
from kbest_core.search.graph import Graph, offered_lines
from kbest_core.search.lots import local_graph, needed_lots
from kbest_core.search.problem import Problem
from kbest_core.search.splits import best_lines


@dataclass(frozen=True, eq=False)
class Loss:
    """The best award found without a supplier, and whether nothing better can exist.

    No award without it has an evaluated cost under `lower_bound`. `unfilled` names the items that
    the others cannot fill under the rules on single items.
    """

    award: Award | None = None
    proven: bool = False
    lower_bound: float | None = None
    unfilled: tuple[str, ...] = ()

    @property
    def indispensable(self) -> bool:
        return self.proven and self.award is None

    def bettered(self, other: "Loss") -> "Loss":
        """What two answers for one supplier show together."""
        if self.proven or other.proven:
            return self if self.proven else other
        awards = [award for award in (self.award, other.award) if award]
        award = min(awards, key=lambda award: award.evaluated_cost, default=None)
        bounds = [bound for bound in (self.lower_bound, other.lower_bound) if bound is not None]
        return Loss(award, False, max(bounds, default=None))


def losses(problem: Problem, first: Ranking, clock: Clock) -> Iterator[tuple[int, Loss]]:
    """Suppliers with the cost of losing them, as these are found. A later answer is better.

    The largest winners come first. Those that one turn does not settle share the time left.
    """
    known: dict[int, Loss] = {}
    for supplier, loss in _in_turns(problem, first, clock):
        known[supplier] = loss
        yield supplier, loss
    for supplier in np.setdiff1d(range(len(problem.fixed)), first[0].table.supplier).tolist():
        if not (loss := known.get(supplier, Loss())).proven:
            yield supplier, loss.bettered(Loss(first[0]))  # which does without it


def _in_turns(problem: Problem, first: Ranking, clock: Clock) -> Iterator[tuple[int, Loss]]:
    best = first[0].table
    spend = np.bincount(best.supplier, best.cost + 1, len(problem.fixed))
    todo, known = np.argsort(-spend, kind="stable").tolist(), dict[int, Loss]()
    cheapest = best if problem.is_plain else problem.lines.take(best_lines(problem.root))
    movable = may_be_cut_anew(problem)
    overrun = 0.0  # seconds: the most that a supplier has taken beyond its turn
    for share in (0.5, 1.0):
        for at, supplier in enumerate(todo):
            if not clock.running() or (left := clock.left) < overrun:
                return
            # Those that win nothing seldom need a search, so they get no share of the time.
            part = share / (np.count_nonzero(spend[todo[at:]]) or len(todo) - at)
            name = problem.pricing.auction.suppliers[supplier]
            rules = [*problem.rules, Exclude(suppliers=(name,))]
            # An item whose cheapest split does without the supplier has the lots that it needs.
            touched = np.zeros(len(movable), dtype=bool)
            touched[cheapest.item[cheapest.supplier == supplier]] = True
            try:
                lots = _lots(problem, rules, touched & movable)
                if not spend[supplier] and (lots == problem.graph.lots).all():
                    loss = Loss(first[0], first.proven > 0, first.lower_bound)
                elif problem.is_plain:
                    loss = _refilled(first[0], rules, lots * touched)
                else:
                    loss = _solved(_on_lots(problem, rules, lots), clock.part(part))
            except LimitError:  # the others would need finer lots than can be searched
                loss = Loss()
            overrun = max(overrun, left * (1 - part) - clock.left)
            known[supplier] = known.get(supplier, loss).bettered(loss)
            yield supplier, known[supplier]
        todo = [supplier for supplier in todo if not known[supplier].proven]


def cheapest_on_lots(problem: Problem, awards: Iterable[Award | None]) -> Award:
    """The earliest of least evaluated cost among those on the problem's lots, as one must be."""
    lots = problem.graph.lots
    fitting = (x for x in awards if x and (x.table.of == lots[x.table.item]).all())
    return min(fitting, key=lambda award: award.evaluated_cost)


def _lots(problem: Problem, rules: list[Rule], anew: Bools) -> Ints:
    """The problem's lots, with those of some items chosen anew for these rules."""
    if not anew.any():
        return problem.graph.lots
    local = [rule for rule in rules if rule.local]
    return np.where(anew, needed_lots(problem.pricing, local, anew), problem.graph.lots)


def _on_lots(problem: Problem, rules: list[Rule], lots: Ints) -> Problem:
    if (lots != problem.graph.lots).any():
        graph = Graph(offered_lines(problem.pricing, lots), lots)
        problem = replace(problem, graph=graph, weights=graph.lines.evaluated)
    return problem.with_rules(rules)


def _refilled(best: Award, rules: list[Rule], lots: Ints) -> Loss:
    """Where no rule spans items, the items that have `lots` are filled anew and the rest stay."""
    pricing, kept = best.table.pricing, best.table.take(lots[best.table.item] == 0)
    graph = local_graph(offered_lines(pricing, lots), lots, rules)
    if (unfilled := (graph.best >= ABSENT) & (lots > 0)).any():
        return _indispensable(pricing, unfilled)
    lines = Lines.join([kept, graph.graph.lines.take(best_lines(graph))])
    award = Award.of(lines, best.item_weights)
    return Loss(award, True, award.evaluated_cost)


def _solved(problem: Problem, clock: Clock) -> Loss:
    found, pricing = search(problem, 1, clock), problem.pricing
    bound = found.bound / pricing.scale
    if len(found.forest):
        return Loss(replace(problem.awards(found.forest)[0], rank=None), found.proven > 0, bound)
    if not found.exhausted:
        return Loss(lower_bound=bound)
    return _indispensable(pricing, problem.root.best >= ABSENT)


def _indispensable(pricing: Pricing, unfilled: Bools) -> Loss:
    items = pricing.auction.items
    return Loss(proven=True, unfilled=tuple(items[i].name for i in np.flatnonzero(unfilled)))
