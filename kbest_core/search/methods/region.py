"""A part of all awards, in which some who-wins events are decided, and its graph."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from kbest_core.model.arrays import ABSENT, Array, Floats, Ints
from kbest_core.search.methods.events import CLOSED, FREE, Events
from kbest_core.search.methods.sets import Limit
from kbest_core.search.methods.solver import Lessons
from kbest_core.search.splits import best_lines


@dataclass(eq=False)
class Region:
    """Every valid award in it that weighs less than `bound` has been offered to the pool."""

    status: Array  # by event
    bound: int
    prices: dict[Limit, Floats | None] = field(default_factory=dict)
    banned: tuple[int, ...] = ()  # lines that it has decided against
    chosen: list[int] | None = None  # the free events of a promising set, once that is known
    paid: int = 0  # the charges of its open events
    tilted: bool = False
    tight: int = 0  # the number of caps that its tilt puts a price on
    rounds: int = 0  # of effort
    core: int = 0  # the number of lines that the solver gets
    seconds: float = 2.0  # and its time
    lessons: Lessons = field(default_factory=Lessons)
    spent: bool = False  # nothing more can be done for it

    def half(self, banned: Ints | None = None) -> "Region":
        """A region with the same awards, or without those that hold any of these lines."""
        more = () if banned is None else banned.tolist()
        return Region(self.status.copy(), self.bound, dict(self.prices), (*self.banned, *more))

    def raise_bound(self, bound: int) -> None:
        self.bound = max(self.bound, min(bound, ABSENT))


class View:
    """The graph without the banned lines and those of the closed events."""

    def __init__(self, events: Events, closed_bytes: bytes, banned: tuple[int, ...]) -> None:
        self._events, problem = events, events.problem
        closed = np.frombuffer(closed_bytes, dtype=bool)
        self.usable = events.usable(np.where(closed, CLOSED, FREE))
        self.usable[list(banned)] = False
        narrowed = closed.any() or banned
        self.plain = problem.weigh(problem.weights, self.usable) if narrowed else problem.root

    @cached_property
    def best(self) -> Ints:
        """The lines of the shortest path."""
        return best_lines(self.plain)

    @cached_property
    def stake(self) -> Array:
        """By event: the shortest path's weight on it, above 0 exactly where it is true."""
        return self._events.stake(self.best)

    @cached_property
    def entry(self) -> Ints:
        """By event: the least detour that makes it true."""
        return self._events.least(self.plain.detours)
