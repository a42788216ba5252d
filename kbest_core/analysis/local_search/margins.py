"""The rules that span items, as functions of sums over an award's options.

Changing one item changes each sum by one term, so every change can be judged at once. This is
in floats and only steers a search: `Options.valid` has the last word.
"""

from collections.abc import Sequence

import numpy as np

from kbest_core.analysis.local_search.options import Options
from kbest_core.model.arrays import Bools, Floats, Ints
from kbest_core.model.forms import Spread
from kbest_core.model.measures import EVENNESS_SLACK
from kbest_core.search.checker import slack
from kbest_core.search.methods.events import Events


class Margins:
    """`terms`, shaped (D, options), has rows for the cost, each cap, each event and each spend.

    The methods take `sums` of those, shaped (D, N) for N awards. `spreads` are bounds on evenness
    to be tracked after those of the rules.
    """

    def __init__(self, options: Options, spreads: Sequence[Spread] = ()) -> None:
        problem, total = options.problem, options.splits.total
        lines, events = problem.lines, Events(problem)
        self._events, caps = events, problem.form.caps
        spreads = (*problem.form.spreads, *spreads)
        rows = [total(problem.weights), *(total(cap.values) for cap in caps)]
        self._caps = slice(1, len(rows))
        rows += [total(event.among(lines)) for event in events.all]
        self._presence = slice(self._caps.stop, len(rows))
        self._spends = []
        for spread in spreads:
            cost, start = lines.cost * spread.lines, len(rows)
            suppliers = lines.suppliers(options.splits.line)
            rows += [total(cost * (lines.supplier == supplier)) for supplier in suppliers]
            self._spends.append(slice(start, len(rows)))
        self.terms = np.array(rows, dtype=float)
        self.least_evenness = np.array([spread.least for spread in spreads])

        self._bounds = np.array([cap.bound + slack(problem, cap) for cap in caps])[:, None]
        self._charges = np.zeros((len(caps), len(events.all)))
        for at, cap in enumerate(caps):
            for event, charge in cap.charges:
                self._charges[at, events.index[event]] += charge
        self._conditions = [(at, events.index[c.only_if]) for at, c in enumerate(caps) if c.only_if]
        self._counts = [(members, count) for members, count in events.counts if not count.implied]
        self._charged = bool(events.charge.any())
        self._sizes = _ranges(options, self.terms[self._caps])[:, None]

    def __len__(self) -> int:
        """The number of rows of `excess`."""
        return len(self._bounds) + len(self._spends)

    def sums(self, choices: Ints) -> Floats:
        return np.array([self.terms[:, choice].sum(axis=1) for choice in choices]).T

    def cost(self, sums: Floats) -> Floats:
        """The evaluated cost, with the winners' fixed costs."""
        if not self._charged:
            return sums[0]
        return sums[0] + self._events.charge @ (sums[self._presence] > 0)

    def evenness(self, sums: Floats, which: int = -1) -> Floats:
        spend = sums[self._spends[which]]
        total = np.maximum(spend.sum(axis=0), 1)
        entropy = np.log(total) - (spend * np.log(np.maximum(spend, 1))).sum(axis=0) / total
        return np.exp(entropy)

    def excess(self, sums: Floats) -> Floats:
        """Shape (rows, N): how far each bound is broken, in about the size of spend moved."""
        over = sums[self._caps] - self._bounds
        if self._charged:
            over += self._charges @ (sums[self._presence] > 0)
        over /= self._sizes
        for cap, event in self._conditions:
            over[cap] *= sums[self._presence.start + event] > 0
        if not self._spends:
            return over
        short = [
            1 - (self.evenness(sums, at) + EVENNESS_SLACK) / least
            for at, least in enumerate(self.least_evenness)
        ]
        return np.vstack([over, *short])

    def barred(self, sums: Floats) -> Bools | bool:
        """Which break a rule on who wins. No run of small changes mends that, so none may."""
        barred: Bools | bool = False
        if self._counts or self._events.implications:
            present = sums[self._presence] > 0
            for members, count in self._counts:
                winners = present[members].sum(axis=0)
                barred = barred | (winners < count.least) | (winners > count.most)
            for first, second in self._events.implications:
                barred = barred | (present[first] & ~present[second])
        return barred


def _ranges(options: Options, terms: Floats) -> Floats:
    """For each row, the range of its sum over all choices, or 1 where there is none."""
    starts = options.starts[:-1]
    ranges = np.maximum.reduceat(terms, starts, 1) - np.minimum.reduceat(terms, starts, 1)
    sizes = ranges.sum(axis=1)
    return np.where(sizes > 0, sizes, 1)
