"""Lists the splits of single items that cost least over each item's best."""

from dataclasses import dataclass

import numpy as np

from kbest_core.model.arrays import ABSENT, Array, Bools, Ints, offsets, smallest
from kbest_core.model.forest import Changes
from kbest_core.search.graph import CHUNK, Weighted, WeightedBlock


@dataclass(frozen=True, eq=False)
class Splits:
    """Splits of items, each with its detour over that item's best, and its lines."""

    item: Ints
    detour: Ints
    lines: Changes

    def __len__(self) -> int:
        return len(self.item)

    def take(self, which: Array) -> "Splits":
        return Splits(self.item[which], self.detour[which], self.lines.take(which))


def list_splits(weighted: Weighted, count: int, limit: int = ABSENT - 1) -> tuple[Splits, Splits]:
    """Each item's best split, and the `count` others of least detour, none above `limit`.

    The first are in the order of the items; the others by item and then detour. Every item must
    have a split.
    """
    found, least = [], np.zeros(0, dtype=np.int64)
    for block in weighted.blocks:
        part, flags = (_whole_splits if block.block.lots == 1 else _walk)(block, count, limit)
        found.append((part, flags))
        least = np.sort(np.append(least, part.detour[~flags]))[:count]
        limit = int(least.max(initial=0)) if len(least) == count else limit
    splits = Splits(
        np.concatenate([part.item for part, _ in found]),
        np.concatenate([part.detour for part, _ in found]),
        Changes.join([part.lines for part, _ in found]),
    )
    is_best = np.concatenate([flags for _, flags in found])
    best, others = np.flatnonzero(is_best), np.flatnonzero(~is_best)
    others = others[smallest(splits.detour[others], count)]
    return (
        splits.take(best[np.argsort(splits.item[best])]),
        splits.take(others[np.lexsort((splits.detour[others], splits.item[others]))]),
    )


def best_lines(weighted: Weighted) -> Ints:
    """The lines of the shortest path."""
    return list_splits(weighted, 0)[0].lines.line


def _whole_splits(weighted: WeightedBlock, count: int, limit: int) -> tuple[Splits, Bools]:
    """With one lot, a split is just a supplier."""
    block, columns = weighted.block, np.arange(len(weighted.best))
    supplier, column = weighted.whole.argmin(axis=0), columns
    if count:
        detour = weighted.whole - weighted.best
        live = (weighted.whole < ABSENT) & (detour <= limit)
        live[supplier, column] = False
        other = np.flatnonzero(live)
        at = np.divmod(other[smallest(detour.ravel()[other], count)], len(columns))
        supplier, column = np.append(supplier, at[0]), np.append(column, at[1])
    line = block.line[supplier, 1, 0, column].astype(np.int64)
    lines = Changes(np.arange(len(line) + 1), line, np.ones_like(line))
    detours = weighted.whole[supplier, column] - weighted.best[column]
    return Splits(block.items[column], detours, lines), np.arange(len(line)) < len(columns)


def _walk(weighted: WeightedBlock, count: int, limit: int) -> tuple[Splits, Bools]:
    """Extends partial paths supplier by supplier, keeping those of least detour.

    The cost to go is exact, so each partial path that is kept completes at no further detour.
    The first n rows always hold the items' best paths.
    """
    block, items = weighted.block, len(weighted.best)
    paths = np.zeros((4, items), dtype=np.int64)  # column, lots taken, tally, detour
    paths[0] = np.arange(items)
    trail = []
    step = max(items, 4 * CHUNK // (block.lots + 1))
    for s in weighted.bidding:
        kept = np.zeros((6, 0), dtype=np.int64)  # as paths, then parent and line
        for first in range(0, paths.shape[1], step):
            longer = _extend(weighted, s, paths[:, first : first + step], limit, first)
            kept = np.concatenate([kept, longer], axis=1)
            if kept.shape[1] > items + count:
                keep = np.append(np.ones(items, dtype=bool), smallest(kept[3, items:], count))
                kept = kept[:, keep]
                limit = int(kept[3].max())
        paths = kept[:4]
        trail.append(kept[4:].astype(np.int32))

    rows, lines = np.arange(paths.shape[1]), []
    for parent, line in reversed(trail):
        lines.append(line[rows])
        rows = parent[rows]
    table = np.array(lines[::-1]).T
    given = table[table >= 0].astype(np.int64)
    changes = Changes(offsets((table >= 0).sum(axis=1)), given, np.ones_like(given))
    return Splits(block.items[paths[0]], paths[3], changes), np.arange(len(table)) < items


def _extend(weighted: WeightedBlock, s: int, paths: Ints, limit: int, first: int) -> Ints:
    """Every way to continue these paths past supplier s within the limit, the best paths first."""
    block, to_go = weighted.block, weighted.to_go
    column, taken, tally, detour = paths[:, :, None]
    given = np.arange(block.lots + 1)
    extra = block.extra_unit(taken, given, column)
    reached = taken + given
    following = np.where(given > 0, block.next_tally[s, tally], tally)
    ahead = to_go[s + 1, np.minimum(reached, block.lots), following, column]
    ahead += weighted.weight[s, given, extra, column]
    longer = detour + ahead - to_go[s, taken, tally, column]
    live = (reached <= block.lots) & (ahead < ABSENT) & (longer <= limit)

    leaders = np.arange(0 if first else len(weighted.best))
    # Among equals take the most lots, so that tied suppliers do not split an item for nothing.
    choice = block.lots - (live & (longer == 0))[leaders, ::-1].argmax(axis=1)
    live[leaders, choice] = False
    row, lots = np.nonzero(live)
    row, lots = np.append(leaders, row), np.append(choice, lots)
    line = block.line[s, lots, extra[row, lots], column[row, 0]]
    at = (row, lots)
    return np.array([column[row, 0], reached[at], following[at], longer[at], row + first, line])
