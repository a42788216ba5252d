"""`kbest price`."""

from kbest_app.commands import output
from kbest_app.commands.common import Request
from kbest_app.rules import wording
from kbest_app.words import lots_sentence
from kbest_core.analysis.prices import Price, Prices, price_rules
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
        output.as_json(prices.to_dict())
        return
    lots = "" if prices.bundle.impossible else lots_sentence(problem)
    output.say(wording.headline(prices, pricing), wording.proof(prices, pricing), lots)
    if prices.rules:
        _rules_table(prices, pricing)


def _rules_table(prices: Prices, pricing: Pricing) -> None:
    def cell(own: Price) -> str:
        doubt = wording.doubt(own, pricing)
        return wording.figure(own, pricing) + (f" ({doubt})" if doubt else "")

    columns = {
        "Rule": [rule.name for rule in prices.rules],
        "Price alone": [cell(rule.alone) for rule in prices.rules],
    }
    if prices.bundle.amount is None:
        columns["Price of the others"] = [cell(rule.others) for rule in prices.rules]
    else:
        columns["Saved if dropped"] = [cell(rule.marginal) for rule in prices.rules]
    output.table(columns, left=("Rule",))
