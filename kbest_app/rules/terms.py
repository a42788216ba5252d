"""Suppliers' terms as a table to edit, and the scenario's other settings."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from kbest_app.parts import controls, currencies
from kbest_app.parts.widgets import action, control, fitted, price_format
from kbest_app.rules import edits
from kbest_app.session import state
from kbest_core import InputError
from kbest_core.analysis.prices.faults import Faults
from kbest_core.model.auction import fold
from kbest_core.model.errors import listed
from kbest_core.model.numbers import plain
from kbest_core.model.scenario import Terms

_USUAL = Terms.model_validate({})
_TIERS = {
    "all_units": "The tier reached prices every unit",
    "incremental": "Each tier prices only the units from its break on",
}


def _keys(name: str, column: str, value: Any) -> dict[str, Any]:
    """What an edited cell means. An emptied cell is the default again."""
    if column == "tags":
        return {
            "tags": tuple(dict.fromkeys(filter(None, map(str.strip, (value or "").split(",")))))
        }
    if value is None:
        return {column: getattr(_USUAL, column)}
    met, remedy = {
        "fixed_cost": (value >= 0, "a fixed cost of 0 or more"),
        "adjust_percent": (-100 <= value <= 10_000, "an adjustment from -100% to 10,000%"),
        "delivery_probability": (0 < value <= 100, "a chance above 0% and up to 100%"),
    }[column]
    if not met:
        raise InputError(f"{name} cannot have {plain(value)}. Type {remedy}.")
    return {column: edits.as_fraction(value) if column == "delivery_probability" else value}


def edited_terms(
    terms: Mapping[str, Terms], cells: Mapping[str, Mapping[str, Any]]
) -> dict[str, Terms]:
    """The terms with these cells, by supplier and column, typed over them."""
    new, spelt = dict(terms), {fold(name): name for name in terms}
    for supplier, row in cells.items():
        name = spelt.get(fold(supplier), supplier)
        keys = dict(new.get(name, _USUAL))
        for column, value in row.items():
            keys |= _keys(supplier, column, value)
        new[name] = Terms(**keys)
    return {name: own for name, own in new.items() if own != _USUAL}


def _edited(key: str) -> None:
    names, rows = state.reading().auction.suppliers, st.session_state[key]["edited_rows"]
    with edits.refusing("terms"):
        try:
            cells = {names[int(row)]: typed for row, typed in rows.items()}
            edits.change(suppliers=edited_terms(edits.scenario().suppliers, cells))
        except InputError:
            edits.serial("terms", 1)
            raise
        st.session_state["terms_shown"] = _shown()


def _shown() -> tuple[object, ...]:
    return state.reading().auction.suppliers, edits.scenario().suppliers


def _forget(names: tuple[str, ...]) -> None:
    terms = {name: own for name, own in edits.scenario().suppliers.items() if name not in names}
    state.set_scenario(edits.scenario().replace(suppliers=terms))


def strangers(faults: Faults) -> None:
    """The way out where terms name suppliers that the bids do not have."""
    if faults.strangers:
        label = f"Remove the terms of {listed(faults.strangers)}"
        action(label, partial(_forget, faults.strangers), icon=":material/delete:")


def table() -> None:
    # The table lays what was typed over any data, so other terms need a fresh table.
    key = edits.serial("terms", st.session_state.get("terms_shown") != _shown())
    st.session_state["terms_shown"] = _shown()
    names = state.reading().auction.suppliers
    terms = {fold(name): own for name, own in edits.scenario().suppliers.items()}
    own = [terms.get(fold(name), _USUAL) for name in names]
    numbers = {
        "fixed_cost": [row.fixed_cost for row in own],
        "adjust_percent": [row.adjust_percent for row in own],
        "delivery_probability": [edits.as_percent(row.delivery_probability) for row in own],
    }
    rows = pd.DataFrame(numbers, dtype=float).assign(tags=[", ".join(row.tags) for row in own])
    rows.insert(0, "supplier", list(names))
    number = partial(st.column_config.NumberColumn, format="localized")
    columns: dict[str, Any] = {
        "supplier": "Supplier",
        "fixed_cost": number(
            "Fixed cost",
            format=price_format(rows["fixed_cost"].to_numpy()),
            help="Paid once, if it wins anything.",
        ),
        "adjust_percent": number("Adjustment (%)", help="-2 ranks its bids as 2% cheaper."),
        "delivery_probability": number("Chance of delivery (%)", help="Where a bid gives none."),
        "tags": st.column_config.TextColumn("Tags", help="Separate them with commas."),
    }
    st.caption(
        "Double-click a cell to change it. A fixed cost is paid; an adjustment only changes "
        "the order of awards. Tags, such as local, let one rule cover a group of suppliers."
    )
    edits.show_refusal("terms")
    st.data_editor(
        rows,
        key=key,
        on_change=_edited,
        args=(key,),
        hide_index=True,
        disabled=["supplier"],
        column_config=columns,
        placeholder="",
        height=fitted(len(rows)),
    )


def _set(key: str, value: object) -> None:
    with edits.refusing("settings"):
        edits.change(**{key: None if value == "auto" else value})


def settings() -> None:
    scenario, auction = edits.scenario(), state.reading().auction
    edits.show_refusal("settings")
    shares, tiers, decimals = st.columns([3, 4, 2])
    with shares:
        controls.shares_control()
    with tiers:
        control(
            st.selectbox,
            "Price tiers",
            "tiers",
            scenario.tiers,
            partial(_set, "tiers"),
            list(_TIERS),
            format_func=_TIERS.get,
        )
    with decimals:
        control(
            st.selectbox,
            "Decimals of money",
            "decimals",
            "auto" if scenario.decimals is None else scenario.decimals,
            partial(_set, "decimals"),
            ["auto", *range(10)],
            format_func=lambda count: "Automatic" if count == "auto" else str(count),
            help="Each line is rounded to this many. Automatic is 2, or 6 for very cheap items.",
        )
    if len(auction.currencies) > 1 or scenario.currency.rates or currencies.rates_missing(auction):
        currencies.show(auction)
