"""The base currency and the exchange rates."""

from functools import partial

import streamlit as st

from kbest_app.parts.widgets import control
from kbest_app.session import state
from kbest_app.text.words import escaped
from kbest_core import Auction, InputError, Scenario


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


def show(auction: Auction) -> None:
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
