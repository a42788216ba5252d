"""The most diverse awards beyond the k cheapest. They are found once, in the background."""

import threading
from dataclasses import dataclass

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from kbest_app.parts import award_view, filling
from kbest_app.session import state, work
from kbest_app.session.tender import Tender
from kbest_app.text.words import premium, small_percent
from kbest_core import Award
from kbest_core.analysis.local_search.climb import LEAST_GAIN
from kbest_core.analysis.menu.diversity import PREMIUMS, Measure, most_diverse
from kbest_core.model.arrays import Bools, Floats, Ints
from kbest_core.model.numbers import percent
from kbest_core.search.clock import Clock, Progress

LINE = "Most diverse found"


@dataclass(frozen=True, eq=False)
class Beyond:
    """The first award, and then ever dearer and more diverse ones."""

    measure: Measure
    awards: list[Award]
    costs: Floats  # evaluated
    values: Floats

    @property
    def shortlisted(self) -> Bools:
        if not st.session_state["event"].shortlist:
            return np.zeros(len(self.awards), dtype=bool)
        return np.array([state.shortlisted(award) is not None for award in self.awards])

    def unbeaten(self, costs: Floats, values: Floats) -> Ints:
        """Those that are more diverse than all the listed awards which cost no more."""
        ends = np.searchsorted(costs, self.costs, side="right")
        most = {end: values[:end].max(initial=values[0]) for end in set(ends.tolist())}
        beats = self.values > np.array([most[end] for end in ends.tolist()]) + LEAST_GAIN
        return np.flatnonzero(beats[1:]) + 1

    def _premium(self, at: int) -> str:
        extra = premium(self.costs[at], self.costs[0])  # below 0 if it beats an unproven first
        return "+" * int(extra >= 0) + small_percent(extra)

    def describe(self, at: int, cost_name: str) -> str:
        money, value = self.awards[at].table.pricing.money(self.costs[at]), self.values[at]
        moved = f"Spend moved {small_percent(value)}"
        diversity = f"Evenness {value:.2f}" if self.measure == "evenness" else moved
        return f"{diversity}\n{cost_name} {money} ({self._premium(at)})"

    def open(self, at: int) -> None:
        kind = "even" if self.measure == "evenness" else "different"
        award_view.open_award(self.awards[at], f"Most {kind} at {self._premium(at)}", lasting=False)


def _go_ahead() -> threading.Event:
    return st.session_state.setdefault("beyond_go_ahead", threading.Event())


def pause() -> None:
    """Holds the search while the page is drawn, since Python runs one thread at a time."""
    _go_ahead().clear()


def resume() -> None:
    _go_ahead().set()


def found(current: Tender, measure: Measure) -> tuple[work.Job[Beyond], Beyond | None]:
    """The search, which does not depend on k, and its answer if that is ready."""
    problem, ranking = current.problem, current.ranking(2)
    go_ahead = _go_ahead()

    def search(job: work.Job[Beyond]) -> Beyond:
        def give_way(_: Progress) -> None:
            go_ahead.wait(1)
            go_ahead.set()  # a page that was cut short never resumes it
            job.clock.running()

        awards = most_diverse(problem, ranking, measure, Clock(job.seconds, give_way))
        return Beyond(measure, list(awards), awards.evaluated_costs, getattr(awards, measure))

    job = work.start(f"beyond {measure}", current.first_key(), search)
    return job, job.future.result() if job.finished() else None


def note(job: work.Job[Beyond], beyond: Beyond | None, figure: go.Figure) -> None:
    """What the line in the chart is. Until it is there, this watches for it without waiting."""
    reach = percent(PREMIUMS[-1])
    if beyond is None:
        searching = f"Searching for the most diversity at each premium up to {reach}…"
        filling.until(job.finished, lambda: st.caption(searching), seconds=0.5)
    elif len(beyond.awards) == 1:
        st.caption(f"No award within {reach} was found to be more diverse than the first.")
    elif not any(trace.name == LINE for trace in figure.data):
        st.caption(f"No award within {reach} was found to be more diverse than these.")
    else:
        st.caption(f"The line is the most that a search found at each premium up to {reach}.")
