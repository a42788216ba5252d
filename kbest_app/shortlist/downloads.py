"""The three exports. Each is made when its button is clicked."""

import time
from dataclasses import replace

import streamlit as st

from kbest_app import exports
from kbest_app.memo import memo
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

_TYPING_SECONDS = 0.5
_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def buttons(current: Tender, comparison: Comparison, found: Outcome) -> None:
    """A download runs on a thread of its own, so all that it needs is gathered here."""
    event, report, problem = st.session_state["event"], state.reading().report, comparison.problem
    live, pricing_job = live_picks(), None
    shown = current.leader.prices
    seen = shown if problem.rules and current.leader.agrees(shown) else None
    if problem.rules and not seen:
        pricing_job = work.start(
            "prices for exports",
            found.first and current.first_key(),
            lambda job: price_rules(problem, job.clock, found.first),
        )

    def prices() -> Prices | None:
        try:
            return pricing_job.future.result() if pricing_job else seen
        except KBestError:
            return None

    def latest() -> tuple[Comparison, Record]:
        # The click that asks for a file also sends the note that was being typed.
        time.sleep(_TYPING_SECONDS)
        kept = tuple(price_pick(pick, problem) for pick in tuple(live))
        now = replace(comparison, entries=kept or comparison.entries)
        proof, gone = found.proof(now), exports.withdrawn(kept)
        return now, exports.record(problem, event.files, event.reading, report, proof, gone)

    def decision() -> Decision:
        return exports.decision(event.name, *latest(), prices())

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
                file_name(event.name, f" {ending}"),
                mime,
                key=f"download {label}",
                on_click="ignore",
                type="primary" if mime == _XLSX else "secondary",
                icon=":material/download:",
                disabled=mime == _XLSX and bool(too_large),
            )
        about = "These hold every winner's prices, so they are for your side only."
        st.caption(escaped(too_large or about), width="stretch")
