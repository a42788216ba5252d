"""Whom the buyer depends on: the cost of losing each supplier, and the spend that it can hold."""

import math
from collections.abc import Mapping, Sequence

import pandas as pd
import plotly.graph_objects as go
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from kbest_app.parts import award_view, charts, frame, headroom_view, tables, widgets
from kbest_app.session import work
from kbest_app.session.tender import Tender
from kbest_app.suppliers import sentences
from kbest_app.suppliers.answers import Dependence
from kbest_app.text.words import chart_text, escaped, proof_sentence
from kbest_core import Award
from kbest_core.analysis.suppliers.extremes import ShareRange, spend_shares
from kbest_core.analysis.suppliers.losses import Loss
from kbest_core.analysis.suppliers.share_range import TOLERANCE
from kbest_core.model.numbers import percent
from kbest_core.model.rules.base import capital

WITHIN_KEY = "suppliers_within"

_MOST_BARS = 30


def show(slow: Dependence) -> None:
    """The answer, two charts with a row for each supplier, and the same in a table."""
    current, working = slow.current, not all(job.finished() for job in slow.jobs)
    losses, ranges = slow.so_far()
    names, best = current.auction.suppliers, current.best()
    order = sentences.by_dependence(losses, best)
    shown, height = order[:_MOST_BARS], 70 + 30 * min(len(order), _MOST_BARS)

    def open_without(supplier: float) -> None:
        if award := losses.get(int(supplier), Loss()).award:
            award_view.open_award(award, f"Without {names[int(supplier)]}")

    def open_end(point: float) -> None:
        supplier, side = divmod(int(point), 2)
        name = f"{('Least', 'Most')[side]} to {names[supplier]} within {percent(slow.within)}"
        award_view.open_award(ranges[supplier][side].award, name)

    with st.container():
        frame.answer(sentences.headline(losses, best))
        if working:
            st.progress(
                slow.ranging.spent, "Still searching. The figures fill in as they are found."
            )
    left, right = st.columns(2, border=True)
    with left:
        _card_title("What losing each would add")
        figure = _loss_chart(current, best, losses, shown, working)
        charts.show(figure, "losses", height=height, on_click=open_without)
    with right:
        with _card_title("Share of spend each can hold"):
            if headroom_view.premium_control(WITHIN_KEY) != slow.within:
                st.rerun()  # while it fills in, only this part of the page is drawn
        figure = _range_chart(current, best, ranges, shown)
        charts.show(figure, "ranges", height=height, on_click=open_end)

    rows = _rows(current, losses, ranges, order, working)
    tables.clickable(
        rows,
        f"suppliers_{working}",  # a new key fits the columns to the final notes
        lambda row: open_without(order[row]),
        column_config=_columns(current, rows),
        placeholder="",
        height=widgets.fitted(len(rows), 15),
    )
    _notes(slow, losses, ranges, working)


def _card_title(text: str) -> DeltaGenerator:
    """A row of one height with or without a control, so that the two charts stay level."""
    row = st.container(horizontal=True, vertical_alignment="center", height=42, border=False)
    row.markdown(f"**{text}**", width="stretch")
    return row


def _notes(
    slow: Dependence, losses: Mapping[int, Loss], ranges: Sequence[ShareRange], working: bool
) -> None:
    first, count = slow.current.cheapest(), len(slow.current.auction.suppliers)
    in_doubt = any(end.doubt > TOLERANCE for ends in ranges for end in ends)
    settled = not (working or in_doubt) and sum(x.proven for x in losses.values()) == count
    name = slow.current.first_name
    notes = [
        "Click a bar, a row or the end of a range to open that award.",
        f"The charts show the first {_MOST_BARS} suppliers." * (count > _MOST_BARS),
        f"A range covers the awards within {percent(slow.within)} of {name}.",
        "Without a supplier, items are split as the other bids need.",
        f"All is proven, shares to {TOLERANCE * 100:g} of a percentage point." * settled,
        "A dotted line is as far as a range might yet reach." * in_doubt,
        "" if first.proven else f"{capital(name)}: {proof_sentence(first)}",
    ]
    st.caption(escaped(" ".join(filter(None, notes))))
    if not (working or settled):
        work.offer_more_time("suppliers")


def _named_rows(figure: go.Figure, current: Tender, shown: Sequence[int]) -> go.Figure:
    labels = [current.labels[current.auction.suppliers[s]] for s in shown]
    return figure.update_yaxes(charts.named_rows(labels), ticklabelstandoff=10)


def _loss_chart(
    current: Tender, best: Award, losses: Mapping[int, Loss], shown: Sequence[int], working: bool
) -> go.Figure:
    own = [losses.get(s, Loss()) for s in shown]
    extras = [sentences.extra_cost(loss, best) for loss in own]
    widest = max(max(extra or 0 for extra in extras), 0) or 1

    def label(loss: Loss, extra: float | None) -> str:
        if extra is not None:
            return ("" if loss.proven else "up to ") + current.money(extra)
        return "Indispensable" if loss.indispensable else "…" if working else "Not found in time"

    colours = current.colours
    bar = go.Bar(
        x=[
            widest * 1.1 if loss.indispensable else max(extra or 0, 0)
            for loss, extra in zip(own, extras, strict=True)
        ],
        y=list(range(len(shown))),
        text=list(map(chart_text, map(label, own, extras))),
        customdata=[[s] for s in shown],
        marker_color=[colours[current.auction.suppliers[s]] for s in shown],
        marker_pattern_shape=["/" if loss.indispensable else "" for loss in own],
        orientation="h",
        width=0.7,
        textposition="outside",
        cliponaxis=False,
        hoverinfo="none",
    )
    title = current.titled("Extra evaluated cost" if current.adjusted else "Extra cost")
    # A blank tick keeps these rows level with those of the chart beside it.
    figure = go.Figure(bar).update_xaxes(
        range=[0, widest * 1.8], title=chart_text(title), tickvals=[0], ticktext=["\u00a0"]
    )
    return _named_rows(figure.update_xaxes(fixedrange=True), current, shown)


def _range_chart(
    current: Tender, best: Award, ranges: Sequence[ShareRange], shown: Sequence[int]
) -> go.Figure:
    figure, now, colours = go.Figure(), spend_shares(best), current.colours
    for row, s in enumerate(shown if ranges else ()):
        (least, most), colour = ranges[s], colours[current.auction.suppliers[s]]
        if max(least.doubt, most.doubt) > TOLERANCE:
            line = {"color": charts.AWARD, "width": 1.5, "dash": "dot"}
            x = [least.bound, most.bound]
            figure.add_scatter(x=x, y=[row, row], mode="lines", line=line, hoverinfo="skip")
        figure.add_scatter(
            x=[least.share, most.share],
            y=[row, row],
            customdata=[[2 * s], [2 * s + 1]],
            text=["Least", "Most"],
            mode="lines+markers",
            line={"color": colour, "width": 6},
            marker={"color": colour, "size": 12},
            cliponaxis=False,
            hovertemplate="%{text} %{x:.1%}<extra></extra>",
        )
    figure.add_scatter(
        x=now[list(shown)],
        y=list(range(len(shown))),
        mode="markers",
        marker=charts.FIRST_MARK | {"size": 10, "line": {"color": "white", "width": 1}},
        cliponaxis=False,
        hoverinfo="skip",
    )
    title = "From least to most; ◆ is its share now"
    # A bound that is far off runs out of the chart, so that it does not squeeze the ranges.
    ends = [min(most.bound, 1.3 * most.share) for _, most in ranges]
    top = 1.04 * max([*ends, *now, 0.01])
    figure.update_xaxes(title=title, tickformat=".0%", range=[0, top], showgrid=True)
    return _named_rows(figure, current, shown)


def _columns(current: Tender, rows: pd.DataFrame) -> dict[str, object]:
    shares = {"least": "Least share", "now": "Share now", "most": "Most share"}
    columns: dict[str, object] = {
        "supplier": tables.fitted_text("Supplier", rows["supplier"], 220),
        "spend": current.money_column("Spend now"),
        "cost": current.money_column("Cost without it"),
        "evaluated": current.money_column("Evaluated without it") if current.adjusted else None,
        "extra": current.money_column("Extra, evaluated" if current.adjusted else "Extra"),
        **{k: st.column_config.NumberColumn(title, format="%.1f%%") for k, title in shares.items()},
    }
    for key, title in (("loss", "Without it"), ("range", "Range")):
        plain = rows[key].isin([sentences.PROVEN, ""]).all()
        columns[key] = None if plain else tables.fitted_text(title, rows[key])
    return columns


def _rows(
    current: Tender,
    losses: Mapping[int, Loss],
    ranges: Sequence[ShareRange],
    order: Sequence[int],
    working: bool,
) -> pd.DataFrame:
    best = current.best()
    rows, spend, now = [], best.spend, spend_shares(best)
    for s in order:
        name, loss = current.auction.suppliers[s], losses.get(s, Loss())
        rows.append(
            {
                "supplier": name,
                "spend": spend.get(name, 0.0),
                "cost": loss.award.cost if loss.award else math.nan,
                "evaluated": loss.award.evaluated_cost if loss.award else math.nan,
                "extra": sentences.extra_cost(loss, best) if loss.award else math.nan,
                "loss": sentences.loss_note(loss, best, working),
                "least": ranges[s][0].share * 100 if ranges else math.nan,
                "now": now[s] * 100,
                "most": ranges[s][1].share * 100 if ranges else math.nan,
                "range": sentences.range_note(ranges[s]) if ranges else "",
            }
        )
    return pd.DataFrame(rows)
