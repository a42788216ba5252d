"""One award: its lines and its measures."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from kbest_core.model.arrays import Array, Floats, Ints
from kbest_core.model.lines import Lines
from kbest_core.model.measures import evenness, overlap

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False, repr=False)
class Award:
    """Fills every item exactly. Amounts are in currency units; `rank` counts from 1."""

    table: Lines
    item_weights: Floats
    rank: int | None = None

    @classmethod
    def of(cls, table: Lines, item_weights: Floats, rank: int | None = None) -> Award:
        """The award with these lines, put in the order of items and then suppliers."""
        return cls(table.take(np.lexsort((table.supplier, table.item))), item_weights, rank)

    def __repr__(self) -> str:
        return f"<Award costing {self.table.pricing.money(self.cost)}>"

    @cached_property
    def _winners(self) -> Ints:
        return self.table.suppliers()

    @cached_property
    def _spend(self) -> Array:
        return np.bincount(self.table.supplier, self.table.cost)[self._winners]

    @property
    def _fixed(self) -> int:
        return int(self.table.pricing.fixed_cost[self._winners].sum())

    @property
    def fixed_cost(self) -> float:
        """The winners' fixed costs."""
        return self._fixed / self.table.pricing.scale

    @property
    def cost(self) -> float:
        """What is paid: the lines and the winners' fixed costs."""
        return (int(self.table.cost.sum()) + self._fixed) / self.table.pricing.scale

    @property
    def evaluated_cost(self) -> float:
        """The cost with the buyer's adjustments, by which awards are ranked."""
        return (int(self.table.evaluated.sum()) + self._fixed) / self.table.pricing.scale

    @property
    def spend(self) -> dict[str, float]:
        """The cost of each winner's lines."""
        pricing = self.table.pricing
        amounts = (self._spend / pricing.scale).tolist()
        names = [pricing.auction.suppliers[s] for s in self._winners]
        return dict(zip(names, amounts, strict=True))

    @property
    def evenness(self) -> float:
        """The number of equal suppliers that the spend is spread like."""
        return float(evenness(self._spend[:, None])[0])

    @property
    def risk(self) -> float:
        """Everything arrives with probability e to the minus this."""
        return float(self.table.risk.sum())

    @property
    def shortfall(self) -> float:
        """The spend expected not to arrive."""
        return float(self.table.shortfall.sum()) / self.table.pricing.scale

    @property
    def saving(self) -> float | None:
        """Baseline less cost, over the items that have a baseline; None if none has."""
        pricing = self.table.pricing
        known = ~np.isnan(pricing.baseline)
        if not known.any():
            return None
        paid = self.table.cost[known[self.table.item]].sum()
        return float(pricing.baseline[known].sum() - paid) / pricing.scale

    def spend_moved(self, other: Award) -> float:
        """How far it is from another award of the same auction, from 0 to 1."""
        kept = overlap(self.table, other.table, self.item_weights).sum()
        return max(0.0, round(1 - float(kept), 12))

    def _columns(self) -> dict[str, list[Any]]:
        table, auction = self.table, self.table.pricing.auction
        return {
            "item": [auction.items[i].name for i in table.item.tolist()],
            "supplier": [auction.suppliers[s] for s in table.supplier.tolist()],
            "share": table.share.tolist(),
            "units": table.units.tolist(),
            "cost": (table.cost / table.pricing.scale).tolist(),
        }

    @property
    def lines(self) -> pd.DataFrame:
        """One row a line: item, supplier, share, units and cost."""
        import pandas as pd

        return pd.DataFrame(self._columns())

    def to_dict(self, *, lines: bool = True) -> dict[str, Any]:
        """The award as the commands print it in JSON."""
        keys = ("rank", "cost", "evaluated_cost", "risk", "evenness", "spend")
        result = {key: getattr(self, key) for key in keys}
        if lines:
            columns = self._columns()
            columns["units"] = [int(u) if u.is_integer() else u for u in columns["units"]]
            rows = zip(*columns.values(), strict=True)
            result["lines"] = [dict(zip(columns, row, strict=True)) for row in rows]
        return result
