"""The Menu page's charts."""

from itertools import cycle

import numpy as np
import plotly.graph_objects as go

from kbest_app.parts import charts
from kbest_app.session.tender import Tender
from kbest_app.text.words import chart_text, small_percent
from kbest_core import Award
from kbest_core.analysis.menu import Menu
from kbest_core.analysis.menu.clusters import Clusters
from kbest_core.model.arrays import Floats

_BAR_LETTERS = 32

# Clusters differ in shape and in shade of grey, since colours stand for suppliers.
_GREYS = (charts.AWARD, "#b4bcc5", "#8f99a4")
_SHAPES = ("circle", "square", "diamond", "triangle-up", "cross", "x", "triangle-down", "hexagram")


def _bar_label(name: str, share: float) -> str:
    """As much as fits on this part of a card's bar, so that colour is not the only key."""
    labels = (f"{name} {share:.0%}", f"{share:.0%}", "")
    return chart_text(next(label for label in labels if len(label) <= share * _BAR_LETTERS))


def spend_bar(current: Tender, award: Award) -> go.Figure:
    """One bar, cut by supplier in the same order on every card."""
    names, amounts = list(award.spend), np.array(list(award.spend.values()))
    shares = amounts / amounts.sum() if amounts.any() else np.full(len(names), 1 / len(names))
    about = [
        chart_text(f"{name}: {current.money(amount)} ({small_percent(share)})")
        for name, amount, share in zip(names, amounts, shares, strict=True)
    ]
    colours, short = current.colours, current.labels
    bar = go.Bar(
        x=shares,
        base=np.cumsum(shares) - shares,
        y=np.zeros(len(names)),
        orientation="h",
        marker_color=[colours[name] for name in names],
        marker_line={"color": "white", "width": 0.5},
        text=[_bar_label(short[name], share) for name, share in zip(names, shares, strict=True)],
        textposition="inside",
        insidetextfont_color=[charts.ink_on(colours[name]) for name in names],
        insidetextanchor="middle",
        textangle=0,
        customdata=about,
        hovertemplate="%{customdata}<extra></extra>",
    )
    hidden = {"visible": False, "fixedrange": True}
    return go.Figure(bar, {"xaxis": hidden | {"range": [0, 1]}, "yaxis": hidden, "bargap": 0})


def distances(menu: Menu) -> go.Figure:
    """The spend moved between every two awards."""
    numbers = [str(at + 1) for at in range(len(menu.awards))]
    moved = np.where(np.eye(len(numbers), dtype=bool), np.nan, menu.distances)
    grid = go.Heatmap(
        z=moved,
        x=numbers,
        y=numbers,
        text=[["" if np.isnan(share) else small_percent(share) for share in row] for row in moved],
        texttemplate="%{text}",
        zmin=0,
        zmax=max(float(menu.distances.max()), 0.1),
        colorscale=charts.SHADES,
        textfont={"color": charts.INK},
        showscale=False,
        xgap=2,
        ygap=2,
        hoverongaps=False,
        hovertemplate="Options %{y} and %{x}: %{text} of spend moved<extra></extra>",
    )
    axis = {"type": "category", "title": "Option", "showgrid": False, "fixedrange": True}
    return go.Figure(grid, {"xaxis": axis, "yaxis": axis | {"autorange": "reversed"}})


def _captions(places: Floats, count: int) -> list[str]:
    """The numbers of the first places. Those that would print over each other share a caption."""
    near = np.abs(places[:count, None] - places[:count]) <= 0.05 * np.ptp(places, axis=0)
    leader = near.all(axis=2).argmax(axis=1)
    return [", ".join(map(str, np.flatnonzero(leader == at) + 1)) for at in range(count)]


def cluster_map(clusters: Clusters) -> go.Figure:
    """A sample of the awards by how they divide spend. Each point carries its rank."""
    figure, count = go.Figure(), len(clusters.sizes)
    labels, (x, y) = clusters.labels[clusters.mapped], clusters.places.T
    for label, shade, shape in zip(range(count), cycle(_GREYS), cycle(_SHAPES)):
        own = np.flatnonzero(labels == label)[1:]
        figure.add_scatter(
            x=x[own],
            y=y[own],
            customdata=clusters.mapped[own, None] + 1,
            name=f"{label + 1}",
            mode="markers",
            marker={"color": shade, "symbol": shape, "size": 7, "opacity": 0.75},
            hovertemplate=f"Rank %{{customdata[0]:,}}, like option {label + 1}<extra></extra>",
        )
    figure.add_scatter(
        x=x[:count],
        y=y[:count],
        customdata=clusters.ranks[:, None],
        hovertext=[str(label + 1) for label in range(count)],
        showlegend=False,
        mode="markers",
        marker={"color": charts.HIGHLIGHT, "size": 12, "opacity": 1},
        cliponaxis=False,
        hovertemplate="Option %{hovertext}, rank %{customdata[0]:,}<extra></extra>",
    )
    tag = {"showarrow": False, "yshift": 17, "bgcolor": "white", "font_color": charts.INK}
    for at, caption in enumerate(_captions(clusters.places, count)):
        if caption:
            figure.add_annotation(x=x[at], y=y[at], text=f"<b>{caption}</b>", **tag)
    figure.update_xaxes(title="Main shift in shares of spend", tickformat=".2~p")
    figure.update_yaxes(title="Second shift", tickformat=".2~p")
    return figure.update_layout(showlegend=True)
