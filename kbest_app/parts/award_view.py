"""The one view of an award that every point, row and card opens."""

from collections.abc import Callable
from functools import partial
from typing import Literal

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from kbest_app import navigation
from kbest_app.parts import charts, clicks, tables
from kbest_app.session import state, tender
from kbest_app.session.tender import Tender
from kbest_app.text.names import award_name, item_label
from kbest_app.text.words import chance_text, chart_text, escaped, premium, small_percent
from kbest_core import Award, InfeasibleError, Ranking, TimeLimitError
from kbest_core.analysis.picks import broken_rules
from kbest_core.analysis.summary import Change, changes
from kbest_core.model.numbers import counted
from kbest_core.search.solve import Distinct

_RANK = {"any": "Rank", "major": "Major items, rank", "suppliers": "Sets of winners, rank"}


def open_award(award: Award, title: str, *, lasting: bool = True) -> None:
    """For a callback: shows the award over the page.

    A `lasting` title is also its name on the shortlist. A place in a list is not lasting.
    """
    st.session_state["opened"] = (award, title, title if lasting else None)


def show_opened() -> None:
    if "opened" in st.session_state:
        current = tender.current()
        award, title, name = st.session_state["opened"]
        dialog = st.dialog(escaped(title), width="large", on_dismiss=_close)
        try:
            best = current.best()
        except (InfeasibleError, TimeLimitError):
            best = award  # an award can be looked at even when none meets the rules
        dialog(_view)(current, best, award, name)


def _close() -> None:
    st.session_state.pop("opened", None)
    clicks.reset()


def shortlist_button(
    award: Award, name: str | None, key: str, kind: Literal["primary", "secondary"] = "secondary"
) -> None:
    """Adds the award, and then leads to the shortlist. With no `name`, its winners name it."""
    if state.shortlisted(award) is None:
        add = partial(_add, award, name)
        st.button("Add to shortlist", key, type=kind, icon=":material/add:", on_click=add)
    # Under a key of its own, so that a second click on the old button is not taken for this one.
    elif st.button("Added: see shortlist", f"{key}_added", type=kind, icon=":material/check:"):
        _close()
        st.switch_page(navigation.page("shortlist"))


def _add(award: Award, name: str | None) -> None:
    state.add_to_shortlist(award, name or award_name(award, st.session_state["event"].shortlist))


def _ruled_name(current: Tender) -> str:
    """In full, since the view covers the rules in force, and its award may break them."""
    return current.first_name + " under your rules" * bool(current.problem.rules)


def headline_figures(current: Tender, award: Award, best: Award) -> None:
    """Cost, premium, winners and whatever else this tender has the data for."""
    fixed = f"Includes {current.money(award.fixed_cost)} of fixed costs."
    figures = [("Cost", current.money(award.cost), fixed if award.fixed_cost else None)]
    if current.adjusted:
        about = "The cost with your adjustments for suppliers. Ranks and premiums use it."
        figures.append(("Evaluated cost", current.money(award.evaluated_cost), about))
    if award is not best:
        extra = award.evaluated_cost - best.evaluated_cost
        share = small_percent(premium(award.evaluated_cost, best.evaluated_cost))
        first = _ruled_name(current)
        about = f"How much more it comes to than {first}."
        figures.append((current.premium_title, f"{current.money(extra)} ({share})", about))
        about = f"The part of the spend that goes to other suppliers than in {first}."
        figures.append(("Spend moved", small_percent(award.spend_moved(best)), about))
    if award.saving is not None:
        about = "Baseline less cost, over the items that have a baseline."
        figures.append(("Saving on baseline", current.money(award.saving), about))
    figures.append(("Winners", str(len(award.spend)), None))
    about = f"The spend is spread like {award.evenness:.2f} equal suppliers."
    figures.append(("Evenness", f"{award.evenness:.2f}", about))
    if current.pricing.has_risk:
        about = f"Everything arrives with a chance of {chance_text(award.risk)}."
        figures.append(("Expected not to arrive", current.money(award.shortfall), about))
    with st.container(horizontal=True, gap="medium"):
        for label, value, hint in figures:
            st.metric(label, escaped(value), help=hint and escaped(hint), width="content")


def spend_chart(current: Tender, award: Award, key: str, most: int = 50) -> None:
    """A bar for each winner, largest first. Those past the `most` largest share one."""
    spend = sorted(award.spend.items(), key=lambda pair: -pair[1])
    names, amounts = [name for name, _ in spend], [amount for _, amount in spend]
    colours, total = list(map(current.colours.__getitem__, names)), sum(amounts) or 1
    if len(spend) > most + 1:
        names[most:] = [counted(len(spend) - most, "other")]
        amounts[most:], colours[most:] = [sum(amounts[most:])], [charts.AWARD]
    bar = go.Bar(
        x=amounts,
        text=[chart_text(f"{current.money(x)} · {small_percent(x / total)}") for x in amounts],
        marker_color=colours,
        orientation="h",
        textposition="auto",
        insidetextfont_color=list(map(charts.ink_on, colours)),
        textangle=0,
        constraintext="none",
        cliponaxis=False,
        hoverinfo="skip",
    )
    figure = go.Figure(bar, {"xaxis": {"visible": False, "fixedrange": True}})
    figure.update_yaxes(charts.named_rows([current.labels.get(name, name) for name in names]))
    charts.show(figure, key, height=30 + 30 * len(names))


def lines_table(current: Tender, award: Award) -> None:
    lines, items = award.lines, current.auction.items
    lines["item"] = [item_label(items[i]) for i in award.table.item]
    columns = {
        "item": tables.fitted_text("Item", lines["item"]),
        "supplier": "Supplier",
        "share": st.column_config.NumberColumn("Share", format="percent"),
        "units": st.column_config.NumberColumn("Units", format="localized"),
        "cost": current.money_column("Cost"),
    }
    st.dataframe(lines, hide_index=True, column_config=columns)


def changes_table(current: Tender, differences: list[Change], extra_fixed_cost: float) -> None:
    rows = pd.DataFrame(differences)
    rows.insert(1, "extra_cost", rows.pop("extra_cost"))  # in sight on a narrow screen
    items = {item.name: item for item in current.auction.items}
    rows["item"] = [item_label(items[name]) for name in rows["item"]]
    item = tables.fitted_text("Item", rows["item"], most=270)
    columns = {"item": item, "before": "From", "after": "To"}
    columns["extra_cost"] = current.money_column("Extra cost", signed=True)
    st.dataframe(rows, hide_index=True, column_config=columns)
    if extra_fixed_cost:
        change = current.money(extra_fixed_cost)
        st.caption(escaped(f"The winners' fixed costs change by {change}."))


def _view(current: Tender, best: Award, award: Award, name: str | None) -> None:
    shortlist_button(award, name, "shortlist_opened", "primary")
    for rule in broken_rules(award):
        st.warning(escaped(f"Breaks the rule “{rule.label}”."), icon=":material/warning:")
    differences = changes(best, award)
    headline_figures(current, award, best if differences else award)
    spend_chart(current, award, "opened_spend")
    if differences:
        st.markdown(f"**{counted(len(differences), 'change')} from {_ruled_name(current)}**")
        changes_table(current, differences, award.fixed_cost - best.fixed_cost)
    st.markdown("**Who supplies what**")
    lines_table(current, award)


def rank_opener(ranking: Ranking, distinct: Distinct = "any") -> Callable[[float], None]:
    """Opens the award at a rank, under a title that says which list it is a rank in."""
    return lambda rank: open_award(
        ranking[int(rank) - 1], f"{_RANK[distinct]} {int(rank):,}", lasting=False
    )
