"""The time limit, and the way that a caller watches and abandons long work."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, replace

from kbest_core.model.errors import InputError


@dataclass(frozen=True)
class Progress:
    """How a search stands: seconds gone, valid awards found, and how many are proven."""

    seconds: float
    found: int = 0
    proven: int = 0


Watcher = Callable[[Progress], object]


class Clock:
    """A deadline. It calls `watcher` about ten times a second; one that raises ends the work."""

    def __init__(self, seconds: float, watcher: Watcher | None = None) -> None:
        if not seconds > 0:
            raise InputError(f"The time limit is {seconds}. Give a number of seconds above 0.")
        self._start = self._told = time.monotonic()
        self._end, self._watcher = self._start + seconds, watcher
        self.progress = Progress(0)

    @property
    def left(self) -> float:
        """Seconds to go."""
        return max(0.0, self._end - time.monotonic())

    def running(self) -> bool:
        """Whether time is left. Long loops ask this often."""
        now = time.monotonic()
        if self._watcher and now - self._told > 0.1:
            self._told = now
            self._watcher(replace(self.progress, seconds=now - self._start))
        return now < self._end

    def part(self, fraction: float = 1.0, most: float = math.inf) -> "Clock":
        """A clock for a share of the time that is left, with the same watcher."""
        inner = Clock(max(1e-9, min(self.left * fraction, most)), self._watcher)
        inner._start, inner._told, inner.progress = self._start, self._told, self.progress
        return inner
