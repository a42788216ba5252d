"""Whom the buyer depends on: the cost of losing each supplier, and the spend that it can hold."""

import math
from collections.abc import Mapping, Sequence

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from kbest_app.parts import award_view, charts, frame, tables
from kbest_app.session import work
from kbest_app.session.tender import Tender
from kbest_app.suppliers import sentences
from kbest_app.suppliers.answers import Answers, latest
from kbest_app.text.words import chart_text, escaped, proof_sentence, shortened
from kbest_core import Award
from kbest_core.analysis.suppliers.losses import Loss
from kbest_core.analysis.suppliers.share_range import TOLERANCE, ShareRange, spend_shares
from kbest_core.model.numbers import percent

_MOST_BARS = 30
_LONGEST_NAME = 28


def headline(best: Award, answers: Answers) -> None:
    frame.answer(sentences.headline(latest(answers.losses) or {}, best))


def show(current: Tender, best: Award, answers: Answers, within: float) -> None:
    """Two charts with a row for each supplier, and the same in a table."""
    working = not (answers.losses.finished() and answers.ranges.finished())
    losses: Mapping[int, Loss] = latest(answers.losses) or {}
    ranges: Sequence[ShareRange] = latest(answers.ranges) or ()
    names, order = current.auction.suppliers, sentences.by_dependence(losses, best)
    shown, height = order[:_MOST_BARS], 70 + 30 * min(len(order), _MOST_BARS)

    def open_without(supplier: float) -> None:
        if award := losses.get(int(supplier), Loss()).award:
            award_view.open_award(award, f"Without {names[int(supplier)]}")

    def open_end(point: float) -> None:
        supplier, side = divmod(int(point), 2)
        name = f"{('Least', 'Most')[side]} to {names[supplier]} within {percent(within)}"
        award_view.open_award(ranges[supplier][side].award, name)

    left, right = st.columns(2, border=True)
    with left:
        st.markdown("**What losing each would add**")
        figure = _loss_chart(current, best, losses, shown, working)
        charts.show(figure, "losses", height=height, on_click=open_without)
    with right:
        st.markdown(f"**The share of spend that each can hold within {percent(within)}**")
        figure = _range_chart(current, best, ranges, shown)
        charts.show(figure, "ranges", height=height, on_click=open_end)

    rows, columns = _table(current, best, losses, ranges, order, working)
    key = f"suppliers_{working}"  # a new key fits the columns to the final notes
    tables.clickable(
        rows, key, lambda row: open_without(order[row]), column_config=columns, placeholder=""
    )
    first = current.cheapest()
    notes = [
        "Still searching: the figures fill in as they are found." * working,
        f"The charts show the first {_MOST_BARS} suppliers." * (len(order) > _MOST_BARS),
        "Click a bar, a row or the end of a range to open that award. Without a supplier, items "
        "are split anew as the other bids need. A diamond is the share in the first award; a "
        f"proven range is right to {TOLERANCE * 100:g} of a percentage point.",
        "" if first.proven else f"The first award: {proof_sentence(first)}",
    ]
    st.caption(escaped(" ".join(filter(None, notes))))
    doubts = [end.doubt > TOLERANCE for ends in ranges for end in ends]
    proven = sum(loss.proven for loss in losses.values())
    if not working and (any(doubts) or proven < len(names)):
        work.offer_more_time("suppliers")


def _rows_of(figure: go.Figure, current: Tender, shown: Sequence[int]) -> go.Figure:
    """Names the rows. They are placed by number, as two shortened names may be equal."""
    names = [current.auction.suppliers[s] for s in shown]
    short = [shortened(name, _LONGEST_NAME) for name in names]
    return figure.update_yaxes(
        tickvals=list(range(len(shown))),
        ticktext=list(map(chart_text, short)),
        range=[len(shown) - 0.5, -0.5],
        showgrid=False,
        zeroline=False,
        fixedrange=True,
    )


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
    figure = go.Figure(bar).update_xaxes(
        range=[0, widest * 1.7], title=chart_text(title), showticklabels=False, fixedrange=True
    )
    return _rows_of(figure, current, shown)


def _range_chart(
    current: Tender, best: Award, ranges: Sequence[ShareRange], shown: Sequence[int]
) -> go.Figure:
    figure, now, colours = go.Figure(), spend_shares(best), current.colours
    for row, s in enumerate(shown if ranges else ()):
        (least, most), colour = ranges[s], colours[current.auction.suppliers[s]]
        if max(least.doubt, most.doubt) > TOLERANCE:
            line = {"color": charts.FAINT, "dash": "dot"}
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
    diamond = {"symbol": "diamond", "size": 10, "color": "white"}
    figure.add_scatter(
        x=now[list(shown)],
        y=list(range(len(shown))),
        mode="markers",
        marker=diamond | {"line": {"color": "#333", "width": 1.5}},
        cliponaxis=False,
        hoverinfo="skip",
    )
    figure.update_xaxes(title="Share of spend", tickformat=".0%", rangemode="tozero", showgrid=True)
    return _rows_of(figure, current, shown)


def _table(
    current: Tender,
    best: Award,
    losses: Mapping[int, Loss],
    ranges: Sequence[ShareRange],
    order: Sequence[int],
    working: bool,
) -> tuple[pd.DataFrame, dict[str, object]]:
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
    shares = {"least": "Least share", "now": "Share now", "most": "Most share"}
    columns = {
        "supplier": "Supplier",
        "spend": current.money_column("Spend now"),
        "cost": current.money_column("Cost without it"),
        "evaluated": current.money_column("Evaluated without it") if current.adjusted else None,
        "extra": current.money_column("Extra, evaluated" if current.adjusted else "Extra"),
        "loss": tables.fitted_text("Without it", (str(row["loss"]) for row in rows)),
        "range": tables.fitted_text("Range", (str(row["range"]) for row in rows)),
        **{k: st.column_config.NumberColumn(title, format="%.1f%%") for k, title in shares.items()},
    }
    return pd.DataFrame(rows), columns
