"""The open auction under the active scenario, and the answers that every page shares."""

from dataclasses import dataclass
from typing import Any

import streamlit as st

from kbest_app import state, work
from kbest_app.charts import supplier_colours
from kbest_core import Auction, Award, Ranking, Scenario
from kbest_core.model.pricing import Pricing
from kbest_core.search.problem import Problem, make_problem
from kbest_core.search.solve import By, Distinct, rank

MOST_K = 1_000_000
_FIRST_K = 1_000


@dataclass(frozen=True, eq=False)
class Tender:
    problem: Problem

    @property
    def pricing(self) -> Pricing:
        return self.problem.pricing

    @property
    def auction(self) -> Auction:
        return self.pricing.auction

    @property
    def scenario(self) -> Scenario:
        return self.pricing.scenario

    @property
    def colours(self) -> dict[str, str]:
        return supplier_colours(self.auction.suppliers)

    @property
    def adjusted(self) -> bool:
        """Whether evaluated cost differs from cost, so that both must be shown."""
        return bool(self.pricing.adjust_percent.any())

    def money(self, amount: float) -> str:
        """An amount with its currency. The currency is users' text: escape it for Markdown."""
        return self.pricing.money(amount)

    def titled(self, title: str) -> str:
        """The title of a column or axis of amounts."""
        return f"{title} ({self.pricing.currency})" if self.pricing.currency else title

    def money_column(self, title: str, *, signed: bool = False, **options: Any) -> Any:
        form = f"%{'+' if signed else ''},.{self.pricing.decimals}f"
        return st.column_config.NumberColumn(self.titled(title), format=form, **options)

    def ranking(self, k: int, *, by: By = "cost", distinct: Distinct = "any") -> Ranking:
        """At least the k best awards, where there are so many. Cut it with `head` or by slicing.

        Without rules that span items a million come at once, so no move of k solves again.
        """
        slot, problem = f"ranking {by} {distinct}", self.problem
        if distinct != "suppliers":
            k = MOST_K if problem.is_plain else max(k, _FIRST_K)
        held = work.current_key(slot)

        def of_size(size: int) -> Ranking:
            return work.result(
                slot,
                size,
                lambda job: rank(problem, size, job.clock, by=by, distinct=distinct),
                f"Ranking awards by {by}",
            )

        if isinstance(held, int) and (held >= k or _is_complete(slot)):
            return of_size(held)
        return of_size(k)

    def cheapest(self) -> Ranking:
        """The first award under the rules, alone, with its proof. Every page starts from it."""
        return self.ranking(1).head(1)

    def best(self) -> Award:
        return self.ranking(1)[0]

    def first_key(self) -> bytes:
        """For the key of an answer built on the first award, which a longer search may change."""
        return self.ranking(1).forest.lines(0).tobytes()


def _is_complete(slot: str) -> bool:
    """Whether a slot holds every award there is, so that a larger k would find no more."""
    future = st.session_state["jobs"][slot].future
    return future.done() and not future.exception() and future.result().stop == "exhausted"


def current() -> Tender:
    """The tender of the open event. Raises where its scenario does not fit its bids."""
    auction, scenario = state.reading().auction, st.session_state["event"].scenario
    doing = "Pricing the bids"
    return work.result("tender", None, lambda _: Tender(make_problem(auction, scenario)), doing)
