"""What all charts share: colours, thinning, the look, and opening what is clicked."""

from collections.abc import Callable, Sequence
from itertools import cycle
from typing import Any

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from kbest_core.model.arrays import Array, Ints

MOST_POINTS = 3_000

# These mean the same on every chart, and read on light and dark.
AWARD = "#2b86c0"
HIGHLIGHT = "#e07b00"
SHORTLISTED = "#c2408f"
FAINT = "rgba(135, 145, 155, 0.45)"

# Okabe and Ito's colours, then Paul Tol's: both are made for colour-blind readers.
_SUPPLIERS = (
    "#0072B2 #E69F00 #009E73 #CC79A7 #56B4E9 #D55E00 #999933 #8f7fd6 "
    "#44AA99 #AA4499 #DDCC77 #8c6d54 #117733 #EE99AA #6699CC #888888"
)


def supplier_colours(suppliers: Sequence[str]) -> dict[str, str]:
    """One colour for each of an auction's suppliers, the same on every page."""
    return dict(zip(suppliers, cycle(_SUPPLIERS.split())))


def by_rank(count: int, most: int) -> Ints:
    """Up to `most` positions among `count`: the first few all, and then ever more sparsely."""
    if count <= most:
        return np.arange(count)
    spaced = np.append(np.geomspace(1, count, most // 2), np.linspace(1, count, most // 2))
    return np.unique(spaced.round().astype(np.int64)) - 1


def outline(x: Array, y: Array, most: int) -> Ints:
    """The first point in each cell of a grid over a cloud, which keeps its shape and outliers."""
    if len(x) <= most:
        return np.arange(len(x))
    side = int(most**0.5)
    row, column = (
        ((v - v.min()) * ((side - 1) / (np.ptp(v) or 1))).astype(np.int32) for v in (x, y)
    )
    first = np.full(side * side, len(x))
    first[(row * side + column)[::-1]] = np.arange(len(x))[::-1]
    return np.sort(first[first < len(x)])


def clickable_key(key: str) -> str:
    """A key that changes when the award view closes, so the same point can be clicked again."""
    return f"{key}_{st.session_state.get('closings', 0)}"


def show(
    figure: go.Figure,
    key: str,
    *,
    height: int = 340,
    on_click: Callable[[Any], object] | None = None,
) -> None:
    """Draws a chart. `on_click` gets the first value in the clicked point's `customdata`."""
    figure.update_layout(
        height=height,
        margin={"l": 8, "r": 8, "t": 28 if figure.layout.showlegend else 8, "b": 8},
        showlegend=bool(figure.layout.showlegend),
        legend={"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "title": None},
        hovermode=figure.layout.hovermode or "closest",
    )
    config = {"displayModeBar": False, "showSendToCloud": False}
    if on_click is None:
        st.plotly_chart(figure, key=key, config=config)
        return
    key = clickable_key(key)

    def clicked() -> None:
        for point in st.session_state[key].selection.points[:1]:
            if (data := point.get("customdata")) is not None:
                # Rows of a numpy array arrive as objects keyed by position.
                values = list(data.values()) if isinstance(data, dict) else data
                on_click(values[0] if isinstance(values, list) else values)

    st.plotly_chart(figure, key=key, config=config, on_select=clicked, selection_mode="points")
