"""The raw cells, the meaning given to each column, and every choice about reading them."""

from functools import partial

import pandas as pd
import streamlit as st

from kbest_app.bids import intake
from kbest_app.parts.widgets import action, control
from kbest_app.text.advice import without_flags
from kbest_app.text.words import escaped
from kbest_core.model.numbers import percent, plain
from kbest_core.reading import (
    ANSWERS,
    FIELDS,
    Column,
    Meaning,
    ReadOptions,
    Report,
    Sheet,
    column_letter,
)

_AUTOMATIC = "Found by kBest"
_MOST_COLUMNS = 200
_HEADER_STYLE = "background-color: rgba(43, 134, 192, 0.25); font-weight: 600"
_UNUSED_STYLE = "color: #8a939b"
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


def show(report: Report) -> None:
    options = intake.options()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        sheet = _sheet_controls(report, options)
    pending = intake.draft()
    if sheet.note and not (pending and sheet.note in str(pending.error)):
        st.caption(escaped(without_flags(f"{sheet.name}: {sheet.note}")))
    if any(sheet.preview):
        columns = _columns(sheet)
        _preview(sheet, columns)
        _meaning_form(sheet, columns, shared=len(report.sheets) == 1)
    _choices_made(options)
    settings(report)


def _select(label: str, key: str, value: str | None, names: dict[str, str], field: str) -> None:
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


def _sheet_controls(report: Report, options: ReadOptions) -> Sheet:
    sheet, sheets = report.sheet, {s.name: s for s in report.sheets}
    if len(sheets) > 1 or options.sheet:
        names = {"*": "Every sheet with bids"} | {name: name for name in sheets}
        _select("Sheet to read", "sheet", options.sheet, names, "sheet")
        shown = st.selectbox(
            "Sheet shown below",
            list(sheets),
            list(sheets).index(sheet.name),
            format_func=lambda name: f"{name} ({'read' if sheets[name].used else 'not read'})",
            width=300,
        )
        sheet = sheets[shown]
    control(
        st.number_input,
        "Header row",
        "option_header_row",
        options.header_row or sheet.header_row,
        lambda row: intake.choose(header_row=row),
        min_value=1,
        max_value=max(sheet.rows, options.header_row or 1, sheet.header_row or 1),
        step=1,
        width=150,
    )
    if options.header_row:
        action("Find the header again", partial(intake.choose, header_row=None), type="tertiary")
    return sheet


def _columns(sheet: Sheet) -> dict[int, Column]:
    """Every column of the preview, by number; those without a meaning as not used."""
    given = {column.column: column for column in sheet.columns}
    width = max(*map(len, sheet.preview), *given, 0)
    return {c: given.get(c, Column(c, "", "ignore")) for c in range(1, width + 1)}


def _meaning(column: Column) -> str:
    words = FIELDS[column.field]
    if column.min_quantity:
        words += f" from {plain(column.min_quantity)}"
    if column.share:
        words += f" for {percent(column.share)}"
    return f"{words}: {column.supplier}" if column.supplier else words


def _width(title: str, cells: "pd.Series[str]") -> int:
    """In pixels: all of the meaning, and most of the cells."""
    return 24 + round(6.2 * max(min(len(title), 45), min(int(cells.str.len().quantile(0.8)), 30)))


def _preview(sheet: Sheet, columns: dict[int, Column]) -> None:
    shown = list(columns.values())[:_MOST_COLUMNS]
    cells = pd.DataFrame(sheet.preview).reindex(columns=range(len(shown))).fillna("")
    cells = cells.set_axis([column.letter for column in shown], axis=1)
    cells = cells.set_axis(range(1, len(cells) + 1), axis=0)
    styles = pd.DataFrame("", cells.index, cells.columns)
    styles[[column.letter for column in shown if column.field == "ignore"]] = _UNUSED_STYLE
    styles.loc[styles.index == sheet.header_row] = _HEADER_STYLE
    titles = {column.letter: f"{column.letter} · {_meaning(column)}" for column in shown}
    config = {
        letter: st.column_config.TextColumn(title, width=_width(title, cells[letter]))
        for letter, title in titles.items()
    }

    def clicked() -> None:
        for _, letter in st.session_state["preview"].selection.cells[:1]:
            st.session_state["meaning_column"] = list(titles).index(letter) + 1

    st.dataframe(
        cells.style.apply(lambda _: styles, axis=None),
        column_config=config,
        key="preview",
        on_select=clicked,
        selection_mode="single-cell",
        height=min(36 + 33 * len(cells), 420),
    )
    notes = [f"The first {len(cells):,} of {sheet.rows:,} rows." if sheet.rows > len(cells) else ""]
    notes += [f"The first {len(shown)} columns."] * (len(columns) > len(shown))
    notes += ["Rows and columns are shown exchanged."] * sheet.turned
    st.caption(" ".join([*notes, "Click a cell to change what its column means."]))


def _meaning_form(sheet: Sheet, columns: dict[int, Column], *, shared: bool) -> None:
    if st.session_state.get("meaning_column") not in columns:
        st.session_state["meaning_column"] = 1

    def give(field: str, supplier: str) -> None:
        place = "" if shared else sheet.name
        meaning = Meaning(column=number, field=field, supplier=supplier.strip(), sheet=place)
        intake.reread(intake.options().with_meaning(meaning))

    with st.container(horizontal=True, vertical_alignment="bottom"):
        number = st.selectbox(
            "Column",
            list(columns),
            format_func=lambda c: f"{columns[c].letter} {columns[c].heading}".strip(),
            key="meaning_column",
            width=260,
        )
        column = columns[number]
        control(
            st.selectbox,
            "Meaning",
            "meaning_field",
            column.field,
            lambda field: give(field, "" if field == "ignore" else column.supplier),
            list(FIELDS),
            format_func=FIELDS.__getitem__,
            width=260,
        )
        control(
            st.text_input,
            "Whose column",
            "meaning_supplier",
            column.supplier,
            lambda supplier: give(column.field, supplier),
            help="The supplier's name, where suppliers stand side by side.",
            width=260,
        )


def _choices_made(options: ReadOptions) -> None:
    """The choices that have no control of their own, each with its undoing."""
    made: list[tuple[str, dict[str, object]]] = []
    for given in options.meanings:
        meaning = _meaning(Column(given.column, "", given.field, given.supplier))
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


def settings(report: Report | None) -> None:
    """The rarer choices. The answers to earlier questions are changed here too."""
    options = intake.options()
    with st.expander("Numbers, text and doubtful cases", expanded=bool(options.answers)):
        with st.container(horizontal=True):
            _select("Decimal mark", "mark", options.decimal, _DECIMALS, "decimal")
            _select("Alphabet of a text file", "text", options.encoding, _ENCODINGS, "encoding")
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
                _select(label, topic, options.answers.get(topic), names, "answers")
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
