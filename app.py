"""The entry point. The shell lives elsewhere, as a pages/ folder beside it would bypass it."""

import streamlit as st

from kbest_app.locations import SHELL

app = st.App(SHELL)
