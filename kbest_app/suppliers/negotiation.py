"""Where to negotiate: gaps, entry prices, who wins what, and feedback for one supplier."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from kbest_app.parts import filling, tables
from kbest_app.parts.controls import k_slider
from kbest_app.session import work
from kbest_app.session.tender import Tender
from kbest_app.suppliers import answers, sentences
from kbest_app.text.names import item_label
from kbest_app.text.words import escaped, proof_sentence, small_percent
from kbest_core.analysis.suppliers.entry import Entries
from kbest_core.analysis.suppliers.landscape import price_gaps, win_rates
from kbest_core.model.arrays import Floats
from kbest_core.model.numbers import counted
from kbest_core.writing.feedback import feedback_workbook, remarks
from kbest_core.writing.text import file_name

_MOST_ROWS = 2_000
_NUMBER = st.column_config.NumberColumn


def _items(current: Tender, positions: Iterable[int]) -> list[str]:
    return [item_label(current.auction.items[i]) for i in positions]


def _table(rows: pd.DataFrame, columns: Mapping[str, object], count: int, *notes: str) -> None:
    """The first rows of `count`, and a caption."""
    # A long name must not push the figures out of sight.
    config: dict[str, Any] = {"Item": tables.fitted_text("Item", rows["Item"], 300), **columns}
    st.dataframe(rows, hide_index=True, column_config=config, placeholder="")
    cut = f"These are the first {len(rows):,} of {count:,}." * (count > len(rows))
    st.caption(escaped(" ".join(filter(None, [cut, *notes]))))


def _price_digits(current: Tender, prices: Floats) -> int:
    """Unit prices get two more decimals than amounts, where any needs them or most are small."""
    decimals = current.pricing.decimals
    small = len(prices) and np.median(prices) < 10 ** (2 - decimals)
    return decimals + 2 * bool(
        small or (prices.round(decimals) != prices.round(decimals + 2)).any()
    )


def gaps(current: Tender) -> None:
    found = work.result("price gaps", None, lambda _: price_gaps(current.problem), "Comparing bids")
    st.markdown(escaped(sentences.gaps_sentence(found, current.pricing)))
    if any(gap.gap is None for gap in found) and st.toggle("Only items with a single bid"):
        found = [gap for gap in found if gap.gap is None]
    count, found = len(found), found[:_MOST_ROWS]
    position = {item.name: i for i, item in enumerate(current.auction.items)}
    rows = pd.DataFrame(
        {
            "Item": _items(current, (position[gap.item] for gap in found)),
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
    _table(
        rows,
        columns | ({} if rows["Note"].any() else {"Note": None}),
        count,
        "Prices are as quoted for the whole quantity, among the bids that your rules allow.",
        "A bid for part of an item is compared pro rata." * any(gap.pro_rata for gap in found),
    )


def entry_prices(current: Tender) -> None:
    supplier = st.selectbox(
        "Losing bids of", current.auction.suppliers, None, placeholder="All suppliers", width=340
    )
    job = answers.entries(current)
    filling.as_it_arrives([job], lambda: _entries(current, job, supplier))


def _entries(current: Tender, job: work.Job[None], supplier: str | None) -> None:
    working, names = not job.finished(), current.auction.suppliers
    entries: Entries | None = answers.latest(job)
    if working:
        st.progress(job.spent, "Working out the prices…")
    if entries is None:
        return
    at = entries.closest
    if supplier is not None:
        at = at[entries.supplier[at] == names.index(supplier)]
    if not len(at):
        st.markdown("There is no losing bid that your rules allow.")
        return
    count, estimates, at = len(at), int((~entries.exact[at]).sum()), at[:_MOST_ROWS]
    if closest := sentences.entry_sentence(entries, at[0], current.pricing):
        st.markdown(escaped(closest))
    cuts, digits = entries.cut[at], _price_digits(current, entries.unit_price[at])
    rows = pd.DataFrame(
        {
            "Item": _items(current, entries.item[at]),
            "Supplier": [names[s] for s in entries.supplier[at]],
            "price": entries.unit_price[at],
            # Rounded down, so that any price below the one shown does win.
            "entry": np.floor(entries.entry_price[at] * 10**digits + 1e-3) / 10**digits,
            "cut": np.where(np.isfinite(cuts), cuts * 100, np.nan),
            "Basis": list(map(sentences.entry_note, cuts, entries.exact[at])),
        }
    )
    form = f"%,.{digits}f"
    columns = {
        "price": _NUMBER(current.titled("Unit price"), format=form),
        "entry": _NUMBER(current.titled("Wins below"), format=form),
        "cut": _NUMBER("Cut needed", format="%.2f%%"),
    }
    _table(
        rows,
        columns,
        count,
        f"Below that price a bid wins some of its item in {current.first_name}, if no other bid "
        "moves. All its tiers are cut alike, and its set-up cost stays.",
        f"{counted(estimates, 'estimate')}: your rules, fixed costs or other splits may move the "
        "true price either way." * bool(estimates),
    )


def wins(current: Tender) -> None:
    """How often each supplier wins each item; the items that change hands come first."""
    k, names = k_slider(), current.auction.suppliers
    ranking = current.ranking(k)
    shown = ranking.head(k)
    rates = work.result("win rates", (ranking, k), lambda _: win_rates(shown), "Counting wins")
    contested = ((rates > 0) & (rates < 1)).any(axis=1)
    among = f"Among the first {counted(len(shown), 'award')}"
    change = f"{int(contested.sum()):,} of {counted(len(rates), 'item')}"
    alone = f"Who wins each item in {current.first_name}."
    st.markdown(f"{among}, the winners differ on {change}." if len(shown) > 1 else alone)
    order = np.lexsort((-ranking.item_weights, ~contested))[:_MOST_ROWS]
    places = np.argsort(-rates[order], axis=1, kind="stable")
    others = [
        ", ".join(f"{names[s]} {small_percent(own[s])}" for s in rest if own[s])
        for own, rest in zip(rates[order].tolist(), places[:, 1:].tolist(), strict=True)
    ]
    rows = {
        "Item": _items(current, order),
        "Wins most often": [names[s] for s in places[:, 0]],
        "rate": list(map(small_percent, rates[order].max(axis=1))),
        "others": others,
    }
    columns = {
        "rate": st.column_config.TextColumn("How often", alignment="right"),
        "others": tables.fitted_text("Others that win it", others, 700) if any(others) else None,
    }
    tied = len(ranking) > k and ranking.evaluated_costs[k] == ranking.evaluated_costs[k - 1]
    _table(
        pd.DataFrame(rows),
        columns,
        len(rates),
        "Any part of an item counts as a win.",
        proof_sentence(shown),
        "More awards tie with the last of these, and are not counted." * bool(tied),
    )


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
    count, found = len(found), found[:_MOST_ROWS]
    form = f"%,.{_price_digits(current, np.array([remark.unit_price for remark in found]))}f"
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
        count,
        "The sheet holds this supplier's own prices, its ranks and these bands. It has no rival's "
        "name or price, and does not tell of ties, the number of bids, or your rules.",
    )
