"""Which sections are awarded, and in which currency."""

from functools import partial

import streamlit as st

from kbest_app import state
from kbest_app.bids import intake
from kbest_app.bids.widgets import control
from kbest_app.words import escaped
from kbest_core import Auction, InputError, Scenario
from kbest_core.model.auction import fold
from kbest_core.model.numbers import counted
from kbest_core.reading import Report

_MOST_BOXES = 30


def sections(report: Report) -> None:
    st.markdown("**Sections to award**")
    if not report.sections:
        st.caption("These bids have no sections or categories.")
        return
    st.caption("Leave out a section, such as the alternates, and no award includes its items.")
    if len(report.sections) > _MOST_BOXES:
        names = [section.name for section in report.sections]
        skipped = [section.name for section in report.sections if section.skipped]
        skip = lambda chosen: intake.choose(skip_sections=chosen)  # noqa: E731
        control(st.multiselect, "Left out", "skipped_sections", skipped, skip, names)
        return
    for at, section in enumerate(report.sections):
        label = f"{section.name} ({counted(section.items, 'item')})"
        include = partial(_include, section.name)
        control(st.checkbox, label, f"section_{at}", not section.skipped, include)


def _include(name: str, included: bool) -> None:
    others = [other for other in intake.options().skip_sections if fold(other) != fold(name)]
    intake.choose(skip_sections=others if included else [*others, name])


def _scenario() -> Scenario:
    found: Scenario = st.session_state["event"].scenario
    return found


def _base(auction: Auction) -> str:
    """As set, or else the only currency without a rate, or else the one quoted most."""
    currency = _scenario().currency
    unrated = [code for code in auction.currencies if code not in currency.rates]
    return currency.base or max(unrated, key=auction.bids.currency.tolist().count, default="")


def rates_missing(auction: Auction) -> bool:
    rates, base = _scenario().currency.rates, _base(auction)
    return any(code != base and code not in rates for code in auction.currencies)


def currencies(auction: Auction) -> None:
    st.markdown("**Currency**")
    base, rates = _base(auction), _scenario().currency.rates
    with st.container(horizontal=True):
        control(
            st.selectbox,
            "Compare the bids in",
            "base_currency",
            base or None,
            _set_base,
            list(dict.fromkeys(filter(None, [*auction.currencies, base, "USD", "EUR", "GBP"]))),
            accept_new_options=True,
            placeholder="Choose or type a code",
            width=220,
        )
        for code in auction.currencies:
            if code != base:
                control(
                    st.number_input,
                    f"{base} for one {code}",
                    f"rate_{code}",
                    rates.get(code),
                    partial(_set_rate, base, code),
                    min_value=0.0,
                    format="%.10g",
                    placeholder="Type the rate",
                    width=220,
                )
    notes = ["Rates go into the exports, and quoted prices stay in sight under Prices."]
    notes = notes * any(code != base for code in auction.currencies)
    if (auction.bids.currency == "").any():
        notes.append(f"Prices that name no currency are taken to be in {base or 'this one'}.")
    st.caption(escaped(" ".join(notes)))


def _set_base(code: str | None) -> None:
    """Rates are to the base, so another base needs new ones. A guess would misprice silently."""
    base = (code or "").strip().upper()
    if base and not (len(base) == 3 and base.isalpha()):
        raise InputError(f'"{code}" is not a currency code. Type three letters, such as CHF.')
    _set_currency(base, {})


def _set_rate(base: str, code: str, rate: float | None) -> None:
    if rate == 0:
        raise InputError(f"The rate for {code} must be above zero.")
    rates = _scenario().currency.rates | {code: rate}
    _set_currency(base, {key: value for key, value in rates.items() if value})


def _set_currency(base: str, rates: dict[str, float]) -> None:
    """Every scenario that had the same rates as the active one follows it."""
    old, new = _scenario().currency, {"base": base, "rates": rates}
    scenarios = st.session_state["event"].scenarios
    state.change(
        scenarios=tuple(s.replace(currency=new) if s.currency == old else s for s in scenarios)
    )
