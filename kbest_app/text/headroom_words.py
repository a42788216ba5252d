"""Headroom in sentences, for the dashboard and the command."""

import math

from kbest_core.analysis.headroom import Headroom
from kbest_core.model.errors import listed
from kbest_core.model.numbers import percent
from kbest_core.search.problem import Problem

_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_IN_FULL = 10**15


def leading(count: int, digits: int, *, up: bool) -> tuple[str, int]:
    """A large count as d.dd and a power of ten, rounded so that a bound stays true."""
    dropped = max(0, int(math.log10(count)) - digits - 1)
    lead = -(-count // 10**dropped) if up else count // 10**dropped
    spare = len(str(lead)) - digits
    text = str(-(-lead // 10**spare) if up else lead // 10**spare)
    return f"{text[0]}.{text[1:digits]}", dropped + spare + len(text) - 1


def count_text(count: int, *, up: bool = False) -> str:
    if count < _IN_FULL:
        return f"{count:,}"
    lead, power = leading(count, 2, up=up)
    return f"{lead} × 10{str(power).translate(_RAISED)}"


def _loose(room: Headroom) -> bool:
    """Whether the upper bound is so far off that it would mislead beside the lower one."""
    return room.at_most > 100 * room.at_least


def count_sentence(room: Headroom, problem: Problem, first: str = "the first award") -> str:
    """How many awards there are within the premium."""
    pricing, least = problem.pricing, count_text(room.at_least)
    if _loose(room):
        many = f"At least {least} {'award is' if room.at_least == 1 else 'awards are'}"
    elif not room.exact:
        many = f"Between {least} and {count_text(room.at_most, up=True)} awards are"
    elif room.at_least == 1:
        many = "Only 1 award is"
    else:
        many = f"{'Exactly' if room.at_least < _IN_FULL else 'About'} {least} awards are"
    cost = "an evaluated cost" if pricing.adjust_percent.any() else "a cost"
    limit = f"{cost} of up to {pricing.money(room.limit)}"
    return f"{many} within {percent(room.within)} of {first}, at {limit}."


def ceiling_sentence(room: Headroom) -> str:
    """What the upper bound takes no account of, and whether it is of any use."""
    parts = [f'"{label}"' for label in room.left_out]
    parts += ["most fixed costs"] * room.fixed_costs_left_out
    if not _loose(room):
        return f"The upper figure leaves out {listed(parts)}." if parts else ""
    why = f"it leaves out {listed(parts)}" if parts else "there was no time for a closer one"
    ceiling = count_text(room.at_most, up=True)
    return f"There may be far more. The only ceiling known, {ceiling}, is no estimate: {why}."


def guarantee_sentence(room: Headroom, problem: Problem) -> str:
    """Theorem 2's bound, or why there is none."""
    if room.guaranteed is not None:
        return (
            "No item can cost over twice its lowest price, and that alone guarantees at least "
            f"{count_text(room.guaranteed)}."
        )
    start = "The minimum that close bids guarantee does not apply"
    if room.wide_items:
        return f"{start}: {listed(room.wide_items, 2)} can cost over twice the lowest price."
    if not problem.is_plain:
        return f"{start} under fixed costs or rules that span items."
    return "The minimum that close bids guarantee could not be worked out in time."
