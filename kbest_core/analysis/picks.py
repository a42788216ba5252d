"""Shortlisted awards, priced again from their lines under today's bids and scenario."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from fractions import Fraction

import numpy as np

from kbest_core.model import limits
from kbest_core.model.auction import fold
from kbest_core.model.award import Award
from kbest_core.model.errors import InputError, listed
from kbest_core.model.event import Pick
from kbest_core.model.lines import Lines
from kbest_core.model.numbers import counted, percent, plain
from kbest_core.model.pricing import Pricing
from kbest_core.model.rules import Rule
from kbest_core.search.problem import Problem

Split = Mapping[int, Fraction]  # one item's shares, by the position of the supplier

_REASONS = 3


@dataclass(frozen=True, eq=False)
class Entry:
    """A named award. `award` is None where it is no longer on offer, and `remark` says why."""

    name: str
    award: Award | None
    note: str = ""
    recommended: bool = False
    broken: tuple[Rule, ...] = ()
    remark: str = ""
    tied: bool = False  # with its neighbour in a ranking

    @property
    def breaks(self) -> str:
        """Such as "breaks 2 rules"; empty where it meets them all."""
        return f"breaks {counted(len(self.broken), 'rule')}" if self.broken else ""


def broken_rules(award: Award) -> tuple[Rule, ...]:
    """The rules in force that the award is not known to meet."""

    def holds(rule: Rule) -> bool:
        try:
            return rule.holds(award.table)
        except InputError:  # a tier that no search reached is blank in the rule's column
            return False

    return tuple(r for r in award.table.pricing.scenario.active_rules if not holds(r))


def price_pick(pick: Pick, problem: Problem) -> Entry:
    """What the same suppliers now ask for the same shares, whatever the scenario's lots."""
    lines, faults, gone = _offers(pick, problem.pricing)
    entry = Entry(pick.name, None, pick.note, pick.recommended)
    if faults:
        reasons = [faults[item] for item in sorted(faults)]
        more = len(reasons) - _REASONS
        rest = [f"The same goes for {counted(more, 'more item')}."] if more > 0 else []
        return replace(entry, remark=" ".join([*reasons[:_REASONS], *rest]))
    award = Award.of(lines, problem.item_weights)
    remark = f"Priced without {listed(gone)}, which the bids no longer hold." if gone else ""
    return replace(entry, award=award, broken=broken_rules(award), remark=remark)


def mended(pick: Pick, donor: Award) -> Award:
    """The pick's lines where they are still on offer, and the donor's for the other items."""
    lines, faults, _ = _offers(pick, donor.table.pricing)
    return _joined(donor, lines, donor.table.take(np.isin(donor.table.item, list(faults))))


def reassigned(award: Award, line: int, supplier: int) -> Award | None:
    """The award with one line given to another supplier; None where that is not on offer."""
    table, item = award.table, int(award.table.item[line])
    split: dict[int, Fraction] = {}
    for own in np.flatnonzero(table.item == item).tolist():
        winner = supplier if own == line else int(table.supplier[own])
        split[winner] = split.get(winner, 0) + Fraction(int(table.lots[own]), int(table.of[own]))
    lines, faults = _price_splits(table.pricing, {item: split})
    return None if faults else _joined(award, table.take(table.item != item), lines)


def _joined(like: Award, *parts: Lines) -> Award:
    columns = (np.concatenate([getattr(p, f.name) for p in parts]) for f in fields(Lines)[1:])
    return Award.of(Lines(like.table.pricing, *columns), like.item_weights)


def _positions(names: Iterable[str]) -> dict[str, int]:
    """By folded name, as a second round may retype one, though the name as typed comes first."""
    exact = {name: at for at, name in enumerate(names)}
    return {fold(name): at for name, at in exact.items()} | exact


def _offers(pick: Pick, pricing: Pricing) -> tuple[Lines, dict[int, str], list[str]]:
    """The lines of the items on offer, why each other item is not, and the items that are gone."""
    auction = pricing.auction
    items, suppliers = _positions(i.name for i in auction.items), _positions(auction.suppliers)
    splits: dict[int, dict[int, Fraction]] = {}
    faults: dict[int, str] = {}
    gone: dict[str, None] = {}
    for line in pick.lines:
        item = items.get(line.item, items.get(fold(line.item)))
        supplier = suppliers.get(line.supplier, suppliers.get(fold(line.supplier)))
        if item is None:
            gone[line.item] = None
        elif supplier is None:
            faults[item] = f"{line.supplier} has no bid for {line.item}."
        else:
            split = splits.setdefault(item, {})
            split[supplier] = split.get(supplier, 0) + Fraction(line.lots, line.of)
    for item in set(range(len(auction.items))) - splits.keys() - faults.keys():
        faults[item] = f"It names no supplier for {auction.items[item].name}, which is new."
    lines, others = _price_splits(pricing, {i: s for i, s in splits.items() if i not in faults})
    return lines, faults | others, list(gone)


def _price_splits(pricing: Pricing, splits: Mapping[int, Split]) -> tuple[Lines, dict[int, str]]:
    """The lines of the items whose every share is on offer, and why each other item is not."""
    faults: dict[int, str] = {}
    rows: list[tuple[int, int, int, int, float]] = []
    for item, split in splits.items():
        if of := _lots(pricing, item, list(split.values())):
            rows += _cut(pricing, item, split, of)
        else:
            shares = listed(percent(round(float(share), 4)) for share in split.values())
            faults[item] = f"{pricing.auction.items[item].name} cannot be cut into {shares}."
    item_of, supplier_of, lots, lots_in_item = np.array([r[:4] for r in rows], int).reshape(-1, 4).T
    units = np.array([row[4] for row in rows], dtype=float)
    lines = pricing.price(item_of, supplier_of, lots, lots_in_item, units)
    offered = set(zip(lines.item.tolist(), lines.supplier.tolist(), strict=True))
    for row in rows:
        if row[:2] not in offered:
            faults.setdefault(row[0], _why_not(pricing, *row))
    return lines.take(~np.isin(lines.item, list(faults))), faults


def _lots(pricing: Pricing, item: int, shares: Sequence[Fraction]) -> int:
    """The lots on which an item takes these shares; 0 where it cannot."""
    fewest = math.lcm(*(share.denominator for share in shares))
    if sum(shares) != 1 or min(shares) <= 0 or fewest > limits.UNITS:
        return 0
    if quoted := int(pricing.share_lots[item]):
        return 0 if quoted % fewest else quoted
    too_few = pricing.auction.whole[item] and pricing.auction.quantities[item] < fewest
    return 0 if too_few else fewest


def _cut(
    pricing: Pricing, item: int, split: Split, of: int
) -> Iterable[tuple[int, int, int, int, float]]:
    """Suppliers take consecutive lots in the order of their names, and whole units stay whole."""
    quantity, taken = float(pricing.auction.quantities[item]), 0
    whole = pricing.auction.whole[item] and quantity >= of
    for supplier in sorted(split):
        lots = int(split[supplier] * of)
        if whole:
            units: float = (taken + lots) * int(quantity) // of - taken * int(quantity) // of
        else:
            units = quantity if lots == of else quantity * lots / of
        taken += lots
        yield item, supplier, lots, of, units


def _why_not(pricing: Pricing, item: int, supplier: int, lots: int, of: int, units: float) -> str:
    auction = pricing.auction
    who, what = auction.suppliers[supplier], auction.items[item].name
    own = (auction.bids.item == item) & (auction.bids.supplier == supplier)
    if not pricing.has_bid[item, supplier]:
        return f"{who} has no bid for {what}."
    if units < (least := auction.bids.min_quantity[own].min()):
        return f"{who} offers {what} only from {counted(least, 'unit')}, not {plain(units)}."
    if units > (most := auction.bids.capacity[own].max()):
        return f"{who} can deliver only {counted(most, 'unit')} of {what}, not {plain(units)}."
    return f"{who} has no price for {percent(round(lots / of, 4))} of {what}."
