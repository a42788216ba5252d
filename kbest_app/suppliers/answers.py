"""The page's slow answers. They start together, and take turns within the one time limit."""

from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass
from typing import Any

from kbest_app.session import work
from kbest_app.session.tender import Tender
from kbest_core.analysis.suppliers.entry import entry_cuts
from kbest_core.analysis.suppliers.losses import Loss, losses
from kbest_core.analysis.suppliers.share_range import share_ranges
from kbest_core.search.clock import Clock


@dataclass(frozen=True, eq=False)
class Answers:
    """Each job's `partial` is its latest answer, or None before the first."""

    losses: work.Job[None]
    ranges: work.Job[None]
    entries: work.Job[None]


def latest(job: work.Job[None]) -> Any:
    """What a job has so far. Raises what the job raised."""
    if job.finished():
        job.future.result()
    return job.partial


def start(current: Tender, within: float) -> Answers:
    """A new premium starts only the ranges anew."""
    problem, first = current.problem, current.cheapest()
    key = current.first_key(), first.proven

    def losses_so_far(clock: Clock) -> Iterator[dict[int, Loss]]:
        known: dict[int, Loss] = {}
        for supplier, loss in losses(problem, first, clock):
            yield (known := known | {supplier: loss})

    lost = _following("losses", key, losses_so_far)
    entries = _following("entries", key, lambda clock: entry_cuts(problem, first, clock), lost)
    ranges = _following(
        "ranges", (key, within), lambda clock: share_ranges(problem, first, within, clock), lost
    )
    return Answers(lost, ranges, entries)


def _following(
    slot: str,
    key: Hashable,
    steps: Callable[[Clock], Iterator[object]],
    after: work.Job[None] | None = None,
) -> work.Job[None]:
    """A job that publishes each step. It lets the job `after` have up to half its time first."""

    def compute(job: work.Job[None]) -> None:
        waiting = job.clock.part(0.5)
        while after and waiting.running() and not after.finished(within=0.1):
            pass
        for step in steps(job.clock):
            job.partial = step
            job.clock.running()  # raises once the job is abandoned

    return work.start(f"suppliers {slot}", key, compute)
