"""The findings, the prices as quoted, and striking or correcting a bid."""

from functools import partial
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from kbest_app.parts import notices, tables
from kbest_app.parts.widgets import action, fitted, price_format
from kbest_app.session import events, state
from kbest_app.text.advice import without_flags
from kbest_app.text.names import item_label
from kbest_app.text.words import escaped
from kbest_core import Auction, InputError
from kbest_core.model.arrays import Ints
from kbest_core.model.numbers import counted, percent, plain
from kbest_core.model.pricing import Pricing
from kbest_core.reading import Edit, Finding, Reading

_MOST_ROWS = 5_000
_KINDS = {
    "outlier": "Far from the others",
    "extension": "Line total disagrees",
    "single_bid": "Only one bid",
    "no_bids": "No bid",
    "not_supplier": "Not a supplier",
    "near_match": "Similar names",
    "total": "Printed total",
    "dollar": "Currency sign",
    "below_first_break": "Minimum above the quantity",
}


def _set_edits(edits: tuple[Edit, ...]) -> None:
    event = st.session_state["event"]
    options = events.read_options(event).changed(edits=edits)
    state.open_bids(events.sources(event), options, same_event=True)


def _edits() -> tuple[Edit, ...]:
    return events.read_options(st.session_state["event"]).edits


def _undo(at: int, edit: Edit) -> None:
    edits = _edits()
    if edits[at : at + 1] == (edit,):  # not so after a double click
        _set_edits(edits[:at] + edits[at + 1 :])


def listed_edits(reading: Reading) -> None:
    if not reading.report.edits:
        return
    many = len(reading.report.edits) > 4
    with st.container(border=True, gap="xsmall", height=240 if many else "content"):
        st.markdown("**Your edits** go into the exports. The uploaded file is not changed.")
        for at, (edit, text) in enumerate(zip(_edits(), reading.report.edits, strict=False)):
            with st.container(horizontal=True, vertical_alignment="center"):
                undo = partial(_undo, at, edit)
                action("Undo", undo, key=f"undo_{at}", icon=":material/undo:", type="tertiary")
                st.text(text)


def _kind(kind: str) -> str:
    return _KINDS.get(kind, kind.replace("_", " ").capitalize())


def findings(reading: Reading, pricing: Pricing | None) -> None:
    report = reading.report
    if not report.findings:
        st.success("Nothing in these bids looks wrong.", icon=":material/check:")
        return
    kinds = {f"{_kind(kind)} ({count:,})": kind for kind, count in report.counts.items() if count}
    chosen = st.pills("Kind of finding", list(kinds), label_visibility="collapsed")
    found = [f for f in report.findings if chosen is None or f.kind == kinds[chosen]]
    found.sort(key=lambda finding: not (finding.item and finding.supplier))
    rows = pd.DataFrame(
        {
            "Kind": [_kind(finding.kind) for finding in found],
            "Finding": [without_flags(finding.message) for finding in found],
            "Supplier": [finding.supplier for finding in found],
            "Item": [finding.item for finding in found],
            "Sheet": [finding.sheet for finding in found],
            "Cell": [finding.cell for finding in found],
        }
    )
    hidden = [title for title in rows if not rows[title].any()]
    hidden += ["Sheet"] * (sum(sheet.used for sheet in report.sheets) < 2)
    tables.clickable(
        rows,
        f"findings_{len(rows)}_{chosen and kinds[chosen]}",
        lambda row: st.session_state.update(finding=found[row]),
        column_config=dict.fromkeys(hidden),
        height=fitted(len(rows), 9),
    )
    cut = "The first few hundred of each kind are listed. "
    cut *= sum(report.counts.values()) > len(report.findings)
    st.caption(f"{cut}Click a finding to read it in full, and to strike or correct its bid.")
    finding: Finding | None = st.session_state.get("finding")
    if finding in report.findings and finding:
        with st.container(border=True):
            st.text(without_flags(finding.message))
            if finding.item:
                _prices_table(reading.auction, pricing, _rows(reading.auction, finding.item, None))
            if finding.item and finding.supplier:
                _form(reading.auction, finding.item, finding.supplier)


def _rows(auction: Auction, item: str | None, supplier: str | None) -> Ints:
    """The rows of the bids with this item and supplier, where None is any."""
    items = np.array([item in (None, own.name) for own in auction.items])
    suppliers = np.array([supplier in (None, own) for own in auction.suppliers])
    return np.flatnonzero(items[auction.bids.item] & suppliers[auction.bids.supplier])


def prices(reading: Reading, pricing: Pricing | None) -> None:
    auction = reading.auction
    labels = {item.name: item_label(item) for item in auction.items}
    for key, known in (("edit_item", labels), ("edit_supplier", auction.suppliers)):
        if st.session_state.get(key) not in known:
            st.session_state[key] = None
    left, right = st.columns(2)
    item = left.selectbox(
        "Item", list(labels), None, labels.__getitem__, key="edit_item", placeholder="All items"
    )
    supplier = right.selectbox(
        "Supplier", auction.suppliers, None, key="edit_supplier", placeholder="All suppliers"
    )
    _prices_table(auction, pricing, _rows(auction, item, None if item else supplier), select=True)
    if item and supplier:
        with st.container(border=True):
            _form(auction, item, supplier)
    else:
        st.caption("Click a price, or choose an item and a supplier, to strike or correct it.")


def _basis(auction: Auction, row: int) -> str:
    """What a quoted price is for."""
    bids = auction.bids
    share = "" if np.isnan(bids.share[row]) else percent(bids.share[row])
    if np.isnan(bids.unit_price[row]):
        return f"{share} of the item" if share else "the whole item"
    per = "one unit" if bids.price_per[row] == 1 else counted(bids.price_per[row], "unit")
    tier = f", from {plain(bids.min_quantity[row])}" if bids.min_quantity[row] else ""
    return per + tier + (f", at {share} of the item" if share else "")


def _prices_table(
    auction: Auction, pricing: Pricing | None, rows: Ints, *, select: bool = False
) -> None:
    if not len(rows):
        return
    count, rows = len(rows), rows[:_MOST_ROWS]
    bids, number = auction.bids.take(rows), st.column_config.NumberColumn
    quoted = np.where(np.isnan(bids.unit_price), bids.total_price, bids.unit_price)
    table = pd.DataFrame(
        {
            "Item": [item_label(auction.items[i]) for i in bids.item],
            "Supplier": [auction.suppliers[s] for s in bids.supplier],
            "Quoted price": quoted,
            "Currency": [code or None for code in bids.currency],
            "For": [_basis(auction, row) for row in rows],
            "Capacity": np.where(np.isinf(bids.capacity), np.nan, bids.capacity),
            "Set-up cost": np.where(bids.setup_cost > 0, bids.setup_cost, np.nan),
        }
    )
    config = {
        "Item": tables.fitted_text("Item", table["Item"]),
        "Quoted price": number(format=price_format(quoted)),
        "Capacity": number(format="localized"),
        "Set-up cost": number(format="%,.2f"),
    }
    if pricing and not np.array_equal(each := pricing.unit_price[rows], quoted):
        title = f"One unit{f' in {pricing.currency}' * bool(pricing.currency)}"
        table.insert(5, "each", each)
        config["each"] = number(title, format=price_format(each))
    table = table.dropna(axis=1, how="all")
    options: dict[str, Any] = {
        "column_config": config,
        "height": fitted(len(rows), 9),
        "placeholder": "",
    }

    def pick(row: int) -> None:
        item = auction.items[bids.item[row]].name
        st.session_state.update(edit_item=item, edit_supplier=table["Supplier"][row])

    if select:
        # The key follows the rows, or a click on the same position would go unnoticed.
        tables.clickable(table, f"prices_{rows[0]}_{count}", pick, **options)
    else:
        st.dataframe(table, hide_index=True, **options)
    if count > len(rows):
        st.caption(f"The first {len(rows):,} of {count:,} prices. Choose an item to see the rest.")


def _form(auction: Auction, item: str, supplier: str) -> None:
    bids, rows = auction.bids, _rows(auction, item, supplier).tolist()
    st.markdown(f"**{escaped(f'The bid of {supplier} for {item}')}**")
    edit, label = Edit(item=item, supplier=supplier), "Right price"
    if not rows and not _quoted_but_unused(item, supplier):
        st.caption("There is no such bid, or you have struck it.")
        return
    row = rows[0] if rows else None
    if len(rows) > 1:
        basis = partial(_basis, auction)
        row = st.selectbox("Which price", rows, format_func=lambda at: f"For {basis(at)}")
        field = "min_quantity" if np.isnan(bids.share[row]) else "share"
        edit = edit.model_copy(update={field: float(getattr(bids, field)[row])})
    if row is not None:
        label += f" for {_basis(auction, row)}"
        label += f", in {escaped(bids.currency[row])}" if bids.currency[row] else ""

    def apply(target: Edit, *, correct: bool) -> None:
        price, reason = st.session_state["edit_price"], st.session_state["edit_reason"].strip()
        with notices.telling_errors():
            if correct and not price:
                raise InputError("Type the right price, above zero, and then correct it.")
            new = target.model_copy(update={"price": price if correct else None, "reason": reason})
            _set_edits((*_edits(), new))

    with st.form("edit", clear_on_submit=True, border=False, enter_to_submit=False):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            st.number_input(label, 0.0, value=None, format="%.12g", key="edit_price", width=300)
            st.text_input("Reason, for the record", key="edit_reason", max_chars=500)
        with st.container(horizontal=True):
            submit, whole = st.form_submit_button, Edit(item=item, supplier=supplier)
            submit("Correct the price", on_click=partial(apply, edit, correct=True), type="primary")
            if rows:
                submit("Strike the bid", on_click=partial(apply, whole, correct=False))
            if len(rows) > 1:
                submit("Strike only this price", on_click=partial(apply, edit, correct=False))


def _quoted_but_unused(item: str, supplier: str) -> bool:
    """Whether the file has a cell for this bid, such as a zero, that a correction can fill."""
    found = state.reading().report.findings
    return any((finding.item, finding.supplier) == (item, supplier) for finding in found)
