"""Tables whose rows open an award."""

from collections.abc import Callable, Iterable
from typing import Any

import pandas as pd
import streamlit as st

from kbest_app.parts.charts import clickable_key


def clickable(
    rows: pd.DataFrame, key: str, on_click: Callable[[int], object], **options: Any
) -> None:
    """Shows a table. `on_click` gets the position of the row in which any cell is clicked."""
    key = clickable_key(key)

    def clicked() -> None:
        for row, _ in st.session_state[key].selection.cells[:1]:
            on_click(row)

    st.dataframe(
        rows, key=key, hide_index=True, on_select=clicked, selection_mode="single-cell", **options
    )


def fitted_text(title: str, texts: Iterable[str], most: int = 360) -> Any:
    """A column as wide as its texts, up to `most` pixels, whatever the width of the page."""
    longest = max(map(len, [title, *texts]))
    return st.column_config.TextColumn(title, width=min(24 + round(6.2 * longest), most))
