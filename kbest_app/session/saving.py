"""Keeps one visitor's open event on disk, and its id in the address."""

from dataclasses import dataclass

import streamlit as st

from kbest_app import hosting
from kbest_app.parts import notices
from kbest_app.session.store import Saved, Store
from kbest_app.text.words import escaped
from kbest_core import InputError
from kbest_core.model.event import Event

_DELETED = (
    "This event was deleted in another tab. It stays open here, unsaved. "
    "To keep it, switch saving on again on the Bids page."
)
_COPIED = (
    "Another tab changed the same part of this event. So that neither loses its work, this tab "
    "goes on in a copy, which has its own address."
)


@dataclass
class Status:
    """Where this visitor's saving stands."""

    on: bool = True
    saved: Saved | None = None
    failure: str = ""  # why the last change is not on disk
    deleted: bool = False  # by another tab, so that a change here must not bring it back


def status() -> Status:
    found: Status = st.session_state.setdefault("saving", Status())
    return found


def fresh(saved: Saved | None = None) -> Status:
    """For another event, which keeps only the visitor's choice whether to save."""
    return Status(status().on, saved)


def store() -> Store | None:
    """None where the server saves nothing."""
    folder = hosting.events_folder()
    return Store(folder) if folder else None


def lists_events() -> bool:
    """Whether this visitor may see what is saved here without knowing its id."""
    return hosting.is_own_machine(st.get_option("server.address"), st.context.headers.to_dict())


def save(event: Event, before: Status) -> Status:
    """Saves an event whose saving stood so. It may come back merged, or as a copy."""
    last, disk = before.saved, store()
    if not (before.on and disk) or before.deleted:
        return before
    if last and last.event == event:
        return Status(saved=last)
    try:
        saved = disk.update(last, event) if last else disk.create(event)
    except (OSError, InputError) as error:
        if last and isinstance(error, FileNotFoundError):
            notices.tell(_DELETED, "warning")
            return Status(deleted=True)
        return Status(saved=last, failure=str(getattr(error, "strerror", "") or error).rstrip("."))
    if last and saved.id != last.id:
        notices.tell(_COPIED, "warning")
    return Status(saved=saved)


def load(event_id: str) -> Saved:
    """Raises `InputError`, in the same words for an id that is wrong and one that is gone."""
    try:
        if disk := store():
            return disk.load(event_id)
    except FileNotFoundError:
        pass
    except OSError as error:
        raise InputError(f"The saved event cannot be opened: {error.strerror}.") from None
    raise InputError(
        "No event is saved under this address. It may have been deleted. "
        "Open its .kbest file, or upload the bids again."
    )


def changed_elsewhere() -> Saved | None:
    """The open event as another tab has since saved it."""
    now, disk = status(), store()
    if not (now.on and now.saved and disk) or now.failure:
        return None
    try:
        stamp = disk.stamp(now.saved.id)
        if stamp is None:
            notices.tell(_DELETED, "warning")
            st.session_state["saving"] = Status(deleted=True)
        return disk.load(now.saved.id) if stamp not in (None, now.saved.stamp) else None
    except (OSError, InputError):
        return None  # the next change is saved as a copy, or says why it is not


def delete(event_id: str) -> None:
    try:
        if disk := store():
            disk.delete(event_id)
    except OSError as error:
        raise InputError(f"The event could not be deleted: {error.strerror}.") from None


def write_address() -> None:
    """Streamlit drops the query on each change of page, so every run puts it back."""
    now = status()
    wanted = ({"event": now.saved.id} if now.saved else {}) | ({} if now.on else {"save": "off"})
    others = {k: v for k, v in st.query_params.items() if k not in ("event", "save")}
    if st.query_params.to_dict() != others | wanted:
        st.query_params.from_dict(others | wanted)


@st.fragment(run_every=24 * 60 * 60)
def resume_on_reconnecting() -> None:
    """A browser with a timed fragment runs the page as soon as it reconnects, address and all.

    Otherwise, after a restart or a sleep, a click on another page would come first, without the id.
    """


def show_failure() -> None:
    if failure := status().failure:
        text = f"Your last changes are not saved: {failure}. Download the event on the Bids page."
        st.warning(escaped(text), icon=":material/warning:")
