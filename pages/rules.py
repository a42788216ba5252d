"""What does each of my policies cost?"""

import streamlit as st

from kbest_app.parts import frame, notices, splitting
from kbest_app.rules import answers, form, listing, scenarios, summary, terms, wishes
from kbest_app.session import state, tender
from kbest_core import KBestError
from kbest_core.analysis.prices.faults import find_faults

event = frame.heading("Rules")
faults = find_faults(state.reading().auction, event.scenario)
scenarios.bar()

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
        summary.show(current, known)
        frame.warnings([*current.auction.warnings, *current.problem.warnings])
        if known.prices and (known.prices.award or known.prices.bundle.impossible):
            splitting.offer(current, known.prices.award, form.is_closed)

with st.container(border=True):
    listing.show(faults, known, current.pricing if current else None)

with st.container():
    if current:
        answers.status(job, known, form.is_closed)

with st.container():
    if current and known.about("count"):
        left, right = st.columns(2, border=True)
        with left:
            st.markdown("**The price of fewer suppliers**")
            wishes.curve(current, known)
        with right:
            st.markdown("**The price of spreading the spend evenly**")
            wishes.heat_map(current, known)
        wishes.note(current, known)
    if current and known.about("cap", "sources", "incumbents"):
        with st.container(border=True):
            together = ", each with your rules, in place of any of the same kind"
            together *= bool(current.problem.rules)
            st.markdown(f"**Other usual wishes**{together}")
            wishes.others(current, known)

with st.container(border=True):
    st.markdown("**Suppliers' terms**")
    terms.table()

with st.container(border=True):
    st.markdown("**Settings**")
    terms.settings()

form.show()
