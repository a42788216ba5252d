"""The server's time for a move of the k slider, once the page has filled in."""

import logging

from streamlit.testing.v1 import AppTest

from benchmarks.measuring import against_argsort, measure, report
from benchmarks.tenders import tender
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
    solved, moves = jobs["ranking cost any"], []
    for k in [1_000_000, 500_000] * 5:
        moves.append(measure(page.select_slider(key="k").set_value(k).run, 1))
    assert not page.error and not page.exception
    median = sorted(moves[::2], key=lambda run: run.seconds)[2]
    met = jobs["ranking cost any"] is solved and median.seconds < 0.33
    case, target = "200 x 12, Q = 4: a move to k = 1,000,000", "no new solve, about 300 ms"
    report(case, against_argsort(median), target, met)
