"""The Explore page's sentences."""

import numpy as np

from kbest_app.parts import filling
from kbest_app.session import work
from kbest_app.session.tender import Tender
from kbest_app.text.words import first_name, lots_sentence, small_percent
from kbest_core import Ranking
from kbest_core.analysis.menu import ALIKE
from kbest_core.analysis.picks import broken_rules
from kbest_core.analysis.summary import best_single_supplier, finer_lots_saving
from kbest_core.model.arrays import Floats
from kbest_core.model.rules.base import capital
from kbest_core.search.solve import Distinct, major_items


def headline(current: Tender, first: Ranking) -> str:
    """The first award in one sentence, against the best single supplier."""
    best, money = first[0], current.money
    which = capital(first_name(current.pricing, bool(first.proven), bool(current.problem.rules)))
    start = f"{which} costs {money(best.cost)}"
    if len(best.spend) == 1:
        return f"{start} and gives everything to {next(iter(best.spend))}."
    start += f" and uses {len(best.spend)} suppliers"
    single = work.result(
        "single", None, lambda _: best_single_supplier(current.problem), "Adding up"
    )
    if single is None:
        return f"{start}; no single supplier can fill the whole tender."
    rival, gap = f"the best single supplier, {next(iter(single.spend))}", single.cost - best.cost
    rival += ", which your rules do not allow" * bool(broken_rules(single))
    if not gap:
        return f"{start}, the same as {rival}".rstrip(".") + "."
    share = f" ({small_percent(abs(gap) / single.cost)})" if single.cost else ""
    side = "less" if gap > 0 else "more"
    return f"{start}: {money(abs(gap))}{share} {side} than {rival}".rstrip(".") + "."


def lots_note(current: Tender) -> str:
    """How items are split and, once that is worked out, what finer steps would save."""
    problem = current.problem
    job = work.start("lots", None, lambda job: finer_lots_saving(problem, job.clock))
    if not job.finished(within=0.2):
        filling.until(job.finished)
        return lots_sentence(problem)
    if not (saving := job.future.result()):
        return lots_sentence(problem) + " Steps of 1% would save nothing." * problem.is_plain
    basis = "" if problem.is_plain else ", before the rules that span items"
    return f"{lots_sentence(problem)} Other steps would save {current.money(saving)}{basis}."


def tie_note(current: Tender, ranking: Ranking, k: int) -> str:
    """Why there is no chart of cost by rank."""
    if k == 1:
        return ""
    costs = ranking.evaluated_costs
    tied = int(np.searchsorted(costs, costs[0], "right"))
    if tied < ranking.proven:
        extra = current.money(costs[tied] - costs[0]) + " in evaluated cost" * current.adjusted
        return f"{tied:,} awards tie for first. The next is dearer by {extra}."
    count = f"{'All' if ranking.stop == 'exhausted' else 'At least'} {tied:,}"
    return f"{count} awards tie for first, so price cannot choose among them."


def spread_note(current: Tender, ranking: Ranking, k: int) -> str:
    """How far the k awards range in cost."""
    costs = ranking.evaluated_costs[:k]
    if len(costs) == 1:
        return ""
    if costs.max() == costs.min():
        return f"All {len(costs):,} tie at {current.money(costs[0])}."
    extra = costs.max() - costs.min()
    share = f" ({small_percent(extra / costs.min())})" if costs.min() else ""
    return f"All {len(costs):,} are within {current.money(extra)}{share} of one another."


def distinct_note(current: Tender, distinct: Distinct) -> str:
    """How many items vary, where not all do."""
    if distinct == "major":
        major = major_items(current.problem)
        return f"The major items are the largest {major.sum():,} of {len(major):,}."
    return ""


def sameness_hint(costs: Floats, moved: Floats) -> str:
    """Says so where awards with these costs and this spend moved tie or hardly differ."""
    if len(costs) < 2:
        return ""
    tie, most = costs.max() == costs.min(), float(moved.max())
    if most >= ALIKE:
        return f"These {len(costs):,} awards all tie, so their order means nothing." * bool(tie)
    moves = f"the farthest moves {small_percent(most)} of the" if most else "none moves any"
    alike = "all tie and hardly differ" if tie else "hardly differ"
    return f"These {len(costs):,} awards {alike}: {moves} spend."
