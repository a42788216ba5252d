"""Keeps users' text as text in CSV cells, sheet names and file names."""

import itertools
import re
import unicodedata
from collections.abc import Iterable

# Where the list separator is a semicolon, Excel starts a new cell after each one.
_FORMULA = re.compile(r"""^(?=[\t\r]|[\s"]*[=+\-@＝＋－＠])|(?<=[;\t\r\n])(?="*[=+\-@])""")
_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)\s*(\.|$)", re.IGNORECASE)
_SHEET_NAME_LENGTH = 31


def csv_text(text: str) -> str:
    """Puts an apostrophe before whatever a spreadsheet would run as a formula."""
    return _FORMULA.sub("'", text)


def _without(text: str, forbidden: str) -> str:
    kept = (" " if c in forbidden or unicodedata.category(c)[0] == "C" else c for c in text)
    return " ".join("".join(kept).split())


def sheet_name(wanted: str, taken: Iterable[str] = ()) -> str:
    """The nearest name that Excel allows and that no sheet in `taken` has."""
    used = {"history", *(name.casefold() for name in taken)}  # Excel keeps History for itself
    # Excel would read _x0041_ as the letter A.
    clean = re.sub(r"_(?=x[0-9a-fA-F]{4}_)", " ", _without(wanted, "[]:*?/\\")).strip("' ")

    def numbered(number: int) -> str:
        end = f" ({number})" if number > 1 else ""
        start = clean.encode("utf-16-le")[: 2 * (_SHEET_NAME_LENGTH - len(end))]
        return (start.decode("utf-16-le", "ignore").strip("' ") or "Sheet") + end

    return next(n for n in map(numbered, itertools.count(1)) if n.casefold() not in used)


def file_name(wanted: str, suffix: str) -> str:
    """The nearest name that every system allows, ending in `suffix`, such as ".xlsx"."""
    stem = _without(wanted, '<>:"/\\|?*%').encode()[:150].decode(errors="ignore").strip(". -")
    return ("_" if _DEVICE.match(stem) else "") + (stem or "kbest") + suffix
