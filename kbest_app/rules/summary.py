"""The answer that the Rules page opens on."""

import streamlit as st

from kbest_app.parts import frame
from kbest_app.rules import wording
from kbest_app.rules.answers import Answers
from kbest_app.session.tender import Tender
from kbest_app.text.words import escaped, lots_sentence
from kbest_core.model.numbers import counted


def _first_wish(current: Tender, known: Answers) -> str:
    """The price of three suppliers, or of the nearest number that is possible and not free."""
    priced = [p for p in known.about("count") if p.price.amount and p.wish.count]
    if not priced:
        return ""
    best = min(priced, key=lambda p: abs((p.wish.count or 0) - 3))
    amount, most = best.price.amount or 0, best.wish.count or 0
    who = "a single supplier" if most == 1 else f"at most {counted(most, 'supplier')}"
    extra = current.money(amount) + wording.share_of(amount, best.base_cost)
    return f"; using {who} would add {wording.hedge(best.price)}{extra}"


def show(current: Tender, known: Answers) -> None:
    prices, pricing, notes = known.prices, current.pricing, []
    if prices is None:
        frame.answer("Pricing your rules…" if current.problem.rules else "Pricing the bids…")
    elif not prices.rules:
        frame.answer(f"{wording.base_sentence(prices, pricing)}{_first_wish(current, known)}.")
    else:
        frame.answer(wording.headline(prices, pricing, working=known.working))
        if known.conflict:
            st.error(escaped(known.conflict), icon=":material/error:")
        elif not prices.bundle.impossible:
            notes += [wording.proof(prices, pricing), lots_sentence(current.problem)]
    if prices and prices.award and current.adjusted:
        paid = current.money(prices.award.cost)
        notes.append(f"Prices include your adjustments. You would pay {paid}.")
    if notes:
        st.caption(escaped(" ".join(notes)))
