"""The measures that the buyer compares on, and which way each is better."""

from dataclasses import replace

import streamlit as st

from kbest_app.session.tender import Tender
from kbest_app.text.words import escaped
from kbest_app.tradeoffs.phrases import label
from kbest_core.analysis.tradeoff import FEWEST_MEASURES, MOST_MEASURES
from kbest_core.analysis.tradeoff.criteria import COST, EVENNESS, Criterion, criteria_of

_WANTED = "tradeoff_criteria"  # outlives the widget, whose labels change with the scenario
_WIDGET = "tradeoff_measures"
_ONE_WAY = ("cost", "risk", "shortfall")


def choose(*criteria: Criterion) -> None:
    st.session_state[_WANTED] = criteria


def measures(current: Tender) -> tuple[Criterion, ...]:
    """The controls, and two to six criteria with cost first, if it is among them."""
    offered, faults = criteria_of(current.problem)
    by_label = {label(criterion, current.pricing): criterion for criterion in offered}
    chosen = [c for c in st.session_state.get(_WANTED, (COST, EVENNESS)) if c in offered]
    st.session_state[_WIDGET] = [label(criterion, current.pricing) for criterion in chosen]
    with st.container(horizontal=True, gap="medium"):
        st.multiselect(
            "Compare on",
            list(by_label),
            key=_WIDGET,
            max_selections=MOST_MEASURES,
            width=520,
            wrap=True,
            on_change=lambda: choose(*(by_label[name] for name in st.session_state[_WIDGET])),
            help="Two to six measures. Averages are weighted by spend, a total is the value times "
            "the units, and the worst is that of any one line.",
        )
        if short := len(chosen) < FEWEST_MEASURES:
            chosen = list(dict.fromkeys([*chosen, COST, EVENNESS]))[:FEWEST_MEASURES]
        chosen.sort(key=lambda criterion: criterion != COST)
        criteria = tuple(_directed(current, criterion) for criterion in chosen)
    if short:
        names = " against ".join(label(criterion, current.pricing) for criterion in criteria)
        st.caption(escaped(f"A trade-off takes two measures, so this shows {names}."))
    for fault in faults:
        st.caption(escaped(f"Not on offer as a measure: {fault}"))
    return criteria


def _directed(current: Tender, criterion: Criterion) -> Criterion:
    if criterion.kind in _ONE_WAY:
        return criterion
    way = st.segmented_control(
        escaped(f"{label(criterion, current.pricing)} is better"),
        ["Lower", "Higher"],
        default="Higher" if criterion.more_is_better else "Lower",
        required=True,
        key=f"better_{criterion.kind}_{criterion.column}",
        persist_state="session",
    )
    return replace(criterion, more_is_better=way == "Higher")
