"""Who bid on what: each price against its item's lowest, for the items that matter most."""

import textwrap

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from kbest_app.parts import charts
from kbest_app.text.names import item_label, short_labels, supplier_labels
from kbest_app.text.words import chart_text, shortened, small_percent
from kbest_core.analysis.suppliers.coverage import Coverage
from kbest_core.model.arrays import Ints
from kbest_core.model.pricing import Pricing

# Up to how much over the lowest. The nearer a price is to winning, the stronger its shade.
_BANDS = {
    "Lowest": (0.0, "#f58a45"),
    "Up to 5% more": (0.05, "#fbd2b5"),
    "5–25%": (0.25, "#aab4bf"),
    "25–100%": (1.0, "#cdd4db"),
    "Over double": (np.inf, "#eaedf0"),
}
_FIRST_ITEMS = 12
_MOST_ITEMS = 300
_MOST_SUPPLIERS = 50
_MOST_LABELLED = 12  # suppliers whose cells have room for a figure
_LINE = 38  # letters in a line of an item's name


def show(pricing: Pricing, offers: Coverage) -> None:
    auction, spend = pricing.auction, np.nan_to_num(offers.lowest * pricing.auction.quantities)
    wins = (offers.over_lowest == 0).sum(axis=0)
    firms = np.sort(np.argsort(-wins, kind="stable")[:_MOST_SUPPLIERS])
    items = np.argsort(-spend, kind="stable")
    items = items[: min(_MOST_ITEMS, 2 * charts.MOST_POINTS // len(firms))]
    with st.container(horizontal=True, vertical_alignment="center"):
        title = st.container()
        if len(items) > _FIRST_ITEMS:
            more = "all" if len(items) == len(spend) else "the largest"
            if not st.toggle(f"Show {more} {len(items)} items", key="whole_price_map"):
                items = items[:_FIRST_ITEMS]
    notes = ["**Each price against the item's lowest.**"]
    if len(items) < len(spend):
        share = small_percent(spend[items].sum() / (spend.sum() or 1))
        notes.append(f"These {len(items)} items carry {share} of the spend.")
    if len(firms) < len(auction.suppliers):
        notes.append(f"These {len(firms)} suppliers are lowest most often.")
    title.markdown(" ".join(notes))
    figure = _figure(pricing, offers, items, firms)
    charts.show(figure, "heat_map", height=130 + 32 * len(items))


def _figure(pricing: Pricing, offers: Coverage, items: Ints, firms: Ints) -> go.Figure:
    auction, over = pricing.auction, offers.over_lowest[np.ix_(items, firms)]
    band = np.searchsorted([top for top, _ in _BANDS.values()], over).astype(float)
    band[np.isnan(over)] = np.nan
    colours = [colour for _, colour in _BANDS.values()]
    cells = go.Heatmap(
        z=band,
        text=[[_cell(value) for value in row] for row in over.tolist()],
        texttemplate="%{text}" if len(firms) <= _MOST_LABELLED else None,
        textfont={"color": charts.INK, "size": 11},
        customdata=[[_about(pricing, offers, i, s) for s in firms] for i in items],
        hovertemplate="%{customdata}<extra></extra>",
        colorscale=[((n + end) / len(colours), c) for n, c in enumerate(colours) for end in (0, 1)],
        zmin=-0.5,
        zmax=len(colours) - 0.5,
        showscale=False,
        xgap=2,
        ygap=2,
    )
    figure = go.Figure(cells, {"showlegend": True})
    keys = [(name, colour, "square") for name, (_, colour) in _BANDS.items()]
    keys += [("No offer", charts.AWARD, "square-open")] * bool(np.isnan(over).any())
    for name, colour, symbol in keys:
        marker = {"color": colour, "symbol": symbol, "size": 13}
        figure.add_scatter(x=[None], y=[None], name=name, mode="markers", marker=marker)
    labels = short_labels([item_label(auction.items[i]) for i in items], 2 * _LINE - 10)
    figure.update_yaxes(charts.named_rows([textwrap.fill(label, _LINE) for label in labels]))
    short = supplier_labels(auction.suppliers)
    names = [short[auction.suppliers[s]] for s in firms]
    figure.update_xaxes(charts.named_rows(names), range=[-0.5, len(firms) - 0.5], side="top")
    below = {"y": 0, "yanchor": "top", "itemclick": False, "itemdoubleclick": False}
    return figure.update_layout(legend=below)


def _cell(over: float) -> str:
    if not 0 < over < np.inf:
        return "Lowest" * (over == 0)
    if over > 1:
        return f"{1 + over:,.{int(over < 9)}f}×"
    return f"+{over:.0%}" if over >= 0.01 else chart_text("<1%")


def _about(pricing: Pricing, offers: Coverage, item: int, supplier: int) -> str:
    auction, price = pricing.auction, offers.unit_price[item, supplier]
    over, facts = offers.over_lowest[item, supplier], ["No offer"]
    if not np.isnan(price):
        amount = f"{price:,.2f}" if price >= 1 or not price else f"{price:.4g}"
        facts = [f"{amount} {pricing.currency} a unit"]
        if over < np.inf:
            facts.append(f"{small_percent(over)} over the lowest" if over else "the lowest")
        facts += ["for a part of the item only"] * (not offers.whole[item, supplier])
    name = shortened(item_label(auction.items[item]), 70)
    return "<br>".join(map(chart_text, (name, auction.suppliers[supplier], ", ".join(facts))))
