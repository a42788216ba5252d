"""The search for a menu, whose awards the Menu and Trade-offs pages both show."""

from dataclasses import dataclass

import streamlit as st

from kbest_app.session import work
from kbest_app.session.tender import Tender
from kbest_core.analysis.local_search.starts import starting_list
from kbest_core.analysis.menu import Menu
from kbest_core.analysis.menu.spread import spread_menu

SIZE_KEY, WITHIN_KEY = "menu_size", "menu_within"


@dataclass(frozen=True)
class Wish:
    size: int = 8
    within: float = 0.01
    k: int | None = None  # how many awards to cluster; None for a search


def searched(current: Tender) -> Menu:
    """The menu for the Menu page's controls as they stand."""
    asked, problem, first = st.session_state, current.problem, current.cheapest()
    wish = Wish(asked.get(SIZE_KEY, Wish.size), asked.get(WITHIN_KEY, Wish.within))

    def search(job: work.Job[Menu]) -> Menu:
        listed = starting_list(problem, first, job.clock.part(0.3))
        return spread_menu(problem, listed, wish.size, wish.within, job.clock)

    def menu() -> Menu:
        return work.result("menu", wish, search, "Searching for awards that differ")

    if not problem.is_plain:
        current.learn(menu().awards[0])
        # The key leaves out the first award, so a menu that has just bettered it is kept.
        if menu().awards.evaluated_costs[0] > first.evaluated_costs[0]:
            work.forget("menu")
    return menu()
