"""Exhaustive enumeration in fractions, written from the file formats alone.

It shares no code with kbest_core. Bids are dicts with the plain field names, and a scenario is
the dict of its TOML file.
"""

import itertools
import math
from dataclasses import dataclass
from fractions import Fraction as F
from statistics import median
from typing import NamedTuple

LADDER = (1, 2, 4, 5, 10, 20, 100)
LOCAL = ("exclude", "award", "item_share", "item_suppliers", "bid_limit")


def f(value):
    return F(str(value))


def part(value):
    return F(value).limit_denominator(1000 if f(value).denominator <= 200 else 12)


class Line(NamedTuple):
    item: str
    supplier: str
    share: F
    units: F
    cost: F
    evaluated: F
    chance: F
    row: dict
    unrounded: F


@dataclass
class Outcome:
    lines: tuple
    cost: F
    evaluated: F

    @property
    def key(self):
        return frozenset((x.item, x.supplier, float(x.share)) for x in self.lines)

    @property
    def winners(self):
        return frozenset(x.supplier for x in self.lines)

    @property
    def chance(self):
        return math.prod(x.chance for x in self.lines)

    @property
    def evenness(self):
        return evenness(self.lines)


def key_of(award):
    """The same key as `Outcome.key`, for one of the product's awards."""
    return frozenset((x["item"], x["supplier"], x["share"]) for x in award.to_dict()["lines"])


def evenness(lines):
    total = sum(x.cost for x in lines)
    spends = [sum(x.cost for x in lines if x.supplier == s) for s in {x.supplier for x in lines}]
    return math.exp(-sum(v / total * math.log(v / total) for v in spends if v))


def compositions(total, parts):
    if parts == 1:
        yield (total,)
        return
    for first in range(total + 1):
        for rest in compositions(total - first, parts - 1):
            yield (first, *rest)


def between(rule, value, per=1, read=f):
    low, high = rule.get("min"), rule.get("max")
    return (low is None or value >= read(low) * per) and (high is None or value <= read(high) * per)


class Oracle:
    def __init__(self, bids, scenario=None):
        self.bids, self.scenario = bids, scenario or {}
        self.rules = self.scenario.get("rules", [])
        self.items = {row["item"]: row for row in bids}
        self.suppliers = sorted({row["supplier"] for row in bids}, key=str.casefold)
        tiny = median(self._whole_price(rows[-1]) for rows in self._offers()) < 1
        self.cent = F(1, 10 ** self.scenario.get("decimals", 6 if tiny else 2))

    def _offers(self):
        return filter(None, (self.rows(i, s) for i in self.items for s in self.suppliers))

    def _whole_price(self, row):
        return (
            self.unit_price(row)
            * self.quantity(row["item"])
            / (part(row["share"]) if "share" in row and "unit_price" not in row else 1)
        )

    def rows(self, item, supplier):
        own = [row for row in self.bids if (row["item"], row["supplier"]) == (item, supplier)]
        return sorted(own, key=lambda row: (row.get("min_quantity", 0), row.get("share", 0)))

    def terms(self, supplier):
        return self.scenario.get("suppliers", {}).get(supplier, {})

    def quantity(self, item):
        return f(self.items[item].get("quantity", 1))

    def whole(self, item):
        return "quantity" in self.items[item] and self.quantity(item).denominator == 1

    def rate(self, row):
        return f(self.scenario.get("currency", {}).get("rates", {}).get(row.get("currency"), 1))

    def unit_price(self, row):
        if "unit_price" in row:
            return f(row["unit_price"]) / f(row.get("price_per", 1)) * self.rate(row)
        return f(row["total_price"]) / self.quantity(row["item"]) * self.rate(row)

    def rounded(self, amount):
        return math.floor(amount / self.cent + F(1, 2)) * self.cent

    def line(self, item, supplier, share, units):
        rows = [
            row
            for row in self.rows(item, supplier)
            if f(row.get("min_quantity", 0)) <= units and part(row.get("share", share)) == share
        ]
        if not rows or units > f(rows[-1].get("capacity", 10**15)):
            return None
        row = rows[-1]
        if "share" in row and "total_price" in row:
            cost = f(row["total_price"]) * self.rate(row)
        elif self.scenario.get("tiers") == "incremental":
            starts = [0] + [f(r["min_quantity"]) - self.whole(item) for r in rows[1:]] + [units]
            cost = sum(
                (end - start) * self.unit_price(r)
                for r, start, end in zip(rows, starts, starts[1:], strict=False)
            )
        else:
            cost = units * self.unit_price(row)
        cost += f(row.get("setup_cost", 0)) * self.rate(row)
        terms = self.terms(supplier)
        markup = 1 + f(terms.get("adjust_percent", 0)) / 100
        chance = f(row.get("delivery_probability", terms.get("delivery_probability", 1)))
        paid = self.rounded(cost)
        evaluated = self.rounded(paid * markup)
        return Line(item, supplier, share, units, paid, evaluated, chance, row, cost * markup)

    def splits(self, item, lots, rules=None):
        """Every way to fill an item on these lots that meets the rules on single items."""
        quantity, found = self.quantity(item), []
        cut = math.floor if self.whole(item) and quantity >= lots else F
        bidders = [s for s in self.suppliers if self.rows(item, s)]
        local = [r for r in (self.rules if rules is None else rules) if r["kind"] in LOCAL]
        for given in compositions(lots, len(bidders)):
            ends = [cut(quantity * n / lots) for n in itertools.accumulate(given, initial=0)]
            lines = [
                self.line(item, s, F(n, lots), F(ends[at + 1] - ends[at]))
                for at, (s, n) in enumerate(zip(bidders, given, strict=True))
                if n
            ]
            if None not in lines and all(self.holds(rule, lines, [item]) for rule in local):
                found.append(tuple(lines))
        return found

    def share_lots(self, item):
        own = [row for row in self.bids if row["item"] == item and "share" in row]
        return math.lcm(*(part(row["share"]).denominator for row in own)) if own else 0

    def lots(self, item, rules=None):
        quantity, shares = self.quantity(item), self.scenario.get("shares")
        if self.share_lots(item):
            return self.share_lots(item)
        if shares == "units" and self.whole(item):
            return int(quantity)
        rungs = [shares] if isinstance(shares, int) else LADDER
        rungs = [min(q, int(quantity)) if self.whole(item) else q for q in rungs]
        if isinstance(shares, int):
            return rungs[0]
        options = {q: self.splits(item, q, rules) for q in dict.fromkeys(rungs)}
        options = {q: splits for q, splits in options.items() if splits}
        if not options:
            return int(quantity) if self.whole(item) else 100

        def lowest(q, field="evaluated"):
            return min(sum(getattr(x, field) for x in split) for split in options[q])

        if 1 in options:  # a split that only rounds cents away is no reason to split
            gains = {q: lowest(1, "unrounded") - lowest(q, "unrounded") for q in options}
            options = {q: options[q] for q in options if q == 1 or gains[q] > self.cent / 100}
        return min(options, key=lowest)

    def count(self):
        """The number of awards that meet the rules on single items."""
        return math.prod(len(self.splits(item, self.lots(item))) for item in self.items)

    def awards(self, rules=None, lots=None):
        """Every valid award, by ascending evaluated cost. `lots` maps items to their lots."""
        rules = self.rules if rules is None else rules
        lots = lots or {item: self.lots(item, rules) for item in self.items}
        found = []
        for splits in itertools.product(*(self.splits(i, lots[i], rules) for i in self.items)):
            lines = tuple(itertools.chain(*splits))
            if all(self.holds(rule, lines) for rule in rules if rule["kind"] not in LOCAL):
                fixed = self.fixed(lines)
                paid = sum(x.cost for x in lines) + fixed
                found.append(Outcome(lines, paid, sum(x.evaluated for x in lines) + fixed))
        return sorted(found, key=lambda outcome: outcome.evaluated)

    def fixed(self, lines):
        return sum(f(self.terms(s).get("fixed_cost", 0)) for s in {x.supplier for x in lines})

    def holds(self, rule, lines, items=None):
        items = [
            item
            for item in items or self.items
            if item in rule.get("items", [item])
            and rule.get("category") in (None, self.items[item].get("category"))
        ]
        suppliers = [
            s
            for s in rule.get("suppliers", self.suppliers)
            if "tag" not in rule or rule["tag"] in self.terms(s).get("tags", ())
        ]
        kind = rule["kind"]
        everyone = set(suppliers) == set(self.suppliers)
        if (kind == "item_suppliers" and rule.get("min", 0) > 1) or (
            kind == "item_share" and rule.get("max", 1) < 1 and everyone
        ):
            lump = [i for i in items if self.whole(i) and self.quantity(i) == 1]
            items = [i for i in items if i not in lump or self.share_lots(i) > 1]
        on_items = [x for x in lines if x.item in items]
        own = [x for x in on_items if x.supplier in suppliers]
        winners = {x.supplier for x in own}
        match kind:
            case "exclude":
                return not own
            case "award":
                least = part(rule.get("share", 1))
                got = {x.item for x in own if x.supplier == rule["supplier"] and x.share >= least}
                return got == set(items)
            case "item_share":
                return all(between(rule, x.share, read=part) for x in own)
            case "item_suppliers":
                return all(between(rule, sum(x.item == i for x in own)) for i in items)
            case "bid_limit":
                return all(between(rule, f(x.row[rule["of"]])) for x in own)
            case "supplier_count":
                return between(rule, len(winners))
            case "requires":
                return rule["if"] not in winners or rule["then"] in winners
            case "average":
                weighted = sum(f(x.row[rule["of"]]) * x.cost for x in own)
                return between(rule, weighted, sum(x.cost for x in own))
            case "delivery":
                return math.prod(x.chance for x in own) >= f(rule["min"])
            case "evenness":
                return evenness(own) >= rule["min"] - 1e-11
        each = [[x for x in own if x.supplier == s] for s in winners]
        return all(self.total(rule, g, on_items) for g in (each if rule.get("each") else [own]))

    def total(self, rule, own, on_items):
        spend, whole = sum(x.cost for x in own), sum(x.cost for x in on_items)
        match rule["of"]:
            case "spend":
                return between(rule, spend)
            case "cost":
                return between(rule, spend + self.fixed(own))
            case "spend_share":
                return between(rule, spend, whole)
            case "switched_share":
                left = [x for x in own if x.row.get("incumbent", x.supplier) != x.supplier]
                return between(rule, sum(x.cost for x in left), whole)
            case "units":
                return between(rule, sum(x.units for x in own))
            case "lines":
                return between(rule, len(own))
        return between(rule, sum(f(x.row[rule["of"]]) * x.units for x in own))
