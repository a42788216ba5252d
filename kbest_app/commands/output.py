"""Results go to standard output; warnings and progress to standard error."""

import json
import math
import sys
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from rich.cells import cell_len

from kbest_core import Award
from kbest_core.model.numbers import percent, plain
from kbest_core.model.ranking import Awards
from kbest_core.search.clock import Progress


def _printable(text: str) -> str:
    """Keeps a name on its line, and keeps it from steering the terminal."""
    if text.isprintable():
        return text
    return "".join(" " if unicodedata.category(c) == "Cc" else c for c in text)


def say(*sentences: str) -> None:
    print(_printable(" ".join(filter(None, sentences))))


def warn(texts: Iterable[str]) -> None:
    for text in texts:
        print(f"Warning: {_printable(text)}", file=sys.stderr)


class Ticker:
    """Tells how a long search stands, every few seconds."""

    def __init__(self) -> None:
        self._next = 2.0

    def __call__(self, progress: Progress) -> None:
        if progress.seconds >= self._next:
            self._next = progress.seconds + 5
            counts = f": {progress.found:,} found, {progress.proven:,} proven" * bool(
                progress.found
            )
            print(f"Searching, {progress.seconds:.0f} s{counts}", file=sys.stderr)


def table(columns: Mapping[str, Sequence[str]], left: Iterable[str] = ()) -> None:
    """Prints columns under their headings, aligned right but for those in `left`.

    Nothing is wrapped or cut to fit, as a cut figure is a wrong one.
    """
    padded, left = [], set(left)
    for heading, cells in columns.items():
        texts = [_printable(text) for text in (heading, *cells)]
        width = max(map(cell_len, texts))
        texts.insert(1, "-" * width)
        gaps = (" " * (width - cell_len(text)) for text in texts)
        pairs = zip(texts, gaps, strict=True)
        padded.append([text + gap if heading in left else gap + text for text, gap in pairs])
    print("", *("  ".join(row).rstrip() for row in zip(*padded, strict=True)), "", sep="\n")


def amounts(values: Iterable[float | None], decimals: int) -> list[str]:
    """A missing amount is a blank cell."""
    return ["" if x is None or math.isnan(x) else f"{x:,.{decimals}f}" for x in values]


def cost_columns(awards: Awards) -> dict[str, list[str]]:
    """What is paid, and beside it the evaluated cost where adjustments set the two apart."""
    pricing = awards.table.pricing
    columns = {"Cost": amounts(awards.costs, pricing.decimals)}
    if pricing.adjust_percent.any():
        columns["Evaluated"] = amounts(awards.evaluated_costs, pricing.decimals)
    return columns


def lines_table(award: Award) -> None:
    lines = award.lines
    columns = {
        "Item": lines["item"].tolist(),
        "Supplier": lines["supplier"].tolist(),
        "Share": [percent(round(share, 4)) for share in lines["share"]],
        "Units": [plain(units) for units in lines["units"]],
        "Cost": amounts(lines["cost"], award.table.pricing.decimals),
    }
    table(columns, left=("Item", "Supplier"))


def as_json(
    result: Mapping[str, Any], awards: Iterable[Award] | None = None, lines: bool = True
) -> None:
    """Prints one object. `awards` are written one by one, as a million do not fit in memory."""
    text = json.dumps(result, allow_nan=False)
    if awards is None:
        print(text)
        return
    print('{"awards": [', end="")
    for at, award in enumerate(awards):
        print("," * bool(at), json.dumps(award.to_dict(lines=lines)), sep="\n", end="")
    print(f"\n], {text[1:]}")
