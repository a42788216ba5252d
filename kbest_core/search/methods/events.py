"""The who-wins events of a problem, and what the rules say about them together."""

from collections.abc import Iterable

import numpy as np

from kbest_core.model.arrays import ABSENT, Array, Bools, Ints
from kbest_core.model.forms import Cap, Presence
from kbest_core.search.checker import scrambled
from kbest_core.search.problem import Problem

# What a region has decided about an event.
CLOSED, FREE, OPEN = -1, 0, 1


class Events:
    """G events over I items. `winner` marks those that say "wins anything at all"."""

    def __init__(self, problem: Problem, all_winners: bool = False) -> None:
        self.problem, form, lines = problem, problem.form, problem.lines
        everything = np.ones(len(problem.graph.lots), dtype=bool)
        named = [Presence.of(s, everything) for s in np.flatnonzero(problem.fixed | all_winners)]
        named += [event for count in form.counts for event in count.events]
        named += [event for pair in form.implications for event in pair]
        named += [event for cap in form.caps for event in cap.events]
        self.index = {event: g for g, event in enumerate(dict.fromkeys(named))}
        self.all = list(self.index)
        self.supplier = np.array([event.supplier for event in self.all], dtype=np.int64)
        self.items = np.array([event.items for event in self.all], dtype=bool)
        self.items = self.items.reshape(len(self.all), len(everything))  # (G, I)
        self.winner = self.items.all(axis=1)
        self.charge = problem.fixed[self.supplier] * self.winner
        self.counts = [(self.positions(count.events), count) for count in form.counts]
        self.implications = [tuple(self.positions(pair)) for pair in form.implications]
        self._pair = lines.item * len(problem.fixed) + lines.supplier
        self._narrower = [
            (g, h)
            for s in np.unique(self.supplier)
            for g in np.flatnonzero(self.supplier == s)
            for h in np.flatnonzero(self.supplier == s)
            if g != h and not (self.items[g] & ~self.items[h]).any()
        ]

    def positions(self, events: Iterable[Presence]) -> Ints:
        return np.array([self.index[event] for event in events], dtype=np.int64)

    def undecided(self) -> Array:
        """The status in which only the events that no line can bring about are closed."""
        reachable = self.least(np.where(self.problem.usable, 0, ABSENT)) == 0
        return np.where(reachable, FREE, CLOSED).astype(np.int8)

    def counts_clash(self) -> bool:
        """Whether one count needs more winners than another allows among the same and more."""
        return any(
            low.least > high.most and np.isin(members, others).all()
            for members, low in self.counts
            for others, high in self.counts
        )

    def settle(self, status: Array) -> bool:
        """Decides what the rules force, in place. False where they contradict the status."""
        while True:
            before = status.copy()
            for members, count in self.counts:
                own = status[members]
                opened, possible = np.sum(own == OPEN), np.sum(own != CLOSED)
                if opened > count.most or possible < count.least:
                    return False
                if opened == count.most or possible == count.least:
                    status[members[own == FREE]] = CLOSED if opened == count.most else OPEN
            for first, second in self.implications + self._narrower:
                if status[first] == OPEN and status[second] == CLOSED:
                    return False
                if status[first] == OPEN:
                    status[second] = OPEN
                elif status[second] == CLOSED:
                    status[first] = CLOSED
            if (status == before).all():
                return True

    def usable(self, status: Array) -> Bools:
        """The lines that bring about no closed event."""
        barred = np.zeros((len(self.problem.fixed), self.items.shape[1]), dtype=bool)
        for g in np.flatnonzero(status == CLOSED).tolist():
            barred[self.supplier[g]] |= self.items[g]
        return self.problem.usable & ~barred.T.ravel()[self._pair]

    def least(self, by_line: Ints) -> Ints:
        """For each event, the least value among the lines that bring it about."""
        by_pair = np.full(self.problem.pricing.has_bid.shape, ABSENT)
        np.minimum.at(by_pair.ravel(), self._pair, by_line)
        return np.where(self.items, by_pair.T[self.supplier], ABSENT).min(axis=1)

    def stake(self, award: Ints) -> Array:
        """For each event, the award's weight on it: above 0 exactly where it is true."""
        by_pair = np.zeros(self.problem.pricing.has_bid.shape)
        by_pair.ravel()[self._pair[award]] = self.problem.weights[award] + 1.0
        return (by_pair.T[self.supplier] * self.items).sum(axis=1)

    def winner_set(self, status: Array) -> int:
        """The fingerprint of the winners that are open."""
        return int(scrambled(self.supplier[self.winner & (status == OPEN)] + 1).sum())

    def caps(self, status: Array) -> list[Cap]:
        """Caps on lines alone that every valid award with this status meets."""
        caps = []
        for cap in self.problem.form.caps:
            if not cap.events:
                caps.append(cap)
            elif cap.only_if is None or status[self.index[cap.only_if]] == OPEN:
                states = ((status[self.index[event]], charge) for event, charge in cap.charges)
                sure = sum(c for state, c in states if state == OPEN or (state == FREE and c < 0))
                caps.append(Cap(cap.values, cap.bound - sure, cap.exact, noise=cap.noise))
        lines = self.problem.lines
        opened = (self.all[g] for g in np.flatnonzero(status == OPEN))
        return caps + [Cap(0.0 - event.among(lines), -1.0, exact=True) for event in opened]

    def at_fault(self, status: Array, present: Bools) -> Bools:
        """Shape (G, awards), like `present`: free events to decide, if an award is to go away.

        They are those that break a rule on who wins, or incur a charge not yet counted.
        """
        present = present | (status == OPEN)[:, None]
        fault = present & (self.charge > 0)[:, None]
        for members, count in self.counts:
            winners = present[members].sum(axis=0)
            if not count.implied:
                wrong = np.where(present[members], winners > count.most, winners < count.least)
                fault[members] |= wrong
        for first, second in self.implications:
            fault[[first, second]] |= present[first] & ~present[second]
        return fault & (status == FREE)[:, None]
