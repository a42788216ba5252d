"""Array types, and the few index tricks that several modules share."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Ints: TypeAlias = NDArray[np.int64]
Floats: TypeAlias = NDArray[np.floating[Any]]
Bools: TypeAlias = NDArray[np.bool_]
Array: TypeAlias = NDArray[Any]

# The weight of an edge that is not there. Three of them still add up within int64.
ABSENT = 1 << 61


def offsets(counts: Array) -> Ints:
    """Where each run starts, and the last one ends, when runs of these lengths lie end to end."""
    starts = np.zeros(len(counts) + 1, dtype=np.int64)
    np.cumsum(counts, out=starts[1:])
    return starts


def ranges(starts: Array, counts: Array) -> Ints:
    """The ranges ``start, ..., start + count - 1``, end to end."""
    bounds = offsets(counts)
    return np.arange(bounds[-1]) + np.repeat(starts - bounds[:-1], counts)


def smallest(values: Array, count: int) -> Bools:
    """Marks the `count` smallest values, and the earliest among equals."""
    if count >= len(values) or count <= 0:
        return np.full(len(values), count > 0)
    last = np.partition(values, count - 1)[count - 1]
    keep = values < last
    keep[np.flatnonzero(values == last)[: count - np.count_nonzero(keep)]] = True
    return keep
