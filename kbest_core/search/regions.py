"""Best-first search over who wins.

A region is the awards in which some events are true and some false. Its paths are listed, as
they are or tilted, and checked. Where too few pass it is split on an event at fault; where none
is at fault the list is widened, and the solver is asked. Every valid award is always either in
the pool or in a waiting region, so the least bound of those proves the pool up to it.
"""

import heapq
import itertools
import math
from dataclasses import dataclass, field

import numpy as np

from kbest_core.model.arrays import ABSENT, Array, Bools, Floats, Ints, smallest
from kbest_core.model.forest import Forest
from kbest_core.search.checker import Batch
from kbest_core.search.clock import Clock
from kbest_core.search.events import CLOSED, FREE, OPEN, Events
from kbest_core.search.graph import Weighted
from kbest_core.search.paths import shortest_paths
from kbest_core.search.pool import Pool
from kbest_core.search.sets import Limit, families
from kbest_core.search.solver import MOST_LINES, Lessons, list_around, run_solver
from kbest_core.search.splits import best_lines
from kbest_core.search.tilt import Tilt, find_tilt

_LIGHT_LISTINGS = 2  # a region that needs more waits its turn among the hard ones
_WIDEST = 1 << 22
_SAMPLE = 512
_TILTS_KEPT = 16
_CORE = (3, 1000)  # the solver starts on this many lines an item, and this many more


@dataclass(eq=False)
class Region:
    status: Array
    bound: int
    prices: dict[Limit, Floats | None] = field(default_factory=dict)
    chosen: Ints | None = None  # the free events of a promising set; None until it is bounded
    tilted: bool = False
    listings: int = 0
    runs: int = 0  # of the solver
    core: int = 0  # how many lines it gets
    seconds: float = 1.0  # and how long
    lessons: Lessons = field(default_factory=Lessons)


@dataclass(frozen=True, eq=False)
class _View:
    """A region's graph, and the charges of its open events."""

    usable: Bools
    plain: Weighted
    paid: int


class RegionSearch:
    """Can be stopped and resumed. With `first_width`, lists start that short."""

    def __init__(self, pool: Pool, first_width: int | None = None) -> None:
        self.pool, self.problem = pool, pool.problem
        self.events = Events(pool.problem, pool.by_winners)
        self._families = families(self.events)
        self._width = first_width or (64 if pool.by_winners else pool.k + pool.k // 4 + 256)
        self._light: list[tuple[int, int, Region]] = []
        self._hard: list[tuple[int, int, Region]] = []
        self._abandoned = ABSENT  # the least bound of a region that nothing more can be done for
        self._serial = itertools.count(0, -1)  # among equals the newest goes first
        self._tilts: dict[Region, Tilt | None] = {}
        self._light_turns = 0
        if not self.events.counts_clash():
            self._wait(Region(self.events.undecided(), pool.horizon))

    def run(self, clock: Clock, pause: float = math.inf) -> None:
        """Works until the pool is proven, time is up, or `pause` seconds have passed."""
        pool, turn_over = self.pool, clock.part(most=pause)
        for turn in itertools.count():
            self._prove(clock)
            late = turn and not (clock.running() and turn_over.left)
            if pool.done or late or not (self._light or self._hard):
                return
            # Following one region down finds valid awards early, and they prune the rest.
            dive = len(pool) < pool.k or turn % 32 == 0
            region = self._step(self._next(), clock, dive)
            while region and dive and clock.running():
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
        if region.bound < self._cutoff(region):
            queue = self._hard if region.listings >= _LIGHT_LISTINGS else self._light
            heapq.heappush(queue, (region.bound, next(self._serial), region))

    def _next(self) -> Region:
        """The region of least bound, but a hard one must not starve the others."""
        light, hard = self._light, self._hard
        if light and (not hard or light[0] < hard[0] or self._light_turns > 0):
            self._light_turns -= 1
            return heapq.heappop(light)[2]
        self._light_turns = 32
        return heapq.heappop(hard)[2]

    def _cutoff(self, region: Region) -> int:
        if self.pool.by_winners and not self._undecided_winners(region).any():
            return self.pool.cutoff_for(self.events.winner_set(region.status))
        return self.pool.cutoff

    def _undecided_winners(self, region: Region) -> Bools:
        return self.events.winner & (region.status == FREE) & self.pool.by_winners

    def _outranked(self, region: Region, dive: bool) -> bool:
        waiting = self._light and not dive and region.bound > self._light[0][0]
        return bool(waiting) or region.bound >= self._cutoff(region)

    def _step(self, region: Region, clock: Clock, dive: bool) -> Region | None:
        """Does the next thing for a region. Returns the half to go on with, if it was split."""
        events, status = self.events, region.status
        if not events.settle(status) or region.bound >= self._cutoff(region):
            return None
        usable = events.usable(status)
        plain = self.problem.weigh(self.problem.weights, usable)
        if plain.length >= ABSENT:
            return None
        view = _View(usable, plain, int(events.charge[status == OPEN].sum()))
        best = best_lines(plain)
        stake = events.stake(best)
        fault = events.at_fault(status, stake[:, None] > 0)[:, 0]
        if region.chosen is None:
            self._bound(region, view, stake > 0, bool(fault.any()))
        if not self._outranked(region, dive):
            if fault.any() or (fault := self._undecided_winners(region)).any():
                return self._split(region, fault, stake, plain)
            if not region.tilted and self._needs_tilt(region, best, stake):
                self._tilt(region, view, clock)
        if not self._outranked(region, dive):
            if self._solver_is_next(region):
                self._solve(region, view, clock)
            elif (fault := self._list(region, view, clock)).any():
                return self._split(region, fault, stake, plain)
        self._wait(region)
        return None

    def _bound(self, region: Region, view: _View, present: Bools, at_fault: bool) -> None:
        """Raises the bound by what it costs to bring in, and to do without, suppliers."""
        status, base = region.status, self.problem.root.length + view.paid
        bounds = [region.bound, view.plain.length + view.paid + self._entry(status, view, present)]
        chosen = [np.zeros(0, dtype=np.int64)]
        for family in self._families if at_fault else ():
            excess = 0
            for limit in family:
                enough = self.pool.cutoff - base - excess
                choice = limit.choose(status, enough, region.prices.get(limit))
                excess, region.prices[limit] = excess + choice.excess, choice.prices
                chosen.append(choice.chosen)
            bounds.append(base + excess)
        region.bound, region.chosen = min(max(bounds), ABSENT), np.concatenate(chosen)

    def _entry(self, status: Array, view: _View, present: Bools) -> int:
        """The least detour that brings in the events which the best path lacks and must have."""
        events, missing = self.events, (status == OPEN) & ~present
        short = [(m, c.least - int(present[m].sum())) for m, c in events.counts]
        short = [(members, lack) for members, lack in short if lack > 0]
        if not (missing.any() or short):
            return 0
        detour = events.least(view.plain.detours)
        groups = [np.sort(detour[missing & events.winner]), detour[missing].max(initial=0)[None]]
        groups += [np.sort(detour[members[~present[members]]])[:lack] for members, lack in short]
        # One item's detour brings in at most as many suppliers as it has lots.
        lots = int(self.problem.graph.lots.max())
        return min(max(sum(group[::-lots].tolist()) for group in groups), ABSENT)

    def _split(self, region: Region, fault: Bools, stake: Array, plain: Weighted) -> Region:
        """Queues the half where an event is false, and returns the other; or the reverse."""
        promising = np.zeros_like(fault)
        promising[region.chosen] = True
        if (promising := promising & (region.status == FREE)).any():
            event, side = int(np.where(promising, stake, -1).argmax()), OPEN
        elif (fault & (stake > 0)).any():
            event = int(np.where(fault, stake, -1).argmax())
            side = CLOSED if self.events.charge[event] and region.chosen is not None else OPEN
        else:
            entry = self.events.least(plain.detours)
            event = int(np.where(fault, entry, ABSENT + 1).argmin())
            side = CLOSED if self.pool.by_winners else OPEN
        halves = [Region(region.status.copy(), region.bound, dict(region.prices)) for _ in range(2)]
        halves[0].status[event], halves[1].status[event] = side, -side
        self._wait(halves[1])
        return halves[0]

    def _needs_tilt(self, region: Region, best: Ints, stake: Array) -> bool:
        form, opened = self.problem.form, region.status == OPEN
        if (opened & (stake == 0)).any():
            return True
        if not (form.caps or form.spreads):
            return False
        return not Batch(self.problem, Forest.of([best])).valid()[0]

    def _tilt(self, region: Region, view: _View, clock: Clock) -> Tilt:
        """The region's tilt, which raises its bound when it is first found."""
        if region not in self._tilts:
            caps, enough = self.events.caps(region.status), self._less(self._cutoff(region), view)
            if len(self._tilts) == _TILTS_KEPT:
                del self._tilts[next(iter(self._tilts))]
            self._tilts[region] = find_tilt(
                self.problem, view.plain, view.usable, caps, enough, clock
            )
        tilt = self._tilts[region]
        least = tilt.weight(tilt.weighted.length) if tilt else ABSENT
        region.tilted, region.bound = True, min(max(region.bound, least + view.paid), ABSENT)
        return tilt or Tilt(view.plain)

    @staticmethod
    def _less(weight: int, view: _View) -> int:
        return weight if weight >= ABSENT else weight - view.paid

    def _list(self, region: Region, view: _View, clock: Clock) -> Bools:
        """Offers the region's shortest paths. Returns the events at fault, if that is not all."""
        tilt = self._tilt(region, view, clock) if region.tilted else Tilt(view.plain)
        if tilt.rounded is not None and not region.listings:
            self.pool.offer(Forest.of([tilt.rounded]), clock)
        # A list and its checks take about a second for each million paths, and cannot be stopped.
        width = min(self._next_width(region), max(1 << 16, int(min(clock.left, 1e3) * 5e5)))
        below = tilt.length(self._less(self._cutoff(region), view))
        paths = shortest_paths(tilt.weighted, width, below)
        judged = self.pool.offer(paths.forest, clock)
        region.bound = max(region.bound, min(tilt.weight(paths.horizon) + view.paid, judged))
        region.listings += 1
        if region.bound >= self._cutoff(region) or not (region.status == FREE).any():
            return np.zeros(len(region.status), dtype=bool)
        every = slice(None, None, max(1, len(paths.forest) // _SAMPLE))
        return self._faults(region.status, Batch(self.problem, paths.forest.take(every)))

    def _faults(self, status: Array, sample: Batch) -> Bools:
        events = self.events
        present = np.array([sample.present(event) for event in events.all])
        fault = events.at_fault(status, present).max(axis=1)
        for cap in self.problem.form.caps:
            involved = list(filter(None, [cap.only_if, *(event for event, _ in cap.charges)]))
            if involved and (sample.excess(cap) > 0).any():
                fault[events.positions(involved)] = True
        return fault & (status == FREE)

    def _next_width(self, region: Region) -> int:
        return min(self._width * 6**region.listings, max(_WIDEST, 2 * self._width))

    def _solver_is_next(self, region: Region) -> bool:
        width = self._width * 6 ** max(0, region.listings - 1)
        if region.listings and width >= max(_WIDEST, 2 * self._width):
            return True
        # The solver knows nothing of the caller's own functions, so without a tilt it waits.
        useful = region.tilted or bool(self.problem.form.caps or self.problem.form.spreads)
        rounds = (width >= 50_000) + (width >= 300_000) + (width >= 2_000_000)
        return useful and region.listings >= _LIGHT_LISTINGS and region.runs < rounds

    def _solve(self, region: Region, view: _View, clock: Clock) -> None:
        """Runs the solver on the lines of least tilted detour; the others bound what it misses."""
        tilt, pool = self._tilt(region, view, clock), self.pool
        detours, length = tilt.weighted.detours, tilt.weighted.length
        below = tilt.length(self._less(self._cutoff(region), view))
        region.core = region.core or _CORE[0] * len(self.problem.graph.lots) + _CORE[1]
        region.lessons.cuts = region.lessons.cuts or list(tilt.cuts)
        core = smallest(detours, region.core) & (
            detours < (ABSENT if below >= ABSENT else below - length)
        )
        for award in filter(
            lambda lines: lines is not None, [tilt.rounded, best_lines(tilt.weighted)]
        ):
            core[award] = True
        beyond = tilt.weight(length + int(detours[~core].min(initial=ABSENT))) + view.paid
        turn = clock.part(0.9, region.seconds)
        bound, finished = run_solver(pool, self.events, region.status, core, region.lessons, turn)
        list_around(pool, region.lessons.awards[-1:], detours, view.usable, clock)
        region.runs += 1
        region.seconds *= 1 if finished else 3
        region.core *= 4 if bound > beyond else 1
        region.bound = max(region.bound, min(bound, beyond, ABSENT))
        if core.sum() > MOST_LINES and self._solver_is_next(region):
            self._abandoned, region.bound = min(self._abandoned, region.bound), ABSENT
