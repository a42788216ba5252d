"""The three exports. Each is made when its button is clicked."""

import time
from dataclasses import replace

import streamlit as st

from kbest_app import exports
from kbest_app.memo import memo
from kbest_app.parts import filling
from kbest_app.session import state, work
from kbest_app.session.tender import Tender
from kbest_app.shortlist.entries import Outcome, live_picks
from kbest_app.text.words import escaped
from kbest_core import KBestError, LimitError
from kbest_core.analysis.comparison import Comparison
from kbest_core.analysis.picks import price_pick
from kbest_core.analysis.prices import Prices, price_rules
from kbest_core.writing.decision import Decision, Record
from kbest_core.writing.lines_csv import lines_csv
from kbest_core.writing.text import file_name
from kbest_core.writing.workbook import require_room, workbook

_SLOT = "prices for exports"
_TYPING_SECONDS = 0.5
_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def _prices(current: Tender, found: Outcome) -> tuple[Prices | None, work.Job[Prices] | None]:
    """The rules' prices as the Rules page showed them, or else the job that is still at them."""
    problem, leader = current.problem, current.leader
    if not problem.rules:
        return None, None
    if (seen := leader.prices) and (leader.agrees(seen) or seen.bundle.impossible):
        return seen, None
    held = work.held(_SLOT)
    if held and held.answer and found.first and not leader.agrees(held.answer):
        work.forget(_SLOT)  # another page has since found a better award
    job = work.start(_SLOT, None, lambda job: price_rules(problem, job.clock, found.first))
    if not job.finished(within=max(0, job.started + 0.5 - time.monotonic())):
        return None, job
    try:
        prices = job.future.result()
    except KBestError:
        return None, None
    if prices.award:  # it may be the better one, and the memo must not name two best awards
        current.learn(prices.award, prices.award.evaluated_cost * prices.bundle.proven)
    return prices, None


def buttons(current: Tender, comparison: Comparison, found: Outcome) -> None:
    """A download runs on a thread of its own, so all that it needs is gathered here."""
    event, report, problem = st.session_state["event"], state.reading().report, comparison.problem
    name = exports.event_name(event)
    live, (prices, waiting) = live_picks(), _prices(current, found)

    def latest() -> tuple[Comparison, Record]:
        # The click that asks for a file also sends the note that was being typed.
        time.sleep(_TYPING_SECONDS)
        kept = tuple(price_pick(pick, problem) for pick in tuple(live))
        now = replace(comparison, entries=kept or comparison.entries)
        proof, gone = found.proof(now), exports.withdrawn(kept)
        return now, exports.record(problem, event.files, event.reading, report, proof, gone)

    def decision() -> Decision:
        return exports.decision(name, *latest(), prices)

    def csv() -> bytes:
        now, record = latest()
        return b"".join(lines_csv(now.entries, problem.pricing, record))

    too_large = ""
    try:
        require_room(len(comparison.offered), sum(len(a.table) for _, a in comparison.offered))
    except LimitError as error:
        too_large = str(error)
    files = (
        ("Workbook", "shortlist.xlsx", _XLSX, lambda: workbook(decision())),
        ("Decision memo", "memo.html", "text/html", lambda: memo(decision())),
        ("Lines as CSV", "lines.csv", "text/csv", csv),
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        for label, ending, mime, make in files:
            st.download_button(
                label,
                make,
                file_name(name, f" {ending}"),
                mime,
                key=f"download {label}",
                on_click="ignore",
                type="primary" if mime == _XLSX else "secondary",
                icon=":material/download:",
                disabled=bool((mime == _XLSX and too_large) or (make is not csv and waiting)),
            )
        if waiting:
            text = "Pricing your rules for the workbook and the memo…"
            filling.until(waiting.finished, lambda: st.progress(waiting.spent, text))
        else:
            what = "every winner's prices" if live else "the awards below, with their prices"
            about = f"These hold {what}. Do not send them to a bidder."
            st.caption(escaped(too_large or about), width="stretch")
