"""Readies the next page while the buyer reads this one."""

import plotly.graph_objects as go
import streamlit as st

from kbest_app.explore import beyond
from kbest_app.parts import headroom_view
from kbest_app.session import far_apart, work
from kbest_app.session.tender import Tender

_MOST_LINES = 100_000


def _quick_tender() -> Tender | None:
    """Only where searches are short, as they slow her clicks and she may never need them."""
    job = work.held("tender")
    current: Tender | None = job.answer if job else None
    quick = current and current.problem.is_plain and len(current.problem.lines) <= _MOST_LINES
    ranked = work.held("ranking cost any")
    return current if quick and ranked and ranked.answer and work.idle() else None


def of_bids() -> None:
    """The browser takes over a second to load its code for charts, on first use."""
    bare = {"visible": False}
    blank = go.Figure(layout={"xaxis": bare, "yaxis": bare})
    st.plotly_chart(blank, height=10, config={"staticPlot": True, "showSendToCloud": False})


def of_explore() -> None:
    if current := _quick_tender():
        beyond.resume()
        beyond.found(current, "spend_moved")
        headroom_view.counting(current)


def of_menu() -> None:
    if current := _quick_tender():
        far_apart.begin(current)
