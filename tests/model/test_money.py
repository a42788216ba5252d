from fractions import Fraction

import pytest

import kbest_core as kb
from kbest_core.model.numbers import as_share
from tests.tenders import auction_of, flat


def cost(price, scenario=None, **row):
    auction = auction_of(flat({"Bolt": {"Alder": price}}, **row))
    return kb.solve(auction, 1, kb.Scenario(**scenario or {}))[0].cost


@pytest.mark.parametrize(
    ("price", "row", "expected"),
    [
        (1.005, {}, 1.01),  # as a float it is just under the half
        (2.675, {}, 2.68),
        (1.0049999999999, {}, 1.00),
        (0.335, {"quantity": 3}, 1.01),
        (100.5, {"quantity": 1, "price_per": 100}, 1.01),
        (1.004, {"setup_cost": 0.001}, 1.01),
        (1234567.895, {"quantity": 1000001}, 1234569129567.90),
        (0.0000125, {"quantity": 1}, 0.000013),  # six decimals, as whole items cost under 1.00
    ],
)
def test_a_line_is_rounded_half_up_once(price, row, expected):
    assert cost(price, **row) == expected


def test_a_line_is_converted_before_it_is_rounded():
    rates = {"currency": {"base": "usd", "rates": {"eur": 1.5}}}
    assert cost(1.004, rates, currency="EUR") == 1.51
    assert cost(2.5, {"decimals": 0}) == 3


def test_a_missing_rate_is_never_one():
    with pytest.raises(kb.InputError, match="no exchange rate is set for EUR"):
        cost(1, {"currency": {"base": "USD"}}, currency="EUR")


def test_an_amount_too_large_to_be_exact_is_refused():
    with pytest.raises(kb.LimitError, match="led by Bolt"):
        cost(1e12, quantity=1000)


def test_cost_evaluated_cost_and_saving_are_kept_apart():
    bids = flat({"Bolt": {"A": 10, "B": 10.1}}, quantity=10, baseline_price=12)
    terms = {"B": {"adjust_percent": -5, "fixed_cost": 2}}
    best = kb.solve(auction_of(bids), 1, kb.Scenario(suppliers=terms))[0]
    assert (best.cost, best.evaluated_cost, best.spend, best.saving) == (103, 97.95, {"B": 101}, 19)


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        *[(0.3333, "1/3"), (0.333, "1/3"), (0.6666, "2/3"), (0.6667, "2/3"), (1 / 3, "1/3")],
        *[(0.33, "33/100"), (0.025, "1/40"), (0.1429, "1/7"), (0.125, "1/8"), (1, "1")],
        *[(0.499, "499/1000"), (0.251, "251/1000"), (0.347, "347/1000"), (0.5001, "5001/10000")],
        *[(0.083, "1/12"), (0.0417, "1/24"), (0.3334, "1/3")],
    ],
)
def test_a_share_is_the_fraction_that_was_meant(typed, meant):
    assert as_share(typed) == Fraction(meant)
