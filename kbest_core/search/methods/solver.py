"""HiGHS as a source of awards and bounds, for what the graph cannot hold."""

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from kbest_core.model.arrays import ABSENT, Array, Bools, Ints
from kbest_core.model.forest import Forest
from kbest_core.model.forms import Cap, largest_sum
from kbest_core.search.checker import Batch, slack
from kbest_core.search.clock import Clock
from kbest_core.search.graph import slip
from kbest_core.search.methods import highs
from kbest_core.search.methods.cuts import uneven
from kbest_core.search.methods.events import CLOSED, FREE, OPEN, Events
from kbest_core.search.paths import shortest_paths
from kbest_core.search.pool import Pool

MOST_LINES = 100_000  # past this, HiGHS overruns its time limit while it prepares
_MOST_EXCLUDED = 100


@dataclass
class Lessons:
    """What earlier runs on the same awards have settled, so that the next finds something new."""

    awards: list[Ints] = field(default_factory=list)
    winner_sets: list[Bools] = field(default_factory=list)
    cuts: list[Cap] = field(default_factory=list)


class _Model:
    """One binary for each usable line, and after them one for each event."""

    def __init__(self, events: Events, status: Array, usable: Bools) -> None:
        self.events, self.problem = events, events.problem
        self.line = np.flatnonzero(usable)
        self.lines = lines = self.problem.lines.take(self.line)
        self.x, self.y = np.arange(len(lines)), len(lines) + np.arange(len(status))
        self.model = highs.new_model(mip_rel_gap=0.0)
        # Taking a common rate per lot off each item leaves small numbers for the solver.
        rate = self.problem.root.best // self.problem.graph.lots
        self.offset = int(rate @ self.problem.graph.lots)
        cost = np.append(
            self.problem.weights[self.line] - rate[lines.item] * lines.lots, events.charge
        )
        self.unit = 2.0 ** max(0, int(np.abs(cost).max(initial=1)).bit_length() - 30)
        none, count = np.zeros(0, dtype=np.int64), len(cost)
        highs.add_columns(self.model, cost / self.unit, none, none, none)
        low, high = np.zeros(count), np.ones(count)
        low[self.y], high[self.y] = status == OPEN, status != CLOSED
        every = np.arange(count, dtype=np.int32)
        self.model.changeColsBounds(count, every, low, high)
        self.model.changeColsIntegrality(count, every, np.ones(count, dtype=np.uint8))
        self._fill_items()
        self._keep_units_whole()
        self._link_events(status)
        for cap in self.problem.form.caps:
            self.add_cap(cap)

    def _rows(self, low: Array, high: Array, row: Array, column: Array, values: Array) -> None:
        highs.add_rows(self.model, low, high, row, column, values)

    def _fill_items(self) -> None:
        problem, lines, lots = self.problem, self.lines, self.problem.graph.lots
        self._rows(lots, lots, lines.item, self.x, lines.lots)
        pair = lines.item * len(problem.fixed) + lines.supplier
        needed = np.flatnonzero(problem.required) if problem.required is not None else pair[:0]
        pairs = np.union1d(pair[lines.of > 1], needed)
        own = np.isin(pair, pairs)
        row = np.searchsorted(pairs, pair[own])
        self._rows(np.isin(pairs, needed), np.ones(len(pairs)), row, self.x[own], np.ones(len(row)))
        for count in problem.form.item_counts:
            own = count.items[lines.item] & count.suppliers[lines.supplier]
            ones, row = np.ones(count.items.sum()), (np.cumsum(count.items) - 1)[lines.item[own]]
            self._rows(ones * count.least, ones * count.most, row, self.x[own], np.ones(len(row)))

    def _keep_units_whole(self) -> None:
        """After each supplier, the units given out are the exact share rounded down."""
        short = slip(self.lines)
        uneven_lines = np.flatnonzero(short)
        for own in np.split(
            uneven_lines, np.flatnonzero(np.diff(self.lines.item[uneven_lines])) + 1
        ):
            supplier = self.lines.supplier[own]
            row, at = np.nonzero(np.unique(supplier)[:, None] >= supplier)
            high = np.repeat(self.lines.of[own[:1]] - 1, len(np.unique(supplier)))
            self._rows(high * 0, high, row, own[at], short[own[at]])

    def _link_events(self, status: Array) -> None:
        events = self.events
        for g in np.flatnonzero(status != CLOSED):
            own = self.x[events.all[g].among(self.lines)]
            ones = np.ones(len(own))
            highs.add_row(self.model, 0, np.inf, np.append(own, self.y[g]), np.append(ones, -1))
            if status[g] == FREE:
                items, row = np.unique(self.lines.item[own], return_inverse=True)
                each = np.ones(len(items))
                row = np.append(row, np.arange(len(items)))
                column = np.append(own, np.full(len(items), self.y[g]))
                self._rows(each * -np.inf, each * 0, row, column, np.append(ones, -each))
        for members, count in events.counts:
            highs.add_row(self.model, count.least, count.most, self.y[members], 1.0)
        for first, second in events.implications:
            if first != second:
                highs.add_row(self.model, -np.inf, 0, self.y[[first, second]], np.array([1, -1]))

    def add_cap(self, cap: Cap) -> None:
        values = np.append(cap.values[self.line], np.zeros(len(self.y)))
        bound = cap.bound + slack(self.problem, cap)
        for event, charge in cap.charges:
            values[self.y[self.events.index[event]]] += charge
        if cap.only_if:
            room = (
                largest_sum(self.lines, values[self.x]) + np.abs(values[self.y]).sum() + abs(bound)
            )
            values[self.y[self.events.index[cap.only_if]]] += room
            bound += room
        size = max(1.0 if cap.exact else 1e-300, float(np.abs(values).max(initial=0)) / 1024)
        highs.add_row(self.model, -np.inf, bound / size, np.arange(len(values)), values / size)

    def exclude(self, award: Ints) -> None:
        if np.isin(award, self.line).all():
            highs.add_row(
                self.model, -np.inf, len(award) - 1, np.searchsorted(self.line, award), 1.0
            )

    def exclude_winners(self, won: Bools) -> None:
        own = self.events.winner
        highs.add_row(self.model, -np.inf, won[own].sum() - 1, self.y[own], won[own] * 2.0 - 1)

    def run(self, below: int, clock: Clock) -> tuple[list[Ints], int, bool]:
        """Awards, the best last; a bound; and whether that bound is the best there is."""
        model, found, raised = self.model, [], []

        def keep(event: Any) -> None:
            found.append(np.array(event.data_out.mip_solution))

        def watch(event: Any) -> None:
            try:
                if not clock.running():
                    event.interrupt()
            except BaseException as error:  # it cannot pass through the solver
                raised.append(error)
                event.interrupt()

        model.cbMipImprovingSolution.subscribe(keep)
        model.cbMipInterrupt.subscribe(watch)
        model.setOptionValue("time_limit", clock.left + 0.01)
        model.setOptionValue("mip_abs_gap", 0.25 / self.unit)
        if below < ABSENT:
            cut = (below - self.offset) / self.unit
            model.setOptionValue("objective_bound", cut + 1e-9 * abs(cut) + 1e-5)
        model.run()
        if raised:
            raise raised[0]
        ended, info = highs.status(model), model.getInfo()
        if info.primal_solution_status == 2:
            found.append(np.array(model.getSolution().col_value))
        awards = [self.line[values[self.x] > 0.5] for values in found]
        if ended == "kInfeasible":
            return awards, below, True
        bound = info.mip_dual_bound
        if ended not in ("kOptimal", "kTimeLimit", "kInterrupt") or not math.isfinite(bound):
            return awards, 0, False
        bound = math.ceil((bound - 1e-10 * abs(bound) - 1e-5) * self.unit) + self.offset
        return awards, min(bound, below), ended == "kOptimal"


def run_solver(
    pool: Pool, events: Events, status: Array, usable: Bools, lessons: Lessons, clock: Clock
) -> tuple[int, bool]:
    """Looks for the best award with this status and these lines that is not yet known.

    Returns a weight below which all such awards have been offered, and whether the run finished.
    """
    problem = pool.problem
    if usable.sum() > MOST_LINES or not clock.running():
        return 0, False
    if problem.weigh(problem.weights, usable).length >= ABSENT:
        return ABSENT, True
    model = _Model(events, status, usable)
    for cut in lessons.cuts:
        model.add_cap(cut)
    for award in lessons.awards + pool.leaders(0 if pool.by_winners else _MOST_EXCLUDED):
        model.exclude(award)
    for won in lessons.winner_sets:
        model.exclude_winners(won)
    awards, bound, finished = model.run(pool.cutoff, clock)
    awards = [award for award in awards if _is_award(pool, award)]
    if not awards:
        return bound, finished
    bound = min(bound, pool.offer(Forest.of(awards), clock))
    best, batch = awards[-1], Batch(problem, Forest.of(awards[-1:]))
    lessons.awards.append(best)
    lessons.cuts += uneven(problem, events.usable(status), best)
    if pool.by_winners and pool.cutoff_for(int(batch.winner_set()[0])) <= bound:
        lessons.winner_sets.append(events.stake(best) > 0)
    return bound, finished


def _is_award(pool: Pool, lines: Ints) -> bool:
    """Whether the solver's lines are a path of the graph, whatever its tolerances allowed."""
    problem = pool.problem
    own = np.zeros(len(problem.lines), dtype=bool)
    own[lines] = True
    return problem.weigh(own * 1, own).length == len(lines)


def list_around(pool: Pool, award: Ints, detours: Ints, usable: Bools, clock: Clock) -> None:
    """Offers an award's neighbours: by least detour, then by least change, as caps may be tight."""
    for near in (detours, pool.problem.lines.cost):
        if not clock.running():
            return
        weights = np.clip(near, 1, ABSENT >> 24)
        weights[award] = 0
        width = pool.affordable(min(8 * pool.k, 1 << 20) + 4096, clock)
        pool.offer(shortest_paths(pool.problem.weigh(weights, usable), width).forest, clock)


def solve_whole(pool: Pool, clock: Clock) -> None:
    """The solver alone, on all the awards at once."""
    problem, lessons = pool.problem, Lessons()
    if problem.usable.sum() > MOST_LINES:
        return
    events = Events(problem, pool.by_winners)
    status, finished = events.undecided(), True
    while finished and not pool.done and clock.running():
        bound, finished = run_solver(pool, events, status, problem.usable, lessons, clock)
        for award in pool.leaders(1):
            winners = events.usable(np.where(events.stake(award) > 0, OPEN, CLOSED))
            list_around(pool, award, problem.root.detours, winners, clock)
        pool.prove(bound, clock)
