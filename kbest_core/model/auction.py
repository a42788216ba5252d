"""An auction: items, suppliers and their bids, as quoted."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from kbest_core.model import limits
from kbest_core.model.arrays import Array, Floats, Ints


def fold(name: str) -> str:
    """Names that differ only in case or spaces are one name."""
    return " ".join(name.split()).casefold()


@dataclass(frozen=True, slots=True)
class Item:
    """One thing to buy. Without a quantity it is one unit that can be divided freely."""

    name: str
    quantity: float | None = None
    description: str = ""
    category: str = ""
    unit: str = ""
    baseline_price: float | None = None
    incumbent: str = ""


@dataclass(frozen=True, eq=False)
class Bids:
    """One row for each quoted price, as columns of equal length.

    Rows are sorted by item, supplier, `min_quantity` and `share`. The rows of one item and
    supplier are one bid: all tiers, or all shares. Each row is complete, with nothing left to
    inherit. A float stands for its shortest decimal, so 0.1 is exactly a tenth.
    """

    item: Ints  # position in Auction.items
    supplier: Ints  # position in Auction.suppliers
    unit_price: Floats  # for `price_per` units; NaN where `total_price` governs
    total_price: Floats  # for the item's whole quantity, or for the row's share
    price_per: Floats
    min_quantity: Floats
    share: Floats  # in (0, 1]; NaN unless the price is for exactly this share
    capacity: Floats
    setup_cost: Floats
    delivery_probability: Floats  # NaN where the supplier's applies
    currency: Array  # of str; "" where the base currency is meant
    measures: Mapping[str, Floats] = field(default_factory=dict)  # by heading; NaN for a blank

    def __len__(self) -> int:
        return len(self.item)

    def take(self, rows: Array) -> Self:
        """These rows alone."""
        columns = {f.name: getattr(self, f.name)[rows] for f in fields(self)[:-1]}
        return type(self)(**columns, measures={n: v[rows] for n, v in self.measures.items()})


_BLANKS = {
    "unit_price": np.nan,
    "total_price": np.nan,
    "price_per": 1.0,
    "min_quantity": 0.0,
    "share": np.nan,
    "capacity": np.inf,
    "setup_cost": 0.0,
    "delivery_probability": np.nan,
}


@dataclass(frozen=True, eq=False, repr=False)
class Auction:
    """Items, suppliers in the order of their case-folded names, and bids.

    Every item has a bid. `warnings` are what reading found, to be kept in sight.
    """

    items: tuple[Item, ...]
    suppliers: tuple[str, ...]
    bids: Bids
    warnings: tuple[str, ...] = ()

    def __repr__(self) -> str:
        return f"<Auction of {len(self.items):,} items and {len(self.suppliers):,} suppliers>"

    @cached_property
    def quantities(self) -> Floats:
        """Units wanted of each item."""
        return np.array([1.0 if i.quantity is None else i.quantity for i in self.items], float)

    @cached_property
    def whole(self) -> Array:
        """Whether each item comes in whole units."""
        given = np.array([item.quantity is not None for item in self.items])
        return given & (self.quantities % 1 == 0)

    @cached_property
    def currencies(self) -> tuple[str, ...]:
        """The currencies that the bids name."""
        return tuple(sorted(set(self.bids.currency.tolist()) - {""}))


def build_auction(
    items: Sequence[Item],
    suppliers: Sequence[str],
    item: ArrayLike,
    supplier: ArrayLike,
    *,
    currency: ArrayLike = "",
    measures: Mapping[str, ArrayLike] | None = None,
    warnings: Sequence[str] = (),
    **columns: ArrayLike,
) -> Auction:
    """An auction from checked columns of `Bids`, in any order. NaN or no column is a blank."""
    remedy = "Split the tender into parts."
    limits.require(len(items), limits.ITEMS, "The number of items", remedy)
    limits.require(len(suppliers), limits.SUPPLIERS, "The number of suppliers", remedy)
    pairs = len(items) * len(suppliers)
    limits.require(pairs, limits.ITEM_SUPPLIER_PAIRS, "Items × suppliers", remedy)

    by_name = sorted(range(len(suppliers)), key=lambda s: suppliers[s].casefold())
    item = np.asarray(item, dtype=np.int64)
    supplier = np.argsort(by_name)[np.asarray(supplier, dtype=np.int64)]
    if unknown := sorted(columns.keys() - _BLANKS.keys()):
        raise TypeError(f"unknown columns: {unknown}")

    def filled(name: str) -> Floats:
        values = np.broadcast_to(np.asarray(columns.get(name, np.nan), dtype=float), np.shape(item))
        return np.where(np.isnan(values), _BLANKS[name], values)

    order = np.lexsort((filled("share"), filled("min_quantity"), item * len(suppliers) + supplier))
    bids = Bids(
        item=item[order],
        supplier=supplier[order],
        currency=np.broadcast_to(np.asarray(currency, dtype=object), item.shape)[order],
        measures={name: np.asarray(v, dtype=float)[order] for name, v in (measures or {}).items()},
        **{name: filled(name)[order] for name in _BLANKS},
    )
    return Auction(tuple(items), tuple(suppliers[s] for s in by_name), bids, tuple(warnings))
