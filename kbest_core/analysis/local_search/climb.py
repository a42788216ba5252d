"""Raises a measure of some awards as far as a walk can, and then makes each of them cheaper."""

import random

import numpy as np

from kbest_core.analysis.local_search.margins import Margins
from kbest_core.analysis.local_search.options import Options
from kbest_core.analysis.local_search.walk import DUST, Walk
from kbest_core.model.arrays import Ints
from kbest_core.search.clock import Clock

LEAST_GAIN = 1e-9

_STRIDES = (0.003, 0.3)  # the least and most by which the next aim exceeds the best, as fractions
_TRIES = 20  # an aim is given up after this part of all the steps
_RESTART = 3  # aims missed in a row


class Climb:
    """Raises the distance of the closest pair. The first award stays as it is.

    `best` always holds awards that have passed the exact check, as do the `known` ones.
    """

    def __init__(
        self, options: Options, margins: Margins, start: Ints, known: Ints, budget: int
    ) -> None:
        self.options, self.known, self.budget = options, known, budget
        self.walk = Walk(options, margins, start, budget)
        self.best, self.value = start.copy(), self.measure()

    def measure(self) -> float:
        """What the walk's awards reach now."""
        return float(self.walk.nearest.min())

    def aim(self, value: float) -> None:
        self.walk.apart = value

    def _keep(self) -> bool:
        """Takes the walk's awards as the best, if those that changed pass the exact check."""
        changed = self.walk.choices[(self.walk.choices != self.best).any(axis=1)]
        if not len(changed) or not self.options.valid(changed, self.budget).all():
            return False
        self.best, self.value = self.walk.choices.copy(), self.measure()
        return True

    def rise(self, steps: int, clock: Clock, enough: float = np.inf) -> None:
        """Aims a little above the best, again and again. Steps bound it, so that it repeats."""
        walk, draws, stride, missed = self.walk, random.Random(0), _STRIDES[1], 0
        end, patience = walk.steps + steps, max(steps // _TRIES, 30)
        while walk.steps < end and self.value < enough and clock.running():
            self.aim(self.value * (1 + stride) + LEAST_GAIN)
            if walk.settle(patience, clock) and self._keep():
                stride, missed = min(stride * 1.3, _STRIDES[1]), 0
                continue
            stride, missed = max(stride / 3, _STRIDES[0]), missed + 1
            walk.steps += 1
            if missed % _RESTART == 0:
                choices = self.best.copy()
                choices[draws.randrange(1, len(choices))] = draws.choice(self.known)
                walk.restart(choices)

    def economise(self, steps: int, clock: Clock) -> None:
        """Searches for a cheaper award in the place of each, with the measure held."""
        walk, others = self.walk, range(1, len(self.best))
        self.aim(self.value)
        for award in others:
            if not clock.running():
                return
            walk.restart(self.best)
            walk.free, end = np.arange(len(self.best)) == award, walk.steps + steps // len(others)
            walk.budgets[award] = walk.costs[award] - 1
            while walk.settle(max(end - walk.steps, 0), clock) and self._keep():
                walk.budgets[award] = walk.costs[award] - 1
        self.trim(clock)

    def trim(self, clock: Clock) -> None:
        """Ends where no change of one item makes an award cheaper and holds the measure."""
        self.aim(self.value)
        self.walk.restart(self.best)
        while clock.running():
            if not sum(map(self._trimmed, range(1, len(self.best)))):
                return

    def _trimmed(self, award: int) -> bool:
        for option in self.walk.cheaper(award).tolist():
            before = self.best[award, self.options.item[option]]
            self.walk.change(award, option)
            if self._keep():
                return True
            self.walk.change(award, before)
        return False

    def swap_in_known(self) -> bool:
        """Puts known awards in the place of dearer ones, where the closest pair holds."""
        walk, swapped = self.walk, False
        costs = walk.margins.cost(walk.margins.sums(self.known))
        for award in range(1, len(self.best)):
            others = np.delete(self.best, award, axis=0)
            gaps = np.min([self.options.distances(other, self.known) for other in others], axis=0)
            fitting = np.where(gaps >= self.value - DUST, costs, np.inf)
            if fitting.min() < walk.costs[award]:
                self.best[award], swapped = self.known[fitting.argmin()], True
                walk.restart(self.best)
        self.value = self.measure()
        return swapped
