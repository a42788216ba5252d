"""Points out suppliers and items whose names may be one, misspelt."""

import re
from collections import defaultdict
from itertools import combinations

import numpy as np

from kbest_core.model.arrays import Ints
from kbest_core.model.errors import listed
from kbest_core.reading.extraction.findings import Findings
from kbest_core.reading.extraction.quotes import Quotes
from kbest_core.reading.keys import one_each
from kbest_core.reading.language import vocabulary as v
from kbest_core.reading.language.words import words
from kbest_core.reading.messages import several

_MOST_PAIRS = 200
_MOST_WORDS = 40
_MARKUP = re.compile(r"</?\w+>|&\w+;")
_PUNCTUATION = re.compile(r"(?<!\d)[\W_]|[\W_](?!\d)")  # between digits it counts: 1.5 is not 15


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
    rows = one_each(quotes.firm)

    def items(n: int) -> Ints:
        return quotes.item[quotes.firm == quotes.firm[rows[n]]]

    pairs = _alike_firms(quotes.text("supplier")[rows].tolist())[:_MOST_PAIRS]
    return [
        (rows[a], rows[b]) for a, b, sure in pairs if sure or not np.isin(items(a), items(b)).any()
    ]


def _near_items(quotes: Quotes) -> list[tuple[int, int]]:
    """A row of each of two items that differ only in punctuation, or by a stray addition."""
    rows = one_each(quotes.item)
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
