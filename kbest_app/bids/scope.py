"""Which sections are awarded."""

from functools import partial

import streamlit as st

from kbest_app.bids import intake
from kbest_app.parts.widgets import control
from kbest_core.model.auction import fold
from kbest_core.model.numbers import counted
from kbest_core.reading import Report

_MOST_BOXES = 30


def sections(report: Report) -> None:
    st.markdown("**Sections to award**")
    if not report.sections:
        st.caption("These bids have no sections or categories.")
        return
    st.caption("Leave out a section, such as the alternates, and no award includes its items.")
    if len(report.sections) > _MOST_BOXES:
        names = [section.name for section in report.sections]
        skipped = [section.name for section in report.sections if section.skipped]
        skip = lambda chosen: intake.choose(skip_sections=chosen)  # noqa: E731
        control(st.multiselect, "Left out", "skipped_sections", skipped, skip, names)
        return
    for at, section in enumerate(report.sections):
        label = f"{section.name} ({counted(section.items, 'item')})"
        include = partial(_include, section.name)
        control(st.checkbox, label, f"section_{at}", not section.skipped, include)


def _include(name: str, included: bool) -> None:
    others = [other for other in intake.options().skip_sections if fold(other) != fold(name)]
    intake.choose(skip_sections=others if included else [*others, name])
