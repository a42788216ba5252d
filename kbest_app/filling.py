"""Parts of a page that fill in while their jobs run, and hold up nothing else."""

from collections.abc import Callable, Sequence
from typing import Any

import streamlit as st

from kbest_app.work import Job


def as_it_arrives(jobs: Sequence[Job[Any]], draw: Callable[[], object]) -> None:
    """Draws now, and again each second until the jobs have finished."""
    if all(job.finished(within=0.15) for job in jobs):
        draw()
        return

    @st.fragment(run_every=1)
    def redraw() -> None:
        # Only a run of the whole page stops the timer, or shows an award that was clicked.
        clicked = st.session_state.get("opened") is not opened
        if drawn and (clicked or all(job.finished() for job in jobs)):
            st.rerun()
        draw()

    drawn, opened = False, st.session_state.get("opened")
    redraw()
    drawn = True
