"""The dashboard in Chromium, timed from a click until nothing on the page is still coming."""

import os
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from types import SimpleNamespace

from playwright.sync_api import Browser, Page, sync_playwright

from benchmarks.measuring import Memory, Run
from benchmarks.tenders import as_csv, tender
from kbest_core import Scenario
from kbest_core.model.event import Event
from kbest_core.writing.event_file import write_event
from tests.browser.driver import Visitor, launch_chromium, serving

_STILL = 1.2  # seconds; longer than the tick of a part that is filling in

# Resolves, once the page has been at rest for `still` ms, with the time since it was last busy.
_AT_REST = """still => new Promise(resolve => {
    const all = id => [...document.querySelectorAll(`[data-testid="${id}"]`)];
    const busy = () => !document.querySelector("h1")
        || all("stApp")[0].dataset.testScriptState !== "notRunning"
        || ["stProgress", "stSpinner", "stSkeleton"].some(id => all(id).some(e => e.offsetParent))
        || all("stCaptionContainer").some(e => e.innerText.trim().endsWith("…"))
        || all("stPlotlyChart").some(e => e.offsetParent && !e.querySelector(".main-svg"));
    let since, was = true;
    const timer = setInterval(() => {
        const now = performance.now(), is = busy();
        if (is || was) since = now;
        was = is;
        if (now - since > still) { clearInterval(timer); resolve(now - since); }
    }, 10);
})"""


@contextmanager
def chromium() -> Iterator[Browser]:
    with sync_playwright() as playwright:
        yield launch_chromium(playwright)


@contextmanager
def dashboard(**options: object) -> Iterator[SimpleNamespace]:
    """A fresh server, with a `folder` of its own."""
    with tempfile.TemporaryDirectory() as folder, serving(Path(folder), **options) as server:
        server.folder = Path(folder)
        yield server


def event_in_quarters(folder: Path, items: int, suppliers: int) -> Path:
    """A made-up tender saved with Q = 4, so that each page's first opening is at that Q."""
    files = (("bids.csv", as_csv(tender(items, suppliers, tiers=True))),)
    path = folder / "made-up.kbest"
    path.write_bytes(write_event(Event("Made up", files, scenarios=(Scenario(shares=4),))))
    return path


def await_heading(page: Page, text: str) -> None:
    """Looks at every frame, where Playwright's own waits would look up to a second late."""
    page.wait_for_function("t => document.querySelector('h1')?.innerText.includes(t)", arg=text)


def _processor_seconds(process: int) -> float:
    fields = Path(f"/proc/{process}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def step(server: SimpleNamespace, visitor: Visitor, act: Callable[[], object]) -> Run[float]:
    """The wait after an action, with the server's memory and, as the result, its processor time."""
    process = server.process.pid
    memory = Memory(process)
    memory.forget_peak()
    before, used, start = memory.now, _processor_seconds(process), time.perf_counter()
    act()
    rested = visitor.page.evaluate(_AT_REST, _STILL * 1000) / 1000
    seconds = time.perf_counter() - start - rested
    visitor.assert_all_well()
    return Run(seconds, memory.peak, memory.peak - before, _processor_seconds(process) - used)
