"""What a buyer first asks of an award: against one supplier, another award, or finer lots."""

from dataclasses import dataclass

import numpy as np

from kbest_core.model.arrays import ABSENT, Ints
from kbest_core.model.auction import Item
from kbest_core.model.award import Award
from kbest_core.model.lines import Lines
from kbest_core.model.numbers import percent
from kbest_core.model.pricing import Pricing
from kbest_core.model.ranking import Ranking
from kbest_core.search.clock import Clock
from kbest_core.search.lots import best_by_item, needed_lots
from kbest_core.search.problem import Problem


def supplier_totals(pricing: Pricing) -> dict[str, tuple[float, int]]:
    """For each supplier, the cost of the whole items that it offers, and their number."""
    lines, names = pricing.whole_items(), pricing.auction.suppliers
    totals = np.bincount(lines.supplier, lines.cost, len(names)) / pricing.scale
    counts = np.bincount(lines.supplier, minlength=len(names))
    return dict(zip(names, zip(totals.tolist(), counts.tolist(), strict=True), strict=True))


def best_single_supplier(problem: Problem) -> Award | None:
    """The cheapest award that one supplier can fill alone, whatever the rules say."""
    pricing = problem.pricing
    lines, suppliers = pricing.whole_items(), len(pricing.auction.suppliers)
    complete = np.bincount(lines.supplier, minlength=suppliers) == len(pricing.auction.items)
    if not complete.any():
        return None
    totals = np.bincount(lines.supplier, lines.evaluated, suppliers) + pricing.fixed_cost
    winner = np.where(complete, totals, np.inf).argmin()
    return Award.of(lines.take(lines.supplier == winner), problem.item_weights)


def finer_lots_saving(problem: Problem, clock: Clock | None = None) -> float:
    """What the lots that each item needs would save on these, under the rules on single items."""
    pricing = problem.pricing
    if pricing.scenario.shares is None:
        return 0.0
    rules = [rule for rule in problem.rules if rule.local]
    needed = needed_lots(pricing, rules, clock=clock)
    gains = problem.root.best - best_by_item(pricing, needed, rules, clock)
    gains *= (gains > 0) & (problem.root.best < ABSENT)
    return int(gains.sum()) / pricing.scale


def beyond_name(item: Item) -> str:
    """An item's description, unless its name already holds it."""
    return "" if item.description in item.name else item.description


@dataclass(frozen=True)
class Change:
    """An item that two awards split differently."""

    item: str
    before: str
    after: str
    extra_cost: float


@dataclass(frozen=True)
class Supply:
    """Who supplies an item in an award, and what the item costs there."""

    who: str
    cost: float


def supplies(award: Award) -> list[Supply]:
    """One for each item of the auction."""
    table, pricing = award.table, award.table.pricing
    costs = (np.bincount(table.item, table.cost) / pricing.scale).tolist()
    return [Supply(_split(split, pricing), costs[i]) for i, split in _by_item(table).items()]


def changes(before: Award, after: Award) -> list[Change]:
    """The items that differ, those that change the cost most first."""
    pricing, items = after.table.pricing, _differing(before.table, after.table)
    old, new = (_by_item(t.take(np.isin(t.item, items))) for t in (before.table, after.table))
    costs = [np.bincount(award.table.item, award.table.cost) for award in (before, after)]
    extra = ((costs[1] - costs[0]) / pricing.scale).tolist()
    found = [
        Change(
            pricing.auction.items[i].name,
            _split(old[i], pricing),
            _split(new[i], pricing),
            extra[i],
        )
        for i in items.tolist()
    ]
    return sorted(found, key=lambda change: -abs(change.extra_cost))


def differ(one: Award, other: Award) -> bool:
    """Whether some supplier's share of some item is not the same, whatever the lots."""
    return bool(len(_differing(one.table, other.table)))


def _differing(old: Lines, new: Lines) -> Ints:
    gain = np.zeros(new.pricing.has_bid.shape)
    gain[new.item, new.supplier] = new.share
    gain[old.item, old.supplier] -= old.share
    return np.flatnonzero(gain.any(axis=1))


def _by_item(lines: Lines) -> dict[int, dict[int, float]]:
    splits: dict[int, dict[int, float]] = {}
    for item, supplier, share in zip(
        lines.item.tolist(), lines.supplier.tolist(), lines.share.tolist(), strict=True
    ):
        splits.setdefault(item, {})[supplier] = share
    return splits


def _split(shares: dict[int, float], pricing: Pricing) -> str:
    names = pricing.auction.suppliers
    if len(shares) == 1:
        return names[next(iter(shares))]
    return " + ".join(f"{names[s]} {percent(round(share, 3))}" for s, share in shares.items())


def ties(ranking: Ranking, by: str) -> list[bool]:
    """Whether each award equals the one before or after it."""
    equal = np.diff(ranking.evaluated_costs) == 0
    if by == "risk":
        equal &= np.diff(ranking.risk) == 0
    return (np.append(equal, False) | np.append(False, equal)).tolist()
