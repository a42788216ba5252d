"""The splits worth trying for each item, so that an award is one option an item."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from kbest_core.analysis.local_search.sampling import best_splits, whole_splits
from kbest_core.model.arrays import ABSENT, Bools, Floats, Ints, ranges, smallest
from kbest_core.model.forest import Changes, Forest
from kbest_core.search.checker import Batch, scrambled
from kbest_core.search.clock import Clock
from kbest_core.search.methods.events import CLOSED, FREE, Events
from kbest_core.search.problem import Problem
from kbest_core.search.splits import list_splits

_FEWEST_KEPT = 1300
_KEPT_AN_ITEM = 5
_WORTH = 4  # moving all the spend is worth about this many premiums
_LEAST_DETOURS = 1000
_DRAWS = (8, 48)  # the fewest and most passes over the graph with random prices
_DRAWN_EDGES = 60_000_000
_ANCHORS = 24


@dataclass(frozen=True, eq=False)
class Options:
    """O splits in the order of their items, each of which meets the rules on single items.

    A *choice* is an award given as one option for each of the I items.
    """

    problem: Problem
    item: Ints
    splits: Changes

    def __len__(self) -> int:
        return len(self.item)

    @cached_property
    def starts(self) -> list[int]:
        """Where each item's options start, and the last item's end."""
        return np.searchsorted(self.item, np.arange(self.item[-1] + 2)).tolist()

    @cached_property
    def _parts(self) -> tuple[Ints, Floats]:
        """For each line of each split: its place in an (I, suppliers) array, and its share."""
        lines, own = self.problem.lines, self.splits.line
        return lines.item[own] * len(self.problem.fixed) + lines.supplier[own], lines.share[own]

    @cached_property
    def weight(self) -> Floats:
        """The weight of each option's item."""
        return self.problem.item_weights[self.item]

    def effort(self, usual: int) -> int:
        """The steps to give a search: fewer than usual for few options, more for many items."""
        items = len(self.starts) - 1
        return int(usual * max(min(1, (len(self) - items + 10) / 100), items / 1000))

    def winners(self, choice: Ints) -> Ints:
        return self.problem.lines.suppliers(self.splits.take(choice).line)

    def moved(self, choice: Ints) -> Floats:
        """The spend that each option moves from the option of its item in this choice."""
        (place, share), starts = self._parts, self.splits.starts
        own = ranges(starts[choice], starts[choice + 1] - starts[choice])
        held = np.zeros(self.problem.pricing.has_bid.size)
        held[place[own]] = share[own]
        return self.weight * (1 - np.add.reduceat(np.minimum(share, held[place]), starts[:-1]))

    def moved_within(self, item: int) -> Floats:
        """The spend moved between each two options of one item."""
        (place, share), suppliers = self._parts, len(self.problem.fixed)
        starts = self.splits.starts[self.starts[item] : self.starts[item + 1] + 1]
        own, count = slice(starts[0], starts[-1]), len(starts) - 1
        whose = place[own] - item * suppliers
        shares = np.zeros((count, suppliers))
        shares[np.repeat(np.arange(count), np.diff(starts)), whose] = share[own]
        kept = np.add.reduceat(np.minimum(shares[:, whose], share[own]), starts[:-1] - starts[0], 1)
        return self.problem.item_weights[item] * (1 - kept)

    def distances(self, choice: Ints, others: Ints) -> Floats:
        """The spend moved between one choice and each of the others."""
        return self.moved(choice)[others].sum(axis=1)

    def choices(self, forest: Forest) -> Ints:
        """Shape (awards, I), for awards whose splits are all among the options."""
        known = _fingerprints(self.splits)
        order = np.argsort(known)
        wanted = _fingerprints(_splits_of(self.problem, forest))
        return order[np.searchsorted(known[order], wanted)].reshape(len(forest), -1)

    def forest(self, choices: Ints) -> Forest:
        return Forest.of([self.splits.take(choice).line for choice in choices])

    def valid(self, choices: Ints, budget: int) -> Bools:
        """The exact check: which choices meet every rule and cost no more than the budget."""
        batch = Batch(self.problem, self.forest(choices))
        return batch.valid() & (batch.objective <= budget)


def find_options(problem: Problem, known: Forest, budget: int, clock: Clock) -> Options:
    """The splits of the `known` awards, and those that move spend from them most cheaply."""
    events, room = Events(problem), budget - problem.root.length
    anchors = _one_for_each_status(events, known)
    held = _splits_of(problem, known)
    found = Changes.join([held, *_candidates(problem, list(anchors.values()), room, clock)])
    first = np.unique(_fingerprints(found), return_index=True)[1]
    item = problem.lines.item[found.line[found.starts[first]]]
    cost = found.total(problem.weights)[first]
    order = np.lexsort((first, cost, item))
    order = order[cost[order] - problem.root.best[item[order]] <= room]
    every = Options(problem, item[order], found.take(first[order]))

    anchored = zip(
        every.choices(known.take(np.array(list(anchors)))), anchors.values(), strict=True
    )
    kept = np.flatnonzero(_bargains(every, anchored, budget) | (first[order] < len(held)))
    return Options(problem, every.item[kept], every.splits.take(kept))


def _bargains(options: Options, anchors: Iterable[tuple[Ints, Bools]], budget: int) -> Bools:
    """The options that move spend from some anchor at the least rate, or at the most profit.

    The rate alone would fill the list with splits that move a sliver of their item.
    """
    problem, total = options.problem, options.splits.total
    cost, worth = total(problem.weights), _WORTH * float(budget - problem.root.length)
    rate, loss = np.full((2, len(options)), np.inf)
    for choice, usable in anchors:
        held = choice[options.item]
        extra, moved = cost - cost[held], options.moved(choice)
        foreign = (budget + worth) * (total(~usable) > 0)
        rate = np.minimum(rate, extra / np.maximum(moved, 1e-15) + foreign)
        loss = np.minimum(
            loss, (extra - worth * moved) / np.maximum(options.weight, 1e-15) + foreign
        )
    count = max(_FEWEST_KEPT, _KEPT_AN_ITEM * len(problem.graph.lots))
    # Of the splits that are the same to the nearest quarter, only the best competes.
    lines, order = problem.lines, np.argsort(loss, kind="stable")
    quarters = np.rint(lines.share * 4).astype(np.int64)
    code = (lines.item * len(problem.fixed) + lines.supplier) * 5 + quarters
    look = total(scrambled(code * (quarters > 0)))
    leaders = order[np.sort(np.unique(look[order], return_index=True)[1])]
    kept = smallest(rate, max(count // 4, count - len(leaders)))
    kept[leaders[:count]] = True
    return kept


def _fingerprints(splits: Changes) -> Ints:
    return splits.total(scrambled(np.arange(splits.line.max() + 1) + 1))


def _splits_of(problem: Problem, forest: Forest) -> Changes:
    """Each award's split of each item. Lines are in the order of items, so a split is a run."""
    awards = [forest.lines(at) for at in range(len(forest))]
    is_first = [np.diff(problem.lines.item[award], prepend=-1) != 0 for award in awards]
    line = np.concatenate(awards)
    starts = np.append(np.flatnonzero(np.concatenate(is_first)), len(line))
    return Changes(starts, line, np.ones_like(line))


def _one_for_each_status(events: Events, known: Forest) -> dict[int, Bools]:
    """The first award with each set of winners that rules tell apart, and the lines open to it."""
    batch = Batch(events.problem, known)
    present = np.array([batch.present(event) for event in events.all]).reshape(-1, len(known))
    first = np.sort(np.unique(present.T, axis=0, return_index=True)[1])[:_ANCHORS]
    return {at: events.usable(np.where(present[:, at], FREE, CLOSED)) for at in first.tolist()}


def _candidates(
    problem: Problem, anchors: list[Bools], room: int, clock: Clock
) -> Iterator[Changes]:
    """Every whole item from every supplier; and of the splits, which are too many, a selection."""
    lines, lots = problem.lines, problem.graph.lots
    yield whole_splits(problem, problem.root.detours <= room)
    if lots.max() == 1:
        return
    for splits in list_splits(problem.root, _LEAST_DETOURS, min(room, ABSENT - 1)):
        yield splits.lines

    # The least detours move the least spend. Far splits are the best ones at disturbed prices.
    rng, shape = np.random.default_rng(0), problem.pricing.has_bid.shape
    size = (problem.root.best + 1.0)[lines.item]
    premium = min(max(room / max(problem.root.length, 1), 0.001), 1)
    draws = int(np.clip(_DRAWN_EDGES // ((lots**2).sum() * shape[1]), *_DRAWS))
    for draw in range(draws):
        if not clock.running():
            return
        strength = premium * 2 ** rng.uniform(0, 6, (shape[0], 1))
        discount = (rng.normal(size=shape) * strength)[lines.item, lines.supplier]
        up_to = rng.choice([0.1, 0.25, 0.5, 1, 1, 1], shape[0])[lines.item]
        values = problem.weights - size * discount * np.minimum(lines.share, up_to)
        usable = anchors[draw // 2 % len(anchors)] if draw % 4 else problem.usable
        yield best_splits(problem, values, usable & (problem.root.detours <= room))
