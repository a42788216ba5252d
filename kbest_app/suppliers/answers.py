"""The page's slow answers. Each job's `partial` is its latest answer, or None before the first."""

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from kbest_app.session import work
from kbest_app.session.tender import Tender
from kbest_core.analysis.suppliers.entry import entry_cuts
from kbest_core.analysis.suppliers.extremes import ShareRange
from kbest_core.analysis.suppliers.losses import Loss, cheapest_on_lots, losses
from kbest_core.analysis.suppliers.share_range import share_ranges
from kbest_core.search.clock import Clock


@dataclass(frozen=True, eq=False)
class Dependence:
    """The costs of losing suppliers and their ranges of shares, within one time limit."""

    current: Tender
    within: float
    losing: work.Job[None]
    ranging: work.Job[None]

    @property
    def jobs(self) -> list[work.Job[None]]:
        return [self.losing, self.ranging]

    def so_far(self) -> tuple[Mapping[int, Loss], Sequence[ShareRange]]:
        """Where one of these awards betters the first, the page starts again from it."""
        lost, ranges = latest(self.losing) or {}, latest(self.ranging) or ()
        first = self.current.leader.first
        if first and not first.proven:
            found = [own.award for own in (*lost.values(), *sum(ranges, ()))]
            self.current.learn(cheapest_on_lots(self.current.problem, [first[0], *found]))
        return lost, ranges


def latest(job: work.Job[None]) -> Any:
    """What a job has so far. Raises what the job raised."""
    if job.finished():
        job.future.result()
    return job.partial


def dependence(current: Tender, within: float) -> Dependence:
    """A new premium starts only the ranges anew."""
    problem, first, key = current.problem, current.cheapest(), _key(current)

    def losses_so_far(clock: Clock) -> Iterator[dict[int, Loss]]:
        known: dict[int, Loss] = {}
        for supplier, loss in losses(problem, first, clock):
            yield (known := known | {supplier: loss})

    def ranges(clock: Clock) -> Iterator[Sequence[ShareRange]]:
        waiting = clock.part(0.5)  # the losses are the page's answer, so they go first
        while waiting.running() and not losing.finished(within=0.1):
            pass
        return share_ranges(problem, first, within, clock)

    losing = _following("losses", key, losses_so_far)
    return Dependence(current, within, losing, _following("ranges", (key, within), ranges))


def entries(current: Tender) -> work.Job[None]:
    problem, first = current.problem, current.cheapest()
    return _following("entries", _key(current), lambda clock: entry_cuts(problem, first, clock))


def _key(current: Tender) -> Hashable:
    return current.first_key(), current.cheapest().proven


def _following(
    slot: str, key: Hashable, steps: Callable[[Clock], Iterator[object]]
) -> work.Job[None]:
    """A job that publishes each step."""

    def compute(job: work.Job[None]) -> None:
        for step in steps(job.clock):
            job.partial = step
            job.clock.running()  # raises once the job is abandoned

    return work.start(f"suppliers {slot}", key, compute)
