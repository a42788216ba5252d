"""The open auction under the active scenario, and the answers that every page shares."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import streamlit as st

from kbest_app.parts.charts import supplier_colours
from kbest_app.session import state, work
from kbest_app.session.leader import Leader, led_by
from kbest_app.text.names import supplier_labels
from kbest_app.text.words import cheapest_word, first_name
from kbest_core import Auction, Award, Ranking, Scenario, TimeLimitError
from kbest_core.model.pricing import Pricing
from kbest_core.search.engine import search
from kbest_core.search.problem import Problem, make_problem
from kbest_core.search.solve import By, Distinct, rank

MOST_K = 1_000_000
USUAL_K = 1_000
_NEAR = 0.002


@dataclass(frozen=True, eq=False)
class Tender:
    problem: Problem
    leader: Leader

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

    @cached_property
    def labels(self) -> dict[str, str]:
        return supplier_labels(self.auction.suppliers)

    @property
    def first_name(self) -> str:
        """What the buyer knows the first award as, such as "the cheapest award found"."""
        return first_name(self.pricing, bool(self.cheapest().proven))

    @property
    def first_label(self) -> str:
        """The same for a legend or a cell."""
        return cheapest_word(self.pricing).capitalize() + " found" * (not self.cheapest().proven)

    @property
    def premium_title(self) -> str:
        return "Premium, evaluated" if self.adjusted else "Premium"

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
        problem = self.problem
        if problem.is_plain or by != "cost":
            return self._searched(k, by, distinct)
        if k == 1 and distinct == "any":
            return self.cheapest()
        first = self.cheapest()
        try:
            found = self._searched(k, by, distinct)
        except TimeLimitError:
            found = replace(first, stop="time_limit")
        self.learn(found[0], found.lower_bound if distinct == "any" else 0)
        if distinct != "any" or found.forest is first.forest:
            return found
        size, first = max(k, USUAL_K, len(found)), self.cheapest()
        key = (found, self.first_key(), first.proven, first.lower_bound)
        return work.result("led", key, lambda _: led_by(first, found, problem, size), "Ranking")

    def _searched(self, k: int, by: By, distinct: Distinct) -> Ranking:
        slot, problem = f"ranking {by} {distinct}", self.problem
        if distinct != "suppliers":
            k = MOST_K if problem.is_plain else max(k, USUAL_K)
        if (held := work.held(slot)) and isinstance(held.key, int):
            complete = held.answer is not None and held.answer.stop == "exhausted"
            k = held.key if complete else max(k, held.key)
        return work.result(
            slot,
            k,
            lambda job: rank(problem, k, job.clock, by=by, distinct=distinct),
            f"Ranking awards by {by}",
        )

    def cheapest(self) -> Ranking:
        """The first award under the rules, alone, with its proof. Every page starts from it.

        It has a search of its own, since one award is proven far sooner than a list.
        """
        problem, leader = self.problem, self.leader
        if problem.is_plain:
            return self._searched(1, "cost", "any").head(1)

        def find(job: work.Job[None]) -> None:
            # A proof can take the whole time, and she should not wait for it without a figure.
            near = search(problem, 1, job.clock.part(0.1), gap=_NEAR)
            if len(near.forest):
                leader.offer(award := problem.awards(near.forest)[0])
                job.news = f"One found already costs {self.money(award.cost)}."
            found = rank(problem, 1, job.clock)
            # Among equals, the first award must not depend on which page was opened first.
            leader.offer(found[0], found.lower_bound, wins_ties=True)

        searching = f"Searching for {first_name(self.pricing, proven=True)}"
        proven = leader.first is not None and bool(leader.first.proven)
        try:
            work.result("first", None, find, searching, final=proven)
        except TimeLimitError:
            if leader.first is None and not leader.catch_up():
                raise
        if (job := work.held("first")) is not leader.heard:
            leader.heard = job
            leader.catch_up()
        assert leader.first is not None
        return leader.first

    def learn(self, award: Award, bound: float = 0) -> None:
        """Where a search has bettered or proven the first award, draws the page again."""
        self.leader.offer(award, bound)
        if self.leader.catch_up():
            st.rerun()

    def best(self) -> Award:
        return self.cheapest()[0]

    def first_key(self) -> bytes:
        """For the key of an answer built on the first award, which a longer search may change."""
        return self.cheapest().forest.lines(0).tobytes()


def current() -> Tender:
    """The tender of the open event. Raises where its scenario does not fit its bids."""
    auction, scenario = state.reading().auction, st.session_state["event"].scenario

    def price(job: work.Job[Tender]) -> Tender:
        problem = make_problem(auction, scenario, job.clock)
        return Tender(problem, Leader(problem))

    # Final, since more time must not lose what its leader knows.
    return work.result("tender", None, price, "Pricing the bids", final=True)
