"""Offers to split items in quarters, where that makes a cap on spend far cheaper."""

from collections.abc import Callable

import streamlit as st

from kbest_app.parts import filling
from kbest_app.session import state, work
from kbest_app.session.tender import Tender
from kbest_app.text.words import escaped, quarters_sentence
from kbest_core import Award
from kbest_core.analysis.prices.quarters import SHARES, cost_in_quarters, worth_trying


def offer(current: Tender, best: Award | None, free: Callable[[], bool] = lambda: True) -> None:
    """`best` is None where no award meets the rules. `free` says if the page may be redrawn."""
    problem = current.problem
    if not worth_trying(problem):
        return
    job = work.start("split cost", None, lambda job: cost_in_quarters(problem, job.clock.part(0.5)))
    if not job.finished():
        filling.until(lambda: job.finished() and free())
    elif text := quarters_sentence(best, job.future.result()):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.info(escaped(text), icon=":material/lightbulb:")
            finer = current.scenario.replace(shares=SHARES)
            st.button("Allow such splits", on_click=state.set_scenario, args=(finer,))
