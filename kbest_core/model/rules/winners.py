"""Rules on who wins."""

from typing import Literal

from pydantic import Field

from kbest_core.model.forms import Count, Form, Presence
from kbest_core.model.lines import Lines
from kbest_core.model.rules.base import CountRule, Rule


class SupplierCount(CountRule):
    kind: Literal["supplier_count"] = "supplier_count"

    def sentence(self) -> str:
        if self.suppliers and len(self.suppliers) == self.min:
            part = f"some of {self.what()}" if self.what() else "something"
            return f"Give {part} to {'each of ' * (self.min > 1)}{self.who()}"
        where = f" for {self.what()}" if self.what() else ""
        if self.max == 0 and self.who():
            return f"Do not use {self.who()}{where}"
        return f"Use {self.span_of_suppliers()}{where}"

    def holds(self, lines: Lines) -> bool:
        return self.within(len(lines.suppliers(self.scope(lines))))

    def form(self, lines: Lines) -> Form:
        items = self.item_scope(lines.pricing)
        events = tuple(Presence.of(s, items) for s in lines.suppliers(self.scope(lines)))
        most = len(events) if self.max is None else self.max
        return Form(counts=(Count(events, self.min or 0, most),))


class Requires(Rule):
    kind: Literal["requires"] = "requires"
    suppliers: None = None
    tag: None = None
    if_: str = Field(alias="if")
    then: str

    def sentence(self) -> str:
        what = f"any of {self.what()}" if self.what() else "anything"
        return f"If {self.if_} wins {what}, so does {self.then}"

    def _events(self, lines: Lines) -> tuple[Presence, Presence]:
        pricing, items = lines.pricing, self.item_scope(lines.pricing)
        first, second = (pricing.supplier_index(name, self.place) for name in (self.if_, self.then))
        return Presence.of(first, items), Presence.of(second, items)

    def holds(self, lines: Lines) -> bool:
        first, second = self._events(lines)
        return bool(second.among(lines).any() or not first.among(lines).any())

    def form(self, lines: Lines) -> Form:
        return Form(implications=(self._events(lines),))
