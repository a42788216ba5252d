"""`kbest price`."""

from typing import Any

from kbest_app.commands import output
from kbest_app.commands.common import Request
from kbest_app.rules import wording
from kbest_app.text.words import lots_sentence
from kbest_core.analysis.prices import ALONE, Price, Prices, price_rules
from kbest_core.model.pricing import Pricing
from kbest_core.search.conflict import explain


def price(request: Request) -> None:
    """Price the scenario's rules: together, each alone, and what dropping each would save."""
    problem = request.problem
    prices, pricing = price_rules(problem, request.clock), problem.pricing
    if prices.bundle.impossible:
        output.warn([str(explain(problem, request.clock))])
    if not problem.rules:
        output.warn(["There are no rules to price. Give some with --scenario FILE."])
    if request.json:
        output.as_json(_as_dict(prices))
        return
    lots = "" if prices.bundle.impossible else lots_sentence(problem)
    output.say(wording.headline(prices, pricing), wording.proof(prices, pricing), lots)
    if prices.rules:
        _rules_table(prices, pricing)


def _as_dict(prices: Prices) -> dict[str, Any]:
    bundle = prices.bundle
    return {
        "base_cost": prices.base_cost,
        "base_proven": prices.base_proven,
        "bundle": {"price": bundle.amount, "proven": bundle.proven, "range": _range(bundle)},
        "rules": [
            {
                "name": rule.name,
                "alone": rule.alone.amount,
                "marginal": rule.marginal.amount,
                "proven": rule.proven,
                "alone_range": _range(rule.alone),
                "marginal_range": _range(rule.marginal),
            }
            for rule in prices.rules
        ],
    }


def _range(own: Price) -> list[float | None] | None:
    return None if own.impossible else [own.low, own.high]


def _rules_table(prices: Prices, pricing: Pricing) -> None:
    def cell(own: Price) -> str:
        doubt = wording.doubt(own, pricing)
        return wording.figure(own, pricing) + (f" ({doubt})" if doubt else "")

    heading, without = prices.without_each()
    columns = {
        "Rule": [rule.name for rule in prices.rules],
        ALONE: [cell(rule.alone) for rule in prices.rules],
        heading: [cell(own) for own in without],
    }
    output.table(columns, left=("Rule",))
