"""Files that are not read yet: the question or the refusal, over the sheet concerned."""

from functools import partial

import streamlit as st

from kbest_app.bids import intake, settings, sheet, start
from kbest_app.bids.intake import Draft
from kbest_app.parts import frame
from kbest_app.parts.widgets import action
from kbest_app.session import state
from kbest_app.text.advice import without_flags
from kbest_app.text.words import escaped
from kbest_core.model.errors import listed
from kbest_core.reading import Choice, QuestionError

_MOST_BUTTONS = 8


def show(draft: Draft) -> None:
    names, error, event = listed(f.name for f in draft.files), draft.error, state.event()
    asks = isinstance(error, QuestionError)
    frame.answer(f"One question about {names}." if asks else f"{names} could not be read.")
    with st.container(border=asks):
        if isinstance(error, QuestionError):
            st.markdown(escaped(without_flags(error.question)))
            _choices(error.choices)
        else:
            st.error(escaped(without_flags(str(error))), icon=":material/error:")
    with st.container(horizontal=True, vertical_alignment="center"):
        label = "Undo my last changes" if draft.purpose == "same bids" else "Discard this upload"
        action(label, intake.discard, icon=":material/close:")
        if event:
            st.caption(escaped(f'Until this is read, "{event.name}" stays open as it was.'))
    if draft.report:
        st.markdown("**Sheet and columns**")
        sheet.show(draft.report)
    else:
        settings.show(None)
    if draft.purpose == "new event":
        start.uploader("Or upload other bids", "bids", intake.upload)


def _choices(choices: tuple[Choice, ...]) -> None:
    if len(choices) <= _MOST_BUTTONS:
        with st.container(horizontal=True):
            for at, choice in enumerate(choices):
                action(choice.label, partial(intake.reread, choice.options), key=f"choice_{at}")
        return
    with st.container(horizontal=True, vertical_alignment="bottom"):
        labels = [choice.label for choice in choices]
        at = st.selectbox("Your answer", range(len(labels)), format_func=labels.__getitem__)
        action("Use this answer", partial(intake.reread, choices[at].options), type="primary")
