"""Best-first search over who wins.

A region is the awards in which some events are true and some false. Its paths are listed and
checked, and where too few pass, it is split on an event at fault or on a large item, or worked on
harder (see `effort`). Every valid award is always either in the pool or in a waiting region, so
the least bound of those proves the pool up to it.
"""

import heapq
import itertools
import math
from functools import lru_cache, partial

import numpy as np

from kbest_core.model.arrays import ABSENT, Bools
from kbest_core.search.checker import Batch
from kbest_core.search.clock import Clock
from kbest_core.search.methods.effort import Effort
from kbest_core.search.methods.events import CLOSED, FREE, OPEN, Events
from kbest_core.search.methods.region import Region, View
from kbest_core.search.methods.sets import families
from kbest_core.search.pool import Pool

_LIGHT_ROUNDS = 2  # a region that needs more waits its turn among the hard ones
_SAMPLE = 512
_OVERTIME = 0.5  # seconds to finish a dive, rather than come back with no award at all


class RegionSearch:
    """Can be stopped and resumed. With `first_width`, lists start that short."""

    def __init__(self, pool: Pool, first_width: int | None = None) -> None:
        self.pool, self.problem = pool, pool.problem
        self.events = events = Events(pool.problem, pool.by_winners)
        self._effort = Effort(pool, events, first_width)
        self._families = families(events)
        self._light: list[tuple[int, int, Region]] = []
        self._hard: list[tuple[int, int, Region]] = []
        self._abandoned = ABSENT  # the least bound of a region that nothing more can be done for
        self._serial = itertools.count(0, -1)  # among equals the newest goes first
        self._light_turns = 0
        # Opening an event leaves the graph as it was, so a dive needs few of them.
        self._view = lru_cache(2)(partial(View, events))
        if not events.counts_clash():
            self._wait(Region(events.undecided(), pool.horizon))

    def run(self, clock: Clock, pause: float = math.inf, turns: float = math.inf) -> None:
        """Works until the pool is proven, time is up, or after `pause` seconds or these turns."""
        pool, turn_over = self.pool, clock.part(most=pause)
        overtime = Clock(clock.left + _OVERTIME)
        for turn in itertools.count():
            self._prove(clock)
            late = turn and not (clock.running() and turn_over.left and turn < turns)
            if pool.done or late or not (self._light or self._hard):
                return
            # Following one region down finds valid awards early, and they prune the rest.
            dive = len(pool) < pool.k or turn % 32 == 0
            region = self._step(self._next(), clock, dive)
            while region and dive and (clock.running() or (overtime.left and not len(pool))):
                region = self._step(region, clock, dive)
            if region:
                self._wait(region)

    def _prove(self, clock: Clock) -> None:
        for queue in (self._light, self._hard):
            if queue and queue[0][0] >= self.pool.cutoff:
                queue.clear()
        bounds = [queue[0][0] for queue in (self._light, self._hard) if queue]
        self.pool.prove(min([self._abandoned, self.pool.cutoff, *bounds]), clock)

    def _wait(self, region: Region) -> None:
        if region.spent:
            self._abandoned = min(self._abandoned, region.bound)
        elif region.bound < self._effort.cutoff(region):
            queue = self._hard if region.rounds >= _LIGHT_ROUNDS else self._light
            heapq.heappush(queue, (region.bound, next(self._serial), region))

    def _next(self) -> Region:
        """The region of least bound, but a hard one must not starve the others."""
        light, hard = self._light, self._hard
        if light and (not hard or light[0] < hard[0] or self._light_turns > 0):
            self._light_turns -= 1
            return heapq.heappop(light)[2]
        self._light_turns = 32
        return heapq.heappop(hard)[2]

    def _step(self, region: Region, clock: Clock, dive: bool) -> Region | None:
        """Does the next thing for a region. Returns the region to go on with, if any.

        Bounds come from the cheapest to the dearest, and each may send it back to the queue.
        """
        events, status = self.events, region.status
        if not events.settle(status):
            return None
        region.paid = int(events.charge[status == OPEN].sum())

        def outranked() -> bool:
            waiting = self._light and not dive and region.bound > self._light[0][0]
            return bool(waiting) or region.bound >= self._effort.cutoff(region)

        if region.prices:
            self._bound_by_sets(region, clock)
        if outranked():
            self._wait(region)
            return None
        view = self._view((status == CLOSED).tobytes(), region.banned)
        if view.plain.length >= ABSENT:
            return None
        fault = events.at_fault(status, view.stake[:, None] > 0)[:, 0]
        region.raise_bound(view.plain.length + region.paid + self._entry(region, view))
        if fault.any():
            self._bound_by_sets(region, clock)
        else:
            fault = events.winner & (status == FREE) & self.pool.by_winners
        if not (outranked() or fault.any()):
            self._effort.tilt_if_needed(region, view, clock)
        if not (outranked() or fault.any()):
            if (line := self._effort.lumpy_line(region, view, clock)) is not None:
                return self._split_on_line(region, line)
            fault = self._work(region, view, clock)
            if not (len(self.pool) or fault.any()) and region.rounds < _LIGHT_ROUNDS:
                return region
        elif outranked():
            fault[:] = False
        if fault.any():
            return self._split(region, fault, view)
        self._wait(region)
        return None

    def _bound_by_sets(self, region: Region, clock: Clock) -> None:
        """Raises the bound by what it costs to do without suppliers."""
        if region.chosen is not None:
            return
        base, chosen = self.problem.root.length + region.paid, []
        for family in self._families:
            excess = 0
            for limit in family:
                enough = self.pool.cutoff - base - excess
                choice = limit.choose(region.status, enough, region.prices.get(limit), clock)
                excess, region.prices[limit] = excess + choice.excess, choice.prices
                chosen += choice.chosen.tolist()
            region.raise_bound(base + excess)
        region.chosen = chosen

    def _entry(self, region: Region, view: View) -> int:
        """The least detour that brings in the events which the best path lacks and must have."""
        events, present = self.events, view.stake > 0
        missing = (region.status == OPEN) & ~present
        short = [(m, c.least - int(present[m].sum())) for m, c in events.counts]
        short = [(members, lack) for members, lack in short if lack > 0]
        if not (missing.any() or short):
            return 0
        detour = view.entry
        groups = [np.sort(detour[missing & events.winner]), detour[missing].max(initial=0)[None]]
        groups += [np.sort(detour[members[~present[members]]])[:lack] for members, lack in short]
        # One item's detour brings in at most as many suppliers as it has lots.
        lots = int(self.problem.graph.lots.max())
        return int(max(sum(group[::-lots].tolist()) for group in groups))

    def _split(self, region: Region, fault: Bools, view: View) -> Region:
        """Decides one event both ways. Returns the more promising half, and queues the other."""
        promising, stake = np.zeros_like(fault), view.stake
        promising[region.chosen or []] = True
        if (promising := promising & (region.status == FREE)).any():
            event, side = int(np.where(promising, stake, -1).argmax()), OPEN
        elif (fault & (stake > 0)).any():
            event = int(np.where(fault, stake, -1).argmax())
            side = CLOSED if self.events.charge[event] else OPEN
        else:
            event = int(np.where(fault, view.entry, ABSENT + 1).argmin())
            side = CLOSED if self.pool.by_winners else OPEN
        halves = region.half(), region.half()
        halves[0].status[event], halves[1].status[event] = side, -side
        self._wait(halves[1])
        return halves[0]

    def _split_on_line(self, region: Region, line: int) -> Region:
        """Returns the half in which a whole item goes to this line, and queues the other."""
        item = self.problem.lines.item
        rivals = np.flatnonzero(item == item[line])
        self._wait(region.half(np.array([line])))
        return region.half(rivals[rivals != line])

    def _work(self, region: Region, view: View, clock: Clock) -> Bools:
        """One round of effort. Returns the free events at fault, if the region is not settled."""
        events, free = self.events, region.status == FREE
        listed = self._effort.spend(region, view, clock)
        if listed is None or region.bound >= self._effort.cutoff(region) or not free.any():
            return np.zeros_like(free)
        sample = Batch(self.problem, listed.take(slice(None, None, 1 + len(listed) // _SAMPLE)))
        present = np.array([sample.present(event) for event in events.all])
        fault = events.at_fault(region.status, present).sum(axis=1) > 0
        for cap in self.problem.form.caps:
            if cap.events and (sample.excess(cap) > 0).any():
                fault[events.positions(cap.events)] = True
        return fault & free
