"""The field that a heading names."""

import re
import unicodedata
from dataclasses import dataclass, replace
from functools import lru_cache

from kbest_core.reading.language import vocabulary as v
from kbest_core.reading.language.currencies import IN_TEXT, currency_in
from kbest_core.reading.language.words import HUMP, LONGEST, UNIT_OF, words

PRICES = ("unit_price", "total_price", "price")
MONEY = ("unit_price", "total_price", "setup_cost", "baseline_price")
NAMES = ("item", "description", "line", "origin", "destination")
TERMS = (  # the fields other than prices that hold numbers
    *("quantity", "price_per", "min_quantity", "max_quantity", "share", "capacity"),
    *("setup_cost", "delivery_probability", "baseline_price"),
)

_UNLISTED = 99  # the rank of a heading that no list holds
BRACKETS = re.compile(r"\([^()]*\)|\[[^\[\]]*\]")
PER = re.compile(r"(?:/|\b(?:per|pro|je|par|por))[ _]?(100|1[,. ]?000|hundred|thousand)\b", re.I)
_CHILD_TABLE = re.compile(r"(?i)^(?:\w+[ _])?lines?(?:_ids)? ?[/>] ?(?=\w)")  # Order Lines/Product
_BARE_OFFER = ("bid", "quote", "quotation", "offer")
_ARTICLES = ("the", "de", "du", "des", "d", "del", "do", "da", "la", "le", "der")
_EDGES = " -–—_:,;/|.\n"


def _key(parts: tuple[str, ...]) -> str:
    """Spaces do not count, so that UnitPrice and unit_price are one heading."""
    return "".join(parts)


_KNOWN: dict[str, tuple[str, int]] = {}
for _field, _phrases in v.HEADINGS.items():
    for _rank, _phrase in enumerate(_phrases):
        for _number in ("no", "number", "nbr", "num", "nr"):  # for ITEMNUMBER, with no space
            _parts = tuple(_number if word == "no" else word for word in words(_phrase))
            _KNOWN.setdefault(_key(_parts), (_field, _rank))


@dataclass(frozen=True)
class Heading:
    """A heading's likely field. With a `rest`, only part of it was recognised."""

    field: str = ""
    rank: int = 0  # the lower, the surer
    phrase: str = ""  # the part that was recognised
    rest: str = ""  # the other part, as typed: often a supplier's name
    aside: bool = False  # the rest stood in brackets
    currency: str = ""
    per: float | None = None

    @property
    def exact(self) -> bool:
        return bool(self.field) and (not self.rest or self.aside)


def look_up(text: str) -> Heading | None:
    parts = words(HUMP.sub(" ", text))
    for kept in (parts, tuple(w for w in parts if w not in v.FILLERS and w != "%")):
        if (key := _key(kept)) in _KNOWN:
            return Heading(*_KNOWN[key], key)
    return None


@lru_cache(maxsize=1 << 12)
def interpret(text: str, whole: bool = False) -> Heading:
    """The field that a heading names, as a `whole` or else at one of its ends."""
    if not text or len(text) > LONGEST:
        return Heading()
    text = unicodedata.normalize("NFKC", text.replace("º", "°"))
    currency, per = currency_in(text), PER.search(text)
    bare = _CHILD_TABLE.sub("", _undressed(text))
    found = look_up(bare) or _with_aside(bare) or _in_any_order(bare)
    found = found or (None if whole else _at_one_end(bare)) or Heading()
    if found.phrase in ("priceunit", "priceuom") and "/" in bare:
        found = Heading("unit_price", 0, "unitprice")  # Price/Unit
    if currency and not found.rest:
        if found.field == "unit" or words(bare) in (("each",), ("per", "unit")):
            found = Heading("unit_price", 0, "unitprice")  # Unit $, €/unit
        elif not words(bare):
            found = Heading("price", len(v.HEADINGS["price"]), "price")
    if per and found.field in ("price", "unit_price", ""):
        count = 100.0 if per[1].lower() in ("100", "hundred") else 1000.0
        found = replace(found, field=found.field and "unit_price", per=count)
    return replace(found, currency=currency)


def _in_any_order(text: str) -> Heading | None:
    """A heading whose every word speaks of a quantity, or of a price."""
    found = set(words(HUMP.sub(" ", text))) - v.FILLERS
    rest = found - v.NEUTRAL_WORDS
    # A quantity that is "offered" or "quoted" may be less than the one wanted.
    if rest & v.QUANTITY_NOUNS and found <= v.QUANTITY_NOUNS | v.DEMAND_WORDS | {"bid", "item"}:
        return Heading("quantity", _UNLISTED, "quantity")
    of_size = v.EACH_WORDS | v.EXTENDED_WORDS | v.WHOLE_WORDS | v.PERHAPS_WHOLE_WORDS
    if rest >= {"total", "quantity"}:  # "Price for total quantity"
        rest.remove("quantity")
    if len(found) < 2 or not rest & v.PRICE_NOUNS or not rest <= v.PRICE_NOUNS | of_size:
        return None
    if rest & v.EACH_WORDS and not rest & v.EXTENDED_WORDS:
        return Heading("unit_price", _UNLISTED, "unitprice")
    if rest & (v.EXTENDED_WORDS | v.WHOLE_WORDS) and "rate" not in rest:
        return Heading("total_price", _UNLISTED, "totalprice")
    either = "rate" not in rest and (rest & v.PERHAPS_WHOLE_WORDS or rest <= {"amount", "amt"})
    return Heading("price", _UNLISTED, "amount" if either else "price")


def _with_aside(text: str) -> Heading | None:
    """Such as "Unit Price (Alder)" or "Quantity [kg]"."""
    asides = BRACKETS.findall(text)
    outside = BRACKETS.sub(" ", text)
    found = look_up(outside) or _in_any_order(outside) if asides else None
    if not found:
        return None
    inner = look_up(asides[0])
    if found.field == "price" and inner and inner.field in ("total_price", "unit_price"):
        return inner
    if found.field == "price" and words(asides[0]) in (("each",), ("per", "unit"), ("unit",)):
        return Heading("unit_price", 0, "unitprice")
    return replace(found, rest=" ".join(aside[1:-1].strip() for aside in asides), aside=True)


@lru_cache(maxsize=1 << 12)
def splits(text: str) -> tuple[Heading, ...]:
    """Every way to see a known phrase at one end, as in "Alder Unit Price"; the longest first."""
    text = _undressed(text[:LONGEST])
    cuts = {m.start() for m in re.finditer(r"[\s_\-–—:/|(\[]|\.(?=\w)|(?<=[a-z])[A-Z0-9]", text)}
    found = []
    for cut in sorted(cuts):
        for phrase, rest in ((text[:cut], text[cut:]), (text[cut:], text[:cut])):
            known = look_up(phrase)
            if known and len(known.phrase) > 1 and (name := _trim(rest)):
                # A filler goes with the phrase, unless a dash parts them or it may start a name.
                parted = bool(re.match(r"\s*[-–—:/|(\[\n]", text[cut:]))
                article = words(phrase)[-1 if text.startswith(phrase) else 0] in _ARTICLES
                order = (-len(known.phrase), not parted, article, len(name))
                found.append((order, replace(known, rest=name)))
    return tuple(heading for _, heading in sorted(found, key=lambda pair: pair[0]))


def _at_one_end(text: str) -> Heading | None:
    found = splits(text)
    telling = [h for h in found if h.field in (*PRICES, "baseline_price", "setup_cost")]
    # In "Bid Opening Quantity", the first word only says what the rest belongs to.
    telling = [h for h in telling if h.phrase not in _BARE_OFFER or words(text)[0] != h.phrase]
    best = next(iter(telling or found), None)
    if best and best.field == "price" and re.match(r"(per|pro|je|par|por) \D", best.rest, re.I):
        return Heading("unit_price", _UNLISTED, "unitprice", best.rest, aside=True)  # Price per ton
    return best


def _undressed(text: str) -> str:
    """Without the currency, and without "per 100"."""
    return re.sub(r"\(\W*\)|\[\W*\]", " ", IN_TEXT.sub(" ", PER.sub(" ", text)))


def _trim(name: str) -> str:
    name = name.lstrip(_EDGES).rstrip(_EDGES.replace(".", "") + "([")
    return name[1:-1].strip() if BRACKETS.fullmatch(name) else name


def _measure_words(text: str) -> set[str]:
    return set(words(HUMP.sub(" ", re.sub("(?i)co[2₂]e?", " emissions ", text))))


def is_measure(text: str) -> bool:
    """Whether a heading holds a word for something other than a firm or a price."""
    found = _measure_words(text)
    if found & v.SURE_LEGAL_FORMS:
        return False
    return bool(found & (v.MEASURE_WORDS | v.REMARK_WORDS | {"%", "no", "id"}))


def only_describes(text: str) -> bool:
    """Whether a heading names a measure and holds no word that could be a firm's."""
    known = v.MEASURE_WORDS | v.REMARK_WORDS | v.GENERIC_WORDS | v.SUMMARY_WORDS | v.FILLERS
    rest = _measure_words(BRACKETS.sub(" ", _undressed(text))) - known - v.ESTIMATE_WORDS
    plain = all(w.isdigit() or w in UNIT_OF or w in _KNOWN or w == "%" for w in rest)
    return is_measure(text) and (plain or "%" in text)
