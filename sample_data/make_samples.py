"""Writes the sample tenders. Every name and price in them is made up.

Run `python sample_data/make_samples.py`; the same seed always gives the same files.
"""

import csv
import math
import random
from itertools import permutations
from pathlib import Path

Row = dict[str, object]


def office_supplies() -> list[Row]:
    """81 awards: small enough to check by hand."""
    suppliers = ("Alder Office", "Birch & Co", "Cedar Supply")
    prices = {
        ("Copy paper, box", 200): (24.00, 25.50, 26.00),
        ("Toner cartridge", 50): (68.00, 62.00, 65.00),
        ("Desk chair", 20): (190.00, 185.00, 170.00),
        ("Monitor arm", 40): (41.00, 45.00, 42.50),
    }
    return [
        {"item": item, "supplier": name, "quantity": quantity, "unit_price": f"{price:.2f}"}
        | {"currency": "USD"}
        for (item, quantity), quotes in prices.items()
        for name, price in zip(suppliers, quotes, strict=True)
    ]


# Price level, lead time, quality, chance of delivery, speciality: the cheap are slow and risky.
_MAKERS = {
    "Alder Precision": (1.05, 14, 97, 0.999, "Shafts"),
    "Birchfield Tooling": (1.00, 24, 92, 0.995, "Gears"),
    "Cedar Ridge Metals": (0.98, 35, 88, 0.985, "Brackets"),
    "Dunmore Works": (1.02, 18, 95, 0.998, "Housings"),
    "Elmhurst Forge": (0.97, 49, 84, 0.975, "Housings"),
    "Foxglove Machining": (1.08, 9, 98, 0.9995, "Fittings"),
    "Greystone Industrial": (0.99, 28, 90, 0.992, "Fittings"),
    "Hollin Overseas": (0.94, 63, 81, 0.96, "Shafts"),
}
_INCUMBENTS = ("Alder Precision", "Birchfield Tooling", "Dunmore Works")
_PARTS = {
    "Brackets": (6, "Mounting bracket", "Angle bracket", "Hinge plate", "Sensor mount"),
    "Fittings": (4, "Hose barb", "Elbow fitting", "Bulkhead union", "Reducer bush"),
    "Gears": (28, "Spur gear", "Bevel gear", "Worm wheel", "Idler pinion"),
    "Housings": (55, "Pump housing", "Bearing block", "Gearbox cover", "Valve body"),
    "Shafts": (19, "Drive shaft", "Spindle", "Pivot pin", "Lead screw"),
}


def machined_parts(rng: random.Random) -> list[Row]:
    rows: list[Row] = []
    parts = [(c, p[0], n, m) for c, p in _PARTS.items() for n in p[1:] for m in ("steel", "alloy")]
    for number, (category, typical, name, metal) in enumerate(parts):
        worth = typical * rng.lognormvariate(0, 0.3)
        quantity = 100 * max(2, round(rng.lognormvariate(3.1, 0.6) * (20 / typical) ** 0.5))
        incumbent = rng.choice(_INCUMBENTS)
        for supplier, (level, lead, quality, chance, speciality) in _MAKERS.items():
            if rng.random() < 0.12 and supplier not in _INCUMBENTS:
                continue
            price = (
                worth * level * rng.lognormvariate(0, 0.045) * (1 - 0.06 * (category == speciality))
            )
            tiers = [(1, price)]
            if rng.random() < 0.4:
                tiers = [(1, price * 1.05), (quantity // 2, price * 1.02), (quantity, price * 0.99)]
            short = supplier == "Hollin Overseas" and len(tiers) == 1 and rng.random() < 0.4
            bid = {
                "capacity": quantity // 2 if short else "",
                "currency": "USD",
                "baseline_price": f"{worth:.2f}",
                "incumbent": incumbent,
                "lead_time_days": round(lead * rng.uniform(0.8, 1.25)),
                "quality": min(100, quality + rng.randint(-2, 2)),
                "delivery_probability": chance,
            }
            item = {"item": f"MP-{1001 + number}", "description": f"{name}, {metal}"}
            item |= {"category": category, "supplier": supplier}
            for start, unit in tiers:
                tier = {"quantity": quantity, "min_quantity": start, "unit_price": f"{unit:.2f}"}
                rows.append({**item, **tier, **bid})
    return rows


_CITIES = {
    "North": {"Hamburg": (53.6, 10.0), "Berlin": (52.5, 13.4), "Gdansk": (54.4, 18.6)},
    "West": {"Rotterdam": (51.9, 4.5), "Antwerp": (51.2, 4.4), "Paris": (48.9, 2.4)},
    "Centre": {"Munich": (48.1, 11.6), "Prague": (50.1, 14.4), "Vienna": (48.2, 16.4)},
    "Rhine": {"Cologne": (50.9, 7.0), "Basel": (47.6, 7.6), "Mannheim": (49.5, 8.5)},
    "South": {"Milan": (45.5, 9.2), "Lyon": (45.8, 4.8), "Barcelona": (41.4, 2.2)},
    "East": {"Warsaw": (52.2, 21.0), "Budapest": (47.5, 19.0), "Katowice": (50.3, 19.0)},
}
_CARRIERS = (
    "Ashgrove Haulage,Bluefinch Logistics,Corvane Freight,Driftway Cargo,Eastmere Transport,"
    "Fernhollow Lines,Gullwing Roadways,Heathrun Express,Ironbark Carriers,Juniper Intermodal,"
    "Kestrelway Trucking,Larchmont Forwarding"
)


def freight_lanes(rng: random.Random) -> list[Row]:
    places = {city: (region, at) for region, own in _CITIES.items() for city, at in own.items()}
    carriers = [
        (name, list(_CITIES)[n % 6], rng.uniform(0.95, 1.06), n < 4)
        for n, name in enumerate(_CARRIERS.split(","))
    ]
    rows: list[Row] = []
    for start, end in sorted(rng.sample(list(permutations(places, 2)), 300)):
        (region, a), (_, b) = places[start], places[end]
        km = 1.25 * math.hypot(111 * (a[0] - b[0]), 73 * (a[1] - b[1]))
        loads, rate = 4 * max(3, round(rng.lognormvariate(3, 0.8))), 180 + 1.25 * km
        for name, home, level, everywhere in carriers:
            if not (everywhere or home == region or rng.random() < 0.6):
                continue
            price = rate * level * rng.lognormvariate(0, 0.05) * (1 - 0.07 * (home == region))
            short = not everywhere and rng.random() < 0.08
            lane = {"item": f"{start} to {end}", "category": region, "supplier": name}
            offer = {
                "quantity": loads,
                "unit": "load",
                "unit_price": round(price),
                "currency": "EUR",
            }
            facts = {
                "capacity": loads // 2 if short else "",
                "baseline_price": round(rate),
                "transit_days": 1 + int(km / level**4 // 650),
                "co2_kg": round(km * 0.85 / level**3 * rng.uniform(0.9, 1.1)),
            }
            rows.append({**lane, **offer, **facts})
    return rows


def write_samples(folder: Path) -> None:
    samples = {
        "office-supplies.csv": office_supplies(),
        "machined-parts.csv": machined_parts(random.Random(1)),
        "freight-lanes.csv": freight_lanes(random.Random(2)),
    }
    for name, rows in samples.items():
        with (folder / name).open("w", encoding="utf-8", newline="") as file:
            writer = csv.DictWriter(file, list(rows[0]), lineterminator="\n")
            writer.writeheader()
            writer.writerows(rows)


if __name__ == "__main__":
    write_samples(Path(__file__).parent)
