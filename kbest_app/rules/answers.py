"""One background job prices the rules and then the wishes, and the page fills in as it goes."""

import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace

import streamlit as st

from kbest_app.parts import filling
from kbest_app.session import work
from kbest_app.session.tender import Tender
from kbest_core import Auction, Scenario
from kbest_core.analysis.prices import Breakdown, Price, Prices
from kbest_core.analysis.prices.bundles import Book
from kbest_core.analysis.prices.faults import Faults
from kbest_core.analysis.prices.wishes import (
    PricedWish,
    Topic,
    pricing_wishes,
    switched_on,
    usual_wishes,
)
from kbest_core.search.conflict import explain

_MOST_LINES_KEPT = 2_000_000
_SECONDS_BETWEEN_DRAWINGS = 1.0


@dataclass(frozen=True)
class Answers:
    """What is known so far. `off` is by position: the bundle with that rule switched on."""

    prices: Prices | None = None
    conflict: str = ""
    wishes: tuple[PricedWish, ...] = ()
    off: dict[int, PricedWish] = field(default_factory=dict)
    working: bool = True

    def about(self, *topics: Topic) -> list[PricedWish]:
        return [priced for priced in self.wishes if priced.wish.topic in topics]

    @property
    def proven(self) -> bool:
        wishes = all(priced.price.proven or priced.refusal for priced in self.wishes)
        return self.prices is not None and self.prices.proven and wishes


@dataclass(eq=False)
class _Kept:
    """What was found outlives a change of rules, so an adopted wish keeps the award it showed."""

    auction: Auction
    settings: Scenario
    book: Book | None = None
    lock: threading.Lock = field(default_factory=threading.Lock)


def _kept(current: Tender) -> _Kept:
    settings = current.scenario.replace(name="", rules=())
    old: _Kept | None = st.session_state.get("price_book")
    if old is None or old.auction is not current.auction or old.settings != settings:
        old = st.session_state["price_book"] = _Kept(current.auction, settings)
    return old


def _compute(job: work.Job[Answers], current: Tender, book: Book, faults: Faults) -> Answers:
    problem, scenario, clock = current.problem, current.scenario, job.clock
    book.include(problem)
    breakdown = Breakdown(book, problem.rules)
    bundle, scale = breakdown.bundle, current.pricing.scale

    def priced_now() -> Prices:
        """The other pages' first award and this page's are one, whoever found it."""
        if (first := current.leader.first) is not None:
            bundle.ledger.learn(bundle, first.forest, round(first.lower_bound * scale))
        if bundle.award:
            current.leader.offer(bundle.award, bundle.low / scale)
        if (prices := breakdown.prices()).proven:
            current.leader.prices = prices  # the exports need not wait for the wishes
        return prices

    off = {
        at: switched_on(scenario, at)
        for at, rule in enumerate(scenario.rules)
        if not rule.enabled and at not in faults.rules
    }
    wishes = [*usual_wishes(book, scenario), *off.values()]
    known = Answers(wishes=tuple(PricedWish(wish, Price()) for wish in wishes))
    for _ in breakdown.narrowing(clock.part(0.5)):
        job.partial = known = replace(known, prices=priced_now())
    if breakdown.price.impossible:
        job.partial = known = replace(known, conflict=str(explain(problem, clock.part(0.5))))
    for priced in pricing_wishes(book, wishes, clock):
        own = {at: priced[wishes.index(wish)] for at, wish in off.items()}
        # A wish may have found a better award for the rules in force.
        job.partial = known = Answers(priced_now(), known.conflict, tuple(priced), own)
    for _ in breakdown.narrowing(clock):
        job.partial = known = replace(known, prices=priced_now())
    current.leader.prices = known.prices
    return replace(known, working=False)


def start(current: Tender, faults: Faults) -> work.Job[Answers]:
    kept = _kept(current)

    def compute(job: work.Job[Answers]) -> Answers:
        # An abandoned job lets go at its next look at the clock, which can be a while.
        if not kept.lock.acquire(timeout=job.seconds / 4):
            return _compute(job, current, Book(current.problem), faults)
        try:
            if kept.book is None or kept.book.line_count > _MOST_LINES_KEPT:
                kept.book = Book(current.problem)
            return _compute(job, current, kept.book, faults)
        finally:
            kept.lock.release()

    current.leader.catch_up()
    held, first = work.held("rule prices"), current.leader.first
    if held and held.answer and first is not None and not current.leader.agrees(held.answer.prices):
        work.forget("rule prices")  # another page has since found a better award
    return work.start("rule prices", None, compute)


def so_far(job: work.Job[Answers]) -> Answers:
    """A quick job is waited for, which spares the page a flicker."""
    if job.finished(within=max(0, job.started + 0.6 - time.monotonic())):
        return job.future.result()
    return job.partial or Answers()


def status(job: work.Job[Answers], shown: Answers, free: Callable[[], bool]) -> None:
    """Always of one height, so that the charts do not move under the pointer."""
    row = st.container(height=44, border=False, horizontal=True, vertical_alignment="center")
    with row:
        if shown.working:
            _watch(job, shown, free)
        elif shown.proven:
            st.caption("Every price on this page is proven.")
        else:
            st.caption("Time ran out on the marked prices. The rest are proven.", width="content")
            work.offer_more_time("rules")


def _watch(job: work.Job[Answers], shown: Answers, free: Callable[[], bool]) -> None:
    """Shows progress, and draws the page again when there is news and it is `free` to."""

    drawn = time.monotonic()

    def news() -> bool:
        # Drawing the page takes time from the job, so a part of the answer waits its turn.
        due = time.monotonic() - drawn > _SECONDS_BETWEEN_DRAWINGS
        return (job.finished() or (due and (job.partial or shown) != shown)) and free()

    text = "Working out prices…"
    if any(priced.price.amount for priced in shown.wishes):
        text = "You can use the prices shown: any not yet proven is marked. Working on the rest…"
    filling.until(news, lambda: st.progress(job.spent, text))
