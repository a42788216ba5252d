"""The shortlist as priced today, and every change that the page makes to it."""

import itertools
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

import streamlit as st

from kbest_app.exports import reference
from kbest_app.session import state, work
from kbest_app.session.tender import Tender
from kbest_app.text.names import award_name
from kbest_app.text.words import proof_sentence
from kbest_core import Award, InfeasibleError, KBestError, Ranking, TimeLimitError
from kbest_core.analysis.comparison import Comparison
from kbest_core.analysis.picks import Entry, broken_rules, price_pick
from kbest_core.analysis.summary import best_single_supplier, differ
from kbest_core.model.event import Pick
from kbest_core.model.rules.base import capital
from kbest_core.search.solve import rank

_LONGEST_NAME = 120


@dataclass(frozen=True, eq=False)
class Outcome:
    """The first award under the rules, or else why there is none."""

    first: Ranking | None
    failure: KBestError | None = None

    def compare(self, current: Tender, entries: Iterable[Entry]) -> Comparison:
        first = self.first
        best, proven = (first[0], bool(first.proven)) if first else (None, False)
        return Comparison(current.problem, tuple(entries), best, proven)

    def proof(self, comparison: Comparison) -> str:
        """It speaks of the first award, which need not be on the shortlist."""
        if self.first is None:
            return str(self.failure)
        best, money = self.first[0], comparison.pricing.money
        cost = f"costs {money(best.cost)}"
        if best.evaluated_cost != best.cost:
            cost += f" and is evaluated at {money(best.evaluated_cost)}"
        proof = "This is proven." if self.first.proven else proof_sentence(self.first)
        return f"{capital(reference(comparison))} {cost}. {proof}"


def outcome(current: Tender) -> Outcome:
    try:
        return Outcome(current.cheapest())
    except (InfeasibleError, TimeLimitError) as failure:
        return Outcome(None, failure)


def picks() -> tuple[Pick, ...]:
    shortlist: tuple[Pick, ...] = st.session_state["event"].shortlist
    return shortlist


def live_picks() -> list[Pick]:
    """One list for each visitor that follows the shortlist, for threads that have no session."""
    live: list[Pick] = st.session_state.setdefault("live picks", [])
    live[:] = picks()
    return live


def _keep(new: Iterable[Pick]) -> None:
    shortlist = tuple(new)
    live_picks()[:] = shortlist
    state.change(shortlist=shortlist)


def priced(current: Tender) -> list[Entry]:
    """Each pick's entry. Only a change of lines, bids or scenario prices them again."""
    kept = picks()
    entries = work.result(
        "shortlist",
        tuple(pick.lines for pick in kept),
        lambda _: [price_pick(pick, current.problem) for pick in kept],
        "Pricing the shortlist",
    )
    return [
        replace(entry, name=pick.name, note=pick.note, recommended=pick.recommended)
        for entry, pick in zip(entries, kept, strict=True)
    ]


def fallback(current: Tender, found: Outcome) -> Award | None:
    """The first award under the rules or, where there is none, without them."""
    if found.first:
        return found.first[0]
    free = current.problem.with_rules(())
    try:
        return work.result("no rules", None, lambda job: rank(free, 1, job.clock), "Ranking")[0]
    except (InfeasibleError, TimeLimitError):  # the lots were chosen for the rules
        return None


def suggested(current: Tender, found: Outcome) -> list[Entry]:
    """Where to start an empty shortlist."""
    first, single = fallback(current, found), best_single_supplier(current.problem)
    awards = [first] if first else []
    if single and (first is None or differ(first, single)):
        awards.append(single)
    return [Entry(award_name(award), award, broken=broken_rules(award)) for award in awards]


def invitation(comparison: Comparison) -> str:
    """What an empty shortlist opens on."""
    start, money = "Nothing is shortlisted yet", comparison.pricing.money
    if comparison.best:
        return f"{start}: {reference(comparison)} costs {money(comparison.best.cost)}."
    for entry, award in comparison.offered[:1]:
        fault = f", but {entry.breaks}" * bool(entry.broken)
        return f"{start}: “{entry.name}” costs {money(award.cost)}{fault}."
    return f"{start}."


def _free_name(wanted: str, own: Pick) -> str:
    taken = {pick.name for pick in picks() if pick.lines != own.lines}
    names = (wanted if n == 1 else f"{wanted} ({n})" for n in itertools.count(1))
    return next(name for name in names if name not in taken)


def _update(own: Pick, **changes: Any) -> None:
    """A pick is found by its lines, since its place may have changed in another tab."""
    kept = (replace(pick, **changes) if pick.lines == own.lines else pick for pick in picks())
    _keep(kept)


def rename(own: Pick, name: str) -> None:
    if name := " ".join(name.split())[:_LONGEST_NAME]:
        _update(own, name=_free_name(name, own))


def annotate(own: Pick, note: str) -> None:
    _update(own, note=note.strip())


def edited_name(own: Pick) -> str:
    """A name such as "All to Alder" may be untrue once a line is changed."""
    return own.name if ", edited" in own.name else f"{own.name}, edited"


def set_lines(own: Pick, award: Award) -> None:
    _update(own, name=_free_name(edited_name(own), own), lines=Pick.of(award, "").lines)


def add_repaired(old: Pick, award: Award) -> None:
    """Puts it beside the award that it repairs, with its note. The recommendation moves to it."""
    if state.shortlisted(award):
        return
    new = Pick.of(award, "")
    kept: list[Pick] = []
    for pick in picks():
        if pick.lines == old.lines:
            name = _free_name(f"{pick.name}, repaired", new)
            kept += [replace(pick, name=name, lines=new.lines), replace(pick, recommended=False)]
        else:
            kept.append(pick)
    _keep(kept)


def recommend(own: Pick | None) -> None:
    """Marks this pick and no other."""
    marked = (replace(p, recommended=own is not None and p.lines == own.lines) for p in picks())
    _keep(marked)


def remove(own: Pick) -> None:
    """Keeps it at hand, since a note may have been an hour's work."""
    event = st.session_state["event"]
    st.session_state["removed"] = (event.files, own)
    _keep(pick for pick in picks() if pick.lines != own.lines)


def last_removed() -> Pick | None:
    """The pick that can be put back: one of these bids, which has not been added again."""
    files, pick = st.session_state.get("removed", (None, None))
    same_bids = files == st.session_state["event"].files
    return pick if same_bids and not any(map(pick.same_lines, picks())) else None


def put_back(own: Pick) -> None:
    recommended = own.recommended and not any(pick.recommended for pick in picks())
    st.session_state.pop("removed", None)
    back = replace(own, name=_free_name(own.name, own), recommended=recommended)
    _keep([*picks(), back])
