"""Rules on a sum over many lines (the paper's second metric)."""

import math
from fractions import Fraction
from typing import Literal, Self

import numpy as np
from pydantic import Field, model_validator

from kbest_core.model import limits
from kbest_core.model.arrays import Bools, Floats
from kbest_core.model.errors import InputError
from kbest_core.model.forms import (
    Cap,
    Count,
    Form,
    Presence,
    Spread,
    largest_sum,
    ratio_cap,
    whole_numbers,
)
from kbest_core.model.lines import Lines
from kbest_core.model.measures import EVENNESS_SLACK, evenness
from kbest_core.model.numbers import as_ratio, counted, exact, percent, plain
from kbest_core.model.pricing import Pricing
from kbest_core.model.rules.base import BoundedRule, Rule, column_words

_SHARES = ("spend_share", "switched_share")
_MONEY = ("spend", "cost")
TOTALS = ("spend", "spend_share", "switched_share", "cost", "units", "lines")


class Total(BoundedRule):
    kind: Literal["total"] = "total"
    of: str
    each: bool = False

    @model_validator(mode="after")
    def _shares_are_fractions(self) -> Self:
        if self.of in _SHARES and not all(0 <= (v or 0) <= 1 for v in (self.min, self.max)):
            raise ValueError("a share is a fraction from 0 to 1. Write 0.4 for 40%")
        return self

    def bound(self, value: float) -> Fraction:
        return as_ratio(value) if self.of in _SHARES else exact(value)

    def extent(self) -> tuple[float, float, float]:
        if self.of in _SHARES:
            return 0, 1, 0.001
        low, high, step = super().extent()
        return 0 if self.of in TOTALS else low, high, 1 if self.of == "lines" else min(step, 1)

    def show(self, value: float) -> str:
        return percent(value) if self.of in _SHARES else plain(value)

    def sentence(self) -> str:
        who, what, span = self._subject(), self.what(), self.span()

        def told(word: str, names: str) -> str:
            return f" {word} {names}" if names else ""

        if self.of == "switched_share" and self.max == 0 and not who:
            return f"Stay with the incumbents{told('for', what)}"
        share = f"{span} of the spend{told('on', what)}"
        sentences = {
            "spend": f"Spend {span}{told('on', what)}{told('with', who)}",
            "spend_share": f"Give {who or 'all suppliers together'} {share}",
            "switched_share": f"Move {share} away from the incumbents{told('to', who)}",
            "cost": f"Pay {span}{told('to', who)}{told('for', what)}, fixed costs included",
            "units": f"Buy {self.span_of('unit')}{told('of', what)}{told('from', who)}",
            "lines": f"Award {self.span_of('line')}{told('of', what)}{told('to', who)}",
        }
        column = f"The total {column_words(self.of)}{told('from', who)}{told('for', what)}"
        return sentences.get(self.of, f"{column} is {span}")

    def _subject(self) -> str:
        """Whose sum it is, for a sentence."""
        if self.suppliers and len(self.suppliers) == 1:
            return self.who() + (" (if it wins anything)" if self.each and self.min else "")
        if not self.each:
            return self.who() + (" together" if self.suppliers else "")
        if self.tag is not None:
            return f"each winner tagged {self.tag}"
        return f"each winner among {self.who()}" if self.who() else "each winner"

    def _parts(self, lines: Lines) -> list[tuple[Bools, Presence | None]]:
        """The lines of each sum that it bounds, and the winner that the sum belongs to."""
        scope, items = self.scope(lines), self.item_scope(lines.pricing)
        auction = lines.pricing.auction
        if self.of == "switched_share" and not any(item.incumbent for item in auction.items):
            raise InputError(f"{self.place}: the bids name no incumbents. Add an incumbent column.")
        if not self.each:
            return [(scope, None)]
        winners = lines.suppliers(scope)
        what = f"{self.place}: the number of suppliers × the ways to give one a part of an item"
        remedy = "Set `shares` to a smaller number, or name fewer suppliers in the rule."
        limits.require(len(winners) * len(lines), limits.EACH_TERMS, what, remedy)
        return [(scope & (lines.supplier == s), Presence.of(s, items)) for s in winners]

    def _values(self, lines: Lines, part: Bools) -> Floats:
        """What each line adds to the sum; money is in its smallest unit."""
        if self.of == "switched_share":
            part = part & lines.switched
        if self.of in _MONEY + _SHARES:
            return np.where(part, lines.cost, 0.0)
        if self.of == "lines":
            return part.astype(float)
        return lines.units * (
            part if self.of == "units" else lines.column(self.of, part, besides=TOTALS)
        )

    def holds(self, lines: Lines) -> bool:
        return all(self._holds_for(lines, part) for part, _ in self._parts(lines))

    def _holds_for(self, lines: Lines, part: Bools) -> bool:
        pricing = lines.pricing
        if self.of == "units" or self.of not in TOTALS:
            each = part * 1.0 if self.of == "units" else lines.column(self.of, part)
            terms = (exact(each[j]) * lines.exact_units(j) for j in np.flatnonzero(part).tolist())
            return self.within(sum(terms))
        total = int(self._values(lines, part).sum())
        if self.of in _SHARES:
            return self.within(total, int(lines.cost[self.item_scope(pricing)[lines.item]].sum()))
        if self.of == "cost":
            total += int(pricing.fixed_cost[lines.suppliers(part)].sum())
        return self.within(total, pricing.scale if self.of in _MONEY else 1)

    def form(self, lines: Lines) -> Form:
        items = self.item_scope(lines.pricing)
        caps = tuple(
            self._cap(lines, items, part, winner, side)
            for part, winner in self._parts(lines)
            for side in self.sides()
        )
        everyone = self.supplier_scope(lines.pricing).all()
        if self.each and self.of == "spend_share" and everyone:
            most = math.floor(1 / self.bound(self.min)) if self.min else None
            least = math.ceil(1 / self.bound(self.max)) if self.max else 0
            return Form(caps=caps) + _implied_count(lines, items, items[lines.item], least, most)
        return Form(caps=caps)

    def _cap(
        self,
        lines: Lines,
        items: Bools,
        part: Bools,
        winner: Presence | None,
        side: tuple[int, Fraction],
    ) -> Cap:
        pricing, (sign, limit) = lines.pricing, side
        values = sign * self._values(lines, part)
        only_if = winner if limit < 0 else None  # otherwise a loser's empty sum meets it anyway
        if self.of in _SHARES:
            spend = np.where(items[lines.item], lines.cost, 0.0)
            return ratio_cap(lines, values, spend, limit, only_if)
        charges = tuple(
            (Presence.of(s, items), float(sign * pricing.fixed_cost[s]))
            for s in (lines.suppliers(part) if self.of == "cost" else ())
            if pricing.fixed_cost[s]
        )
        limit *= pricing.scale if self.of in _MONEY else 1
        whole, scale = whole_numbers(values)
        if scale and largest_sum(lines, whole) < 2**51:
            return Cap(whole, float(math.floor(limit * scale)), True, only_if, charges)
        return Cap(values, float(limit), False, only_if, charges)


class Average(BoundedRule):
    kind: Literal["average"] = "average"
    of: str

    def sentence(self) -> str:
        what = f"{column_words(self.of)}{self.narrowed()}"
        return f"The average {what}, weighted by spend, is {self.span()}"

    def holds(self, lines: Lines) -> bool:
        scope = self.scope(lines)
        values, costs = lines.column(self.of, scope)[scope].tolist(), lines.cost[scope].tolist()
        weighted = sum(exact(value) * cost for value, cost in zip(values, costs, strict=True))
        return self.within(weighted, sum(costs))

    def form(self, lines: Lines) -> Form:
        scope = self.scope(lines)
        spend = np.where(scope, lines.cost, 0.0)
        weighted = lines.column(self.of, scope) * spend
        caps = (ratio_cap(lines, sign * weighted, spend, limit) for sign, limit in self.sides())
        return Form(caps=tuple(caps))


class Delivery(Rule):
    kind: Literal["delivery"] = "delivery"
    min: float = Field(gt=0, le=1)

    def sentence(self) -> str:
        if self.min == 1:
            return f"Everything{self.narrowed()} is certain to arrive"
        chance = f"a chance of at least {percent(self.min)}"
        return f"Everything{self.narrowed()} arrives with {chance}"

    def leeway(self) -> list[tuple[str, float, float]]:
        step = 10.0 ** (math.floor(math.log10(self.min)) - 3)
        return [("min", step, step)]

    def warnings(self, pricing: Pricing) -> list[str]:
        if pricing.has_risk:
            return []
        return [f"{self.place} has no effect: no bid or supplier has a delivery probability."]

    def holds(self, lines: Lines) -> bool:
        chances, counts = np.unique(lines.probability[self.scope(lines)], return_counts=True)
        terms = (exact(p) ** int(count) for p, count in zip(chances, counts, strict=True))
        return math.prod(terms) >= exact(self.min)

    def form(self, lines: Lines) -> Form:
        scope = self.scope(lines)
        if self.min == 1:
            return Form(banned=(scope & (lines.probability < 1),))
        noise = 1e-15 * largest_sum(lines, scope * 1.0)
        return Form(caps=(Cap(lines.risk * scope, -math.log(self.min), noise=noise),))


class Evenness(Rule):
    kind: Literal["evenness"] = "evenness"
    min: float = Field(ge=1, le=10**6)

    def sentence(self) -> str:
        parts = (("on", self.what()), ("among", self.who()))
        where = "".join(f" {word} {names}" for word, names in parts if names)
        return f"Spread the spend{where} like at least {counted(self.min, 'equal supplier')}"

    def leeway(self) -> list[tuple[str, float, float]]:
        return [("min", 1, 0.01)]

    def holds(self, lines: Lines) -> bool:
        spend = np.bincount(lines.supplier, lines.cost * self.scope(lines))
        return bool(evenness(spend[:, None])[0] >= self.min - EVENNESS_SLACK)

    def form(self, lines: Lines) -> Form:
        if self.min == 1:
            return Form()
        scope, items = self.scope(lines), self.item_scope(lines.pricing)
        events = tuple(Presence.of(s, items) for s in lines.suppliers(scope))
        enough = Count(events, math.ceil(self.min - EVENNESS_SLACK), len(events), implied=True)
        return Form(spreads=(Spread(scope, self.min),), counts=(enough,))


def _implied_count(lines: Lines, items: Bools, scope: Bools, least: int, most: int | None) -> Form:
    """The number of winners that bounds on their shares imply, unless all could be free."""
    if not len(np.setdiff1d(np.flatnonzero(items), lines.item[lines.cost == 0])):
        return Form()
    events = tuple(Presence.of(s, items) for s in lines.suppliers(scope))
    return Form(counts=(Count(events, least, len(events) if most is None else most, True),))
