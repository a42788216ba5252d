"""Each item's undominated splits, by labels on the vertices of its graph (paper §6)."""

from dataclasses import dataclass, replace

import numpy as np

from kbest_core.model.arrays import ABSENT, Array, Bools, Ints, offsets, ranges
from kbest_core.model.forest import Changes
from kbest_core.model.lines import Lines
from kbest_core.search.clock import Clock
from kbest_core.search.frontier.stairs import last_of_runs
from kbest_core.search.graph import Weighted, WeightedBlock
from kbest_core.search.splits import list_splits

_WORK = 200_000_000  # labels × edges over all items, past which each vertex's labels are thinned
_FEWEST_LABELS = 8
_EDGES_AT_ONCE = 1 << 20

# The rows of an array of labels. A column is an item's place in its block.
COLUMN, TAKEN, TALLY, COST, VALUE, PARENT, LINE = range(7)


@dataclass(frozen=True, eq=False)
class Options:
    """Splits by item and then ascending cost. Item i has those from `starts[i]`.

    Any award is matched in value by one made of these that costs at most `error` more.
    """

    starts: Ints
    cost: Ints
    value: Ints
    lines: Changes
    error: int = 0


def item_options(by_cost: Weighted, by_value: Weighted, sums: Ints, clock: Clock) -> Options:
    """The undominated splits of one graph under two weights, which are the rows of `sums`."""
    cheapest, lowest = (list_splits(graph, 0)[0].lines for graph in (by_cost, by_value))
    # No undominated split is dearer than one of least value, or has more value than a cheapest.
    ceiling = np.array([lowest.total(sums[0]), cheapest.total(sums[1])])
    parts, errors = [cheapest, lowest], ceiling[0] - by_cost.best
    edges = sum(len(b.best) * len(b.bidding) * (b.block.lots + 1) ** 2 for b in by_cost.blocks)
    for costs, values in zip(by_cost.blocks, by_value.blocks, strict=True):
        block = costs.block
        most = max(_FEWEST_LABELS, _WORK // edges) if block.lots > 1 else ABSENT
        todo = np.flatnonzero(errors[block.items])
        step = max(1, _EDGES_AT_ONCE // 32 // (block.lots + 1) ** 2)
        for columns in (todo[first : first + step] for first in range(0, len(todo), step)):
            walk = _Walk(costs, values, ceiling[:, block.items], most)
            if walk.run(columns, clock):
                parts.append(walk.splits())
                own = block.items[columns]
                errors[own] = np.minimum(errors[own], walk.errors[columns])
    options = undominated_splits(by_cost.graph.lines, Changes.join(parts), sums)
    return replace(options, error=int(errors.sum()))


def undominated_splits(table: Lines, splits: Changes, sums: Ints) -> Options:
    """Those of these splits that no other of their item beats. Every item must have one."""
    item = table.item[splits.line[splits.starts[:-1]]]
    cost, value = splits.total(sums[0]), splits.total(sums[1])
    kept = _undominated_within(item, cost, value)
    starts = offsets(np.bincount(item[kept]))
    return Options(starts, cost[kept], value[kept], splits.take(kept))


class _Walk:
    """Extends partial splits supplier by supplier, keeping the undominated at each vertex."""

    def __init__(
        self, costs: WeightedBlock, values: WeightedBlock, ceiling: Ints, most: int
    ) -> None:
        self.block, self._graphs = costs.block, (costs, values)
        self._ceiling, self._most = ceiling, most
        self.errors = np.zeros(len(self.block.items), dtype=np.int64)
        self.labels = np.zeros((7, 0), dtype=np.int64)
        self._trail: list[Array] = []

    def run(self, columns: Ints, clock: Clock) -> bool:
        """False where time ran out. Whole items are quick, and always finish."""
        self.labels = np.zeros((7, len(columns)), dtype=np.int64)
        self.labels[COLUMN] = columns
        step = max(1, _EDGES_AT_ONCE // (self.block.lots + 1))
        for s in self._graphs[0].bidding:
            kept = self.labels[:, :0]
            for first in range(0, self.labels.shape[1], step):
                if not clock.running() and self.block.lots > 1:
                    return False
                kept = np.concatenate([kept, self._extend(s, first, step)], axis=1)
                kept = kept[:, _undominated_within(self._vertex(kept), kept[COST], kept[VALUE])]
            self.labels = kept[:, self._thin(kept)]
            self._trail.append(self.labels[PARENT:].astype(np.int32))
        return True

    def _vertex(self, labels: Ints) -> Ints:
        place = labels[COLUMN] * (self.block.lots + 1) + labels[TAKEN]
        return place * len(self.block.final) + labels[TALLY]

    def _extend(self, s: int, first: int, count: int) -> Ints:
        """Every way past supplier s from some labels that can still end under the ceiling."""
        block, own = self.block, self.labels[:, first : first + count]
        choices = block.lots + 1 - own[TAKEN]
        parent = np.repeat(np.arange(own.shape[1]), choices)
        given = ranges(np.zeros_like(choices), choices)
        column, taken, tally = (own[row][parent] for row in (COLUMN, TAKEN, TALLY))
        extra = block.extra_unit(taken, given, column)
        taken, tally = taken + given, np.where(given > 0, block.next_tally[s, tally], tally)
        live, totals = np.ones(len(parent), dtype=bool), []
        for graph, so_far, top in zip(self._graphs, own[COST:PARENT], self._ceiling, strict=True):
            totals.append(so_far[parent] + graph.weight[s, given, extra, column])
            live &= totals[-1] + graph.to_go[s + 1, taken, tally, column] <= top[column]
        line = block.line[s, given, extra, column]
        return np.array(
            [row[live] for row in (column, taken, tally, *totals, parent + first, line)]
        )

    def _thin(self, labels: Ints) -> Bools:
        """Keeps a crowded vertex's last label in each band of cost, and adds up the error."""
        ends = np.flatnonzero(last_of_runs(self._vertex(labels))) + 1
        sizes = np.diff(ends, prepend=0)
        if sizes.max() <= self._most:
            return np.ones(labels.shape[1], dtype=bool)
        cost = labels[COST]
        least = cost[ends - sizes]
        width = np.where(sizes > self._most, (cost[ends - 1] - least) // self._most + 1, 1)
        keep = last_of_runs((cost - np.repeat(least, sizes)) // np.repeat(width, sizes))
        keep[ends - 1] = True
        kept = np.flatnonzero(keep)
        worst = np.zeros_like(self.errors)
        np.maximum.at(worst, labels[COLUMN, kept], cost[kept] - cost[np.append(0, kept[:-1] + 1)])
        self.errors += worst
        return keep

    def splits(self) -> Changes:
        """The lines of each label."""
        rows, lines = np.arange(self.labels.shape[1]), []
        for parent, line in reversed(self._trail):
            lines.append(line[rows])
            rows = parent[rows]
        table = np.array(lines).T
        given = table[table >= 0].astype(np.int64)
        return Changes(offsets((table >= 0).sum(axis=1)), given, np.ones_like(given))


def _undominated_within(group: Ints, cost: Ints, value: Ints) -> Ints:
    """The positions of each group's undominated pairs, by group and then ascending cost."""
    order = np.argsort(cost, kind="stable")
    small = (group - group.min()).astype(np.min_scalar_type(np.ptp(group)))  # sorts by radix
    order = order[np.argsort(small[order], kind="stable")]
    # Complex numbers compare by their real part first, so each group starts a new minimum.
    least = np.minimum.accumulate(1j * value[order] - group[order])
    order = order[np.append(True, least[1:] != least[:-1])]
    return order[last_of_runs(group[order]) | last_of_runs(cost[order])]
