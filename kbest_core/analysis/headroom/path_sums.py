"""Sums over all the splits of each item, by one pass over the graph and without listing any."""

from collections.abc import Iterator

import numpy as np

from kbest_core.model.arrays import ABSENT, Array, Bools, Floats, Ints
from kbest_core.search.clock import Clock
from kbest_core.search.graph import Weighted, WeightedBlock

_AT_ONCE = 1 << 15
_FAINTEST = -700.0  # smaller powers of e are slow, and lost in the rounding error


class OutOfTime(Exception):
    """The clock ran out in the middle of a pass."""


def edge_count(weighted: Weighted) -> int:
    """The work of one pass, for one frequency."""
    sizes = ((part.block, len(part.bidding)) for part in weighted.blocks)
    return sum(
        bidders * len(block.items) * (len(block.final) - 1) * (block.lots + 1) * block.lots // 2
        for block, bidders in sizes
    )


def split_counts(weighted: Weighted, reach: int, clock: Clock) -> Floats:
    """By item: its splits in which no one step adds more than `reach` to the least weight."""
    counts = np.zeros(len(weighted.best))
    for items, sums in split_sums(weighted, reach, 0.0, 1, 1, clock):
        counts[items] = sums[0]
    return counts


def split_sums(
    weighted: Weighted, reach: int, rate: float, period: int, terms: int, clock: Clock
) -> Iterator[tuple[Ints, Array]]:
    """Some items at a time, with shape (terms, items): the sum of e^(-z × detour) over splits.

    Term k has z = rate + 2πik / period. Every split with a detour of at most `reach` is in the
    sum, and which others are depends on `reach` alone.
    """
    for part in weighted.blocks:
        block = part.block
        step = max(1, _AT_ONCE // (terms * (block.lots + 1) * (len(block.final) - 1)))
        for first in range(0, len(block.items), step):
            own = slice(first, first + step)
            with np.errstate(over="ignore", invalid="ignore"):
                sums = _backward(part, own, reach, rate, period, terms, clock)
                if terms > 1:
                    sums = sums * _turns(-part.best[own], period, terms)
            if not np.isfinite(sums).all():
                raise OverflowError("an item has more splits than a float can hold")
            yield block.items[own], sums


def _long_axis_last(terms: int, shape: tuple[int, ...]) -> Array:
    """Zeros of shape (terms, *shape), laid out so that numpy's inner loops are long."""
    kind = complex if terms > 1 else float
    if terms <= shape[-1]:
        return np.zeros((terms, *shape), kind)
    return np.moveaxis(np.zeros((*shape, terms), kind), -1, 0)


def _turns(weights: Ints, period: int, terms: int) -> Array:
    """e^(-2πik × weight / period) for k from 0, along a new first axis."""
    turns = _long_axis_last(terms, weights.shape)
    turns[0], step, done = 1, np.exp(-2j * np.pi * (weights % period / period)), 1
    while done < terms:
        more = min(done, terms - done)
        np.multiply(turns[:more], step, out=turns[done : done + more])
        step, done = step * step, done + more
    return turns


def _backward(
    part: WeightedBlock, own: slice, reach: int, rate: float, period: int, terms: int, clock: Clock
) -> Array:
    """Carries back the sums from each vertex to the sink, shaped (term, taken, tally, item).

    Each edge is sized by its detour over the cost to go, so that the best path counts as 1.
    """
    block, lots, rest = part.block, part.block.lots, part.block.rest[:, None, own].copy()
    to_go = part.to_go[..., own].copy()
    # No edge leaves a dead vertex within reach, whatever its weight.
    leaving = np.where(to_go < ABSENT, to_go, -ABSENT)[:, :, :-1]
    reach, uneven = min(reach, ABSENT // 2), int(rest.any())
    ahead = _long_axis_last(terms, to_go.shape[1:])
    ahead[:, lots, block.final] = 1
    for s in reversed(part.bidding):
        here, weights = np.zeros_like(ahead), part.weight[s, :, : 1 + uneven, own]
        turns = _turns(weights, period, terms)[:, :, :, None, None] if terms > 1 else None
        skipped = to_go[s + 1, :, :-1], ahead[:, :, :-1]
        won = to_go[s + 1][:, block.next_tally[s, :-1]], np.zeros_like(ahead[:, :, :-1])
        won[1][:] = ahead[:, :, block.next_tally[s, :-1]]
        for given in np.flatnonzero(weights.min(axis=(1, 2)) < ABSENT).tolist():
            if not clock.running():
                raise OutOfTime
            taken, (costs, sums) = slice(lots + 1 - given), won if given else skipped
            extra = rest[taken] >= lots - rest[given]
            detour = costs[given:] - leaving[s, taken]
            detour += _either(extra, weights[given])
            size = detour <= reach
            if not size.any():
                continue
            if rate:
                size = size * np.exp(np.maximum(detour * -rate, _FAINTEST))
            onward = sums[:, given:] * size
            if turns is not None and given:
                onward *= _either(extra, turns[:, given].swapaxes(0, 1))
            here[:, taken, :-1] += onward
        ahead = here
    return ahead[:, 0, 0]


def _either(extra: Bools, by_unit: Array) -> Array:
    """Each edge's value, by whether its line holds the extra unit."""
    return np.where(extra, by_unit[1], by_unit[0]) if len(by_unit) > 1 else by_unit[0]
