"""All that an export says, as plain data."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from kbest_core.analysis.comparison import Comparison
from kbest_core.analysis.picks import Entry
from kbest_core.analysis.prices import Price, Prices
from kbest_core.model.errors import listed
from kbest_core.model.numbers import plain
from kbest_core.model.pricing import Pricing


class Remark(NamedTuple):
    """A warning, finding or edit from reading the bids."""

    kind: str
    place: str
    text: str

    @property
    def sentence(self) -> str:
        return f"{self.kind}{f' ({self.place})' * bool(self.place)}. {self.text}"


@dataclass(frozen=True)
class Record:
    """What an auditor needs to reach the same figures."""

    files: tuple[tuple[str, str], ...]  # each name, with its SHA-256
    reading: str  # the reading options, as JSON
    version: str
    written: str
    proof: str
    warnings: tuple[str, ...]
    findings: tuple[Remark, ...] = ()
    edits: tuple[str, ...] = ()

    def facts(self, pricing: Pricing) -> list[tuple[str, str]]:
        """The record as labels and texts, without the remarks."""
        scenario, base = pricing.scenario, pricing.currency
        facts = [("Proof", self.proof)]
        for name, digest in self.files:
            facts += [("Bid file", name), ("SHA-256", digest)]
        if self.reading:
            facts.append(("Reading options", self.reading))
        if base:
            facts.append(("Currency", base))
        for code in pricing.auction.currencies:
            if code != base:
                rate = plain(scenario.currency.rates[code])
                facts.append(("Exchange rate", f"1 {code} = {rate} {base}"))
        facts.append(("Scenario", scenario.to_toml().strip() or "No rules; default settings"))
        return [*facts, ("kBest version", self.version), ("Written", self.written)]


@dataclass(frozen=True, eq=False)
class Decision:
    """`answer` is the outcome in one sentence, and `notes` say what the figures are against."""

    title: str
    answer: str
    notes: Sequence[str]
    comparison: Comparison
    record: Record
    prices: Prices | None = None
    unlisted: int = 0  # awards of a long ranking that were left out of the comparison

    @property
    def pricing(self) -> Pricing:
        return self.comparison.pricing

    def rule_prices(self) -> list[tuple[str, Price, Price | None]]:
        """Each rule with its price alone and its marginal price, and then all of them together."""
        rules, prices = self.comparison.problem.rules, self.prices
        names = [f"{r.name}: {r.sentence()}" if r.name else r.sentence() for r in rules]
        if prices is None:
            return [(name, Price(), Price()) for name in names]
        each = zip(names, prices.rules, strict=True)
        rows: list[tuple[str, Price, Price | None]] = [(n, p.alone, p.marginal) for n, p in each]
        return [*rows, ("All rules together", prices.bundle, None)]

    def price_note(self) -> str:
        """What the prices of the rules mean."""
        if self.prices is None:
            return ""
        basis = "an evaluated cost" if self.pricing.adjust_percent.any() else "a cost"
        found = "" if self.prices.base_proven else " found"
        return (
            f"With no rules, the best award{found} has {basis} of "
            f"{self.pricing.money(self.prices.base_cost)}. A rule's price alone is what it adds "
            "to that by itself. The saving if dropped is what lifting only that rule would save."
        )


def missing_price(price: Price) -> str:
    """What stands for a price that has no amount."""
    return "no award possible" if price.impossible else "not found in time"


def caveats(entry: Entry) -> str:
    """The rules that an entry on offer breaks, and any items that it is priced without."""
    broken = listed(f"“{rule.label}”" for rule in entry.broken)
    return f"{f'It breaks {broken}.' * bool(broken)} {entry.remark if entry.award else ''}".strip()
