"""Whether a name is a firm's, or stands for an estimate or a summary of prices."""

import re

from kbest_core.reading.language import vocabulary as v
from kbest_core.reading.language.currencies import IN_TEXT, currency_in
from kbest_core.reading.language.headings import BRACKETS, PER, Heading, interpret, look_up
from kbest_core.reading.language.words import HUMP, is_no_bid, is_unit, words

_ADDRESS = re.compile(
    r"^\d+[\w-]* \w|\bp\.? ?o\.? box|post office|\b\d{5}\b|@|\d{3}[-. ]\d{4}|^(tel|phone|attn)\b"
    r"|, [A-Z]{2}$|(stra(ss|ß)e|str\.|weg) \d",
    re.IGNORECASE,
)
DATE = re.compile(r"\d{1,4}[-./]\d{1,2}[-./]\d{1,4}")


def firm_name(text: str) -> str:
    """A supplier's name from a heading, without its label, address or currency."""
    lines = text.split("\n")
    if len(lines) > 1 and is_placeholder(lines[0]):
        lines = lines[1:]
    address = next((n for n, line in enumerate(lines) if n and _ADDRESS.search(line)), len(lines))
    name = re.sub(r"^\(\d{1,2}\) (?=\D)", "", " ".join(lines[:address]))  # its rank
    label, colon, rest = name.partition(":")
    if colon and rest.strip() and (interpret(label).field == "supplier" or is_placeholder(label)):
        name = rest
    aside = BRACKETS.search(name)
    if aside and (currency_in(aside[0]) or PER.search(aside[0])) and len(words(aside[0])) <= 3:
        name = name.replace(aside[0], " ")
    name = re.sub(r"[ _-]+(USD|EUR|GBP|CHF|CAD|AUD|[$€£])$", "", name.strip())
    return name.strip() or text


def name_currency(text: str) -> str:
    """The currency that stands after a supplier's name."""
    return currency_in(text.replace(firm_name(text), "", 1)) if "\n" not in text else ""


def is_placeholder(text: str) -> bool:
    """Such as "Bidder 2" or "Low bidder", which say where a firm stands and not who it is."""
    filler = {"no", "st", "nd", "rd", "th", "low", "apparent", "second", "third", "first", "rank"}
    left = " ".join(w for w in words(text) if w not in filler and not w.isdigit() and len(w) > 1)
    return not left or (look_up(left) or Heading()).field in ("supplier", "price")


def is_address(text: str) -> bool:
    return bool(_ADDRESS.search(text.split("\n")[0]))


def reference_kind(name: str, sure: bool = False) -> str:
    """Whether a name is an "estimate", a "summary" such as the lowest price, or "" for a firm."""
    found = set(words(HUMP.sub(" ", IN_TEXT.sub(" ", name)))) - v.FILLERS
    if found & v.SURE_ESTIMATE_WORDS and not found & (v.LEGAL_FORMS | v.MEASURE_WORDS | {"%"}):
        return "estimate"
    if sure:
        return ""
    for kind, marks in (("estimate", v.ESTIMATE_WORDS), ("summary", v.SUMMARY_WORDS)):
        if found & marks and all(map(_is_year_or_place, found - marks - v.GENERIC_WORDS)):
            return kind
    return "estimate" if interpret(name).field == "baseline_price" else ""


def _is_year_or_place(word: str) -> bool:
    return bool(re.fullmatch(r"(20)?\d\d|[1-9]", word))


def either_firm_or_estimate(name: str) -> str:
    """The word, where a name such as "Target" or "E.E." leaves it to the bids to tell."""
    word = "".join(words(name))
    return word if word in v.FIRM_OR_ESTIMATE and "&" not in name else ""


def is_cost_plan(name: str) -> bool:
    """Such as "Cost Plan Rev 2", but not "Cost Plan Services"."""
    after = _after_estimate_phrase(name)
    usual = v.GENERIC_WORDS | v.EDITION_WORDS
    return after is not None and all(w in usual or w.isdigit() or len(w) == 1 for w in after)


def _after_estimate_phrase(name: str) -> list[str] | None:
    text = f" {' '.join(words(name))} "
    parts = (text.partition(f" {phrase} ") for phrase in v.ESTIMATE_PHRASES)
    return next((after.split() for _, phrase, after in parts if phrase), None)


def is_working(name: str) -> bool:
    """Such as "Negotiated" or "Actual 2023", which may be the buyer's own figures."""
    found = {word for word in words(name) if not _is_year_or_place(word)}
    return bool(found - {"price", "cost"}) and found <= v.WORKING_WORDS


def hints_at_estimate(name: str) -> bool:
    """Whether a name that passes for a firm's has a word for an estimate, and no legal form."""
    found = set(words(name))
    telling = v.ESTIMATORS | v.SURE_ESTIMATE_WORDS | {"estimated", "budget", "baseline"}
    hinted = bool(found & telling) or _after_estimate_phrase(name) is not None
    return is_working(name) or (hinted and not found & v.LEGAL_FORMS)


def could_name_a_firm(name: str) -> bool:
    has_form = bool(set(words(name)) & v.LEGAL_FORMS) and not re.search(r", [A-Z]{2}\b", name)
    if has_form:
        return True
    odd = is_placeholder(name) or is_no_bid(name) or is_address(name) or DATE.match(name)
    return not odd and not is_unit(name) and name.casefold() not in ("yes", "responsive")
