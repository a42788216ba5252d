"""The one check that every method's awards pass before they are kept."""

from functools import cached_property

import numpy as np

from kbest_core.model.arrays import Array, Bools, Ints
from kbest_core.model.forest import Forest
from kbest_core.model.forms import Cap, Presence, largest_sum
from kbest_core.model.measures import EVENNESS_SLACK, evenness
from kbest_core.search.problem import Problem


def scrambled(numbers: Array) -> Ints:
    """Random-looking integers that stand for these, and are the same in every run; 0 stays 0."""
    mixed = numbers.astype(np.uint64)
    for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB), (31, 1)):
        mixed = (mixed ^ (mixed >> np.uint64(shift))) * np.uint64(factor)
    return mixed.view(np.int64)


def slack(problem: Problem, cap: Cap) -> float:
    """More than the error of a float sum of this cap's values."""
    if cap.exact:
        return 0.0
    return cap.noise + 1e-12 * (largest_sum(problem.lines, cap.values) + abs(cap.bound))


class Batch:
    """Sums over many of a problem's awards, reading only the lines that they touch."""

    def __init__(self, problem: Problem, forest: Forest) -> None:
        self.problem, self.forest, self._at = problem, forest, forest.touched
        self.lines = problem.lines.take(self._at)
        self._local = forest.local
        self._present: dict[Presence, Bools] = {}

    def total(self, values: Array) -> Array:
        """Each award's sum of values that are given for all the problem's lines."""
        return self._local.total(values[self._at])

    def _holding(self, lines: Bools) -> Bools:
        if not lines.any():
            return np.zeros(len(self.forest), dtype=bool)
        return self._local.total(lines) > 0

    def present(self, event: Presence) -> Bools:
        if event not in self._present:
            self._present[event] = self._holding(event.among(self.lines))
        return self._present[event]

    def _by_winner(self, values: Ints) -> Ints:
        total = np.zeros(len(self.forest), dtype=np.int64)
        everything = np.ones(len(self.problem.graph.lots), dtype=bool)
        for s in np.intersect1d(np.flatnonzero(values), self.lines.supplier):
            total += values[s] * self.present(Presence.of(s, everything))
        return total

    @cached_property
    def objective(self) -> Ints:
        return self.total(self.problem.weights) + self._by_winner(self.problem.fixed)

    def identity(self) -> Ints:
        """A 64-bit fingerprint of each award's lines."""
        return self._local.total(scrambled(self._at + 1))

    def winner_set(self) -> Ints:
        """A 64-bit fingerprint of each award's winners."""
        return self._by_winner(scrambled(np.arange(len(self.problem.fixed)) + 1))

    def excess(self, cap: Cap) -> Array:
        """How far each award is over a cap; minus infinity where it does not bind."""
        over = self.total(cap.values) - cap.bound
        for event, charge in cap.charges:
            over += charge * self.present(event)
        return np.where(self.present(cap.only_if), over, -np.inf) if cap.only_if else over

    def valid(self) -> Bools:
        """Which awards meet every rule. Each must be made of splits from the problem's graph."""
        problem, form = self.problem, self.problem.form
        valid = ~self._holding(~problem.usable[self._at])
        if problem.required is not None:
            given = problem.required[self.lines.item, self.lines.supplier]
            valid &= self._local.total(given) == problem.required.sum()
        for count in form.counts:
            if not count.implied:
                winners = sum(map(self.present, count.events), np.zeros(len(valid), np.int32))
                valid &= (count.least <= winners) & (winners <= count.most)
        for first, second in form.implications:
            valid &= ~self.present(first) | self.present(second)
        doubtful = np.zeros_like(valid)
        for cap in form.caps:
            if valid.any():
                over, margin = self.excess(cap), slack(problem, cap)
                valid &= over <= margin
                doubtful |= over > -margin
        for spread in form.spreads:
            cost = self.lines.cost * spread.lines[self._at]
            suppliers = self.lines.suppliers()
            spends = (self._local.total(cost * (self.lines.supplier == s)) for s in suppliers)
            valid &= evenness(spends) >= spread.least - EVENNESS_SLACK
        if (doubtful := doubtful & valid).any():
            valid[doubtful] = self._exactly_valid(np.flatnonzero(doubtful))
        return valid

    def _exactly_valid(self, awards: Ints) -> Bools:
        """The rules' own verdict, asked once for all awards that sum the same terms."""
        terms = np.zeros(len(self.forest), dtype=np.int64)
        for cap in self.problem.form.caps:
            if not cap.exact:
                bits = (cap.values[self._at] + 0.0).view(np.int64)
                terms = scrambled(terms) + self._local.total(scrambled(bits))
                for event in cap.events:
                    terms = scrambled(terms) + self.present(event)
        _, first, which = np.unique(terms[awards], return_index=True, return_inverse=True)
        tables = (self.problem.lines.take(self.forest.lines(award)) for award in awards[first])
        rules = self.problem.rules
        return np.array([all(rule.holds(table) for rule in rules) for table in tables])[which]
