"""Small made-up tenders from a seed, as plain dicts that both the oracle and the product take."""

import math
import random

from kbest_core import Scenario
from kbest_core.model.auction import Item, build_auction
from tests.oracle import Oracle

NAMES = ["cedar", "Alder", "Birch", "Douglas", "elm"]
MEASURES = ("lead", "co2")
_ITEM = ("quantity", "category", "baseline_price", "incumbent")
_BID = (
    "unit_price total_price price_per min_quantity share capacity setup_cost delivery_probability"
)


def auction_of(bids):
    """The product's auction for these rows, without the reader."""
    items = {
        row["item"]: Item(row["item"], **{k: row[k] for k in _ITEM if k in row}) for row in bids
    }
    suppliers = list(dict.fromkeys(row["supplier"] for row in bids))

    def columns(names):
        return {name: [row.get(name, math.nan) for row in bids] for name in names}

    return build_auction(
        list(items.values()),
        suppliers,
        [list(items).index(row["item"]) for row in bids],
        [suppliers.index(row["supplier"]) for row in bids],
        currency=[row.get("currency", "") for row in bids],
        measures=columns(name for name in MEASURES if any(name in row for row in bids)),
        **columns(_BID.split()),
    )


def flat(prices, **item):
    """Rows from {item: {supplier: unit price}}."""
    return [
        {"item": name, "supplier": supplier, "unit_price": price, **item}
        for name, quotes in prices.items()
        for supplier, price in quotes.items()
    ]


def random_bids(rng, items, suppliers, quantities=(None, 1, 2, 3, 7, 10, 101, 2.5)):
    """Every price form, with ties and free lines."""
    coarse, bids = rng.random() < 0.3, []

    def price(size=1):
        return rng.choice([0, 2, 2, 3, 3, 4]) if coarse else round(rng.uniform(2, 6) * size, 3)

    for number in range(items):
        quantity = rng.choice(quantities)
        item = {"item": f"I{number}", "category": "AB"[number % 2]}
        item |= {"quantity": quantity} if quantity else {}
        item |= {"incumbent": rng.choice(suppliers)} if number != 1 else {}
        shares = rng.choice([[0.5, 1], [0.3333, 0.6667, 1]]) if rng.random() < 0.15 else None
        size = quantity or 1
        for supplier in rng.sample(suppliers, max(1, len(suppliers) - (rng.random() < 0.3))):
            row = item | {"supplier": supplier, "co2": rng.choice([0.1, 0.25, 1.7, -0.3])}
            row |= {"setup_cost": rng.choice([0.5, 3])} if rng.random() < 0.2 else {}
            row |= {"currency": "EUR"} if rng.random() < 0.15 else {}
            if rng.random() < 0.2:
                row["capacity"] = math.ceil(size * 0.6) if size % 1 == 0 < size - 1 else size * 0.5
            form = rng.random()
            if shares and form < 0.8:
                key = rng.choice(["unit_price", "total_price"])
                quotes = [{"share": s, key: price()} for s in shares if rng.random() < 0.8]
            elif form < 0.35 and size > 2:
                breaks = sorted(rng.sample(range(1, math.ceil(size) + 1), rng.randint(2, 3)))
                quotes = [{"min_quantity": b, "unit_price": price()} for b in breaks]
            elif form < 0.5:
                quotes = [{"total_price": price(size)}]
            elif form < 0.6:
                quotes = [{"unit_price": price(100), "price_per": 100}]
            else:
                quotes = []
            for quote in quotes or [{"unit_price": price()}]:
                quote |= {"lead": rng.randint(1, 5)}
                if rng.random() < 0.5:
                    quote["delivery_probability"] = rng.choice([0.9, 0.81, 0.95, 1])
                bids.append(row | quote)
    return bids


def random_rule(rng, oracle, sample):
    """A rule with bounds near, and often exactly at, the values of one of the awards."""
    suppliers, items = oracle.suppliers, list(oracle.items)
    rule = rng.choice(
        [{}] * 3
        + [{"suppliers": rng.sample(suppliers, rng.randint(1, len(suppliers)))}]
        + [{"suppliers": [rng.choice(suppliers)]}, {"tag": "local"}]
    ) | rng.choice([{}] * 3 + [{"category": "A"}, {"items": [rng.choice(items)]}])
    on_items = {key: rule[key] for key in ("items", "category") if key in rule}

    def bounds(*values):
        low, high = sorted(rng.choices(values, k=2))
        return rng.choice([{"min": low}, {"max": high}, {"max": high}, {"min": low, "max": high}])

    def sums(value):
        own = [x for x in sample.lines if x.supplier in rule.get("suppliers", suppliers)]
        total = sum(value(x) for x in own if x.item in rule.get("items", items))
        return bounds(*(round(float(total) * factor, 4) for factor in (1, 1, 0.6, 1.2)))

    total = {"kind": "total", "each": rng.random() < 0.35} | rule
    return rng.choice(
        [
            {"kind": "exclude", "suppliers": [rng.choice(suppliers)]} | on_items,
            {"kind": "award", "supplier": rng.choice(suppliers), "items": [rng.choice(items)]}
            | rng.choice([{}, {"share": 0.5}]),
            {"kind": "item_share"} | rule | bounds(0.3333, 0.5, 0.75, 1),
            {"kind": "item_suppliers"} | rule | bounds(0, 1, 2, 2),
            {"kind": "bid_limit", "of": "lead"} | rule | bounds(2, 3, 4),
            *[{"kind": "supplier_count"} | rule | bounds(1, 2, 2, 3)] * 4,
            {"kind": "requires", "if": rng.choice(suppliers), "then": rng.choice(suppliers)}
            | on_items,
            total | {"of": rng.choice(["spend", "cost"])} | sums(lambda x: x.cost),
            total | {"of": "spend_share"} | bounds(0.1, 0.3333, 0.5, 0.7),
            total | {"of": "switched_share"} | bounds(0, 0.2, 0.6),
            total | {"of": "units"} | sums(lambda x: x.units),
            total | {"of": "lines"} | bounds(1, 2, 3, 4),
            total | {"of": "co2"} | sums(lambda x: x.row["co2"] * x.units),
            {"kind": "average", "of": "lead"} | rule | bounds(2, 2.5, 3, 4),
            {"kind": "delivery", "min": rng.choice([0.729, 0.81, 0.9, 1])} | rule,
            {"kind": "evenness", "min": rng.choice([1.2, 1.8, 2, 2.4])} | rule,
        ]
    )


def random_case(seed, rules=0, terms=True, most=600, shares=(None, 1, 1, 2, 3, 4, "units")):
    """(auction, scenario, oracle) with up to `rules` rules, and at most `most` awards to try."""
    rng = random.Random(seed)
    while True:
        keys = {"tiers": rng.choice(["all_units", "incremental"])}
        keys["currency"] = {"base": "USD", "rates": {"EUR": 1.085}}
        if (count := rng.choice(shares)) is not None:
            keys["shares"] = count
        suppliers = rng.sample(NAMES, rng.randint(1 + bool(rules), 5 if count == 1 else 3))
        sizes = {} if isinstance(count, int) else {"quantities": (1, 2, 3, 5, 7, 12)}
        bids = random_bids(rng, rng.randint(1 + bool(rules), 5), suppliers, **sizes)
        suppliers = sorted({row["supplier"] for row in bids})
        keys["suppliers"] = {s: {"delivery_probability": rng.choice([1, 0.9])} for s in suppliers}
        keys["suppliers"][rng.choice(suppliers)]["tags"] = ["local"]
        for key, values in (("fixed_cost", [0, 1.5, 6]), ("adjust_percent", [0, -2.5, 10])):
            if terms and rng.random() < 0.35:
                for own in keys["suppliers"].values():
                    own[key] = rng.choice(values)
        oracle = Oracle(bids, keys)
        if not (8 if rules else 1) <= oracle.count() <= most:
            continue
        if rules:
            sample = rng.choice(oracle.awards())
            keys["rules"] = [random_rule(rng, oracle, sample) for _ in range(rng.randint(1, rules))]
            oracle = Oracle(bids, keys)
        if oracle.count() <= most:
            return auction_of(bids), Scenario(**keys), oracle
