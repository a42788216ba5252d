"""The table of the k awards."""

from collections.abc import Callable

import numpy as np
import pandas as pd
import streamlit as st

from kbest_app.parts import tables
from kbest_app.session.tender import Tender
from kbest_core import Ranking
from kbest_core.model.numbers import counted

_ROWS = 200


def awards_table(
    current: Tender, ranking: Ranking, k: int, open_rank: Callable[[float], None]
) -> None:
    """A window on the ranking."""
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
    rows = pd.DataFrame(
        {
            "rank": np.arange(window.start, window.stop) + 1,
            "tie": np.where(equals > 1, "tie", ""),
            "cost": shown.costs,
            "evaluated": own,
            "extra": own - costs[0],
            "moved": shown.spend_moved_from(current.best()) * 100,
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
        "extra": current.money_column(current.premium_title),
        "moved": number("Spend moved", format="%.3f%%"),
        "winners": number("Winners"),
        "evenness": number("Evenness", format="%.2f"),
    }
    tables.clickable(rows, "awards", lambda row: open_rank(first + row), column_config=columns)
