"""The searches along one measure. Explore and Trade-offs share them, so their prices agree."""

from collections.abc import Callable
from dataclasses import dataclass

from kbest_app.session import work
from kbest_app.session.tender import Tender
from kbest_core.analysis.local_search.starts import LISTED
from kbest_core.analysis.tradeoff import search_along
from kbest_core.analysis.tradeoff.criteria import Criterion
from kbest_core.model.ranking import Awards
from kbest_core.search.frontier import Frontier


@dataclass(frozen=True, eq=False)
class Along:
    """Valid awards that trade cost for a measure. `finished` is false where time ran out first."""

    awards: Awards
    finished: bool


def search(current: Tender, criterion: Criterion) -> work.Job[Along]:
    """The job, started if it is new. Once it has ended, the first award is as cheap as its own."""
    slot, compute = _slot(criterion), _computation(current, criterion)
    job = work.start(slot, criterion, compute)
    if not current.problem.is_plain and (found := job.answer):
        cheapest = found.awards[found.awards.evaluated_costs.argmin()]
        current.learn(cheapest)
        # The key leaves out the first award, so a search that has just bettered it is kept.
        if cheapest.evaluated_cost > current.best().evaluated_cost:
            work.forget(slot)
            return work.start(slot, criterion, compute)
    return job


def result(current: Tender, criterion: Criterion, doing: str) -> Along:
    """The same, waited for under a progress bar."""
    slot, compute = _slot(criterion), _computation(current, criterion)
    while True:
        found = work.result(slot, criterion, compute, doing)
        if search(current, criterion).answer is found:
            return found


def _slot(criterion: Criterion) -> str:
    return f"along {criterion.kind} {criterion.column}"


def _computation(current: Tender, criterion: Criterion) -> Callable[[work.Job[Along]], Along]:
    problem, ranking = current.problem, current.ranking(2)

    def compute(job: work.Job[Along]) -> Along:
        awards = search_along(problem, criterion, ranking.head(LISTED), job.clock)
        finished = awards.finished if isinstance(awards, Frontier) else bool(job.clock.left)
        return Along(awards, finished)

    return compute
