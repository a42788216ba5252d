"""Tables whose rows open an award."""

from collections.abc import Callable, Iterable
from typing import Any

import pandas as pd
import streamlit as st

from kbest_app.parts import clicks


def clickable(
    rows: pd.DataFrame, key: str, on_click: Callable[[int], object], **options: Any
) -> None:
    """Shows a table. `on_click` gets the position of the row in which any cell is clicked."""
    listening = clicks.listen(key, on_click, lambda chosen: [row for row, _ in chosen.cells[:1]])
    st.dataframe(rows, hide_index=True, selection_mode="single-cell", **listening, **options)


def fitted_text(title: str, texts: Iterable[str], most: int = 360) -> Any:
    """A column as wide as its texts, up to `most` pixels, whatever the width of the page."""
    longest = max(map(len, [title, *texts]))
    return st.column_config.TextColumn(title, width=min(24 + round(6.2 * longest), most))
