"""What all charts share: colours, thinning, the look, and opening what is clicked."""

from collections.abc import Callable, Iterator, Sequence
from itertools import cycle
from typing import Any

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from kbest_app.parts import clicks
from kbest_app.text.words import chart_text
from kbest_core.model.arrays import Array, Ints

MOST_POINTS = 3_000
_ABOVE = {"y": 1, "yanchor": "bottom"}  # where a legend goes, unless its chart has placed it

# These mean the same on every chart, and no supplier has a colour near them.
AWARD = "#6b7580"
HIGHLIGHT = "#f0640a"
SHORTLISTED = "#b23cf5"
FAINT = "rgba(135, 145, 155, 0.3)"
SHADES = [[0, "#eef1f4"], [1, "#97a3b0"]]  # for a grid of figures, which are printed in `INK`
INK = "#14222c"

FIRST_MARK = {"color": HIGHLIGHT, "size": 13, "symbol": "diamond"}
SHORTLIST_MARK = {"color": SHORTLISTED, "size": 15, "symbol": "star"}

# They read on light and dark. For colour-blind readers too, the first few and each two
# neighbours are far apart: tests/app/test_colours.py holds the distances.
_SUPPLIERS = (
    "#2e7ac7 #e6ca53 #566609 #bc98f9 #2bdec4 #b7875f #a33c63 #16a7a3 "
    "#4a52ab #808cd5 #f1a278 #a5cffe #9f57a5 #bfa320 #7b4680 #e07398"
)


def supplier_colours(suppliers: Sequence[str]) -> dict[str, str]:
    """One colour for each of an auction's suppliers, the same on every page."""
    return dict(zip(suppliers, cycle(_SUPPLIERS.split())))


def ink_on(colour: str) -> str:
    """The colour of text that reads best on a supplier's."""
    red, green, blue = ((part / 255) ** 2.2 for part in bytes.fromhex(colour[1:]))
    return INK if 0.21 * red + 0.72 * green + 0.07 * blue > 0.21 else "white"


def named_rows(labels: Sequence[str]) -> dict[str, Any]:
    """An axis for rows 0, 1, 2… from the top. They go by number, as two labels may be equal."""
    return {
        "tickvals": list(range(len(labels))),
        "ticktext": [chart_text(label).replace("\n", "<br>") for label in labels],
        "range": [len(labels) - 0.5, -0.5],
        "showgrid": False,
        "zeroline": False,
        "fixedrange": True,
    }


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


def _clicked_point(selection: Any) -> Iterator[Any]:
    for point in selection.points[:1]:
        if (data := point.get("customdata")) is not None:
            # Rows of a numpy array arrive as objects keyed by position.
            values = list(data.values()) if isinstance(data, dict) else data
            yield values[0] if isinstance(values, list) else values


def show(
    figure: go.Figure,
    key: str,
    *,
    height: int = 340,
    on_click: Callable[[Any], object] | None = None,
) -> None:
    """Draws a chart. `on_click` gets the first value in the clicked point's `customdata`."""
    above = figure.layout.legend.y is None
    figure.update_layout(
        height=height,
        margin={"l": 8, "r": 8, "t": 28 if figure.layout.showlegend and above else 8, "b": 8},
        showlegend=bool(figure.layout.showlegend),
        legend={"orientation": "h", "x": 0, "title": None} | (_ABOVE if above else {}),
        hovermode=figure.layout.hovermode or "closest",
    )
    for axis in (*figure.select_xaxes(), *figure.select_yaxes()):
        if axis.exponentformat is None:  # amounts read as in the tables, never as 1.2M or 500μ
            axis.update(exponentformat="none", separatethousands=True)
    config = {"displayModeBar": False, "showSendToCloud": False}
    if on_click is None:
        st.plotly_chart(figure, key=key, config=config)
    else:
        listening = clicks.listen(key, on_click, _clicked_point)
        st.plotly_chart(figure, config=config, selection_mode="points", **listening)
