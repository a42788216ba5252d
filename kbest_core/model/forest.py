"""Many awards in little memory: each is an earlier award with a few lines changed."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from kbest_core.model.arrays import Array, Ints, offsets, ranges


@dataclass(frozen=True, eq=False)
class Changes:
    """Change c adds (sign 1) or removes (-1) `line[starts[c]:starts[c + 1]]`. None is empty."""

    starts: Ints
    line: Ints
    sign: Ints

    def __len__(self) -> int:
        return len(self.starts) - 1

    @classmethod
    def adding(cls, groups: Sequence[Array]) -> Changes:
        """One change for each group of lines."""
        line = np.concatenate([np.zeros(0, dtype=np.int64), *groups])
        return cls(offsets(np.array([len(g) for g in groups], int)), line, np.ones_like(line))

    @classmethod
    def join(cls, parts: Sequence[Changes]) -> Changes:
        return cls(
            offsets(np.concatenate([np.diff(part.starts) for part in parts])),
            np.concatenate([part.line for part in parts]),
            np.concatenate([part.sign for part in parts]),
        )

    def take(self, which: Array) -> Changes:
        counts = self.starts[which + 1] - self.starts[which]
        at = ranges(self.starts[which], counts)
        return Changes(offsets(counts), self.line[at], self.sign[at])

    def less(self, other: Changes) -> Changes:
        """Each change here, with the one at the same position in `other` undone."""
        both = Changes.join([self, replace(other, sign=-other.sign)])
        paired = both.take(np.arange(len(both)).reshape(2, -1).T.ravel())
        return replace(paired, starts=paired.starts[::2])

    def total(self, values: Array) -> Array:
        """What each change adds to the sum of `values`, which are by line."""
        signed = values[self.line] * self.sign
        return np.add.reduceat(signed, self.starts[:-1]) if len(self) else signed


@dataclass(frozen=True, eq=False)
class Forest:
    """Node n is node `parent[n]` (nothing, at -1) with change `change[n]` applied.

    Nodes come in `generations`, ranges whose parents all lie in earlier ones; the first holds
    the roots. The awards are the nodes `picked`, in that order. Lines are positions in a table
    that is kept elsewhere.
    """

    changes: Changes
    parent: Ints
    change: Ints
    generations: Ints
    picked: Ints

    def __len__(self) -> int:
        return len(self.picked)

    @classmethod
    def of(cls, awards: Sequence[Array]) -> Forest:
        """Awards given by their lines."""
        nodes = np.arange(len(awards))
        ends = np.array([0, len(awards)])
        return cls(Changes.adding(awards), np.full(len(awards), -1), nodes, ends, nodes)

    @classmethod
    def join(cls, parts: Sequence[Forest]) -> Forest:
        """The awards of all the parts, end to end."""
        if len(parts) <= 1:
            return parts[0] if parts else cls.of([])
        first_node = offsets(np.array([len(part.parent) for part in parts]))
        first_change = offsets(np.array([len(part.changes) for part in parts]))
        shifted = list(zip(parts, first_node, first_change, strict=False))
        parent = np.concatenate([np.where(p.parent < 0, -1, p.parent + n) for p, n, _ in shifted])
        depth = np.concatenate([part._depth() for part in parts])
        order = np.argsort(depth, kind="stable")
        moved = np.full(len(order) + 1, -1)
        moved[order] = np.arange(len(order))
        return cls(
            Changes.join([part.changes for part in parts]),
            moved[parent[order]],
            np.concatenate([p.change + c for p, _, c in shifted])[order],
            offsets(np.bincount(depth, minlength=1)),
            moved[np.concatenate([p.picked + n for p, n, _ in shifted])],
        )

    def _depth(self) -> Array:
        return self._accumulate(np.ones(len(self.changes), dtype=np.int32)) - 1

    def _accumulate(self, by_change: Array) -> Array:
        sums = by_change[self.change]
        for start, end in pairwise(self.generations[1:].tolist()):
            sums[start:end] += sums[self.parent[start:end]]
        return sums

    def total(self, values: Array) -> Array:
        """The sum of `values`, which are by line, over each award's lines."""
        return self._accumulate(self.changes.total(values))[self.picked]

    @cached_property
    def touched(self) -> Ints:
        """Every line that some award may hold."""
        line = np.sort(self.changes.line)  # several times faster than np.unique's hashing
        return line[np.diff(line, prepend=-1) > 0]

    @cached_property
    def local(self) -> Forest:
        """The same awards over a table of just the `touched` lines, so that sums read no others."""
        line = np.searchsorted(self.touched, self.changes.line)
        return replace(self, changes=replace(self.changes, line=line))

    def largest(self, values: Array) -> Array:
        """The largest of `values` among each award's lines."""
        levels = np.unique(values[self.touched])
        worst, todo, rest = np.zeros(len(self), values.dtype), np.arange(len(self)), self
        for level in levels[::-1]:
            if not len(todo):
                break
            reached = rest.total(values == level) > 0
            if reached.any():
                worst[todo[reached]] = level
                todo, rest = todo[~reached], rest.take(~reached)
        return worst

    def lines(self, award: int) -> Ints:
        """One award's lines, in ascending order."""
        chain, node = [], self.picked[award]
        while node >= 0:
            chain.append(self.change[node])
            node = self.parent[node]
        applied = self.changes.take(np.array(chain))
        line, which = np.unique(applied.line, return_inverse=True)
        return line[np.bincount(which, applied.sign) > 0]

    def take(self, which: Array | slice) -> Forest:
        """These awards alone. A small part drops the nodes that it does not need."""
        part = replace(self, picked=self.picked[which])
        return part._pruned() if 2 * len(part) < len(self.parent) else part

    def _pruned(self) -> Forest:
        needed = np.zeros(len(self.parent) + 1, dtype=bool)
        needed[-1] = True  # where the roots' parents point
        nodes = self.picked
        while len(nodes):
            needed[nodes] = True
            nodes = self.parent[nodes]
            nodes = nodes[~needed[nodes]]
        kept = np.flatnonzero(needed[:-1])
        moved = np.full(len(needed), -1)
        moved[kept] = np.arange(len(kept))
        used = np.zeros(len(self.changes), dtype=bool)
        used[self.change[kept]] = True
        ends = np.unique(np.searchsorted(kept, self.generations))
        return Forest(
            self.changes.take(np.flatnonzero(used)),
            moved[self.parent[kept]],
            (np.cumsum(used) - 1)[self.change[kept]],
            ends,
            moved[self.picked],
        )
