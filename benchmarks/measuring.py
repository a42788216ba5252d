"""Time and peak memory of a piece of work, and one way to print a result. Needs Linux."""

import ctypes
import gc
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Generic, TypeVar

import numpy as np

T = TypeVar("T")


class Memory:
    """What a process holds, in MB."""

    def __init__(self, process: int | str = "self") -> None:
        self._folder = Path(f"/proc/{process}")

    def _read(self, key: str) -> float:
        status = (self._folder / "status").read_text()
        return int(status.split(f"{key}:")[1].split()[0]) * 1024 / 1e6

    @property
    def now(self) -> float:
        return self._read("VmRSS")

    @property
    def peak(self) -> float:
        return self._read("VmHWM")

    def forget_peak(self) -> None:
        (self._folder / "clear_refs").write_text("5")


@dataclass(frozen=True)
class Run(Generic[T]):
    seconds: float
    peak: float  # MB in the whole process, with its imports and the input
    added: float  # MB of that which came with the work
    result: T

    def __str__(self) -> str:
        return f"{duration(self.seconds)}, peak {self.peak:,.0f} MB"

    @cached_property
    def argsorts(self) -> float:
        """The yardstick is timed anew for each case, as a shared machine's speed drifts."""
        return self.seconds / argsort_seconds()


def measure(work: Callable[[], T], repeats: int = 3) -> Run[T]:
    """The least time of several runs, their peak memory, and the last result."""
    gc.collect()
    ctypes.CDLL(None).malloc_trim(0)  # or memory freed by an earlier case would count here
    memory, seconds = Memory(), []
    memory.forget_peak()
    before = memory.now
    for _ in range(repeats):
        result = None  # so that two results are never held at once
        start = time.perf_counter()
        result = work()
        seconds.append(time.perf_counter() - start)
    return Run(min(seconds), memory.peak, memory.peak - before, result)


def argsort_seconds() -> float:
    """The yardstick: one `np.argsort` of a million random int64."""
    numbers = np.random.default_rng(0).integers(0, 2**63, 10**6)
    return measure(lambda: np.argsort(numbers), 5).seconds


def duration(seconds: float) -> str:
    if seconds < 1:
        return f"{seconds * 1e3:.{1 if seconds < 0.01 else 0}f} ms"
    return f"{seconds:.1f} s"


def against_argsort(run: Run) -> str:
    """For work that no other program does."""
    return f"{run}; {run.argsorts:,.1f} argsorts"


def against(run: Run, name: str, peer: Run) -> str:
    ratio = run.seconds / peer.seconds
    compared = f"{1 / ratio:,.0f} times faster" if ratio < 0.1 else f"{ratio:.2f} times its time"
    return f"{run}; {name} {peer}; {compared}"


def report(case: str, measured: str, target: str = "", met: bool = True) -> None:
    verdict = f"  [{target}: {'met' if met else 'MISSED'}]" if target else ""
    print(f"{case}\n    {measured}{verdict}", flush=True)
