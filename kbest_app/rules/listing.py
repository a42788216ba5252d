"""The rules as sentences, each with its switch, its prices and a way to edit or delete it."""

from functools import partial

import streamlit as st

from kbest_app.parts.widgets import action, control
from kbest_app.rules import edits, form, wording
from kbest_app.rules.answers import Answers
from kbest_app.session import state
from kbest_app.text.words import escaped
from kbest_core.analysis.prices import ALONE, SAVING, Price
from kbest_core.analysis.prices.faults import Faults
from kbest_core.analysis.prices.wishes import PricedWish
from kbest_core.model.pricing import Pricing
from kbest_core.model.rules import Rule

ROW = (4.6, 4, 2)  # words, prices, buttons
_ALONE = "What this rule adds by itself, against having no rules."
_MARGINAL = "What dropping only this rule would save, with the others kept."
_OTHERS = "What the other rules would add, against having no rules."


def price_cell(
    price: Price, pricing: Pricing, working: bool, base: float | None = None, remark: str = ""
) -> None:
    """A price with its part of `base`, and under it a remark and the doubt about it."""
    text = wording.figure(price, pricing, working=working)
    if price.amount is None:
        shown = f":{'red' if price.proven else 'gray'}[{escaped(text)}]"
    else:
        shown = f"**{escaped(text)}** {escaped(wording.share_of(price.amount, base))}"
    under = "; ".join(filter(None, [remark, wording.doubt(price, pricing)]))
    st.markdown(shown + (f"  \n:small[:gray[{escaped(under)}]]" if under else ""))


def _if_on(priced: PricedWish, pricing: Pricing, working: bool) -> str:
    price = priced.price
    if price.amount is not None:
        extra = wording.hedge(price) + pricing.money(price.amount)
        return f"Off. With it on, your rules would add {extra} in all."
    if price.impossible:
        return "Off. With it on, no award could meet your rules."
    late = "" if working else "With it on, no award was found in time."
    return f"Off. {priced.refusal or late}"


def _replace(at: int, old: Rule, *new: Rule) -> None:
    """Unchecked: switching off and deleting are how a scenario is mended."""
    state.set_scenario(edits.scenario().replace(rules=edits.rules_with(at, old, *new)))


def _switch(at: int, rule: Rule, on: bool) -> None:
    _replace(at, rule, rule.model_copy(update={"enabled": on}))


def show(faults: Faults, known: Answers, pricing: Pricing | None) -> None:
    """`pricing` is None where the scenario does not fit the bids, and then there are no prices."""
    rules, prices = edits.scenario().rules, known.prices
    heading, without = prices.without_each() if prices else (SAVING, [])
    first, middle, last = st.columns(ROW, vertical_alignment="center")
    first.markdown("**Your rules**" if rules else "**No rules yet.** Add one, or adopt one below.")
    if pricing and any(rule.enabled for rule in rules):
        alone, marginal = middle.columns(2)
        alone.caption(ALONE, help=_ALONE)
        marginal.caption(heading, help=_MARGINAL if heading == SAVING else _OTHERS)
    with last.container(horizontal_alignment="right"):
        st.button("Add a rule", type="primary", on_click=form.open_form)
    priced = zip([own.alone for own in prices.rules] if prices else [], without, strict=True)
    for at, rule in enumerate(rules):
        first, middle, last = st.columns(ROW, vertical_alignment="center")
        key = f"rule_{at}_{hash(rule.model_copy(update={'enabled': True}))}"
        with first:
            words = f"{rule.name}: {rule.sentence()}" if rule.name else rule.sentence()
            control(st.toggle, words, f"{key}_on", rule.enabled, partial(_switch, at, rule))
            if at in faults.rules:
                st.markdown(f":red[{escaped(f'This rule needs mending: {faults.rules[at]}')}]")
        if pricing and rule.enabled:
            both = next(priced, (Price(), Price()))
            for column, price in zip(middle.columns(2), both, strict=True):
                with column:
                    price_cell(price, pricing, known.working)
        elif pricing and at in known.off:
            middle.caption(escaped(_if_on(known.off[at], pricing, known.working)))
        with last.container(horizontal=True, horizontal_alignment="right"):
            action("Edit", partial(form.open_form, at, rule), key=f"{key}_edit", type="tertiary")
            action("Delete", partial(_replace, at, rule), key=f"{key}_delete", type="tertiary")
