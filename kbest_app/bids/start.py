"""The ways in: an upload, a sample, a recent event, or a new round of the open one."""

from collections.abc import Callable, Sequence
from functools import partial

import streamlit as st

from kbest_app.bids import intake, keeping
from kbest_app.parts import notices, samples
from kbest_app.parts.widgets import action
from kbest_app.session import saving, state
from kbest_app.session.store import Entry
from kbest_app.text.words import escaped
from kbest_core.model.errors import listed
from kbest_core.model.event import Event
from kbest_core.model.numbers import counted
from kbest_core.reading import SUFFIXES, Source
from kbest_core.writing.event_file import SUFFIX
from kbest_core.writing.template import bid_template

_RECENT = 5
_EXAMPLE = {
    "Item": ["Bolt", "Bolt", "Hinge", "Hinge"],
    "Supplier": ["Alder", "Birch", "Alder", "Birch"],
    "Quantity": [500, 500, 40, 40],
    "Unit price": [0.42, 0.39, 6.15, 6.45],
}


def uploader(label: str, name: str, opens: Callable[[Sequence[Source]], None]) -> None:
    """It empties after each upload, so that the next files do not join these."""
    key = f"{name}_{st.session_state.get('uploads', 0)}"

    def uploaded() -> None:
        files = [Source(file.name, file.getvalue()) for file in st.session_state[key] or () if file]
        st.session_state["uploads"] = st.session_state.get("uploads", 0) + 1
        with notices.telling_errors(), st.spinner("Reading the bids…", show_time=True):
            if files:
                opens(files)

    kinds = [*SUFFIXES, SUFFIX[1:]] if name == "bids" else list(SUFFIXES)
    st.file_uploader(label, kinds, accept_multiple_files=True, key=key, on_change=uploaded)


def ways_in() -> None:
    with st.container(border=True):
        label = "Your bid sheet as it is, one file for each supplier, or a saved event"
        uploader(label, "bids", intake.upload)
        with st.container(horizontal=True, vertical_alignment="center"):
            st.download_button(
                "Download a template",
                bid_template,
                "bid-template.xlsx",
                icon=":material/download:",
                on_click="ignore",
            )
            st.caption("You do not need it: kBest reads most bid sheets as they are.")
            if state.event() is None:
                keeping.saving_switch()
    _recent_events()
    st.markdown("**Or try a sample**")
    samples.buttons()


def example() -> None:
    """It also has the browser load its code for tables; an unseen one would catch the keyboard."""
    with st.expander("See the simplest bid sheet", type="compact"):
        st.dataframe(_EXAMPLE, width="content")


def _recent_events() -> None:
    store = saving.store()
    if store is None or not saving.lists_events():
        return
    most = st.session_state.get("recent_events", _RECENT)
    entries = store.recent(most + 1)
    if entries:
        st.markdown("**Your recent events**")
        with st.container(border=True, gap="xsmall"):
            for entry in entries[:most]:
                _recent_event(entry)
            if len(entries) > most:
                more = partial(st.session_state.update, recent_events=most + 20)
                action("Show older events", more, type="tertiary")


def _recent_event(entry: Entry) -> None:
    summary, facts = entry.summary, [f"Saved {entry.changed:%d %b %Y, %H:%M}"]
    if summary and summary.rounds > 1:
        facts.append(f"round {summary.rounds}")
    if summary and summary.shortlisted:
        facts.append(f"{summary.shortlisted} shortlisted")
    name = (summary.name or "Unnamed event") if summary else "An event that cannot be opened"
    with st.container(horizontal=True, vertical_alignment="center"):
        opens = partial(state.open_saved, entry.id)
        action(name, opens, key=f"recent_{entry.id}", icon=":material/history:", type="tertiary")
        st.caption(" · ".join(facts), width="stretch")
        keeping.delete_button(entry.id, name, f"listed_{entry.id}")


def new_round(event: Event) -> None:
    st.markdown(
        "Your rules, rates and shortlist stay, and the shortlist is priced again. "
        "You can go back to an earlier round at any time."
    )
    ways = (
        "They replace all the bids",
        "They join the open files, and replace any of the same name",
    )
    way = st.radio("The new files", ways, key="round_files")
    st.caption(escaped(f"Open now: {listed((name for name, _ in event.files), 10)}"))
    opens = partial(intake.upload_round, keep_others=way == ways[1])
    uploader("The new round's bid files", "round", opens)
    for at, held in enumerate(event.earlier):
        again = event.with_rounds(*event.rounds, held)
        with st.container(horizontal=True, vertical_alignment="center"):
            action(
                f"Use the bids of round {at + 1} again",
                partial(state.open_event, again, same_event=True),
                icon=":material/undo:",
            )
            names = listed(name for name, _ in held.files)
            st.caption(escaped(f"{counted(len(held.files), 'file')}: {names}"))
