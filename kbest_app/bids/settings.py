"""The choices about reading a file: those made, each with its undoing, and the rarer ones."""

from functools import partial

import streamlit as st

from kbest_app.bids import intake
from kbest_app.parts.widgets import action, control
from kbest_core.model.numbers import percent, plain
from kbest_core.reading import (
    ANSWERS,
    FIELDS,
    Column,
    ReadOptions,
    Report,
    column_letter,
)

_AUTOMATIC = "Found by kBest"
_DECIMALS = {".": "Point: 1,234.56", ",": "Comma: 1.234,56"}
_ZEROS = {"no_bid": "No bid", "free": "Free of charge"}
_ENCODINGS = {
    "utf-8": "Unicode (UTF-8)",
    "utf-16": "Unicode (UTF-16)",
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp850": "Western European (DOS)",
    "mac_roman": "Western European (Mac)",
    "cp932": "Japanese",
    "gb18030": "Chinese",
    "cp949": "Korean",
}
_TOPICS = {
    "prices": "Two prices for one bid",
    "quantities": "Quantities that disagree",
    "units": "Mixed units for one item",
    "contracts": "Several contracts",
    "unreadable": "A price that is not a number",
    "basis": "A column headed Price",
    "layout": "Which way the table runs",
    "supplier": "Where the supplier is named",
    "doubtful": "Columns that may be suppliers",
    "dollar": "The $ sign",
}
_CHOICES = {
    "lowest": "Take the lowest",
    "first": "Take the first",
    "last": "Take the last",
    "largest": "Take the largest",
    "smallest": "Take the smallest",
    "separate": "They are different items",
    "same": "They are the same unit",
    "commonest": "Keep the commonest unit",
    "together": "Award them together",
    "no_bid": "It is no bid",
    "items_down": "A row for each item",
    "suppliers_down": "A row for each supplier",
    "file": "By the file or sheet",
    "sections": "In each section's heading",
    "suppliers": "They are suppliers",
    **FIELDS,
}


def select(label: str, key: str, value: str | None, names: dict[str, str], field: str) -> None:
    """A choice for one reading option, or for one topic of `answers`, that can be left open."""

    def changed(new: str) -> None:
        if field != "answers":
            intake.choose(**{field: new or None})
            return
        answers = intake.options().answers | {key: new}
        intake.choose(answers={topic: choice for topic, choice in answers.items() if choice})

    names = {"": _AUTOMATIC} | ({value: value} if value else {}) | names
    control(
        st.selectbox,
        label,
        f"option_{field}_{key}",
        value or "",
        changed,
        list(names),
        format_func=names.__getitem__,
        width=260,
    )


def in_words(column: Column) -> str:
    """What a column is read as."""
    words = FIELDS[column.field]
    if column.min_quantity:
        words += f" from {plain(column.min_quantity)}"
    if column.share:
        words += f" for {percent(column.share)}"
    return f"{words}: {column.supplier}" if column.supplier else words


def choices_made(options: ReadOptions) -> None:
    """The choices that have no control of their own, each with its undoing."""
    made: list[tuple[str, dict[str, object]]] = []
    for given in options.meanings:
        meaning = in_words(Column(given.column, "", given.field, given.supplier))
        text = f"Column {column_letter(given.column)}{f' of {given.sheet}' * bool(given.sheet)}"
        rest = tuple(other for other in options.meanings if other != given)
        made.append((f"{text} is read as: {meaning}", {"meanings": rest}))
    for field, heading in options.columns.items():
        others = {key: value for key, value in options.columns.items() if key != field}
        made.append((f"{heading} is read as: {FIELDS[field]}", {"columns": others}))
    for heading, value in options.where.items():
        others = {key: value for key, value in options.where.items() if key != heading}
        made.append((f"Only rows where {heading} is {value}", {"where": others}))
    for name in options.skip_sections:
        kept = tuple(other for other in options.skip_sections if other != name)
        made.append((f"The section {name} is left out", {"skip_sections": kept}))
    for at, (text, undone) in enumerate(made):
        with st.container(horizontal=True, vertical_alignment="center"):
            undo = partial(intake.choose, **undone)
            action("Undo", undo, key=f"undo_choice_{at}", icon=":material/undo:", type="tertiary")
            st.text(text)


def show(report: Report | None) -> None:
    """The rarer choices. The answers to earlier questions are changed here too."""
    options = intake.options()
    with st.expander("Numbers, text and doubtful cases", expanded=bool(options.answers)):
        with st.container(horizontal=True):
            select("Decimal mark", "mark", options.decimal, _DECIMALS, "decimal")
            select("Alphabet of a text file", "text", options.encoding, _ENCODINGS, "encoding")
            control(
                st.selectbox,
                "A price of zero",
                "option_zero",
                options.zero,
                lambda zero: intake.choose(zero=zero),
                list(_ZEROS),
                format_func=_ZEROS.__getitem__,
                width=260,
            )
            for topic, choices in ANSWERS.items() if report else ():
                names = {choice: _CHOICES.get(choice, choice) for choice in choices}
                label = _TOPICS.get(topic, topic.capitalize())
                select(label, topic, options.answers.get(topic), names, "answers")
        if report and (headings := [c.heading for c in report.sheet.columns if c.heading]):
            _row_filter(list(dict.fromkeys(headings)), options)
        if options != (fresh := ReadOptions(edits=options.edits)):
            action("Forget all my choices about reading", partial(intake.reread, fresh))


def _row_filter(headings: list[str], options: ReadOptions) -> None:
    def keep() -> None:
        heading, value = st.session_state["where_heading"], st.session_state["where_value"]
        intake.choose(where=options.where | {heading: value.strip()})

    with (
        st.form("where", border=False),
        st.container(horizontal=True, vertical_alignment="bottom"),
    ):
        st.selectbox("Read only the rows where", headings, key="where_heading", width=260)
        st.text_input("is", key="where_value", width=260)
        st.form_submit_button("Keep only these rows", on_click=keep)
