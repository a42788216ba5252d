"""The k shortest paths of the solutions graph.

An award is the best award with some items split otherwise, and its detour is the sum of theirs.
Counting finds a threshold that k awards fall under; they are then built item by item, as
(parent, change), and sorted once. docs/method.md has the argument.
"""

from dataclasses import dataclass

import numpy as np

from kbest_core.model.arrays import ABSENT, Ints, offsets, ranges, smallest
from kbest_core.model.forest import Changes, Forest
from kbest_core.search.graph import Weighted
from kbest_core.search.splits import Splits, list_splits

_BINS = 1024


@dataclass(frozen=True, eq=False)
class Paths:
    """Paths in ascending order. Every path shorter than `horizon` is among them."""

    forest: Forest
    lengths: Ints
    horizon: int


def shortest_paths(weighted: Weighted, k: int, below: int = ABSENT) -> Paths:
    """The k shortest paths that weigh less than `below`, in O(k) memory."""
    if weighted.length >= below:
        return Paths(Forest.of([]), np.zeros(0, dtype=np.int64), weighted.length)
    limit, count = below - weighted.length - 1, min(k - 1, 512)
    while True:
        best, others = list_splits(weighted, count, limit)
        # A split that was not listed has at least the largest detour of those that were.
        reach = limit if len(others) < count else int(others.detour.max(initial=0))
        threshold = _threshold(others, k, reach)
        if threshold is not None or len(others) < count or count == k - 1:
            break
        count = min(k - 1, count * 8)
    forest, detours = _combine(best, others, k, reach if threshold is None else threshold)
    lengths = detours + weighted.length
    return Paths(forest, lengths, int(lengths[-1]) if len(lengths) == k else below)


def _by_item(others: Splits, threshold: int) -> list[tuple[int, Ints]]:
    """Each item's first split and its detours up to the threshold, largest first detour first."""
    starts = np.flatnonzero(np.diff(others.item, prepend=-1))
    counts = np.add.reduceat(others.detour <= threshold, starts) if len(starts) else starts
    order = np.argsort(-others.detour[starts], kind="stable")
    runs = zip(starts[order].tolist(), counts[order].tolist(), strict=True)
    return [(start, others.detour[start : start + count]) for start, count in runs if count]


def _threshold(others: Splits, k: int, reach: int) -> int | None:
    """A detour of at most `reach` that k awards certainly fall under, and not many more."""
    top = min(reach, sum(int(detours[-1]) + 1 for _, detours in _by_item(others, reach)) * 2)
    found = None
    while True:
        width = max(1, -(-top // _BINS))
        enough = np.flatnonzero(_count(others, k, width, top // width) >= k)
        if not len(enough):
            return found
        top = found = int(enough[0]) * width
        if width == 1 or enough[0] > _BINS // 3:
            return found


def _count(others: Splits, k: int, width: int, bins: int) -> Ints:
    """For each multiple of `width`, a number of awards that is surely under it, capped at k."""
    counts = np.zeros(bins + 1)
    counts[0] = 1
    for _, detours in _by_item(others, width * bins):
        steps = -(-detours // width)  # rounded up, so that the count is never too high
        if len(steps) > 64:
            counts += np.convolve(counts, np.bincount(steps))[: bins + 1]
        else:
            before = counts.copy()
            for step in steps.tolist():
                counts[step:] += before[: bins + 1 - step]
        np.minimum(counts, k, out=counts)
    return np.cumsum(counts).astype(np.int64)


def _combine(best: Splits, others: Splits, k: int, threshold: int) -> tuple[Forest, Ints]:
    """The k least sums of at most one other split an item, none above the threshold."""
    room = k + k // 2 + 1024
    detour, parent, change = np.zeros((3, room + k), dtype=np.int64)
    parent[0], size, ends = -1, 1, [0, 1]
    for first, steps in _by_item(others, threshold):
        if steps[0] > threshold:
            continue
        rows = np.flatnonzero(detour[:size] <= threshold - steps[0])
        parents, split = children(detour[rows], steps, threshold, room + k - size, k)
        new = slice(size, size + len(parents))
        parent[new], change[new] = rows[parents], split + (first + 1)
        detour[new] = detour[parent[new]] + steps[split]
        size = new.stop
        ends.append(size)
        if size > room:  # ties, mostly: keep the k best, and from now on only better ones
            kept = np.flatnonzero(smallest(detour[:size], k))
            moved = np.full(size + 1, -1)
            moved[kept] = np.arange(k)
            detour[:k], parent[:k], change[:k] = detour[kept], moved[parent[kept]], change[kept]
            size, ends = k, np.unique(np.searchsorted(kept, ends)).tolist()
            threshold = int(detour[:k].max()) - 1

    order = _ascending(detour[:size])[:k]
    root = Changes.adding([best.lines.line])
    changes = Changes.join([root, others.lines.less(best.lines.take(others.item))])
    forest = Forest(changes, parent[:size].copy(), change[:size].copy(), np.array(ends), order)
    return forest, detour[order]


def children(base: Ints, steps: Ints, threshold: int, room: int, k: int) -> tuple[Ints, Ints]:
    """The pairs (parent, split) under the threshold; just the k best, if they overflow `room`."""
    if len(steps) == 1 and len(base) <= room:
        return np.arange(len(base)), np.zeros(len(base), dtype=np.int64)
    counts = np.searchsorted(steps, threshold - base, side="right")
    if counts.sum() > room:
        low, high = -1, threshold  # fewer than k pairs are at most `low`, and k at most `high`
        ordered = np.sort(base)
        while high - low > 1:
            middle = (low + high) // 2
            enough = np.searchsorted(ordered, middle - steps, side="right").sum() >= k
            low, high = (low, middle) if enough else (middle, high)
        counts = np.searchsorted(steps, low - base, side="right")
        tied = np.searchsorted(steps, high - base, side="right") - counts
        counts += np.diff(np.minimum(offsets(tied), k - counts.sum()))
    return np.repeat(np.arange(len(base)), counts), ranges(np.zeros_like(counts), counts)


def _ascending(values: Ints) -> Ints:
    """A stable argsort. Packing each position under its value lets a plain sort do it faster."""
    bits = len(values).bit_length()
    if int(values.max()).bit_length() + bits > 62:
        return np.argsort(values, kind="stable")
    packed = values << bits
    packed |= np.arange(len(values))
    packed.sort()
    packed &= (1 << bits) - 1
    return packed
