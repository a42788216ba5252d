"""What does each of my policies cost?"""

import streamlit as st

from kbest_app.parts import frame, notices, splitting
from kbest_app.rules import answers, form, listing, scenarios, summary, terms, wishes
from kbest_app.session import state, tender
from kbest_core import KBestError
from kbest_core.analysis.prices.faults import find_faults

event = frame.heading("Rules")
faults = find_faults(state.reading().auction, event.scenario)

# This is where a scenario is mended, so the page goes on when it cannot be priced.
current, known = None, answers.Answers(working=False)
with st.container():
    try:
        current = tender.current()
        job = answers.start(current, faults)
        known = answers.so_far(job)
    except KBestError as error:
        current = None
        frame.answer("This scenario cannot be priced until it is mended.")
        notices.show_error(error)
        terms.strangers(faults)
    else:
        frame.warnings([*current.auction.warnings, *current.problem.warnings])
        summary.show(current, known)
        if known.prices and (known.prices.award or known.prices.bundle.impossible):
            splitting.offer(current, known.prices.award, form.is_closed)

with st.container(border=True):
    scenarios.bar()
    listing.show(faults, known, current.pricing if current else None)

with st.container():
    if current:
        answers.status(job, known, form.is_closed)

with st.container():
    if current:
        wishes.charted(current, known)
        wishes.listed(current, known)

with st.container(border=True):
    st.markdown("**Suppliers' terms**")
    terms.table()

with st.container(border=True):
    st.markdown("**Settings**")
    terms.settings()

form.show()
