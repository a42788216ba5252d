"""Slow answers run in the background, so a click elsewhere neither waits for them nor loses them.

Each kind of answer has one slot for each visitor, which bounds the memory and keeps visitors
apart. Asking a slot for another key abandons what it was doing.
"""

import threading
import time
from collections.abc import Callable, Hashable
from concurrent.futures import Future, wait
from typing import Any, Generic, TypeVar

import streamlit as st

from kbest_app.text.words import escaped
from kbest_core.model.errors import CancelledError
from kbest_core.search.clock import Clock, Progress

T = TypeVar("T")

_FIRST_SECONDS = 10.0
_MOST_SECONDS = 640.0


class Job(Generic[T]):
    """One computation. It runs on its own thread, so it must not call Streamlit."""

    def __init__(self, key: Hashable, compute: Callable[["Job[T]"], T], seconds: float) -> None:
        self.key, self.seconds, self.started = key, seconds, time.monotonic()
        self.clock = Clock(seconds, self._watch)
        self.progress = Progress(0)
        self.partial: Any = None  # what the computation has to show so far
        self.news = ""  # plain text for beside the progress bar
        self.future: Future[T] = Future()
        self.abandoned = False
        threading.Thread(target=self._run, args=(compute,), daemon=True).start()

    def _watch(self, progress: Progress) -> None:
        self.progress = progress
        if self.abandoned:
            raise CancelledError("The inputs changed.")

    def _run(self, compute: Callable[["Job[T]"], T]) -> None:
        try:
            self.future.set_result(compute(self))
        except BaseException as error:  # raised again on the page that asks for the result
            self.future.set_exception(error)

    def finished(self, within: float = 0) -> bool:
        return bool(wait([self.future], within).done)

    @property
    def spent(self) -> float:
        """The part of its time that has gone, for a bar that is never quite full."""
        return min((time.monotonic() - self.started) / self.seconds, 0.98)

    @property
    def answer(self) -> T | None:
        """The result, where it has ended without an error."""
        return self.future.result() if self.finished() and not self.future.exception() else None


def _jobs() -> dict[str, Job[Any]]:
    return st.session_state.setdefault("jobs", {})


def time_limit() -> float:
    """Seconds that each answer may take."""
    return float(st.session_state.get("time_limit", _FIRST_SECONDS))


def start(slot: str, key: Hashable, compute: Callable[[Job[T]], T], final: bool = False) -> Job[T]:
    """The job for this key, started if it is new. `compute` takes its deadline from `job.clock`.

    The key need not name the bids or the scenario: a change to those clears every slot.
    More time starts a job again, unless its answer is `final`.
    """
    jobs, old = _jobs(), _jobs().get(slot)
    if old is None or old.key != key or (old.seconds != time_limit() and not final):
        forget(slot)
        jobs[slot] = Job(key, compute, time_limit())
    return jobs[slot]


def result(
    slot: str, key: Hashable, compute: Callable[[Job[T]], T], doing: str, *, final: bool = False
) -> T:
    """Starts the job if need be, shows its progress under the words `doing`, and waits."""
    job, bar = start(slot, key, compute, final), st.empty()
    while not job.finished(within=0.4):
        found = job.progress.found
        so_far = f"{found:,} found, {job.progress.proven:,} proven." if found else ""
        bar.progress(job.spent, escaped(f"{doing}… {job.news or so_far}"))
    bar.empty()
    return job.future.result()


def held(slot: str) -> Job[Any] | None:
    """What a slot holds or is working on."""
    return _jobs().get(slot)


def idle() -> bool:
    """Whether none of this visitor's jobs is running."""
    return all(job.finished() for job in _jobs().values())


def forget(slot: str) -> None:
    """Abandons one answer, so that it is worked out again."""
    if job := _jobs().pop(slot, None):
        job.abandoned = True


def clear() -> None:
    """Abandons and forgets every answer."""
    for job in st.session_state.pop("jobs", {}).values():
        job.abandoned = True
    st.session_state.pop("time_limit", None)


def offer_more_time(key: str) -> None:
    """A button for where time ran out."""
    if (longer := time_limit() * 4) <= _MOST_SECONDS:
        st.button(
            f"Search for up to {longer:.0f} seconds",
            key=f"more_time_{key}",
            icon=":material/hourglass_top:",
            on_click=st.session_state.update,
            args=({"time_limit": longer},),
        )
