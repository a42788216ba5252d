"""The server's time for a move of the k slider, once the page has filled in."""

import logging
import statistics
import time

from streamlit.testing.v1 import AppTest

from benchmarks.common import argsort_seconds, report, tender
from kbest_app.locations import PAGES, SHELL
from kbest_core import Scenario
from kbest_core.model.event import Event
from kbest_core.reading import Reading, Report


def main() -> None:
    logging.disable(logging.WARNING)  # Streamlit warns that no browser is attached
    page = AppTest.from_file(SHELL, default_timeout=120)
    page.session_state["event"] = Event("Made up", (), scenarios=(Scenario(shares=4),))
    page.session_state["reading"] = Reading(tender(200, 12, tiers=True), Report(()))
    page.switch_page(str(PAGES / "explore.py")).run()
    jobs = page.session_state["jobs"]
    for job in list(jobs.values()):
        job.finished(within=60)
    solved, seconds = jobs["ranking cost any"], []
    for k in [1_000_000, 500_000] * 5:
        start = time.perf_counter()
        page.select_slider(key="k").set_value(k).run()
        seconds.append(time.perf_counter() - start)
    assert not page.error and not page.exception
    move, same = statistics.median(seconds[::2]), jobs["ranking cost any"] is solved
    measured = f"{move * 1e3:.0f} ms, {move / argsort_seconds():.2f} argsorts"
    target = "no new solve, about 300 ms"
    report("200 x 12, Q = 4: a move to k = 1,000,000", measured, target, same and move < 0.33)
