"""A card for each award of a menu, and the table of their spend."""

import pandas as pd
import streamlit as st

from kbest_app.menu import figures, sentences
from kbest_app.parts import award_view, charts
from kbest_app.parts.widgets import fitted
from kbest_app.session.tender import Tender
from kbest_app.text.words import escaped, first_name, premium, small_percent
from kbest_core import Award
from kbest_core.analysis.menu import Menu
from kbest_core.analysis.menu.clusters import Clusters
from kbest_core.model.numbers import counted

_LEAST_WIDTH = 295


def _open(menu: Menu, position: int) -> None:
    award_view.open_award(menu.awards[position], f"Option {position + 1}", lasting=False)


def _legend(current: Tender, awards: list[Award]) -> None:
    winners = {name for award in awards for name in award.spend}
    labels = {name: escaped(label).replace(" ", "&nbsp;") for name, label in current.labels.items()}
    keys = (
        f':color[██]{{foreground="{colour}"}}&nbsp;{labels[name]}'
        for name, colour in current.colours.items()
        if name in winners
    )
    st.markdown(" &emsp; ".join(keys))


def cards(current: Tender, menu: Menu, proven: bool, clusters: Clusters | None) -> None:
    awards = list(menu.awards)
    first = awards[0]
    _legend(current, awards)
    row = st.grid(4, min_column_width=_LEAST_WIDTH)
    for at, award in enumerate(awards):
        with row.container(border=True, height="stretch", gap="xsmall", key=f"card_{at + 1}"):
            extra = premium(award.evaluated_cost, first.evaluated_cost)
            badge = (
                f":orange-badge[+{small_percent(extra)}]" if extra else ":green-badge[No premium]"
            )
            st.markdown(f"**Option {at + 1}** &nbsp; {badge}")
            st.subheader(escaped(current.money(award.cost)), anchor=False)
            facts = [counted(len(award.spend), "winner")]
            if current.adjusted:
                facts.append(f"evaluated at {current.money(award.evaluated_cost)}")
            if clusters:
                facts.append(f"first of {counted(int(clusters.sizes[at]), 'award')} like it")
            st.caption(escaped(" · ".join(facts)))
            charts.show(figures.spend_bar(current, award), f"menu_bar_{at}", height=48)
            own = f"This is {first_name(current.pricing, proven, bool(current.problem.rules))}."
            with st.container(height="stretch"):
                st.markdown(escaped(sentences.difference(first, award, brief=True) if at else own))
            with st.container(horizontal=True, gap="xsmall"):
                award_view.shortlist_button(award, None, f"menu_shortlist_{at}")
                st.button("Open", key=f"menu_open_{at}", on_click=_open, args=(menu, at))


def spend_table(current: Tender, menu: Menu) -> None:
    """A column for each award, and a row for each supplier that wins in any, largest first."""
    awards = list(menu.awards)
    spend = pd.DataFrame([award.spend for award in awards]).fillna(0)
    winners = spend.max().sort_values(ascending=False, kind="stable").index
    rows = [(name, spend[name].tolist()) for name in winners]
    if current.pricing.fixed_cost.any():
        rows.append(("Fixed costs", [award.fixed_cost for award in awards]))
    rows.append(("Cost", [award.cost for award in awards]))
    rows += [("Evaluated cost", [award.evaluated_cost for award in awards])] * current.adjusted
    names, options = [name for name, _ in rows], [f"Option {n + 1}" for n in range(len(awards))]
    table = pd.DataFrame([amounts for _, amounts in rows], columns=options)
    table.insert(0, "name", names)
    amount = st.column_config.NumberColumn(format=f"%,.{current.pricing.decimals}f")
    columns = {"name": st.column_config.TextColumn("Supplier", pinned=True)}
    st.markdown(f"**{escaped(current.titled('Spend by supplier'))}**")
    st.dataframe(
        table,
        hide_index=True,
        column_config=columns | dict.fromkeys(options, amount),
        height=fitted(len(rows), 16),
        width="stretch" if len(options) > 3 else "content",
    )
