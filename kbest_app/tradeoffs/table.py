"""A handful of well-spaced unbeaten awards, and what each step between them costs."""

import numpy as np
import pandas as pd
import streamlit as st

from kbest_app.parts import tables
from kbest_app.session.tender import Tender
from kbest_app.tradeoffs import phrases, pool
from kbest_core.analysis.tradeoff import TradeOff
from kbest_core.analysis.tradeoff.criteria import COST
from kbest_core.model.arrays import Ints

ROWS = 7


def handful_table(current: Tender, found: TradeOff, handful: Ints) -> None:
    pricing, costs = current.pricing, found.costs[handful]
    first, notes = current.cheapest(), {}
    # Where cost is not among the measures, the first award may be beaten and so not be here.
    if found.costs[found.front[0]] <= first.evaluated_costs[0]:
        notes[int(found.front[0])] = current.first_label
    if (knee := found.knee) is not None:
        notes[knee] = phrases.KNEE
    rows = {
        "note": [notes.get(at, "") for at in handful.tolist()],
        "cost": [found.award(at).cost for at in handful],
        "evaluated": costs,
        "extra": costs - costs[0],
        "step": np.diff(costs, prepend=costs[0]),
    }
    columns = {
        "note": tables.fitted_text("Award", notes.values()),
        "cost": current.money_column("Cost"),
        "evaluated": current.money_column("Evaluated cost") if current.adjusted else None,
        "extra": current.money_column("Over the top row"),
        "step": current.money_column("Over the row above") if len(found.criteria) == 2 else None,
    }
    for place, (criterion, values) in enumerate(zip(found.criteria, found.values, strict=True)):
        if criterion != COST:
            rows[f"m{place}"] = phrases.texts(criterion, values[handful], pricing)
            name = phrases.label(criterion, pricing)
            columns[f"m{place}"] = st.column_config.TextColumn(name, alignment="right")
    tables.clickable(
        pd.DataFrame(rows),
        f"handful {found.criteria}",  # a new key fits the columns to their new headings
        lambda row: pool.open_at(current, found, handful[row]),
        column_config=columns,
    )
