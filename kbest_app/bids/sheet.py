"""The raw cells, and the meaning given to each column."""

from functools import partial

import pandas as pd
import streamlit as st

from kbest_app.bids import intake, settings
from kbest_app.parts.widgets import action, control
from kbest_app.text.advice import without_flags
from kbest_app.text.words import escaped
from kbest_core.reading import (
    FIELDS,
    Column,
    Meaning,
    ReadOptions,
    Report,
    Sheet,
)

_MOST_COLUMNS = 200
_ABOVE_HEADER = 3  # rows kept in view
_HEADER_STYLE = "background-color: rgba(43, 134, 192, 0.25); font-weight: 600"
_UNUSED_STYLE = "color: #8a939b"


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
    settings.choices_made(options)
    settings.show(report)


def _sheet_controls(report: Report, options: ReadOptions) -> Sheet:
    sheet, sheets = report.sheet, {s.name: s for s in report.sheets}
    if len(sheets) > 1 or options.sheet:
        names = {"*": "Every sheet with bids"} | {name: name for name in sheets}
        settings.select("Sheet to read", "sheet", options.sheet, names, "sheet")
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


def _width(title: str, cells: "pd.Series[str]") -> int:
    """In pixels: all of the meaning, and most of the cells."""
    return 24 + round(6.2 * max(min(len(title), 45), min(int(cells.str.len().quantile(0.8)), 30)))


def _preview(sheet: Sheet, columns: dict[int, Column]) -> None:
    shown = list(columns.values())[:_MOST_COLUMNS]
    cells = pd.DataFrame(sheet.preview).reindex(columns=range(len(shown))).fillna("")
    cells = cells.set_axis([column.letter for column in shown], axis=1)
    cells = cells.set_axis(range(1, len(cells) + 1), axis=0)
    notes = [f"Up to row {len(cells):,} of {sheet.rows:,}." if sheet.rows > len(cells) else ""]
    # A long preamble would fill the view, and hide the bids that she came to check.
    skipped = (sheet.header_row or 0) - 1 - _ABOVE_HEADER
    if 1 < skipped < len(cells) and not st.toggle(f"Show rows 1 to {skipped}", key="preamble"):
        cells = cells.iloc[skipped:]
    styles = pd.DataFrame("", cells.index, cells.columns)
    styles[[column.letter for column in shown if column.field == "ignore"]] = _UNUSED_STYLE
    styles.loc[styles.index == sheet.header_row] = _HEADER_STYLE
    titles = {column.letter: f"{column.letter} · {settings.in_words(column)}" for column in shown}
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
