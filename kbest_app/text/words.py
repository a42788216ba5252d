"""Sentences that pages and commands share, and the escaping that keeps users' text as text."""

import html
import math
import re
from collections import Counter

import numpy as np

from kbest_core.analysis.prices.quarters import saving_on
from kbest_core.model.award import Award
from kbest_core.model.numbers import counted
from kbest_core.model.pricing import Pricing
from kbest_core.model.ranking import Ranking
from kbest_core.search.problem import Problem
from kbest_core.search.unfilled import steps

_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
# Streamlit turns these into links, icons and arrows after it has read the escapes.
_STILL_READ = re.compile(r"(?<=[:@<])(?=\S)|(?<=www)(?=\.)|(?<=-)(?=[->])|(?<=[>~])(?==)", re.I)
_WORD_JOINER = "\u2060"
_AMONG = {
    "any": "",
    "major": " where only the major items vary",
    "suppliers": " where each set of winners counts once",
}


def escaped(text: str) -> str:
    """Text for anywhere that Streamlit reads Markdown: messages, labels, metrics and options."""
    text = _PUNCTUATION.sub(r"\\\g<0>", _STILL_READ.sub(_WORD_JOINER, text))
    return "  \n".join(line.strip() for line in text.splitlines())


def chart_text(text: str) -> str:
    """Text for Plotly, which reads HTML."""
    return html.escape(text, quote=False)


def small_percent(fraction: float) -> str:
    """A percentage with two or three telling digits, however small it is; 100% only for all."""
    if 0.9995 <= fraction < 1 - 1e-12:
        return "over 99.9%"
    value = abs(fraction) * 100
    digits = 0 if value == 0 else min(8, max(1, 1 - int(np.floor(np.log10(value)))))
    return f"{fraction * 100:,.{digits}f}%"


def chance_text(risk: float) -> str:
    """The chance that everything arrives."""
    chance = math.exp(-risk)
    return "under 0.01%" if chance < 1e-4 else small_percent(chance)


def premium(cost: float, cheapest: float) -> float:
    """How much dearer, as a fraction; 0 where the cheapest is free."""
    return cost / cheapest - 1 if cheapest else 0.0


def cheapest_word(pricing: Pricing) -> str:
    """With adjustments, the first award need not be the one that costs least."""
    return "lowest-evaluated" if pricing.adjust_percent.any() else "cheapest"


def first_name(pricing: Pricing, proven: bool, ruled: bool = False) -> str:
    """What the first award may be called."""
    found, rules = " found" * (not proven), " under your rules" * ruled
    return f"the {cheapest_word(pricing)} award{found}{rules}"


def lots_sentence(problem: Problem) -> str:
    """How the items are split, which is what a proof holds for."""
    ways: Counter[str] = Counter()
    auction, lots = problem.pricing.auction, problem.graph.lots
    kinds = 2 * lots + (auction.whole & (auction.quantities == lots))
    _, examples, counts = np.unique(kinds, return_index=True, return_counts=True)
    for item, count in zip(examples.tolist(), counts.tolist(), strict=True):
        ways[steps(problem.pricing, item, int(lots[item]))] += count
    verbs = {how: "awarded whole" if how == "whole" else f"split {how}" for how in ways}
    if len(ways) == 1:
        return f"Each item is {verbs.popitem()[1]}."
    parts = [f"{count:,} {verbs[how]}" for how, count in ways.items()]
    return f"Items: {', '.join(parts)}."


def quarters_sentence(best: Award | None, cost: float | None) -> str:
    """What an award in quarters at this cost gains on the best, or on having none, if anything."""
    if cost is None or (best and not saving_on(best, cost)):
        return ""
    gain = "your rules can be met"
    if best:
        pricing, saving = best.table.pricing, saving_on(best, cost)
        amount = f"{pricing.money(saving)} ({small_percent(saving / best.evaluated_cost)})"
        gain = f"an award meets your rules for {amount} less"
        gain += " in evaluated cost" * bool(pricing.adjust_percent.any())
    return f"If items may be split between suppliers in steps of 25%, {gain}."


def proof_sentence(ranking: Ranking, by: str = "cost", distinct: str = "any") -> str:
    """What is proven of a ranking, and otherwise how far from the best it may be."""
    among = _AMONG[distinct] * (len(ranking) > 1 or ranking.stop == "exhausted")
    best = "safest" if by == "risk" else cheapest_word(ranking.table.pricing)
    count = len(ranking)
    if ranking.stop == "exhausted":
        only = f"{'is' if count == 1 else 'are'} only {counted(count, 'such award')}"
        return f"Proven: there {only}{among}."
    if ranking.proven == count:
        proven = (
            f"Proven: {f'this is the {best}' if count == 1 else f'these are the {count:,} {best}'}"
        )
        return proven + among + ("." if ranking.stop == "k" else ". No more were found in time.")
    if ranking.proven:
        which = "first is" if ranking.proven == 1 else f"first {ranking.proven:,} are"
        rest = "The rest meet the rules, but time ran out on the proof."
        return f"The {which} proven {best}{among}. {rest}"
    if by == "risk":
        bound = f"none has a risk under {ranking.lower_bound:.6g}"
    else:
        gap = 1 - ranking.lower_bound / ranking[0].evaluated_cost
        money = ranking.table.pricing.money(ranking.lower_bound)
        bound = (
            f"none is under {money}, so the first could be beaten by {small_percent(gap)} at most"
        )
    return f"Not proven in the time allowed. All meet the rules, and {bound}."


def shortened(name: str, most: int = 34) -> str:
    return name if len(name) <= most else name[: most - 1] + "…"
