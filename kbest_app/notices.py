"""What a visitor is told about an action that has ended, and about errors."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Literal

import streamlit as st

from kbest_app.words import escaped
from kbest_core import KBestError

_FAULT = (
    "That could not be done because of a fault in kBest. Your work is unchanged. "
    "The details are in the window where kBest was started."
)


def tell(text: str, kind: Literal["info", "warning", "error"] = "info") -> None:
    """Puts plain text at the top of the next page drawn. A callback may call it."""
    st.session_state.setdefault("notices", {})[text] = kind


def show() -> None:
    for text, kind in st.session_state.pop("notices", {}).items():
        getattr(st, kind)(escaped(text), icon=f":material/{kind}:")


@contextmanager
def telling_errors() -> Iterator[None]:
    """For a callback: a refusal becomes a notice, and the page is still drawn."""
    try:
        yield
    except KBestError as error:
        tell(str(error), "error")


def show_error(error: Exception) -> None:
    """Our own errors in their words, and any other without its details."""
    st.error(
        escaped(str(error)) if isinstance(error, KBestError) else _FAULT, icon=":material/error:"
    )


def on_uncaught(error: Exception) -> bool:
    """Streamlit calls this for an error in a callback or a dialog, which the shell cannot catch."""
    show_error(error)
    st.button("Back to the page", icon=":material/arrow_back:", key=f"back_{id(error)}")
    return True
