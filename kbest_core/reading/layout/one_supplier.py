"""Names the supplier of a table that is one supplier's quote."""

from pathlib import PurePath

from kbest_core.reading import questions
from kbest_core.reading.language.headings import interpret
from kbest_core.reading.language.names import could_name_a_firm, firm_name
from kbest_core.reading.language.words import words
from kbest_core.reading.layout.header import over_prices, title_above
from kbest_core.reading.layout.table import Table
from kbest_core.reading.options import ReadOptions


def _lone_name(table: Table) -> str:
    """The one firm that is named over the prices, as on the last page of a long tabulation."""
    over = over_prices(table, table.top, table.header)
    instruction = {"by", "to", "please", "pricing", "values", "details", "date", "page"}
    name = firm_name(over[0]) if over and not over[0].endswith(":") else ""
    is_heading = interpret(name).exact or set(words(name)) & instruction or ":" in name
    return name if name and could_name_a_firm(name) and not is_heading else ""


def find_one_supplier(table: Table, options: ReadOptions, alone: bool) -> None:
    """With no supplier in its columns, a table is one supplier's quote."""
    grid, answer = table.grid, options.answers.get("supplier")
    label = next(
        filter(None, (supplier_label(grid.row(r)) for r in range(table.top, table.header))), ""
    )
    inside = table.rows[grid.filled[table.rows] <= 2][:200]
    if answer == "sections" or any(supplier_label(grid.row(row)) for row in inside):
        table.supplier_from = "sections"
        table.supplier = label or title_above(grid, table.top, table.header)
    elif label and not answer:
        table.supplier, table.supplier_from = label, "label"
    elif (name := _lone_name(table)) and not answer:
        table.supplier, table.supplier_from = name, "above"
    elif answer == "file" or not alone:
        table.supplier, table.supplier_from = grid.title or PurePath(grid.file).stem, "file"
    else:
        free = [r for r in table.having("ignore", "description", "detail") if not r.empty]
        choices = [
            questions.column(options, "supplier", table.reference(r), f"In {r.label}")
            for r in free
            if not r.numeric
        ]
        if len(inside) or table.top:
            label = "In the heading of each section"
            choices.append(questions.answer(options, "supplier", "sections", label))
        label = "Nowhere: this is one supplier's quote"
        raise questions.QuestionError(
            f"No column under {grid.place(table.header)} is headed supplier, and no suppliers' "
            "names stand over the prices. Where are they named? With one file for each supplier, "
            "give all the files together.",
            [*choices, questions.answer(options, "supplier", "file", label)],
        )


def supplier_label(cells: list[str]) -> str:
    """The name in a row such as "Supplier: Alder", in one cell or two."""
    filled = [cell for cell in cells if cell]
    for cell, after in zip(filled, [*filled[1:], ""], strict=False):
        label, _, name = cell.partition(":")
        said = interpret(label, whole=True)
        buyer_too = said.phrase.startswith(("compan", "organi", "firm", "empresa", "entre", "soci"))
        if said.field == "supplier" and said.exact and not buyer_too:
            name = name.strip() or ("" if after.endswith(":") else after)
            if name.strip("_. "):
                return firm_name(name)
    return ""
