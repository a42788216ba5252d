"""Changes to the scenarios. One that does not fit the bids is refused whole, and says why."""

from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from kbest_app.session import state
from kbest_app.text.words import escaped
from kbest_core import InfeasibleError, InputError, Scenario
from kbest_core.analysis.prices.faults import find_faults
from kbest_core.model.errors import nearest
from kbest_core.model.rules import Rule
from kbest_core.search.problem import make_problem


def scenario() -> Scenario:
    found: Scenario = st.session_state["event"].scenario
    return found


def _complaints(about: Scenario) -> list[str]:
    auction = state.reading().auction
    faults = find_faults(auction, about)
    strangers = [
        f'No supplier in the bids is called "{name}". {nearest(name, auction.suppliers)}'
        for name in faults.strangers
    ]
    rules = [f"{about.rules[at].place}: {text}" for at, text in faults.rules.items()]
    return [*strangers, *filter(None, [faults.settings]), *rules]


def check(new: Scenario, old: Scenario) -> None:
    """Refuses a fault that `old` does not have, so that several can be mended one at a time."""
    before, after = _complaints(old), _complaints(new)
    if brought := [text for text in after if text not in before]:
        raise InputError("\n".join(brought))
    if not after and (problem := _deeper_fault(new)) and problem != _deeper_fault(old):
        raise InputError(problem)


def _deeper_fault(about: Scenario) -> str:
    try:
        make_problem(state.reading().auction, about)
    except InputError as error:
        return str(error)
    except InfeasibleError:
        pass  # an answer, and one that the page explains
    return ""


def change(**keys: object) -> None:
    """Changes these keys of the active scenario, or raises and changes nothing."""
    new = scenario().replace(**keys)
    check(new, scenario())
    state.set_scenario(new)


def rules_with(at: int, old: Rule, *new: Rule) -> list[Rule]:
    """The rules with one replaced or removed. A second click finds it gone, and does nothing."""
    rules: list[Rule] = list(scenario().rules)
    if rules[at : at + 1] == [old]:
        rules[at : at + 1] = new
    return rules


@contextmanager
def refusing(place: str) -> Iterator[None]:
    """For a callback. A refusal stays until the next change, as the page redraws by itself."""
    st.session_state.pop("rules_refusal", None)
    try:
        yield
    except InputError as error:
        st.session_state["rules_refusal"] = (place, scenario(), f"Nothing was changed. {error}")


def show_refusal(place: str) -> None:
    where, about, text = st.session_state.get("rules_refusal", ("", None, ""))
    with st.container():
        if where == place and about == scenario():
            st.error(escaped(text), icon=":material/error:")


def serial(name: str, step: int = 0) -> str:
    """A widget's key. A step forward gives a fresh widget, which forgets what was entered."""
    st.session_state[f"{name}_serial"] = st.session_state.get(f"{name}_serial", 0) + step
    return f"{name}_{st.session_state[f'{name}_serial']}"


def as_percent(share: float | None) -> float | None:
    return None if share is None else float(f"{share * 100:.13g}")


def as_fraction(percent: float | None) -> float | None:
    return None if percent is None else float(f"{percent / 100:.13g}")
