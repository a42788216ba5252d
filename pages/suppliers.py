"""Whom do I depend on, and where should I negotiate?"""

import streamlit as st

from kbest_app.parts import filling, frame, headroom_view
from kbest_app.suppliers import answers, dependence, negotiation

tender = frame.begin("Suppliers")
best = tender.best()

with st.container(horizontal=True, vertical_alignment="center", gap="large"):
    top = st.container()
    within = headroom_view.premium_control("suppliers_within")
slow = answers.start(tender, within)
with top:
    filling.as_it_arrives([slow.losses], lambda: dependence.headline(best, slow))
with st.container():
    filling.as_it_arrives(
        [slow.losses, slow.ranges], lambda: dependence.show(tender, best, slow, within)
    )

gaps, entries, wins, feedback = st.tabs(
    ["Where to negotiate", "Price to win", "Who wins each item", "Feedback sheet"]
)
with gaps:
    negotiation.gaps(tender)
with entries:
    supplier = negotiation.supplier_filter(tender)
    filling.as_it_arrives([slow.entries], lambda: negotiation.entry_prices(tender, slow, supplier))
with feedback:
    negotiation.feedback(tender)
with wins:  # last, as it may wait for a longer ranking
    negotiation.wins(tender)
