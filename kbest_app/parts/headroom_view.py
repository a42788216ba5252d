"""The section that says how many awards lie within a premium."""

import streamlit as st

from kbest_app.parts import filling
from kbest_app.session import work
from kbest_app.session.tender import Tender
from kbest_app.text.headroom_words import ceiling_sentence, count_sentence, guarantee_sentence
from kbest_app.text.words import escaped
from kbest_core.analysis.headroom import Headroom, headroom
from kbest_core.model.numbers import percent

_PREMIUMS = (0.0, 0.0001, 0.001, 0.0025, 0.005, 0.01, 0.02, 0.05, 0.1)
_USUAL = 0.01
_KEY = "headroom_within"


def chosen_premium(key: str) -> float:
    """Where the control of this key was left."""
    return float(st.session_state.get(key, _USUAL))


def premium_control(key: str) -> float:
    return st.selectbox(
        "Within a premium of",
        _PREMIUMS,
        _PREMIUMS.index(_USUAL),
        format_func=lambda premium: f"Within {percent(premium)}",
        key=key,
        label_visibility="collapsed",
        width=136,
        persist_state="session",
    )


def counting(tender: Tender) -> work.Job[Headroom]:
    problem, first, within = tender.problem, tender.cheapest(), chosen_premium(_KEY)
    key = (within, tender.first_key())
    return work.start("headroom", key, lambda job: headroom(problem, first, within, job.clock))


def show(tender: Tender) -> None:
    """A bordered section. The count runs in the background and appears when it is ready."""
    with st.container(border=True, horizontal=True, gap="large", vertical_alignment="center"):
        text = st.container(gap="xsmall")
        premium_control(_KEY)
    problem, job = tender.problem, counting(tender)

    def draw() -> None:
        if not job.finished():
            st.progress(job.spent, "**Headroom.** Counting the awards…")
            return
        room = job.future.result()
        bounds = f"{ceiling_sentence(room)} {guarantee_sentence(room, problem)}".strip()
        count = escaped(count_sentence(room, problem, tender.first_name))
        about = escaped(f"Awards are counted, not listed. {bounds}")
        st.markdown(f"**Headroom.** {count}", help=about)

    with text:
        filling.as_it_arrives([job], draw)
