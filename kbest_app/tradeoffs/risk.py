"""Delivery risk: the buyer's probabilities, what is at stake, and the safest awards."""

import math

import numpy as np
import pandas as pd
import streamlit as st

from kbest_app.parts import award_view, tables
from kbest_app.parts.controls import chosen_k
from kbest_app.session import state, work
from kbest_app.session.tender import Tender
from kbest_app.text.words import chance_text, escaped, proof_sentence
from kbest_app.tradeoffs import choices, phrases, pool
from kbest_core.analysis.tradeoff import NEAR_ZERO
from kbest_core.analysis.tradeoff.criteria import COST, Criterion, exposure, supplier_chances
from kbest_core.model.auction import fold
from kbest_core.model.numbers import exact

_ROWS = 200


def _store(supplier: str, key: str) -> None:
    scenario, typed = st.session_state["event"].scenario, st.session_state[key]
    name = next((own for own in scenario.suppliers if fold(own) == fold(supplier)), supplier)
    chance = None if typed is None else float(exact(round(typed, 9)) / 100)
    everyone = scenario.to_dict().get("suppliers", {})
    everyone.setdefault(name, {})["delivery_probability"] = chance
    kept = {
        own: terms for own, terms in everyone.items() if terms != {"delivery_probability": None}
    }
    state.set_scenario(scenario.replace(suppliers=kept))


def inputs() -> None:
    """One box a supplier. It reads the scenario alone, so it is there to undo what cannot work."""
    auction, scenario = state.reading().auction, st.session_state["event"].scenario
    quoted = ~np.isnan(auction.bids.delivery_probability)
    if not (chances := supplier_chances(auction, scenario)):
        return
    where = " It applies where the bids give none." if quoted.any() else ""
    st.markdown(f"Type the chance, in percent, that an item from each supplier arrives.{where}")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        for name, chance in chances.items():
            key = f"chance of {name}"
            shown = None if chance is None else float(exact(chance) * 100)
            if st.session_state.get(key, -1) != shown:  # setting it anyway would undo her typing
                st.session_state[key] = shown
            st.number_input(
                escaped(name),
                min_value=min(0.01, shown or 1.0),
                max_value=100.0,
                value=None,
                step=0.5,
                format="%g",
                placeholder="Not set",
                key=key,
                on_change=_store,
                args=(name, key),
                width=200,
            )
    for text in phrases.taken_as_certain(auction, scenario):
        st.warning(escaped(text), icon=":material/warning:")


def at_stake(current: Tender, criteria: tuple[Criterion, ...]) -> None:
    """The first award's risks. The loss of its largest supplier needs no probabilities."""
    best = current.best()
    largest, spend = max(best.spend.items(), key=lambda own: own[1])
    lost = (
        f"{current.money(spend)} is exposed if its largest supplier, {largest}, fails altogether."
    )
    if not current.pricing.has_risk:
        st.markdown(escaped(f"In {current.first_name}, {lost}"))
        return
    unlikely = math.exp(-best.risk) < NEAR_ZERO
    facts = [
        f"the chance that everything arrives is {chance_text(best.risk)}",
        f"{current.money(best.shortfall)} of spend is expected not to arrive",
    ]
    lead = f"In {current.first_name}, {', and '.join(facts[::-1] if unlikely else facts)}."
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(escaped(f"{lead} {lost}"), width="stretch")
        st.button(
            "Trade cost against risk",
            icon=":material/arrow_upward:",
            disabled=pool.about_risk(criteria[:2]),
            on_click=choices.choose,
            args=(COST, Criterion("shortfall" if unlikely else "risk")),
        )
    st.caption(phrases.INDEPENDENT)


def safest(current: Tender) -> None:
    """The k safest awards, with cost breaking ties."""
    if (ranking := pool.safest(current)) is None:
        st.caption("The safest awards were not found in the time allowed.")
        work.offer_more_time("safest")
        return
    ranking = ranking.head(chosen_k())
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.markdown("Click a row to open it.", width="stretch")
        start = 0
        if len(ranking) > _ROWS:
            start = st.number_input("From rank", 1, len(ranking), step=_ROWS, width=170) - 1
    shown = ranking.take(slice(start, start + _ROWS))
    largest, spend = exposure(shown)
    rows = {
        "rank": np.arange(len(shown)) + start + 1,
        "chance": np.exp(-shown.risk) * 100,
        "shortfall": shown.shortfall,
        "cost": shown.costs,
        "evaluated": shown.evaluated_costs,
        "extra": shown.evaluated_costs - current.best().evaluated_cost,
        "largest": largest,
        "exposed": spend,
    }
    columns = {
        "rank": st.column_config.NumberColumn("Rank", format="localized"),
        "chance": st.column_config.NumberColumn("Everything arrives", format="%.5g%%"),
        "shortfall": current.money_column("Expected not to arrive"),
        "cost": current.money_column("Cost"),
        "evaluated": current.money_column("Evaluated cost") if current.adjusted else None,
        "extra": current.money_column(current.premium_title),
        "largest": "Largest supplier",
        "exposed": current.money_column("Its spend"),
    }
    tables.clickable(
        pd.DataFrame(rows),
        "safest",
        lambda row: award_view.open_award(shown[row], f"Safest {start + row + 1:,}", lasting=False),
        column_config=columns,
        height="auto" if len(shown) < 7 else 280,
    )
    st.caption(escaped(f"{proof_sentence(ranking, 'risk')} Cost breaks ties."))
    if ranking.stop == "time_limit":
        work.offer_more_time("safest")
