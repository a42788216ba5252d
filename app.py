"""The entry point. The shell lives elsewhere, as a pages/ folder beside it would bypass it."""

import gc

import streamlit as st

from kbest_app import hosting, ticks
from kbest_app.locations import SHELL
from kbest_app.parts import notices

hosting.prepare()
ticks.guard()
gc.freeze()  # the collection after each run then skips the libraries
app = st.App(SHELL, on_script_error=notices.on_uncaught)
