"""Numbers the rows that belong together, and works on each group without a loop."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from kbest_core.model.arrays import Array, Bools, Ints
from kbest_core.model.auction import fold

_TYPOGRAPHY = str.maketrans("’‘“”–—", "''\"\"--")
_TYPOGRAPHY |= {0xFEE0 + code: code for code in range(0x21, 0x7F)}  # full-width letters


def per_text(texts: Array, function: Callable[[str], object], dtype: type = object) -> Array:
    """Applies a function to each distinct text once."""
    position, distinct = pd.factorize(texts)
    return np.array([function(text) for text in distinct], dtype)[position]


def name_key(text: str) -> str:
    """Names are one where they differ only in case, spaces, or typography."""
    return fold(text if text.isascii() else text.translate(_TYPOGRAPHY))


def number_names(texts: Array) -> Ints:
    """Numbers names from 0, in order of first appearance."""
    position, distinct = pd.factorize(texts)
    return pd.factorize(np.array([name_key(text) for text in distinct], object))[0][position]


def combine(*columns: Array) -> Ints:
    """Numbers the distinct rows of these columns from 0, in order of first appearance."""
    key = np.zeros(len(columns[0]), np.int64)
    for n, column in enumerate(columns):
        codes = pd.factorize(column, use_na_sentinel=False)[0]
        key = pd.factorize(key * (len(key) + 1) + codes)[0] if n else codes
    return key


def first_rows(key: Ints, marked: Bools | None = None) -> Ints:
    """For each key, its first marked row; -1 where it has none."""
    rows = np.arange(len(key)) if marked is None else np.flatnonzero(marked)
    first = np.full(int(key.max(initial=-1)) + 1, len(key))
    np.minimum.at(first, key[rows], rows)
    return np.where(first < len(key), first, -1)


def one_each(key: Ints, marked: Bools | None = None) -> Ints:
    """The first marked row of each key that has one."""
    first = first_rows(key, marked)
    return first[first >= 0]


def distinct_within(key: Ints, values: Array) -> Ints:
    """For each key, how many distinct values its rows hold."""
    return np.bincount(key[first_rows(combine(key, values))], minlength=key.max(initial=-1) + 1)


def last_marked(marked: Bools) -> Ints:
    """For each position, the nearest marked one at or before it; -1 where there is none."""
    return np.maximum.accumulate(np.where(marked, np.arange(len(marked)), -1))


def of_items(item: Ints, values: Array) -> Array:
    """For each item, the first value that is not blank."""
    is_text = values.dtype == object
    first = first_rows(item, values != "" if is_text else ~np.isnan(values))
    return np.where(first >= 0, values[first], np.array("", object) if is_text else np.nan)


def filled(item: Ints, values: Array) -> Array:
    """The values, with each blank taken from another row of its item."""
    blank = values == "" if values.dtype == object else np.isnan(values)
    return np.where(blank, of_items(item, values)[item], values) if blank.any() else values


def renumber(key: Array) -> tuple[Array, Array]:
    """The keys in use, and each row's position among them."""
    used = np.bincount(key) > 0
    return np.flatnonzero(used), (np.cumsum(used) - 1)[key]
