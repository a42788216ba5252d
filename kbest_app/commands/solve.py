"""`kbest solve`."""

from pathlib import Path
from typing import Annotated

import numpy as np
from typer import Context, Option

from kbest_app.commands import output
from kbest_app.commands.common import NoLines, Request
from kbest_app.commands.target import check_target
from kbest_app.text.words import lots_sentence, proof_sentence, quarters_sentence, small_percent
from kbest_core import InputError, Ranking
from kbest_core.analysis.prices.quarters import SHARES, cost_in_quarters, worth_trying
from kbest_core.analysis.summary import finer_lots_saving, ties
from kbest_core.search.solve import By, Distinct, rank

_HINT_SECONDS = 3
_NOT_READING = {"bids", "scenario", "time_limit", "json", "k", "by", "distinct", "no_lines", "out"}


def solve(
    request: Request,
    context: Context,
    k: Annotated[int, Option("-k", metavar="N", help="How many awards.")] = 10,
    by: Annotated[By, Option(help="What to rank by.")] = "cost",
    distinct: Annotated[Distinct, Option(help="What counts as a different award.")] = "any",
    no_lines: NoLines = False,
    out: Annotated[
        Path | None,
        Option(
            metavar="FILE", help="Also write lines (.csv), a workbook (.xlsx) or a memo (.html)."
        ),
    ] = None,
) -> None:
    """List the k best awards that meet the rules."""
    given = context.params
    if out is not None:
        if out.suffix.lower() not in (".csv", ".xlsx", ".html"):
            raise InputError(f'--out is "{out}". End the name in .csv, .xlsx or .html.')
        check_target(out, given)
    problem = request.problem
    ranking = rank(problem, k, request.clock, by=by, distinct=distinct)
    told = {*problem.pricing.auction.warnings, *problem.warnings}
    output.warn(text for text in ranking.warnings if text not in told)
    if by == "cost" and worth_trying(problem) and request.clock.running():
        cost = cost_in_quarters(problem, request.clock.part(most=_HINT_SECONDS))
        if text := quarters_sentence(ranking[0], cost):
            output.warn([f"{text} Set shares = {SHARES} in the scenario to allow that."])
    if out is not None:
        from kbest_app.commands import out_file  # the writers are slow to import

        flags = {key: value for key, value in given.items() if value and key not in _NOT_READING}
        options = request.event.reading if request.event else flags
        out_file.export(out, request, ranking, by, distinct, options)
    if request.json:
        keys = ("shares", "proven", "lower_bound", "stop")
        output.as_json({key: getattr(ranking, key) for key in keys}, ranking, not no_lines)
        return
    saving = finer_lots_saving(problem) if problem.is_plain else 0
    finer = f"Other steps would save {problem.pricing.money(saving)}." if saving else ""
    output.say(proof_sentence(ranking, by, distinct), lots_sentence(problem), finer)
    _ranking_table(ranking, by)
    if not no_lines:
        output.say(f"The first award costs {problem.pricing.money(ranking[0].cost)}:")
        output.lines_table(ranking[0])


def _ranking_table(ranking: Ranking, by: By) -> None:
    pricing, costs = ranking.table.pricing, ranking.evaluated_costs
    columns = {
        "Rank": [f"{'tie ' * tie}{at:,}" for at, tie in enumerate(ties(ranking, by), 1)],
        **output.cost_columns(ranking),
    }
    columns["Over the first"] = output.amounts(costs - costs[0], pricing.decimals)
    columns["Spend moved"] = [f"{moved:.3%}" for moved in ranking.spend_moved]
    columns["Winners"] = [str(count) for count in ranking.winners]
    columns["Evenness"] = output.amounts(ranking.evenness, 2)
    if pricing.has_risk:
        columns["All arrives"] = [small_percent(chance) for chance in np.exp(-ranking.risk)]
    output.table(columns)
