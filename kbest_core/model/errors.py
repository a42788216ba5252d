"""Every error that kBest raises on purpose, and the wording that their messages share."""

from collections.abc import Iterable
from difflib import get_close_matches


class KBestError(Exception):
    """The root of kBest's errors. The message is written for the user."""


class InputError(KBestError):
    """A file, scenario or argument cannot be used. The message gives cause, place and remedy."""


class LimitError(InputError):
    """The input is past one of the stated limits."""


class InfeasibleError(KBestError):
    """It is proven that no award meets the rules.

    `rules` names a smallest set of rules in conflict, and `items` the items at fault.
    """

    def __init__(self, message: str, rules: Iterable[str] = (), items: Iterable[str] = ()) -> None:
        super().__init__(message)
        self.rules = tuple(rules)
        self.items = tuple(items)


class TimeLimitError(KBestError):
    """No award was found in time. One may still exist."""


class CancelledError(KBestError):
    """The caller abandoned the work."""


def listed(names: Iterable[object], most: int = 5) -> str:
    """Names for a sentence: ``A, B and C``, or ``A, B and 7 more``."""
    words = [str(name) for name in names]
    if len(words) > most + 1:
        words = [*words[:most], f"{len(words) - most:,} more"]
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def nearest(name: str, known: Iterable[str]) -> str:
    """A sentence that offers the closest known name, or else the choices."""
    by_fold = {candidate.casefold(): candidate for candidate in known}
    close = get_close_matches(name.casefold(), by_fold, n=1, cutoff=0.5)
    if close:
        return f'Did you mean "{by_fold[close[0]]}"?'
    return f"Choose from {listed(by_fold.values(), 12)}." if by_fold else "There are none."
