"""A card for each award of a menu, and the table of their spend."""

import numpy as np
import pandas as pd
import streamlit as st

from kbest_app.menu import figures, sentences
from kbest_app.parts import award_view, charts, tables
from kbest_app.session.tender import Tender
from kbest_app.text.words import escaped, first_name, premium, small_percent
from kbest_core import Award
from kbest_core.analysis.menu import Menu
from kbest_core.analysis.menu.clusters import Clusters
from kbest_core.model.numbers import counted

_CARD_WIDTH = 305


def open_option(menu: Menu, position: int) -> None:
    award_view.open_award(menu.awards[position], f"Option {position + 1}", lasting=False)


def _legend(current: Tender, awards: list[Award]) -> None:
    winners = {name for award in awards for name in award.spend}
    keys = (
        f':color[■]{{foreground="{colour}"}}&nbsp;{escaped(name).replace(" ", "&nbsp;")}'
        for name, colour in current.colours.items()
        if name in winners
    )
    st.markdown(" &emsp; ".join(keys))


def cards(current: Tender, menu: Menu, proven: bool, clusters: Clusters | None) -> None:
    awards = list(menu.awards)
    first = awards[0]
    _legend(current, awards)
    row = st.container(horizontal=True)
    for at, award in enumerate(awards):
        with row.container(
            border=True, width=_CARD_WIDTH, height="stretch", gap="xsmall", key=f"card_{at + 1}"
        ):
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
            own = f"This is {first_name(current.pricing, proven)}."
            with st.container(height="stretch"):
                st.markdown(escaped(sentences.difference(first, award) if at else own))
            with st.container(horizontal=True, gap="xsmall"):
                award_view.shortlist_button(award, None, f"menu_shortlist_{at}")
                st.button("Open", key=f"menu_open_{at}", on_click=open_option, args=(menu, at))


def spend_table(current: Tender, menu: Menu) -> None:
    """A row for each award, with a column for each supplier that wins in any."""
    awards = menu.awards
    rows = pd.DataFrame({"option": range(1, len(awards) + 1), "cost": awards.costs})
    columns = {"option": "Option", "cost": current.money_column("Cost")}
    if current.adjusted:
        rows["evaluated"] = awards.evaluated_costs
        columns["evaluated"] = current.money_column("Evaluated cost")
    winning = np.flatnonzero(awards.spend.any(axis=0))
    columns |= {f"supplier {at}": current.money_column(awards.suppliers[at]) for at in winning}
    rows = rows.join(pd.DataFrame({f"supplier {at}": awards.spend[:, at] for at in winning}))
    tables.clickable(rows, "menu_table", lambda at: open_option(menu, at), column_config=columns)
