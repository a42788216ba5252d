"""Did it read my file correctly?"""

import streamlit as st

from kbest_app import ahead, navigation
from kbest_app.bids import edits, intake, keeping, overview, question, scope, sheet, start
from kbest_app.parts import currencies, frame
from kbest_app.session import state
from kbest_app.text.words import escaped
from kbest_core import InputError

draft, event, panel = intake.draft(), state.event(), st.session_state.get("bids_panel")
if draft:
    st.title("Bids", anchor=False)
    question.show(draft)
    raise frame.PageEnded
if event is None:
    st.title("Bids", anchor=False)
    frame.answer("Upload your suppliers' bids, and see the best ways to award the tender.")
    st.caption(
        "An award says who supplies each item. kBest finds the cheapest, and prices your rules."
    )
    start.ways_in()
    start.example()
    ahead.of_bids()
    raise frame.PageEnded

frame.heading("Bids")
if panel:
    frame.answer("Open other bids." if panel == "other" else "Upload a new round of bids.")
    back = escaped(f"Back to {event.name}")
    st.button(back, icon=":material/arrow_back:", on_click=intake.show_panel, args=(None,))
    if panel == "other":
        start.ways_in()
    else:
        start.new_round(event)
    raise frame.PageEnded

reading, priced = state.reading(), overview.quoted_pricing()
pricing = None if isinstance(priced, InputError) else priced
rates_missing = currencies.rates_missing(reading.auction)
answer = st.container()
overview.checks(reading)
with st.container(horizontal=True):
    onward = ":material/arrow_forward:"
    if st.button("Explore the awards", type="primary", icon=onward, disabled=rates_missing):
        st.switch_page(navigation.page("explore"))
    st.space("stretch")
    st.button("New round", icon=":material/replay:", on_click=intake.show_panel, args=("round",))
    st.button(
        "Open other bids",
        icon=":material/folder_open:",
        on_click=intake.show_panel,
        args=("other",),
    )
    keeping.menu(event)
with st.container():
    frame.warnings(reading.auction.warnings)
    if rates_missing:
        with st.container(border=True):
            currencies.show(reading.auction)
    edits.listed_edits(reading)

titles = ["Who bid on what", "Findings", "Prices", "Sheet and columns", "Sections and currency"]
key = f"bids_tab_{hash(event.files)}"  # other bids start on the first tab
who, findings, prices, columns, sections = st.tabs(titles, key=key, on_change="rerun")
if who.open:
    with who:
        overview.show(reading, pricing)
if findings.open:
    with findings:
        edits.findings(reading, pricing)
if prices.open:
    with prices:
        edits.prices(reading, pricing)
if columns.open:
    with columns:
        sheet.show(reading.report)
if sections.open:
    with sections:
        left, right = st.columns(2, gap="large")
        with left:
            scope.sections(reading.report)
        if not rates_missing:
            with right:
                currencies.show(reading.auction)

with answer:  # last, as the search may take a while under rules
    sentence, reason = overview.headline(reading, rates_missing)
    frame.answer(sentence)
    if reason:
        st.warning(escaped(reason), icon=":material/warning:")
ahead.of_explore()
