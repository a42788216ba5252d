"""The kinds of rule. To add one, write its class and name it in `AnyRule`."""

from typing import Annotated, get_args

from pydantic import Field

from kbest_core.model.rules.base import BoundedRule, Rule
from kbest_core.model.rules.local import AwardTo, BidLimit, Exclude, ItemShare, ItemSuppliers
from kbest_core.model.rules.sums import TOTALS, Average, Delivery, Evenness, Total
from kbest_core.model.rules.winners import Requires, SupplierCount

AnyRule = Annotated[
    Exclude
    | AwardTo
    | ItemShare
    | ItemSuppliers
    | BidLimit
    | SupplierCount
    | Requires
    | Total
    | Average
    | Delivery
    | Evenness,
    Field(discriminator="kind"),
]

KINDS: dict[str, type[Rule]] = {
    kind.model_fields["kind"].default: kind for kind in get_args(get_args(AnyRule)[0])
}

__all__ = [
    "KINDS",
    "TOTALS",
    "AnyRule",
    "Average",
    "AwardTo",
    "BidLimit",
    "BoundedRule",
    "Delivery",
    "Evenness",
    "Exclude",
    "ItemShare",
    "ItemSuppliers",
    "Requires",
    "Rule",
    "SupplierCount",
    "Total",
]
