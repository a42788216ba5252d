"""The best valid awards found so far, whichever method found them, and what is proven of them."""

from dataclasses import dataclass, replace

import numpy as np

from kbest_core.model.arrays import ABSENT, Bools, Ints
from kbest_core.model.forest import Forest
from kbest_core.model.state_rule import follows
from kbest_core.search.checker import Batch
from kbest_core.search.clock import Clock, Progress
from kbest_core.search.problem import Problem

_SUMS_A_SECOND = 2e7  # each over one award, on a slow machine


@dataclass(frozen=True, eq=False)
class Found:
    """Valid awards by ascending objective. Every valid award under `horizon` is among them,
    unless k better ones are."""

    forest: Forest
    objective: Ints
    horizon: int

    @property
    def proven(self) -> int:
        return int(np.searchsorted(self.objective, self.horizon, side="right"))

    @property
    def bound(self) -> int:
        """No valid award has a lower objective."""
        return int(self.objective[:1].min(initial=self.horizon))

    @property
    def exhausted(self) -> bool:
        """Whether it is proven that no other valid award exists."""
        return self.horizon >= ABSENT


class Pool:
    """Keeps the k best different awards; with `by_winners`, the best of each set of winners."""

    def __init__(self, problem: Problem, k: int, by_winners: bool = False, gap: float = 0) -> None:
        self.problem, self.k, self.by_winners, self._gap = problem, k, by_winners, gap
        self.horizon = problem.root.length
        self._parts: list[Forest | None] = []
        self._kept = np.zeros((4, 0), dtype=np.int64)  # objective, key, part, place in the part
        self._verdicts: dict[int, bool] = {}

    def __len__(self) -> int:
        return self._kept.shape[1]

    @property
    def cutoff(self) -> int:
        """Only an award under this can still enter."""
        return int(self._kept[0, -1]) if len(self) == self.k else ABSENT

    def cutoff_for(self, key: int) -> int:
        """The same for an award with this fingerprint."""
        return int(self._kept[0, self._kept[1] == key].min(initial=self.cutoff))

    @property
    def done(self) -> bool:
        """Whether all k are proven, or k are found and the best is within the gap asked for."""
        if self._gap and len(self) == self.k:
            best = int(self._kept[0, 0])
            return best - self.horizon <= self._gap * max(best, 1)
        return self.horizon >= self.cutoff

    def prove(self, horizon: int, clock: Clock) -> None:
        """Records that every valid award under `horizon` has been offered."""
        self.horizon = max(self.horizon, min(horizon, ABSENT))
        clock.progress = Progress(0, len(self), self.proven)

    @property
    def proven(self) -> int:
        return int(np.searchsorted(self._kept[0], self.horizon, side="right"))

    def affordable(self, width: int, clock: Clock) -> int:
        """How many of these paths there is time to list and check, which cannot be stopped."""
        form = self.problem.form
        sums = 10 + len(self.problem.fixed) * (1 + 2 * len(form.spreads)) + len(form.caps)
        return min(width, int(min(clock.left + 0.3, 1e3) * _SUMS_A_SECOND / sums))

    def offer(self, forest: Forest, clock: Clock, *, state_checked: bool = False) -> int:
        """Keeps those that are valid and good enough.

        Returns the objective from which time ran out before they were judged, else `ABSENT`.
        """
        if not len(forest):
            return ABSENT
        batch = Batch(self.problem, forest)
        at = np.flatnonzero((batch.objective < self.cutoff) & batch.valid())
        if not len(at):
            return ABSENT
        at = at[np.argsort(batch.objective[at], kind="stable")]
        key = batch.winner_set() if self.by_winners else batch.identity()
        unjudged = ABSENT
        if self.problem.accept or (self.problem.state_rules and not state_checked):
            at, unjudged = self._ask(batch, at, key, clock, state_checked)
        at = at[_first_of_each(key[at])][: self.k]
        new = [batch.objective[at], key[at], np.full(len(at), len(self._parts)), np.arange(len(at))]
        self._parts.append(forest.take(at))
        kept = np.concatenate([self._kept, new], axis=1)
        kept = kept[:, np.argsort(kept[0], kind="stable")]
        self._kept = kept[:, _first_of_each(kept[1])][:, : self.k]
        used = np.bincount(self._kept[2], minlength=len(self._parts))
        self._parts = [
            part if count else None for part, count in zip(self._parts, used, strict=True)
        ]
        return unjudged

    def _ask(
        self, batch: Batch, at: Ints, key: Ints, clock: Clock, state_checked: bool
    ) -> tuple[Ints, int]:
        """Those that the caller's own functions accept, asked in order until k have passed."""
        problem, identity = self.problem, batch.identity()
        awards = problem.awards(batch.forest)
        passed: dict[int, int] = {}
        state_rules = () if state_checked else problem.state_rules
        unjudged = ABSENT
        for place in at.tolist():
            if len(passed) == self.k:
                break
            if key[place] in passed:
                continue
            if (name := int(identity[place])) not in self._verdicts:
                if self._verdicts and not clock.running():
                    unjudged = int(batch.objective[place])
                    break
                award = replace(awards[place], rank=None)
                fits = all(follows(rule, award.table) for rule in state_rules)
                self._verdicts[name] = fits and bool(not problem.accept or problem.accept(award))
            if self._verdicts[name]:
                passed[key[place]] = place
        return np.array(list(passed.values()), dtype=np.int64), unjudged

    def leaders(self, count: int) -> list[Ints]:
        """The lines of the first few."""
        places = self._kept[2:, :count].T.tolist()
        return [part.lines(place) for p, place in places if (part := self._parts[p]) is not None]

    def found(self) -> Found:
        parts = [(p, part) for p, part in enumerate(self._parts) if part is not None]
        first, total = np.zeros(len(self._parts), dtype=np.int64), 0
        for p, part in parts:
            first[p], total = total, total + len(part)
        forest = Forest.join([part for _, part in parts])
        horizon = min(self.horizon, self.cutoff)
        return Found(forest.take(first[self._kept[2]] + self._kept[3]), self._kept[0], horizon)


def _first_of_each(keys: Ints) -> Bools:
    first = np.zeros(len(keys), dtype=bool)
    first[np.unique(keys, return_index=True)[1]] = True
    return first
