"""Where a scenario does not fit the bids, all at once, so that each fault is shown in its place."""

from dataclasses import dataclass

from kbest_core.model.auction import Auction, fold
from kbest_core.model.errors import InputError
from kbest_core.model.pricing import Pricing
from kbest_core.model.scenario import Scenario


@dataclass(frozen=True)
class Faults:
    """`strangers` have terms but no bids. `rules` holds a message by position, on or off."""

    strangers: tuple[str, ...]
    settings: str
    rules: dict[int, str]


def find_faults(auction: Auction, scenario: Scenario) -> Faults:
    """Quick, as it reads whole items only: a blank in a bid for part of an item gets past it."""
    known = set(map(fold, auction.suppliers))
    terms = {name: own for name, own in scenario.suppliers.items() if fold(name) in known}
    strangers = tuple(name for name in scenario.suppliers if name not in terms)
    try:
        lines = Pricing(auction, scenario.replace(suppliers=terms)).whole_items()
    except InputError as error:
        return Faults(strangers, str(error), {})
    rules = {}
    for at, rule in enumerate(scenario.rules):
        try:
            rule.form(lines)
        except InputError as error:
            rules[at] = str(error).removeprefix(f"{rule.place}: ")
    return Faults(strangers, "", rules)
