"""Numbers the suppliers, sets apart what is no supplier, and points out near matches."""

import re
from collections import defaultdict
from dataclasses import replace
from itertools import combinations

import numpy as np

from kbest_core.model import limits
from kbest_core.model.arrays import Bools
from kbest_core.model.errors import InputError, listed
from kbest_core.reading import vocabulary as v
from kbest_core.reading.findings import Findings, several
from kbest_core.reading.headings import reference_kind, words
from kbest_core.reading.lookups import Listed
from kbest_core.reading.options import ReadOptions
from kbest_core.reading.quotes import Quotes, first_rows, name_key, number_names, per_text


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


def find_references(
    quotes: Quotes, options: ReadOptions, findings: Findings
) -> tuple[Bools, Bools]:
    """Marks the quotes that are an estimate, and those that sum up others, as a lowest price."""
    sure = quotes.plain or "doubtful" in options.answers
    chosen = {offer.price.supplier for offer in quotes.offers if offer.price.forced}
    chosen &= {meaning.supplier.strip() for meaning in options.meanings}
    first = first_rows(quotes.firm)
    names = quotes.text("supplier")[first]
    kinds = np.array(["" if n in chosen else reference_kind(n, sure) for n in names], object)
    has_prices = first_rows(quotes.firm, quotes.price > 0) >= 0
    for kind, what in (("estimate", "the baseline"), ("summary", "a summary of the other prices")):
        for firm in np.flatnonzero((kinds == kind) & has_prices):
            text = f'"{names[firm]}" was taken for {what}, and not for a supplier.'
            if not reference_kind(names[firm], sure=True):
                text += " If it is one, add --answer doubtful=suppliers."
            grid, _, column = quotes.cell(int(first[firm]))
            findings.warn("not_supplier", text, grid, None, column)
    return (kinds == "estimate")[quotes.firm], (kinds == "summary")[quotes.firm]


def _core(name: str) -> str:
    found = [word for word in words(name.replace(".", "")) if word not in ("and", "the")]
    while len(found) > 1 and found[-1] in v.LEGAL_FORMS:
        found.pop()
    return "".join(found) or name


def _look_alikes(names: list[str], core: bool) -> list[tuple[int, int, bool]]:
    """Pairs that differ only in punctuation or legal form (True), or in one letter (False)."""
    keys = [_core(name) if core else " ".join(words(name)) or name for name in names]
    buckets = defaultdict(list)
    for n, key in enumerate(keys):
        letters = [i for i, c in enumerate(key) if c.isalpha()] if core and len(key) > 4 else []
        for variant in {key, *(key[:i] + key[i + 1 :] for i in letters[:60])}:
            buckets[variant].append(n)
    pairs = {p for bucket in buckets.values() if len(bucket) < 5 for p in combinations(bucket, 2)}
    return [(a, b, keys[a] == keys[b]) for a, b in sorted(pairs)]


def note_near_matches(quotes: Quotes, findings: Findings) -> None:
    """Names that may be one, misspelt. They are never merged."""
    pairs = []
    for field, key, other in (
        ("supplier", quotes.firm, quotes.item),
        ("name", quotes.item, quotes.firm),
    ):
        first = first_rows(key)
        counts = np.bincount(key)
        rows = first[first >= 0]
        if field == "name":  # an item that is spelt two ways lacks bids under each
            rows = first[(first >= 0) & (counts < counts.max())]
            rows = rows if len(rows) <= 5_000 else rows[:0]
        names = quotes.text(field)[rows].tolist()
        for a, b, sure in _look_alikes(names, core=field == "supplier")[:200]:
            lettered = all(re.search(r"\b\w$", name) for name in (names[a], names[b]))
            meets = np.intersect1d(other[key == key[rows[a]]], other[key == key[rows[b]]]).size
            if (sure and field == "supplier") or not (meets or (lettered and not sure)):
                pair = listed([f'"{names[a]}"', f'"{names[b]}"'])
                pairs.append(pair)
                grid, row, column = quotes.cell(
                    int(rows[b]), "supplier" if field == "supplier" else "item"
                )
                findings.note("near_match", f"{pair} may be the same.", grid, row, column)
    if pairs:
        findings.warnings.append(
            f"These names are nearly the same, and were kept apart: {several(pairs, len(pairs))}."
        )
