"""Which few really different awards should I discuss?"""

import streamlit as st

from kbest_app.menu import cards, choosing, figures, sentences
from kbest_app.parts import award_view, charts, frame
from kbest_app.session import far_apart, work
from kbest_app.text.words import escaped, lots_sentence, proof_sentence
from kbest_core.analysis.menu import ALIKE
from kbest_core.model.numbers import counted

tender = frame.begin("Menu")
tender.best()  # where no award meets the rules, there is nothing to choose
top = st.container()
wish = choosing.controls(tender)
with top:
    ranking = tender.ranking(wish.k or 1)
    clusters = choosing.clustered(tender, ranking, wish, wish.k) if wish.k else None
    menu = clusters.menu if clusters else far_apart.searched(tender)
    first = tender.cheapest()
    proven = bool(first.proven)
    frame.answer(sentences.headline(menu, wish.within, proven))

with st.container():
    if fewer := sentences.shortage(menu, wish.size, wish.within, clustered=bool(clusters)):
        st.info(escaped(fewer), icon=":material/info:")
    if clusters and len(menu.awards) > 1 and menu.distances.max() < ALIKE:
        alike = "The cheapest awards hardly differ. Choose “Far apart” to search beyond them."
        st.info(alike, icon=":material/lightbulb:")
    if not (proven and menu.finished):
        late = "Time ran out, so a better menu may exist." if proven else proof_sentence(first)
        st.info(escaped(late), icon=":material/hourglass_top:")
        work.offer_more_time("menu")

cards.cards(tender, menu, proven, clusters)

if len(menu.awards) > 1:
    columns = st.columns(2 if clusters else 1, border=True)
    with columns[0]:
        st.markdown("**How far each two options differ**")
        charts.show(figures.distances(menu), "menu_distances")
        st.caption("The part of the spend that changes supplier from one option to the other.")
    if clusters:
        with columns[1]:
            st.markdown(f"**The clusters of {counted(len(clusters.labels), 'award')}**")
            figure = figures.cluster_map(clusters)
            charts.show(figure, "menu_map", on_click=award_view.rank_opener(ranking))
            thinned = f" It shows {len(clusters.mapped):,} of them."
            st.caption(
                "Awards lie close where they divide the spend alike."
                + thinned * (len(clusters.mapped) < len(clusters.labels))
            )

cards.spend_table(tender, menu)
st.caption(escaped(lots_sentence(tender.problem)))
