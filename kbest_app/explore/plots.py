"""The Explore page's charts."""

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from kbest_app.explore.beyond import Beyond
from kbest_app.explore.scales import Scale
from kbest_app.parts import charts
from kbest_app.session import work
from kbest_app.session.tender import Tender
from kbest_app.text.words import chart_text
from kbest_core import Ranking
from kbest_core.analysis.menu.diversity import Measure
from kbest_core.model.arrays import Floats, Ints
from kbest_core.model.numbers import plain

_LINE = {"spend_moved": "Farthest found", "evenness": "Most even found"}


def _shortlisted(ranking: Ranking, k: int) -> Ints:
    """The positions of the shortlisted awards among the first k."""
    picks = st.session_state["event"].shortlist

    def locate(job: work.Job[Ints]) -> Ints:
        table, auction = ranking.table, ranking.table.pricing.auction
        touched = ranking.forest.touched
        keys = zip(table.item[touched], table.supplier[touched], table.share[touched], strict=True)
        names = [(auction.items[i].name, auction.suppliers[s], share) for i, s, share in keys]
        found = [np.zeros(0, dtype=np.int64)]
        for pick in picks:
            own, foreign = {(*x[:2], x.lots / x.of) for x in pick.lines}, np.zeros(len(table), bool)
            foreign[touched] = [name not in own for name in names]
            found.append(np.flatnonzero(ranking.forest.total(foreign) == 0))
        return np.concatenate(found)

    key = (ranking, tuple(pick.lines for pick in picks))
    at = work.result("shortlisted ranks", key, locate, "Finding the shortlist")
    return at[at < k]


def measured(current: Tender, ranking: Ranking, measure: Measure) -> Floats:
    """The diversity of all a ranking's awards, worked out once so that the slider only cuts it."""
    best = current.best()
    return work.result(
        measure,
        (ranking, current.first_key()),
        lambda _: ranking.evenness if measure == "evenness" else ranking.spend_moved_from(best),
        "Measuring",
    )


def _cost_name(current: Tender) -> str:
    return "Evaluated cost" if current.adjusted else "Cost"


def _cloud(
    current: Tender, ranking: Ranking, x: Floats, at: Ints, k: int, scales: tuple[Scale, Scale]
) -> go.Figure:
    """Awards at these positions, by their cost over the first; the shortlist stands out."""
    figure, costs = go.Figure(), ranking.evaluated_costs
    cost, form = _cost_name(current), f",.{current.pricing.decimals}f"
    styles = (
        ("Awards", at, {"color": charts.AWARD, "size": 6 if len(at) > 60 else 10, "opacity": 0.7}),
        (current.first_label, at[:1], charts.FIRST_MARK),
        ("Shortlisted", _shortlisted(ranking, k), charts.SHORTLIST_MARK),
    )
    for name, own, marker in styles:
        figure.add_scatter(
            x=scales[0](x[own]),
            y=scales[1]((costs[own] - costs[0]).round(current.pricing.decimals)),
            customdata=np.column_stack([own + 1, costs[own]]),
            name=name,
            mode="markers",
            marker=marker,
            cliponaxis=False,
            hovertemplate=f"Rank %{{customdata[0]:,}}<br>{cost} %{{customdata[1]:{form}}}"
            "<extra></extra>",
        )
    title = chart_text(current.titled(f"{cost} over the {current.first_label.lower()}"))
    figure.update_yaxes(title=title, rangemode="tozero")
    return figure.update_layout(showlegend=True)


def spans_nothing(figure: go.Figure) -> bool:
    """Whether all of a chart's points lie on one spot."""
    x, y = (np.concatenate([trace[axis] for trace in figure.data]) for axis in "xy")
    return not (np.ptp(x) or np.ptp(y))


def has_line(figure: go.Figure) -> bool:
    return any("lines" in trace.mode for trace in figure.data)


def rank_chart(current: Tender, ranking: Ranking, k: int) -> go.Figure:
    at = charts.by_rank(k, charts.MOST_POINTS // 3)
    figure = _cloud(current, ranking, np.arange(1.0, k + 1), at, k, (Scale(), Scale()))
    ticks = {"type": "log", "dtick": 1} if k > 30 else {"dtick": 1 + k // 12}
    return figure.update_xaxes(title="Rank", tickformat=",", **ticks)


def diversity_chart(
    current: Tender, ranking: Ranking, k: int, measure: Measure, beyond: Beyond | None
) -> go.Figure:
    """The k awards and those `beyond` them, whose points carry negative numbers for ranks."""
    values, costs = measured(current, ranking, measure)[:k], ranking.evaluated_costs[:k]
    shown = beyond.unbeaten(costs, values) if beyond else np.zeros(0, dtype=np.int64)
    far_values, far_costs = (
        (beyond.values[shown], beyond.costs[shown]) if beyond else (shown, shown)
    )
    origin = float(values[0]) if measure == "evenness" else 0.0
    across, up, tied = Scale(), Scale(), costs[-1] == costs[0]
    if not tied:  # a cloud of ties says nothing about prices, so the line gets all the room
        across = Scale.fitting(values, far_values, origin, decades=3)
        up = Scale.fitting(costs[[0, -1]] - costs[0], far_costs - costs[0])
    at = charts.outline(across(values), up(costs - costs[0]), charts.MOST_POINTS - 100)
    figure = _cloud(current, ranking, values, at, k, (across, up))
    if beyond and len(shown):
        x, y = across(far_values), up(far_costs - costs[0])
        _add_beyond(figure, current, beyond, shown, x, y)
    figure.update_yaxes(up.ticks(plain, most=9))
    if tied and (far_costs == costs[0]).all():
        figure.update_yaxes(tickvals=[0], range=[-1, 1])
    if measure == "spend_moved":
        ticks = across.ticks(lambda v: f"{plain(v * 100)}%")
        return figure.update_xaxes(ticks, title="Spend moved", tickformat=".3~p")
    if not across.unit:
        return figure.update_xaxes(title="Evenness: spread like this many equal suppliers")
    ticks = across.ticks(lambda gain: "+" * (gain > 0) + plain(gain))
    return figure.update_xaxes(ticks, title=f"Evenness gained on {origin:.2f} equal suppliers")


def _add_beyond(
    figure: go.Figure, current: Tender, beyond: Beyond, shown: Ints, x: Floats, y: Floats
) -> None:
    about = [chart_text(beyond.describe(at, _cost_name(current))) for at in shown]
    starred = beyond.shortlisted[shown]
    figure.add_scatter(
        x=x,
        y=y,
        customdata=-shown[:, None],
        hovertext=[text.replace("\n", "<br>") for text in about],
        name=_LINE[beyond.measure],
        mode="lines+markers",
        line={"color": charts.HIGHLIGHT, "width": 1.5},
        marker={
            key: [charts.SHORTLIST_MARK[key] if star else usual for star in starred]
            for key, usual in (("color", charts.HIGHLIGHT), ("size", 9), ("symbol", "circle"))
        }
        | {"opacity": 1},
        cliponaxis=False,
        hovertemplate="%{hovertext}<extra></extra>",
    )


def thinning_note(k: int) -> None:
    if k > charts.MOST_POINTS // 3:
        st.caption(f"The charts are thinned: they keep the outline of all {k:,} awards.")
