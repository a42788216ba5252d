"""Whether a heading or a title says that money is in cents, thousands or millions."""

import re
import unicodedata

from kbest_core.reading.language.currencies import CODES
from kbest_core.reading.language.words import LONGEST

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
        rf"[kt] ?{_SHORT}|{_SHORT} ?(?:k|['’]?000['’]?s?)|(?:['’]|(?<=\())000['’]?s?|000['’]?s",
    ),
    1e6: ("millions?|millionen|mio|millones|milh[oõ]es", rf"m{_SHORT}|{_SHORT} ?(?:m|mm|mn)"),
}
# A word counts after these, so that "Thousand Oaks" and "Two Cents" stay names.
_LEAD = rf"(?:[(\[,:] ?|\b(?:in|en|em|price|cost|rate|total|amount) |{_MONEY} ?)"
_END = rf"\.?(?: (?:of |de |d['’])?{_MONEY})?(?: ?(?:/|per |pro )\w+| each)? ?(?:[)\],.;]|$)"
_NO_SCALE = re.compile(  # "per thousand", and "dollars and cents"
    rf"(?i)(?:/ ?|\b(?:per|pro|je|par|por) ){_MONEY}? ?['’]?(?:000|thousand|million)"
    r"|(?:dollars|pounds|euros)\W*(?:and )?(?:cents|pence)|\$\W*¢"
)
_WORDS = "|".join(full for full, _ in _FORMS.values())
_MENTION = re.compile(rf"(?i)\b(?:{_WORDS})\b")
_OF_PRICES = re.compile(
    r"(?i)\b(?:prices?|amounts?|figures|values|costs?|rates?|bids|preise|beträge|prix|montants|"
    r"precios|importes|preços|valores)\b"
)
_BARE = re.compile(rf"(?i)\W*(?:in )?(?:{_MONEY}|{_WORDS})")


def scale_in(text: str) -> float:
    """What figures under this heading are multiplied by to be money."""
    text = unicodedata.normalize("NFKC", text[:LONGEST]).replace("_", " ")
    text = _NO_SCALE.sub(" ", " ".join(text.split()))
    for scale, (full, short) in _FORMS.items():
        if re.search(rf"(?i)(?:{_LEAD}(?:{full})|(?<![\w.,])(?:{short})){_END}", text):
            return scale
    return 1.0


def stated_scale(line: str, in_margin: bool) -> float:
    """As in the title "All prices in thousands", but not "Quantities in thousands".

    A bare "($000)" is a title only in the margin. Over figures, it is for their column alone.
    """
    return scale_in(line) if _OF_PRICES.search(line) or (in_margin and _BARE.match(line)) else 1.0


def hints_at_scale(heading: str) -> bool:
    """Whether a heading holds a word for a scale, in whatever sense."""
    return scale_in(heading) != 1 or bool(_MENTION.search(_NO_SCALE.sub(" ", heading)))
