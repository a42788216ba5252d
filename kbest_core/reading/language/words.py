"""The words of a cell, and those that mean a unit or no bid."""

import re
import unicodedata
from functools import lru_cache

from kbest_core.reading.language import vocabulary as v
from kbest_core.reading.language.currencies import IN_TEXT

LONGEST = 200
_TOKEN = re.compile(r"[^\W\d_]+|\d+|[#%]")
HUMP = re.compile(r"(?<=[a-z])(?=[A-Z])")
UNIT_OF = {spelling: spellings[0] for spellings in v.UNITS for spelling in spellings}


@lru_cache(maxsize=1 << 14)
def words(text: str) -> tuple[str, ...]:
    """Lower-case words without accents; every way to write "number" becomes "no"."""
    text = text[:LONGEST]
    if not text.isascii():
        text = unicodedata.normalize("NFKD", re.sub(r"\b[Nn]\.?[°º]", "no ", text))
        text = "".join(c for c in text if not unicodedata.combining(c))
    found = _TOKEN.findall(text.casefold())
    return tuple("no" if w == "#" or w in v.NUMBER_WORDS else w for w in found)


def is_no_bid(text: str) -> bool:
    """Whether a cell says that there is no price: a dash, a lone sign, or words to that effect."""
    found = words(IN_TEXT.sub("", text))
    return " ".join(found) in v.NO_BID if found else "?" not in text


def unit_key(text: str) -> str:
    """One spelling for all the ways to write a unit."""
    key = " ".join(words(text))
    return UNIT_OF.get(key, key.replace(" ", "").removesuffix("s") or key)


def is_unit(text: str) -> bool:
    return " ".join(words(text)) in UNIT_OF
