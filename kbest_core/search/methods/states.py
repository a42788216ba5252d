"""The constrained solutions graph (paper §5.2), and its k shortest paths.

A vertex is one of the plain graph's together with a state for each machine. Only those that can
be reached are built, one layer for each item and supplier. Weights are detours.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from kbest_core.model.arrays import ABSENT, Ints, offsets, ranges, smallest
from kbest_core.model.forest import Changes, Forest
from kbest_core.search.clock import Clock
from kbest_core.search.graph import WeightedBlock
from kbest_core.search.methods.machines import FAIL, Machine, TooLargeError, machines
from kbest_core.search.paths import Paths
from kbest_core.search.pool import Pool
from kbest_core.search.problem import Problem

MOST_EDGES = 20_000_000
_WIDEST = 1 << 21


@dataclass(frozen=True, eq=False)
class _Layer:
    """Edges in order of the vertex that they leave. A skip has the line -1."""

    vertices: int
    source: Ints
    target: Ints
    line: Ints
    weight: Ints


class StateGraph:
    """Holds every path that the machines accept and that weighs less than `below`."""

    def __init__(
        self, problem: Problem, parts: list[Machine], below: int, clock: Clock, most_edges: int
    ) -> None:
        self._base, self._below, self._parts = problem.root.length, below, parts
        self._layers: list[_Layer] = []
        # One column a vertex: lots taken, tally, then each machine's state.
        vertices = np.array([[0], [0], *([part.start] for part in parts)], dtype=np.int64)
        so_far = np.zeros(1, dtype=np.int64)
        for block, column in _in_item_order(problem):
            vertices[:2] = 0
            for s in block.bidding:
                if (block.weight[s, 1:, :, column] < ABSENT).any() and len(so_far):
                    vertices, so_far = self._grow(block, column, s, vertices, so_far)
                    most_edges -= len(self._layers[-1].line)
                    if most_edges < 0 or not clock.running():
                        raise TooLargeError
        to_go = np.zeros(len(so_far), dtype=np.int64)
        for part, states in zip(parts, vertices[2:], strict=True):
            to_go = np.minimum(to_go + part.finish(states), ABSENT)
        self._to_go = [to_go]
        for layer in reversed(self._layers):
            before = np.full(layer.vertices, ABSENT)
            np.minimum.at(before, layer.source, layer.weight + self._to_go[0][layer.target])
            self._to_go.insert(0, before)

    def _grow(
        self, weighted: WeightedBlock, column: int, s: int, vertices: Ints, so_far: Ints
    ) -> tuple[Ints, Ints]:
        """Adds the layer of one item and supplier, and returns the vertices that it reaches."""
        block, to_go = weighted.block, weighted.to_go[..., column]
        if len(so_far) * (block.lots + 1) > MOST_EDGES:
            raise TooLargeError
        source, given = np.nonzero(vertices[0, :, None] + np.arange(block.lots + 1) <= block.lots)
        taken, tally = vertices[:2, source]
        extra = block.extra_unit(taken, given, np.array(column))
        following = np.where(given > 0, block.next_tally[s, tally], tally)
        ahead = weighted.weight[s, given, extra, column] + to_go[s + 1, taken + given, following]
        weight = ahead - to_go[s, taken, tally]
        live = (ahead < ABSENT) & (so_far[source] + weight < self._below - self._base)
        line = block.line[s, given, extra, column].astype(np.int64)
        after = np.concatenate([[taken + given, following], vertices[2:, source]])
        for own in np.unique(line[live & (line >= 0)]).tolist():
            edges = np.flatnonzero(live & (line == own))
            for row, part in enumerate(self._parts, start=2):
                after[row, edges] = part.step(after[row, edges], own)
        live = np.flatnonzero(live & (after != FAIL).all(axis=0))

        order = live[np.lexsort(after[:, live])]
        new = np.ones(len(order), dtype=bool)
        new[1:] = (after[:, order[1:]] != after[:, order[:-1]]).any(axis=0)
        target = np.zeros(len(source), dtype=np.int64)
        target[order] = np.cumsum(new) - 1
        layer = _Layer(len(so_far), source[live], target[live], line[live], weight[live])
        self._layers.append(layer)
        reached = np.full(int(new.sum()), ABSENT)
        np.minimum.at(reached, layer.target, so_far[layer.source] + layer.weight)
        return after[:, order[new]], reached

    def shortest_paths(self, k: int, clock: Clock) -> Paths | None:
        """Keeps the k best partial paths layer by layer, which is exact as the cost to go is.

        A path is held as its differences from the shortest. None if time runs out.
        """
        length = self._base + self._to_go[0]
        if length[0] >= self._below:
            return Paths(Forest.of([]), length[:0], self._below)
        vertex = node = np.zeros(1, dtype=np.int64)
        shortest, parents, swaps, size = [], [np.array([-1])], [], 1
        for layer, here, ahead in zip(self._layers, self._to_go, self._to_go[1:], strict=False):
            if k > 1 and not clock.running():
                return None
            starts = offsets(np.bincount(layer.source, minlength=layer.vertices))
            counts = starts[vertex + 1] - starts[vertex]
            path, edge = np.repeat(np.arange(len(vertex)), counts), ranges(starts[vertex], counts)
            longer = length[path] + (layer.weight + ahead[layer.target] - here[layer.source])[edge]
            keep = np.flatnonzero(smallest(longer, k) & (longer < self._below))
            path, edge, length = path[keep], edge[keep], longer[keep]
            vertex, node, line = layer.target[edge], node[path], layer.line[edge]
            shortest.append(line[length.argmin()])
            if len(differs := np.flatnonzero(line != shortest[-1])):
                parents.append(node[differs])
                swaps.append([line[differs], np.full(len(differs), shortest[-1])])
                node[differs] = size + np.arange(len(differs))
                size += len(differs)
        order = np.argsort(length, kind="stable")
        horizon = int(length.max()) if len(length) == k else self._below
        return Paths(
            _forest(np.array(shortest), parents, swaps, node[order]), length[order], horizon
        )


def _in_item_order(problem: Problem) -> Iterator[tuple[WeightedBlock, int]]:
    places = {
        item: (block, column)
        for block in problem.root.blocks
        for column, item in enumerate(block.block.items.tolist())
    }
    return (places[item] for item in sorted(places))


def _forest(root: Ints, parents: list[Ints], swaps: list[list[Ints]], picked: Ints) -> Forest:
    """One node for each swap of a line for the shortest path's, where either may be a skip."""
    pairs = np.concatenate([np.zeros((2, 0), dtype=np.int64), *swaps], axis=1).T
    real = pairs >= 0
    signs = np.broadcast_to([1, -1], pairs.shape)[real]
    swapped = Changes(offsets(real.sum(axis=1)), pairs[real], signs)
    changes = Changes.join([Changes.adding([root[root >= 0]]), swapped])
    ends = offsets(np.array([len(generation) for generation in parents]))
    return Forest(changes, np.concatenate(parents), np.arange(ends[-1]), ends, picked)


def search_states(pool: Pool, clock: Clock, levels: int, most_edges: int = MOST_EDGES) -> None:
    """Lists the constrained graph ever more widely. Does nothing where it would not fit."""
    problem = pool.problem
    try:
        graph = StateGraph(problem, machines(problem, levels), pool.cutoff, clock, most_edges)
    except TooLargeError:
        return
    width = min(pool.k, 1024)
    while not pool.done and width <= max(_WIDEST, pool.k):
        if (paths := graph.shortest_paths(pool.affordable(width, clock), clock)) is None:
            return
        judged = pool.offer(paths.forest, clock, state_checked=True)
        pool.prove(min(paths.horizon, judged), clock)
        if not clock.running():
            return
        width = min(width * 16, pool.k) if width < pool.k else width * 4
