"""What a buyer waits for: start-up, the first answer, the slider, and each page's first opening.

Chromium draws in software, on the same cores as the server. The pages are opened in order,
each 1.2 s after the one before has come to rest.
"""

import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

from playwright.sync_api import Browser

from benchmarks.browsing import await_heading, chromium, dashboard, event_in_quarters, step
from benchmarks.measuring import Memory, Run, against, against_argsort, duration, report
from benchmarks.tenders import SHARED
from tests.browser.driver import Visitor

PAGES = ("Explore", "Menu", "Rules", "Trade-offs", "Suppliers", "Shortlist")
READY = 2.0
TOURS = 3

_BARE = """import sys
from streamlit.web import cli
flags = "--server.address=127.0.0.1 --browser.gatherUsageStats=false --server.headless=true"
cli.main(["run", sys.argv[1], *flags.split(), f"--server.port={sys.argv[-1]}"])"""


def _start(browser: Browser, **options: object) -> Run[None]:
    """From the command to the first heading."""
    with browser.new_context() as context:
        page, start = context.new_page(), time.perf_counter()
        with dashboard(**options) as server:
            page.goto(server.url)
            await_heading(page, "")
            peak = Memory(server.process.pid).peak
            return Run(time.perf_counter() - start, peak, peak, None)


def start_up(browser: Browser) -> None:
    with tempfile.TemporaryDirectory() as folder:
        script = Path(folder) / "bare.py"
        script.write_text(
            'import streamlit as st\nst.set_page_config(page_icon="k")\nst.title("A")'
        )
        bare = partial(_start, browser, command=(sys.executable, "-c", _BARE, str(script)))
        pairs = [(_start(browser), bare()) for _ in range(3)]
    ours, theirs = (min(runs, key=lambda run: run.seconds) for runs in zip(*pairs, strict=True))
    report("Start-up, to the first screen", against(ours, "an empty Streamlit app", theirs))


def _open(visitor: Visitor, title: str) -> None:
    visitor.page.get_by_test_id("stTopNavLink").filter(has_text=title).first.click()
    await_heading(visitor.page, title)


def tour(browser: Browser, path: Path, pages: Sequence[str]) -> Iterator[tuple[str, Run[float]]]:
    """Each step's wait, on a fresh server."""
    with dashboard() as server, Visitor(browser, server.url) as visitor:
        page, timed = visitor.page, partial(step, server, visitor)
        page.wait_for_timeout(3000)  # she looks for her file

        def upload() -> None:
            page.locator("input[type=file]").first.set_input_files(path)
            page.wait_for_url("**event=*")

        yield "upload to the first answer", timed(upload)
        for title in pages:
            yield f"first opening of {title}", timed(partial(_open, visitor, title))
            if title == "Explore":
                slide = partial(page.get_by_role("slider").first.press, "End")
                yield "a move of the slider to k = 1,000,000", timed(slide)


def median_waits(
    browser: Browser, name: str, path: Path, pages: Sequence[str] = PAGES, most: float = 0
) -> None:
    tours = [dict(tour(browser, path, pages)) for _ in range(TOURS)]
    for case in tours[0]:
        runs = sorted((waits[case] for waits in tours), key=lambda run: run.seconds)
        run, spread = runs[TOURS // 2], f"{runs[0].seconds:.1f} to {runs[-1].seconds:.1f} s"
        measured = f"{against_argsort(run)}; {spread}; server time {duration(run.result)}"
        report(f"{name}: {case}", measured, f"{most:g} s" if most else "", run.seconds <= most)


def main() -> None:
    with chromium() as browser, tempfile.TemporaryDirectory() as folder:
        start_up(browser)
        made_up = event_in_quarters(Path(folder), 200, 12)
        median_waits(browser, "200 x 12, Q = 4", made_up, most=READY)
        median_waits(browser, "The same, straight to Menu", made_up, ["Menu"], READY)
        if (real := SHARED / "bids/portland-2024.xlsx").exists():
            median_waits(browser, real.name, real)
