"""The chart and the table that set the shortlisted awards side by side."""

import textwrap
from dataclasses import replace

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from kbest_app.exports import figure_texts, notes
from kbest_app.parts import award_view, charts
from kbest_app.session.tender import Tender
from kbest_app.text.names import short_labels
from kbest_app.text.words import chart_text, escaped
from kbest_core.analysis.comparison import Comparison

_LETTERS_ACROSS = 32


def spend_chart(current: Tender, comparison: Comparison) -> None:
    """A bar for each award, cut by supplier, with its cost at the end. A click opens the award."""
    if not (offered := comparison.offered):
        return
    rows, spends = list(range(len(offered))), [award.spend for _, award in offered]
    winners = [figure.label for figure in comparison.spend]
    bars = [
        go.Bar(
            x=[spend.get(name) for spend in spends],
            y=rows,
            customdata=rows,
            hovertext=[chart_text(f"{name}: {current.money(s.get(name, 0))}") for s in spends],
            hoverinfo="text",
            name=chart_text(current.labels[name]),
            marker_color=current.colours[name],
            orientation="h",
        )
        for name in winners
    ]
    ends = [sum(spend.values()) for spend in spends]
    costs = go.Scatter(
        x=ends,
        y=rows,
        text=[chart_text(f" {current.money(award.cost)}") for _, award in offered],
        mode="text",
        textposition="middle right",
        cliponaxis=False,
        hoverinfo="skip",
        showlegend=False,
    )
    names = short_labels([entry.name for entry, _ in offered], 2 * _LETTERS_ACROSS - 8)
    labels = [
        [*map(chart_text, textwrap.wrap(name, _LETTERS_ACROSS))]
        + [f"<i>{entry.breaks}</i>"] * bool(entry.broken)
        for name, (entry, _) in zip(names, offered, strict=True)
    ]
    fixed = ", with fixed costs in the totals" * any(award.fixed_cost for _, award in offered)
    x = {"title": f"Spend by supplier{fixed}", "showticklabels": False, "showgrid": False}
    x["range"] = [0, 1.28 * (max(ends) or 1)]
    y: dict[str, object] = {"tickvals": rows, "ticktext": list(map("<br>".join, labels))}
    y["range"] = [len(rows) - 0.5, -0.5]
    layout = {"xaxis": x, "yaxis": y | {"showgrid": False, "zeroline": False}}
    figure = go.Figure([*bars, costs], layout)
    figure.update_layout(barmode="stack", showlegend=True, legend_traceorder="normal")

    def clicked(row: float) -> None:
        entry, award = offered[int(row)]
        award_view.open_award(award, entry.name)

    row_height = max(38, 6 + 16 * max(map(len, labels)))
    height = 75 + row_height * len(rows) + 20 * min(len(winners) // 4, 6)
    charts.show(figure, "shortlist_spend", height=height, on_click=clicked)


def table(comparison: Comparison) -> None:
    """The measures and the rules down the side, and the awards across."""
    if not comparison.offered:
        return
    comparison = replace(comparison, entries=tuple(entry for entry, _ in comparison.offered))
    pricing, marks = comparison.pricing, {"BROKEN": ":red[**broken**]", "met": ":green[met]"}
    rows = [
        [escaped(text) for text in (comparison.heading(figure), *figure_texts(figure, pricing))]
        for figure in comparison.figures
    ]
    rows += [
        [escaped(rule.label), *(marks.get(word, word) for word in comparison.verdicts(rule))]
        for rule in comparison.problem.rules
    ]
    names = [escaped("★ " * entry.recommended + entry.name) for entry in comparison.entries]
    # Headings must differ, and names need not.
    headings = [name + "\u200b" * at for at, name in enumerate(["Side by side", *names])]
    styled = pd.DataFrame(rows, columns=headings).style
    right = "text-align: right !important"
    styled.set_table_styles(
        [{"selector": f"{c}:not(:first-child)", "props": right} for c in ("th", "td")]
    )
    st.table(styled, border="horizontal", hide_index=True)
    st.caption(escaped(" ".join(notes(comparison))))
