"""Decides which quotes are from the same supplier."""

from dataclasses import replace

import numpy as np

from kbest_core.model import limits
from kbest_core.model.errors import InputError
from kbest_core.reading.extraction.lookups import Listed
from kbest_core.reading.extraction.quotes import Quotes
from kbest_core.reading.keys import first_rows, name_key, number_names, per_text


def number_suppliers(quotes: Quotes, bidders: dict[str, Listed]) -> Quotes:
    """Gives each supplier one number and one spelling: the first, or the list of bidders'."""
    names = quotes.text("supplier")
    nameless = (names == "") & ((np.abs(quotes.price) > 0) | (quotes.text("fault") != ""))
    if nameless.any():
        at = int(nameless.argmax())
        raise InputError(
            f"The price in {quotes.place(at)} has no supplier. Name one in that row, or remove it."
        )
    if bidders:
        names = per_text(
            names, lambda n: bidders[name_key(n)].name if name_key(n) in bidders else n
        )
    firm = number_names(names)
    remedy = "Check that the supplier column is the right one, or split the tender."
    limits.require(firm.max() + 1, limits.SUPPLIERS + 10, "The number of suppliers", remedy)
    texts = {**quotes.texts, "supplier": names[first_rows(firm)][firm]}
    return replace(quotes, texts=texts, firm=firm)
