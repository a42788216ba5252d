"""The frontier where rules or fixed costs tie items together.

Weighted sums find the first awards. Branching on who wins then gives regions, whose frontiers
without those rules are bounds, and mostly valid too. What stays in doubt goes to the ranking
search, with a cap on the value. Each stage only adds valid awards and true bounds.
"""

import heapq
import itertools
from collections import deque
from dataclasses import replace

import numpy as np

from kbest_core.model.arrays import ABSENT, Array, Bools, Ints
from kbest_core.model.forms import Cap, Form
from kbest_core.search.checker import Batch
from kbest_core.search.clock import Clock
from kbest_core.search.engine import search
from kbest_core.search.frontier.combine import Front
from kbest_core.search.frontier.ledger import Ledger
from kbest_core.search.frontier.local import USUAL_TOLERANCE, Local
from kbest_core.search.frontier.stairs import Stairs
from kbest_core.search.frontier.tangents import weighted_sum
from kbest_core.search.methods.events import CLOSED, OPEN, Events
from kbest_core.search.pool import Found
from kbest_core.search.problem import Problem

_WEIGHTED_SUMS = 31
_NEAR = 1e-4  # the gap at which a search that only looks for awards may stop


class RuledSearch:
    """Fills a ledger, starting from what the search for the cheapest award found."""

    def __init__(
        self, problem: Problem, values: Ints, cheapest: Found, tolerance: float | None
    ) -> None:
        self.problem, self.values = problem, values
        self.events, self.ledger = Events(problem), Ledger()
        self._budget = int(cheapest.bound * (tolerance or 0))  # the doubt that may remain
        self._fallback = int(cheapest.bound * USUAL_TOLERANCE) if tolerance is None else None
        self._sets: dict[bytes, Array] = {}  # the events of each award that a search found
        self._keep(cheapest)
        self.ledger.prove(ABSENT, cheapest.bound)

    def run(self, clock: Clock) -> None:
        self._lowest(clock.part(0.2))
        self._weigh(clock.part(0.25))
        # The caller's own conditions are known to the ranking search alone.
        if not (self.problem.accept or self.problem.state_rules):
            form = self.problem.form
            self._branch(clock.part(0.4 if form.caps or form.spreads else 0.85))
        self._cap(clock)

    def _keep(self, found: Found) -> tuple[int, int] | None:
        """Enters the award of a search, and returns its cost and value."""
        if not len(found.forest):
            return None
        batch = Batch(self.problem, found.forest)
        cost, value = batch.objective, batch.total(self.values)
        self.ledger.add(found.forest, cost, value)
        if self.events.all:
            status = np.where(self.events.stake(found.forest.lines(0)) > 0, OPEN, CLOSED)
            self._sets[status.tobytes()] = status
        return int(cost[0]), int(value[0])

    def _lowest(self, clock: Clock) -> None:
        problem = replace(self.problem, weights=self.values, fixed=self.problem.fixed * 0)
        found = search(problem, 1, clock)
        self._keep(found)
        self.ledger.prove(found.bound - 1, ABSENT)

    def _weigh(self, clock: Clock) -> None:
        """Looks between two known awards, with the weights under which they tie."""
        stairs, problem = self.ledger.stairs, self.problem
        todo = deque(itertools.pairwise(zip(stairs.cost, stairs.value, strict=True)))
        for _ in range(_WEIGHTED_SUMS):
            if not (todo and clock.running()):
                return
            left, right = todo.popleft()
            rate = (right[0] - left[0]) / (left[1] - right[1])
            if (weights := weighted_sum(problem.weights, self.values, rate)) is None:
                continue
            found = search(replace(problem, weights=weights), 1, clock.part(0.3), gap=_NEAR)
            self.ledger.tangents.least[rate] = found.bound
            new = self._keep(found)
            if new and left[0] < new[0] < right[0] and left[1] > new[1] > right[1]:
                todo += [(left, new), (new, right)]

    def _branch(self, clock: Clock) -> None:
        """Splits the region that could beat the known awards by most, while any could."""
        for status in self._sets.values():
            if clock.left:
                self._explore(status, clock)
        serial, settled = itertools.count(0, -1), Stairs.under()
        waiting = [(-ABSENT, next(serial), self.events.undecided(), self.ledger.floor)]
        while waiting and (clock.running() or waiting[0][1] == 0):
            _, _, status, floor = heapq.heappop(waiting)
            event = None
            if not self.events.settle(status):
                continue
            if self._lead(floor).max() > self._budget:
                floor, event = self._explore(status, clock)
            if event is None:
                settled = Stairs.under(settled, floor)
                continue
            for side in (CLOSED, OPEN):
                half = status.copy()
                half[event] = side
                heapq.heappush(waiting, (-int(self._lead(floor).max()), next(serial), half, floor))
        self.ledger.floor = Stairs.under(settled, *{floor for *_, floor in waiting})

    def _lead(self, floor: Stairs) -> Ints:
        return self.ledger.lead(floor, self._budget)

    def _explore(self, status: Array, clock: Clock) -> tuple[Stairs, int | None]:
        """Enters a region's valid points. Returns its bound, and the event to split it on."""
        local = Local.of(self.problem, self.values, self.events.usable(status), clock)
        if local is None:
            return Stairs.under(), None
        paid = int(self.events.charge[status == OPEN].sum())
        # A rough frontier is enough to rule most regions out, or to split them.
        for rough in (True, False):
            front = self._front(local, rough, clock)
            floor = front.stairs.dearer(paid - front.error)
            points = np.flatnonzero(self._lead(floor) > self._budget)
            if not len(points):
                break
            batch = Batch(self.problem, local.forest(front, points))
            valid = np.flatnonzero(batch.valid())
            value = front.stairs.value[points[valid]]
            self.ledger.add(batch.forest.take(valid), batch.objective[valid], value)
            ahead = self._lead(floor)[points] > self._budget
            if (event := self._culprit(status, batch, ahead)) is not None:
                return floor, event
            if front.error <= self._budget or not len(valid) or not clock.left:
                break
        return floor, None

    def _front(self, local: Local, rough: bool, clock: Clock) -> Front:
        if rough:
            return local.front(max(self._budget, 3 * local.usual_budget, 1), clock)
        if self._budget or self._fallback is None:
            return local.front(self._budget, clock)
        front = local.front(None, clock)
        if front.error:  # too large to be exact, and no tolerance was asked for
            self._budget = self._fallback
        return front

    def _culprit(self, status: Array, batch: Batch, ahead: Bools) -> int | None:
        """The event at fault in these awards that has most at stake in the one in their middle."""
        events = self.events
        if not events.all:
            return None
        present = np.array([batch.present(event) for event in events.all])
        fault = events.at_fault(status, present) & ahead
        if not len(faulty := np.flatnonzero(fault.any(axis=0))):
            return None
        middle = faulty[len(faulty) // 2]
        stake = events.stake(batch.forest.lines(middle))
        return int(np.where(fault[:, middle], stake, -1).argmax())

    def _cap(self, clock: Clock) -> None:
        """Asks for the cheapest award under a value, in the step that is most in doubt."""
        ledger, tries = self.ledger, dict[int, int]()
        values = self.values.astype(float)
        while clock.running() and (doubts := ledger.doubts()).max() > self._budget:
            ceilings = ledger.ceilings
            steps = np.flatnonzero(doubts > self._budget)
            tried = np.array([tries.get(top, 0) for top in ceilings[steps].tolist()])
            step = steps[np.lexsort((-doubts[steps], tried // 2))[0]]
            top = cap = int(ceilings[step])
            tries[top] = tries.get(top, 0) + 1
            if 0 < step < len(ledger.stairs) and tries[top] == 1:  # halving spreads the awards out
                cap = (top + int(ledger.stairs.value[step])) // 2
            form = Form(caps=(Cap(values, float(cap), exact=True),) if step else ())
            # A rough answer will do while the step is in far more doubt than that.
            rough = 0.1 * doubts[step] / max(int(ledger.stairs.cost[-1]), 1)
            gap = min(rough, USUAL_TOLERANCE) if tries[top] <= 2 else 0
            turn = clock.part(0.0625 * 2 ** min(tries[top], 4))
            found = search(self.problem.restricted(form), 1, turn, gap=gap)
            self._keep(found)
            ledger.prove(cap, found.bound)
