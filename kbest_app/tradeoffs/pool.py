"""Gathers the awards that every search has found, and prunes them."""

from dataclasses import dataclass

import numpy as np
import streamlit as st

from kbest_app.parts import award_view
from kbest_app.parts.controls import chosen_k
from kbest_app.session import along, far_apart, work
from kbest_app.session.tender import Tender
from kbest_app.text.words import cheapest_word, lots_sentence
from kbest_app.tradeoffs import phrases
from kbest_core import Award, InputError, Ranking, TimeLimitError
from kbest_core.analysis.picks import price_pick
from kbest_core.analysis.tradeoff import TradeOff, alone, prune
from kbest_core.analysis.tradeoff.criteria import COST, Criterion
from kbest_core.model.arrays import Ints
from kbest_core.model.errors import listed
from kbest_core.model.event import Pick
from kbest_core.model.numbers import counted
from kbest_core.model.ranking import Awards
from kbest_core.search.frontier import Frontier


@dataclass(frozen=True, eq=False)
class Pooled:
    """A trade-off, with where its awards came from. The first award is at position 0."""

    found: TradeOff
    sources: list[str]
    shortlisted: Ints  # positions in the pool
    frontier: Frontier | None  # where one search covers the whole trade-off
    cut_short: bool


def safest(current: Tender) -> Ranking | None:
    """At least the k safest awards; None where none was found in time."""
    try:
        ranking = current.ranking(chosen_k(), by="risk")
    except TimeLimitError:
        return None
    if not current.cheapest().proven:
        current.learn(ranking[ranking.evaluated_costs.argmin()])
    return ranking


def gather(current: Tender, criteria: tuple[Criterion, ...]) -> Pooled:
    """The k cheapest awards, a search along each measure, the menu and the shortlist."""
    k = chosen_k()
    rankings = {cheapest_word(current.pricing): current.ranking(k)}
    others = [criterion for criterion in criteria if criterion != COST]
    for criterion in others:  # all start now, so that they share one deadline
        along.search(current, criterion)
    if about_risk(criteria) and (by_risk := safest(current)) is not None:
        rankings["safest"] = by_risk
    menus = _menu(current, wait=len(others) > 1)
    results = [along.result(current, c, "Looking for awards that nothing beats") for c in others]
    searched = [result.awards for result in results]
    picks: tuple[Pick, ...] = st.session_state["event"].shortlist

    def pool(_: object) -> Pooled:
        heads = {word: own.head(k) for word, own in rankings.items()}
        held = _shortlist(current, picks, criteria)
        sources = [
            *(_leading(word, head) for word, head in heads.items()),
            *(
                f"{len(awards):,} from a search along {phrases.noun(c, current.pricing)}"
                for c, awards in zip(others, searched, strict=True)
            ),
            *(f"{len(menu):,} from the menu" for menu in menus),
            *[f"{len(held):,} from the shortlist"] * bool(held),
        ]
        found = prune([*heads.values(), *searched, *menus, *held], criteria)
        frontier = searched[0] if len(searched) == 1 else None
        return Pooled(
            found,
            sources,
            np.arange(len(found.costs) - len(held), len(found.costs)),
            frontier if isinstance(frontier, Frontier) else None,
            not all(result.finished for result in results),
        )

    key = (*rankings.values(), k, criteria, *searched, *menus, *(pick.lines for pick in picks))
    return work.result("trade-off", key, pool, "Comparing the awards")


def _menu(current: Tender, *, wait: bool) -> list[Awards]:
    """Awards that are far apart seldom beat a search along one measure, but may on several."""
    if wait:
        return [far_apart.searched(current).awards]
    job = work.held("menu")
    return [job.answer.awards] if job and job.answer else []


def about_risk(criteria: tuple[Criterion, ...]) -> bool:
    return any(criterion.kind in ("risk", "shortfall") for criterion in criteria)


def _leading(word: str, ranking: Ranking) -> str:
    awards = f"the {word} award" if len(ranking) == 1 else f"the {len(ranking):,} {word} awards"
    return awards if ranking.proven == len(ranking) else f"{awards} found"


def _shortlist(
    current: Tender, picks: tuple[Pick, ...], criteria: tuple[Criterion, ...]
) -> list[Awards]:
    """The shortlisted awards that are still on offer, meet the rules and can be measured."""
    held = []
    for entry in (price_pick(pick, current.problem) for pick in picks):
        if entry.award and not entry.broken:
            try:
                for criterion in criteria:
                    criterion.of(alone(entry.award))
            except InputError:  # it reaches a tier that is blank in a chosen column
                continue
            held.append(alone(entry.award))
    return held


def proof(pooled: Pooled) -> str:
    """What is proven beyond the pool."""
    if pooled.frontier is not None:
        return phrases.proof(pooled.frontier, pooled.found.criteria[1])
    return f"{'Time ran out, and a' if pooled.cut_short else 'A'} better award may exist."


def note(current: Tender, pooled: Pooled) -> str:
    """Which awards were compared, and on what assumptions."""
    found, count = pooled.found, len(pooled.found.front)
    notes = [
        f"{counted(count, 'award')} {'is' if count == 1 else 'are'} unbeaten among "
        f"{listed(pooled.sources, 9)}. Equal awards count once.",
        lots_sentence(current.problem),
    ]
    if about_risk(found.criteria):
        notes += phrases.taken_as_certain(current.auction, current.scenario)
    return " ".join(notes)


def named(current: Tender, found: TradeOff, position: int) -> tuple[Award, str]:
    """An award of the pool, and a name that says what it offers."""
    row = int(found.criteria[0] == COST)
    criterion, pricing = found.criteria[row], current.pricing
    value = phrases.texts(criterion, found.values[row, [position]], pricing)[0]
    return found.award(position), f"{phrases.label(criterion, pricing)} {value}"


def open_at(current: Tender, found: TradeOff, position: float) -> None:
    award_view.open_award(*named(current, found, int(position)))
