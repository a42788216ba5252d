"""What a menu and each of its awards come to, in words. No Streamlit: the command uses them."""

import math
from collections.abc import Sequence

import numpy as np

from kbest_app.text.names import short_suppliers
from kbest_app.text.words import first_name, small_percent
from kbest_core import Award
from kbest_core.analysis.menu import Menu
from kbest_core.model.arrays import Floats
from kbest_core.model.errors import listed
from kbest_core.model.numbers import counted, percent


def spend_share(fraction: float) -> str:
    """Whole percentages where those say enough; 100% only for everything."""
    if 0.0995 <= fraction < 0.995 or fraction > 1 - 1e-9:
        return f"{fraction:.0%}"
    return "over 99%" if fraction > 0.1 else small_percent(fraction)


def _at_least(fraction: float) -> str:
    """Rounded down to two digits, so that "or more" stays true."""
    scale = 10.0 ** (1 - math.floor(math.log10(fraction)))
    return spend_share(math.floor(fraction * scale + 1e-9) / scale)


def _flows(first: Award, award: Award) -> Floats:
    """Shape (from, to): the spend moved between suppliers. An item's losers give pro rata."""
    change = np.zeros(award.table.pricing.has_bid.shape)
    change[award.table.item, award.table.supplier] = award.table.share
    change[first.table.item, first.table.supplier] -= first.table.share
    lost, won = np.maximum(-change, 0), np.maximum(change, 0)
    return lost.T @ (won * (award.item_weights / np.maximum(won.sum(axis=1), 1e-12))[:, None])


def _moves(first: Award, award: Award, names: Sequence[str]) -> str:
    flows = _flows(first, award)
    if not flows.any():
        return "changes only items that cost nothing"
    moves = f"moves {spend_share(award.spend_moved(first))} of spend"
    giver, taker = divmod(int(flows.argmax()), len(names))
    if np.count_nonzero(flows.any(axis=0)) == 1:
        return f"{moves} to {names[taker]}"
    largest = spend_share(float(flows.max()))
    return f"{moves}, led by {largest} from {names[giver]} to {names[taker]}"


def difference(first: Award, award: Award, *, brief: bool = False) -> str:
    """Such as "Drops Birch and moves 18% of spend to Cedar, for 4,120.00 more." """
    pricing = award.table.pricing
    suppliers = pricing.auction.suppliers
    names = short_suppliers(suppliers) if brief else {name: name for name in suppliers}
    dropped = [names[name] for name in first.spend if name not in award.spend]
    added = [names[name] for name in award.spend if name not in first.spend]
    winners = [
        f"{verb} {listed(who, 2)}" for verb, who in (("drops", dropped), ("adds", added)) if who
    ]
    moves = _moves(first, award, list(names.values()))
    what = " and ".join(filter(None, [", ".join(winners), moves]))
    cost = "evaluated cost" if pricing.adjust_percent.any() else "cost"
    price = f"at the same {cost}"
    if extra := award.evaluated_cost - first.evaluated_cost:
        price = f"for {pricing.money(extra)} more" + f" in {cost}" * (cost != "cost")
    return f"{what[0].upper()}{what[1:]}, {price}."


def headline(menu: Menu, within: float, proven: bool) -> str:
    """The menu in one sentence."""
    first, last = menu.awards[0], menu.awards[-1]
    pricing, closest = first.table.pricing, menu.closest_pair
    basis = "evaluated at " if pricing.adjust_percent.any() else ""
    name = first_name(pricing, proven, bool(pricing.scenario.active_rules))
    cheapest = f"{name} ({basis}{pricing.money(first.evaluated_cost)})"
    if closest is None:
        alone = f"No other award is within {percent(within)} of" * (menu.available == 1)
        return f"{alone or 'The menu holds only'} {cheapest}."
    extra = last.evaluated_cost - first.evaluated_cost
    price = f"for at most {pricing.money(extra)} more than" if extra else "and tie with"
    differ = "divide the spend differently"
    if closest:
        differ = f"differ from one another in at least {_at_least(closest)} of spend"
    return f"These {len(menu.awards)} awards {differ}, {price} {cheapest}."


def shortage(menu: Menu, size: int, within: float, *, clustered: bool) -> str:
    """Why there are fewer awards than were asked for; empty where there are not."""
    count, premium = len(menu.awards), percent(within)
    if count == size:
        return ""
    if count == menu.available:
        exist = "is" if count == 1 else "are"
        only = f"There {exist} only {counted(count, 'award')} within {premium}."
        return f"{only} A higher premium may give more."
    if clustered:
        return f"The listed awards within {premium} fall into only {counted(count, 'cluster')}."
    return f"No further award that moves any spend was found within {premium}."
