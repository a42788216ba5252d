"""Where to negotiate: gaps, entry prices, who wins what, and feedback for one supplier."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
import streamlit as st

from kbest_app.parts.controls import k_slider
from kbest_app.session import work
from kbest_app.session.tender import Tender
from kbest_app.suppliers import sentences
from kbest_app.suppliers.answers import Answers, latest
from kbest_app.text.words import escaped, proof_sentence
from kbest_core.analysis.suppliers.entry import Entries
from kbest_core.analysis.suppliers.landscape import price_gaps, win_rates
from kbest_core.model.arrays import Array
from kbest_core.model.numbers import counted
from kbest_core.writing.feedback import feedback_workbook, remarks
from kbest_core.writing.text import file_name

_MOST_ROWS = 2_000
_NUMBER = st.column_config.NumberColumn


def _items(current: Tender, positions: Array) -> dict[str, list[str]]:
    """The columns that name items."""
    items = [current.auction.items[i] for i in positions.tolist()]
    columns = {"Item": [item.name for item in items]}
    if any(item.description[:30] not in item.name for item in items):
        columns["Description"] = [item.description for item in items]
    return columns


def _table(rows: pd.DataFrame, columns: Mapping[str, object]) -> None:
    # A long name must not push the figures out of sight.
    long = [
        key for key in ("Item", "Description") if key in rows and rows[key].str.len().max() > 30
    ]
    config: dict = {key: st.column_config.TextColumn(width=260) for key in long} | dict(columns)
    st.dataframe(rows, hide_index=True, column_config=config, placeholder="")


def _price_format(current: Tender, prices: list[float]) -> str:
    """Unit prices get two more decimals than amounts, where any needs them."""
    decimals = current.pricing.decimals
    finer = any(round(price, decimals) != round(price, decimals + 2) for price in prices)
    return f"%,.{decimals + 2 * finer}f"


def gaps(current: Tender) -> None:
    found = work.result("price gaps", None, lambda _: price_gaps(current.problem), "Comparing bids")
    st.markdown(escaped(sentences.gaps_sentence(found, current.pricing)))
    if any(gap.gap is None for gap in found) and st.toggle("Only items with a single bid"):
        found = [gap for gap in found if gap.gap is None]
    position = {item.name: i for i, item in enumerate(current.auction.items)}
    rows = pd.DataFrame(
        {
            **_items(current, np.array([position[gap.item] for gap in found])),
            "gap": np.array([gap.gap for gap in found], dtype=float),
            "Lowest bidder": [gap.first for gap in found],
            "first": [gap.first_price for gap in found],
            "Next bidder": [gap.second for gap in found],
            "second": np.array([gap.second_price for gap in found], dtype=float),
            "Note": [
                ", ".join(["single bid"] * (gap.gap is None) + ["pro rata"] * gap.pro_rata)
                for gap in found
            ],
        }
    )
    titles = {"first": "Lowest price", "second": "Next price", "gap": "Gap"}
    columns = {key: current.money_column(title) for key, title in titles.items()}
    _table(rows, columns | ({} if rows["Note"].any() else {"Note": None}))
    st.caption(
        "Prices are as quoted for the whole quantity, among the bids that your rules allow. "
        "A bid for part of an item is compared pro rata."
    )


def supplier_filter(current: Tender) -> str | None:
    return st.selectbox(
        "Losing bids of", current.auction.suppliers, None, placeholder="All suppliers", width=340
    )


def entry_prices(current: Tender, answers: Answers, supplier: str | None) -> None:
    working, names = not answers.entries.finished(), current.auction.suppliers
    entries: Entries | None = latest(answers.entries)
    if entries is None:
        st.caption("Working out the prices…")
        return
    at = entries.closest
    if supplier is not None:
        at = at[entries.supplier[at] == names.index(supplier)]
    if not len(at):
        st.markdown("There is no losing bid that your rules allow.")
        return
    count, estimates, at = len(at), int((~entries.exact[at]).sum()), at[:_MOST_ROWS]
    cuts = entries.cut[at]
    rows = pd.DataFrame(
        {
            **_items(current, entries.item[at]),
            "Supplier": [names[s] for s in entries.supplier[at]],
            "price": entries.unit_price[at],
            "entry": entries.entry_price[at],
            "cut": np.where(np.isfinite(cuts), cuts * 100, np.nan),
            "Basis": list(map(sentences.entry_note, cuts, entries.exact[at])),
        }
    )
    form = _price_format(current, rows["price"].tolist() + rows["entry"].dropna().tolist())
    columns = {
        "price": _NUMBER(current.titled("Unit price"), format=form),
        "entry": _NUMBER(current.titled("Enters below"), format=form),
        "cut": _NUMBER("Cut needed", format="%.2f%%"),
    }
    _table(rows, columns)
    notes = [
        f"The {_MOST_ROWS:,} closest of {count:,} are shown." * (count > _MOST_ROWS),
        "Below its entry price a bid wins some of its item in the best award, if no other bid "
        "moves. All its tiers are cut alike, and its set-up cost stays.",
        f"{counted(estimates, 'estimate')}: your rules, fixed costs or other splits may move the "
        "true price either way." * bool(estimates),
        "Still searching." * working,
    ]
    st.caption(" ".join(filter(None, notes)))


def wins(current: Tender) -> None:
    """How often each supplier wins each item; the items that change hands come first."""
    k = k_slider()
    ranking = current.ranking(k)
    shown = ranking.head(k)
    rates = work.result("win rates", (ranking, k), lambda _: win_rates(shown), "Counting wins")
    contested = ((rates > 0) & (rates < 1)).any(axis=1)
    among = f"Among the first {counted(len(shown), 'award')}"
    change = f"{int(contested.sum()):,} of {counted(len(rates), 'item')}"
    alone = "Who wins each item in the first award."
    st.markdown(f"{among}, the winners differ on {change}." if len(shown) > 1 else alone)
    order = np.lexsort((-ranking.item_weights, ~contested))
    rows, columns, colours = _items(current, order), dict[str, object](), current.colours
    for s in np.argsort(-(ranking.item_weights @ rates), kind="stable").tolist():
        if rates[:, s].any():
            name = current.auction.suppliers[s]
            rows[str(s)] = np.where(rates[order, s] > 0, rates[order, s] * 100, np.nan).tolist()
            columns[str(s)] = st.column_config.ProgressColumn(
                name, format="%.3g%%", min_value=0, max_value=100, color=colours[name]
            )
    _table(pd.DataFrame(rows), columns)
    notes = ["Any part of an item counts as a win.", proof_sentence(shown)]
    if len(ranking) > k and ranking.evaluated_costs[k] == ranking.evaluated_costs[k - 1]:
        notes.append("More awards tie with the last of these, and are not counted.")
    st.caption(escaped(" ".join(notes)))


def feedback(current: Tender) -> None:
    pricing, names = current.pricing, current.auction.suppliers
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.selectbox("Feedback for", names, width=340)
        supplier = names.index(name)
        st.download_button(
            "Download feedback sheet",
            lambda: feedback_workbook(pricing, supplier),
            file_name(f"Feedback for {name}", ".xlsx"),
            on_click="ignore",
            type="primary",
            icon=":material/download:",
        )
    found = work.result("remarks", supplier, lambda _: remarks(pricing, supplier), "Ranking bids")
    form = _price_format(current, [remark.unit_price for remark in found])
    rows = {
        "Item": [remark.item for remark in found],
        "Its unit price": [remark.unit_price for remark in found],
        "Currency": [remark.currency for remark in found],
        "Its rank": [remark.rank for remark in found],
        "Against the lowest bid": [remark.band for remark in found],
    }
    columns: dict[str, object] = {"Its unit price": _NUMBER(format=form)}
    _table(
        pd.DataFrame(rows).astype({"Item": str}),
        columns | ({} if pricing.currency else {"Currency": None}),
    )
    st.caption(
        "The sheet holds this supplier's own prices, its ranks and these bands. It has no rival's "
        "name or price, and does not tell of ties, the number of bids, or your rules."
    )
