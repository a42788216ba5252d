"""The usual wishes as a curve, a heat map and a list. A click on any of them adopts it."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from kbest_app.parts import charts
from kbest_app.parts.widgets import action
from kbest_app.rules import edits, wording
from kbest_app.rules.answers import Answers
from kbest_app.rules.listing import ROW, price_cell
from kbest_app.session import state
from kbest_app.session.tender import Tender
from kbest_app.text.words import chart_text, escaped
from kbest_core.analysis.prices.wishes import PricedWish, Wish
from kbest_core.model.numbers import plain

# Pale enough for dark figures, on either theme.
_SHADES = [[0, "#eaf4fb"], [1, "#5aa9db"]]
_INK, _GREY = "#14222c", "#87919b"
_MARKS = "≈ is the best found but not proven, ✕ is impossible, and ? was not found in time."


def _in_force(current: Tender, wish: Wish) -> bool:
    return wish.scenario == current.scenario


def _adopt(current: Tender, wish: Wish) -> None:
    edits.serial("wishes", 1)  # a fresh chart, so that the same point can be clicked again
    if edits.scenario() == current.scenario:
        state.set_scenario(wish.scenario)
        st.toast(escaped(f"Adopted: {wish.label}"), icon=":material/check:")


def _short(amount: float, digits: int) -> str:
    """A few telling digits, for a cell."""
    rounded = float(f"{amount:.{digits}g}")
    for size, suffix in ((1e9, "bn"), (1e6, "m"), (1e3, "k")):
        if rounded >= size:
            return plain(rounded / size) + suffix
    return plain(rounded)


def _mark(priced: PricedWish, working: bool) -> str:
    price = priced.price
    if price.amount is None:
        return "✕" if price.proven else "…" if working else "?"
    return _short(price.amount, 3) if price.proven else "≈" + _short(price.amount, 2)


def _hover(current: Tender, priced: PricedWish, working: bool) -> str:
    price, pricing = priced.price, current.pricing
    figure = wording.figure(price, pricing, working=working)
    lines = [priced.wish.label, figure + wording.share_of(price.amount or 0, priced.base_cost)]
    lines.append(wording.doubt(price, pricing))
    if price.amount is not None:
        lines.append("In force" if _in_force(current, priced.wish) else "Click to adopt")
    return "<br>".join(map(chart_text, filter(None, lines)))


def _points(current: Tender, some: Sequence[PricedWish], working: bool) -> dict[str, Any]:
    """What a trace needs to be read and clicked. Its `customdata` is a place in `some`."""
    return {
        "x": [str(priced.wish.count or "Any") for priced in some],
        "text": [_mark(priced, working) for priced in some],
        "hovertext": [_hover(current, priced, working) for priced in some],
        "hoverinfo": "text",
        "customdata": list(range(len(some))),
        "cliponaxis": False,
    }


def _show(current: Tender, figure: go.Figure, some: Sequence[PricedWish], name: str) -> None:
    def clicked(at: int) -> None:
        if some[int(at)].price.amount is not None:
            _adopt(current, some[int(at)].wish)

    order = list(dict.fromkeys(str(priced.wish.count or "Any") for priced in some))
    figure.update_xaxes(title="Most suppliers", type="category", categoryarray=order)
    figure.update_layout(xaxis_fixedrange=True, yaxis_fixedrange=True)
    charts.show(figure, f"{edits.serial('wishes')}_{name}", height=320, on_click=clicked)


def curve(current: Tender, known: Answers) -> None:
    some = known.about("count")
    amounts = [priced.price.amount for priced in some]
    points = _points(current, some, known.working)
    colours = [
        charts.HIGHLIGHT if _in_force(current, priced.wish) else charts.AWARD for priced in some
    ]
    below = [(priced.price.amount or priced.price.low) - priced.price.low for priced in some]
    doubt = {"array": [0] * len(some), "arrayminus": below, "color": charts.FAINT, "width": 0}
    figure = go.Figure()
    figure.add_scatter(
        x=points["x"], y=amounts, mode="lines", line_color=charts.AWARD, hoverinfo="skip"
    )
    figure.add_scatter(
        **points,
        y=[amount or 0 for amount in amounts],
        mode="markers+text",
        textposition=["middle center" if amount is None else "top center" for amount in amounts],
        marker={"color": colours, "size": 13, "opacity": [int(x is not None) for x in amounts]},
        error_y=doubt,
    )
    top = max(filter(None, amounts), default=1)
    figure.update_yaxes(
        title=chart_text(current.titled("Price")), range=[-0.06 * top, 1.15 * top], zeroline=False
    )
    _show(current, figure, some, "curve")


def heat_map(current: Tender, known: Answers) -> None:
    some = known.about("grid")
    points = _points(current, some, known.working)
    rows = [plain(priced.wish.evenness) if priced.wish.evenness else "Any" for priced in some]
    amounts = np.array([priced.price.amount for priced in some], dtype=float)
    figure = go.Figure()
    figure.add_heatmap(
        x=points["x"],
        y=rows,
        z=np.sqrt(amounts).tolist(),  # or one dear cell would wash out the rest
        zmin=0,
        zmax=np.sqrt(np.nanmax(amounts, initial=0)) or 1,
        colorscale=_SHADES,
        showscale=False,
        xgap=3,
        ygap=3,
        hoverinfo="skip",
    )
    # A heat map's own cells cannot be selected, so unseen markers lie over them.
    figure.add_scatter(
        **points,
        y=rows,
        mode="markers+text",
        marker={"symbol": "square", "size": 36, "color": "rgba(0, 0, 0, 0)"},
        textfont={"color": np.where(np.isnan(amounts), _GREY, _INK).tolist(), "size": 11},
    )
    columns, levels = (list(dict.fromkeys(axis)) for axis in (points["x"], rows))
    for priced, x, y in zip(some, points["x"], rows, strict=True):
        if _in_force(current, priced.wish):
            i, j = columns.index(x), levels.index(y)
            corners = {"x0": i - 0.48, "x1": i + 0.48, "y0": j - 0.47, "y1": j + 0.47}
            figure.add_shape(type="rect", line={"color": charts.HIGHLIGHT, "width": 3}, **corners)
    figure.update_xaxes(showgrid=False, range=[-0.5, len(columns) - 0.5])
    figure.update_yaxes(
        title="Spread like at least this many equal suppliers",
        type="category",
        categoryarray=levels,
        range=[-0.5, len(levels) - 0.5],
        showgrid=False,
    )
    _show(current, figure, some, "heat_map")


def note(current: Tender, known: Answers) -> None:
    """What the charts' figures are, and their marks."""
    what = "the wish and your other rules together add" if current.problem.rules else "a wish adds"
    cost = "evaluated cost" if current.adjusted else "cost"
    marks = _MARKS * any(p.price.amount is None or not p.price.proven for p in known.wishes)
    about = f"Each price is what {what} to the {cost} of the best award under no rules."
    how = "Click a point or a cell to adopt it"
    how += ", in place of any rule of the same kind." if current.problem.rules else "."
    st.caption(escaped(f"{about} {how} {marks}"))


def others(current: Tender, known: Answers) -> None:
    """The wishes that are on no chart."""
    for at, priced in enumerate(known.about("cap", "sources", "incumbents")):
        words, price, button = st.columns(ROW, vertical_alignment="center")
        words.markdown(escaped(priced.wish.label))
        with price:
            if priced.refusal:
                st.caption(escaped(priced.refusal))
            else:
                price_cell(priced.price, current.pricing, known.working, priced.base_cost)
        held = _in_force(current, priced.wish)
        with button.container(horizontal_alignment="right"):
            action(
                "In force" if held else "Adopt",
                partial(_adopt, current, priced.wish),
                key=f"adopt_{at}_{hash(priced.wish.label)}",
                disabled=held or priced.price.impossible or bool(priced.refusal),
            )
