"""Awards side by side: the figures that the page, the workbook and the memo all show."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from kbest_core.analysis.picks import Entry
from kbest_core.analysis.summary import best_single_supplier
from kbest_core.model.award import Award
from kbest_core.model.pricing import Pricing
from kbest_core.model.rules import Rule
from kbest_core.search.problem import Problem

Kind = Literal["money", "percent", "count", "number"]


@dataclass(frozen=True)
class Figure:
    """One measure of every entry; None for an entry that is no longer on offer."""

    label: str
    kind: Kind
    values: list[float | None]


@dataclass(frozen=True, eq=False)
class Comparison:
    """`best` is the first award under the rules, where there is one. Premiums are over it."""

    problem: Problem
    entries: tuple[Entry, ...]
    best: Award | None
    proven: bool  # whether `best` certainly is
    by: Literal["cost", "risk"] = "cost"

    @property
    def pricing(self) -> Pricing:
        return self.problem.pricing

    @cached_property
    def single(self) -> Award | None:
        return best_single_supplier(self.problem)

    @cached_property
    def offered(self) -> list[tuple[Entry, Award]]:
        return [(entry, entry.award) for entry in self.entries if entry.award is not None]

    @cached_property
    def lead(self) -> Entry | None:
        """The recommended entry, or else the best on offer; those that meet the rules go first."""

        def standing(pair: tuple[Entry, Award]) -> tuple[bool, float, float]:
            entry, award = pair
            risk = round(award.risk, 12) if self.by == "risk" else 0
            return bool(entry.broken), risk, award.evaluated_cost

        marked = next((entry for entry in self.entries if entry.recommended), None)
        return marked or (min(self.offered, key=standing)[0] if self.offered else None)

    def titled(self, title: str) -> str:
        """The heading of some amounts."""
        return f"{title} ({self.pricing.currency})" if self.pricing.currency else title

    def heading(self, figure: Figure) -> str:
        return self.titled(figure.label) if figure.kind == "money" else figure.label

    def verdicts(self, rule: Rule) -> list[str]:
        """Whether each entry meets a rule."""
        return [
            "–" if entry.award is None else "BROKEN" if rule in entry.broken else "met"
            for entry in self.entries
        ]

    def _figure(self, label: str, kind: Kind, measure: Callable[[Award], float | None]) -> Figure:
        values = [measure(entry.award) if entry.award else None for entry in self.entries]
        if kind == "money":  # a difference of floats is not quite a whole number of cents
            values = [v if v is None else round(v, self.pricing.decimals) + 0.0 for v in values]
        return Figure(label, kind, values)

    @cached_property
    def figures(self) -> list[Figure]:
        """Cost first, and then whatever else this tender has the data for."""
        pricing, best, single, figure = self.pricing, self.best, self.single, self._figure
        found = [figure("Cost", "money", lambda a: a.cost)]
        if pricing.adjust_percent.any():
            found.append(figure("Evaluated cost", "money", lambda a: a.evaluated_cost))
        if best is not None:
            least = best.evaluated_cost
            found.append(figure("Premium", "money", lambda a: a.evaluated_cost - least))
            if least:
                found.append(
                    figure("Premium, %", "percent", lambda a: a.evaluated_cost / least - 1)
                )
        if not np.isnan(pricing.baseline).all():
            found.append(figure("Saving on baseline", "money", lambda a: a.saving))
        if single is not None:
            label = "Saving on best single supplier"
            found.append(figure(label, "money", lambda a: single.cost - a.cost))
        found.append(figure("Winners", "count", lambda a: len(a.spend)))
        found.append(figure("Evenness", "number", lambda a: a.evenness))
        if pricing.has_risk:
            found.append(figure("Chance that all arrives", "percent", lambda a: math.exp(-a.risk)))
            found.append(figure("Expected not to arrive", "money", lambda a: a.shortfall))
        return found

    @cached_property
    def spend(self) -> list[Figure]:
        """Each supplier that wins in some entry, largest first."""
        spends = [entry.award.spend if entry.award else {} for entry in self.entries]
        totals: dict[str, float] = {}
        for spend in spends:
            for name, amount in spend.items():
                totals[name] = totals.get(name, 0) + amount
        return [
            Figure(name, "money", [spend.get(name) for spend in spends])
            for name in sorted(totals, key=lambda name: -totals[name])
        ]

    @cached_property
    def parts_of_cost(self) -> list[Figure]:
        """Each supplier's spend, any fixed costs, and last the cost that they add up to."""
        fixed = self._figure("Fixed costs", "money", lambda award: award.fixed_cost)
        return [*self.spend, *([fixed] if any(fixed.values) else []), self.figures[0]]
