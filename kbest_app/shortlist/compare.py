"""Two awards line by line, with the spend that moves between suppliers."""

from collections.abc import Sequence

import plotly.graph_objects as go
import streamlit as st
from plotly.colors import hex_to_rgb

from kbest_app.parts import award_view, charts
from kbest_app.session.tender import Tender
from kbest_app.text.words import chart_text, escaped, shortened, small_percent
from kbest_core import Award
from kbest_core.analysis.comparison import Comparison, flows
from kbest_core.analysis.summary import changes
from kbest_core.model.numbers import counted

_FIRST = "Today's rank 1"


def choose(label: str, names: Sequence[str], default: int) -> int:
    """A position among these awards. The choice starts afresh when they change."""
    key = f"{label}_{hash(tuple(names))}"
    return st.selectbox(label, range(len(names)), default, names.__getitem__, key=key)


def two_awards(current: Tender, comparison: Comparison) -> None:
    named = [(entry.name, award) for entry, award in comparison.offered]
    if (best := comparison.best) and all(changes(best, award) for _, award in named):
        named.insert(0, (_FIRST, best))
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
    _flow_chart(current, before, after)
    award_view.changes_table(current, differences, after.fixed_cost - before.fixed_cost)


def _flow_chart(current: Tender, before: Award, after: Award) -> None:
    """Those who lose spend on the left, and those who take it over on the right."""
    if not (moves := flows(before, after)):
        return
    totals: dict[tuple[str, str], float] = {}
    for loser, winner, amount in moves:
        for node in ((loser, "loses"), (winner, "takes over")):
            totals[node] = totals.get(node, 0) + amount
    place, colours = {node: at for at, node in enumerate(totals)}, current.colours
    sankey = go.Sankey(
        node={
            "label": [
                chart_text(f"{shortened(name)} {verb} {current.money(amount)}")
                for (name, verb), amount in totals.items()
            ],
            "color": [colours[name] for name, _ in totals],
            "line_width": 0,
            "pad": 16,
            "hoverinfo": "none",
        },
        link={
            "source": [place[loser, "loses"] for loser, _, _ in moves],
            "target": [place[winner, "takes over"] for _, winner, _ in moves],
            "value": [amount for _, _, amount in moves],
            "color": ["rgba({}, {}, {}, 0.3)".format(*hex_to_rgb(colours[m[0]])) for m in moves],
            "customdata": [chart_text(f"{a} to {b}: {current.money(x)}") for a, b, x in moves],
            "hovertemplate": "%{customdata}<extra></extra>",
        },
        arrangement="fixed",
        textfont={"shadow": "none", "size": 13},
    )
    tallest = max(len({move[side] for move in moves}) for side in (0, 1))
    charts.show(go.Figure(sankey), "shortlist_flows", height=60 + 40 * tallest)
    st.caption("The spend that changes supplier, at the prices of the award that it moves from.")
