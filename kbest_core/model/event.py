"""An event: all of a buyer's work on one tender."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from kbest_core.model.auction import Auction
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
class Round:
    """One round of bids. Its fields mean what they do in `Event`."""

    files: tuple[tuple[str, bytes], ...] = field(repr=False)
    reading: Mapping[str, Any] = field(default_factory=dict)
    read_as: str = ""


@dataclass(frozen=True)
class Event:
    """The bid files as uploaded, how to read them, the scenarios and the shortlist."""

    name: str
    files: tuple[tuple[str, bytes], ...] = field(repr=False)
    reading: Mapping[str, Any] = field(default_factory=dict)  # the reading options, as JSON
    scenarios: tuple[Scenario, ...] = (Scenario(),)
    active: int = 0
    shortlist: tuple[Pick, ...] = ()
    read_as: str = ""  # the `fingerprint` of the auction that the files gave; "" if unknown
    earlier: tuple[Round, ...] = ()  # the rounds that these files replaced, oldest first

    @property
    def scenario(self) -> Scenario:
        return self.scenarios[self.active]

    @property
    def rounds(self) -> tuple[Round, ...]:
        """Every round, with the current one last."""
        return (*self.earlier, Round(self.files, self.reading, self.read_as))

    def with_rounds(self, *rounds: Round) -> Event:
        """The same work on these rounds, of which the last is current."""
        *earlier, last = rounds
        return replace(
            self,
            files=last.files,
            reading=last.reading,
            read_as=last.read_as,
            earlier=tuple(earlier),
        )


def fingerprint(auction: Auction) -> str:
    """A digest of who offers what at which price, to notice a release that reads differently.

    Saved events hold it, so what goes into it must never change.
    """
    bids = auction.bids
    items = [item.name for item in auction.items]
    digest = hashlib.sha256(json.dumps([items, auction.suppliers, bids.currency.tolist()]).encode())
    prices = (bids.unit_price, bids.total_price, bids.price_per, bids.setup_cost)
    terms = (bids.min_quantity, bids.share, bids.capacity)
    for column in (auction.quantities, bids.item, bids.supplier, *prices, *terms):
        # NaN and zero each have more than one pattern of bits.
        digest.update((np.where(np.isnan(column), -1, column) + 0.0).astype("<f8").tobytes())
    return digest.hexdigest()


def merged(base: Event, ours: Event, theirs: Event) -> Event | None:
    """Both sets of changes to `base` together, or None where they change the same thing."""
    result = theirs
    for part in (("name",), ("files", "reading", "read_as", "earlier"), ("scenarios", "active")):
        old, own, other = ({f: getattr(e, f) for f in part} for e in (base, ours, theirs))
        if own != old:
            if other not in (old, own):
                return None
            result = replace(result, **own)
    shortlist = _merged_shortlist(base.shortlist, ours.shortlist, theirs.shortlist)
    return None if shortlist is None else replace(result, shortlist=shortlist)


def _merged_shortlist(
    base: tuple[Pick, ...], ours: tuple[Pick, ...], theirs: tuple[Pick, ...]
) -> tuple[Pick, ...] | None:
    if ours in (base, theirs):
        return theirs
    if theirs == base:
        return ours
    if ours[: len(base)] != base:
        return None
    both = (*theirs, *(pick for pick in ours[len(base) :] if pick not in theirs))
    distinct = len({pick.name for pick in both}) == len(both)
    return both if distinct and sum(pick.recommended for pick in both) < 2 else None
