"""Explains rules that cannot be met: which clash, on which items, and what would work."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations

import numpy as np

from kbest_core.model.arrays import ABSENT
from kbest_core.model.errors import InfeasibleError, LimitError, listed
from kbest_core.model.numbers import counted, percent
from kbest_core.model.rules import BidLimit, Exclude, ItemSuppliers, Requires, Rule, SupplierCount
from kbest_core.search.clock import Clock
from kbest_core.search.engine import search
from kbest_core.search.problem import Problem, make_problem
from kbest_core.search.unfilled import steps

_SECONDS = 10.0
_ALL_SUBSETS_UP_TO = 64  # trials spent on showing that no smaller set clashes


class _Trials:
    """Tries other rules on the same bids, each on the lots that those rules would get."""

    def __init__(self, problem: Problem, clock: Clock) -> None:
        self.problem, self.clock = problem, clock
        self._by_local: dict[tuple[Rule, ...], Problem] = {_local(problem.rules): problem}

    def under(self, rules: Sequence[Rule], **settings: object) -> Problem:
        pricing, key = self.problem.pricing, _local(rules)
        if settings or key not in self._by_local:
            fresh = make_problem(pricing.auction, pricing.scenario.replace(rules=key, **settings))
            base = replace(fresh, accept=self.problem.accept, state_rules=self.problem.state_rules)
        else:
            base = self._by_local[key]
        return base.with_rules(rules)

    def works(self, rules: Sequence[Rule], **settings: object) -> bool | None:
        """Whether some award meets these rules; None where that was not settled in time."""
        if not self.clock.running():
            return None
        try:
            found = search(self.under(rules, **settings), 1, self.clock.part(0.3), gap=math.inf)
        except (LimitError, InfeasibleError):
            return None
        return True if len(found.forest) else False if found.exhausted else None


def _local(rules: Sequence[Rule]) -> tuple[Rule, ...]:
    return tuple(rule for rule in rules if rule.local)


def explain(problem: Problem, clock: Clock) -> InfeasibleError:
    """The error for a problem that is proven to have no valid award."""
    trials = _Trials(problem, clock.part(most=_SECONDS))
    rules, minimal = _smallest_conflict(trials, problem.rules)
    custom = bool(problem.accept or problem.state_rules)
    if not rules:
        return InfeasibleError("No award passes your own conditions (`accept` or `constraints`).")
    names = [rule.label for rule in rules]
    quoted = listed((f'"{name}"' for name in names), 12)
    words = [f"No award meets {quoted}{' together' if len(rules) > 1 else ''}"]
    words[0] += " and your own conditions." if custom else "."
    if not minimal:
        words.append("There was no time to show that each of them is part of the clash.")
    clash = trials.under(rules)
    at_fault = np.flatnonzero(clash.root.best >= ABSENT).tolist()
    items = [problem.pricing.auction.items[item].name for item in at_fault]
    if items:
        how = steps(clash.pricing, at_fault[0], int(clash.graph.lots[at_fault[0]]))
        words.append(f"{listed(items)} cannot be filled{f' ({how})' if len(items) == 1 else ''}.")
    caveat, finer = _finer(trials, rules, clash)
    counts_first = sorted(rules, key=lambda rule: not isinstance(rule, SupplierCount))
    remedies = [text for rule in counts_first for text in _nearest(trials, rules, rule)] + finer
    words += caveat + remedies[:1]
    words += [f"Alternatively, {text[0].lower()}{text[1:]}" for text in remedies[1:]]
    if not remedies:
        words.append(f"Relax or switch off {'one of them' if len(rules) > 1 else 'that rule'}.")
    elif len(rules) < len(problem.rules):
        words.append("The other rules may ask for more.")
    return InfeasibleError(" ".join(words), names, items)


def _smallest_conflict(trials: _Trials, rules: Sequence[Rule]) -> tuple[list[Rule], bool]:
    """Rules that clash, and whether dropping any one of them is known to end the clash."""
    kept, minimal = list(range(len(rules))), True
    for at in reversed(range(len(rules))):
        rest = [other for other in kept if other != at]
        outcome = trials.works([rules[other] for other in rest])
        kept, minimal = (rest if outcome is False else kept), minimal and outcome is not None
    sizes = range(1, len(kept) if len(kept) < len(rules) else 1)
    smaller = (subset for size in sizes for subset in combinations(rules, size))
    for _, subset in zip(range(_ALL_SUBSETS_UP_TO), smaller, strict=False):
        if trials.works(subset) is False:
            return list(subset), True
    return [rules[at] for at in kept], minimal


def _nearest(trials: _Trials, rules: Sequence[Rule], rule: Rule) -> list[str]:
    """For each bound of a rule, the nearest value found that works with the others."""
    others, texts = [other for other in rules if other is not rule], []
    for key, far, grain in rule.leeway():
        start = getattr(rule, key)

        def moved(count: int, key: str = key, start: float = start, grain: float = grain) -> Rule:
            value = round((round(start / grain) + count) * grain, 12)
            return rule.model_copy(update={key: type(start)(value), "name": ""})

        # Steps double until one works, and are then halved back.
        most = round((far - start) / grain) if math.isfinite(far) else math.copysign(2**50, far)
        failed, good, sure = 0, int(math.copysign(1, most)), True
        if not most or not trials.works([*others, moved(int(most))]):
            continue
        while abs(good) < abs(most) and not (outcome := trials.works([*others, moved(good)])):
            failed, good, sure = good, good * 4, sure and outcome is False
        good = good if abs(good) < abs(most) else int(most)
        while abs(good - failed) > 1 and trials.clock.running():
            middle = (good + failed) // 2
            outcome = trials.works([*others, moved(middle)])
            failed, good = (failed, middle) if outcome else (middle, good)
            sure &= outcome is not None
        if abs(good) < abs(most) and not _asks_nothing(moved(good), key):
            texts.append(_remedy(moved(good), key, sure and abs(good - failed) == 1))
    return texts


def _asks_nothing(rule: Rule, key: str) -> bool:
    counts_all = isinstance(rule, ItemSuppliers | SupplierCount) and not rule.who()
    return counts_all and key == "min" and getattr(rule, key) <= 1


def _remedy(rule: Rule, key: str, nearest: bool) -> str:
    if nearest and isinstance(rule, SupplierCount) and key == "max" and not rule.who():
        where = f" for {rule.what()}" if rule.what() else ""
        return f"It needs at least {counted(rule.max or 0, 'supplier')}{where}."
    return f'{"The nearest" if nearest else "One"} that works is "{rule.sentence()}".'


def _finer(trials: _Trials, rules: Sequence[Rule], clash: Problem) -> tuple[list[str], list[str]]:
    """The proof holds for the lots used: a sentence that says so, and other lots that work."""
    pricing, lots = clash.pricing, clash.graph.lots
    single = pricing.auction.whole & (pricing.auction.quantities == lots)
    free = (pricing.share_lots == 0) & ~single
    if (unfilled := clash.root.best >= ABSENT).any():
        free &= unfilled
    if not free.any():
        return [], []
    sizes = np.unique(lots[free]).tolist()
    used = "the steps in which items are split now"
    if len(sizes) == 1:
        step = steps(pricing, int(free.argmax()), sizes[0])
        used = f"items {'kept' if step == 'whole' else 'split'} {step}"
    caveat = [f"That is proven for {used}."]
    for shares in (2, 4, 10, 3):
        if (lots[free] % shares).any() and trials.works(rules, shares=shares):
            how = f"in steps of {percent(round(1 / shares, 4))} (shares = {shares})"
            return caveat, [f"Splitting items {how} would work."]
    # Rules on who may win seldom depend on the steps.
    on_who = Exclude | BidLimit | Requires | SupplierCount
    return [] if all(isinstance(rule, on_who) for rule in rules) else caveat, []
