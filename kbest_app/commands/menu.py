"""`kbest menu`."""

from typing import Annotated, Literal

from typer import Option

from kbest_app.commands import output
from kbest_app.commands.common import NoLines, Request, Within, fraction
from kbest_app.menu import sentences
from kbest_app.text.words import lots_sentence, premium, proof_sentence
from kbest_core.analysis.local_search.starts import starting_list
from kbest_core.analysis.menu import Menu, check_size
from kbest_core.analysis.menu.clusters import Clusters, cluster_menu
from kbest_core.analysis.menu.spread import spread_menu
from kbest_core.search.solve import rank


def menu(
    request: Request,
    n: Annotated[int, Option("-n", metavar="N", help="How many awards.")] = 8,
    within: Within = "1%",
    method: Annotated[
        Literal["spread", "kmeans"],
        Option(help="Search for awards that are far apart, or cluster the k cheapest."),
    ] = "spread",
    k: Annotated[int, Option("-k", metavar="N", help="How many awards to cluster.")] = 100_000,
    no_lines: NoLines = False,
) -> None:
    """Give a few awards that really differ, all within a premium."""
    check_size(n)
    most, problem, clock = fraction(within), request.problem, request.clock
    clusters = None
    if method == "kmeans":
        ranking = rank(problem, k, clock.part(0.9))
        clusters = cluster_menu(problem, ranking, n, most)
        found = clusters.menu
    else:
        ranking = starting_list(problem, rank(problem, 1, clock.part(0.6)), clock.part(0.3))
        found = spread_menu(problem, ranking, n, most, clock)
    notes = [
        sentences.shortage(found, n, most, clustered=bool(clusters)),
        "" if found.finished else "Time ran out. A longer --time-limit may give a better menu.",
        "" if ranking.proven else proof_sentence(ranking.head(1)),
    ]
    output.warn(filter(None, notes))
    if request.json:
        result: dict[str, object] = {
            "closest_pair": found.closest_pair,
            "finished": found.finished,
            "first_proven": bool(ranking.proven),
            "lower_bound": ranking.lower_bound,
            "shares": ranking.shares,
        }
        if clusters:
            result["cluster_sizes"] = clusters.sizes.tolist()
        output.as_json(result, found.awards, not no_lines)
        return
    output.say(sentences.headline(found, most, bool(ranking.proven)), lots_sentence(problem))
    _menu_table(found, clusters)


def _menu_table(found: Menu, clusters: Clusters | None) -> None:
    awards = found.awards
    first, *others = awards
    columns = {"Option": [str(at + 1) for at in range(len(awards))], **output.cost_columns(awards)}
    premiums = (premium(cost, first.evaluated_cost) for cost in awards.evaluated_costs)
    columns["Premium"] = [f"{share:.3%}" for share in premiums]
    columns["Winners"] = [str(count) for count in awards.winners]
    if clusters:
        columns["Cluster size"] = output.amounts(clusters.sizes, 0)
    against = "Against the first"
    columns[against] = ["", *(sentences.difference(first, award) for award in others)]
    output.table(columns, left=[against])
