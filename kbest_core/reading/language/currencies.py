"""Currencies, as codes, signs and words."""

import re

# Codes that are also everyday words (ALL, TOP, CUP, PEN, GEL) count only in a currency column.
CODES = frozenset(
    re.findall(
        r"\w+",
        """AED ARS AUD BDT BGN BHD BRL CAD CHF CLP CNY COP CZK DKK DZD EGP EUR GBP GHS HKD HUF IDR
        ILS INR ISK JOD JPY KES KRW KWD KZT LKR MAD MXN MYR NGN NOK NZD OMR PHP PKR PLN QAR RON RSD
        RUB SAR SEK SGD THB TND TRY TWD TZS UAH UGX USD UYU VND XAF XOF ZAR""",
    )
)

# Signs that several currencies share. The first is meant unless the file names another.
SHARED_SIGNS = {
    "$": ("USD", "CAD", "AUD", "NZD", "SGD", "HKD", "TWD", "MXN", "ARS", "CLP", "COP"),
    "¥": ("JPY", "CNY"),
    "kr": ("", "SEK", "NOK", "DKK", "ISK"),
    "rs": ("INR", "PKR", "LKR"),
}

_NAMES = {
    "EUR": "€ euro euros",
    "GBP": "£ sterling",
    "USD": "us$ u$s $us usd$ $usd u$",
    "CAD": "c$ ca$ can$ cad$ $cad $ca cdn$ cdn",
    "AUD": "a$ au$ aud$ $aud",
    "NZD": "nz$",
    "SGD": "s$",
    "HKD": "hk$",
    "TWD": "nt$",
    "MXN": "mx$ mex$",
    "BRL": "r$ reais",
    "CNY": "rmb cn¥ 元 yuan",
    "JPY": "jp¥ 円 yen",
    "CHF": "fr sfr",
    "INR": "₹",
    "KRW": "₩",
    "RUB": "₽",
    "TRY": "₺",
    "ILS": "₪",
    "THB": "฿",
    "VND": "₫",
    "UAH": "₴",
    "PHP": "₱",
    "NGN": "₦",
    "PLN": "zł",
    "CZK": "kč",
    "$": "$ dollar dollars",
    "¥": "¥",
    "kr": "kr",
    "rs": "rs",
}
_BY_NAME = {name: code for code, names in _NAMES.items() for name in names.split()}
_BY_NAME |= {code.lower(): code for code in CODES}
_PHRASES = {"usdollar": "USD", "canadiandollar": "CAD", "australiandollar": "AUD"}
_PHRASES |= {"poundsterling": "GBP", "britishpound": "GBP", "swissfranc": "CHF"}

IN_TEXT = re.compile(
    r"(?<![A-Za-z])(?:(?i:US|CAN?|CDN|AU|NZ|HK|NT|MX|[CASR])\$|"
    + "|".join(sorted(CODES))
    + r"|RMB|(?i:usd|eur|gbp|chf|euros?|dollars)|zł|Kč)(?![A-Za-z])|[$€£¥₹₩₽₺₪฿₫₴₱₦]"
)


def currency_of(text: str) -> str:
    """The code or shared sign that the whole text stands for, or ""."""
    name = re.sub(r"[\s.]", "", text).lower()
    known = _BY_NAME.get(name) or _PHRASES.get(name.removesuffix("s"))
    if known:
        return known
    # "EUR €" and "$ CAD" say it twice.
    return currency_in(text) if not IN_TEXT.sub("", text).strip(" ()") else ""


def currency_in(text: str) -> str:
    """The one currency that a heading or label names, or ""."""
    named = {_BY_NAME[match.lower()] for match in IN_TEXT.findall(text)}
    named = named - set(SHARED_SIGNS) or named
    return named.pop() if len(named) == 1 else ""


def agree(first: str, second: str) -> bool:
    """Whether two marks on one price can mean the same currency."""
    shared = second in SHARED_SIGNS.get(first, ()) or first in SHARED_SIGNS.get(second, ())
    return not first or not second or first == second or shared
