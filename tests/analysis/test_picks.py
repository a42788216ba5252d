"""A shortlisted award is its lines, whatever happens to the bids and the scenario."""

import random
from fractions import Fraction

import pytest

from kbest_core import InfeasibleError, Scenario
from kbest_core.analysis.comparison import Comparison
from kbest_core.analysis.picks import mended, price_pick, reassigned
from kbest_core.model.event import Pick, PickedLine
from kbest_core.search.problem import make_problem
from tests.oracle import key_of
from tests.tenders import auction_of, flat, random_case

PRICES = {"Bolt": {"Alder": 2, "Birch": 3}, "Nut": {"Alder": 5, "Birch": 4}}
SPLIT = Pick(
    "Split",
    (
        PickedLine("Bolt", "Birch", 2, 4),
        PickedLine("Bolt", "Alder", 2, 4),
        PickedLine("Nut", "Birch", 1, 1),
    ),
)


def problem_of(bids, **keys):
    return make_problem(auction_of(bids), Scenario(**keys))


def pick_of(outcome):
    lines = (PickedLine(x.item, x.supplier, *x.share.as_integer_ratio()) for x in outcome.lines)
    return Pick("Picked", tuple(lines))


def case(seed, rules):
    """A problem, its oracle, and every award on its lots, whether valid or not."""
    while True:
        auction, scenario, oracle = random_case(seed, rules=rules, most=150)
        lots = {item: oracle.lots(item, ()) for item in oracle.items}
        try:
            return make_problem(auction, scenario), oracle, oracle.awards((), lots)
        except InfeasibleError:
            seed += 1000


@pytest.mark.parametrize("seed", range(40))
def test_costs_units_and_broken_rules_equal_the_oracles(seed):
    problem, oracle, outcomes = case(seed, rules=3)
    for outcome in random.Random(seed).choices(outcomes, k=8):
        entry = price_pick(pick_of(outcome), problem)
        assert (entry.award.cost, entry.award.evaluated_cost) == (
            float(outcome.cost),
            float(outcome.evaluated),
        )
        assert entry.award.table.units == pytest.approx([float(x.units) for x in outcome.lines])
        verdicts = [oracle.holds(rule, outcome.lines) for rule in oracle.rules]
        assert [rule not in entry.broken for rule in problem.rules] == verdicts


@pytest.mark.parametrize("seed", range(25))
def test_a_line_can_go_to_exactly_those_who_offer_it(seed):
    problem, oracle, outcomes = case(seed, rules=0)
    costs, start = {o.key: float(o.cost) for o in outcomes}, random.Random(seed).choice(outcomes)
    award = price_pick(pick_of(start), problem).award
    for line, moved in enumerate(start.lines):
        for supplier, name in enumerate(oracle.suppliers):
            shares = {}
            for x in start.lines:
                own = (x.item, name if x is moved else x.supplier)
                shares[own] = shares.get(own, Fraction(0)) + x.share
            wanted = frozenset((*own, float(share)) for own, share in shares.items())
            changed = reassigned(award, line, supplier)
            assert (changed and changed.cost) == costs.get(wanted)
            assert changed is None or key_of(changed) == wanted


@pytest.mark.parametrize("shares", [None, 1, 3, "units"])
@pytest.mark.parametrize(("quantity", "units"), [(101, [50, 51, 101]), (3, [1, 2, 3])])
def test_whole_units_follow_the_new_quantity_under_any_lots(shares, quantity, units):
    award = price_pick(SPLIT, problem_of(flat(PRICES, quantity=quantity), shares=shares)).award
    assert award.lines["units"].tolist() == units
    assert award.cost == 2 * units[0] + 3 * units[1] + 4 * units[2]


def test_names_retyped_in_a_second_round_still_match():
    prices = {"BOLT": {"alder": 1, "Birch ": 3}, "Nut": {"Birch ": 4}}
    assert price_pick(SPLIT, problem_of(flat(prices, quantity=10))).award.cost == 60


def birch_bolt(**terms):
    bids = flat(PRICES, quantity=10)
    bids[1] |= terms
    return bids


@pytest.mark.parametrize(
    ("bids", "reason"),
    [
        (birch_bolt(capacity=4), "Birch can deliver only 4 units of Bolt, not 5."),
        (birch_bolt(min_quantity=6), "Birch offers Bolt only from 6 units, not 5."),
        (birch_bolt(share=1), "Bolt cannot be cut into 50% and 50%."),
        (flat(PRICES, quantity=1), "Bolt cannot be cut into 50% and 50%."),
        (flat(PRICES | {"Nut": {"Alder": 5}}), "Birch has no bid for Nut."),
        (flat(PRICES | {"Pin": {"Alder": 5}}), "It names no supplier for Pin, which is new."),
        (
            flat({"Bolt": {"Alder": 2}, "Nut": {"Alder": 5}}),
            "Birch has no bid for Bolt. Birch has no bid for Nut.",
        ),
    ],
)
def test_an_award_that_is_no_longer_on_offer_says_why(bids, reason):
    entry = price_pick(SPLIT, problem_of(bids))
    assert (entry.award, entry.remark) == (None, reason)


def test_lines_that_do_not_fill_an_item_are_never_priced():
    short = Pick("Short", SPLIT.lines[1:])
    assert price_pick(short, problem_of(flat(PRICES, quantity=10))).award is None


def test_an_item_that_left_the_tender_is_named():
    entry = price_pick(SPLIT, problem_of(flat({"Bolt": PRICES["Bolt"]}, quantity=10)))
    assert entry.award.cost == 25
    assert entry.remark == "Priced without Nut, which the bids no longer hold."


def whole(problem, name, supplier):
    lines = tuple(PickedLine(item, supplier, 1, 1) for item in PRICES)
    return price_pick(Pick(name, lines), problem)


def test_mending_keeps_the_lines_that_are_still_on_offer():
    problem = problem_of(birch_bolt(capacity=4))
    award = mended(SPLIT, whole(problem, "Donor", "Alder").award)
    assert key_of(award) == {("Bolt", "Alder", 1), ("Nut", "Birch", 1)}


def test_an_award_that_breaks_a_rule_does_not_lead_by_being_cheaper():
    rules = [{"kind": "supplier_count", "max": 1}]
    problem = problem_of(flat(PRICES, quantity=10), rules=rules)
    entries = (price_pick(SPLIT, problem), whole(problem, "All", "Alder"))
    assert entries[0].award.cost < entries[1].award.cost
    assert Comparison(problem, entries, None, False).lead is entries[1]
