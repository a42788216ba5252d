"""Widgets that change the event, and the fit of tables."""

from collections.abc import Callable
from typing import Any

import numpy as np
import streamlit as st

from kbest_app.parts import notices
from kbest_app.text.words import escaped
from kbest_core.model.arrays import Floats


def control(
    widget: Callable[..., Any],
    label: str,
    key: str,
    value: Any,
    on_change: Callable[[Any], object],
    *args: Any,
    **options: Any,
) -> None:
    """A widget that always shows `value`, and hands what the user makes of it to `on_change`."""

    def changed() -> None:
        with notices.telling_errors():
            on_change(st.session_state[key])

    st.session_state[key] = value
    widget(escaped(label), *args, key=key, on_change=changed, **options)


def action(label: str, does: Callable[[], object], **options: Any) -> None:
    """A button whose refusal, if any, is shown above the page."""

    def clicked() -> None:
        with notices.telling_errors():
            does()

    st.button(escaped(label), on_click=clicked, **options)


def fitted(rows: int, most: int = 11) -> int:
    """The height of a table that shows up to `most` rows."""
    return 36 + 33 * max(1, min(rows, most))


def price_format(prices: Floats) -> str:
    """For a column of prices: cents, or as many digits as they have, up to six."""
    known = prices[np.isfinite(prices)]
    digits = next((n for n in range(2, 6) if np.allclose(known.round(n), known, 0, 1e-9)), 6)
    return f"%,.{digits}f"
