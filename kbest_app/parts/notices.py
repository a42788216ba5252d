"""What a visitor is told about an action that has ended, and about errors."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Literal

import streamlit as st

from kbest_app.text.advice import without_flags
from kbest_app.text.words import escaped
from kbest_core import KBestError

Kind = Literal["info", "warning", "error"]

_SECONDS_IN_SIGHT = 20
_FAULT = (
    "That could not be done because of a fault in kBest. Your work is unchanged. "
    "The details are in the window where kBest was started."
)


@dataclass
class _Notice:
    kind: Kind
    shown: float | None = None  # when it was first drawn


def _notices() -> dict[str, _Notice]:
    return st.session_state.setdefault("notices", {})


def tell(text: str, kind: Kind = "info") -> None:
    """Puts plain text at the top of the page. A callback may call it.

    Pages redraw by themselves as answers arrive, so it outlasts one run: a warning stays until
    it is dismissed, and the others for some seconds or until the next change.
    """
    _notices()[text] = _Notice(kind)


def expire(seconds: float = 0) -> None:
    """Drops what has been in sight for this long, other than warnings."""
    held, before = _notices(), time.monotonic() - seconds
    for text, notice in list(held.items()):
        if notice.kind != "warning" and notice.shown is not None and notice.shown <= before:
            del held[text]


def _dismiss(text: str) -> None:
    _notices().pop(text, None)


def show() -> None:
    expire(_SECONDS_IN_SIGHT)
    held = _notices()
    for at, (text, notice) in enumerate(list(held.items())):
        with st.container(horizontal=True, vertical_alignment="center"):
            getattr(st, notice.kind)(escaped(text), icon=f":material/{notice.kind}:")
            st.button("Dismiss", f"dismiss_{at}", type="tertiary", on_click=_dismiss, args=(text,))
        notice.shown = notice.shown or time.monotonic()


@contextmanager
def telling_errors() -> Iterator[None]:
    """For a callback: a refusal becomes a notice, and the page is still drawn."""
    try:
        yield
    except KBestError as error:
        tell(str(error), "error")


def show_error(error: Exception) -> None:
    """Our own errors in their words, and any other without its details."""
    text = escaped(without_flags(str(error))) if isinstance(error, KBestError) else _FAULT
    st.error(text, icon=":material/error:")


def on_uncaught(error: Exception) -> bool:
    """Streamlit calls this for an error in a callback or a dialog, which the shell cannot catch."""
    show_error(error)
    st.button("Back to the page", icon=":material/arrow_back:", key=f"back_{id(error)}")
    return True
