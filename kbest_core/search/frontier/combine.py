"""From each item's undominated splits to the undominated awards: exactly, or within an error."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from kbest_core.model.arrays import Array, Ints, offsets
from kbest_core.model.forest import Changes, Forest
from kbest_core.search.clock import Clock
from kbest_core.search.frontier.items import Options
from kbest_core.search.frontier.stairs import Stairs, add

_SMALL = 200  # points that are not worth thinning
_MOST_THINNED = 20_000  # points of one side of a sum, which bounds its time and memory
_MOST_TRAIL = 60_000_000  # points that an exact frontier may remember on its way


class _Part(NamedTuple):
    """Where each point of a sum lies among the points of one of its terms."""

    at: Array
    of: tuple[_Part, ...] | None  # the term's own terms; None where `at` holds splits


@dataclass(frozen=True, eq=False)
class Front:
    """The points of some items. Any way to fill them is matched in value by a point that costs at
    most `error` more."""

    stairs: Stairs
    parts: tuple[_Part, ...]
    error: int = 0

    def __len__(self) -> int:
        return len(self.stairs)

    def plus(self, other: Front) -> Front:
        stairs, own, others = add(self.stairs, other.stairs)
        parts = _Part(own.astype(np.int32), self.parts), _Part(others.astype(np.int32), other.parts)
        return Front(stairs, parts, self.error + other.error)

    def thinned(self, width: int) -> Front:
        kept, error = self.stairs.thinned(width)
        parts = tuple(_Part(part.at[kept], part.of) for part in self.parts)
        return Front(self.stairs.take(kept), parts, self.error + error)

    @property
    def span(self) -> int:
        return int(self.stairs.cost[-1] - self.stairs.cost[0])

    def choices(self, points: Ints) -> Iterator[Array]:
        """For one item after another, the split that each of these points gives it."""
        todo = [_Part(points, self.parts)]
        while todo:
            at, parts = todo.pop()
            if parts is None:
                yield at
            else:
                todo += [_Part(part.at[at], part.of) for part in parts]


def _fronts(options: Options) -> list[Front]:
    stairs = Stairs(options.cost, options.value)
    return [
        Front(stairs.take(slice(start, end)), (_Part(np.arange(start, end), None),))
        for start, end in pairwise(options.starts.tolist())
    ]


def exact_front(options: Options, most: int, clock: Clock) -> Front | None:
    """Adds one item at a time. None once it is heading past `most` points, or out of time."""
    front, *others = _fronts(options)
    steps, trail = np.diff(options.starts) - 1, 0
    for other, done in zip(others, np.cumsum(steps)[1:].tolist(), strict=True):
        front = front.plus(other)
        trail += len(front)
        # Points grow about as the square of the items, and seldom slower than the items do.
        heading_for = len(front) * steps.sum() / done if len(front) > most // 8 else 0
        if heading_for > most or trail > _MOST_TRAIL or not clock.running():
            return None
    return replace(front, error=options.error)


def thinned_front(options: Options, budget: int, clock: Clock) -> Front:
    """Adds items in pairs, then pairs of those, so that each point is thinned only log I times.

    The error is within `budget` unless the time or the room runs out, and is true either way.
    """
    fronts = _fronts(options)
    span = max(1, sum(front.span for front in fronts))
    budget = max(budget - options.error, budget // 4)
    for levels in range((len(fronts) - 1).bit_length() + 1, 0, -1):
        sums: list[Front] = []
        for at, front in enumerate(fronts):
            # Each gets budget in proportion to its span, and leaves what it saves to those above.
            allowed = (budget * front.span // span - front.error) // levels
            most = _MOST_THINNED if clock.running() else _SMALL
            if len(front) > _SMALL:
                front = front.thinned(max(allowed, 0) + 1)
            if len(front) > most:
                front = front.thinned(front.span // most + 1)
            sums.append(sums.pop().plus(front) if at % 2 else front)
        fronts = sums
    return replace(fronts[0], error=fronts[0].error + options.error)


def forest_of(splits: Changes, choices: Iterable[Array], count: int) -> Forest:
    """Different awards, given item by item as the split that each has. Neighbours should be alike.

    Award n is held as its difference from n with the lowest bit cleared: mostly a close neighbour,
    and never more than log n steps from the first.
    """
    if not count:
        return Forest.of([])
    own = np.arange(count)
    parent = own & (own - 1)
    first, differences = [], []
    for choice in choices:
        before = choice[parent]
        at = np.flatnonzero(choice != before)
        first.append(choice[0])
        differences.append(np.array([at, choice[at], before[at]], dtype=np.int32))
    award, new, old = np.concatenate(differences, axis=1)
    order = np.argsort(award, kind="stable")
    swaps = splits.take(new[order]).less(splits.take(old[order]))
    starts = swaps.starts[offsets(np.bincount(award, minlength=count)[1:])]
    root = Changes.adding([splits.take(np.array(first)).line])
    changes = Changes.join([root, Changes(starts, swaps.line, swaps.sign)])
    depth = np.bitwise_count(own)
    by_depth = np.argsort(depth, kind="stable")
    node = np.argsort(by_depth)
    parents = np.append(-1, node[parent[by_depth[1:]]])
    return Forest(changes, parents, by_depth, offsets(np.bincount(depth)), node)
