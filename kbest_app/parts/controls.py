"""The controls for k and Q, which several pages show and follow."""

import streamlit as st

from kbest_app.session import state
from kbest_app.session.tender import MOST_K, USUAL_K
from kbest_core.model.numbers import percent

K_STEPS = [k for power in range(7) for step in (1, 2, 3, 5) if (k := step * 10**power) <= MOST_K]
_SHARES = (None, 1, 2, 3, 4, 5, 10, 20, 100, "units")


def chosen_k() -> int:
    """Where the slider was left, on whichever page."""
    return int(st.session_state.get("k", USUAL_K))


def k_slider() -> int:
    return st.select_slider(
        "How many awards (k)",
        K_STEPS,
        USUAL_K,
        format_func="{:,}".format,
        key="k",
        persist_state="session",
    )


def shares_control() -> None:
    """Q. It reads the scenario alone, so that it is there to undo a choice that cannot work."""
    scenario = st.session_state["event"].scenario
    names = {None: "Only where it pays", 1: "Never", "units": "In single units"}
    options = list(dict.fromkeys([*_SHARES, scenario.shares]))
    labels = {
        names.get(q) or f"In steps of {percent(round(1 / int(q or 1), 3))}": q for q in options
    }
    st.session_state["shares"] = list(labels)[options.index(scenario.shares)]
    st.selectbox(
        "Split an item between suppliers",
        list(labels),
        key="shares",
        on_change=lambda: state.set_scenario(
            scenario.replace(shares=labels[st.session_state["shares"]])
        ),
        help="Finer steps allow more awards. Results are proven for the steps chosen.",
    )
