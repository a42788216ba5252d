"""What it would cost to lose each supplier."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from kbest_core.analysis.suppliers.offers import may_be_cut_anew
from kbest_core.model.arrays import ABSENT, Ints
from kbest_core.model.award import Award
from kbest_core.model.errors import LimitError
from kbest_core.model.ranking import Ranking
from kbest_core.model.rules import Exclude
from kbest_core.search.clock import Clock
from kbest_core.search.engine import search
from kbest_core.search.graph import Graph, offered_lines
from kbest_core.search.lots import needed_lots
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


def losses(problem: Problem, first: Ranking, clock: Clock) -> Iterator[tuple[int, Loss]]:
    """Suppliers with the cost of losing them, as these are found. A later answer is better.

    The largest winners come first. Those that one turn does not settle share the time left.
    """
    best = first[0].table
    spend = np.bincount(best.supplier, best.cost + 1, len(problem.fixed))
    todo, known = np.argsort(-spend, kind="stable").tolist(), dict[int, Loss]()
    cheapest = best_lines(problem.root)
    for share in (0.5, 1.0):
        for at, supplier in enumerate(todo):
            if not clock.running():
                return
            try:
                without = _without(problem, supplier, cheapest)
            except LimitError:  # the others would need finer lots than can be searched
                known[supplier] = Loss()
            else:
                if without.graph.lines is problem.lines and not spend[supplier]:
                    loss = Loss(first[0], first.proven > 0, first.lower_bound)
                else:
                    # Those that win nothing seldom need a search, so they get no share of the time.
                    waiting = np.count_nonzero(spend[todo[at:]])
                    loss = _solved(without, clock.part(share / (waiting or len(todo) - at)))
                known[supplier] = _better(known.get(supplier, loss), loss)
            yield supplier, known[supplier]
        todo = [supplier for supplier in todo if not known[supplier].proven]


def _without(problem: Problem, supplier: int, cheapest: Ints) -> Problem:
    """The problem with the supplier excluded, on the lots that this implies."""
    pricing, lots = problem.pricing, problem.graph.lots
    rules = [*problem.rules, Exclude(suppliers=(pricing.auction.suppliers[supplier],))]
    # An item whose cheapest split does without the supplier already has the lots that it needs.
    touched, lines = np.zeros(len(lots), dtype=bool), problem.lines.take(cheapest)
    touched[lines.item[lines.supplier == supplier]] = True
    if (touched := touched & may_be_cut_anew(problem)).any():
        local = [rule for rule in rules if rule.local]
        lots = np.where(touched, needed_lots(pricing, local, touched), lots)
    if (lots != problem.graph.lots).any():
        graph = Graph(offered_lines(pricing, lots), lots)
        problem = replace(problem, graph=graph, weights=graph.lines.evaluated)
    return problem.with_rules(rules)


def _solved(problem: Problem, clock: Clock) -> Loss:
    found, pricing = search(problem, 1, clock), problem.pricing
    bound = found.bound / pricing.scale
    if len(found.forest):
        return Loss(replace(problem.awards(found.forest)[0], rank=None), found.proven > 0, bound)
    if not found.exhausted:
        return Loss(lower_bound=bound)
    unfilled = np.flatnonzero(problem.root.best >= ABSENT)
    return Loss(proven=True, unfilled=tuple(pricing.auction.items[i].name for i in unfilled))


def _better(old: Loss, new: Loss) -> Loss:
    if new.proven:
        return new
    awards = [award for award in (old.award, new.award) if award]
    award = min(awards, key=lambda award: award.evaluated_cost, default=None)
    return Loss(award, False, max(old.lower_bound or 0, new.lower_bound or 0))
