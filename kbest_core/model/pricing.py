"""An auction's bids under a scenario's terms: what any line costs, to the cent."""

from __future__ import annotations

import math
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from kbest_core.model import limits
from kbest_core.model.arrays import Bools, Floats, Ints, offsets
from kbest_core.model.auction import Auction, fold
from kbest_core.model.errors import InputError, listed, nearest
from kbest_core.model.lines import Lines
from kbest_core.model.numbers import as_share, decimal_scale, exact, half_up

if TYPE_CHECKING:
    from kbest_core.model.scenario import Scenario

# More than the relative error of the few float operations that price a line.
_NOISE = 4e-15


class Pricing:
    """Prices lines in whole numbers of the smallest unit of money: `scale` to one of `currency`.

    `fixed_cost`, `adjust_percent` and `tags` are by supplier; `rate`, `unit_price` (converted)
    and `probability` by row of the bids.
    """

    def __init__(self, auction: Auction, scenario: Scenario) -> None:
        self.auction, self.scenario = auction, scenario
        bids, supplier_count = auction.bids, len(auction.suppliers)
        self.currency, self.rate = _rates(auction, scenario)

        pair = bids.item * supplier_count + bids.supplier
        self._row_count = np.bincount(pair, minlength=len(auction.items) * supplier_count)
        self._first_row = offsets(self._row_count)[:-1]
        self.has_bid: Bools = self._row_count.reshape(-1, supplier_count) > 0

        by_total, self._by_share = np.isnan(bids.unit_price), ~np.isnan(bids.share)
        quantity = auction.quantities[bids.item]
        self._price = np.where(by_total, bids.total_price, bids.unit_price)
        self._per = np.where(by_total, quantity, bids.price_per)
        self._lump = by_total & self._by_share
        part = np.where(self._lump, bids.share, 1.0)
        self.unit_price: Floats = self._price * self.rate / (self._per * part)

        last_rows = (self._first_row + self._row_count - 1)[self._row_count > 0]
        tiny = np.median((self.unit_price * quantity)[last_rows]) < 1
        self.decimals = (6 if tiny else 2) if scenario.decimals is None else scenario.decimals
        self.scale: int = 10**self.decimals
        self._read_terms()
        self._check_amounts(self.unit_price * quantity + bids.setup_cost * self.rate)

    def _read_terms(self) -> None:
        count, bids = len(self.auction.suppliers), self.auction.bids
        self.fixed_cost: Ints = np.zeros(count, dtype=np.int64)
        self.adjust_percent: Floats = np.zeros(count)
        self.tags: list[frozenset[str]] = [frozenset()] * count
        usual = np.ones(count)
        self.has_risk = not np.isnan(bids.delivery_probability).all()
        for name, terms in self.scenario.suppliers.items():
            s = self.supplier_index(name, "[suppliers]")
            self._require_amount(terms.fixed_cost * self.scale, f"The fixed cost of {name}")
            self.fixed_cost[s] = half_up(exact(terms.fixed_cost) * self.scale)
            self.adjust_percent[s] = terms.adjust_percent
            self.tags[s] = frozenset(map(fold, terms.tags))
            usual[s] = terms.delivery_probability or 1
            self.has_risk |= terms.delivery_probability is not None
        quoted = bids.delivery_probability
        self.probability: Floats = np.where(np.isnan(quoted), usual[bids.supplier], quoted)

    def _check_amounts(self, whole_item: Floats) -> None:
        dearest = np.zeros(len(self.auction.items))
        np.maximum.at(dearest, self.auction.bids.item, whole_item)
        markup = 1 + max(0.0, self.adjust_percent.max()) / 100
        most = dearest.sum() * markup * self.scale + self.fixed_cost.sum(dtype=float)
        name = self.auction.items[int(dearest.argmax())].name
        self._require_amount(most, f"The dearest award, led by {name},")

    def _require_amount(self, amount: float, what: str) -> None:
        remedy = "Check the figures, or lower `decimals` in the scenario."
        limits.require(amount / self.scale, limits.AMOUNT // self.scale, what, remedy)

    @cached_property
    def _suppliers(self) -> dict[str, int]:
        return {fold(name): s for s, name in enumerate(self.auction.suppliers)}

    def supplier_index(self, name: str, place: str) -> int:
        """The position of a supplier that the scenario names at `place`."""
        if fold(name) not in self._suppliers:
            hint = nearest(name, self.auction.suppliers)
            raise InputError(f'{place}: no supplier in the bids is called "{name}". {hint}')
        return self._suppliers[fold(name)]

    @cached_property
    def share_lots(self) -> Ints:
        """The fewest lots that fit each item's listed shares; 0 where it lists none."""
        bids, lots = self.auction.bids, [0] * len(self.auction.items)
        for item, share in zip(bids.item[self._by_share], bids.share[self._by_share], strict=True):
            lots[item] = math.lcm(lots[item] or 1, as_share(share).denominator)
        name = self.auction.items[lots.index(max(lots))].name
        what = f"The number of equal parts that fits the shares quoted for {name}"
        limits.require(max(lots), limits.SHARES, what, "Quote rounder shares.")
        return np.array(lots, dtype=np.int64)

    @cached_property
    def _shares(self) -> Floats:
        shares = self.auction.bids.share.copy()
        shares[self._by_share] = [float(as_share(share)) for share in shares[self._by_share]]
        return shares

    @cached_property
    def baseline(self) -> Floats:
        """Each item's baseline for its whole quantity, in the smallest unit; NaN without one.

        Baselines are in the bids' currency where they all share one, and otherwise in the base.
        """
        rate = exact(self.rate[0]) if (self.rate == self.rate[0]).all() else 1
        return np.array(
            [
                np.nan
                if item.baseline_price is None
                else half_up(exact(item.baseline_price) * exact(quantity) * rate * self.scale)
                for item, quantity in zip(self.auction.items, self.auction.quantities, strict=True)
            ],
            dtype=float,
        )

    def in_whole_units(self, item: Ints, of: Ints) -> Bools:
        """Whether these items, cut into `of` lots, still come in whole units."""
        return self.auction.whole[item] & (self.auction.quantities[item] >= of)

    def price(self, item: Ints, supplier: Ints, lots: Ints, of: Ints, units: Floats) -> Lines:
        """The lines among these that are on offer, in the same order, with their costs."""
        bid = self._offer(item, supplier, lots / of, units)
        on = np.flatnonzero(bid >= 0)
        columns = (item[on], supplier[on], lots[on], of[on], units[on], bid[on])
        cost = np.zeros(len(on), dtype=np.int64)
        lines = Lines(self, *columns, cost, cost.copy())
        cost[:] = self._rounded(lines)
        lines.evaluated[:] = self._adjusted(cost, lines.supplier)
        return lines

    def _offer(self, item: Ints, supplier: Ints, share: Floats, units: Floats) -> Ints:
        """The row of the bids that prices each line, or -1."""
        bids, pair = self.auction.bids, item * len(self.auction.suppliers) + supplier
        found = np.full(len(pair), -1)
        left = self._row_count[pair]
        todo = np.flatnonzero(left)
        row, left = self._first_row[pair[todo]], left[todo]
        while len(todo):
            fits = bids.min_quantity[row] <= units[todo] * (1 + _NOISE)
            if self._by_share.any():
                fits &= ~self._by_share[row] | (self._shares[row] == share[todo])
            found[todo[fits]] = row[fits]
            more = left > 1
            todo, row, left = todo[more], row[more] + 1, left[more] - 1
        return np.where(units * (1 - _NOISE) <= bids.capacity[found], found, -1)

    @cached_property
    def _increments(self) -> tuple[Floats, Floats]:
        """For each row: the units that earlier tiers price, and their converted cost."""
        bids = self.auction.bids
        before, cost = np.zeros(len(bids)), np.zeros(len(bids))
        if self.scenario.tiers == "incremental":
            whole, breaks = self.auction.whole[bids.item], bids.min_quantity
            starts = np.where(whole, np.maximum(np.ceil(breaks) - 1, 0), breaks)
            for tier in range(1, int(self._row_count.max())):
                row = self._first_row[self._row_count > tier] + tier
                row = row[~self._by_share[row]]
                before[row] = starts[row]
                width = before[row] - before[row - 1]
                cost[row] = cost[row - 1] + width * self.unit_price[row - 1]
        return before, cost

    def unrounded(self, lines: Lines) -> Floats:
        """Each line's converted cost in the smallest unit of money, to float precision."""
        row, (before, earlier) = lines.bid, self._increments
        goods = earlier[row] + (lines.units - before[row]) * self.unit_price[row]
        if self._lump.any():
            goods = np.where(self._lump[row], (self._price * self.rate)[row], goods)
        return (goods + (self.auction.bids.setup_cost * self.rate)[row]) * self.scale

    def _rounded(self, lines: Lines) -> Ints:
        """Floats round all lines but those next to a half, which are settled exactly."""
        value = self.unrounded(lines)
        cost = np.floor(value + 0.5).astype(np.int64)
        tiered = self._increments[0][lines.bid] * self.unit_price[lines.bid] * self.scale
        noise = (value + tiered) * _NOISE * (1 + self._row_count.max())
        close = np.flatnonzero(np.abs(value % 1 - 0.5) <= noise)
        # A sum of short decimals cannot come this near a half without being one.
        half = (self._denominator(lines.take(close)) * noise[close] < 0.2) & (tiered[close] == 0)
        cost[close[half]] = np.floor(value[close[half]]) + 1
        for line in close[~half].tolist():
            cost[line] = half_up(self._exact(int(lines.bid[line]), lines.exact_units(line)))
        return cost

    def _denominator(self, lines: Lines) -> Floats:
        """A multiple of the denominator of each line's cost, where one price covers the line."""
        row, per = lines.bid, self._per[lines.bid]
        cut = decimal_scale(self.auction.quantities[lines.item]) * lines.of
        goods = decimal_scale(self._price[row]) * decimal_scale(per) * per
        goods *= np.where(self.in_whole_units(lines.item, lines.of), 1, cut)
        setup = decimal_scale(self.auction.bids.setup_cost[row])
        return goods * setup * decimal_scale(self.rate[row])

    def _exact(self, row: int, units: Fraction) -> Fraction:
        cost = exact(self.auction.bids.setup_cost[row]) * exact(self.rate[row])
        if self._lump[row]:
            return (cost + exact(self._price[row]) * exact(self.rate[row])) * self.scale
        while units:
            before = exact(self._increments[0][row])
            unit_price = exact(self._price[row]) * exact(self.rate[row]) / exact(self._per[row])
            cost += (units - before) * unit_price
            units, row = before, row - 1
        return cost * self.scale

    def _adjusted(self, cost: Ints, supplier: Ints) -> Ints:
        evaluated = cost.copy()
        for s in np.flatnonzero(self.adjust_percent):
            top, bottom = (1 + exact(self.adjust_percent[s]) / 100).as_integer_ratio()
            own = supplier == s
            evaluated[own] = (cost[own].astype(object) * (2 * top) + bottom) // (2 * bottom)
        return evaluated

    def whole_items(self) -> Lines:
        """Every line on offer that gives a whole item to one supplier."""
        item, supplier = np.nonzero(self.has_bid)
        one = np.ones_like(item)
        return self.price(item, supplier, one, one, self.auction.quantities[item])

    def money(self, amount: float) -> str:
        """An amount in currency units, as text."""
        return f"{amount:,.{self.decimals}f} {self.currency}".strip()


def _rates(auction: Auction, scenario: Scenario) -> tuple[str, Floats]:
    """The base currency, and the rate for each row of the bids."""
    base, rates = scenario.currency.base, scenario.currency.rates
    unrated = [code for code in auction.currencies if code not in rates and code != base]
    if not base and len(unrated) == 1:
        base = unrated.pop()
    if unrated:
        dollar = ' A bare "$" is read as USD; for another dollar, add --answer dollar=CODE.'
        raise InputError(
            f"The bids are in {listed(auction.currencies)}, and no exchange rate is set for "
            f"{listed(unrated)}. Give the scenario's [currency] a base and a rate for each other "
            f'currency, in this form: base = "{base or unrated[-1]}", '
            f"rates = {{ {unrated[0]} = 1.08 }}.{dollar * ('USD' in unrated)}"
        )
    rate = np.ones(len(auction.bids))
    for code in set(auction.currencies) - {base}:
        rate[auction.bids.currency == code] = rates[code]
    return base, rate
