"""Whether a heading or a title says that money is in cents, thousands or millions."""

import re
import unicodedata

from kbest_core.reading.language.currencies import CODES
from kbest_core.reading.language.words import LONGEST, words

SCALE_NAMES = {0.01: "cents", 1e3: "thousands", 1e6: "millions"}

# Few codes may be joined to a letter, as in TEUR: with all of them, "Mars" would be millions.
_SHORT = r"(?:(?:US|[CAS])?\$|[€£¥₹]|USD|EUR|GBP|CHF|CAD|AUD|SEK|NOK|DKK)"
_MONEY = rf"(?:{_SHORT}|(?-i:{'|'.join(sorted(CODES))})|euros?|dollars|pounds)"
# For each scale: its words, and the short forms that need a currency or a bracket beside them.
_FORMS = {
    0.01: (
        "cents?|pence|centimes|centavos|c[eé]ntimos",
        r"¢|(?<=\()(?-i:p)(?=\))|(?:p|ct?)(?=/kWh)",
    ),
    1e3: (
        "thousands?|tausend|tsd|milliers|miles de|milhares",
        rf"(?:t|k ?|(?-i:T) ){_SHORT}|{_SHORT} ?(?:k|['’]?000['’]?s?)"
        r"|(?:['’]|(?<=\())000['’]?s?|000['’]?s",
    ),
    1e6: ("millions?|millionen|mio|millones|milh[oõ]es", rf"m{_SHORT}|{_SHORT} ?(?:m|mm|mn)"),
}
# A word counts after these, so that "Thousand Oaks" and "Two Cents" stay names.
_LEAD = rf"(?:[(\[,:] ?|\b(?:in|en|em|price|cost|rate|total|amount) |{_MONEY} ?)"
_END = rf"\.?(?: (?:of |de |d['’])?{_MONEY})?(?: ?(?:/|per |pro )\w+| each)? ?(?:[)\],.;]|$)"
_NO_SCALE = re.compile(  # "per thousand", "per t EUR", and "dollars and cents"
    rf"(?i)(?:/ ?|\b(?:per|pro|je|par|por) )"
    rf"(?:{_MONEY}? ?\(?['’]?(?:000|thousand|million)|{_SHORT} ?[km]"
    rf"|(?:metric |\d+ ?)?[ktm](?= ?{_SHORT}))"
    r"|(?:dollars|pounds|euros)\W*(?:and )?(?:cents|pence)|\$\W*¢"
)
_DOUBTFUL = re.compile(  # "(thousand)" may be the unit, and "(Euro, Cent)" the way to write a price
    rf"(?i)[(\[,:] ?(?:thousand|million) ?(?:[)\]]|$)|(?:{_MONEY}|rands?), ?cents?|\d 000"
    r"|\b(?:qty|quantit\w+|volumes?|usage|units)\b[^,;)]*"
)
_WORDS = "|".join(full for full, _ in _FORMS.values())
_MENTION = re.compile(rf"(?i)\b(?:{_WORDS})\b")
_OF_PRICES = re.compile(
    r"(?i)\b(?:prices?|amounts?|figures|values|costs?|rates?|bids|preise|beträge|prix|montants|"
    r"precios|importes|preços|valores)\b"
)
_BARE = re.compile(rf"(?i)\W*(?:in )?(?:{_MONEY}|{_WORDS})")
# In a title, only these may stand between the word for prices and their scale.
_LINKS = re.compile(
    rf"(?i)(?:[\W\d]|\b(?:{_MONEY}|are|is|all|quoted|shown|given|stated|expressed|listed|below|"
    r"and|totals|each|per \w+|net|us|in|en|em|sind|netto|sont|exprimés|ht|expresados)\b)*+"
)
_DENIALS = {"not", "never", "nicht", "pas"}


def scale_in(text: str) -> float:
    """What figures under this heading are multiplied by to be money."""
    return _first_scale(text)[0]


def stated_scale(line: str, in_margin: bool) -> float:
    """As in the title "All prices in thousands", but not "Prices in USD, usage in thousands".

    A bare "($000)" is a title only in the margin. Over figures, it is for their column alone.
    """
    scale, before = _first_scale(line)
    *subjects, between = _OF_PRICES.split(before)
    of_prices = subjects or (in_margin and _BARE.match(line))
    direct = _LINKS.fullmatch(between) and not _DENIALS & set(words(before))
    return scale if of_prices and direct else 1.0


def may_state_scale(line: str) -> bool:
    """Whether a title speaks of prices and of a scale, in whatever sense."""
    return bool(_OF_PRICES.search(line)) and _first_scale(line, sure=False)[0] != 1


def hints_at_scale(heading: str) -> bool:
    """Whether a heading holds a word for a scale, in whatever sense."""
    mentioned = _MENTION.search(_NO_SCALE.sub(" ", heading))
    return bool(mentioned) or _first_scale(heading, sure=False)[0] != 1


def _first_scale(text: str, sure: bool = True) -> tuple[float, str]:
    """The scale, and the text before it."""
    text = unicodedata.normalize("NFKC", text[:LONGEST]).replace("_", " ")
    text = _NO_SCALE.sub(" ", " ".join(text.split()))
    text = _DOUBTFUL.sub(" ", text) if sure else text
    for scale, (full, short) in _FORMS.items():
        if found := re.search(rf"(?i)(?:{_LEAD}({full})|(?<![\w.,&])({short})){_END}", text):
            return scale, text[: max(found.start(1), found.start(2))]
    return 1.0, ""
