"""What rules cost: the whole bundle, each rule alone, and what dropping each would save."""

from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from kbest_core.analysis.bundles import Book, Bundle, Ledger, settle
from kbest_core.model.arrays import ABSENT
from kbest_core.model.award import Award
from kbest_core.model.ranking import Ranking
from kbest_core.model.rules import Rule
from kbest_core.search.clock import Clock
from kbest_core.search.problem import Problem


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

    def to_dict(self) -> dict[str, Any]:
        """As `kbest price` prints it in JSON."""
        bundle = self.bundle
        return {
            "base_cost": self.base_cost,
            "base_proven": self.base_proven,
            "bundle": {
                "price": bundle.amount,
                "proven": bundle.proven,
                "range": _range(bundle),
            },
            "rules": [
                {
                    "name": rule.name,
                    "alone": rule.alone.amount,
                    "marginal": rule.marginal.amount,
                    "proven": rule.proven,
                    "alone_range": _range(rule.alone),
                    "marginal_range": _range(rule.marginal),
                }
                for rule in self.rules
            ],
        }


def _range(price: Price) -> list[float | None] | None:
    return None if price.impossible else [price.low, price.high]


@dataclass(frozen=True)
class Cost:
    """The least evaluated cost of some rules, on whichever of several sets of lots is best."""

    options: tuple[Bundle, ...]

    @classmethod
    def of(cls, rules: Sequence[Rule], ledgers: Sequence[Ledger]) -> "Cost":
        return cls(tuple(ledger.bundle(rules) for ledger in dict.fromkeys(ledgers)))

    @property
    def low(self) -> int:
        return min(option.low for option in self.options)

    @property
    def best(self) -> Bundle:
        return min(self.options, key=lambda option: option.high)

    def review(self) -> None:
        for option in self.options:
            option.ledger.review(option)

    def over(self, looser: "Cost") -> Price:
        """The price of these rules over some of them, which are tried on these lots too."""
        scale, found = self.best.ledger.free.pricing.scale, self.best.high
        if self.low >= ABSENT:
            return Price(proven=True)
        other = min(looser.best.high, found)
        low = max(0, self.low - other)
        if found >= ABSENT:
            return Price(low=low / scale)
        high = 0 if self.options == looser.options else found - looser.low
        return Price((found - other) / scale, low == high, low / scale, high / scale)


def price_rules(problem: Problem, clock: Clock, ranking: Ranking | None = None) -> Prices:
    """The prices of a problem's rules, or the best found when the clock runs out.

    A `ranking` of the problem by cost saves a search, and the bundle's price then agrees with it.
    """
    return deque(pricing_rules(problem, clock, ranking), maxlen=1)[0]


def pricing_rules(
    problem: Problem, clock: Clock, ranking: Ranking | None = None
) -> Iterator[Prices]:
    """What `price_rules` gives, each time that more of it is known.

    Every award is compared on the lots of the whole bundle, so no price is negative. Fewer rules
    are also tried on the lots that they would get: a rule that keeps an item whole must not hide
    the saving from splitting it, which the buyer sees when she switches that rule off.
    """
    book, rules = Book(problem), problem.rules
    shared = book.ledger(rules)
    if ranking is not None:
        bound = round(ranking.lower_bound * problem.pricing.scale)
        shared.add(rules, ranking.forest.take(slice(1)), bound)
    # Where the bundle cannot fill an item, its lots are only the last that were tried.
    same = [shared] if problem.root.length < ABSENT else []

    def cost(some: Sequence[Rule]) -> Cost:
        return Cost.of(some, [*same, book.ledger(some)])

    whole = cost(rules)
    alone = [cost([rule]) for rule in rules]
    others = [cost([*rules[:at], *rules[at + 1 :]]) for at in range(len(rules))]
    used = [option.ledger for part in (*alone, *others) for option in part.options]
    base = Cost.of((), [book.ledger(()), *same, *(x for x in used if same or x is not shared)])
    costs = [base, whole, *alone, *others]

    def so_far() -> Prices:
        for part in costs:
            part.review()
        each = (
            RulePrice(rule.label, own.over(base), whole.over(rest), rest.over(base))
            for rule, own, rest in zip(rules, alone, others, strict=True)
        )
        least = base.best.high
        known = (least / problem.pricing.scale, base.low >= least)
        return Prices(*known, whole.over(base), whole.best.award, tuple(each))

    yield so_far()
    for _ in settle([option for part in costs for option in part.options], clock):
        yield so_far()
