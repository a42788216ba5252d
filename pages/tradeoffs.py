"""What must I pay for less risk, more even spend, shorter lead time?"""

from functools import partial

import streamlit as st

from kbest_app.parts import award_view, charts, frame
from kbest_app.session import work
from kbest_app.text.words import escaped
from kbest_app.tradeoffs import choices, phrases, plots, pool, risk, table

tender = frame.begin("Trade-offs")
answer, controls, results = st.container(), st.container(border=True), st.container()
with controls:
    criteria = choices.measures(tender)
# The boxes are drawn before any search, so that she can go on typing while one runs.
with st.container(border=True):
    st.subheader("Delivery risk", anchor=False)
    stake = st.container()
    risk.inputs()
    safest = st.container()

with answer:
    pooled = pool.gather(tender, criteria)
    found, knee = pooled.found, pooled.found.knee
    handful, open_at = found.handful(table.ROWS), partial(pool.open_at, tender, found)
    with st.container(horizontal=True, vertical_alignment="center"):
        with st.container(width="stretch"):
            frame.answer(phrases.headline(found, tender.pricing))
        pick = found.edge[-1] if knee is None else knee
        st.button("Open", icon=":material/open_in_full:", on_click=open_at, args=(pick,))
        award_view.shortlist_button(*pool.named(tender, found, pick), "shortlist_knee", "primary")

with controls:
    figure, thinned = plots.pareto_chart(tender, pooled, handful)
    charts.show(figure, "pareto", height=420, on_click=open_at)
    notes = [
        phrases.knee_note(found),
        phrases.tie_note(found, tender.pricing),
        pool.proof(pooled),
        "Crowded points are thinned." * thinned,
    ]
    st.caption(escaped(" ".join(filter(None, notes))))
    if pooled.cut_short:
        work.offer_more_time("tradeoffs")

with results:
    if len(criteria) > 2:
        with st.container(border=True):
            st.markdown(
                "**All the measures.** Each line is an unbeaten award, and up is better. "
                "Those with dots are in the table."
            )
            charts.show(plots.parallel_chart(tender, found, handful), "parallel", on_click=open_at)
    st.markdown("**Unbeaten awards.** Click a row or a point to open it.")
    table.handful_table(tender, found, handful)
    st.caption(escaped(pool.note(tender, pooled)))

with stake:
    risk.at_stake(tender, criteria)
if tender.pricing.has_risk:
    panel = safest.expander("The safest awards", key="safest_open", on_change="rerun")
    if panel.open:
        with panel:
            risk.safest(tender)
