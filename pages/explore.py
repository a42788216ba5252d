"""What are my k cheapest options, and what does diversity cost?"""

import streamlit as st

from kbest_app import award_view, charts, explore, frame, work
from kbest_app.words import escaped, proof_sentence
from kbest_core import KBestError

try:
    tender = frame.begin("Explore")
    first = tender.cheapest()
except KBestError:
    explore.shares_control()
    raise

frame.answer(explore.headline(tender, first))
best = first[0]
with st.container(horizontal=True, vertical_alignment="center"):
    award_view.headline_figures(tender, best, best)
    st.button("Open", icon=":material/open_in_full:", on_click=explore.opener(first), args=(1,))
    award_view.shortlist_button(best, "Rank 1", "shortlist_first", "primary")

with st.container(border=True):
    left, right = st.columns([3, 1], gap="large")
    with left:
        k = explore.k_slider()
    with right:
        explore.shares_control()
    ranking = tender.ranking(k)
    shown = ranking.head(k)
    k = len(shown)
    notes = [proof_sentence(shown), explore.spread_note(tender, ranking, k)]
    st.caption(escaped(" ".join([*notes, explore.lots_note(tender)])))
    if shown.stop == "time_limit":
        work.offer_more_time("explore")

left, right = st.columns(2, border=True)
with left:
    st.markdown("**Cost by rank**")
    figure = explore.rank_chart(tender, ranking, k)
    charts.show(figure, "by_rank", height=357, on_click=explore.opener(ranking))
with right:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown("**Cost against diversity**", width="stretch")
        measure = st.segmented_control(
            "Diversity",
            list(explore.DIVERSITY),
            default="spend_moved",
            required=True,
            format_func=explore.DIVERSITY.__getitem__,
            key="diversity",
            label_visibility="collapsed",
            persist_state="session",
        )
    figure = explore.diversity_chart(tender, ranking, k, measure)
    charts.show(figure, "by_diversity", on_click=explore.opener(ranking))
explore.thinning_note(k)

explore.awards_table(tender, ranking, k)
