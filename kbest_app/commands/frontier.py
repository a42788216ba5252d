"""`kbest frontier`."""

from contextlib import suppress
from typing import Annotated

import numpy as np
from typer import Option

from kbest_app.commands import output
from kbest_app.commands.common import NoLines, Request, fraction
from kbest_app.text.words import lots_sentence
from kbest_app.tradeoffs import phrases
from kbest_core import InputError
from kbest_core.analysis.tradeoff import line_values, prune
from kbest_core.analysis.tradeoff.criteria import COST, Criterion, exposure
from kbest_core.model.numbers import counted
from kbest_core.search.frontier import Frontier, find_frontier
from kbest_core.search.frontier.sums import sum_name
from kbest_core.search.problem import Problem

_ROWS = 25


def frontier(
    request: Request,
    against: Annotated[
        str, Option(metavar="MEASURE", help="risk, shortfall or a numeric column.")
    ] = "risk",
    higher_is_better: Annotated[
        bool, Option("--higher-is-better", help="For a column such as quality.")
    ] = False,
    tolerance: Annotated[
        str | None,
        Option(metavar="PERCENT", help="Of cost, such as 0.1%. Unset: exact unless too large."),
    ] = None,
    no_lines: NoLines = False,
) -> None:
    """List the awards that nothing beats on both cost and a second measure."""
    asked, problem = _tolerance(tolerance), request.problem
    criterion = _criterion(problem, against, higher_is_better)
    found = find_frontier(problem, line_values(problem, criterion), request.clock, asked)
    if not criterion.column:
        output.warn(phrases.taken_as_certain(problem.pricing.auction, request.scenario))
    if not request.json:
        _tell(problem, found, criterion)
        return
    if found.tolerance is None or not found.finished or (asked or 0) < found.tolerance:
        output.warn([phrases.proof(found, criterion)])
    result = {
        "tolerance": found.tolerance,
        "values": criterion.of(found).round(12 if criterion.kind == "risk" else 9).tolist(),
        "finished": found.finished,
        "shares": int(problem.graph.lots.max()),
    }
    output.as_json(result, found, not no_lines)


def _tolerance(text: str | None) -> float | None:
    if text is None:
        return None
    with suppress(InputError):  # its message is about --within
        if (value := fraction(text)) <= 1:
            return value
    raise InputError(f'--tolerance is "{text}". Give a percentage up to 100%, such as 0.1%, or 0.')


def _criterion(problem: Problem, against: str, higher_is_better: bool) -> Criterion:
    name = sum_name(problem, against)
    if name not in ("risk", "shortfall"):
        return Criterion("total", name, higher_is_better)
    if higher_is_better:
        raise InputError(f"--higher-is-better is for a column, not for {name}. Leave it out.")
    return Criterion("risk" if name == "risk" else "shortfall")


def _tell(problem: Problem, found: Frontier, criterion: Criterion) -> None:
    pricing, tradeoff = problem.pricing, prune([found], [COST, criterion])
    at = tradeoff.handful(_ROWS) if len(found) > _ROWS else np.arange(len(found))
    knee = tradeoff.knee
    shown = found.take(at)
    output.say(phrases.headline(tradeoff, pricing))
    columns = {
        "Award": [f"{'sweet spot ' * (place == knee)}{place + 1:,}" for place in at.tolist()],
        **output.cost_columns(shown),
    }
    extra = shown.evaluated_costs - found.evaluated_costs[0]
    columns["Over the first"] = output.amounts(extra, pricing.decimals)
    others = [] if criterion.column else [Criterion("risk"), Criterion("shortfall")]
    for own in dict.fromkeys([criterion, *others]):
        columns[phrases.label(own, pricing)] = phrases.texts(own, own.of(shown), pricing)
    columns["Winners"] = [str(count) for count in shown.winners]
    if others:
        columns["Largest supplier's spend"] = output.amounts(exposure(shown)[1], pricing.decimals)
    output.table(columns)
    part = f"These are {len(at)} of {counted(len(found), 'award')}; --json gives them all."
    output.say(part * (len(at) < len(found)), phrases.proof(found, criterion))
    output.say(lots_sentence(problem), phrases.INDEPENDENT * bool(others))
