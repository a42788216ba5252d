"""Dominance pruning (paper §7), and the few unbeaten awards that are worth pointing at."""

from collections.abc import Sequence

import numpy as np

from kbest_core.model.arrays import Array, Bools, Floats, Ints
from kbest_core.search.frontier.stairs import undominated

_SAMPLE = 1024
_SCREENS = 6


def unbeaten(columns: Sequence[Array]) -> Ints:
    """The points that no other matches on every measure and beats on one, lower being better.

    Each column is one measure. Equal points count once, as the first of them. The positions
    come in ascending order of the first measure.

    >>> unbeaten([np.array([2, 1, 3, 1]), np.array([4, 5, 4, 5])]).tolist()
    [1, 0]
    """
    at, columns = _screened(columns)
    if len(columns) == 2:
        return at[undominated(*columns)]
    import moocore

    # It is faster on points that come in the order of their first measure.
    order = np.argsort(columns[0], kind="stable")
    return at[order[moocore.is_nondominated(np.column_stack(columns)[order])]]


def _screened(columns: Sequence[Array]) -> tuple[Ints, Sequence[Array]]:
    """Drops what a few strong points beat, which in a cloud is nearly all and needs no sort."""
    at = np.arange(len(columns[0]))
    for _ in range(_SCREENS):
        if len(at) < 2 * _SAMPLE:
            break
        sample = [column[:: len(at) // _SAMPLE] for column in columns]
        worse = [len(own) - np.searchsorted(np.sort(own), own) for own in sample]
        strong = [own[np.log(worse).sum(axis=0).argmax()] for own in sample]
        if _survive(sample, strong).mean() > 0.8:
            break
        kept = np.flatnonzero(_survive(columns, strong))
        at, columns = at[kept], [column[kept] for column in columns]
    return at, columns


def _survive(columns: Sequence[Array], point: Sequence[float]) -> Bools:
    """The points that this one does not beat."""
    better = np.zeros(len(columns[0]), dtype=bool)
    same = ~better
    for column, value in zip(columns, point, strict=True):
        better |= column < value
        same &= column == value
    return better | same


def levelled(values: Floats) -> Floats:
    """Makes equal the values that only float error keeps apart, as sums in another order are."""
    order = np.argsort(values)
    rising = values[order]
    dust = 1e-12 * np.abs(rising) + 1e-14 * np.abs(rising).max(initial=0)
    is_new = np.diff(rising, prepend=-np.inf) > dust
    level = np.empty_like(values)
    level[order] = rising[is_new][np.cumsum(is_new) - 1]
    return level


def _unit(column: Array) -> Floats:
    return (column - column.min()) / (np.ptp(column) or 1)


def knee(columns: Sequence[Array]) -> int | None:
    """Among unbeaten points on two measures, the one farthest on the good side of the straight
    line between the ends. Past it, each gain is dearer than the average. None if there is none."""
    depth = 1 - _unit(columns[0]) - _unit(columns[1])
    return int(depth.argmax()) if len(depth) > 2 and depth.max() > 1e-9 else None


def well_spaced(columns: Sequence[Array], count: int, start: Sequence[int] = ()) -> Ints:
    """Those in `start`, the best on each measure, and then each time the point farthest from all
    those chosen, up to `count`. In ascending order."""
    points = np.array([_unit(column) for column in columns])
    wanted = [*start, *points.argmin(axis=1).tolist()]
    chosen: list[int] = []
    distance = np.full(points.shape[1], np.inf)
    while len(chosen) < min(count, len(distance)):
        if (point := wanted.pop(0) if wanted else int(distance.argmax())) not in chosen:
            chosen.append(point)
            distance = np.minimum(distance, ((points - points[:, point, None]) ** 2).sum(axis=0))
            distance[point] = -1
    return np.sort(chosen)
