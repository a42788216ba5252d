"""How finely each item is cut."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from kbest_core.model import limits
from kbest_core.model.arrays import ABSENT, Bools, Ints
from kbest_core.model.forms import Form
from kbest_core.model.lines import Lines
from kbest_core.model.pricing import Pricing
from kbest_core.model.rules import AwardTo, BidLimit, Exclude, ItemShare, ItemSuppliers, Rule
from kbest_core.search.clock import Clock
from kbest_core.search.graph import Graph, Weighted, offered_lines

LADDER = (1, 2, 4, 5, 10, 20, 100)
_CELLS_AT_ONCE = 1_000_000


def choose_lots(pricing: Pricing, rules: Sequence[Rule], clock: Clock | None = None) -> Ints:
    """Each item's number of lots, under the scenario's `shares` and these rules.

    The clock's watcher can abandon it. Its deadline does not, as no award exists without lots.
    """
    shares, local = pricing.scenario.shares, [rule for rule in rules if rule.local]
    if shares is None:
        return needed_lots(pricing, local, clock=clock)
    if shares != "units":
        return cut(pricing, shares)
    # A quantity that is not whole has no single units, so it gets the lots that it needs.
    lots = needed_lots(pricing, local, ~pricing.auction.whole, clock)
    return _single_units(pricing, lots, pricing.auction.whole & (pricing.share_lots == 0))


def cut(pricing: Pricing, shares: int) -> Ints:
    """Each item's lots at this share count."""
    auction = pricing.auction
    lots = np.where(auction.whole, np.minimum(auction.quantities, shares), shares)
    return np.where(pricing.share_lots > 0, pricing.share_lots, lots).astype(np.int64)


def local_graph(lines: Lines, lots: Ints, rules: Sequence[Rule]) -> Weighted:
    """The graph by evaluated cost, under rules that apply to single items."""
    form = sum((rule.form(lines) for rule in rules), Form())
    weights = np.where(np.any(form.banned, axis=0), ABSENT, lines.evaluated)
    required = np.any(form.required, axis=0) if form.required else None
    return Graph(lines, lots, form.item_counts).weigh(weights, required)


def best_by_item(
    pricing: Pricing,
    lots: Ints,
    rules: Sequence[Rule],
    clock: Clock | None = None,
    *,
    unrounded: bool = False,
) -> Ints:
    """Each item's least evaluated cost on these lots; `ABSENT` if none, or if it has no lots.

    Unrounded, it is in thousandths of the smallest unit of money.
    """
    best = np.full(len(lots), ABSENT)
    batch = np.cumsum(lots) * len(pricing.auction.suppliers) // _CELLS_AT_ONCE
    for which in np.unique(batch[lots > 0]):
        if clock:
            clock.running()
        part = np.where(batch == which, lots, 0)
        lines = offered_lines(pricing, part)
        if unrounded:
            cost = pricing.unrounded(lines) * (1000 + 10 * pricing.adjust_percent[lines.supplier])
            lines = replace(lines, evaluated=np.rint(cost).astype(np.int64))
        best = np.minimum(best, local_graph(lines, part, rules).best)
    return best


def needed_lots(
    pricing: Pricing, rules: Sequence[Rule], among: Bools | bool = True, clock: Clock | None = None
) -> Ints:
    """The first rung of the ladder that reaches each item's lowest cost."""
    lots = previous = cut(pricing, 1)
    todo = (pricing.share_lots == 0) & among
    if not todo.any():
        return lots
    whole = local_graph(offered_lines(pricing, lots * todo), lots * todo, rules)
    todo &= ~_unbeatable(whole, rules)
    if not todo.any():
        return lots
    lowest = whole.best
    for shares in LADDER[1:]:
        finer = cut(pricing, shares)
        cost = best_by_item(pricing, finer * (todo & (finer != previous)), rules, clock)
        better = cost < lowest
        better &= ~_only_rounding(pricing, rules, lots, finer, better * (lowest - cost))
        lots, lowest, previous = (
            np.where(better, finer, lots),
            np.where(better, cost, lowest),
            finer,
        )

    unfilled = todo & (lowest >= ABSENT)
    hopeful = unfilled & _units_may_fill(pricing, rules) if unfilled.any() else unfilled
    return _single_units(pricing, np.where(unfilled, previous, lots), hopeful)


def _units_may_fill(pricing: Pricing, rules: Sequence[Rule]) -> Bools:
    """Leaves out the items with too few bidders or too little capacity, as single units are slow.

    Past the limit on units, an item is reported as not filled in the finest steps tried.
    """
    auction, bids = pricing.auction, pricing.auction.bids
    wanted, one = auction.quantities[bids.item], np.ones_like(bids.item)
    rows = Lines(
        pricing, bids.item, bids.supplier, one, one, wanted, np.arange(len(bids)), one, one
    )
    most, fewest = bids.capacity.copy(), np.ones(len(auction.items))
    for rule in rules:
        if isinstance(rule, Exclude | BidLimit):
            most[rule.breaking(rows)] = 0
        elif isinstance(rule, ItemShare) and rule.max is not None:
            allowed = wanted * float(rule.bound(rule.max)) + 1e-6
            most = np.where(rule.scope(rows), np.minimum(most, allowed), most)
        elif isinstance(rule, ItemSuppliers):
            fewest = np.maximum(fewest, (rule.min or 0) * rule.item_scope(pricing))
        elif isinstance(rule, AwardTo):
            bidding = pricing.has_bid[:, pricing.supplier_index(rule.supplier, rule.place)]
            most[(rule.item_scope(pricing) & ~bidding)[bids.item]] = 0
    capacity = np.zeros(pricing.has_bid.shape)
    np.maximum.at(capacity, (bids.item, bids.supplier), np.floor(most))
    enough = auction.quantities <= np.minimum(capacity.sum(axis=1), limits.UNITS)
    return auction.whole & enough & ((capacity > 0).sum(axis=1) >= fewest)


def _only_rounding(
    pricing: Pricing, rules: Sequence[Rule], lots: Ints, finer: Ints, gain: Ints
) -> Bools:
    """Items that stay whole, since splitting them only rounds parts of a cent away."""
    suppliers = len(pricing.auction.suppliers)
    doubtful = (lots == 1) & (gain > 0) & (gain <= 2 * suppliers)
    before, after = (
        best_by_item(pricing, q * doubtful, rules, unrounded=True) for q in (lots, finer)
    )
    return doubtful & (before - after <= suppliers)


def _unbeatable(whole: Weighted, rules: Sequence[Rule]) -> Bools:
    """Items whose best whole line is as cheap per unit as any price that is not excluded."""
    lines = whole.graph.lines
    pricing, bids = lines.pricing, lines.pricing.auction.bids
    markup = 1 + pricing.adjust_percent / 100
    at_rate = pricing.unit_price * pricing.auction.quantities[bids.item]
    # Under incremental tiers a line may pay one row's price and another row's set-up.
    if pricing.scenario.tiers == "all_units":
        at_rate += bids.setup_cost * pricing.rate
    floor, paid = np.full((2, len(whole.best)), np.inf)
    at_rate *= markup[bids.supplier] * pricing.scale
    for rule in rules:
        if isinstance(rule, Exclude):
            items, suppliers = rule.item_scope(pricing), rule.supplier_scope(pricing)
            at_rate[items[bids.item] & suppliers[bids.supplier]] = np.inf
    np.minimum.at(floor, bids.item, at_rate)
    best = lines.take(whole.detours == 0)
    np.minimum.at(paid, best.item, pricing.unrounded(best) * markup[best.supplier])
    return paid <= floor * (1 + 1e-14)


def _single_units(pricing: Pricing, lots: Ints, which: Bools) -> Ints:
    units = np.where(which, pricing.auction.quantities, 0)
    name = pricing.auction.items[int(units.argmax())].name
    what = f"The quantity of {name}, to be split in single units,"
    limits.require(units.max(), limits.UNITS, what, "Set `shares` to a number, such as 100.")
    return np.where(which, units, lots).astype(np.int64)
