"""The wishes that most buyers have, each priced together with the rules already in force."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import takewhile
from typing import Any, Literal

import numpy as np

from kbest_core.analysis.prices import BundlePrice, Price
from kbest_core.analysis.prices.bundles import Book, settle
from kbest_core.model.arrays import ABSENT, Bools, Floats, Ints
from kbest_core.model.auction import fold
from kbest_core.model.errors import InputError
from kbest_core.model.numbers import counted, percent, plain
from kbest_core.model.pricing import Pricing
from kbest_core.model.rules import Evenness, ItemShare, ItemSuppliers, Rule, SupplierCount, Total
from kbest_core.model.scenario import Scenario
from kbest_core.search.clock import Clock
from kbest_core.search.problem import Problem, make_problem
from kbest_core.search.splits import best_lines

Topic = Literal["count", "grid", "cap", "incumbents", "sources", "off"]

_COUNTS = (*range(1, 11), 12, 15, 20, 30, 50, 100)
_GRID_COUNTS = 7
_MOST_SUPPLIERS_UNAIDED = 12
_EVENNESS = (1.5, 2, 3, 4, 5, 6)
# Tighter caps force a near tie, which is no usual policy.
_CAPS = (0.75, 0.6, 0.5, 0.4, 0.3, 0.25, 0.2, 0.15)
_USUAL_CAPS = (0.5, 0.4)
_MAIN_SOURCE = 0.8
_MAY_MOVE = 0.25
_MOST_BIDS_CUT_FINELY = 5_000  # past this, trying every item in steps of 1% takes too long
_ON_NEW_LOTS = ("off", "sources")
# Each stage's topics, and its share of the time that is left. The last takes up all that is open.
_STAGES = (
    (("count",), 0.4),
    (("cap", "incumbents"), 0.25),
    (_ON_NEW_LOTS, 0.3),
    (("grid",), 1),
)


@dataclass(frozen=True, eq=False)
class Wish:
    """`scenario` is the buyer's own with the wish adopted.

    `count` (at most) and `evenness` (at least) place it on a chart; None is any.
    """

    topic: Topic
    label: str
    scenario: Scenario
    count: int | None = None
    evenness: float | None = None


@dataclass(frozen=True)
class PricedWish:
    """`price` is that of all the rules in the wish's scenario, over its `base_cost`."""

    wish: Wish
    price: Price
    base_cost: float | None = None
    refusal: str = ""  # why it cannot be priced, such as a limit that it passes


def _shape(rule: Rule) -> dict[str, Any]:
    """A rule without the values of its bounds."""
    keys = rule.model_dump(exclude={"name", "enabled"})
    return keys | {key: keys.get(key) is None for key in ("min", "max")}


def _adopt(scenario: Scenario, rule: Rule, wanted: bool = True) -> Scenario:
    """Puts a rule in the place of those that differ from it only in a bound's value.

    One that has a name, or that nothing takes the place of, is switched off instead of lost.
    """
    rules: list[Rule] = []
    placed = not wanted
    for own in scenario.rules:
        if _shape(own) != _shape(rule):
            rules.append(own)
        elif not placed and own.model_copy(update={"name": "", "enabled": True}) == rule:
            rules.append(own.model_copy(update={"enabled": True}))
            placed = True
        elif not placed and own.enabled and not own.name:
            rules.append(rule)
            placed = True
        else:
            rules.append(own.model_copy(update={"enabled": False}))
    return scenario.replace(rules=rules if placed else [*rules, rule])


def usual_wishes(book: Book, scenario: Scenario) -> list[Wish]:
    """Those that make sense for these bids, in the order that they are worth pricing."""
    pricing = book.pricing
    if len(pricing.auction.suppliers) == 1:
        return []
    counts = _counts(pricing, scenario)
    others = [*_caps(book, scenario), *_incumbents(pricing, scenario)]
    return [*counts, *others, *_sources(pricing, scenario), *_grid(pricing, counts)]


def switched_on(scenario: Scenario, at: int) -> Wish:
    """The wish to switch on the rule at this position."""
    rules = list(scenario.rules)
    rules[at] = rules[at].model_copy(update={"enabled": True})
    return Wish("off", rules[at].label, scenario.replace(rules=rules))


def _counts(pricing: Pricing, scenario: Scenario) -> list[Wish]:
    wishes = []
    for count in (*(n for n in _COUNTS if n < len(pricing.auction.suppliers)), None):
        label = f"At most {counted(count, 'supplier')}" if count else "Any number of suppliers"
        adopted = _adopt(scenario, SupplierCount(min=None, max=count or 1), count is not None)
        wishes.append(Wish("count", label, adopted, count))
    return wishes


def _grid(pricing: Pricing, counts: Sequence[Wish]) -> Iterator[Wish]:
    """n suppliers reach an evenness of n only by a perfect tie, so those cells are left out."""
    columns = [wish for wish in counts if (wish.count or 0) <= _GRID_COUNTS]
    for level in (None, *_EVENNESS):
        for column in columns:
            if (level or 0) < (column.count or len(pricing.auction.suppliers)):
                spread = f", spread like at least {plain(level)}" if level else ""
                adopted = _adopt(column.scenario, Evenness(min=level or 1), level is not None)
                yield Wish("grid", column.label + spread, adopted, column.count, level)


def _caps(book: Book, scenario: Scenario) -> Iterator[Wish]:
    """The usual caps, and the loosest two that the cheapest award breaks."""
    cheapest = book.ledger(()).bundle(()).award
    spend = list(cheapest.spend.values()) if cheapest else [0]
    broken = [cap for cap in _CAPS if max(spend) > cap * sum(spend)]
    for cap in sorted({*_USUAL_CAPS, *broken[:2]}, reverse=True):
        if cap * len(book.pricing.auction.suppliers) > 1:
            rule = Total(of="spend_share", each=True, max=cap)
            yield Wish("cap", f"No supplier above {percent(cap)} of spend", _adopt(scenario, rule))


def _only(pricing: Pricing, wanted: Bools, among: Bools) -> tuple[str, ...] | None:
    """The scope of a rule that leaves out the items on which the bids make it impossible."""
    names = (pricing.auction.items[item].name for item in np.flatnonzero(wanted))
    return None if (wanted == among).all() else tuple(names)


def _incumbents(pricing: Pricing, scenario: Scenario) -> Iterator[Wish]:
    auction = pricing.auction
    index = {fold(name): s for s, name in enumerate(auction.suppliers)}
    named = np.array([bool(item.incumbent) for item in auction.items])
    incumbent = np.array([index.get(fold(item.incumbent), -1) for item in auction.items])
    bidding = (incumbent >= 0) & pricing.has_bid[np.arange(len(named)), incumbent]
    if not bidding.any():
        return
    items = _only(pricing, bidding, named)
    where = f" (on the {counted(len(items), 'item')} that they bid for)" if items else ""
    labels = {
        0: "Stay with the incumbents",
        _MAY_MOVE: f"At most {percent(_MAY_MOVE)} of spend leaves the incumbents",
    }
    for share, label in labels.items():
        rule = Total(of="switched_share", max=share, items=items)
        yield Wish("incumbents", label + where, _adopt(scenario, rule))


def _sources(pricing: Pricing, scenario: Scenario) -> Iterator[Wish]:
    """The cheapest second source gets a sliver, so a real second share is priced too."""
    divisible = ItemSuppliers(min=2, max=None).item_scope(pricing)
    contested = divisible & (pricing.has_bid.sum(axis=1) > 1)
    if not contested.any():
        return
    items = _only(pricing, contested, divisible)
    needs = ["can be split"] * (not divisible.all()) + ["has two bids"] * bool(items)
    label = "Two sources for each item" + (f" that {' and '.join(needs)}" if needs else "")
    rules: dict[str, Rule] = {
        f"none above {percent(_MAIN_SOURCE)}": ItemShare(min=None, max=_MAIN_SOURCE, items=items),
        "however small the second": ItemSuppliers(min=2, max=None, items=items),
    }
    note = ""
    if scenario.shares in (None, 1) and pricing.has_bid.sum() > _MOST_BIDS_CUT_FINELY:
        scenario, note = scenario.replace(shares=5), " (splits items in steps of 20%)"
        rules.popitem()  # in such steps both wishes are one
    elif scenario.shares == 1:
        scenario, note = scenario.replace(shares=None), " (lets items be split)"
    for how, rule in rules.items():
        yield Wish("sources", f"{label}, {how}{note}", _adopt(scenario, rule))


def _shrinking(free: Problem) -> Iterator[Ints]:
    """Good awards as suppliers are dropped one by one, the least missed first.

    On a large tender these give every count a fair award before any search does. Those of whole
    items come first, as they need no pass over the graph.
    """
    lines, shape = free.lines, free.pricing.has_bid.shape
    rate: Floats = np.full(shape, 1e18)  # what an item costs at a supplier's best
    np.minimum.at(rate, (lines.item, lines.supplier), free.weights / lines.share)
    whole, line = np.flatnonzero(lines.lots == lines.of), np.full(shape, -1)
    line[lines.item[whole], lines.supplier[whole]] = whole
    cost = np.where(line < 0, ABSENT, free.weights[line])
    kept, groups = np.arange(shape[1]), []
    while len(kept) > 1:
        two_best = np.partition(rate[:, kept], 1, axis=1)[:, :2]
        missed = np.bincount(rate[:, kept].argmin(axis=1), np.ptp(two_best, axis=1), len(kept))
        kept = np.delete(kept, (missed - free.fixed[kept]).argmin())
        if len(kept) in _COUNTS:
            groups.append(kept)
            best = line[np.arange(shape[0]), kept[cost[:, kept].argmin(axis=1)]]
            if best.min() >= 0:
                yield np.sort(best)
    for group in groups:
        graph = free.weigh(free.weights, np.isin(lines.supplier, group))
        if graph.length >= ABSENT:
            return
        yield best_lines(graph)


def pricing_wishes(book: Book, wishes: Sequence[Wish], clock: Clock) -> Iterator[list[PricedWish]]:
    """Every wish with its price so far, each time that more is known."""
    compared: dict[Wish, BundlePrice] = {}
    refused: dict[Wish, str] = {}
    books = {book.pricing.scenario.shares: book}

    def so_far() -> list[PricedWish]:
        return [
            PricedWish(wish, compared[wish].price, compared[wish].base_cost)
            if wish in compared
            else PricedWish(wish, Price(), refusal=refused.get(wish, ""))
            for wish in wishes
        ]

    def compare(wish: Wish) -> None:
        if (shares := wish.scenario.shares) not in books:
            free = wish.scenario.replace(rules=())
            books[shares] = Book(make_problem(book.pricing.auction, free))
        compared[wish] = BundlePrice(books[shares], wish.scenario.active_rules)

    if len(book.pricing.auction.suppliers) > _MOST_SUPPLIERS_UNAIDED:
        ledger, turn = book.ledger(()), clock.part(0.4)
        for lines in takewhile(lambda _: turn.running(), _shrinking(ledger.free)):
            ledger.offer(lines)
    for topics, fraction in _STAGES:
        earlier = [bundle for known in compared.values() for bundle in known.bundles]
        for wish in wishes:
            # Past the deadline, what is known can still price a wish that needs no new lots.
            if wish.topic in topics and (clock.running() or wish.topic not in _ON_NEW_LOTS):
                try:
                    compare(wish)
                except InputError as error:
                    refused[wish] = str(error)
        yield so_far()
        new = [
            b for w in wishes if w.topic in topics and w in compared for b in compared[w].bundles
        ]
        for _ in settle(new + earlier * (fraction == 1), clock.part(fraction)):
            yield so_far()
