"""One visitor's open event. Every change goes through `_store`, and none half happens."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePath
from typing import Any

import streamlit as st

from kbest_app.parts import notices
from kbest_app.session import saving, work
from kbest_app.session.events import as_round, reading_of
from kbest_app.session.events import read_options as read_options
from kbest_app.session.events import sources as sources
from kbest_core import InputError
from kbest_core.model.award import Award
from kbest_core.model.event import Event, Pick
from kbest_core.model.scenario import Scenario
from kbest_core.reading import Reading, ReadOptions, Source, read

# What the Bids page holds that ends when other bids are opened.
_ABOUT_THE_BIDS = ("draft", "bids_panel", "quoted_pricing", "finding")


def event() -> Event | None:
    return st.session_state.get("event")


def reading() -> Reading:
    """The open event's auction and report."""
    found: Reading = st.session_state["reading"]
    return found


def _same_bids(one: Event, other: Event) -> bool:
    return (one.files, one.reading) == (other.files, other.reading)


def _store(new: Event, fresh: Reading | None, before: saving.Status) -> None:
    """Saves and opens an event whose saving stood so. `fresh` is its reading, if new."""
    old, status = event(), saving.save(new, before)
    if status.saved and status.saved is not before.saved:  # it may hold another tab's changes too
        if not _same_bids(status.saved.event, new):
            fresh = reading_of(status.saved.event)
        new = status.saved.event
    notices.expire()
    if fresh is not None or old is None or new.scenario != old.scenario:
        work.clear()
        st.session_state.pop("opened", None)
    if fresh is not None:
        st.session_state["reading"] = fresh
        for key in _ABOUT_THE_BIDS:
            st.session_state.pop(key, None)
    st.session_state["event"] = new
    st.session_state["saving"] = status  # last: if the run is cut short, `resume` catches up
    saving.write_address()  # the shell does not run after a change made in a dialog


def open_event(new: Event, *, same_event: bool = False) -> None:
    """Reads an event's bids and makes it the open one. An error leaves the old one as it was."""
    _store(new, reading_of(new), saving.status() if same_event else saving.fresh())


def open_bids(
    files: Sequence[Source],
    options: ReadOptions,
    *,
    same_event: bool = False,
    new_round: bool = False,
) -> None:
    """Opens these bids as a new event or, with `same_event`, under the open one's work.

    They then replace its bids, which a `new_round` keeps as an earlier round.
    """
    fresh, old = read(files, options), event() if same_event else None
    bids = as_round(files, options, fresh)
    if old is None:
        _store(Event(PurePath(files[0].name).stem, ()).with_rounds(bids), fresh, saving.fresh())
    else:
        earlier = old.rounds if new_round else old.earlier
        _store(old.with_rounds(*earlier, bids), fresh, saving.status())


def open_saved(event_id: str) -> None:
    """Opens an event that this server saved, and goes on saving it."""
    saved = saving.load(event_id)
    try:
        fresh = reading_of(saved.event)
    except InputError:
        # A later release may have a question about the bids, which the Bids page can ask.
        st.session_state["unread"] = saved.event
        raise InputError("This event's bids need your attention on the Bids page.") from None
    _store(saved.event, fresh, saving.fresh(saved))


def close() -> None:
    """Leaves no event open."""
    work.clear()
    for key in ("opened", "event", "reading", *_ABOUT_THE_BIDS):
        st.session_state.pop(key, None)
    st.session_state["saving"] = saving.fresh()


def set_saving(on: bool) -> None:
    st.session_state["saving"] = saving.Status(on, saving.status().saved)
    if event():
        change()


def resume() -> None:
    """Starts a run: opens the event in a new tab's address, or takes in another tab's changes."""
    with notices.telling_errors():
        if "resumed" not in st.session_state:
            saving.status().on = st.query_params.get("save") != "off"
            if event() is None and (event_id := st.query_params.get("event")):
                open_saved(event_id)
        elif saving.status().failure:
            change()  # tries again
        elif (old := event()) and (saved := saving.changed_elsewhere()):
            fresh = None if _same_bids(saved.event, old) else reading_of(saved.event)
            _store(saved.event, fresh, saving.fresh(saved))
            notices.tell("This event now includes the changes made in another tab.")
    st.session_state["resumed"] = True


def change(**fields: Any) -> None:
    """Changes the open event's name, scenarios, active scenario or shortlist."""
    _store(replace(st.session_state["event"], **fields), None, saving.status())


def set_scenario(scenario: Scenario) -> None:
    """Replaces the active scenario."""
    old: Event = st.session_state["event"]
    change(scenarios=(*old.scenarios[: old.active], scenario, *old.scenarios[old.active + 1 :]))


def shortlisted(award: Award) -> Pick | None:
    """The entry with this award's lines, if there is one."""
    shortlist: tuple[Pick, ...] = st.session_state["event"].shortlist
    new = Pick.of(award, "") if shortlist else None
    return next((pick for pick in shortlist if new and pick.same_lines(new)), None)


def add_to_shortlist(award: Award, name: str) -> None:
    """Adds an award once, under a name that no other entry has."""
    shortlist: tuple[Pick, ...] = st.session_state["event"].shortlist
    taken = {pick.name for pick in shortlist}
    names = (name if n == 1 else f"{name} ({n})" for n in range(1, len(taken) + 2))
    if not shortlisted(award):
        change(shortlist=(*shortlist, Pick.of(award, next(n for n in names if n not in taken))))
