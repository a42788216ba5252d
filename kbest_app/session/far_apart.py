"""The search for a menu, whose awards the Menu and Trade-offs pages both show."""

import threading
from collections.abc import Callable
from dataclasses import dataclass

import streamlit as st

from kbest_app.session import work
from kbest_app.session.tender import Tender
from kbest_core.analysis.local_search.starts import starting_list
from kbest_core.analysis.menu import Menu
from kbest_core.analysis.menu.spread import spread_menu

SIZE_KEY, WITHIN_KEY = "menu_size", "menu_within"
_DRAWING_SECONDS = 1.5


@dataclass(frozen=True)
class Wish:
    size: int = 8
    within: float = 0.01
    k: int | None = None  # how many awards to cluster; None for a search


def _search(current: Tender) -> tuple[Wish, Callable[[work.Job[Menu]], Menu]]:
    asked, problem, first = st.session_state, current.problem, current.cheapest()
    wish = Wish(asked.get(SIZE_KEY, Wish.size), asked.get(WITHIN_KEY, Wish.within))

    def search(job: work.Job[Menu]) -> Menu:
        listed = starting_list(problem, first, job.clock.part(0.3))
        return spread_menu(problem, listed, wish.size, wish.within, job.clock)

    return wish, search


def begin(current: Tender) -> None:
    """Starts the search once the browser has had time to draw, or the menu is asked for."""
    (wish, search), asked = _search(current), _asked()

    def later(job: work.Job[Menu]) -> Menu:
        asked.wait(_DRAWING_SECONDS)
        return search(job)

    work.start("menu", wish, later)


def _asked() -> threading.Event:
    return st.session_state.setdefault("menu_asked", threading.Event())


def searched(current: Tender) -> Menu:
    """The menu for the Menu page's controls as they stand."""
    problem, first, (wish, search) = current.problem, current.cheapest(), _search(current)
    _asked().set()

    def menu() -> Menu:
        return work.result("menu", wish, search, "Searching for awards that differ")

    if not problem.is_plain:
        current.learn(menu().awards[0])
        # The key leaves out the first award, so a menu that has just bettered it is kept.
        if menu().awards.evaluated_costs[0] > first.evaluated_costs[0]:
            work.forget("menu")
    return menu()
