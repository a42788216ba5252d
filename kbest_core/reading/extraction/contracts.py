"""Several contracts in one file are never merged unasked."""

import numpy as np

from kbest_core.model.errors import listed
from kbest_core.reading import questions
from kbest_core.reading.extraction.extract import Extract
from kbest_core.reading.extraction.quotes import Quotes
from kbest_core.reading.keys import distinct_within, number_names
from kbest_core.reading.language.headings import interpret
from kbest_core.reading.language.words import words
from kbest_core.reading.messages import one_line
from kbest_core.reading.options import ReadOptions
from kbest_core.reading.questions import Choice, QuestionError

_MOST_CHOICES = 200


def _together(options: ReadOptions) -> Choice:
    return questions.answer(options, "contracts", "together", "Award them together")


def require_one_contract(found: Extract, options: ReadOptions) -> None:
    """Asks which, where a column names several contracts or rounds."""
    table, quotes = found.table, found.quotes
    for role in table.having("contract"):
        texts = table.grid.texts[found.cells[role]][np.searchsorted(found.body.rows, quotes.row)]
        bids = (texts != "") & (quotes.price > 0)
        contract = number_names(texts[bids])
        if contract.max(initial=0) == 0:
            continue
        firms = distinct_within(contract, number_names(quotes.text("supplier")[bids]))
        if firms.max() == 1 and table.supplier_from == "column" and _rivals(quotes):
            continue  # each supplier's own reference for its quote
        if options.answers.get("contracts"):
            quotes.texts.setdefault("contract", texts)
            continue
        names = [one_line(text) for text in dict.fromkeys(texts[bids])]
        heading = table.reference(role)
        raise QuestionError(
            f"{table.grid.name} holds {len(names):,} contracts or rounds, by {role.label}: "
            f"{listed(names)}. Which one is to be awarded?",
            [
                *(questions.where(options, heading, n) for n in names[:_MOST_CHOICES]),
                _together(options),
            ],
        )


def _rivals(quotes: Quotes) -> bool:
    return len(set(quotes.text("supplier").tolist())) > 1


def require_one_tender(quotes: Quotes, options: ReadOptions) -> None:
    """Asks where sections are titled as contracts, or tables share no item and no supplier."""
    if options.answers.get("contracts") or quotes.plain:
        return
    sections = [name for name in dict.fromkeys(quotes.text("category").tolist()) if name]
    titled = [name for name in sections if _names_a_contract(name)]
    if len(titled) > 1:
        choices = []
        for name in titled[:_MOST_CHOICES]:
            others = [other for other in titled if other != name]
            flag = " ".join(f'--skip-section "{other}"' for other in others)
            skipped = options.changed(skip_sections=(*options.skip_sections, *others))
            choices.append(Choice(f"Only {name}", skipped, flag))
        raise QuestionError(
            f"The bids are for several contracts: {listed(titled)}. Which one is to be awarded?",
            [*choices, _together(options)],
        )
    tables = quotes.tables
    if len(tables) > 1:
        table = quotes.table
        shared = max(distinct_within(key, table).max() for key in (quotes.item, quotes.firm))
        if shared == 1 and len(np.unique(table)) > 1:
            places = listed(t.grid.place(t.header) for t in tables)
            raise QuestionError(
                f"The tables under {places} have no item and no supplier in common, so they may "
                "be different contracts. Give one at a time, or spell their items alike.",
                [_together(options)],
            )


def _names_a_contract(title: str) -> bool:
    found = words(title)
    return len(found) > 1 and interpret(found[0], whole=True).field == "contract"
