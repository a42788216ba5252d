"""Local search over a few awards at once, which changes one item of one award at a time.

It looks for awards that are all `apart`, within their budgets and within the rules. Each of
those bounds has a penalty, and one that stays broken grows dearer until some change mends it.
"""

import random
from functools import cache

import numpy as np

from kbest_core.analysis.local_search.margins import Margins
from kbest_core.analysis.local_search.options import Options
from kbest_core.model.arrays import Bools, Floats, Ints
from kbest_core.search.clock import Clock

DUST = 1e-12  # spend moved that is only the rounding of floats

_WINDOW = 1600  # options judged in one step
_GROWTH = 2.0  # of a penalty, when no change helps
_FADE = 0.98  # the power that draws all penalties back towards 1
_THRIFT = 0.3  # the part of its penalty that cost bears even within the budget
_REST = 3  # a changed item stays for up to this many steps an award


class Walk:
    """n awards as `choices`, shaped (n, items). Only those marked `free` are changed.

    An award has a row for each bound on it: its distance from each award, its budget, and then
    those of the margins.
    """

    def __init__(self, options: Options, margins: Margins, choices: Ints, budget: int) -> None:
        self.options, self.margins, self._n = options, margins, len(choices)
        self.apart = 0.0
        self.budgets = np.full(self._n, float(budget))
        self.free: Bools = np.arange(self._n) > 0
        self.steps = 0
        self._random, self._moved_within = random.Random(0), cache(options.moved_within)
        self._terms = np.vstack([np.zeros((self._n, len(options))), margins.terms])
        self.choices = choices.copy()
        self._resting = np.zeros(choices.shape, dtype=np.int64)  # the step when it may change again
        self.restart(choices)
        # A whole premium counts like a quarter of the spend, which is about what it buys.
        self._room = 4 * max(budget - self.costs[0], 1e-5 * budget, 1)

    def restart(self, choices: Ints) -> None:
        """Goes to these awards, and forgets the penalties."""
        self.choices[:] = choices
        for award, choice in enumerate(choices):
            self._terms[award] = self.options.moved(choice)
        self._sums = np.array([self._terms[:, choice].sum(axis=1) for choice in choices])
        self._penalties = np.ones((self._n, self._n + 1 + len(self.margins)))
        np.fill_diagonal(self._penalties, 0)
        self._own = self._penalties == 0

    @property
    def sums(self) -> Floats:
        """Shape (D, n), as the margins take them."""
        return self._sums[:, self._n :].T

    @property
    def costs(self) -> Floats:
        return self.margins.cost(self.sums)

    @property
    def nearest(self) -> Floats:
        """Each award's distance from the nearest other."""
        return np.where(self._own[:, : self._n], np.inf, self._sums[:, : self._n]).min(axis=1)

    def _excess(self, sums: Floats, budget: Floats) -> Floats:
        """Shape (rows, N): how far N awards with these sums break each bound."""
        n = self._n
        excess = np.empty((self._penalties.shape[1], sums.shape[1]))
        np.subtract(self.apart - DUST, sums[:n], out=excess[:n])
        excess[n] = (self.margins.cost(sums[n:]) - budget) / self._room
        if len(self.margins):
            excess[n + 1 :] = self.margins.excess(sums[n:])
        return excess

    def _after(self, award: int, window: slice) -> Floats:
        """An award's sums after changing to each option in the window."""
        item = self.options.item[window]
        held = self._terms.take(self.choices[award, item[0] : item[-1] + 1], axis=1)
        sums = (self._sums[award, :, None] - held).take(item - item[0], axis=1)
        sums += self._terms[:, window]
        return sums

    def change(self, award: int, option: int) -> None:
        item = self.options.item[option]
        self._sums[award] += self._terms[:, option] - self._terms[:, self.choices[award, item]]
        self.choices[award, item] = option
        own = slice(self.options.starts[item], self.options.starts[item + 1])
        self._terms[award, own] = self._moved_within(item)[option - own.start]
        self._sums[award, award] = 0
        self._sums[:, award] = self._sums[award, : self._n]

    def settle(self, steps: int, clock: Clock) -> bool:
        """Takes up to this many steps, and says whether every bound is then met."""
        for step in range(steps + 1):
            excess = self._excess(self._sums.T, self.budgets).T
            broken = (excess > 0) & ~self._own
            troubled = np.flatnonzero(broken.any(axis=1) & self.free)
            if not len(troubled):
                return True
            if step == steps or not clock.running():
                break
            award = int(self._random.choice(troubled.tolist()))
            self._step(award, excess[award], broken[award])
        return False

    def _window(self) -> slice:
        spare = len(self.options) - _WINDOW
        if spare <= 0:
            return slice(0, _WINDOW)
        # Drawing past the ends gives the first and last options their turns.
        start = min(max(self._random.randrange(-_WINDOW // 2, spare + _WINDOW // 2), 0), spare)
        return slice(start, start + _WINDOW)

    def _step(self, award: int, now: Floats, broken: Bools) -> None:
        """Makes an award's best change. Where even that is no gain, its penalties rise."""
        self.steps += 1
        penalties, n, window = self._penalties[award], self._n, self._window()
        item, sums = self.options.item[window], self._after(award, window)
        excess, thrift = self._excess(sums, self.budgets[award]), _THRIFT * penalties[n]
        score = thrift * excess[n]
        score += penalties @ np.maximum(excess, 0, out=excess)
        resting = self._resting[award].take(item) > self.steps
        score[resting | self.margins.barred(sums[n:])] = np.inf
        held = self.choices[award, item[0] : item[-1] + 1] - window.start
        score[held[(held >= 0) & (held < len(score))]] = np.inf
        best = int(score.argmin())
        if score[best] >= thrift * now[n] + penalties @ np.maximum(now, 0) - DUST:
            penalties[broken] *= _GROWTH
            self._penalties[:, award] = penalties[:n]
            self._penalties **= _FADE
        if score[best] < np.inf:
            self.change(award, window.start + best)
            self._resting[award, item[best]] = self.steps + self._random.randint(1, _REST * n)

    def cheaper(self, award: int) -> Ints:
        """The options that lower an award's cost and break no bound, the largest saving first."""
        sums = self._after(award, slice(None))
        excess = self._excess(sums, self.costs[award] - 1)
        excess[award] = 0
        fits = np.flatnonzero(~((excess > 0).any(axis=0) | self.margins.barred(sums[self._n :])))
        return fits[np.argsort(excess[self._n, fits], kind="stable")]
