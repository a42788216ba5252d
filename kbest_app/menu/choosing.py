"""What the buyer asks of a menu, and the background work that answers it."""

import streamlit as st

from kbest_app.session import work
from kbest_app.session.far_apart import SIZE_KEY, WITHIN_KEY, Wish
from kbest_app.session.tender import MOST_K, Tender
from kbest_core import Ranking
from kbest_core.analysis.menu.clusters import Clusters, cluster_menu
from kbest_core.model.numbers import percent

_METHODS = {"spread": "Far apart", "kmeans": "Clusters of the cheapest"}
_PREMIUMS = (0.0, 0.001, 0.0025, 0.005, 0.01, 0.015, 0.02, 0.03, 0.05, 0.1, 0.2)
_MOST_CARDS = 16


def controls(current: Tender) -> Wish:
    with st.container(border=True, horizontal=True, gap="large"):
        within = st.select_slider(
            "Premium you would pay",
            _PREMIUMS,
            Wish.within,
            format_func=percent,
            key=WITHIN_KEY,
            persist_state="session",
        )
        size = st.slider(
            "How many awards", 2, _MOST_CARDS, Wish.size, key=SIZE_KEY, persist_state="session"
        )
        method = st.segmented_control(
            "Choose them",
            list(_METHODS),
            default="spread",
            required=True,
            format_func=_METHODS.__getitem__,
            key="menu_method",
            persist_state="session",
            help="Far apart searches all awards within the premium. Clusters groups the k cheapest "
            "by how they divide spend among suppliers (k-means), and takes the cheapest of each.",
        )
        if method == "spread":
            return Wish(size, within, None)
        k = st.select_slider(
            "Among the cheapest (k)",
            [100, 1_000, 10_000, 100_000, MOST_K],
            # Under rules that span items, a long list takes long to prove.
            100_000 if current.problem.is_plain else 1_000,
            format_func="{:,}".format,
            key="menu_k",
            persist_state="session",
        )
    return Wish(size, within, k)


def clustered(current: Tender, ranking: Ranking, wish: Wish, k: int) -> Clusters:
    return work.result(
        "clusters",
        (wish, ranking),
        lambda _: cluster_menu(current.problem, ranking.head(k), wish.size, wish.within),
        "Clustering",
    )
