"""The parts of the Explore page."""

from collections.abc import Callable

import numpy as np
import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from kbest_app import award_view, charts, state, tables, work
from kbest_app.tender import MOST_K, Tender
from kbest_app.words import chart_text, escaped, lots_sentence, small_percent
from kbest_core import Award, Ranking
from kbest_core.analysis.summary import best_single_supplier, finer_lots_saving
from kbest_core.model.arrays import Floats, Ints
from kbest_core.model.numbers import counted, percent

K_STEPS = [k for power in range(7) for step in (1, 2, 3, 5) if (k := step * 10**power) <= MOST_K]
DIVERSITY = {"spend_moved": "Spend moved", "evenness": "Evenness"}
_SHARES = (None, 1, 2, 3, 4, 5, 10, 20, 100, "units")
_ROWS = 200


def headline(current: Tender, first: Ranking) -> str:
    """The first award in one sentence, against the best single supplier."""
    best, money = first[0], current.money
    which = "The cheapest award" if first.proven else "The cheapest award found"
    if current.adjusted:
        which = which.replace("cheapest", "lowest-evaluated")
    which += " under your rules" if current.problem.rules else ""
    start = f"{which} costs {money(best.cost)}"
    if len(best.spend) == 1:
        return f"{start} and gives everything to {next(iter(best.spend))}."
    start += f" and uses {len(best.spend)} suppliers"
    single = work.result(
        "single", None, lambda _: best_single_supplier(current.problem), "Adding up"
    )
    if single is None:
        return f"{start}; no single supplier can fill the whole tender."
    rival, gap = f"the best single supplier, {next(iter(single.spend))}", single.cost - best.cost
    if not gap:
        return f"{start}, the same as {rival}".rstrip(".") + "."
    share = f" ({small_percent(abs(gap) / single.cost)})" if single.cost else ""
    side = "less" if gap > 0 else "more"
    return f"{start}: {money(abs(gap))}{share} {side} than {rival}".rstrip(".") + "."


def k_slider() -> int:
    return st.select_slider(
        "How many awards (k)",
        K_STEPS,
        1_000,
        format_func="{:,}".format,
        key="k",
        persist_state="session",
    )


def shares_control() -> None:
    """Q. It reads the scenario alone, so that it is there to undo a choice that cannot work."""
    scenario = st.session_state["event"].scenario
    names = {None: "Only where it pays", 1: "Never", "units": "In single units"}
    options = list(dict.fromkeys([*_SHARES, scenario.shares]))
    labels = {
        names.get(q) or f"In steps of {percent(round(1 / int(q or 1), 3))}": q for q in options
    }
    st.session_state["shares"] = list(labels)[options.index(scenario.shares)]
    st.selectbox(
        "Split an item between suppliers",
        list(labels),
        key="shares",
        on_change=lambda: state.set_scenario(
            scenario.replace(shares=labels[st.session_state["shares"]])
        ),
        help="Finer steps allow more awards. Results are proven for the steps chosen.",
    )


def lots_note(current: Tender) -> str:
    """How items are split, and what finer steps would save."""
    problem = current.problem

    def note(_: object) -> str:
        if not (saving := finer_lots_saving(problem)):
            gain = "" if not problem.is_plain else " Steps of 1% would save nothing."
            return lots_sentence(problem) + gain
        basis = "" if problem.is_plain else ", before the rules that span items"
        return f"{lots_sentence(problem)} Other steps would save {current.money(saving)}{basis}."

    return work.result("lots", None, note, "Trying finer steps")


def spread_note(current: Tender, ranking: Ranking, k: int) -> str:
    """How far the k awards range in cost."""
    costs = ranking.evaluated_costs[:k]
    if len(costs) == 1:
        return ""
    if costs.max() == costs.min():
        return f"All {len(costs):,} tie at {current.money(costs[0])}."
    extra = costs.max() - costs.min()
    share = f" ({small_percent(extra / costs.min())})" if costs.min() else ""
    return f"All {len(costs):,} are within {current.money(extra)}{share} of the first."


def opener(ranking: Ranking) -> Callable[[float], None]:
    """Opens the award at a rank."""
    return lambda rank: award_view.open_award(ranking[int(rank) - 1], f"Rank {int(rank):,}")


def _shortlisted(ranking: Ranking, k: int) -> Ints:
    """The positions of the shortlisted awards among the first k."""
    picks = st.session_state["event"].shortlist

    def locate(job: work.Job[Ints]) -> Ints:
        table, auction = ranking.table, ranking.table.pricing.auction
        touched = ranking.forest.touched
        keys = zip(table.item[touched], table.supplier[touched], table.share[touched], strict=True)
        names = [(auction.items[i].name, auction.suppliers[s], share) for i, s, share in keys]
        found = [np.zeros(0, dtype=np.int64)]
        for pick in picks:
            own, foreign = {(*x[:2], x.lots / x.of) for x in pick.lines}, np.zeros(len(table), bool)
            foreign[touched] = [name not in own for name in names]
            found.append(np.flatnonzero(ranking.forest.total(foreign) == 0))
        return np.concatenate(found)

    key = (ranking, tuple(pick.lines for pick in picks))
    at = work.result("shortlisted ranks", key, locate, "Finding the shortlist")
    return at[at < k]


def _cloud(current: Tender, ranking: Ranking, x: Floats, at: Ints, k: int) -> go.Figure:
    """Awards at these positions, by their cost over the first; the shortlist stands out."""
    figure, costs = go.Figure(), ranking.evaluated_costs
    form = f",.{current.pricing.decimals}f"
    cost = "Evaluated cost" if current.adjusted else "Cost"
    styles = (
        ("Awards", at, {"color": charts.AWARD, "size": 6 if len(at) > 60 else 10, "opacity": 0.7}),
        ("First", at[:1], {"color": charts.HIGHLIGHT, "size": 13, "symbol": "diamond"}),
        (
            "Shortlisted",
            _shortlisted(ranking, k),
            {"color": charts.SHORTLISTED, "size": 14, "symbol": "star"},
        ),
    )
    for name, own, marker in styles:
        figure.add_scatter(
            x=x[own],
            y=(costs[own] - costs[0]).round(current.pricing.decimals),
            customdata=np.column_stack([own + 1, costs[own]]),
            name=name,
            mode="markers",
            marker=marker,
            cliponaxis=False,
            hovertemplate=f"Rank %{{customdata[0]:,}}<br>{cost} %{{customdata[1]:{form}}}"
            "<extra></extra>",
        )
    title = chart_text(current.titled(f"{cost} over the first"))
    figure.update_yaxes(
        title=title, rangemode="tozero", separatethousands=True, exponentformat="none"
    )
    return figure.update_layout(showlegend=True)


def rank_chart(current: Tender, ranking: Ranking, k: int) -> go.Figure:
    at = charts.by_rank(k, charts.MOST_POINTS // 3)
    figure = _cloud(current, ranking, np.arange(1.0, k + 1), at, k)
    ticks = {"type": "log", "dtick": 1} if k > 30 else {"dtick": 1 + k // 12}
    return figure.update_xaxes(title="Rank", tickformat=",", **ticks)


def diversity_chart(current: Tender, ranking: Ranking, k: int, measure: str) -> go.Figure:
    values = work.result(measure, ranking, lambda _: getattr(ranking, measure), "Measuring")[:k]
    at = charts.outline(values, ranking.evaluated_costs[:k], charts.MOST_POINTS)
    figure = _cloud(current, ranking, values, at, k)
    if measure == "evenness":
        return figure.update_xaxes(title="Evenness: spread like this many equal suppliers")
    return figure.update_xaxes(title="Spend moved from the first award", tickformat=".3~p")


def awards_table(current: Tender, ranking: Ranking, k: int) -> None:
    """A window on the ranking. Equal awards share a rank, as in a league table."""
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.markdown(
            f"**{counted(k, 'award')}.** Click a row or a point to open it.", width="stretch"
        )
        first = 1
        if k > _ROWS:
            first = st.number_input("From rank", 1, k, step=_ROWS, width=170)
    window = slice(first - 1, min(first - 1 + _ROWS, k))
    shown, costs = ranking.take(window), ranking.evaluated_costs
    own = costs[window]
    equals = np.searchsorted(costs, own, "right") - np.searchsorted(costs, own, "left")
    best: Award = ranking[0]
    rows = pd.DataFrame(
        {
            "rank": np.arange(window.start, window.stop) + 1,
            "tie": np.where(equals > 1, "tie", ""),
            "cost": shown.costs,
            "evaluated": own,
            "extra": own - costs[0],
            "moved": shown.spend_moved_from(best) * 100,
            "winners": shown.winners,
            "evenness": shown.evenness,
        }
    )
    number = st.column_config.NumberColumn
    columns = {
        "rank": number("Rank", format="localized"),
        "tie": "Tied" if (equals > 1).any() else None,
        "cost": current.money_column("Cost"),
        "evaluated": current.money_column("Evaluated cost") if current.adjusted else None,
        "extra": current.money_column("Over the first"),
        "moved": number("Spend moved", format="%.3f%%"),
        "winners": number("Winners"),
        "evenness": number("Evenness", format="%.3f"),
    }
    tables.clickable(
        rows, "awards", lambda row: opener(ranking)(first + row), column_config=columns
    )


def thinning_note(k: int) -> None:
    if k > charts.MOST_POINTS // 3:
        st.caption(escaped(f"The charts are thinned: they keep the outline of all {k:,} awards."))
