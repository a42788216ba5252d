"""Which do I sign, and what do I send round?"""

import streamlit as st

from kbest_app import exports, navigation
from kbest_app.parts import frame
from kbest_app.session import work
from kbest_app.shortlist import by_hand, cards, compare, downloads, entries, overview
from kbest_app.text.words import escaped, lots_sentence
from kbest_core import KBestError, TimeLimitError

try:
    tender = frame.begin("Shortlist")
except KBestError:
    cards.unpriced()
    raise

found = entries.outcome(tender)
kept = entries.priced(tender)
comparison = found.compare(tender, kept or entries.suggested(tender, found))

frame.answer(exports.headline(comparison) if kept else entries.invitation(comparison))
with st.container():
    if found.failure:
        st.warning(escaped(str(found.failure)), icon=":material/warning:")
        st.page_link(navigation.page("rules"), label="Change the rules")
    if isinstance(found.failure, TimeLimitError) or (found.first and not found.first.proven):
        work.offer_more_time("shortlist")
if not comparison.entries:
    raise frame.PageEnded

downloads.buttons(tender, comparison, found)
with st.container():
    overview.spend_chart(tender, comparison)
with st.container():
    if kept:
        cards.cards(tender, comparison, found)
        cards.offer_best(tender, comparison)
    else:
        cards.suggestions(tender, comparison)
        st.caption("Any award that you open on another page can be added here.")
    cards.offer_undo()
with st.container():
    overview.table(comparison)
    if found.first:
        st.caption(escaped(f"{found.proof(comparison)} {lots_sentence(tender.problem)}"))

if kept and comparison.offered:
    with st.container(border=True):
        st.markdown("#### Change a line by hand", anchors=False)
        by_hand.change_a_line(tender, comparison)
    with st.container(border=True):
        st.markdown("#### Compare two, line by line", anchors=False)
        compare.two_awards(tender, comparison)
