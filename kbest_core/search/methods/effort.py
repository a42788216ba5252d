"""Ever dearer ways to settle one region: lists, plain, tilted and guided, and the solver."""

from collections import deque
from collections.abc import Iterator
from itertools import chain, count, islice
from typing import Literal

import numpy as np

from kbest_core.model.arrays import ABSENT, smallest
from kbest_core.model.forest import Forest
from kbest_core.search.checker import Batch
from kbest_core.search.clock import Clock
from kbest_core.search.methods.cuts import uneven
from kbest_core.search.methods.events import FREE, OPEN, Events
from kbest_core.search.methods.guided import guided_paths
from kbest_core.search.methods.region import Region, View
from kbest_core.search.methods.repair import repaired
from kbest_core.search.methods.solver import MOST_LINES, list_around, run_solver
from kbest_core.search.methods.tilt import Tilt, find_tilt
from kbest_core.search.paths import shortest_paths
from kbest_core.search.pool import Pool
from kbest_core.search.splits import best_lines

_WIDEST = 1 << 22
_WIDEST_GUIDED = 1 << 17
_FIRST_GUIDED = 1 << 12
_SOLVER_FROM = 1 << 10  # a guided list this wide takes about as long as the solver
_FEW_CAPS = 4
_CORE = (3, 1000)  # the solver starts on this many lines an item, and this many more
_TILTS_KEPT = 16
_TILTS_LENT = 3
_TILTED_LINES_KEPT = 10_000_000
_CUTS_KEPT = 24
_LUMPY = 0.04  # of an award's cost
_PLUNGE_DEPTH = 12

Way = Literal["list", "guided", "plunge", "solver"]


class Effort:
    def __init__(self, pool: Pool, events: Events, first_width: int | None) -> None:
        self.pool, self.problem, self.events = pool, pool.problem, events
        self._width = first_width or (64 if pool.by_winners else pool.k + pool.k // 4 + 256)
        self._tilts: dict[Region, Tilt | None] = {}
        self._borrowable: deque[Tilt] = deque(maxlen=_TILTS_LENT)
        self._repairs = count()
        self._capped = bool(self.problem.form.caps or self.problem.form.spreads)

    def cutoff(self, region: Region) -> int:
        """Only an award under this, from this region, can still enter the pool."""
        events = self.events
        if self.pool.by_winners and not (events.winner & (region.status == FREE)).any():
            return self.pool.cutoff_for(events.winner_set(region.status))
        return self.pool.cutoff

    def _below(self, region: Region) -> int:
        """The same for the weight of its lines alone."""
        cutoff = self.cutoff(region)
        return cutoff if cutoff >= ABSENT else cutoff - region.paid

    def tilt_if_needed(self, region: Region, view: View, clock: Clock) -> None:
        """Tilts a region whose shortest path is not a valid award of it."""
        if not region.tilted and (
            ((region.status == OPEN) & (view.stake == 0)).any()
            or (self._capped and not Batch(self.problem, Forest.of([view.best])).valid()[0])
        ):
            if self._settled_by_others(region, view):
                return
            tilt = self._tilt(region, view, clock)
            everywhere = (*self.problem.form.caps, *tilt.cuts)
            priced = [cap for cap, price in zip(tilt.caps, tilt.prices, strict=True) if price]
            if priced and all(cap in everywhere for cap in priced):
                self._borrowable.appendleft(tilt)
            if not len(self.pool) and self._capped:
                self._repair(region, view, tilt, clock)

    def _settled_by_others(self, region: Region, view: View) -> bool:
        """Prices on caps that hold everywhere bound any region, for far less than its own."""
        for tilt in self._borrowable if self.cutoff(region) < ABSENT else ():
            if tilt.weights is not None:
                length = self.problem.weigh(tilt.weights, view.usable).length
                region.raise_bound(tilt.weight(length) + region.paid)
                if region.bound >= self.cutoff(region):
                    return True
        return False

    def _repair(self, region: Region, view: View, tilt: Tilt, clock: Clock) -> None:
        """A first award, which the lists can be slow to reach when caps are tight."""
        attempt = next(self._repairs)
        if attempt > 8 and attempt % 16:  # it keeps failing, so there may be no award
            return
        award = repaired(self.problem, tilt, view.usable, self.events.caps(region.status))
        if award is not None:
            self.pool.offer(Forest.of([award]), clock)
            if 0 < len(self.pool) < self.pool.k <= _FIRST_GUIDED:
                list_around(self.pool, award, tilt.weighted.detours, view.usable, clock)

    def _tilt(self, region: Region, view: View, clock: Clock) -> Tilt:
        """The region's tilt, which raises its bound when it is first found."""
        if region not in self._tilts:
            if len(self._tilts) > min(_TILTS_KEPT, _TILTED_LINES_KEPT // len(view.usable)):
                del self._tilts[next(iter(self._tilts))]
            caps, below = self.events.caps(region.status), self._below(region)
            self._tilts[region] = find_tilt(
                self.problem, view.plain, view.usable, caps, below, clock
            )
        tilt, region.tilted = self._tilts[region], True
        region.raise_bound(tilt.weight(tilt.weighted.length) + region.paid if tilt else ABSENT)
        if tilt is None:
            return Tilt(view.plain)
        region.tight = sum(map(bool, tilt.prices[: len(tilt.caps) - len(tilt.cuts)]))
        return tilt

    def lumpy_line(self, region: Region, view: View, clock: Clock) -> int | None:
        """A line for a large, whole item that the tilt meets the caps by cutting. Deciding it
        does more for the bound than any list."""
        if not region.tilted or region.tight > _FEW_CAPS:
            return None
        mix, lines = self._tilt(region, view, clock).mix, self.problem.lines
        if mix is None:
            return None
        own, large = np.intersect1d(mix.largest.line, mix.mixed), lines.cost[mix.largest.line].sum()
        own = own[(lines.of[own] == 1) & (lines.cost[own] >= _LUMPY * large)]
        return int(own[lines.cost[own].argmax()]) if len(own) else None

    def _plan(self, region: Region) -> Iterator[tuple[Way, int]]:
        """The rounds in order, each with a width. They depend on no timing, so results repeat."""
        width, widest = min(self._width, _FIRST_GUIDED), max(_WIDEST, 2 * self._width)
        yield "list", self._width
        # Guiding does best with a few tight caps, and the solver with many.
        solver: list[tuple[Way, int]] = [("solver", 0)] * (1 if region.tight <= _FEW_CAPS else 8)
        while (region.tilted or self._capped) and width <= _WIDEST_GUIDED:
            yield "guided", width
            if width <= min(self._width, _FIRST_GUIDED):
                yield "plunge", 0
            yield from solver if width >= _SOLVER_FROM or region.tight > _FEW_CAPS else ()
            width *= 4
        width = max(self._width, widest // 36 if region.tilted else 0)
        while width < widest:
            width = min(width * 6, widest)
            yield "list", width
        yield from (("solver", 0) for _ in count())

    def spend(self, region: Region, view: View, clock: Clock) -> Forest | None:
        """The region's next round. Returns the awards that it listed, if it made a list."""
        way, width = next(islice(self._plan(region), region.rounds, None))
        region.rounds += 1
        needed = region.tilted or way != "list"
        tilt = self._tilt(region, view, clock) if needed else Tilt(view.plain)
        if region.bound >= self.cutoff(region):
            return None
        if way in ("plunge", "solver"):
            (self._plunge if way == "plunge" else self._solve)(region, view, tilt, clock)
            return None
        if way == "guided" and (tilt.caps or region.lessons.cuts):
            return self._guide(region, tilt, width, clock)
        if tilt.mix and region.rounds == 1:
            self.pool.offer(Forest.of([tilt.mix.largest.line]), clock)
        width = self.pool.affordable(width, clock)
        paths = shortest_paths(tilt.weighted, width, tilt.length(self._below(region)))
        return self._offer(region, paths.forest, tilt.weight(paths.horizon), clock)

    def _offer(self, region: Region, listed: Forest, horizon: int, clock: Clock) -> Forest:
        region.raise_bound(min(horizon + region.paid, self.pool.offer(listed, clock)))
        if self.problem.form.spreads and region.bound < self.cutoff(region):
            tried = (listed.lines(at) for at in range(0, len(listed), 1 + len(listed) // 6))
            usable = self.events.usable(region.status)
            cuts = chain(region.lessons.cuts, *(uneven(self.problem, usable, own) for own in tried))
            region.lessons.cuts = list(cuts)[-_CUTS_KEPT:]
        return listed

    def _guide(self, region: Region, tilt: Tilt, width: int, clock: Clock) -> Forest | None:
        cuts, below = region.lessons.cuts, self._below(region)
        paths = guided_paths(self.problem, tilt, cuts, width, below, clock)
        return self._offer(region, paths.forest, paths.horizon, clock) if paths else None

    def _plunge(self, region: Region, view: View, tilt: Tilt, clock: Clock) -> None:
        """Finds valid awards where a few large items decide the caps; it proves nothing.

        The largest item that the programme mixes is fixed, and the rest tilted again, until only
        small ones are mixed. The shortest paths then lie on both sides of each cap.
        """
        problem, lines, usable = self.problem, self.problem.lines, view.usable
        caps, below = [*self.events.caps(region.status), *tilt.cuts], self._below(region)
        for _ in range(_PLUNGE_DEPTH):
            if tilt.mix is None or not len(mixed := tilt.mix.mixed) or not clock.running():
                break
            item = lines.item[mixed[(lines.cost / lines.share)[mixed].argmax()]]
            own, rounded = np.zeros_like(usable), tilt.mix.largest.line
            own[rounded[lines.item[rounded] == item]] = True
            for narrower in (usable & (own | (lines.item != item)), usable & ~own):
                plain = problem.weigh(problem.weights, narrower)
                if plain.length < below and clock.running():
                    deeper = find_tilt(problem, plain, narrower, caps, below, clock)
                    if deeper and deeper.weight(deeper.weighted.length) < below:
                        tilt, usable = deeper, narrower
                        break
            else:
                break
            width = self.pool.affordable(min(4 * self._width, 1 << 18), clock)
            self.pool.offer(shortest_paths(tilt.weighted, width).forest, clock)
        if tilt.mix:
            self.pool.offer(Forest.of([tilt.mix.largest.line]), clock)

    def _solve(self, region: Region, view: View, tilt: Tilt, clock: Clock) -> None:
        """Runs the solver on the lines of least tilted detour; the others bound what it misses."""
        pool, lessons = self.pool, region.lessons
        detours, length = tilt.weighted.detours, tilt.weighted.length
        below = tilt.length(self._below(region))
        region.core = region.core or _CORE[0] * len(self.problem.graph.lots) + _CORE[1]
        core = smallest(detours, region.core)
        core &= detours < (ABSENT if below >= ABSENT else below - length)
        core[best_lines(tilt.weighted)] = True
        if tilt.mix:
            pair = self.problem.lines.item * len(self.problem.fixed) + self.problem.lines.supplier
            core |= np.isin(pair, pair[tilt.mix.mixed]) & (detours < ABSENT)
            core[tilt.mix.largest.line] = True
        beyond = tilt.weight(length + int(detours[~core].min(initial=ABSENT))) + region.paid
        lessons.cuts += [cut for cut in tilt.cuts if cut not in lessons.cuts]
        turn, known = clock.part(0.9, region.seconds), len(lessons.awards)
        bound, finished = run_solver(pool, self.events, region.status, core, lessons, turn)
        for award in lessons.awards[known:]:
            list_around(pool, award, detours, view.usable, clock)
        region.seconds *= 1 if finished else 3
        region.core *= 4 if bound > beyond else 1
        region.raise_bound(min(bound, beyond))
        region.spent = core.sum() > MOST_LINES and region.rounds > 50
