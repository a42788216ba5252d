"""From files to an auction."""

import io
import os
from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from kbest_core.model.auction import Auction, Item, build_auction
from kbest_core.model.errors import InputError
from kbest_core.reading.options import FIELDS, ReadOptions
from kbest_core.reading.report import Column, Reading, Report, Sheet
from kbest_core.reading.source import Source

_ABOUT = ("description", "category", "unit", "incumbent")
_NAMES = {"qty": "quantity", "unit price": "unit_price", "vendor": "supplier"}


def read_bids(
    source: Any,
    *,
    sheet: str | None = None,
    columns: Mapping[str, str] | None = None,
    where: Mapping[str, str] | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    zero: str = "no_bid",
) -> Auction:
    """The auction in a file."""
    options = ReadOptions().changed(sheet=sheet, decimal=decimal, encoding=encoding, zero=zero)
    is_path = isinstance(source, str | os.PathLike)
    return read([Source.from_path(source) if is_path else Source("bids", source)], options).auction


def _frame(source: Source) -> pd.DataFrame:
    data = io.BytesIO(source.data)
    try:
        if source.data.startswith(b"PK"):
            frame = pd.read_excel(data, dtype=str, keep_default_na=False, engine="calamine")
        else:
            frame = pd.read_csv(data, dtype=str, keep_default_na=False)
    except ValueError as error:
        raise InputError(f"Cannot read {source.name}: {error}") from None
    names = {c: _NAMES.get(c.lower(), c.lower()) for c in frame}  # type: ignore[attr-defined]
    return frame.rename(columns={c: n for c, n in names.items() if n in FIELDS})


def survey(sources: Sequence[Source], options: ReadOptions | None = None) -> Report:
    """Sheets, previews and guessed columns, also where `read` fails."""
    frame = _frame(sources[0])
    preview = (tuple(frame.columns), *map(tuple, frame.head(50).to_numpy()))
    columns = [
        Column(c + 1, h, h if h in FIELDS else "measure") for c, h in enumerate(frame.columns)
    ]
    return Report((Sheet(sources[0].name, True, "", len(frame) + 1, preview, 1, tuple(columns)),))


def read(sources: Sequence[Source], options: ReadOptions | None = None) -> Reading:
    """The auction in plain files, long or wide, with a report."""
    frame = _frame(sources[0])
    if "item" not in frame:
        raise InputError("No column is headed item.")
    if "supplier" not in frame:
        shared = [c for c in frame.columns if c in FIELDS]
        frame = frame.melt(shared, var_name="supplier", value_name="unit_price")
    texts = ("item", "supplier", "currency", *_ABOUT)
    for c in frame.columns.difference(texts):
        scale = frame[c].str.endswith("%").map({True: 100, False: 1})
        frame[c] = pd.to_numeric(frame[c].str.rstrip("%"), errors="coerce") / scale
    frame = frame[frame.filter(["unit_price", "total_price"]).gt(0).any(axis=1)]
    about = frame.filter(["item", "quantity", "baseline_price", *_ABOUT]).drop_duplicates("item")
    rows: Any = about.rename(columns={"item": "name"}).to_dict("records")
    supplier, suppliers = pd.factorize(frame["supplier"])
    rest: Any = {c: frame[c].to_numpy() for c in frame if c not in [*about, "supplier"]}
    measures = {c: rest.pop(c) for c in list(rest) if c not in FIELDS}
    items = [Item(**{k: v for k, v in row.items() if v == v}) for row in rows]
    item = pd.factorize(frame["item"])[0]
    auction = build_auction(items, list(suppliers), item, supplier, measures=measures, **rest)
    return Reading(auction, survey(sources, options))
