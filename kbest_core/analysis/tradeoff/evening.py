"""Awards along the trade-off between cost and evenness.

Evenness is no sum over lines, so these searches are local and prove nothing. Only awards that meet
every rule are returned.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from kbest_core.analysis.menu.diversity import PREMIUMS, most_diverse
from kbest_core.analysis.premium import premium_limit
from kbest_core.analysis.tradeoff.sweep import sweep
from kbest_core.model.forest import Forest
from kbest_core.model.ranking import Awards, Ranking
from kbest_core.model.rules import Evenness
from kbest_core.search.checker import Batch
from kbest_core.search.clock import Clock
from kbest_core.search.engine import search
from kbest_core.search.frontier.stairs import undominated
from kbest_core.search.problem import Problem

_LEVELS = (0.5, 0.9, 0.25, 0.75, 0.99, 0.1)  # of the range, at which the ranking search is asked
_GAP = 0.002


def even_awards(problem: Problem, ranking: Ranking, clock: Clock) -> Awards:
    """Valid awards, from the cheapest to the most even that is found."""
    cheapest = ranking.forest.take(slice(1))
    swept = sweep(problem, problem.usable, clock if problem.is_plain else clock.part(0.2))
    parts = [cheapest, swept]
    if not problem.is_plain:
        # The sweep is blind to these rules, which are tightest near the first award.
        parts.append(most_diverse(problem, ranking, "evenness", clock.part(0.5)).forest)
        reach = float(problem.awards(swept).evenness.max(initial=1))
        anchors = list(_anchors(problem, cheapest, reach, clock.part(0.7)))
        parts += anchors
        for winners in sorted({_winners(problem, award) for award in (cheapest, *anchors)}):
            usable = np.isin(problem.lines.supplier, winners)
            if clock.running() and (problem.usable & ~usable).any():
                parts.append(sweep(problem, usable, clock.part(0.5)))
    forest = Forest.join(parts)
    awards = problem.awards(forest.take(Batch(problem, forest).valid()))
    return awards.take(undominated(awards.evaluated_costs, -awards.evenness))


def at_premiums(problem: Problem, ranking: Ranking, even: Awards) -> Awards:
    """The first award, and then of `even_awards` the most even within each of `PREMIUMS`."""
    limits = [premium_limit(ranking, premium) for premium in PREMIUMS]
    at = np.unique(np.searchsorted(Batch(problem, even.forest).objective, limits, "right")) - 1
    at = at[(at >= 0) & (even.evenness[at] > ranking[0].evenness + 1e-9)]
    return problem.awards(Forest.join([ranking.forest.take(slice(1)), even.forest.take(at)]))


def _winners(problem: Problem, award: Forest) -> tuple[int, ...]:
    return tuple(problem.lines.suppliers(award.lines(0)).tolist())


def _anchors(problem: Problem, cheapest: Forest, reach: float, clock: Clock) -> Iterator[Forest]:
    """Cheap awards that meet the rules and some level of evenness, whoever has to win for that."""
    form, least = problem.form, float(problem.awards(cheapest).evenness[0])
    everyone = len(problem.lines.suppliers())
    reach = min([reach, *(count.most for count in form.counts if len(count.events) == everyone)])
    for level in _LEVELS:
        if reach > least and clock.running():
            rule = Evenness(min=least + level * (reach - least))
            asked = replace(problem, form=form + rule.form(problem.lines))
            if len(found := search(asked, 1, clock.part(0.3), gap=_GAP).forest):
                yield found
