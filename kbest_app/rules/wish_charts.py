"""The prices of fewer suppliers as bars, and of an even spend as a heat map.

The `customdata` of whatever can be clicked is its place among the wishes given.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from kbest_app.parts import charts
from kbest_app.rules import wording
from kbest_app.session.tender import Tender
from kbest_app.text.words import chart_text
from kbest_core.analysis.prices import Price
from kbest_core.analysis.prices.wishes import PricedWish
from kbest_core.model.numbers import plain

_HEIGHT, _BAR_HEIGHT = 320, 22
_UNSEEN, _GREY = "rgba(0, 0, 0, 0)", "#87919b"
_COUNT = "At most this many suppliers"
_MARKS = {"*": "the best found, not proven", "✕": "impossible", "?": "not found in time"}


def _short(amount: float, digits: int) -> str:
    """A few telling digits, for a cell."""
    rounded = float(f"{amount:.{digits}g}")
    for size, suffix in ((1e9, "bn"), (1e6, "M"), (1e3, "k")):
        if rounded >= size:
            return plain(rounded / size) + suffix
    return plain(rounded)


def _cell(price: Price, working: bool) -> str:
    if price.amount is None:
        return "✕" if price.proven else "…" if working else "?"
    return _short(price.amount, 3) if price.proven else _short(price.amount, 2) + "*"


def legend(some: Sequence[PricedWish], working: bool) -> str:
    """What the marks mean, of those that these wishes have."""
    used = {_cell(priced.price, working)[-1] for priced in some}
    return " ".join(f"{mark} is {meaning}." for mark, meaning in _MARKS.items() if mark in used)


def _in_force(current: Tender, priced: PricedWish) -> bool:
    return priced.wish.scenario == current.scenario


def _clickable(current: Tender, some: Sequence[PricedWish], working: bool) -> dict[str, Any]:
    def hover(priced: PricedWish) -> str:
        price, pricing = priced.price, current.pricing
        figure = wording.figure(price, pricing, working=working)
        lines = [priced.wish.label, figure + wording.share_of(price.amount or 0, priced.base_cost)]
        lines.append(wording.doubt(price, pricing))
        if price.amount is not None:
            lines.append("In force" if _in_force(current, priced) else "Click to adopt")
        return "<br>".join(map(chart_text, filter(None, lines)))

    places = list(range(len(some)))
    return {"hovertext": list(map(hover, some)), "hoverinfo": "text", "customdata": places}


def _counts(some: Sequence[PricedWish]) -> list[str]:
    return [str(priced.wish.count or "Any") for priced in some]


def _figure(traces: list[Any], height: int, x: dict[str, Any], y: dict[str, Any]) -> go.Figure:
    fixed = {"fixedrange": True, "showgrid": False}
    layout = {"xaxis": x | fixed, "yaxis": y | fixed, "height": height, "barmode": "overlay"}
    return go.Figure(traces, layout)


def bars(current: Tender, some: Sequence[PricedWish], working: bool) -> go.Figure:
    """A bar for each count, with its price in full."""

    def label(priced: PricedWish) -> str:
        price = priced.price
        if price.amount is None:
            return wording.figure(price, current.pricing, working=working)
        amount = f"{price.amount:,.{current.pricing.decimals}f}{'' if price.proven else '*'}"
        now = " · now" * _in_force(current, priced)
        return amount + wording.share_of(price.amount, priced.base_cost) + now

    rows, amounts = _counts(some), [priced.price.amount or 0 for priced in some]
    labels = list(map(label, some))
    # Half a narrow window holds about 44 letters, and every label must fit beside its bar.
    room = [max(1 - (len(text) + 1) / 44, 0.2) for text in labels]
    widest = max(amount / part for amount, part in zip(amounts, room, strict=True)) or 1
    colours = [charts.HIGHLIGHT if _in_force(current, p) else charts.AWARD for p in some]
    shown = go.Bar(
        x=amounts,
        y=rows,
        text=labels,
        textposition="outside",
        constraintext="none",
        cliponaxis=False,
        marker_color=colours,
        orientation="h",
        hoverinfo="skip",
    )
    # A bar may be too short to hit, so an unseen one lies over its whole row.
    unseen = go.Bar(
        x=[widest] * len(some),
        y=rows,
        marker={"color": _UNSEEN, "line_width": 0},
        orientation="h",
        **_clickable(current, some, working),
    )
    x = {"visible": False, "range": [0, widest]}
    y = {"title": _COUNT, "type": "category", "autorange": "reversed", "dtick": 1}
    return _figure([shown, unseen], max(_HEIGHT, _BAR_HEIGHT * len(some)), x, y)


def heat_map(current: Tender, some: Sequence[PricedWish], working: bool) -> go.Figure:
    """A cell for each count and evenness, with a frame round the one in force."""
    xs = _counts(some)
    ys = [plain(priced.wish.evenness) if priced.wish.evenness else "Any" for priced in some]
    amounts = np.array([priced.price.amount for priced in some], dtype=float)
    shades = go.Heatmap(
        x=xs,
        y=ys,
        z=np.sqrt(amounts).tolist(),  # or one dear cell would wash out the rest
        zmin=0,
        zmax=np.sqrt(np.nanmax(amounts, initial=0)) or 1,
        colorscale=charts.SHADES,
        showscale=False,
        xgap=2,
        ygap=2,
        hoverinfo="skip",
    )
    # A heat map's own cells cannot be selected, so unseen markers lie over them.
    figures = go.Scatter(
        x=xs,
        y=ys,
        text=[_cell(priced.price, working) for priced in some],
        mode="markers+text",
        marker={"symbol": "square", "size": 36, "color": _UNSEEN},
        textfont={"color": np.where(np.isnan(amounts), _GREY, charts.INK).tolist(), "size": 11},
        cliponaxis=False,
        **_clickable(current, some, working),
    )
    columns, levels = list(dict.fromkeys(xs)), list(dict.fromkeys(ys))

    def axis(title: str, order: list[str]) -> dict[str, Any]:
        span = [-0.5, len(order) - 0.5]
        return {"title": title, "type": "category", "categoryarray": order, "range": span}

    spread = axis("Spread like this many equal suppliers", levels)
    figure = _figure([shades, figures], _HEIGHT, axis(_COUNT, columns), spread)
    for priced, x, y in zip(some, xs, ys, strict=True):
        if _in_force(current, priced):
            i, j = columns.index(x), levels.index(y)
            corners = {"x0": i - 0.48, "x1": i + 0.48, "y0": j - 0.47, "y1": j + 0.47}
            figure.add_shape(type="rect", line={"color": charts.HIGHLIGHT, "width": 3}, **corners)
    return figure
