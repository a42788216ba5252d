"""What the Shortlist page and `--out` both send round, and the sentences that open it."""

import hashlib
import json
from collections.abc import Iterable, Mapping
from datetime import UTC, datetime
from importlib import metadata
from typing import Any

import numpy as np

from kbest_app.text.words import cheapest_word, lots_sentence, premium, small_percent
from kbest_core.analysis.comparison import Comparison, Figure
from kbest_core.analysis.picks import Entry
from kbest_core.analysis.prices import Prices
from kbest_core.model.award import Award
from kbest_core.model.event import Event
from kbest_core.model.numbers import counted
from kbest_core.model.pricing import Pricing
from kbest_core.reading import Finding, Report
from kbest_core.search.problem import Problem
from kbest_core.writing.decision import Decision, Record, Remark


def record(
    problem: Problem,
    files: Iterable[tuple[str, bytes]],
    options: Mapping[str, Any],
    report: Report,
    proof: str,
    warnings: Iterable[str] = (),
) -> Record:
    """The record of this moment. `warnings` go before those of the bids and the rules."""
    findings = [_remark(finding) for finding in report.findings]
    if (unlisted := sum(report.counts.values()) - len(findings)) > 0:
        findings.append(
            Remark("Not listed", "", f"{counted(unlisted, 'more finding')} like these.")
        )
    choices = {key: value for key, value in options.items() if key != "edits"}
    return Record(
        files=tuple((name, hashlib.sha256(data).hexdigest()) for name, data in files),
        reading=json.dumps(choices, ensure_ascii=False) if choices else "",
        version=metadata.version("kbest-procurement"),
        written=f"{datetime.now(UTC):%Y-%m-%d %H:%M} UTC",
        proof=f"{proof} {lots_sentence(problem)}",
        warnings=(
            *dict.fromkeys([*warnings, *problem.pricing.auction.warnings, *problem.warnings]),
        ),
        findings=tuple(findings),
        edits=report.edits,
    )


def _remark(finding: Finding) -> Remark:
    """Its reader may not have the bid file at hand, so it names the supplier and the item."""
    names = (name for name in (finding.supplier, finding.item) if name not in finding.message)
    text = ": ".join(filter(None, [", ".join(names), finding.message]))
    kind = finding.kind.replace("_", " ").capitalize()
    return Remark(kind, f"{finding.sheet} {finding.cell}".strip(), text)


def withdrawn(entries: Iterable[Entry]) -> list[str]:
    """A warning for each entry that has no lines to export."""
    return [f"“{e.name}” is no longer on offer. {e.remark}" for e in entries if e.award is None]


def event_name(event: Event) -> str:
    """With its round, so that the exports of two rounds can be told apart."""
    return f"{event.name}, round {len(event.rounds)}" if event.earlier else event.name


def decision(name: str, comparison: Comparison, made: Record, prices: Prices | None) -> Decision:
    title = f"Award decision: {name}"
    return Decision(title, headline(comparison), notes(comparison), comparison, made, prices)


def _best_word(comparison: Comparison) -> str:
    return "safest" if comparison.by == "risk" else cheapest_word(comparison.pricing)


def reference(comparison: Comparison) -> str:
    """What the first award may be called."""
    best = _best_word(comparison)
    found = "" if comparison.proven else " found"
    return f"the {best} award{found}{' under the rules' * bool(comparison.problem.rules)}"


def headline(comparison: Comparison) -> str:
    """The leading award in one sentence."""
    lead, count = comparison.lead, len(comparison.entries)
    if lead is None:
        return "No shortlisted award is still on offer."
    if lead.award is None:
        return f"The recommended award, “{lead.name}”, is no longer on offer."
    cost = comparison.pricing.money(lead.award.cost)
    if lead.recommended:
        start = f"The recommended award, “{lead.name}”, costs {cost}"
    elif count == 1:
        start = f"“{lead.name}” costs {cost}"
    else:
        start = f"Of these {count:,} awards, “{lead.name}” is {_standing(comparison)}"
        start += f" and costs {cost}"
    if lead.broken:
        return f"{start}, but {lead.breaks}."
    return f"{start}{_against(comparison, lead.award)}."


def _standing(comparison: Comparison) -> str:
    """Why an award leads that nobody has recommended."""
    broken = {bool(entry.broken) for entry, _ in comparison.offered}
    if len(broken) == 2:
        return f"the {_best_word(comparison)} that meets the rules"
    if len(comparison.offered) < len(comparison.entries):
        return f"the {_best_word(comparison)} still on offer"
    return f"the {_best_word(comparison)}"


def gap(comparison: Comparison, award: Award) -> str:
    """How far an award's evaluated cost is from the first award's; empty where it is the same."""
    best = comparison.best
    if best is None or not (extra := award.evaluated_cost - best.evaluated_cost):
        return ""
    share = small_percent(abs(premium(award.evaluated_cost, best.evaluated_cost)))
    amount = comparison.pricing.money(abs(extra)) + f" ({share})" * bool(best.evaluated_cost)
    return f"{amount} {'more' if extra > 0 else 'less'} than {reference(comparison)}"


def _against(comparison: Comparison, award: Award) -> str:
    best, single, pricing = comparison.best, comparison.single, comparison.pricing
    if best and (extra := award.evaluated_cost - best.evaluated_cost):
        start = ", with an evaluated cost" if pricing.adjust_percent.any() else ":"
        return f"{start} {gap(comparison, award)}{_other_steps(comparison, extra)}"
    if single and (saving := single.cost - award.cost) > 0:
        return f": {pricing.money(saving)} less than the best single supplier"
    return ""


def _other_steps(comparison: Comparison, extra: float) -> str:
    """Only lots that the search did not use let a valid award beat a proven one."""
    beaten = extra < 0 and comparison.proven and comparison.by == "cost"
    return ", because it splits items in other steps" * beaten


def notes(comparison: Comparison) -> list[str]:
    """What the figures are measured against, and what the unfamiliar ones mean."""
    best, single, pricing = comparison.best, comparison.single, comparison.pricing
    found = []
    if pricing.adjust_percent.any():
        found.append("Cost is what is paid. Evaluated cost adds the buyer's adjustments.")
    if best:
        basis = "evaluated at" if pricing.adjust_percent.any() else "at"
        cost = pricing.money(best.evaluated_cost)
        found.append(f"Premiums are over {reference(comparison)}, {basis} {cost}.")
    if 0 < (known := int(np.isfinite(pricing.baseline).sum())) < len(pricing.baseline):
        found.append(f"The saving on baseline covers only the {counted(known, 'item')} with one.")
    if known and pricing.fixed_cost.any():
        found.append("The saving on baseline is before fixed costs.")
    if single:
        name, cost = next(iter(single.spend)), pricing.money(single.cost)
        found.append(f"The best single supplier is {name}, at {cost}.")
    else:
        found.append("No single supplier can fill the whole tender.")
    return [*found, "An evenness of 3 means that the spend is spread like 3 equal suppliers."]


def signed(amount: float, pricing: Pricing) -> str:
    """A difference without its currency. Zero has no sign, even as the dust of a subtraction."""
    amount = round(amount, pricing.decimals) + 0.0
    return f"{amount:{'+' if amount else ''},.{pricing.decimals}f}"


def figure_texts(figure: Figure, pricing: Pricing) -> list[str]:
    """A figure's values for a table, with a dash where there is none."""
    digits = {"money": pricing.decimals, "count": 0, "number": 2}

    def text(value: float) -> str:
        if figure.kind == "percent":
            return small_percent(round(value, 10))
        return f"{value:,.{digits[figure.kind]}f}"

    return ["–" if value is None else text(value) for value in figure.values]
