"""A trade-off: searches along some measures, and what nothing beats among all the awards found."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from kbest_core.analysis.tradeoff.criteria import COST, Criterion, switched_weight
from kbest_core.analysis.tradeoff.dominance import knee, levelled, unbeaten, well_spaced
from kbest_core.analysis.tradeoff.evening import even_awards
from kbest_core.model.arrays import Floats, Ints, offsets
from kbest_core.model.award import Award
from kbest_core.model.errors import InputError
from kbest_core.model.forest import Forest
from kbest_core.model.forms import Form
from kbest_core.model.ranking import Awards, Ranking
from kbest_core.model.rules import SupplierCount
from kbest_core.search.clock import Clock
from kbest_core.search.engine import search
from kbest_core.search.frontier import find_frontier, sums
from kbest_core.search.problem import Problem

FEWEST_MEASURES, MOST_MEASURES = 2, 6
NEAR_ZERO = 0.05  # under this chance that everything arrives, the shortfall says more
_RULED_TOLERANCE = 0.0002  # closing the last of the gap under rules can take any time at all
_LEVELS = 40


def search_along(problem: Problem, criterion: Criterion, ranking: Ranking, clock: Clock) -> Awards:
    """Valid awards that trade cost for this measure, one of them as cheap as the ranking's first.

    A `Frontier`, where the measure is a sum over lines.
    """
    kind, lines, cheapest = criterion.kind, problem.lines, ranking.forest.take(slice(1))
    if kind in ("evenness", "largest_share") and criterion.more_is_better == (kind == "evenness"):
        return even_awards(problem, ranking, clock)
    if kind in ("evenness", "largest_share", "winners"):
        more = kind == "winners" and criterion.more_is_better
        return _joined(problem, cheapest, _by_winners(problem, cheapest, more, clock))
    if kind == "worst":
        return _joined(problem, cheapest, _by_worst(problem, criterion, cheapest, clock))
    if kind == "average":
        # With each item's weight standing in for its cost, an average becomes a sum.
        column = criterion.sign * lines.column(criterion.column, problem.usable)
        values = sums.whole_values(problem, column * problem.item_weights[lines.item] * lines.share)
    else:
        values = line_values(problem, criterion)
    tolerance = None if problem.is_plain else _RULED_TOLERANCE
    found = find_frontier(problem, values, clock, tolerance, ranking)
    return problem.awards(found.forest) if kind == "average" else found


def line_values(problem: Problem, criterion: Criterion) -> Ints:
    """What each line adds to a measure that is a sum, for `find_frontier`."""
    if criterion.kind == "total":
        return sums.column_values(problem, criterion.column, criterion.sign)
    if criterion.kind == "switched":
        values = sums.whole_values(problem, switched_weight(problem.lines, problem.item_weights))
    else:
        values = (sums.risk_values if criterion.kind == "risk" else sums.shortfall_values)(problem)
    return sums.whole_values(problem, -1.0 * values) if criterion.more_is_better else values


def _joined(problem: Problem, cheapest: Forest, others: Iterator[Forest]) -> Awards:
    return problem.awards(Forest.join([cheapest, *others]))


def _by_winners(problem: Problem, cheapest: Forest, more: bool, clock: Clock) -> Iterator[Forest]:
    """The cheapest award with at most, or at least, each number of winners."""
    now = int(problem.awards(cheapest).winners[0])
    counts = range(now + 1, len(problem.fixed) + 1) if more else range(1, now)
    for done, count in enumerate(counts):
        if not clock.running():
            return
        rule = SupplierCount(min=count if more else None, max=None if more else count)
        turn = clock.part(min(1, 2 / (len(counts) - done)))
        if len(found := search(problem.restricted(rule.form(problem.lines)), 1, turn).forest):
            yield found


def _by_worst(
    problem: Problem, criterion: Criterion, cheapest: Forest, clock: Clock
) -> Iterator[Forest]:
    """The cheapest award with no line past each level of a column."""
    lines, usable = problem.lines, problem.usable
    values = criterion.sign * lines.column(criterion.column, usable)
    best = np.full(len(problem.graph.lots), np.inf)
    np.minimum.at(best, lines.item[usable], values[usable])
    worst = values[cheapest.lines(0)].max()
    levels = np.unique(values[usable & (values >= best.max()) & (values < worst)])
    spaced = np.linspace(len(levels) - 1, 0, min(len(levels), _LEVELS)).round().astype(int)
    for level in levels[spaced]:
        if level < worst and clock.running():
            found = search(problem.restricted(Form(banned=(values > level,))), 1, clock.part(0.3))
            if len(found.forest):
                worst = values[found.forest.lines(0)].max()
                yield found.forest
            elif found.exhausted:
                return


def alone(award: Award) -> Awards:
    """One award, whatever its lots, as a part of a pool."""
    return Awards(award.table, Forest.of([np.arange(len(award.table))]), award.item_weights)


@dataclass(frozen=True, eq=False)
class TradeOff:
    """A pool of awards from several parts, which may have different lots, end to end.

    `values` has a row for each criterion. `front` is the unbeaten awards, cheapest first.
    """

    parts: tuple[Awards, ...]
    criteria: tuple[Criterion, ...]
    values: Floats
    costs: Floats  # evaluated
    front: Ints

    def award(self, position: int) -> Award:
        starts = offsets(np.array([len(part) for part in self.parts]))
        part = int(np.searchsorted(starts, position, side="right")) - 1
        return replace(self.parts[part][position - starts[part]], rank=None)

    def scores(self, at: Ints) -> list[Floats]:
        """For each criterion, these awards' values, turned so that lower is better."""
        return [c.sign * row[at] for c, row in zip(self.criteria, self.values, strict=True)]

    def _as_drawn(self, at: Ints) -> list[Floats]:
        """Scores on the scales of a chart, where a risk is a chance unless all are near zero."""
        return [
            -np.exp(-row) if c.kind == "risk" and np.exp(-row.min()) >= NEAR_ZERO else row
            for c, row in zip(self.criteria, self.scores(at), strict=True)
        ]

    @cached_property
    def edge(self) -> Ints:
        """The part of the front that is unbeaten on the first two criteria alone, in order."""
        return self.front[unbeaten(self.scores(self.front)[:2])]

    @cached_property
    def knee(self) -> int | None:
        edge = self.edge
        at = knee(self._as_drawn(edge)[:2])
        return None if at is None else int(edge[at])

    def handful(self, count: int) -> Ints:
        """Well-spaced unbeaten awards, cheapest first, with the knee and the ends of `edge`."""
        marked = [self.front[0], self.knee, *self.edge[[0, -1]]]
        start = np.flatnonzero(np.isin(self.front, [at for at in marked if at is not None]))
        return self.front[well_spaced(self._as_drawn(self.front), count, start.tolist())]


def prune(pool: Sequence[Awards], criteria: Sequence[Criterion]) -> TradeOff:
    """The awards that nothing in the pool beats. Of equal awards the cheapest counts."""
    if not FEWEST_MEASURES <= len(criteria) <= MOST_MEASURES:
        raise InputError(
            f"{len(criteria)} measures were chosen. Choose from {FEWEST_MEASURES} to "
            f"{MOST_MEASURES}."
        )
    parts = tuple(part for part in pool if len(part))
    costs = np.concatenate([COST.of(part) for part in parts])
    rows = (costs if c == COST else np.concatenate([c.of(own) for own in parts]) for c in criteria)
    values, signs = np.array(list(rows)), np.array([[c.sign] for c in criteria])
    # Without cost among the measures, float error alone could let a dearer award beat its equal.
    at = unbeaten(list(signs * values)) if COST in criteria else np.arange(len(costs))
    at = at[np.lexsort((at, costs[at]))]
    for criterion, row in zip(criteria, values, strict=True):
        if criterion.kind != "cost":
            row[at] = levelled(row[at])
    kept = unbeaten(list(signs * values[:, at]))
    return TradeOff(parts, tuple(criteria), values, costs, at[np.sort(kept)])
