"""Runs around every page: navigation, the open award, and errors in plain words."""

import logging

import streamlit as st

from kbest_app import navigation
from kbest_app.parts import award_view, frame, notices
from kbest_app.session import saving, state, work
from kbest_core import KBestError, TimeLimitError

# A Material icon here would be fetched from Google.
_ICON = (
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32">'
    '<rect width="32" height="32" rx="7" fill="#0b6aa2"/>'
    '<path d="M11 7v18M22 13l-11 7 4-2.5 7 7.5" stroke="#fff" stroke-width="3.5" fill="none"/>'
    "</svg>"
)

st.set_page_config(page_icon=_ICON, layout="wide")  # first, or the page's own icon is fetched
page = st.navigation(navigation.pages(), position="top")
st.set_page_config(page_title=f"{page.title} · kBest")
try:
    with st.container():  # always there, so that a notice does not shift the page's elements
        state.resume()
        saving.write_address()
        saving.resume_on_reconnecting()
        saving.show_failure()
        notices.show()
    award_view.show_opened()
    page.run()
except frame.PageEnded:
    pass
except KBestError as error:
    notices.show_error(error)
    with st.container(horizontal=True, vertical_alignment="center"):
        if isinstance(error, TimeLimitError):
            work.offer_more_time("shell")
        st.page_link(navigation.page("rules"), label="Change the rules or settings")
        st.page_link(navigation.page("bids"), label="Check the bids")
except Exception as error:
    logging.getLogger("kbest").exception("The %s page failed", page.title)
    notices.show_error(error)
