"""One card for each award, and the awards that the page offers to add."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from kbest_app.exports import gap, reference
from kbest_app.parts import award_view
from kbest_app.session import state
from kbest_app.session.tender import Tender
from kbest_app.shortlist import entries
from kbest_app.text.words import escaped
from kbest_core import Award
from kbest_core.analysis.comparison import Comparison
from kbest_core.analysis.picks import Entry, broken_rules, mended
from kbest_core.analysis.summary import differ
from kbest_core.model.event import Pick
from kbest_core.model.numbers import counted
from kbest_core.model.rules import Rule
from kbest_core.model.rules.base import capital

_CARD_WIDTH = 375  # pixels: three across a wide window, and two across a narrow one


def _places(count: int) -> Iterator[DeltaGenerator]:
    """A bordered card for each, in rows."""
    rows = st.container(horizontal=True)
    for _ in range(count):
        yield rows.container(border=True, width=_CARD_WIDTH, height="stretch")


def verdict(current: Tender, broken: Sequence[Rule]) -> None:
    """The rules that an award breaks, or that it meets them all."""
    for rule in broken:
        st.markdown(f":red[:material/close: Breaks: {escaped(rule.label)}]")
    if current.problem.rules and not broken:
        st.markdown(":green[:material/check: Meets every rule]")


def _cost(current: Tender, entry: Entry, award: Award, comparison: Comparison) -> None:
    best = comparison.best
    facts = [counted(len(award.spend), "winner")]
    if current.adjusted:
        facts.append(f"evaluated at {current.money(award.evaluated_cost)}")
    if best:
        same = f"{'level with ' * differ(best, award)}{reference(comparison)}"
        facts.append(gap(comparison, award) or same)
    with st.container(gap=None):
        st.metric("Cost", escaped(current.money(award.cost)), label_visibility="collapsed")
        st.caption(escaped(" · ".join(facts)))
    verdict(current, entry.broken)
    if entry.remark:
        st.warning(escaped(entry.remark))


def _open_button(award: Award, name: str, key: str) -> None:
    icon = ":material/open_in_full:"
    st.button("Open", key=key, icon=icon, on_click=award_view.open_award, args=(award, name))


def suggestions(current: Tender, comparison: Comparison) -> None:
    offered = comparison.offered
    for at, ((entry, award), place) in enumerate(zip(offered, _places(len(offered)), strict=True)):
        with place:
            st.markdown(f"**{escaped(entry.name)}**")
            _cost(current, entry, award, comparison)
            with st.container(horizontal=True):
                award_view.shortlist_button(award, entry.name, f"suggested_{at}", "primary")
                _open_button(award, entry.name, f"open_suggested_{at}")


def offer_best(current: Tender, comparison: Comparison) -> None:
    """After a change of rules or bids, the list may lack the award that it is measured against."""
    best = comparison.best
    valid = (award.evaluated_cost for entry, award in comparison.offered if not entry.broken)
    if best and all(cost > best.evaluated_cost for cost in valid):
        text = f"{capital(reference(comparison))} is not on this list."
        text += f" It costs {current.money(best.cost)}."
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(escaped(text), width="content")
            award_view.shortlist_button(best, None, "add_best")


def cards(current: Tender, comparison: Comparison, found: entries.Outcome) -> None:
    picks = entries.picks()
    each = zip(picks, comparison.entries, _places(len(picks)), strict=True)
    for at, (pick, entry, place) in enumerate(each):
        with place:
            _card(current, pick, entry, found, comparison, f"{at}_{hash(pick.lines)}")


def _card(
    current: Tender,
    pick: Pick,
    entry: Entry,
    found: entries.Outcome,
    comparison: Comparison,
    key: str,
) -> None:
    def saving(field: str, value: str, save: Callable[[Pick, str], None]) -> dict[str, Any]:
        # The key holds the value, so that a change made elsewhere replaces what the box shows.
        own = f"{field}_{key}_{hash(value)}"
        return {
            "key": own,
            "label_visibility": "collapsed",
            "on_change": lambda: save(pick, st.session_state[own]),
        }

    st.text_input("Name", pick.name, **saving("name", pick.name, entries.rename))
    if entry.award:
        _cost(current, entry, entry.award, comparison)
    else:
        st.error(escaped(f"No longer on offer. {entry.remark}"), icon=":material/block:")
        _offer_repair(current, pick, found, comparison, key)
    note = saving("note", pick.note, entries.annotate)
    st.text_area("Note", pick.note, 68, placeholder="Your note for the committee", **note)
    with st.container(horizontal=True, gap="xsmall"):
        st.button(
            "Recommended" if pick.recommended else "Recommend",
            key=f"recommend_{key}",
            icon=":material/star:",
            type="primary" if pick.recommended else "secondary",
            disabled=not (entry.award or pick.recommended),
            on_click=entries.recommend,
            args=(None if pick.recommended else pick,),
        )
        if entry.award:
            _open_button(entry.award, pick.name, f"open_{key}")
        st.button(
            "Remove",
            f"remove_{key}",
            icon=":material/delete:",
            on_click=entries.remove,
            args=(pick,),
        )


def _offer_repair(
    current: Tender, pick: Pick, found: entries.Outcome, comparison: Comparison, key: str
) -> None:
    if (donor := entries.fallback(current, found)) is None:
        return
    award = mended(pick, donor)
    twin = state.shortlisted(award)
    basis = reference(comparison) if found.first else "the award found without rules"
    cost = f"With those items as in {basis}, it would cost {current.money(award.cost)}."
    if twin:
        st.caption(escaped(f"{cost} That is “{twin.name}”."))
        return
    st.caption(escaped(cost))
    if broken := broken_rules(award):
        verdict(current, broken)
    st.button(
        "Add the repaired award", f"mend_{key}", on_click=entries.add_repaired, args=(pick, award)
    )


def offer_undo() -> None:
    if pick := entries.last_removed():
        label = escaped(f"Put back “{pick.name}”")
        st.button(label, icon=":material/undo:", on_click=entries.put_back, args=(pick,))


def unpriced() -> None:
    """Shows that the shortlist is safe while the bids cannot be priced."""
    if picks := entries.picks():
        frame = pd.DataFrame({"Award": [p.name for p in picks], "Note": [p.note for p in picks]})
        st.markdown("Your shortlist is kept. It is priced again once the fault below is mended.")
        st.dataframe(frame, hide_index=True)
