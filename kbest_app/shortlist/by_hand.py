"""Giving one line to another supplier, with the cost and the broken rules shown at once."""

import numpy as np
import streamlit as st

from kbest_app.exports import signed
from kbest_app.session import state
from kbest_app.session.tender import Tender
from kbest_app.shortlist import entries
from kbest_app.shortlist.cards import verdict
from kbest_app.shortlist.compare import choose
from kbest_app.text.names import item_label, short_labels
from kbest_app.text.words import escaped
from kbest_core import Award
from kbest_core.analysis.comparison import Comparison
from kbest_core.analysis.picks import broken_rules, reassigned
from kbest_core.model.event import Pick
from kbest_core.model.numbers import percent


def change_a_line(current: Tender, comparison: Comparison) -> None:
    each = zip(entries.picks(), comparison.entries, strict=True)
    offered = [(pick, entry.award) for pick, entry in each if entry.award]
    left, middle, right = st.columns([3, 4, 3])
    with left:
        lead = next((at for at, (pick, _) in enumerate(offered) if pick.recommended), 0)
        pick, award = offered[choose("Award to change", [pick.name for pick, _ in offered], lead)]
    key = hash(pick.lines)
    labels = _line_labels(award)
    line = middle.selectbox("Line", list(labels), format_func=labels.__getitem__, key=f"line_{key}")
    options = _alternatives(current, award, line)
    if not options:
        st.caption("No other supplier offers this line.")
        return
    name = right.selectbox(
        "Give it to",
        list(options),
        None,
        lambda name: f"{_signed(current, options[name].cost - award.cost)} · {name}",
        key=f"supplier_{key}_{line}",
        placeholder="Choose a supplier",
    )
    if name is not None:
        _preview(current, pick, award, options[name])


def _line_labels(award: Award) -> dict[int, str]:
    """Largest first, as those are the lines that get argued over."""
    table, auction = award.table, award.table.pricing.auction
    who, labels = short_labels(auction.suppliers), {}
    items, suppliers, shares = (c.tolist() for c in (table.item, table.supplier, table.share))
    for line in np.argsort(-table.cost, kind="stable").tolist():
        part = "" if shares[line] == 1 else f"{percent(round(shares[line], 4))} of "
        labels[line] = f"{who[suppliers[line]]} · {part}{item_label(auction.items[items[line]])}"
    return labels


def _alternatives(current: Tender, award: Award, line: int) -> dict[str, Award]:
    """The award with this line at each other supplier that offers it, cheapest first."""
    bidders = np.flatnonzero(current.pricing.has_bid[award.table.item[line]]).tolist()
    found = [
        (current.auction.suppliers[s], changed)
        for s in bidders
        if s != award.table.supplier[line] and (changed := reassigned(award, line, s))
    ]
    return dict(sorted(found, key=lambda pair: pair[1].cost))


def _signed(current: Tender, amount: float) -> str:
    return f"{signed(amount, current.pricing)} {current.pricing.currency}".strip()


def _preview(current: Tender, pick: Pick, award: Award, changed: Award) -> None:
    sentence = f"It would cost {current.money(changed.cost)}"
    sentence += f" ({_signed(current, changed.cost - award.cost)})"
    if current.adjusted:
        extra = _signed(current, changed.evaluated_cost - award.evaluated_cost)
        sentence += f" and be evaluated at {current.money(changed.evaluated_cost)} ({extra})"
    st.markdown(f"**{escaped(sentence + '.')}**")
    verdict(current, broken_rules(changed))
    if twin := state.shortlisted(changed):
        st.caption(escaped(f"That award is already on the shortlist, as “{twin.name}”."))
        return
    copy = (changed, entries.edited_name(pick))
    with st.container(horizontal=True):
        st.button("Add as a new award", type="primary", on_click=state.add_to_shortlist, args=copy)
        st.button("Change this award", on_click=entries.set_lines, args=(pick, changed))
