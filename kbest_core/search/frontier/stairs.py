"""Undominated (cost, value) pairs: finding them, adding two sets of them, and thinning them."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from kbest_core.model.arrays import ABSENT, Array, Bools, Ints

_TILE = 8  # points of each side that are bounded together
_PAIRS_AT_ONCE = 1 << 20


def undominated(cost: Array, value: Array) -> Ints:
    """The positions of the pairs that no other beats, by ascending cost; the first of equals."""
    order = np.argsort(cost, kind="stable")
    value = value[order]
    falls = np.ones(len(order), dtype=bool)
    np.less(value[1:], np.minimum.accumulate(value)[:-1], out=falls[1:])
    order = order[falls]
    return order[last_of_runs(cost[order])]


def last_of_runs(keys: Array) -> Bools:
    last = np.ones(len(keys), dtype=bool)
    np.not_equal(keys[:-1], keys[1:], out=last[:-1])
    return last


@dataclass(frozen=True, eq=False)
class Stairs:
    """Pairs in which cost rises and value falls."""

    cost: Ints
    value: Ints

    def __len__(self) -> int:
        return len(self.cost)

    @classmethod
    def under(cls, *parts: Stairs) -> Stairs:
        """The undominated pairs of all the parts."""
        none = np.zeros(0, dtype=np.int64)
        cost = np.concatenate([none, *(part.cost for part in parts)])
        value = np.concatenate([none, *(part.value for part in parts)])
        return cls(cost, value).take(undominated(cost, value))

    def take(self, which: Array | slice) -> Stairs:
        return Stairs(self.cost[which], self.value[which])

    def dearer(self, amount: int) -> Stairs:
        return Stairs(self.cost + amount, self.value)

    def cost_of(self, value: Ints) -> Ints:
        """The least cost of a pair with at most each of these values; `ABSENT` where none has."""
        return np.append(self.cost, ABSENT)[np.searchsorted(-self.value, -value)]

    def thinned(self, width: int) -> tuple[Ints, int]:
        """The first pair, and the last in each band of cost. Also the error: every pair has one
        among these that costs at most so much more, which is under `width`, and has no more value.
        """
        keep = last_of_runs((self.cost - self.cost[0]) // width)
        keep[0] = True
        kept = np.flatnonzero(keep)
        return kept, int((self.cost[kept[1:]] - self.cost[kept[:-1] + 1]).max(initial=0))


def add(left: Stairs, right: Stairs) -> tuple[Stairs, Ints, Ints]:
    """The undominated sums of one pair from each side, and the position of each on its side."""
    if len(left) < len(right):
        sums, on_right, on_left = add(right, left)
        return sums, on_left, on_right
    if len(right) > 4 * _TILE:
        return _add_by_tiles(left, right)
    cost = (right.cost[:, None] + left.cost).ravel()
    value = (right.value[:, None] + left.value).ravel()
    kept = undominated(cost, value)
    on_right, on_left = np.divmod(kept, len(left))
    return Stairs(cost[kept], value[kept]), on_left, on_right


def _add_by_tiles(left: Stairs, right: Stairs) -> tuple[Stairs, Ints, Ints]:
    """Most sums lie far above the rest, and the sums of a sample rule them out a tile at a time."""
    sample = slice(None, None, _TILE)
    known = add(left.take(sample), right.take(sample))[0]
    rows, columns = _tiles(len(left)), _tiles(len(right))
    corner_cost = left.cost[rows[:, :1]] + right.cost[columns[:, 0]]
    corner_value = left.value[rows[:, -1:]] + right.value[columns[:, -1]]
    row, column = np.nonzero(corner_cost <= known.cost_of(corner_value))

    def sums(on_left: Ints, on_right: Ints) -> tuple[Ints, Ints]:
        return left.cost[on_left] + right.cost[on_right], left.value[on_left] + right.value[
            on_right
        ]

    on_left = on_right = np.zeros(0, dtype=np.int64)
    step = _PAIRS_AT_ONCE // _TILE**2
    for first in range(0, len(row), step):
        a, b = rows[row[first : first + step]], columns[column[first : first + step]]
        cost, value = sums(a[:, :, None], b[:, None, :])
        tile, i, j = np.nonzero(cost <= known.cost_of(value))
        on_left, on_right = np.append(on_left, a[tile, i]), np.append(on_right, b[tile, j])
        kept = undominated(*sums(on_left, on_right))
        on_left, on_right = on_left[kept], on_right[kept]
    return Stairs(*sums(on_left, on_right)), on_left, on_right


def _tiles(count: int) -> Ints:
    """Positions in rows of `_TILE`, with the last one repeated to fill its row."""
    return np.minimum(np.arange(0, count, _TILE)[:, None] + np.arange(_TILE), count - 1)
