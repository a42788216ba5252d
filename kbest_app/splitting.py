"""Says where a cap on spend would cost far less if large items could be split.

No rule across items splits an item by itself, so with one very large item the best award may meet
a cap only by paying more for the others.
"""

from collections.abc import Callable

import streamlit as st

from kbest_app import filling, state, work
from kbest_app.tender import Tender
from kbest_app.words import escaped, small_percent
from kbest_core import Award, KBestError
from kbest_core.search.clock import Clock
from kbest_core.search.engine import search
from kbest_core.search.problem import make_problem

_SHARES = 4
_LARGE_ITEM = 0.01  # of the spend
_WORTH_SAYING = 0.002  # of the cost


def _split_cost(current: Tender, clock: Clock) -> float | None:
    """The evaluated cost of a good award in quarters."""
    try:
        problem = make_problem(current.auction, current.scenario.replace(shares=_SHARES))
        found = search(problem, 1, clock, gap=_WORTH_SAYING / 2)
    except KBestError:
        return None
    return int(found.objective[0]) / current.pricing.scale if len(found.forest) else None


def offer(current: Tender, best: Award | None, free: Callable[[], bool] = lambda: True) -> None:
    """`best` is None where no award meets the rules. `free` says if the page may be redrawn."""
    problem, scenario = current.problem, current.scenario
    capped = problem.form.caps or problem.form.spreads
    if scenario.shares is not None or not capped or problem.item_weights.max() < _LARGE_ITEM:
        return
    job = work.start("split cost", None, lambda job: _split_cost(current, job.clock.part(0.5)))
    if not job.finished():
        filling.until(lambda: job.finished() and free(), lambda: None)
        return
    if (cost := job.future.result()) is None:
        return
    gain = "your rules can be met"
    if best:
        saving = best.evaluated_cost - cost
        if saving <= _WORTH_SAYING * best.evaluated_cost:
            return
        amount = f"{current.money(saving)} ({small_percent(saving / best.evaluated_cost)})"
        gain = f"an award meets your rules for {amount} less"
        gain += " in evaluated cost" * current.adjusted
    with st.container(horizontal=True, vertical_alignment="center"):
        text = f"If items may be split between suppliers in steps of 25%, {gain}."
        st.info(escaped(text), icon=":material/lightbulb:")
        st.button(
            "Allow such splits",
            on_click=state.set_scenario,
            args=(scenario.replace(shares=_SHARES),),
        )
