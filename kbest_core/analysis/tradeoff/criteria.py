"""The measures that awards can be compared on, each with the way that is better."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from kbest_core.model.arrays import Floats
from kbest_core.model.auction import Auction, fold
from kbest_core.model.errors import InputError
from kbest_core.model.lines import Lines
from kbest_core.model.ranking import Awards
from kbest_core.model.scenario import Scenario
from kbest_core.search.problem import Problem

Kind = Literal[
    "cost",
    "evenness",
    "winners",
    "largest_share",
    "risk",
    "shortfall",
    "switched",
    "total",
    "average",
    "worst",
]

# Nothing in a file says which way a column is better, so these words only set the first guess.
_GOOD = ("quality", "score", "rating", "warranty", "reliab", "on time", "recycled", "discount")


@dataclass(frozen=True)
class Criterion:
    """`column` names the numeric column of a total, an average or a worst case."""

    kind: Kind
    column: str = ""
    more_is_better: bool = False

    @property
    def sign(self) -> int:
        """What turns it into a figure of which less is better."""
        return -1 if self.more_is_better else 1

    def of(self, awards: Awards) -> Floats:
        """Its value for each award. Cost is the evaluated cost."""
        match self.kind:
            case "cost":
                return awards.evaluated_costs
            case "largest_share":
                return _largest_share(awards)
            case "switched":
                moved = switched_weight(awards.table, awards.item_weights)
                return awards.forest.total(moved).round(13).clip(0, 1)
            case "total" | "average" | "worst":
                return self._of_column(awards)
        return np.asarray(getattr(awards, self.kind), dtype=float)

    def _of_column(self, awards: Awards) -> Floats:
        table, forest = awards.table, awards.forest
        held = np.zeros(len(table), dtype=bool)
        held[forest.touched] = True
        values = table.column(self.column, held)
        if self.kind == "total":
            return forest.total(values * table.units)
        if self.kind == "average":
            return forest.total(values * table.cost) / _or_one(forest.total(table.cost))
        return self.sign * forest.largest(self.sign * values)


COST = Criterion("cost")
EVENNESS = Criterion("evenness", more_is_better=True)


def _or_one(spend: Floats) -> Floats:
    return np.where(spend > 0, spend, 1)


def _largest_share(awards: Awards) -> Floats:
    """One supplier is held at a time, since a million awards by fifty suppliers is too large."""
    table, forest, most = awards.table, awards.forest, np.zeros(len(awards))
    for supplier in table.suppliers(forest.touched):
        np.maximum(most, forest.total(table.cost * (table.supplier == supplier)), out=most)
    return most / _or_one(forest.total(table.cost))


def switched_weight(lines: Lines, item_weights: Floats) -> Floats:
    """The spend that each line moves away from its item's incumbent."""
    return item_weights[lines.item] * lines.share * lines.switched


def criteria_of(problem: Problem) -> tuple[list[Criterion], list[str]]:
    """Every measure that this tender has the data for, and why any column is left out."""
    auction, faults = problem.pricing.auction, []
    found = [COST, EVENNESS, Criterion("winners"), Criterion("largest_share")]
    if problem.pricing.has_risk:
        found += [Criterion("risk"), Criterion("shortfall")]
    if any(item.incumbent for item in auction.items):
        found.append(Criterion("switched"))
    for column in auction.bids.measures:
        try:
            problem.lines.column(column, problem.usable)
        except InputError as error:
            faults.append(str(error))
            continue
        good = any(word in column.casefold().replace("_", " ") for word in _GOOD)
        found += [Criterion(kind, column, good) for kind in ("average", "worst", "total")]
    return found, faults


def supplier_chances(auction: Auction, scenario: Scenario) -> dict[str, float | None]:
    """For each supplier with a bid that gives no delivery probability, the scenario's, if any."""
    typed = {fold(name): terms.delivery_probability for name, terms in scenario.suppliers.items()}
    lacking = np.unique(auction.bids.supplier[np.isnan(auction.bids.delivery_probability)])
    return {auction.suppliers[s]: typed.get(fold(auction.suppliers[s])) for s in lacking}


def exposure(awards: Awards) -> tuple[list[str], Floats]:
    """Each award's largest supplier, and the spend that is lost if it fails altogether."""
    return [awards.suppliers[s] for s in awards.spend.argmax(axis=1)], awards.spend.max(axis=1)
