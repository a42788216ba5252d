"""Parts of a page that fill in while their jobs run, and hold up nothing else."""

import logging
from collections.abc import Callable, Sequence
from typing import Any

import streamlit as st

from kbest_app.session.work import Job

_WATCH_SECONDS = 0.25

# A tick that is on its way when the page is drawn again finds its fragment gone. Streamlit rightly
# drops it, but says so in the buyer's window, where it reads like a fault.
logging.getLogger("streamlit.runtime.app_session").addFilter(
    lambda record: not str(record.msg).startswith("The fragment with id %s does not exist anymore")
)


def until(
    news: Callable[[], bool], draw: Callable[[], object] | None = None, seconds: float = 1
) -> None:
    """Draws now and at intervals. Once there is `news`, the whole page is drawn again."""

    def watch() -> None:
        # Only a run of the whole page stops the timers, or shows an award that was clicked.
        if drawn and (st.session_state.get("opened") is not opened or news()):
            st.rerun()

    def redraw() -> None:
        watch()
        if draw:
            draw()

    drawn, opened = False, st.session_state.get("opened")
    if draw:
        st.fragment(redraw, run_every=seconds)()
    st.fragment(watch, run_every=_WATCH_SECONDS)()  # it draws nothing, so it can look often
    drawn = True


def as_it_arrives(jobs: Sequence[Job[Any]], draw: Callable[[], object]) -> None:
    """Draws now, and again each second until the jobs have finished."""
    if all(job.finished(within=0.15) for job in jobs):
        draw()
    else:
        until(lambda: all(job.finished() for job in jobs), draw)
