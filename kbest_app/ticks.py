"""Keeps the timers of `st.fragment` from breaking into another run of the page."""

from collections.abc import Callable
from functools import cache
from typing import Any

Request = Callable[..., None]


def skipped_while_busy(request_rerun: Request) -> Request:
    """A tick that comes as a run ends makes Streamlit drop the rest of what that run drew.

    The browser then cannot place the fragment, and goes blank. Skipping a tick loses nothing.
    """

    def guarded(session: Any, client_state: Any, *others: Any, **options: Any) -> None:
        tick = client_state and client_state.is_auto_rerun and client_state.fragment_id
        if not (tick and session._scriptrunner):
            request_rerun(session, client_state, *others, **options)

    return guarded


@cache
def guard() -> None:
    from streamlit.runtime.app_session import AppSession

    AppSession.request_rerun = skipped_while_busy(AppSession.request_rerun)  # type: ignore[method-assign]
