"""Made-up tenders of any size, and the public ones where they are at hand."""

import json
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from kbest_core import read_bids
from kbest_core.model.auction import Auction, Item, build_auction

SHARED = Path(__file__).resolve().parents[2] / "shared"


def tender(
    items: int, suppliers: int, *, tiers: bool = False, edge: float = 0.02, seed: int = 0
) -> Auction:
    """Item sizes spread widely and prices by about 10%, as in real tenders; a tenth of bids are
    missing. With `tiers`, half the bids fall or rise in price from half the quantity on.
    `edge` is how much suppliers differ in their general level of prices."""
    rng = np.random.default_rng(seed)
    quantity = np.ceil(rng.lognormal(6, 1, items))
    bid = rng.random((items, suppliers)) > 0.1
    bid[:, 0] = True
    item, supplier = np.nonzero(bid)
    level = rng.lognormal(3, 0.8, items)[item] * rng.lognormal(0, edge, suppliers)[supplier]
    price = level * rng.lognormal(0, 0.1, len(item))
    chance = 1 - rng.uniform(0.0005, 0.02, suppliers)[supplier] * rng.uniform(0.5, 1.5, len(item))
    again = np.flatnonzero((rng.random(len(item)) < 0.5) & tiers)
    rows = np.append(np.arange(len(item)), again)
    return build_auction(
        [Item(f"Item {i + 1}", float(q)) for i, q in enumerate(quantity)],
        [f"Supplier {s + 1:02}" for s in range(suppliers)],
        item[rows],
        supplier[rows],
        unit_price=np.append(price, price[again] * rng.uniform(0.9, 1.05, len(again))).round(2),
        min_quantity=np.append(np.zeros(len(item)), np.ceil(quantity[item[again]] / 2)),
        delivery_probability=chance[rows].round(4),
    )


def as_csv(auction: Auction) -> bytes:
    """A made-up tender as the file that a buyer would upload."""
    bids = auction.bids
    columns = {
        "item": np.array([item.name for item in auction.items])[bids.item],
        "supplier": np.array(auction.suppliers)[bids.supplier],
        "quantity": auction.quantities[bids.item].astype(int),
        "min_quantity": bids.min_quantity.astype(int),
        "unit_price": bids.unit_price,
        "delivery_probability": bids.delivery_probability,
    }
    return pd.DataFrame(columns).to_csv(index=False).encode()


def public_tenders() -> Iterator[tuple[str, Auction, dict]]:
    """Each file's name, its auction, and the facts that are known of it."""
    for name, facts in json.loads((SHARED / "bids/expected.json").read_text()).items():
        where = dict(option.split("=") for option in facts.get("options", [])[1::2])
        yield name, read_bids(SHARED / "bids" / name, where=where), facts
