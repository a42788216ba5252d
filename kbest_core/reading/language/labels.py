"""What the label of a row says, where the row may not be an item."""

import re

from kbest_core.reading.language import vocabulary as v
from kbest_core.reading.language.currencies import IN_TEXT
from kbest_core.reading.language.names import reference_kind
from kbest_core.reading.language.words import words

# A quick sieve over all texts, before the few that pass are read with care.
SIEVE = "(?i)" + "|".join(
    sorted(
        v.TOTAL_WORDS
        | v.FOOTER_WORDS
        | v.CHARGE_WORDS
        | {"bertrag", "cart", "lai", "base bid", "min", "as read", "as corrected", "in business"}
        | {"(quot|vendor|supplier|bid|phone|fax|licen|account).*(#|no|id|num)"}
    )
)
_NUMBERED = {"quote", "quotation", "vendor", "supplier", "bid", "bidder", "phone", "fax"}
_NUMBERED |= {"license", "licence", "account"}
_OF_TOTALS = re.compile(
    r"(?i)\b(extended (prices?|costs?|amounts?|totals?)|line totals|total prices|gesamtpreise)\b"
)
_EXAMPLE = "(?:example|beispiel|exemple|ejemplo|exemplo)"
_ONLY_EXAMPLE = rf"{_EXAMPLE}(?: (?:only|row|line|item|entry))?"
_MARKS_EXAMPLE = re.compile(
    rf"(?i)^\W*{_ONLY_EXAMPLE}(?:\W*$|:| [-–—] )|[(\[]{_ONLY_EXAMPLE}[)\]]|^sample row$"
)
_PHONES = {"phone", "telephone", "tel", "fax", "mobile", "cell", "telefon", "telefono", "telefone"}
_PHONES |= {"contact", "whatsapp"}
_CODES = {"zip code", "postcode", "post code", "postal code", "plz", "code postal", "duns", "ein"}
_CODES |= {"duns no", "registration no", "company no"}


def _plain_words(label: str) -> list[str]:
    bare = re.sub(r"\(.*?\)", " ", IN_TEXT.sub(" ", label))
    return [w for w in words(bare) if w not in v.FILLERS - {"vat", "tax", "mwst", "iva"}]


def says_total(label: str) -> bool:
    """Whether it begins or ends as a total does. "Total Station" passes too."""
    found = _plain_words(label)
    as_read = found[-2:] in (["as", "read"], ["as", "corrected"])
    return bool(v.TOTAL_WORDS & {*found[:2], *found[-1:]}) or as_read or is_base_bid(label)


def titles_totals(title: str) -> bool:
    """Whether a title says that the figures under it are for whole lines."""
    return bool(_OF_TOTALS.search(title)) and "unit" not in words(title)


def is_base_bid(label: str) -> bool:
    """This labels a total where it has figures, and otherwise heads a section."""
    return words(label) == ("base", "bid")


def only_says_total(label: str) -> bool:
    """Whether it could name nothing else, as "Grand total" or "Subtotal lot 2"."""
    allowed = v.TOTAL_WORDS | v.TOTAL_COMPANIONS | v.FOOTER_WORDS | v.SECTION_WORDS
    rest = [w for w in _plain_words(label) if w not in allowed and not w.isdigit()]
    return says_total(label) and all(len(word) == 1 for word in rest)


def is_footer(label: str) -> bool:
    """Such as "VAT 19%", "Rank" or "Lead time": figures, but nothing to buy."""
    found = {w for w in _plain_words(label) if not w.isdigit() and w != "%"}
    if "bond" in found and "bid" not in found:
        return False  # any other bond is priced
    if found & {"no", "id"} and found & _NUMBERED and found <= _NUMBERED | {"no", "id"}:
        return True  # "Quote no."
    timing = "delivery" in found and len(found) == 2 and found & {"days", "weeks", "time", "date"}
    if (
        timing
        or found == {"years", "business"}
        or found - {"value", "quantity"} in ({"minimum", "order"}, {"min", "order"})
    ):
        return True
    return bool(found & v.FOOTER_WORDS) and found <= v.FOOTER_WORDS | v.FOOTER_COMPANIONS


def is_charge(label: str) -> bool:
    """Such as "Freight": a cost of the whole order."""
    found = {w for w in _plain_words(label) if not w.isdigit() and w != "%"}
    companions = {"and", "charge", "charges", "cost", "costs", "fee", "frais"}
    return bool(found & v.CHARGE_WORDS) and found <= v.CHARGE_WORDS | companions


def is_aside(label: str) -> bool:
    """A footer, a charge, or a summary such as "Lowest bid"."""
    return is_footer(label) or is_charge(label) or reference_kind(label) == "summary"


def is_statistic(label: str) -> bool:
    """Such as "Items won" or "Share of spend"."""
    found = set(words(label))
    counted = {"items", "lines", "bids", "quotes", "spend", "won", "wins", "awarded", "%"}
    usual = {"no", "count", "share", "bid", "quoted", "priced", "lowest", "low", "percent"}
    return bool(found & counted) and found - v.FILLERS <= counted | usual


def mentions_example(label: str) -> bool:
    return bool(re.search(rf"(?i)\b{_EXAMPLE}\b", label))


def marks_example(label: str) -> bool:
    """Such as "Example: pencil" or "Pencil (example)"."""
    return bool(_MARKS_EXAMPLE.search(label))


def opens_as_example(label: str) -> bool:
    """Such as "e.g. Pencil", or "Ex." in place of a line number. "E.G. nails" are galvanised."""
    return bool(re.match(r"\W*(?:[Ee]\.g\.|(?i:ex)\.$)", label))


def contact_kind(label: str) -> str:
    """Whether it may head a firm's "phone" number, or can only head a "code" such as its ZIP."""
    found = words(label)
    if " ".join(found) in _CODES:
        return "code"
    whose = {"no", "office", "business", "company", "vendor", "supplier", "bidder"}
    return "phone" if _PHONES & set(found) and set(found) <= _PHONES | whose else ""


def looks_like_section(label: str) -> bool:
    found = words(label)
    numbered = len(found) > 1 and (found[1].isdigit() or len(found[1]) <= 3)
    return label.endswith(":") or bool(found and found[0] in v.SECTION_WORDS and numbered)


def looks_like_note(label: str) -> bool:
    found = words(label)
    return (
        label.startswith(("*", "#", "`")) or len(found) > 7 or bool(v.REMARK_WORDS & {*found[:1]})
    )
