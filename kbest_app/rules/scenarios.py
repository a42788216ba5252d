"""Named scenarios: switch, start, copy, rename, delete, download and load."""

from collections.abc import Sequence
from itertools import count
from pathlib import PurePath

import streamlit as st

from kbest_app.parts.widgets import action, control
from kbest_app.rules import edits
from kbest_app.session import state
from kbest_core import InputError, Scenario, read_scenario
from kbest_core.model.auction import fold
from kbest_core.model.event import Event
from kbest_core.model.scenario import Currency
from kbest_core.writing.text import file_name

_ABOUT = "One set of rules, terms and settings. The one chosen here applies on every page."


def _event() -> Event:
    found: Event = st.session_state["event"]
    return found


def _unused(name: str, taken: Sequence[str]) -> str:
    names = (name if n == 1 else f"{name} ({n})" for n in count(1))
    return next(name for name in names if fold(name) not in map(fold, taken))


def names(event: Event) -> list[str]:
    """What each scenario is called; no two alike."""
    found: list[str] = []
    for number, scenario in enumerate(event.scenarios, 1):
        found.append(_unused(scenario.name or f"Scenario {number}", found))
    return found


def _add(scenario: Scenario, name: str) -> None:
    event = _event()
    named = scenario.replace(name=_unused(name, names(event)))
    state.change(scenarios=(*event.scenarios, named), active=len(event.scenarios))


def _new() -> None:
    """Exchange rates are facts about the bids, which cannot be priced without them."""
    event = _event()
    _add(Scenario(currency=event.scenario.currency), f"Scenario {len(event.scenarios) + 1}")


def _copy() -> None:
    event = _event()
    _add(event.scenario, f"Copy of {names(event)[event.active]}")


def _rename(typed: str) -> None:
    event, name = _event(), " ".join(typed.split())
    others = [fold(other) for at, other in enumerate(names(event)) if at != event.active]
    with edits.refusing("scenarios"):
        if not name or fold(name) in others:
            cause = f'Another scenario is called "{name}".' if name else "A name cannot be empty."
            raise InputError(f"{cause} Type another name.")
        state.set_scenario(event.scenario.replace(name=name))


def _delete(doomed: Scenario) -> None:
    event = _event()
    if event.scenario == doomed and len(event.scenarios) > 1:
        rest = (*event.scenarios[: event.active], *event.scenarios[event.active + 1 :])
        state.change(scenarios=rest, active=max(0, event.active - 1))
        st.session_state["deleted_scenario"] = (state.reading(), doomed, names(event)[event.active])


def _restore() -> None:
    if deleted := st.session_state.pop("deleted_scenario", None):
        _add(*deleted[1:])


def load(name: str, data: bytes) -> None:
    """Adds a file's scenario beside the others, or raises and changes nothing."""
    try:
        loaded, bare = read_scenario(data), Scenario(currency=_event().scenario.currency)
        if loaded.currency == Currency():
            loaded = loaded.replace(currency=bare.currency)
        edits.check(loaded, bare)
    except InputError as error:
        text = str(error)
        named = name + text.removeprefix("The scenario") if text.startswith("The scenario") else ""
        raise InputError(named or f"{name}: {text}") from None
    _add(loaded, loaded.name or PurePath(name).stem)


def _uploaded(key: str) -> None:
    """A run that is cut short calls this again for the same file, which is loaded only once."""
    if key == edits.serial("scenario_file") and (file := st.session_state[key]):
        edits.serial("scenario_file", 1)
        with edits.refusing("scenarios"):
            load(file.name, file.getvalue())


def bar() -> None:
    """The choice of scenario, and one click away all that can be done with it."""
    event = _event()
    labels = names(event)
    with st.container(horizontal=True, vertical_alignment="center", gap="small"):
        st.caption("Scenario", width="content", help=_ABOUT)
        control(
            st.selectbox,
            "Scenario",
            "scenario",
            labels[event.active],
            lambda chosen: state.change(active=labels.index(chosen)),
            labels,
            label_visibility="collapsed",
            width=240,
        )
        with st.popover("Manage scenarios", key="manage_scenarios"):
            _manage(event, labels[event.active])


def _manage(event: Event, name: str) -> None:
    scenario = event.scenario
    edits.show_refusal("scenarios")
    control(st.text_input, "Name of the scenario", "scenario_name", name, _rename)
    with st.container(horizontal=True):
        action("New", _new, help="A scenario with no rules and no terms.")
        action("Copy", _copy, help="Try other rules, and keep these.")
        st.download_button(
            "Download scenario",
            scenario.replace(name=name).to_toml(),
            file_name(name, ".toml"),
            "application/toml",
            on_click="ignore",
            help="A scenario file, to load here or to give to the kbest command.",
        )
        if len(event.scenarios) > 1:
            action("Delete scenario", lambda: _delete(scenario), key=f"delete_{event.active}")
        if st.session_state.get("deleted_scenario", [None])[0] is state.reading():
            action("Undo delete", _restore, icon=":material/undo:")
    key = edits.serial("scenario_file")
    st.file_uploader("Load a scenario file", "toml", key=key, on_change=_uploaded, args=(key,))
