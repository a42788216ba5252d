"""What stands at the top of every page: its title, the tender, the rules and the warnings."""

import textwrap
from collections.abc import Sequence

import streamlit as st

from kbest_app import navigation
from kbest_app.exports import event_name
from kbest_app.parts import currencies, samples
from kbest_app.session import state, tender
from kbest_app.text.advice import without_flags
from kbest_app.text.words import escaped
from kbest_core import Scenario
from kbest_core.model.errors import listed
from kbest_core.model.event import Event
from kbest_core.model.numbers import counted


class PageEnded(Exception):
    """Ends a page early, in place of `st.stop()`.

    After that, Streamlit keeps the last page's timed parts, and a late tick of one blanks the tab.
    """


def _in_force(scenario: Scenario) -> list[str]:
    """The rules, and the suppliers' terms that change what an award costs or how it ranks."""
    terms = {
        "Fixed cost": [name for name, own in scenario.suppliers.items() if own.fixed_cost],
        "Adjustment": [name for name, own in scenario.suppliers.items() if own.adjust_percent],
    }
    labels = [f"{kind} for {listed(names, 2)}" for kind, names in terms.items() if names]
    return [rule.label for rule in scenario.active_rules] + labels


def heading(title: str) -> Event:
    """The title and the context. With no bids open it offers some, and ends the page."""
    event = state.event()
    if event is None:
        st.title(title)
        st.info("Open some bids first: upload your own, or try a sample.", icon=":material/info:")
        st.page_link(navigation.page("bids"), label="Upload bids")
        samples.buttons()
        raise PageEnded
    auction = state.reading().auction
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.title(title, width="content", anchor=False)
        sizes = (
            f"{counted(len(auction.items), 'item')}, {counted(len(auction.suppliers), 'supplier')}"
        )
        st.caption(escaped(f"{event_name(event)} · {sizes}"), width="stretch")
        if event.shortlist and title != "Shortlist":
            st.page_link(navigation.page("shortlist"), label=f"{len(event.shortlist)} shortlisted")
        navigation.link_onward(title)
    with st.container():
        if labels := _in_force(event.scenario):
            badges = " · ".join(f":blue-background[{escaped(label)}]" for label in labels)
            st.markdown(f"Rules in force: {badges}")
    return event


def begin(title: str) -> tender.Tender:
    """The top of a page that needs the priced tender."""
    heading(title)
    if currencies.rates_missing(auction := state.reading().auction):
        text = f"The bids are in {listed(auction.currencies)}. Set the rates to compare them."
        st.info(escaped(text), icon=":material/currency_exchange:")
        st.page_link(navigation.page("bids"), label="Set the exchange rates")
        raise PageEnded
    current = tender.current()
    current.leader.catch_up()
    warnings([*current.auction.warnings, *current.problem.warnings])
    return current


def warnings(texts: Sequence[str]) -> None:
    """The first warning in sight, and all of them a click away."""
    with st.container():
        if texts := [without_flags(text) for text in texts]:
            first = textwrap.shorten(texts[0], 110, placeholder="…")
            label = escaped(f"{counted(len(texts), 'warning')}: {first}")
            with st.expander(label, icon=":material/warning:"):
                st.markdown("\n".join(f"- {escaped(text)}" for text in texts))


def answer(sentence: str) -> None:
    """The one sentence that a page opens on."""
    st.subheader(escaped(sentence), anchor=False)
