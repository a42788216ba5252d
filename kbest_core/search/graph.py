"""The solutions graph (paper §4): a path through one item's vertices is a split of that item.

A vertex is (supplier, lots given out so far, tally), where the tally counts winners for the rules
that bound them within an item. An edge gives the next supplier some lots: a line, or a skip.
Items with the same lots and tallies form a block, and each pass handles a whole block at once.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from kbest_core.model import limits
from kbest_core.model.arrays import ABSENT, Array, Bools, Ints, ranges
from kbest_core.model.forms import ItemCount
from kbest_core.model.lines import Lines
from kbest_core.model.pricing import Pricing

CHUNK = 1 << 16  # elements handled at once, to stay in cache


def offered_lines(pricing: Pricing, lots: Ints) -> Lines:
    """Every line on offer when items have these lots (0 leaves one out), by item and supplier."""
    remedy = "Set `shares` to a smaller number."
    suppliers, sizes = len(pricing.auction.suppliers), lots.astype(float)
    what = "Items × suppliers × parts of each item"
    limits.require(sizes.sum() * suppliers, limits.GRAPH_CELLS, what, remedy)
    what = "The number of ways to give a supplier a part of an item"
    limits.require((sizes**2).sum() * suppliers / 2, limits.GRAPH_EDGES, what, remedy)

    item, supplier = np.nonzero(pricing.has_bid & (lots > 0)[:, None])
    ends = np.flatnonzero(np.diff(np.cumsum(lots[item]) // (4 * CHUNK))) + 1
    bids = zip(np.split(item, ends), np.split(supplier, ends), strict=True)
    return Lines.join(_lines_of(pricing, lots, *part) for part in bids)


def _lines_of(pricing: Pricing, lots: Ints, item: Ints, supplier: Ints) -> Lines:
    count = lots[item]
    item, supplier = np.repeat(item, count), np.repeat(supplier, count)
    given, of = ranges(np.ones_like(count), count), lots[item]
    quantity, whole = pricing.auction.quantities[item], pricing.in_whole_units(item, of)
    floor, rest = np.divmod(np.where(whole, quantity, 0).astype(np.int64) * given, of)
    units = np.where(whole, floor, np.where(given == of, quantity, quantity * given / of))
    # Uneven lots hold one unit more or less, depending on where the run of them starts.
    at = np.repeat(np.arange(len(item)), 1 + (rest > 0))
    extra = np.diff(at, prepend=-1) == 0
    return pricing.price(item[at], supplier[at], given[at], of[at], units[at] + extra)


def slip(lines: Lines) -> Ints:
    """How far each line's whole units fall short of its exact share, in 1/`of` of a unit."""
    whole = lines.pricing.in_whole_units(lines.item, lines.of)
    quantity = np.where(whole, lines.pricing.auction.quantities[lines.item], 0).astype(np.int64)
    return quantity * lines.lots - np.where(whole, lines.units, 0).astype(np.int64) * lines.of


@dataclass(frozen=True, eq=False)
class Block:
    """n items with Q lots each, S suppliers and T tallies. Tally T is the dead end."""

    items: Ints  # (n,)
    lots: int
    line: Array  # (S, Q + 1, 2, n): by lots given and extra unit; -1 where there is none
    rest: Array  # (Q + 1, n): the remainder when that many lots are counted in whole units
    next_tally: Ints  # (S, T + 1): the tally after this supplier wins
    final: Bools  # (T + 1,): the tallies that meet the rules

    def extra_unit(self, taken: Array, given: Array, column: Array) -> Ints:
        """1 where `given` lots after the first `taken` hold the larger number of units."""
        return (self.rest[taken, column] + self.rest[given, column] >= self.lots).astype(np.int64)


class Graph:
    """The blocks of an auction's items, over a table of lines."""

    def __init__(self, lines: Lines, lots: Ints, counts: Sequence[ItemCount] = ()) -> None:
        self.lines, self.lots = lines, lots
        kind = lots
        for count in counts:
            kind = np.unique(kind * 2 + count.items, return_inverse=True)[1]
        extra = (slip(lines) < 0).astype(np.int64) if lots.max() > 1 else np.zeros_like(lines.lots)
        self.blocks = [
            self._block(kind == which, counts, extra) for which in np.unique(kind[lots > 0])
        ]

    def _block(self, member: Bools, counts: Sequence[ItemCount], extra: Ints) -> Block:
        lines, items = self.lines, np.flatnonzero(member)
        auction, lots = lines.pricing.auction, int(self.lots[items[0]])
        own, column = np.flatnonzero(member[lines.item]), np.cumsum(member) - 1
        line = np.full((len(auction.suppliers), lots + 1, 2, len(items)), -1, dtype=np.int32)
        line[lines.supplier[own], lines.lots[own], extra[own], column[lines.item[own]]] = own
        whole = lines.pricing.in_whole_units(items, self.lots[items])
        quantity = np.where(whole, auction.quantities[items], 0).astype(np.int64)
        rest = (np.arange(lots + 1)[:, None] * quantity % lots).astype(np.int32)
        tallies = _tallies([c for c in counts if c.items[items[0]]], len(line), lots)
        return Block(items, lots, line, rest, *tallies)

    def weigh(self, weights: Ints, required: Bools | None = None) -> "Weighted":
        """The graph with these weights by line, `ABSENT` removing one.

        `required`, by item and supplier, removes the edges that skip that supplier.
        """
        return Weighted(self, weights, required)


def _tallies(counts: Sequence[ItemCount], suppliers: int, lots: int) -> tuple[Ints, Bools]:
    """The product of one small counter for each rule, which stops where more cannot matter."""
    reach = min(lots, suppliers)
    tops = [c.most if c.most < reach else min(c.least, reach) for c in counts]
    shape = [top + 1 for top in tops] or [1]
    size = np.prod(shape, dtype=float)
    what = "The number of combinations of winners that the rules count within one item"
    limits.require(size, limits.SHARES, what, "Use fewer `item_suppliers` rules on it.")
    value = np.indices(shape).reshape(len(shape), 1, -1)
    after, alive = value.repeat(suppliers, axis=1), np.ones((suppliers, int(size)), dtype=bool)
    final = np.ones(int(size), dtype=bool)
    for at, count in enumerate(counts):
        raised = value[at] + count.suppliers[:, None]
        alive &= raised <= count.most
        after[at] = np.minimum(raised, tops[at])
        final &= value[at, 0] >= count.least
    following = np.full((suppliers, int(size) + 1), int(size))
    following[:, :-1] = np.where(alive, np.ravel_multi_index(tuple(after), shape), int(size))
    return following, np.append(final, False)


class WeightedBlock:
    """A block with weights on its edges, and the exact cost to go from each vertex."""

    def __init__(self, block: Block, padded: Ints, required: Bools | None) -> None:
        self.block = block
        self.weight = padded[block.line]  # (S, Q + 1, 2, n)
        self.weight[:, 0] = 0
        if required is not None:
            self.weight[:, 0] += (required[block.items].T * ABSENT)[:, None]

    @cached_property
    def whole(self) -> Ints:
        """With one lot, shape (S, n): the weight of giving the item to each supplier."""
        block, needed = self.block, self.weight[:, 0, 0] > 0
        allowed = block.final[block.next_tally[:, :1]] & (needed.sum(axis=0) == needed)
        return np.where(allowed, self.weight[:, 1, 0], ABSENT)

    @cached_property
    def best(self) -> Ints:
        """Each item's least weight, or `ABSENT`."""
        return self.whole.min(axis=0) if self.block.lots == 1 else self.to_go[0, 0, 0]

    @cached_property
    def bidding(self) -> list[int]:
        """The suppliers whose edges are not all plain skips."""
        live = (self.weight[:, 1:] < ABSENT).any(axis=(1, 2, 3)) | self.weight[:, 0, 0].any(axis=1)
        return np.flatnonzero(live).tolist()

    @cached_property
    def to_go(self) -> Ints:
        """Shape (S + 1, Q + 1, T + 1, n): the least weight from each vertex to the sink."""
        block, lots, suppliers = self.block, self.block.lots, len(self.weight)
        to_go = np.full((suppliers + 1, lots + 1, len(block.final), len(block.items)), ABSENT)
        to_go[-1, lots, block.final] = 0
        after = np.full((2 * lots + 1, *to_go[0, 0, :-1].shape), ABSENT)
        ahead = np.moveaxis(sliding_window_view(after[1:], lots, axis=0), -1, 1)  # taken, given
        for s in reversed(range(suppliers)):
            here = to_go[s, :, :-1]
            np.minimum(to_go[s + 1, :, :-1] + self.weight[s, 0, 0], ABSENT, out=here)
            if s in self.bidding:
                after[: lots + 1] = to_go[s + 1][:, block.next_tally[s, :-1]]
                for taken, weight in self._edges(s):
                    through = ahead[taken, : weight.shape[1]] + weight[:, :, None]
                    np.minimum(here[taken], through.min(axis=1), out=here[taken])
        return to_go

    def _edges(self, s: int) -> Iterator[tuple[slice, Ints]]:
        """Ranges of lots taken, each with its lines' weights, shaped (taken, given - 1, n)."""
        rest, lots = self.block.rest, self.block.lots
        step = max(1, CHUNK // rest.size)
        plain = self.weight[s, :, 0]
        surcharge, short = self.weight[s, :, 1] - plain, lots - rest
        for first in range(0, lots, step):
            taken, given = slice(first, min(first + step, lots)), slice(1, lots - first + 1)
            if self._uneven:
                # Twice as fast as np.where, whose branches cannot be predicted here.
                weight = surcharge[given] * (rest[taken, None] >= short[given])
                weight += plain[given]
                yield taken, weight
            else:
                yield taken, plain[None, given]

    @cached_property
    def _uneven(self) -> bool:
        return bool(self.block.rest.any())

    def write_detours(self, detours: Ints) -> None:
        """Lowers `detours`, by line, to the least detour of a split that holds the line."""
        block, lots = self.block, self.block.lots
        if lots == 1:
            live = self.whole < ABSENT
            detours[block.line[:, 1, 0][live]] = (self.whole - self.best)[live]
            return
        so_far = np.full(self.to_go.shape[1:], ABSENT)
        so_far[0, 0] = 0
        for s in self.bidding:
            reached = np.minimum(so_far + self.weight[s, 0, 0], ABSENT)
            for given in range(1, lots + 1):
                extra = block.rest[:-given] + block.rest[given] >= lots
                weight = np.where(extra, self.weight[s, given, 1], self.weight[s, given, 0])
                arrival = so_far[:-given] + weight[:, None]
                for tally, following in enumerate(block.next_tally[s, :-1]):
                    target = reached[given:, following]
                    np.minimum(target, arrival[:, tally], out=target)
                path = (arrival + self.to_go[s + 1, given:][:, block.next_tally[s]]).min(axis=1)
                for unit in (0, 1):
                    least = np.where(extra == unit, path, ABSENT).min(axis=0)
                    live = least < ABSENT
                    detours[block.line[s, given, unit, live]] = (least - self.best)[live]
            so_far = reached


class Weighted:
    """The whole graph with weights: each item's best, and what each line would add to it."""

    def __init__(self, graph: Graph, weights: Ints, required: Bools | None) -> None:
        self.graph = graph
        padded = np.append(weights, ABSENT)
        self.blocks = [WeightedBlock(block, padded, required) for block in graph.blocks]

    @cached_property
    def best(self) -> Ints:
        """Each item's least weight; `ABSENT` where it cannot be filled."""
        best = np.full(len(self.graph.lots), ABSENT)
        for block in self.blocks:
            best[block.block.items] = block.best
        return best

    @cached_property
    def length(self) -> int:
        """The weight of the shortest path; `ABSENT` where there is none."""
        return ABSENT if self.best.max() >= ABSENT else int(self.best.sum())

    @cached_property
    def detours(self) -> Ints:
        """By line: the least that an award with it weighs above the best; `ABSENT` if none has."""
        detours = np.full(len(self.graph.lines), ABSENT)
        for block in self.blocks:
            block.write_detours(detours)
        return detours
