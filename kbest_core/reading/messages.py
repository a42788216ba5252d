"""Cells, figures and lists as messages show them."""

from collections.abc import Iterable

_MOST_NAMED = 8


def one_line(text: str) -> str:
    """A cell's text without its line breaks."""
    return text.replace("\n", " ")


def shortened(text: str, most: int) -> str:
    return one_line(text if len(text) <= most else f"{text[: most - 1]}…")


def quoted(text: str, most: int = 60) -> str:
    """A cell's text for a message."""
    return f'"{shortened(text, most)}"'


def figure(value: float) -> str:
    """A number for a message, with all its digits."""
    text = f"{value:,.10f}".rstrip("0").rstrip(".") if abs(value) < 1e5 else f"{value:,.2f}"
    return text.removesuffix(".00")


def several(names: Iterable[str], count: int) -> str:
    """The first few of `count` names."""
    shown = [name for name, _ in zip(names, range(_MOST_NAMED), strict=False)]
    return "; ".join(shown) + (f"; and {count - len(shown):,} more" if count > len(shown) else "")
