"""Files on their way in. Until they are read they are a draft, and the open event is untouched."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import streamlit as st

from kbest_app.parts import notices
from kbest_app.session import events, rounds, state
from kbest_core import InputError, LimitError
from kbest_core.model.event import Event
from kbest_core.model.numbers import counted
from kbest_core.reading import ReadOptions, Report, Source, read, survey

Purpose = Literal["new event", "new round", "same bids"]


@dataclass(frozen=True)
class Draft:
    """Files, how to read them, and why that does not work yet."""

    files: Sequence[Source]
    options: ReadOptions
    purpose: Purpose
    work: Event | None = None  # the saved event that the files came in
    error: InputError | None = None
    report: Report | None = None


def draft() -> Draft | None:
    if (unread := st.session_state.pop("unread", None)) is not None:
        _open_event(unread)
    return st.session_state.get("draft")


def discard() -> None:
    st.session_state.pop("draft", None)
    show_panel(None)


def show_panel(name: Literal["other", "round"] | None) -> None:
    st.session_state["bids_panel"] = name


def upload(files: Sequence[Source]) -> None:
    """Opens bids, or a saved event, as a new event."""
    if saved := events.event_among(files):
        _open_event(saved)
    else:
        _attempt(Draft(files, ReadOptions(), "new event"))


def _open_event(saved: Event) -> None:
    try:
        state.open_event(saved)
    except InputError:
        _attempt(Draft(events.sources(saved), events.read_options(saved), "new event", saved))


def upload_round(files: Sequence[Source], *, keep_others: bool) -> None:
    """Opens new bids under the open event's scenarios and shortlist."""
    if events.event_among(files):
        raise InputError(f"{files[0].name} is a saved event. A new round needs bid files.")
    event: Event = st.session_state["event"]
    files = rounds.joined(events.sources(event), files) if keep_others else files
    options = rounds.carried_options(events.read_options(event), state.reading().report, files)
    _attempt(Draft(files, options, "new round"))


def options() -> ReadOptions:
    """Those of the draft, or else of the open event."""
    pending = draft()
    return pending.options if pending else events.read_options(st.session_state["event"])


def reread(new: ReadOptions) -> None:
    """Reads the draft, or else the open event's bids, with other options."""
    pending = draft() or Draft(events.sources(st.session_state["event"]), new, "same bids")
    _attempt(replace(pending, options=new))


def choose(**changes: object) -> None:
    reread(options().changed(**changes))


def _attempt(pending: Draft) -> None:
    notices.expire()
    try:
        _open(pending)
    except InputError as error:
        report = None if isinstance(error, LimitError) else _surveyed(pending)
        # A traceback would keep every array of the failed reading alive.
        st.session_state["draft"] = replace(
            pending, error=error.with_traceback(None), report=report
        )


def _surveyed(pending: Draft) -> Report | None:
    report = survey(pending.files, pending.options)
    return report if any(sheet.rows for sheet in report.sheets) else None


def _open(pending: Draft) -> None:
    files, chosen, event = pending.files, pending.options, state.event()
    if pending.work:
        bids = events.as_round(files, chosen, read(files, chosen))
        bids = replace(bids, read_as=pending.work.read_as)
        state.open_event(pending.work.with_rounds(*pending.work.earlier, bids))
    elif pending.purpose == "new round" and event:
        before = events.read_options(event)
        kept = rounds.carried_edits(events.sources(event), before, files, chosen)
        state.open_bids(files, chosen.changed(edits=kept), same_event=True, new_round=True)
        notices.tell(f"Round {len(event.rounds) + 1} is open, with your rules and shortlist.")
        if rounds.choices_dropped(before, chosen):
            text = "Some of your choices about reading did not fit the new files."
            notices.tell(f"{text} Check them under Sheet and columns.", "warning")
        if dropped := len(before.edits) - len(kept):
            text = f"{counted(dropped, 'edit')} stayed with round {len(event.rounds)}"
            notices.tell(
                f"{text}, as the bids concerned have changed. Check them again.", "warning"
            )
    else:
        state.open_bids(files, chosen, same_event=pending.purpose == "same bids")
