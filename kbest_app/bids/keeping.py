"""Naming, downloading, saving and deleting an event."""

from functools import partial

import streamlit as st

from kbest_app.parts import notices
from kbest_app.parts.widgets import action, control
from kbest_app.session import saving, state
from kbest_core.model.event import Event
from kbest_core.writing.event_file import SUFFIX, write_event
from kbest_core.writing.text import file_name


def saving_switch() -> None:
    if saving.store() is None:
        st.caption("Saving is switched off on this server.", width="content")
        return
    place = "this computer" if saving.lists_events() else "the server"
    about = "With this off, nothing more is written to disk, and a refresh loses what is not saved."
    on = saving.status().on and not saving.status().deleted
    control(st.toggle, f"Save my work on {place}", "saving_on", on, state.set_saving, help=about)


def menu(event: Event) -> None:
    status = saving.status()
    kept = bool(status.on and status.saved and not status.failure)
    icon = ":material/check_circle:" if kept else ":material/warning:"
    with st.popover("Event saved" if kept else "Event not saved", icon=icon, key="keeping"):
        control(
            st.text_input, "Name of the event", "event_name", event.name, _rename, max_chars=200
        )
        st.download_button(
            "Download the event",
            partial(write_event, event),
            file_name(event.name, SUFFIX),
            "application/octet-stream",
            icon=":material/download:",
            on_click="ignore",
        )
        st.caption("One file with the bids, your edits, the scenarios and the shortlist.")
        saving_switch()
        if kept:
            st.caption("This page's address leads back here, for anyone who can reach it.")
        if status.saved:
            delete_button(status.saved.id, event.name, "open")


def _rename(name: str) -> None:
    if name.strip():
        state.change(name=name.strip())


def delete_button(event_id: str, name: str, key: str) -> None:
    """It asks before it deletes."""
    ask = partial(st.session_state.update, deleting=(event_id, key))
    if st.session_state.get("deleting") != (event_id, key):
        action("Delete", ask, key=f"delete_{key}", icon=":material/delete:", type="tertiary")
        return
    with st.container(horizontal=True, vertical_alignment="center", width="content"):
        st.markdown("This cannot be undone.")
        action("Delete for good", partial(_delete, event_id, name), type="primary")
        action("Keep it", partial(st.session_state.pop, "deleting", None))


def _delete(event_id: str, name: str) -> None:
    saving.delete(event_id)
    st.session_state.pop("deleting", None)
    if (saved := saving.status().saved) and saved.id == event_id:
        state.close()
    notices.tell(f'"{name}" is deleted, with its copy of the bids.')
