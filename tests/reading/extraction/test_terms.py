"""The terms of a bid, in files that use our own names for them."""

from itertools import combinations

import numpy as np
import pytest

from kbest_core.model.auction import Item
from kbest_core.model.errors import InputError
from tests.reading.helpers import auction, lines

OPTIONAL = {
    "quantity": 8,
    "price_per": 100,
    "min_quantity": 1,
    "capacity": 50,
    "setup_cost": 12.5,
    "currency": "EUR",
    "delivery_probability": 0.9,
    "description": "Hex bolt",
    "category": "Fasteners",
    "unit": "box",
    "baseline_price": 400,
    "incumbent": "Alder",
}


@pytest.mark.parametrize("price", ["unit_price", "total_price"])
def test_any_few_fields_read_plainly(price):
    for fields in [(), *combinations(OPTIONAL, 1), *combinations(OPTIONAL, 2), tuple(OPTIONAL)]:
        row = {"supplier": "Alder", **{f: OPTIONAL[f] for f in fields}, price: 3.5, "item": "007"}
        found = auction(f"{','.join(row)}\n{','.join(map(str, row.values()))}")
        about = {f: OPTIONAL[f] for f in fields if f in Item.__slots__}
        assert found.items == (Item("007", **about),)
        for field in {price, *fields} - set(about):
            assert getattr(found.bids, field).tolist() == [row[field]]
        assert not found.warnings


@pytest.mark.parametrize(
    "heading",
    [
        "volume",
        "cost",
        "price",
        "total",
        "rank",
        "lot",
        "weight",
        "round",
        "budget",
        "estimate",
        "rate",
        "id",
        "position",
        "size",
        "100",
    ],
)
def test_any_other_numeric_column_is_a_measure(heading):
    found = auction(f"item,supplier,unit_price,{heading}\nBolt,Alder,2,7\nBolt,Birch,3,9")
    assert lines(found) == {"Alder": [2], "Birch": [3]}
    assert found.bids.measures[heading].tolist() == [7, 9]


@pytest.mark.parametrize(
    ("field", "cells", "values"),
    [
        ("delivery_probability", ("0.95", "98%", "1"), [0.95, 0.98, 1]),
        ("delivery_probability", ("95", "99.9", "100"), [0.95, 0.999, 1]),
        ("share", ("33.33%", "0.5", ""), [0.3333, 0.5, np.nan]),
        ("share", ("25", "50", "100"), [0.25, 0.5, 1]),
        ("share", ("1/4", "1", "100 %"), [0.25, 1, 1]),
        ("price_per", ("C", "per 1000", "each"), [100, 1000, 1]),
        ("capacity", ("unlimited", "0", "n/a"), [np.inf, 0, np.inf]),
    ],
)
def test_terms(field, cells, values):
    rows = [f"Bolt,S{n},5,{cell}" for n, cell in enumerate(cells)]
    bids = auction("\n".join([f"item,supplier,unit_price,{field}", *rows])).bids
    np.testing.assert_equal(getattr(bids, field), values)


@pytest.mark.parametrize(
    ("field", "cell"),
    [
        *(("delivery_probability", cell) for cell in ("0", "1.5", "120%", "-0.1", "high")),
        *(("share", cell) for cell in ("0", "1.5", "150%", "half")),
        *(("quantity", cell) for cell in ("-5", "many", "5k", "10-20")),
        ("price_per", "0"),
        ("capacity", "-1"),
        ("capacity", "lots"),
        ("setup_cost", "-5"),
        ("min_quantity", "some"),
        ("currency", "money"),
    ],
)
def test_a_term_that_cannot_be_is_refused_with_its_place(field, cell):
    with pytest.raises(InputError, match="row 2, column D"):
        auction(f"item,supplier,unit_price,{field}\nBolt,Alder,5,{cell}")


def test_units_beside_a_quantity_are_the_unit():
    found = auction("Item,Quantity,Units,Alder,Birch\nSand,10,CY,1.00,1.10\nPipe,5,LF,40,42\n")
    assert [(item.quantity, item.unit) for item in found.items] == [(10, "CY"), (5, "LF")]
