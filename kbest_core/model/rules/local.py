"""Rules that apply to each item by itself (the paper's local constraints)."""

from abc import abstractmethod
from fractions import Fraction
from typing import ClassVar, Literal

import numpy as np
from pydantic import Field

from kbest_core.model.arrays import Bools
from kbest_core.model.errors import listed
from kbest_core.model.forms import Form, ItemCount
from kbest_core.model.lines import Lines
from kbest_core.model.numbers import as_share, counted, percent
from kbest_core.model.pricing import Pricing
from kbest_core.model.rules.base import BoundedRule, CountRule, Rule, column_words


class _LineRule(Rule):
    """A rule that some lines break by being awarded at all."""

    local: ClassVar[bool] = True

    @abstractmethod
    def breaking(self, lines: Lines) -> Bools: ...

    def holds(self, lines: Lines) -> bool:
        return not self.breaking(lines).any()

    def form(self, lines: Lines) -> Form:
        return Form(banned=(self.breaking(lines),))


class _SplitRule(Rule):
    """A rule that may demand a split, and then passes over lump sums."""

    local: ClassVar[bool] = True

    @abstractmethod
    def demands_split(self, pricing: Pricing) -> bool: ...

    def _lump_sums(self, pricing: Pricing) -> Bools:
        auction = pricing.auction
        lump = auction.whole & (auction.quantities == 1) & (pricing.share_lots <= 1)
        return lump & super().item_scope(pricing) & self.demands_split(pricing)

    def item_scope(self, pricing: Pricing) -> Bools:
        return super().item_scope(pricing) & ~self._lump_sums(pricing)

    def warnings(self, pricing: Pricing) -> list[str]:
        names = [pricing.auction.items[i].name for i in np.flatnonzero(self._lump_sums(pricing))]
        if not names:
            return []
        what = f"{counted(len(names), 'lump sum')}, which cannot be split"
        return [f"{self.place} passes over {what}: {listed(names)}."]


class Exclude(_LineRule):
    kind: Literal["exclude"] = "exclude"

    def sentence(self) -> str:
        if self.what():
            return f"Give none of {self.what()} to {self.who('anyone')}"
        return f"Give nothing to {self.who('anyone')}"

    def breaking(self, lines: Lines) -> Bools:
        return self.scope(lines)


class AwardTo(Rule):
    local: ClassVar[bool] = True

    kind: Literal["award"] = "award"
    suppliers: None = None
    tag: None = None
    supplier: str
    share: float = Field(1.0, gt=0, le=1)

    def sentence(self) -> str:
        if self.share == 1:
            return f"Give {self.what('every item')} to {self.supplier}"
        return f"Give at least {percent(self.share)} of {self.each_item()} to {self.supplier}"

    def leeway(self) -> list[tuple[str, float, float]]:
        return [("share", 0.01, 0.01)] if self.share > 0.01 else []

    def _own(self, lines: Lines) -> Bools:
        supplier = lines.pricing.supplier_index(self.supplier, self.place)
        return self.scope(lines) & (lines.supplier == supplier)

    def holds(self, lines: Lines) -> bool:
        enough = self._own(lines) & (lines.share >= float(as_share(self.share)))
        return bool(enough.sum() == self.item_scope(lines.pricing).sum())

    def form(self, lines: Lines) -> Form:
        pricing = lines.pricing
        required = np.zeros_like(pricing.has_bid)
        required[:, pricing.supplier_index(self.supplier, self.place)] = self.item_scope(pricing)
        too_small = self._own(lines) & (lines.share < float(as_share(self.share)))
        return Form(banned=(too_small,), required=(required,))


class ItemShare(_SplitRule, _LineRule, BoundedRule):
    kind: Literal["item_share"] = "item_share"
    min: float | None = Field(None, ge=0, le=1)
    max: float | None = Field(None, ge=0, le=1)

    def bound(self, value: float) -> Fraction:
        return as_share(value)

    def extent(self) -> tuple[float, float, float]:
        return 0, 1, 0.01

    def show(self, value: float) -> str:
        return percent(value)

    def sentence(self) -> str:
        who = f"each supplier tagged {self.tag}" if self.tag is not None else "each supplier"
        if self.suppliers:
            who = self.who() if len(self.suppliers) == 1 else f"each of {self.who()}"
        or_none = ", or none of it" if self.min else ""
        return f"Give {who} {self.span()} of {self.each_item()}{or_none}"

    def demands_split(self, pricing: Pricing) -> bool:
        return self.max is not None and self.max < 1 and bool(self.supplier_scope(pricing).all())

    def breaking(self, lines: Lines) -> Bools:
        # Equal fractions round to equal floats, so these comparisons are exact.
        outside = [sign * lines.share > float(limit) for sign, limit in self.sides()]
        return self.scope(lines) & np.any(outside, axis=0)


class ItemSuppliers(_SplitRule, CountRule):
    kind: Literal["item_suppliers"] = "item_suppliers"

    def sentence(self) -> str:
        if self.suppliers and len(self.suppliers) == self.min:
            return f"Buy some of {self.each_item()} from {self.who()}"
        return f"Buy {self.each_item()} from {self.span_of_suppliers()}"

    def demands_split(self, pricing: Pricing) -> bool:
        return (self.min or 0) > 1

    def holds(self, lines: Lines) -> bool:
        items = self.item_scope(lines.pricing)
        winners = np.bincount(lines.item[self.scope(lines)], minlength=len(items))
        return all(self.within(count) for count in set(winners[items].tolist()))

    def form(self, lines: Lines) -> Form:
        suppliers = self.supplier_scope(lines.pricing)
        most = len(suppliers) if self.max is None else self.max
        count = ItemCount(self.item_scope(lines.pricing), suppliers, self.min or 0, most)
        return Form(item_counts=(count,))


class BidLimit(_LineRule, BoundedRule):
    kind: Literal["bid_limit"] = "bid_limit"
    of: str

    def sentence(self) -> str:
        return f"Accept bids{self.narrowed()} only if {column_words(self.of)} is {self.span()}"

    def breaking(self, lines: Lines) -> Bools:
        scope = self.scope(lines)
        values = lines.column(self.of, scope)
        return scope & np.any([sign * values > float(limit) for sign, limit in self.sides()], 0)
