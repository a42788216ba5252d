"""The Explore page's controls."""

import streamlit as st

from kbest_app import navigation, state
from kbest_app.tender import MOST_K
from kbest_app.words import escaped
from kbest_core.analysis.diversity import Measure
from kbest_core.model.numbers import percent
from kbest_core.search.solve import Distinct

K_STEPS = [k for power in range(7) for step in (1, 2, 3, 5) if (k := step * 10**power) <= MOST_K]
DISTINCT: dict[Distinct, str] = {
    "any": "Any change",
    "major": "A change in the major items",
    "suppliers": "Another set of winners",
}
DIVERSITY: dict[Measure, str] = {"spend_moved": "Spend moved", "evenness": "Evenness"}
_SHARES = (None, 1, 2, 3, 4, 5, 10, 20, 100, "units")


def k_slider() -> int:
    return st.select_slider(
        "How many awards (k)",
        K_STEPS,
        1_000,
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


def distinct_control() -> Distinct:
    return st.selectbox(
        "What counts as a different award",
        list(DISTINCT),
        format_func=DISTINCT.__getitem__,
        key="distinct",
        persist_state="session",
        help="The major items are the largest, which together carry 80% of the spend. The others "
        "then stay as in the first award. A set of winners is shown by its cheapest award.",
    )


def measure_control() -> Measure:
    return st.segmented_control(
        "Diversity",
        list(DIVERSITY),
        default="spend_moved",
        required=True,
        format_func=DIVERSITY.__getitem__,
        key="diversity",
        label_visibility="collapsed",
        persist_state="session",
    )


def offer_other_views(hint: str, distinct: Distinct) -> None:
    """Says that the awards are alike, with a way to each list in which they differ more."""
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f":material/lightbulb: {escaped(hint)}", width="stretch")
        labels = {"major": "Vary the major items", "suppliers": "Vary the winners"}
        for other in list(DISTINCT)[list(DISTINCT).index(distinct) + 1 :]:
            st.button(labels[other], on_click=st.session_state.update, args=({"distinct": other},))
        st.page_link(navigation.page("menu"), label="See a menu that really differs")
