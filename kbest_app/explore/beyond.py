"""The most diverse awards beyond the k cheapest. They are found once, in the background."""

import threading
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
import streamlit as st

from kbest_app.parts import award_view, filling
from kbest_app.session import along, state, work
from kbest_app.session.tender import Tender
from kbest_app.text.words import premium, small_percent
from kbest_core import Award
from kbest_core.analysis.local_search.climb import LEAST_GAIN
from kbest_core.analysis.menu.diversity import PREMIUMS, Measure, most_diverse
from kbest_core.analysis.tradeoff.criteria import EVENNESS
from kbest_core.analysis.tradeoff.evening import at_premiums
from kbest_core.model.arrays import Bools, Floats, Ints
from kbest_core.model.numbers import percent
from kbest_core.model.ranking import Awards
from kbest_core.search.clock import Clock, Progress

_KIND = {"spend_moved": "different", "evenness": "even"}
_MEANING = {
    "spend_moved": "Spend moved is the part that goes to other suppliers than in {first}.",
    "evenness": "An evenness of 3 is like three suppliers with equal spend.",
}


@dataclass(frozen=True, eq=False)
class Beyond:
    """The first award, and then ever dearer and more diverse ones."""

    measure: Measure
    awards: list[Award]
    costs: Floats  # evaluated
    values: Floats

    @classmethod
    def of(cls, measure: Measure, awards: Awards) -> Self:
        return cls(measure, list(awards), awards.evaluated_costs, getattr(awards, measure))

    @property
    def shortlisted(self) -> Bools:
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
        title = f"Most {_KIND[self.measure]} at {self._premium(at)}"
        award_view.open_award(self.awards[at], title, lasting=False)


def _go_ahead() -> threading.Event:
    return st.session_state.setdefault("beyond_go_ahead", threading.Event())


def pause() -> None:
    """Holds the search while the page is drawn, since Python runs one thread at a time."""
    _go_ahead().clear()


def resume() -> None:
    _go_ahead().set()


def found(current: Tender, measure: Measure) -> tuple[work.Job[Any], Beyond | None]:
    """The search, which does not depend on k, and its answer if that is ready."""
    return _most_even(current) if measure == "evenness" else _most_different(current)


def _most_different(current: Tender) -> tuple[work.Job[Beyond], Beyond | None]:
    problem, ranking, go_ahead = current.problem, current.ranking(2), _go_ahead()

    def search(job: work.Job[Beyond]) -> Beyond:
        def give_way(_: Progress) -> None:
            go_ahead.wait(1)
            go_ahead.set()  # a page that was cut short never resumes it
            job.clock.running()

        clock = Clock(job.seconds, give_way)
        return Beyond.of("spend_moved", most_diverse(problem, ranking, "spend_moved", clock))

    job = work.start("beyond spend_moved", current.first_key(), search)
    return job, job.future.result() if job.finished() else None


def _most_even(current: Tender) -> tuple[work.Job[along.Along], Beyond | None]:
    """From the search that the Trade-offs page shows, so that both give the same prices."""
    job = along.search(current, EVENNESS)
    if not job.finished():
        return job, None
    problem, first, even = current.problem, current.cheapest(), job.future.result().awards
    return job, work.result(
        "beyond evenness",
        (even, current.first_key()),
        lambda _: Beyond.of("evenness", at_premiums(problem, first, even)),
        "Measuring",
    )


def note(
    job: work.Job[Any], measure: Measure, beyond: Beyond | None, first: str, *, has_line: bool
) -> None:
    """What the chart shows. Until its line is there, this watches for it without waiting."""
    reach, kind = percent(PREMIUMS[-1]), _KIND[measure]
    if beyond is None:
        filling.until(job.finished)
        line = f"Searching for the most {kind} awards at up to {reach} more…"
    elif has_line:
        line = f"The line is the most that a search found at each premium up to {reach}."
    else:
        than = first if len(beyond.awards) == 1 else "these"
        line = f"No award within {reach} was found to be more {kind} than {than}."
    st.caption(f"{_MEANING[measure].format(first=first)} {line}")
