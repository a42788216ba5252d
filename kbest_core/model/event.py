"""An event: all of a buyer's work on one tender."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from kbest_core.model.award import Award
from kbest_core.model.scenario import Scenario


class PickedLine(NamedTuple):
    """`lots` of an item's `of` lots go to a supplier."""

    item: str
    supplier: str
    lots: int
    of: int


@dataclass(frozen=True)
class Pick:
    """A shortlisted award. It is its lines, so it outlives the ranking that it came from."""

    name: str
    lines: tuple[PickedLine, ...]
    note: str = ""
    recommended: bool = False

    @classmethod
    def of(cls, award: Award, name: str) -> Pick:
        table, auction = award.table, award.table.pricing.auction
        columns = (table.item, table.supplier, table.lots, table.of)
        rows = zip(*(column.tolist() for column in columns), strict=True)
        lines = (PickedLine(auction.items[i].name, auction.suppliers[s], *n) for i, s, *n in rows)
        return cls(name, tuple(lines))

    def same_lines(self, other: Pick) -> bool:
        """Whether both give each supplier the same share of each item, whatever their lots."""
        own, others = (
            {(*line[:2], line.lots / line.of) for line in p.lines} for p in (self, other)
        )
        return own == others


@dataclass(frozen=True)
class Event:
    """The bid files as uploaded, how to read them, the scenarios and the shortlist."""

    name: str
    files: tuple[tuple[str, bytes], ...]
    reading: Mapping[str, Any] = field(default_factory=dict)  # the reading options, as JSON
    scenarios: tuple[Scenario, ...] = (Scenario(),)
    active: int = 0
    shortlist: tuple[Pick, ...] = ()

    @property
    def scenario(self) -> Scenario:
        return self.scenarios[self.active]
