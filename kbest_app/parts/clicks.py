"""Clicks on the points of a chart and the rows of a table."""

from collections.abc import Callable, Iterable
from typing import Any

import streamlit as st


def listen(
    name: str, on_click: Callable[[Any], object], clicked: Callable[[Any], Iterable[Any]]
) -> dict[str, Any]:
    """A widget's `key` and `on_select`. `clicked` gives what to pass on from its selection."""
    key = f"{name}_{st.session_state.get('closings', 0)}"
    # Streamlit keeps the callback of every key that it has seen. One that held `on_click` would
    # keep a whole ranking for each award that was ever opened.
    st.session_state.setdefault("on_click", {})[name] = on_click

    def selected() -> None:
        for value in clicked(st.session_state[key].selection):
            st.session_state["on_click"][name](value)

    return {"key": key, "on_select": selected}


def reset() -> None:
    """Clears every selection, so that the same point can be clicked again."""
    st.session_state["closings"] = st.session_state.get("closings", 0) + 1
