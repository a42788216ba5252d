"""What rules cost: the whole bundle, each rule alone, and what dropping each would save."""

from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from kbest_core.analysis.premium import exact_bound
from kbest_core.analysis.prices.bundles import Book, Bundle, Ledger, settle
from kbest_core.model.arrays import ABSENT
from kbest_core.model.award import Award
from kbest_core.model.ranking import Ranking
from kbest_core.model.rules import Rule
from kbest_core.search.clock import Clock
from kbest_core.search.problem import Problem

ALONE, SAVING = "Price alone", "Saving if dropped"


@dataclass(frozen=True)
class Price:
    """A difference of evaluated costs, in currency units. The true one is from `low` to `high`.

    `amount` is between the best awards found, and None where the rules have none: they are then
    impossible if `proven`, and otherwise time ran out.
    """

    amount: float | None = None
    proven: bool = False
    low: float = 0
    high: float | None = None

    @property
    def impossible(self) -> bool:
        return self.amount is None and self.proven


@dataclass(frozen=True)
class RulePrice:
    """`alone` is what it adds to the base cost, and `marginal` what dropping only it saves.

    `others` is the price of the bundle without it, which is of use where the bundle has none.
    """

    name: str
    alone: Price
    marginal: Price
    others: Price

    @property
    def proven(self) -> bool:
        return self.alone.proven and self.marginal.proven


@dataclass(frozen=True)
class Prices:
    """`base_cost` is the evaluated cost of the best award found under no rules.

    `award` is the best found under them all, and `rules` are in the order of the problem's.
    """

    base_cost: float
    base_proven: bool
    bundle: Price
    award: Award | None
    rules: tuple[RulePrice, ...]

    @property
    def proven(self) -> bool:
        return self.bundle.proven and all(rule.proven for rule in self.rules)

    def without_each(self) -> tuple[str, list[Price]]:
        """A heading, and what to say of dropping each rule. With no award, nothing is saved."""
        if self.bundle.amount is None:
            return "Price without it", [rule.others for rule in self.rules]
        return SAVING, [rule.marginal for rule in self.rules]


@dataclass(frozen=True)
class _Cost:
    """The least evaluated cost of some rules, on whichever of several sets of lots is best."""

    options: tuple[Bundle, ...]

    @classmethod
    def of(cls, rules: Sequence[Rule], ledgers: Sequence[Ledger]) -> "_Cost":
        return cls(tuple(ledger.bundle(rules) for ledger in dict.fromkeys(ledgers)))

    @property
    def low(self) -> int:
        return min(option.low for option in self.options)

    @property
    def high(self) -> int:
        return min(option.high for option in self.options)

    def over(self, looser: "_Cost") -> Price:
        """The price of these rules over some of them, which are tried on these lots too."""
        scale = self.options[0].ledger.free.pricing.scale
        if self.low >= ABSENT:
            return Price(proven=True)
        low = max(0, self.low - looser.high)
        if self.high >= ABSENT:
            return Price(low=low / scale)
        high = 0 if self == looser else self.high - looser.low
        return Price((self.high - looser.high) / scale, low == high, low / scale, high / scale)


class BundlePrice:
    """A bundle of rules against none. Its price narrows as `bundles` are settled.

    Every award is compared on the lots of the whole bundle, so no price is negative. Fewer rules
    are also tried on the lots that they would get: a rule that keeps an item whole must not hide
    the saving from splitting it, which the buyer sees when she switches that rule off.
    """

    def __init__(self, book: Book, rules: Sequence[Rule]) -> None:
        self._book, self.rules = book, rules
        self.bundle = book.ledger(rules).bundle(rules)
        self._whole = _Cost((self.bundle,))
        # Where the bundle cannot fill an item, its lots are only the last that were tried.
        self._same = [self.bundle.ledger] if book.fills_every_item(rules) else []
        self._singles = [[rule] for rule in rules]
        self._rests = [[*rules[:at], *rules[at + 1 :]] for at in range(len(rules))]
        # No award that any price rests on may be cheaper than the base.
        parts = [[], rules, *self._singles, *self._rests]
        self._base = _Cost.of((), [book.ledger(p) for p in parts if book.fills_every_item(p)])

    @property
    def bundles(self) -> list[Bundle]:
        return [*self._base.options, self.bundle]

    @property
    def base_cost(self) -> float:
        return self._base.high / self._book.pricing.scale

    @property
    def price(self) -> Price:
        return self._whole.over(self._base)


class Breakdown(BundlePrice):
    """The price of a bundle, and of each of its rules."""

    def __init__(self, book: Book, rules: Sequence[Rule]) -> None:
        super().__init__(book, rules)
        self._alone, self._others = (
            [_Cost.of(part, [*self._same, book.ledger(part)]) for part in parts]
            for parts in (self._singles, self._rests)
        )

    @property
    def bundles(self) -> list[Bundle]:
        costs = (*self._alone, *self._others)
        return super().bundles + [option for cost in costs for option in cost.options]

    def prices(self) -> Prices:
        """As far as they are known."""
        base, whole = self._base, self._whole
        each = tuple(
            RulePrice(rule.label, own.over(base), whole.over(rest), rest.over(base))
            for rule, own, rest in zip(self.rules, self._alone, self._others, strict=True)
        )
        return Prices(self.base_cost, base.low == base.high, self.price, self.bundle.award, each)

    def narrowing(self, clock: Clock) -> Iterator[Prices]:
        """The prices at once, and again after each search."""
        yield self.prices()
        for _ in settle(self.bundles, clock, lead=self.bundle):
            yield self.prices()


def price_rules(problem: Problem, clock: Clock, ranking: Ranking | None = None) -> Prices:
    """The prices of a problem's rules, or the best found when the clock runs out.

    A `ranking` of this problem by cost saves a search, and no price then contradicts it.
    """
    breakdown = Breakdown(Book(problem), problem.rules)
    if ranking is not None:
        breakdown.bundle.ledger.learn(breakdown.bundle, ranking.forest, exact_bound(ranking))
    return deque(breakdown.narrowing(clock), maxlen=1)[0]
