"""The server's memory while five visitors slide k, change their minds, and leave."""

from contextlib import ExitStack

from benchmarks.browsing import chromium, dashboard, event_in_quarters
from benchmarks.measuring import Memory, report
from tests.browser.driver import Visitor

VISITORS = 5
MOVES = 500
SPLITS = ("In steps of 50%", "In steps of 25%") * 4
LEVEL = 1.1  # the last reading over the first

# Up to a million and far down again, so that no move repeats the one before.
_KEYS = ["End", *["ArrowLeft"] * 9]


def _slide(visitors: list[Visitor], moves: int) -> None:
    """All move at once, and each waits for her page."""
    for move in range(moves // len(visitors)):
        for visitor in visitors:
            visitor.page.get_by_role("slider").first.press(_KEYS[move % len(_KEYS)])
        visitors[0].page.wait_for_timeout(250)  # the slider sends its value after a pause
        for visitor in visitors:
            visitor.page.locator('[data-test-script-state="notRunning"]').wait_for()


def _level(case: str, readings: list[float], memory: Memory) -> None:
    measured = f"{', '.join(f'{held:,.0f}' for held in readings)} MB; peak {memory.peak:,.0f} MB"
    report(case, measured, f"within {LEVEL - 1:.0%}", readings[-1] <= readings[0] * LEVEL)


def main() -> None:
    with chromium() as browser, dashboard() as server, ExitStack() as stack:
        memory, event = Memory(server.process.pid), event_in_quarters(server.folder, 200, 12)
        visitors, readings = [], []
        for _ in range(VISITORS):
            visitors.append(visitor := stack.enter_context(Visitor(browser, server.url)))
            visitor.upload(event)
            visitor.go("Explore")
            readings.append(memory.now)
        arrivals = ", ".join(f"{held:,.0f}" for held in readings)
        report("200 x 12, Q = 4: as each visitor opens a million awards", f"{arrivals} MB")

        readings = []
        for _ in range(5):
            _slide(visitors, MOVES // 5)
            readings.append(memory.now)
        _level(f"After each fifth of {MOVES} slider moves by all five", readings, memory)

        readings = []
        for split in SPLITS:
            for visitor in visitors:
                visitor.choose("Split an item between suppliers", split)
            readings.append(memory.now)
        _level("After every second change of split by all five", readings[1::2], memory)
        for visitor in visitors:
            visitor.assert_all_well()
