"""What are my k cheapest options, and what does diversity cost?"""

import streamlit as st

from kbest_app import ahead
from kbest_app.explore import beyond, choices, notes, plots, table
from kbest_app.parts import award_view, charts, controls, frame, headroom_view, splitting
from kbest_app.session import work
from kbest_app.text.words import escaped, proof_sentence
from kbest_core import KBestError

beyond.pause()
try:
    tender = frame.begin("Explore")
    first = tender.cheapest()
except KBestError:
    controls.shares_control()
    raise

best = first[0]
with st.container(horizontal=True, vertical_alignment="center"):
    with st.container(width="stretch"):
        frame.answer(notes.headline(tender, first))
    st.button(
        "Open", icon=":material/open_in_full:", on_click=award_view.rank_opener(first), args=(1,)
    )
    award_view.shortlist_button(best, None, "shortlist_first", "primary")
award_view.headline_figures(tender, best, best)
with st.container():
    splitting.offer(tender, best)

with st.container(border=True):
    left, middle, right = st.columns([4, 3, 3], gap="medium", vertical_alignment="bottom")
    with left:
        k = controls.k_slider()
    with middle:
        distinct = choices.distinct_control()
    with right:
        controls.shares_control()
    ranking = tender.ranking(k, distinct=distinct)
    shown = ranking.head(k)
    k = len(shown)
    about = [
        proof_sentence(shown, distinct=distinct),
        notes.distinct_note(tender, distinct),
        notes.spread_note(tender, ranking, k),
        notes.lots_note(tender),
    ]
    st.caption(escaped(" ".join(filter(None, about))))
    if shown.stop == "time_limit":
        work.offer_more_time("explore")
    moved = plots.measured(tender, ranking, "spend_moved")
    if hint := notes.sameness_hint(ranking.evaluated_costs[:k], moved[:k]):
        choices.offer_other_views(hint, distinct)

open_rank = award_view.rank_opener(ranking, distinct)
left, right = st.columns(2, border=True)
with left:
    if ranking.evaluated_costs[k - 1] > ranking.evaluated_costs[0]:
        st.markdown("**Cost by rank**")
        charts.show(plots.rank_chart(tender, ranking, k), "by_rank", height=390, on_click=open_rank)
    else:  # that chart would be a flat line
        st.markdown(f"**Who wins {tender.first_name}**")
        award_view.spend_chart(tender, best, "first_spend", most=10)
        st.caption(escaped(notes.tie_note(tender, ranking, k)))
with right:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown("**The price of change**", width="stretch")
        measure = choices.measure_control()
    search, far = beyond.found(tender, measure)
    figure = plots.diversity_chart(tender, ranking, k, measure, far)
    if not plots.spans_nothing(figure):
        charts.show(
            figure,
            "by_diversity",
            on_click=lambda rank: far.open(-int(rank)) if far and rank < 0 else open_rank(rank),
        )
    beyond.note(search, measure, far, tender.first_name, has_line=plots.has_line(figure))
plots.thinning_note(k)

headroom = st.container()
table.awards_table(tender, ranking, k, open_rank)
beyond.resume()
with headroom:  # last, since it waits a moment for its count
    headroom_view.show(tender)
ahead.of_menu()
