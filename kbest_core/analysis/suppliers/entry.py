"""How far each losing bid must cut its prices to enter the best award."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from kbest_core.analysis.premium import exact_cost
from kbest_core.analysis.suppliers.offers import allowed_bids, may_be_cut_anew, offers
from kbest_core.model.arrays import ABSENT, Bools, Floats, Ints
from kbest_core.model.errors import InputError
from kbest_core.model.forms import Form
from kbest_core.model.lines import Lines
from kbest_core.model.ranking import Ranking
from kbest_core.model.rules import Average, Evenness, Rule, Total
from kbest_core.search.clock import Clock
from kbest_core.search.engine import search
from kbest_core.search.graph import offered_lines
from kbest_core.search.lots import LADDER, cut, local_graph
from kbest_core.search.problem import Problem

_FINE = 1000  # weights are thousandths of the smallest unit, so a small line's rounding is no gain
_LINES_AT_ONCE = 500_000
_COARSE = 5  # lots; in a large tender, items with more get a first estimate as if whole
_ON_SPEND = ("spend", "cost", "spend_share", "switched_share")


@dataclass(frozen=True, eq=False)
class Entries:
    """One row for each bid that wins nothing of its item and that no rule bans.

    With all its prices lower by the fraction `cut`, and its set-up cost unchanged, the bid ties
    with the best award. The cut is infinite where no price would do. Rows that are not `exact`
    are estimates.
    """

    item: Ints
    supplier: Ints
    unit_price: Floats  # converted, at the most of the item that it offers
    cut: Floats
    exact: Bools

    @cached_property
    def closest(self) -> Ints:
        """The rows by ascending cut. Those that no cut would change come last."""
        return np.lexsort((self.cut, (self.cut == 0) | np.isinf(self.cut)))

    @property
    def entry_price(self) -> Floats:
        """The unit price after the cut; NaN where none would do."""
        return self.unit_price * (1 - np.where(np.isfinite(self.cut), self.cut, np.nan))


def entry_cuts(problem: Problem, first: Ranking, clock: Clock) -> Iterator[Entries]:
    """Estimates at once, and then better answers while time lasts."""
    pricing, best = problem.pricing, first[0].table
    row = offers(pricing).row
    losing = allowed_bids(problem) & (row >= 0)
    losing[best.item, best.supplier] = False
    at = np.nonzero(losing)
    paid = np.bincount(best.item, _fine(best)).astype(np.int64)
    joining = pricing.fixed_cost * _FINE
    joining[best.supplier] = 0
    local = [rule for rule in problem.rules if rule.local]
    movable = may_be_cut_anew(problem)
    lots = problem.graph.lots
    put_off = (lots > _COARSE) & (len(problem.lines) > _LINES_AT_ONCE)
    unsettled = movable | put_off

    def on_lots(lots: Ints) -> Floats:
        return _item_cuts(offered_lines(pricing, lots), lots, local, paid, joining)

    def entries() -> Entries:
        exact = problem.is_plain & ~unsettled[at[0]]
        return Entries(at[0], at[1], pricing.unit_price[row[at]], cuts[at], exact)

    def batches(items: Bools) -> Iterator[Bools]:
        batch = np.cumsum(items) * len(joining) * LADDER[-1] // _LINES_AT_ONCE
        return (items & (batch == which) for which in np.unique(batch[items]))

    cuts = on_lots(np.where(put_off, cut(pricing, 1), lots))
    yield entries()
    for own in batches(put_off):
        if not clock.running():
            return
        cuts[own], unsettled[own] = on_lots(lots * own)[own], movable[own]
        yield entries()
    if not problem.is_plain:
        yield from _searched(problem, first, entries(), movable, clock)
        return
    for own in batches(movable):
        with suppress(InputError):  # finer lots may reach a tier that a rule finds blank
            for shares in LADDER:
                if not clock.running():
                    return
                cuts = np.minimum(cuts, on_lots(cut(pricing, shares) * own))
            unsettled[own] = False
        yield entries()


def _fine(lines: Lines) -> Ints:
    """Evaluated costs before rounding."""
    markup = 1 + lines.pricing.adjust_percent[lines.supplier] / 100
    return np.rint(lines.pricing.unrounded(lines) * markup * _FINE).astype(np.int64)


def _goods(lines: Lines) -> Floats:
    """The part of each line's evaluated cost that a cut lowers, in the smallest unit."""
    pricing = lines.pricing
    setup = (pricing.auction.bids.setup_cost * pricing.rate)[lines.bid] * pricing.scale
    return (pricing.unrounded(lines) - setup) * (1 + pricing.adjust_percent[lines.supplier] / 100)


def _item_cuts(lines: Lines, lots: Ints, rules: list[Rule], paid: Ints, joining: Ints) -> Floats:
    """By item and supplier: the least cut at which a split with the bid costs what is `paid`."""
    weighted = local_graph(replace(lines, evaluated=_fine(lines)), lots, rules)
    live = weighted.detours < ABSENT
    lines = lines.take(live)
    extra = (weighted.best - paid)[lines.item] + weighted.detours[live] + joining[lines.supplier]
    needed = np.maximum(extra, 0) / np.maximum(_goods(lines) * _FINE, 1e-9)
    cuts = np.full(lines.pricing.has_bid.shape, np.inf)
    np.minimum.at(cuts, (lines.item, lines.supplier), np.where(needed <= 1, needed, np.inf))
    return cuts


def _reads_prices(rule: Rule) -> bool:
    on_spend = isinstance(rule, Total) and rule.of in _ON_SPEND
    return on_spend or isinstance(rule, Average | Evenness)


def _searched(
    problem: Problem, first: Ranking, entries: Entries, movable: Bools, clock: Clock
) -> Iterator[Entries]:
    """Under rules that span items, one bid at a time, the smallest estimated cuts first."""
    if not first.proven or any(map(_reads_prices, problem.rules)):
        return  # a new price would change which awards are valid
    best, goods = exact_cost(first[0]), _goods(problem.lines)
    cuts, exact = entries.cut.copy(), entries.exact.copy()
    for row in entries.closest.tolist():
        if not clock.running():
            return
        item, bid = entries.item[row], np.zeros_like(problem.pricing.has_bid)
        bid[item, entries.supplier[row]] = True
        forced = problem.restricted(Form(required=(bid,)))
        if (found := _searched_cut(forced, bid, best, goods, clock.part(0.25))) is not None:
            cuts[row], exact[row] = found, not movable[item]
            yield replace(entries, cut=cuts.copy(), exact=exact.copy())


def _searched_cut(
    forced: Problem, bid: Bools, best: int, goods: Floats, clock: Clock
) -> float | None:
    """Starts from free goods, and raises the price to where the best award with the bid ties."""
    own, needed = bid[forced.lines.item, forced.lines.supplier], np.inf
    while needed:
        saving = np.rint(goods * own * min(needed, 1)).astype(np.int64)
        found = search(replace(forced, weights=np.maximum(forced.weights - saving, 0)), 1, clock)
        if found.bound > best:
            break
        if not found.proven:
            return None
        award = found.forest.lines(0)
        line = award[own[award]][0]
        extra = int(found.objective[0] + min(saving[line], forced.weights[line])) - best
        if (tying := min(extra / max(float(goods[line]), 1e-9), 1)) >= needed:
            break
        needed = tying
        if own.sum() == 1:
            break
    return needed
