"""One visitor's open event. Every change goes through `_store`, and none half happens."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePath
from typing import Any

import streamlit as st

from kbest_app import work
from kbest_core.model.award import Award
from kbest_core.model.event import Event, Pick
from kbest_core.model.scenario import Scenario
from kbest_core.reading import Reading, ReadOptions, Source, read


def event() -> Event | None:
    return st.session_state.get("event")


def reading() -> Reading:
    """The open event's auction and report."""
    found: Reading = st.session_state["reading"]
    return found


def sources(of: Event) -> list[Source]:
    return [Source(name, data) for name, data in of.files]


def read_options(of: Event) -> ReadOptions:
    return ReadOptions().changed(**of.reading)


def _store(new: Event, fresh: Reading | None = None) -> None:
    old = event()
    if fresh is not None:
        st.session_state["reading"] = fresh
    if fresh is not None or old is None or new.scenario != old.scenario:
        work.clear()
        st.session_state.pop("opened", None)
    st.session_state["event"] = new


def open_event(new: Event) -> None:
    """Reads an event's bids and makes it the open one. An error leaves the old one as it was."""
    _store(new, read(sources(new), read_options(new)))


def open_bids(files: Sequence[Source], options: ReadOptions, *, same_event: bool = False) -> None:
    """Opens these bids as a new event or, with `same_event`, under the open one's work."""
    bids: dict[str, Any] = {
        "files": tuple((file.name, file.data) for file in files),
        "reading": options.model_dump(mode="json", exclude_defaults=True),
    }
    old = event() if same_event else None
    open_event(replace(old, **bids) if old else Event(PurePath(files[0].name).stem, **bids))


def change(**fields: Any) -> None:
    """Changes the open event's name, scenarios, active scenario or shortlist."""
    _store(replace(st.session_state["event"], **fields))


def set_scenario(scenario: Scenario) -> None:
    """Replaces the active scenario."""
    old: Event = st.session_state["event"]
    change(scenarios=(*old.scenarios[: old.active], scenario, *old.scenarios[old.active + 1 :]))


def shortlisted(award: Award) -> Pick | None:
    """The entry with this award's lines, if there is one."""
    new = Pick.of(award, "")
    return next((p for p in st.session_state["event"].shortlist if p.same_lines(new)), None)


def add_to_shortlist(award: Award, name: str) -> None:
    """Adds an award once, under a name that no other entry has."""
    shortlist: tuple[Pick, ...] = st.session_state["event"].shortlist
    taken = {pick.name for pick in shortlist}
    names = (name if n == 1 else f"{name} ({n})" for n in range(1, len(taken) + 2))
    if not shortlisted(award):
        change(shortlist=(*shortlist, Pick.of(award, next(n for n in names if n not in taken))))
