"""One card for each award, and the chart and table that set them side by side."""

from collections.abc import Callable, Iterator
from typing import Any

import pandas as pd
import plotly.graph_objects as go
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from kbest_app.exports import figure_texts, notes, reference
from kbest_app.parts import award_view, charts
from kbest_app.session import state
from kbest_app.session.tender import Tender
from kbest_app.shortlist import entries
from kbest_app.text.words import chart_text, escaped, premium, shortened, small_percent
from kbest_core import Award
from kbest_core.analysis.comparison import Comparison
from kbest_core.analysis.picks import Entry, mended
from kbest_core.model.event import Pick
from kbest_core.model.numbers import counted

_ACROSS = 3


def spend_chart(current: Tender, comparison: Comparison) -> None:
    """A bar for each award, cut by supplier. A click opens the award."""
    if not comparison.offered:
        return
    shown = [at for at, entry in enumerate(comparison.entries) if entry.award]
    names = [comparison.entries[at].name for at in shown]
    figure = go.Figure()
    for supplier in comparison.spend:
        figure.add_bar(
            x=[supplier.values[at] for at in shown],
            y=list(range(len(shown))),
            customdata=[[row, chart_text(supplier.label)] for row in range(len(shown))],
            name=chart_text(shortened(supplier.label)),
            marker_color=current.colours[supplier.label],
            orientation="h",
            hovertemplate=f"%{{customdata[1]}}<br>%{{x:,.{current.pricing.decimals}f}}<extra></extra>",
        )
    labels = [chart_text(shortened(name)) for name in names]
    figure.update_yaxes(tickvals=list(range(len(shown))), ticktext=labels, autorange="reversed")
    figure.update_xaxes(title=chart_text(current.titled("Spend by supplier")), tickformat=",")
    figure.update_layout(barmode="stack", showlegend=True, legend_traceorder="normal")

    def clicked(row: float) -> None:
        entry, award = comparison.offered[int(row)]
        award_view.open_award(award, entry.name)

    height = 100 + 34 * len(shown) + 20 * min(len(comparison.spend) // 4, 6)
    charts.show(figure, "shortlist_spend", height=height, on_click=clicked)


def _places(count: int) -> Iterator[DeltaGenerator]:
    """A bordered card for each, in rows."""
    across = 2 if count in (1, 2, 4) else _ACROSS
    for first in range(0, count, across):
        for column in st.columns(across)[: count - first]:
            yield column.container(border=True, height="stretch")


def verdict(current: Tender, entry: Entry) -> None:
    """The rules that an award breaks, or that it meets them all."""
    for rule in entry.broken:
        st.markdown(f":red[:material/close: Breaks: {escaped(rule.label)}]")
    if current.problem.rules and not entry.broken:
        st.markdown(":green[:material/check: Meets every rule]")


def _cost(current: Tender, entry: Entry, award: Award, comparison: Comparison) -> None:
    best = comparison.best
    facts = [counted(len(award.spend), "winner")]
    if current.adjusted:
        facts.append(f"evaluated at {current.money(award.evaluated_cost)}")
    if best and (extra := award.evaluated_cost - best.evaluated_cost):
        share = small_percent(abs(premium(award.evaluated_cost, best.evaluated_cost)))
        side = "more than" if extra > 0 else "less than"
        facts.append(f"{current.money(abs(extra))} ({share}) {side} {reference(comparison)}")
    with st.container(gap=None):
        st.metric("Cost", escaped(current.money(award.cost)), label_visibility="collapsed")
        st.caption(escaped(" · ".join(facts)))
    verdict(current, entry)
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
        _offer_repair(current, pick, found, key)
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


def _offer_repair(current: Tender, pick: Pick, found: entries.Outcome, key: str) -> None:
    if (donor := entries.fallback(current, found)) is None:
        return
    award = mended(pick, donor)
    twin = state.shortlisted(award)
    basis = "today's rank 1" if found.first else "the best award without rules"
    about = f"With those items as in {basis}, it costs {current.money(award.cost)}"
    st.caption(escaped(f"{about} and is the same as “{twin.name}”." if twin else f"{about}."))
    if not twin:
        copy = (award, f"{pick.name}, repaired")
        st.button(
            "Add the repaired award", f"mend_{key}", on_click=state.add_to_shortlist, args=copy
        )


def offer_undo() -> None:
    if pick := entries.last_removed():
        label = escaped(f"Put back “{pick.name}”")
        st.button(label, icon=":material/undo:", on_click=entries.put_back, args=(pick,))


def table(comparison: Comparison) -> None:
    """The measures and the rules down the side, and the awards across."""
    if not comparison.offered:
        return
    pricing, marks = comparison.pricing, {"BROKEN": ":red[**broken**]", "met": ":green[met]"}
    rows = [
        [escaped(text) for text in (comparison.heading(figure), *figure_texts(figure, pricing))]
        for figure in comparison.figures
    ]
    rows += [
        [escaped(rule.label), *(marks.get(word, word) for word in comparison.verdicts(rule))]
        for rule in comparison.problem.rules
    ]
    names = [escaped("★ " * entry.recommended + entry.name) for entry in comparison.entries]
    # Headings must differ, and names need not.
    headings = [name + "\u200b" * at for at, name in enumerate(["Side by side", *names])]
    styled = pd.DataFrame(rows, columns=headings).style
    right = "text-align: right !important"
    styled.set_table_styles(
        [{"selector": f"{c}:not(:first-child)", "props": right} for c in ("th", "td")]
    )
    st.table(styled, border="horizontal", hide_index=True)
    st.caption(escaped(" ".join(notes(comparison))))


def unpriced() -> None:
    """Shows that the shortlist is safe while the bids cannot be priced."""
    if picks := entries.picks():
        frame = pd.DataFrame({"Award": [p.name for p in picks], "Note": [p.note for p in picks]})
        st.markdown("Your shortlist is kept. It is priced again once the fault below is mended.")
        st.dataframe(frame, hide_index=True)
