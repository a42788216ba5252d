"""Two awards line by line, with the spend that moves between suppliers."""

from collections.abc import Sequence

import plotly.graph_objects as go
import streamlit as st

from kbest_app.exports import reference, signed
from kbest_app.parts import award_view, charts
from kbest_app.session.tender import Tender
from kbest_app.text.words import chart_text, escaped, small_percent
from kbest_core import Award
from kbest_core.analysis.comparison import Comparison
from kbest_core.analysis.summary import changes, differ
from kbest_core.model.numbers import counted
from kbest_core.model.rules.base import capital

_MOST_ROWS = 1_000


def choose(label: str, names: Sequence[str], default: int) -> int:
    """A position among these awards. The choice starts afresh when they change."""
    key = f"{label}_{hash(tuple(names))}"
    return st.selectbox(label, range(len(names)), default, names.__getitem__, key=key)


def two_awards(current: Tender, comparison: Comparison) -> None:
    named = [(entry.name, award) for entry, award in comparison.offered]
    if (best := comparison.best) and all(differ(best, award) for _, award in named):
        named.insert(0, (capital(reference(comparison)), best))
    if len(named) < 2:
        st.caption("Shortlist a second award, or change a line by hand, to compare the two here.")
        return
    names = [name for name, _ in named]
    marked = [entry.name for entry in comparison.entries if entry.recommended]
    to = next((at for at, name in enumerate(names) if at and name in marked), len(names) - 1)
    left, right = st.columns(2)
    with left:
        old_name, before = named[choose("From", names, 0)]
    with right:
        new_name, after = named[choose("To", names, to)]
    if not (differences := changes(before, after)):
        st.caption("These have the same lines. Choose two different awards.")
        return
    extra = after.cost - before.cost
    cost = f"{current.money(abs(extra))} {'more' if extra > 0 else 'less'} than"
    sentence = (
        f"“{new_name}” costs {cost if extra else 'the same as'} “{old_name}”. It changes "
        f"{counted(len(differences), 'item')} and moves "
        f"{small_percent(after.spend_moved(before))} of the spend."
    )
    st.markdown(f"**{escaped(sentence)}**")
    _spend_chart(current, before, after)
    award_view.changes_table(
        current, differences[:_MOST_ROWS], after.fixed_cost - before.fixed_cost
    )
    if len(differences) > _MOST_ROWS:
        st.caption(f"These are the {_MOST_ROWS:,} largest changes. The workbook has every line.")


def _spend_chart(current: Tender, before: Award, after: Award) -> None:
    """What each supplier gains or loses. With any fixed costs, that adds up to the extra cost."""
    old, new, pricing = before.spend, after.spend, current.pricing
    gains = {s: round(new.get(s, 0) - old.get(s, 0), pricing.decimals) for s in old | new}
    if not (names := sorted(filter(gains.get, gains), key=lambda name: -gains[name])):
        return
    amounts, rows = [gains[name] for name in names], list(range(len(names)))
    bars = go.Bar(
        x=amounts,
        y=rows,
        text=[signed(amount, pricing) for amount in amounts],
        marker_color=[current.colours[name] for name in names],
        orientation="h",
        textposition="outside",
        constraintext="none",
        cliponaxis=False,
        hoverinfo="skip",
    )
    low, high = min(0, *amounts), max(0, *amounts)
    room = 0.3 * (high - low)  # for the labels
    figure = go.Figure(bars)
    figure.update_xaxes(
        title=chart_text(current.titled("Spend lost or gained")),
        range=[low - room * bool(low), high + room * bool(high)],
        showticklabels=False,
    )
    figure.update_yaxes(charts.named_rows([current.labels[name] for name in names]))
    charts.show(figure, "shortlist_gains", height=50 + 26 * len(names))
