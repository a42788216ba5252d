"""What a buyer waits for: start-up, the first answer, the slider, and each page's first opening.

Chromium draws in software, on the same cores as the server. The pages are opened in order,
each 1.2 s after the one before has come to rest.
"""

import sys
import tempfile
import time
from functools import partial
from pathlib import Path
from statistics import median
from types import SimpleNamespace

from playwright.sync_api import Browser

from benchmarks.browsing import await_heading, chromium, dashboard, event_in_quarters, step
from benchmarks.measuring import Memory, Run, against, against_argsort, duration, report
from benchmarks.tenders import SHARED
from tests.browser.driver import Visitor

PAGES = ("Explore", "Menu", "Rules", "Trade-offs", "Suppliers", "Shortlist")
READY = 2.0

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


def _waited(case: str, run: Run[float], most: float = 0) -> None:
    measured = f"{against_argsort(run)}; the server computes for {duration(run.result)}"
    report(case, measured, f"{most:g} s" if most else "", run.seconds <= most)


def _open(visitor: Visitor, title: str) -> None:
    visitor.page.get_by_test_id("stTopNavLink").filter(has_text=title).first.click()
    await_heading(visitor.page, title)


def _slide(server: SimpleNamespace, visitor: Visitor, name: str) -> None:
    slider = visitor.page.get_by_role("slider").first
    keys = ["End", *["ArrowLeft", "End"] * 3]
    moves = [step(server, visitor, partial(slider.press, key)) for key in keys][::2]
    seconds, used = median(m.seconds for m in moves), median(m.result for m in moves)
    move = Run(seconds, max(m.peak for m in moves), 0, used)
    _waited(f"{name}: a move of the slider to k = 1,000,000", move)


def tour(browser: Browser, name: str, path: Path, most: float = 0) -> None:
    with dashboard() as server, Visitor(browser, server.url) as visitor:
        visitor.page.wait_for_timeout(3000)  # she looks for her file
        upload = visitor.page.locator("input[type=file]").first

        def open_bids() -> None:
            upload.set_input_files(path)
            visitor.page.wait_for_url("**event=*")

        _waited(f"{name}: upload to the first answer", step(server, visitor, open_bids), most)
        for title in PAGES:
            run = step(server, visitor, partial(_open, visitor, title))
            _waited(f"{name}: first opening of {title}", run, most)
            if title == "Explore":
                _slide(server, visitor, name)


def main() -> None:
    with chromium() as browser, tempfile.TemporaryDirectory() as folder:
        start_up(browser)
        tour(browser, "200 x 12, Q = 4", event_in_quarters(Path(folder), 200, 12), READY)
        if (real := SHARED / "bids/portland-2024.xlsx").exists():
            tour(browser, real.name, real)
