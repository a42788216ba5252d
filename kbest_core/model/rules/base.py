"""What all rules share: a scope, bounds, and four things that each kind defines."""

import math
from abc import abstractmethod
from fractions import Fraction
from typing import Any, ClassVar, Self

import numpy as np
from pydantic import BaseModel, ConfigDict, Field, model_validator

from kbest_core.model import limits
from kbest_core.model.arrays import Bools
from kbest_core.model.auction import fold
from kbest_core.model.errors import InputError, listed, nearest
from kbest_core.model.forms import Form
from kbest_core.model.lines import Lines
from kbest_core.model.numbers import exact, plain
from kbest_core.model.pricing import Pricing


class Settings(BaseModel):
    """Frozen, checked data from a scenario file."""

    model_config = ConfigDict(
        frozen=True,
        extra="forbid",
        allow_inf_nan=False,
        validate_by_name=True,
        coerce_numbers_to_str=True,
    )

    @model_validator(mode="before")
    @classmethod
    def _no_true_for_one(cls, keys: Any) -> Any:
        for key, field in cls.model_fields.items() if isinstance(keys, dict) else ():
            if isinstance(keys.get(key), bool) and field.annotation is not bool:
                raise ValueError(f"{key} cannot be true or false")
        return keys


class Rule(Settings):
    """A kind of rule has its keys, its sentence, its check and its form for the search."""

    local: ClassVar[bool] = False  # whether it applies to each item by itself

    kind: str
    name: str = ""
    enabled: bool = True
    suppliers: tuple[str, ...] | None = None
    tag: str | None = None
    items: tuple[str, ...] | None = None
    category: str | None = None

    @model_validator(mode="after")
    def _one_scope(self) -> Self:
        for names, group in (("suppliers", "tag"), ("items", "category")):
            if getattr(self, names) == ():
                raise ValueError(f"{names} is empty. Name some, or remove the key to cover all")
            if getattr(self, names) and getattr(self, group) is not None:
                raise ValueError(f"give {names} or {group}, not both")
        return self

    @abstractmethod
    def sentence(self) -> str:
        """The rule in plain words, without a full stop."""

    @abstractmethod
    def holds(self, lines: Lines) -> bool:
        """Whether the award with these lines meets the rule, in exact arithmetic."""

    @abstractmethod
    def form(self, lines: Lines) -> Form:
        """What it asks of a search that chooses among these lines."""

    def warnings(self, pricing: Pricing) -> list[str]:
        """What the buyer should know about how it applies to this auction."""
        return []

    def leeway(self) -> list[tuple[str, float, float]]:
        """How it can be loosened: each key, its loosest value, and a step worth reporting."""
        return []

    @property
    def label(self) -> str:
        return self.name or self.sentence()

    def supplier_scope(self, pricing: Pricing) -> Bools:
        """Which suppliers it covers."""
        if self.tag is not None:
            chosen = np.array([fold(self.tag) in tags for tags in pricing.tags])
            if not chosen.any():
                hint = nearest(self.tag, sorted(frozenset().union(*pricing.tags)))
                raise InputError(f'{self.place}: no supplier has the tag "{self.tag}". {hint}')
            return chosen
        chosen = np.full(len(pricing.auction.suppliers), self.suppliers is None)
        chosen[[pricing.supplier_index(name, self.place) for name in self.suppliers or ()]] = True
        return chosen

    def item_scope(self, pricing: Pricing) -> Bools:
        """Which items it covers."""
        items = pricing.auction.items
        if self.category is not None:
            return self._matching([self.category], [item.category for item in items], "category")
        if self.items is not None:
            return self._matching(list(self.items), [item.name for item in items], "item")
        return np.ones(len(items), dtype=bool)

    def _matching(self, wanted: list[str], names: list[str], noun: str) -> Bools:
        folded, keys = list(map(fold, names)), {fold(name): name for name in wanted}
        for key in sorted(keys.keys() - set(folded)):
            hint = nearest(keys[key], filter(None, names))
            raise InputError(f'{self.place}: the bids have no {noun} "{keys[key]}". {hint}')
        return np.array([name in keys for name in folded])

    def scope(self, lines: Lines) -> Bools:
        """Which lines it covers."""
        pricing = lines.pricing
        return self.item_scope(pricing)[lines.item] & self.supplier_scope(pricing)[lines.supplier]

    @property
    def place(self) -> str:
        return f'Rule "{self.label}"'

    def who(self, otherwise: str = "") -> str:
        """The suppliers in scope, for a sentence."""
        if self.tag is not None:
            return f"suppliers tagged {self.tag}"
        return listed(self.suppliers) if self.suppliers else otherwise

    def what(self, otherwise: str = "") -> str:
        """The items in scope, for a sentence."""
        if self.category is not None:
            return f"the {self.category} items"
        return listed(self.items) if self.items else otherwise

    def each_item(self) -> str:
        """The items in scope one at a time, for a sentence."""
        if self.category is not None:
            return f"each {self.category} item"
        if not self.items:
            return "each item"
        return self.items[0] if len(self.items) == 1 else f"each of {self.what()}"

    def narrowed(self) -> str:
        """The scope as the end of a sentence."""
        parts = (("from", self.who()), ("for", self.what()))
        return "".join(f" {word} {names}" for word, names in parts if names)


class BoundedRule(Rule):
    """A rule with an inclusive `min`, `max` or both."""

    min: float | None = None
    max: float | None = None

    @model_validator(mode="after")
    def _ordered_bounds(self) -> Self:
        if self.min is None and self.max is None:
            raise ValueError("give min, max or both")
        if self.min is not None and self.max is not None and self.min > self.max:
            raise ValueError(f"min ({self.min:g}) is above max ({self.max:g}). Swap them")
        return self

    def bound(self, value: float) -> Fraction:
        """The exact number that a typed bound stands for."""
        return exact(value)

    def show(self, value: float) -> str:
        """A bound, for a sentence."""
        return plain(value)

    def extent(self) -> tuple[float, float, float]:
        """The lowest and highest bound that make sense, and a step worth reporting."""
        size = max(abs(self.min or 0), abs(self.max or 0)) or 1
        return -math.inf, math.inf, 10.0 ** (math.floor(math.log10(size)) - 3)

    def leeway(self) -> list[tuple[str, float, float]]:
        low, high, step = self.extent()
        ends = (("min", low, step), ("max", high, step))
        return [end for end in ends if getattr(self, end[0]) is not None]

    def sides(self) -> list[tuple[int, Fraction]]:
        """Each bound as (sign, limit), to be read: sign × value ≤ limit."""
        given = ((-1, self.min), (1, self.max))
        return [(sign, sign * self.bound(value)) for sign, value in given if value is not None]

    def within(self, value: Fraction | int, per: Fraction | int = 1) -> bool:
        """Whether `value` over `per` is within the bounds. Nothing over nothing is."""
        return all(sign * value <= limit * per for sign, limit in self.sides())

    def span_of(self, noun: str) -> str:
        """The bounds on a number of things, for a sentence."""
        last = self.min if self.max is None else self.max
        return f"{self.span()} {noun}{'' if last == 1 else 's'}"

    def span(self) -> str:
        """The bounds, for a sentence."""
        show = self.show
        if self.min is None or self.max is None:
            side = "least" if self.max is None else "most"
            return f"at {side} {show(self.min or self.max or 0)}"
        if self.min == self.max:
            return f"exactly {show(self.max)}"
        return f"between {show(self.min)} and {show(self.max)}"


class CountRule(BoundedRule):
    """A rule whose bounds are numbers of suppliers."""

    min: int | None = Field(None, ge=0, le=10**6)
    max: int | None = Field(None, ge=0, le=10**6)

    def extent(self) -> tuple[float, float, float]:
        return 0, limits.SUPPLIERS, 1

    def span_of_suppliers(self) -> str:
        """The bounds on a number of the suppliers in scope, for a sentence."""
        if not self.who():
            return self.span_of("supplier")
        return f"{self.span()} of {'' if self.suppliers else 'the '}{self.who()}"


def column_words(heading: str) -> str:
    """A column's heading, for a sentence."""
    return heading.replace("_", " ")


def capital(text: str) -> str:
    """Starts a sentence without touching the names in it."""
    return text[:1].upper() + text[1:]
