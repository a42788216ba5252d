"""The made-up tenders that open in one click."""

import streamlit as st

from kbest_app.locations import SAMPLES
from kbest_app.session import state
from kbest_core.reading import ReadOptions, Source

_SAMPLES = {
    "office-supplies.csv": ("Office supplies", "4 items from 3 suppliers: check it by hand."),
    "machined-parts.csv": (
        "Machined parts",
        "40 parts from 8 suppliers, with price tiers, lead times, quality and delivery risk.",
    ),
    "freight-lanes.csv": ("Freight lanes", "300 lanes from 12 carriers, with capacities and CO2."),
}


def _open(name: str) -> None:
    state.open_bids([Source(name, (SAMPLES / name).read_bytes())], ReadOptions())


def buttons() -> None:
    """One card for each sample."""
    for column, (name, (title, about)) in zip(
        st.columns(3, border=True), _SAMPLES.items(), strict=True
    ):
        column.button(title, icon=":material/science:", on_click=_open, args=(name,))
        column.caption(f"{about} Made up.")
