"""What counts as a different award, and how diversity is measured."""

import streamlit as st

from kbest_app import navigation
from kbest_app.text.words import escaped
from kbest_core.analysis.menu.diversity import Measure
from kbest_core.search.solve import Distinct

DISTINCT: dict[Distinct, str] = {
    "any": "Any item",
    "major": "Major items",
    "suppliers": "Set of winners",
}
DIVERSITY: dict[Measure, str] = {"spend_moved": "Spend moved", "evenness": "Evenness"}


def distinct_control() -> Distinct:
    return st.selectbox(
        "Awards must differ by",
        list(DISTINCT),
        format_func=DISTINCT.__getitem__,
        key="distinct",
        persist_state="session",
        help="The major items are the largest, which together carry 80% of the spend. The others "
        "then stay as at rank 1. A set of winners is shown by its cheapest award.",
    )


def measure_control() -> Measure:
    return st.segmented_control(
        "Measure",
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
        st.markdown(f":material/lightbulb: {escaped(hint)}", width="content")
        labels = {"major": "Vary the major items", "suppliers": "Vary the winners"}
        for other in list(DISTINCT)[list(DISTINCT).index(distinct) + 1 :]:
            st.button(labels[other], on_click=st.session_state.update, args=({"distinct": other},))
        if st.button("See the menu"):
            st.switch_page(navigation.page("menu"))
