"""Measures and trade-offs in a buyer's words. All of it is plain text, not yet escaped."""

import math

import numpy as np

from kbest_app.text.words import cheapest_word, premium, small_percent
from kbest_core import Auction, Scenario
from kbest_core.analysis.tradeoff import NEAR_ZERO, TradeOff
from kbest_core.analysis.tradeoff.criteria import Criterion, supplier_chances
from kbest_core.model.arrays import Floats
from kbest_core.model.errors import listed
from kbest_core.model.numbers import counted, percent
from kbest_core.model.pricing import Pricing
from kbest_core.model.rules.base import column_words
from kbest_core.search.frontier import Frontier

KNEE = "Sweet spot"
MONEY = ("cost", "shortfall")
FRACTIONS = ("largest_share", "risk", "switched")
INDEPENDENT = (
    "Deliveries are assumed independent: one line failing makes no other more likely to fail, "
    "even from the same supplier."
)

# Each measure's name, and what a sentence calls it.
_NAMES = {
    "evenness": ("Evenness", "evenness"),
    "winners": ("Number of winners", "the number of winners"),
    "largest_share": ("Largest supplier's share", "the largest supplier's share"),
    "risk": ("Chance that everything arrives", "the chance that everything arrives"),
    "shortfall": ("Spend expected not to arrive", "the spend expected not to arrive"),
    "switched": ("Spend moved from incumbents", "the spend moved from the incumbents"),
    "total": ("Total {}", "the total {}"),
    "average": ("Average {}", "the average {}"),
    "worst": ("Worst {}", "the worst {}"),
}


def label(criterion: Criterion, pricing: Pricing) -> str:
    if criterion.kind == "cost":
        return "Evaluated cost" if pricing.adjust_percent.any() else "Cost"
    return _NAMES[criterion.kind][0].format(column_words(criterion.column))


def noun(criterion: Criterion, pricing: Pricing) -> str:
    if criterion.kind == "cost":
        return label(criterion, pricing).lower()
    return _NAMES[criterion.kind][1].format(column_words(criterion.column))


def shown(criterion: Criterion, values: Floats) -> Floats:
    """Values as the buyer sees them: a risk as the chance that everything arrives."""
    return np.exp(-values) if criterion.kind == "risk" else values


def texts(criterion: Criterion, values: Floats, pricing: Pricing) -> list[str]:
    """Values as text, with the fewest decimals that keep different ones apart, within reason."""
    values = shown(criterion, np.asarray(values, dtype=float))
    if criterion.kind in MONEY:
        return [pricing.money(value) for value in values]
    unit = "%" if criterion.kind in FRACTIONS else ""
    values = values * 100 if unit else values
    size = np.abs(values).max()
    if criterion.kind == "risk" and size < 0.01:
        return [f"{value:.3g}%" for value in values]
    whole = not unit and criterion.kind != "evenness" and (values % 1 == 0).all()
    first = 0 if whole or size >= 1000 else 1 if size >= 10 else 2
    first = 2 if criterion.kind == "evenness" else first  # as on the other pages
    for digits in range(first, first + 4):
        written = [f"{value:,.{digits}f}{unit}" for value in values]
        # Rounding must not make a doubt look like a certainty, or a little look like nothing.
        true_ends = all((round(v, digits) in (0, 100)) == (v in (0, 100)) for v in values)
        if len(set(written)) == len(set(values.tolist())) and (true_ends or not unit):
            return written
    # Past that many decimals, say only that it is short of certain.
    short = f"over {100 - 10.0**-digits:.{digits}f}%"
    return [
        short if unit and value < 100 == round(value, digits) else text
        for value, text in zip(values, written, strict=True)
    ]


def taken_as_certain(auction: Auction, scenario: Scenario) -> list[str]:
    """A warning where some lines have a delivery probability and others, which it favours, none."""
    chances = supplier_chances(auction, scenario)
    unset = [name for name, chance in chances.items() if chance is None]
    some = any(chances.values()) or not np.isnan(auction.bids.delivery_probability).all()
    text = f"Lines from {listed(unset)} have no delivery probability, so they count as certain."
    return [text] if unset and some else []


def headline(found: TradeOff, pricing: Pricing) -> str:
    """What the step from the cheapest award to the knee costs, and what it buys."""
    first, second = found.criteria[:2]
    if first.kind != "cost":
        return _without_cost(found, pricing)
    edge, knee = found.edge, found.knee
    ends = np.array([edge[0], edge[-1] if knee is None else knee])
    before, after = (found.award(at) for at in ends)
    if len(edge) == 1:
        which = cheapest_word(pricing)
        return (
            f"The {which} award found costs {pricing.money(before.cost)}, and none found does "
            f"better on {noun(second, pricing)}."
        )
    values = found.values[1, ends]
    unlikely = second.kind == "risk" and math.exp(-after.risk) < NEAR_ZERO
    if unlikely and after.shortfall < before.shortfall:
        second, values = Criterion("shortfall"), np.array([before.shortfall, after.shortfall])
    low, high = found.costs[ends]
    share = f" ({small_percent(premium(high, low))})" if low else ""
    basis = " in evaluated cost" if pricing.adjust_percent.any() else ""
    return f"{pricing.money(high - low)} more{basis}{share} {_gain(second, values, pricing)}."


def _gain(criterion: Criterion, values: Floats, pricing: Pricing) -> str:
    before, after = texts(criterion, values, pricing)
    if criterion.kind == "evenness":
        return f"spreads the spend like {after} equal suppliers instead of {before}"
    verb = "raises" if criterion.more_is_better or criterion.kind == "risk" else "cuts"
    return f"{verb} {noun(criterion, pricing)} from {before} to {after}"


def _without_cost(found: TradeOff, pricing: Pricing) -> str:
    nouns = listed(noun(criterion, pricing) for criterion in found.criteria)
    low, high = (pricing.money(found.costs[at]) for at in found.front[[0, -1]])
    costs = low if low == high else f"from {low} to {high}"
    basis = "an evaluated cost" if pricing.adjust_percent.any() else "a cost"
    count = len(found.front)
    verb = "is" if count == 1 else "are"
    return (
        f"{counted(count, 'award')} {verb} unbeaten on {nouns}, "
        f"at {basis} {'of ' * (low == high)}{costs}."
    )


def knee_note(found: TradeOff) -> str:
    if found.knee is None:
        return ""
    if found.criteria[0].kind == "cost":
        return "The sweet spot is where extra money starts to buy less."
    return "The sweet spot is where giving way on one measure starts to gain less on the other."


def tie_note(found: TradeOff, pricing: Pricing) -> str:
    """Why the trade-off starts from another figure than that of the first award, at position 0."""
    start, second = found.edge[0], found.criteria[1]
    if found.criteria[0].kind != "cost" or found.costs[start] != found.costs[0]:
        return ""
    own, tied = (texts(second, found.values[1, [at]], pricing)[0] for at in (0, start))
    return (own != tied) * (
        f"At no premium, another award does better on {noun(second, pricing)}: "
        f"{tied} against {own}."
    )


def proof(frontier: Frontier, criterion: Criterion) -> str:
    """What is proven of a frontier."""
    pricing = frontier.table.pricing
    cost, other = noun(Criterion("cost"), pricing), noun(criterion, pricing)
    any_award = "award that meets the rules" if pricing.scenario.active_rules else "award"
    if frontier.tolerance is None or frontier.margin is None:
        return "Not proven in the time allowed. All meet the rules, but better awards may exist."
    if not frontier.tolerance:
        return f"Proven: no other {any_award} offers a better trade of {cost} against {other}."
    start = "Proven" if frontier.finished else "Time ran out, so this is proven only"
    return (
        f"{start} to within {percent(math.ceil(frontier.tolerance * 1e6 - 1e-6) / 1e6)}: for any "
        f"{any_award}, one of these does at least as well on {other}, and its {cost} is at most "
        f"{pricing.money(frontier.margin)} higher."
    )
