"""Whom do I depend on, and where should I negotiate?"""

import streamlit as st

from kbest_app.parts import filling, frame, headroom_view
from kbest_app.suppliers import answers, dependence, negotiation

tender = frame.begin("Suppliers")
slow = answers.dependence(tender, headroom_view.chosen_premium(dependence.WITHIN_KEY))
with st.container():
    filling.as_it_arrives(slow.jobs, lambda: dependence.show(slow))

views = {
    "Where to negotiate": negotiation.gaps,
    "Price to win": negotiation.entry_prices,
    "Who wins each item": negotiation.wins,
    "Feedback sheet": negotiation.feedback,
}
tabs = st.tabs(list(views), key="suppliers_tab", on_change="rerun")
for tab, view in zip(tabs, views.values(), strict=True):
    if tab.open:
        with tab:
            view(tender)
