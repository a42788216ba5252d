"""All that an export says, as plain data."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from kbest_core.analysis.comparison import Comparison
from kbest_core.analysis.picks import Entry
from kbest_core.analysis.prices import ALONE, SAVING, Price, Prices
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

    @property
    def other_findings(self) -> list[Remark]:
        """Those that no warning repeats."""
        warned = set(self.warnings)
        return [finding for finding in self.findings if finding.text not in warned]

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

    @property
    def price_headings(self) -> tuple[str, str]:
        return ALONE, self.prices.without_each()[0] if self.prices else SAVING

    def rule_prices(self) -> list[tuple[str, Price, Price | None]]:
        """Each rule with its prices under `price_headings`, and then all of them together."""
        rules, prices = self.comparison.problem.rules, self.prices
        names = [f"{r.name}: {r.sentence()}" if r.name else r.sentence() for r in rules]
        if prices is None:
            return [(name, Price(), Price()) for name in names]
        each = zip(
            names, [own.alone for own in prices.rules], prices.without_each()[1], strict=True
        )
        return [*each, ("All rules together", prices.bundle, None)]

    def price_note(self) -> str:
        """What the prices of the rules mean."""
        if self.prices is None:
            return ""
        best, basis = "cheapest", "a cost"
        if self.pricing.adjust_percent.any():
            best, basis = "lowest-evaluated", "an evaluated cost"
        found = "" if self.prices.base_proven else " found"
        second = "The saving if dropped is what lifting only that rule would save."
        if self.price_headings[1] != SAVING:
            second = "The price without it is what the other rules add."
        return (
            f"With no rules, the {best} award{found} has {basis} of "
            f"{self.pricing.money(self.prices.base_cost)}. A rule's price alone is what it adds "
            f"to that by itself. {second}"
        )


def missing_price(price: Price) -> str:
    """What stands for a price that has no amount."""
    return "impossible" if price.impossible else "not found in time"


def caveats(entry: Entry) -> str:
    """The rules that an entry on offer breaks, and any items that it is priced without."""
    broken = listed(f"“{rule.label}”" for rule in entry.broken)
    return f"{f'It breaks {broken}.' * bool(broken)} {entry.remark if entry.award else ''}".strip()
