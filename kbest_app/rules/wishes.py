"""The usual wishes, which the page calls common rules. A click on any of them adopts it."""

from collections.abc import Sequence
from functools import partial

import plotly.graph_objects as go
import streamlit as st

from kbest_app.parts import charts, clicks
from kbest_app.parts.widgets import action
from kbest_app.rules import edits, wish_charts, wording
from kbest_app.rules.answers import Answers
from kbest_app.rules.listing import ROW, price_cell
from kbest_app.session import state
from kbest_app.session.tender import Tender
from kbest_app.text.words import escaped
from kbest_core.analysis.prices.wishes import PricedWish, Wish


def _adopt(current: Tender, wish: Wish) -> None:
    clicks.reset()
    if edits.scenario() == current.scenario:
        state.set_scenario(wish.scenario)
        st.toast(escaped(f"Adopted: {wish.label}"), icon=":material/check:")


def _chart(current: Tender, title: str, figure: go.Figure, some: Sequence[PricedWish]) -> None:
    def clicked(at: int) -> None:
        if some[int(at)].price.amount is not None:
            _adopt(current, some[int(at)].wish)

    st.markdown(f"**{escaped(current.titled(title))}**")
    key = f"wishes_{some[0].wish.topic}"
    charts.show(figure, key, height=int(figure.layout.height), on_click=clicked)


def charted(current: Tender, known: Answers) -> None:
    """Fewer suppliers and an even spend, with what the figures mean."""
    counts, grid = known.about("count"), known.about("grid")
    if not counts:
        return
    left, right = st.columns(2, border=True)
    with left:
        bars = wish_charts.bars(current, counts, known.working)
        _chart(current, "The price of fewer suppliers", bars, counts)
    with right:
        cells = wish_charts.heat_map(current, grid, known.working)
        _chart(current, "The price of an even spend", cells, grid)
    ruled, cost = bool(current.problem.rules), "evaluated cost" if current.adjusted else "cost"
    what = "that rule and your others together add" if ruled else "that rule adds"
    about = f"Each price is what {what} to the {cost}, against having no rules."
    how = f"Click a bar or a cell to adopt it{', in place of any of its kind' * ruled}."
    st.caption(escaped(f"{about} {how} {wish_charts.legend([*counts, *grid], known.working)}"))


def listed(current: Tender, known: Answers) -> None:
    """The wishes that are on no chart."""
    if not (some := known.about("cap", "sources", "incumbents")):
        return
    with st.container(border=True):
        title, heading, _ = st.columns(ROW, vertical_alignment="center")
        title.markdown("**Other common rules**")
        if current.problem.rules:
            about = "The price of this rule and yours together. It replaces any of its kind."
            heading.caption("Price with your rules", help=about)
        for at, priced in enumerate(some):
            _row(current, known, priced, at)


def _row(current: Tender, known: Answers, priced: PricedWish, at: int) -> None:
    held = priced.wish.scenario == current.scenario
    words, price, button = st.columns(ROW, vertical_alignment="center")
    words.markdown(escaped(priced.wish.label))
    with price:
        if priced.refusal:
            st.caption(escaped(priced.refusal))
        else:
            change = "" if held else wording.against_now(priced, known.prices, current.pricing)
            price_cell(priced.price, current.pricing, known.working, priced.base_cost, change)
    with button.container(horizontal_alignment="right"):
        action(
            "In force" if held else "Adopt",
            partial(_adopt, current, priced.wish),
            key=f"adopt_{at}_{hash(priced.wish.label)}",
            disabled=held or priced.price.impossible or bool(priced.refusal),
        )
