"""The Pareto plot, and parallel coordinates for more than two measures."""

from textwrap import wrap
from typing import Any

import numpy as np
import plotly.graph_objects as go

from kbest_app.parts import charts
from kbest_app.session.tender import Tender
from kbest_app.text.words import chart_text
from kbest_app.tradeoffs import phrases
from kbest_app.tradeoffs.pool import Pooled
from kbest_core.analysis.tradeoff import NEAR_ZERO, TradeOff
from kbest_core.analysis.tradeoff.criteria import Criterion
from kbest_core.model.arrays import Floats, Ints

_MOST_EACH = charts.MOST_POINTS // 3
_MOST_LINES = 120
_EDGE = "Unbeaten"


def _spaced(at: Ints, most: int) -> Ints:
    return at[np.linspace(0, len(at) - 1, min(len(at), most)).round().astype(int)]


def _along(x: Floats, y: Floats, edge: Ints) -> Ints:
    """Points at even distances along a frontier, whose steep ends hold few of its points."""
    if len(edge) <= _MOST_EACH:
        return edge
    way = np.abs(x - x[0]) / (np.ptp(x) or 1) + np.abs(y - y[0]) / (np.ptp(y) or 1)
    return edge[np.unique((way * (_MOST_EACH - 1) / 2).astype(int), return_index=True)[1]]


def _format(current: Tender, criterion: Criterion) -> str:
    if criterion.kind in phrases.MONEY:
        return f",.{current.pricing.decimals}f"
    if criterion.kind == "evenness":
        return ".2f"
    return ".4~p" if criterion.kind in phrases.FRACTIONS else ",.3~f"


def _axis(current: Tender, criterion: Criterion, values: Floats) -> dict[str, Any]:
    title = phrases.label(criterion, current.pricing)
    if criterion.kind == "evenness":
        title += ": spread like this many equal suppliers"
    title = current.titled(title) if criterion.kind in phrases.MONEY else title
    axis: dict[str, Any] = {"title": chart_text(title), "zeroline": False}
    if criterion.kind == "risk" and 0 < values.max() < NEAR_ZERO:
        ticks = {"tickformat": ".2~p"} if values.min() > 1e-8 else {"exponentformat": "power"}
        return axis | {"type": "log", **ticks}
    if criterion.kind in phrases.FRACTIONS:
        return axis | {"tickformat": ".4~p"}
    if criterion.kind == "winners":
        return axis | {"dtick": 1 + int(np.ptp(values)) // 12}
    return axis | {"tickformat": ",.12~r"}


def pareto_chart(current: Tender, pooled: Pooled, handful: Ints) -> tuple[go.Figure, bool]:
    """The first two measures, and whether the chart is thinned."""
    found, figure = pooled.found, go.Figure()
    across, up = found.criteria[:2]
    x, y = phrases.shown(across, found.values[0]), phrases.shown(up, found.values[1])
    edge, knee = found.edge, found.knee
    beaten = np.delete(np.arange(len(x)), found.front)
    others = np.setdiff1d(found.front, edge)
    thinned = max(len(beaten), len(others), len(edge)) > _MOST_EACH
    beaten, others = (at[charts.outline(x[at], y[at], _MOST_EACH)] for at in (beaten, others))
    edge = edge[np.isin(edge, [*_along(x[edge], y[edge], edge), *handful])]
    grey = {"color": charts.AWARD}
    marked = np.array([] if knee is None else [knee], int)
    styles = (
        ("Beaten", beaten, {"color": charts.FAINT, "size": 5, "opacity": 0.7}),
        ("Unbeaten thanks to another measure", others, grey | {"size": 5, "symbol": "x-thin-open"}),
        (_EDGE, edge, grey | {"size": 4 if len(edge) > 60 else 9}),
        (
            "In the table",
            handful[handful > 0],
            grey | {"size": 13, "symbol": "circle-open", "line_width": 2},
        ),
        (phrases.KNEE, marked, grey | {"size": 15}),
        (current.first_label, np.array([0]), charts.FIRST_MARK),
        ("Shortlisted", pooled.shortlisted, charts.SHORTLIST_MARK),
    )
    names = [chart_text(phrases.label(criterion, current.pricing)) for criterion in (across, up)]
    hover = f"%{{meta[0]}} %{{x:{_format(current, across)}}}<br>"
    hover += f"%{{meta[1]}} %{{y:{_format(current, up)}}}<extra></extra>"
    for name, at, marker in styles:
        if len(at):
            figure.add_scatter(
                x=x[at],
                y=y[at],
                customdata=np.column_stack([at]),
                name=name,
                meta=names,
                mode="lines+markers" if name == _EDGE else "markers",
                marker=marker,
                showlegend=name != phrases.KNEE,
                line={"shape": "hv", "width": 1, "color": charts.AWARD},
                cliponaxis=False,
                hovertemplate=hover,
            )
    axes = {"xaxis": _axis(current, across, x), "yaxis": _axis(current, up, y)}
    if knee is not None:
        log = ["type" in axis for axis in axes.values()]
        place = np.where(log, np.log10(np.maximum([x[knee], y[knee]], 1e-300)), [x[knee], y[knee]])
        rises = y[edge[-1]] > y[edge[0]]
        # The side that faces away from the good corner is where the label has room.
        arrow = {"ax": 50, "ay": 36 if rises else -36, "standoff": 9, "arrowcolor": charts.AWARD}
        figure.add_annotation(x=place[0], y=place[1], text=f"<b>{phrases.KNEE}</b>", **arrow)
    return figure.update_layout(showlegend=True, **axes), thinned


def parallel_chart(current: Tender, found: TradeOff, handful: Ints) -> go.Figure:
    """A line for each unbeaten award across one axis a measure, with the best at the top."""
    figure, pricing, count = go.Figure(), current.pricing, len(found.criteria)
    scores = np.array(found.scores(found.front))
    best, span = scores.min(axis=1), np.ptp(scores, axis=1)

    def heights(at: Ints) -> Floats:
        return 1 - (np.array(found.scores(at)).T - best) / np.where(span > 0, span, 1)

    crowd = heights(_spaced(found.front, _MOST_LINES))
    figure.add_scatter(
        x=np.tile([*range(count), np.nan], len(crowd)),
        y=np.column_stack([crowd, np.full(len(crowd), np.nan)]).ravel(),
        mode="lines",
        line={"color": charts.FAINT, "width": 0.6},
        hoverinfo="skip",
    )
    names = [phrases.label(criterion, pricing) for criterion in found.criteria]
    cells = [
        phrases.texts(criterion, row[handful], pricing)
        for criterion, row in zip(found.criteria, found.values, strict=True)
    ]
    knee = found.knee
    for row, (at, y) in enumerate(zip(handful.tolist(), heights(handful), strict=True)):
        facts = (chart_text(f"{name} {own[row]}") for name, own in zip(names, cells, strict=True))
        figure.add_scatter(
            y=y,
            customdata=[[at, "<br>".join(facts)]] * count,
            mode="lines+markers",
            line={"color": charts.AWARD, "width": 4 if at == knee else 1.5},
            marker_size=9,
            hovertemplate="%{customdata[1]}<extra></extra>",
        )
    for place, criterion in enumerate(found.criteria):
        ends = criterion.sign * (best[place] + span[place] * np.array([0, 1]))
        for text, y in zip(phrases.texts(criterion, ends, pricing), (1.08, -0.08), strict=True):
            figure.add_annotation(x=place, y=y, text=chart_text(text), showarrow=False)
    ticks = ["<br>".join(map(chart_text, wrap(name, 18))) for name in names]
    across = {"tickvals": list(range(count)), "ticktext": ticks, "tickangle": 0, "showgrid": True}
    return figure.update_layout(
        xaxis=across | {"range": [-0.4, count - 0.6], "zeroline": False},
        yaxis={"visible": False, "range": [-0.14, 1.14]},
    )
