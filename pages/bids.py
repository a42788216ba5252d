"""Did it read my file correctly?"""

import streamlit as st

from kbest_app import samples, state
from kbest_core.reading import SUFFIXES, ReadOptions, Source

st.title("Bids")
files = st.file_uploader("Bid files", list(SUFFIXES), accept_multiple_files=True)
if files and st.session_state.get("uploaded") != [file.file_id for file in files]:
    st.session_state["uploaded"] = [file.file_id for file in files]
    state.open_bids([Source(file.name, file.getvalue()) for file in files], ReadOptions())
samples.buttons()
if state.event():
    st.text(repr(state.reading().auction))
