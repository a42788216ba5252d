"""Awards for a local search to start from, with the sets of winners that it would not reach."""

from collections import deque
from dataclasses import replace

import numpy as np

from kbest_core.analysis.local_search.options import Options, find_options
from kbest_core.analysis.menu import MOST_AWARDS, affordable
from kbest_core.model.arrays import Ints
from kbest_core.model.forest import Forest
from kbest_core.model.forms import Form
from kbest_core.model.ranking import Ranking, Stop
from kbest_core.search.checker import Batch
from kbest_core.search.clock import Clock
from kbest_core.search.engine import search
from kbest_core.search.methods.events import Events
from kbest_core.search.problem import Problem

LISTED = 200  # of the cheapest awards are starting points

_LISTED_SPLITS = 200_000  # in all the starting points together
_SEARCHES = 24
_GAP = 0.002


def starting_list(problem: Problem, ranking: Ranking, clock: Clock) -> Ranking:
    """A ranking's first award and cheap ones after it, however long that ranking is.

    Under tight rules it takes far longer to prove their order than to find them, so it stops early.
    """
    found = search(problem, LISTED, clock, gap=_GAP)
    forest = Forest.join([ranking.forest.take(slice(1)), found.forest])
    batch = Batch(problem, forest)
    once = np.sort(np.unique(batch.identity(), return_index=True)[1])
    order = once[np.argsort(batch.objective[once], kind="stable")]
    proven = max(found.proven, min(ranking.proven, 1))
    stop: Stop = "exhausted" if found.exhausted else "k"
    return replace(ranking, forest=forest.take(order), proven=proven, stop=stop)


def starting_points(
    problem: Problem, ranking: Ranking, budget: int, clock: Clock
) -> tuple[Options, Ints]:
    """The options within a budget, and valid awards as choices, the ranking's first leading."""
    ranking = ranking.head(LISTED)
    count, available = affordable(problem, ranking, budget)
    most = max(MOST_AWARDS, _LISTED_SPLITS // len(ranking.lots))
    known = ranking.forest.take(slice(min(count, most)))
    if available is None:
        rivals = _rivals(problem, known.take(slice(1)), budget, clock.part(0.4))
        known = Forest.join([known, rivals])
    options = find_options(problem, known, budget, clock.part(0.3))
    return options, options.choices(known)


def _rivals(problem: Problem, first: Forest, budget: int, clock: Clock) -> Forest:
    """The best award without each winner of the first, then without each of theirs, and so on.

    All are valid and within the budget. There are none unless the rules or fixed costs depend on
    who wins, since otherwise a winner can be replaced one item at a time.
    """
    events, form = Events(problem), problem.form
    counted = any(not count.implied for count in form.counts) or form.implications
    if not (counted or problem.fixed.any() or any(cap.only_if for cap in form.caps)):
        return Forest.of([])

    def largest_first(award: Forest) -> list[int]:
        stake = events.stake(award.lines(0))
        return np.argsort(-stake, kind="stable")[: np.count_nonzero(stake)].tolist()

    waiting = deque(frozenset([event]) for event in largest_first(first))
    found: dict[int, Forest] = {}
    tried: set[frozenset[int]] = set()
    hopeless: list[frozenset[int]] = []
    while waiting and len(tried) < _SEARCHES and clock.running():
        without = waiting.popleft()
        if without in tried or any(fewer <= without for fewer in hopeless):
            continue
        tried.add(without)
        banned = Form(banned=tuple(events.all[event].among(problem.lines) for event in without))
        narrower = problem.restricted(banned)
        if narrower.root.length <= budget:
            best = search(narrower, 1, clock.part(0.3), gap=_GAP)
            if len(best.forest) and best.objective[0] <= budget:
                found.setdefault(int(Batch(problem, best.forest).identity()[0]), best.forest)
                waiting.extend(without | {event} for event in largest_first(best.forest))
                continue
        hopeless.append(without)
    return Forest.join(list(found.values()))
