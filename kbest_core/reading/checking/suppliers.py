"""Numbers the suppliers, sets apart what is no supplier, and points out near matches."""

import re
from collections import defaultdict
from dataclasses import replace
from itertools import combinations

import numpy as np

from kbest_core.model import limits
from kbest_core.model.arrays import Bools, Ints
from kbest_core.model.errors import InputError, listed
from kbest_core.reading.extraction.findings import Findings, several
from kbest_core.reading.extraction.lookups import Listed
from kbest_core.reading.extraction.quotes import (
    Quotes,
    combine,
    first_rows,
    name_key,
    number_names,
    per_text,
)
from kbest_core.reading.language import vocabulary as v
from kbest_core.reading.language.headings import hints_at_estimate, reference_kind, words
from kbest_core.reading.options import ReadOptions

_MOST_PAIRS = 200
_MOST_WORDS = 40
_MARKUP = re.compile(r"</?\w+>|&\w+;")
_PUNCTUATION = re.compile(r"(?<!\d)[\W_]|[\W_](?!\d)")  # between digits it counts: 1.5 is not 15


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
    if quotes.plain:  # names are kept as typed, short of one that no firm could have
        kinds[[not set(words(name)) & v.ESTIMATORS for name in names]] = ""
    for firm in np.flatnonzero(kinds == "summary"):
        # "Low bidder" beside "Second bidder" is a firm, unless it only copies others' prices.
        if "bidder" in words(names[firm]) and not _copies_others(quotes, quotes.firm == firm):
            kinds[firm] = ""
    has_prices = first_rows(quotes.firm, quotes.price > 0) >= 0
    for kind, what in (("estimate", "the baseline"), ("summary", "a summary of the other prices")):
        for firm in np.flatnonzero((kinds == kind) & has_prices):
            text = f'"{names[firm]}" was taken for {what}, and not for a supplier.'
            advice = "If it is one, add --answer doubtful=suppliers."
            advice *= not reference_kind(names[firm], sure=True)
            grid, _, column = quotes.cell(int(first[firm]))
            findings.warn("not_supplier", text, grid, None, column, advice)
    for firm in np.flatnonzero((kinds == "") & has_prices):
        confirmed = names[firm] in chosen or "doubtful" in options.answers
        hinted = reference_kind(names[firm]) == "estimate"
        if not confirmed and (hinted or (not quotes.plain and hints_at_estimate(names[firm]))):
            text = f'"{names[firm]}" was taken for a supplier, and can win. Check that it is one.'
            grid, _, column = quotes.cell(int(first[firm]))
            findings.warn("assumed", text, grid, None, column)
    return (kinds == "estimate")[quotes.firm], (kinds == "summary")[quotes.firm]


def _copies_others(quotes: Quotes, own: Bools) -> bool:
    price, priced = combine(quotes.item, quotes.price), quotes.price > 0
    copied = np.isin(price[own & priced], price[~own])
    return bool(copied.sum() >= 0.9 * len(copied))


def _core(name: str) -> str:
    found = [word for word in words(name.replace(".", "")) if word not in ("and", "the")]
    while len(found) > 1 and found[-1] in v.LEGAL_FORMS:
        found.pop()
    return "".join(found) or name


def _alike_firms(names: list[str]) -> list[tuple[int, int, bool]]:
    """Pairs that differ only in punctuation or legal form (True), or in one letter (False)."""
    keys = [_core(name) for name in names]
    buckets = defaultdict(list)
    for n, key in enumerate(keys):
        # A last word of one letter numbers its firm, as in "Supplier A".
        spelt = len(key) > 4 and not re.search(r"\b\w$", names[n])
        letters = [i for i, letter in enumerate(key[:60]) if letter.isalpha() and spelt]
        for variant in {key, *(key[:i] + key[i + 1 :] for i in letters)}:
            buckets[variant].append(n)
    pairs = {p for bucket in buckets.values() if len(bucket) < 5 for p in combinations(bucket, 2)}
    return [(a, b, keys[a] == keys[b]) for a, b in sorted(pairs)]


def _near_firms(quotes: Quotes) -> list[tuple[int, int]]:
    """A row of each of two suppliers. Those one letter apart must also share no item."""
    rows = (first := first_rows(quotes.firm))[first >= 0]

    def items(n: int) -> Ints:
        return quotes.item[quotes.firm == quotes.firm[rows[n]]]

    pairs = _alike_firms(quotes.text("supplier")[rows].tolist())[:_MOST_PAIRS]
    return [
        (rows[a], rows[b]) for a, b, sure in pairs if sure or not np.isin(items(a), items(b)).any()
    ]


def _near_items(quotes: Quotes) -> list[tuple[int, int]]:
    """A row of each of two items that differ only in punctuation, or by a stray addition."""
    rows = (first := first_rows(quotes.item))[first >= 0]
    if len(quotes) == len(rows) * np.count_nonzero(np.bincount(quotes.firm)):
        return []  # an item that is spelt two ways would lack bids under each
    seen: dict[str, int] = {}
    pairs = []
    for row, name in zip(rows.tolist(), quotes.text("name")[rows], strict=True):
        if (other := seen.setdefault(_PUNCTUATION.sub("", name.casefold()) or name, row)) != row:
            pairs.append((other, row))
    return list(dict.fromkeys(pairs + _strays(quotes, rows, seen)))[:_MOST_PAIRS]


def _strays(quotes: Quotes, rows: Ints, by_key: dict[str, int]) -> list[tuple[int, int]]:
    """Lone bids that look like the missing bid of another item, with markup or words added.

    Such an item would be bought twice.
    """
    quantity, names, pairs = quotes.number("quantity", 1), quotes.text("name"), []
    for row in rows[np.bincount(quotes.item)[quotes.item[rows]] == 1][:_MOST_PAIRS].tolist():
        parts = _MARKUP.sub("", names[row].casefold()).split()[:_MOST_WORDS]
        starts = (_PUNCTUATION.sub("", " ".join(parts[:n])) for n in range(len(parts), 0, -1))
        other = next((by_key[key] for key in starts if by_key.get(key, row) != row), None)
        if other is not None and quantity[other] == quantity[row]:
            bidders = quotes.firm[quotes.item == quotes.item[other]]
            pairs += [(other, row)] * (quotes.firm[row] not in bidders)
    return pairs


def note_near_matches(quotes: Quotes, findings: Findings) -> None:
    """Names that may be one, misspelt. They are never merged."""
    pairs = []
    for text, field, found in (
        ("supplier", "supplier", _near_firms(quotes)),
        ("name", "item", _near_items(quotes)),
    ):
        for first, second in found:
            pairs.append(listed(f'"{name}"' for name in quotes.text(text)[[first, second]]))
            findings.note(
                "near_match", f"{pairs[-1]} may be the same.", *quotes.cell(second, field)
            )
    if pairs:
        findings.warnings.append(
            f"These names are nearly the same, and were kept apart: {several(pairs, len(pairs))}."
        )
