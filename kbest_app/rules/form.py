"""The form that builds and edits every kind of rule."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from kbest_app.rules import edits
from kbest_app.session import state
from kbest_app.text.words import escaped
from kbest_core import Auction, InputError, Scenario
from kbest_core.model.auction import fold
from kbest_core.model.numbers import plain
from kbest_core.model.rules import Rule

KINDS = {
    "supplier_count": "Number of suppliers, or who must win something",
    "total": "Share of spend, a budget or another total",
    "exclude": "Exclude suppliers",
    "award": "Give items to a supplier",
    "item_suppliers": "Number of sources for each item",
    "item_share": "Share of an item that one supplier gets",
    "bid_limit": "A limit on each bid, such as lead time",
    "average": "A limit on an average, such as quality",
    "requires": "If one supplier wins, so must another",
    "delivery": "Chance that everything arrives",
    "evenness": "How evenly the spend is spread",
}
_TOTALS = {
    "spend_share": "Share of spend",
    "spend": "Spend",
    "cost": "Cost with fixed costs (a budget)",
    "switched_share": "Share of spend that leaves the incumbents",
    "units": "Units",
    "lines": "Lines (one supplier on one item)",
}


@dataclass
class _Fields:
    """Draws fields, and gathers a rule's keys and what is wrong with them."""

    auction: Auction
    old: dict[str, Any]
    prefix: str
    keys: dict[str, Any] = field(default_factory=dict)
    faults: list[str] = field(default_factory=list)

    def _options(self, known: Sequence[str], given: Sequence[str]) -> tuple[list[str], list[str]]:
        """The choices, and those chosen. A name that the bids lack stays in sight, to be mended."""
        spelt = {fold(name): name for name in known}
        chosen = [*dict.fromkeys(n if n in known else spelt.get(fold(n), n) for n in given)]
        return list(dict.fromkeys([*known, *chosen])), chosen

    def one(self, key: str, label: str, known: Sequence[str], optional: str = "") -> None:
        options, chosen = self._options(known, [self.old[key]] if key in self.old else [])
        if optional and not options:
            return
        self.keys[key] = st.selectbox(
            label,
            options,
            options.index(chosen[0]) if chosen else None,
            key=self.prefix + key,
            placeholder=optional or "Choose one",
        )
        if self.keys[key] is None and not optional:
            self.faults.append(f'Choose something under "{label}".')

    def scope(self, key: str, known: Sequence[str], group: str, groups: Sequence[str]) -> None:
        options, chosen = self._options(known, self.old.get(key, ()))
        with st.container(horizontal=True):
            names = st.multiselect(
                f"Which {key}", options, chosen, key=self.prefix + key, placeholder="All"
            )
            self.one(group, f"Or by {group}", groups, optional="Any")
        self.keys[key] = names or None
        if names and self.keys.get(group) is not None:
            self.faults.append(f"Choose {key} by name or by {group}, not both.")

    def number(self, key: str, label: str, unit: str, hint: str = "No limit") -> None:
        """`unit` is "%", "count", or empty for any other number."""
        old = self.old.get(key)
        # The widget's own bounds would drop a wrong entry and save the earlier one.
        typed = st.number_input(
            f"{label} (%)" if unit == "%" else label,
            value=edits.as_percent(old) if unit == "%" else None if old is None else float(old),
            step=1.0,
            format="%.14g",
            key=f"{self.prefix}{key}{unit}",
            placeholder=hint,
        )
        self.keys[key] = edits.as_fraction(typed) if unit == "%" else typed
        if typed is not None and unit == "%" and not 0 <= typed <= 100:
            self.faults.append(f'"{label}" is {plain(typed)}%. Type a percentage from 0 to 100.')
        if typed is not None and unit == "count" and (typed < 0 or typed % 1):
            self.faults.append(f'"{label}" is {plain(typed)}. Type a whole number, 0 or more.')

    def bounds(self, unit: str) -> None:
        with st.container(horizontal=True):
            self.number("min", "At least", unit)
            self.number("max", "At most", unit)
        low, high = self.keys["min"], self.keys["max"]
        if low is None and high is None:
            self.faults.append('Type a number under "At least" or "At most".')
        elif (-math.inf if low is None else low) > (math.inf if high is None else high):
            self.faults.append('"At least" is above "At most". Swap them.')

    def require(self, met: bool, fault: str) -> None:
        self.faults += [] if met else [fault]


def _total(fields: _Fields) -> None:
    old = fields.old.get("of", "spend_share")
    options = list(dict.fromkeys([*_TOTALS, *fields.auction.bids.measures, old]))
    of = fields.keys["of"] = st.selectbox(
        "What to add up",
        options,
        options.index(old),
        format_func=lambda name: _TOTALS.get(name, f"{name} × units"),
        key=fields.prefix + "of",
    )
    if of != old and (of in _TOTALS or old in _TOTALS):  # the old bounds were in other units
        fields.old = {key: v for key, v in fields.old.items() if key not in ("min", "max")}
    fields.bounds("%" if of in ("spend_share", "switched_share") else "count" * (of == "lines"))
    fields.keys["each"] = st.checkbox(
        "For each winner by itself, not for all together",
        fields.old.get("each", of == "spend_share" and "of" not in fields.old),
        key=f"{fields.prefix}each{of}",
    )


def _own_fields(kind: str, fields: _Fields) -> None:
    suppliers, keys = fields.auction.suppliers, fields.keys
    match kind:
        case "supplier_count" | "item_suppliers":
            fields.bounds("count")
        case "item_share":
            fields.bounds("%")
        case "total":
            _total(fields)
        case "bid_limit" | "average":
            fields.one("of", "Column", [*fields.auction.bids.measures, "delivery_probability"])
            fields.bounds("")
        case "award":
            fields.one("supplier", "Supplier", suppliers)
            fields.number("share", "At least this share of each item", "%", "100")
            fields.require(keys["share"] != 0, "Type a share above 0%.")
        case "requires":
            fields.one("if", "If this supplier wins", suppliers)
            fields.one("then", "Then so must", suppliers)
            fields.require(keys["if"] != keys["then"], "Choose two different suppliers.")
        case "delivery":
            fields.number("min", "At least", "%", "Such as 95")
            fields.require(bool(keys["min"]), "Type a chance above 0%.")
        case "evenness":
            fields.number("min", "Like at least this many equal suppliers", "", "Such as 2.5")
            fields.require((keys["min"] or 0) >= 1, "Type a number of suppliers, 1 or more.")


def _draft(old: Rule | None, prefix: str) -> Rule:
    """Draws the fields and gives their rule, or raises the first thing wrong with them."""
    auction, scenario = state.reading().auction, edits.scenario()
    start = list(KINDS).index(old.kind) if old else 0
    kind = st.selectbox("Kind of rule", list(KINDS), start, KINDS.__getitem__, prefix + "kind")
    given = old.model_dump(by_alias=True, exclude_none=True) if old and old.kind == kind else {}
    fields = _Fields(auction, given, f"{prefix}{kind}_")
    _own_fields(kind, fields)
    if kind not in ("award", "requires"):
        tags = {fold(tag): tag for terms in scenario.suppliers.values() for tag in terms.tags}
        fields.scope("suppliers", auction.suppliers, "tag", list(tags.values()))
    if kind == "exclude":
        named = bool(fields.keys["suppliers"] or fields.keys.get("tag"))
        fields.require(named, "Choose the suppliers to exclude.")
    categories = list(dict.fromkeys(item.category for item in auction.items if item.category))
    fields.scope("items", [item.name for item in auction.items], "category", categories)
    name = st.text_input(
        "Name", old.name if old else "", key=prefix + "name", placeholder="Optional"
    )
    if fields.faults:
        raise InputError(fields.faults[0])
    keys = {key: value for key, value in fields.keys.items() if value is not None}
    keys |= {"kind": kind, "name": name.strip(), "enabled": old.enabled if old else True}
    return Scenario(rules=[keys]).rules[0]


def is_closed() -> bool:
    return "rule_form" not in st.session_state


def open_form(at: int = 0, rule: Rule | None = None) -> None:
    """For a callback: opens the form on the rule at this position, or on a new one."""
    st.session_state["rule_form"] = (at, rule, edits.serial("rule_form", 1) + "_")


def _close() -> None:
    st.session_state.pop("rule_form", None)


def show() -> None:
    if "rule_form" in st.session_state and "opened" not in st.session_state:
        at, rule, prefix = st.session_state["rule_form"]
        title = "Edit the rule" if rule else "Add a rule"
        st.dialog(title, width="medium", on_dismiss=_close)(_form)(at, rule, prefix)


def _form(at: int, old: Rule | None, prefix: str) -> None:
    try:
        rule, fault = _draft(old, prefix), ""
    except InputError as error:
        rule, fault = None, str(error).removeprefix("Rule 1: ")
    message = st.empty()
    if rule:
        message.info(escaped(rule.sentence() + "."), icon=":material/rule:")
    else:
        message.info(escaped(fault), icon=":material/edit:")
    if not st.button("Save the rule", type="primary", key=prefix + "save"):
        return
    try:
        if rule is None:
            raise InputError(fault)
        if old and edits.scenario().rules[at : at + 1] != (old,):
            raise InputError("The rules have changed since this form opened. Close it and retry.")
        edits.change(
            rules=edits.rules_with(at, old, rule) if old else [*edits.scenario().rules, rule]
        )
    except InputError as error:
        message.error(escaped(f"Not saved. {error}"), icon=":material/error:")
    else:
        _close()
        st.rerun()
