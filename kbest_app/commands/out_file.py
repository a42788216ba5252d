"""`--out`: a ranking, after a saved event's shortlist, as a CSV file, a workbook or a memo."""

import sys
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import chain, islice
from pathlib import Path
from typing import Any

import numpy as np

from kbest_app import exports
from kbest_app.commands import output
from kbest_app.commands.common import Request
from kbest_app.commands.target import write_atomically
from kbest_app.text.words import proof_sentence
from kbest_core import Ranking
from kbest_core.analysis.comparison import Comparison
from kbest_core.analysis.picks import Entry, price_pick
from kbest_core.analysis.prices import price_rules
from kbest_core.analysis.summary import differ, ties
from kbest_core.model import limits
from kbest_core.model.numbers import counted
from kbest_core.search.clock import Clock
from kbest_core.search.solve import By, Distinct
from kbest_core.writing.decision import Record
from kbest_core.writing.lines_csv import lines_csv
from kbest_core.writing.workbook import require_room, workbook

MOST_CSV_LINES = 10_000_000
_EXCEL_ROWS = 1_048_575
_LEAST_PRICING_SECONDS = 2.0


def export(
    target: Path,
    request: Request,
    ranking: Ranking,
    by: By,
    distinct: Distinct,
    options: Mapping[str, Any],
) -> None:
    """`options` are the reading options, for the record."""
    problem, suffix = request.problem, target.suffix.lower()
    picks = request.event.shortlist if request.event else ()
    kept = [_with_rank(price_pick(pick, problem), ranking) for pick in picks]
    ranked = _ranked(ranking, by, kept)
    awards = len(ranking) + sum(not (entry.award and entry.award.rank) for entry in kept)
    lines = int(ranking.forest.total(np.ones(len(ranking.table), dtype=np.int64)).sum())
    lines += sum(len(e.award.table) for e in kept if e.award and not e.award.rank)

    proof = proof_sentence(ranking, by, distinct)
    if kept:
        proof = (
            f"The shortlist is followed by a ranking of {counted(len(ranking), 'award')}. {proof}"
        )
    gone = exports.withdrawn(kept)
    output.warn(gone)
    files = [(source.name, source.data) for source in request.sources]
    report, warnings = request.reading.report, [*gone, *ranking.warnings]
    record = exports.record(problem, files, options, report, proof, warnings)
    if suffix == ".csv":
        limits.require(lines, MOST_CSV_LINES, "The number of lines to export", "Lower -k.")
        if lines > _EXCEL_ROWS:
            output.warn([f"Excel shows only the first {_EXCEL_ROWS:,} of the {lines:,} lines."])
        write_atomically(target, lines_csv(chain(kept, ranked), problem.pricing, record))
    else:
        document = _document(suffix, request, ranking, by, record, kept, ranked, (awards, lines))
        write_atomically(target, [document])
    print(f"Wrote {target}.", file=sys.stderr)


def _document(
    suffix: str,
    request: Request,
    ranking: Ranking,
    by: By,
    record: Record,
    kept: list[Entry],
    ranked: Iterator[Entry],
    size: tuple[int, int],
) -> bytes:
    problem, clock, write = request.problem, request.clock, workbook
    if suffix == ".xlsx":
        require_room(*size)
    else:
        from kbest_app.memo import MOST_AWARDS, memo  # brings in the charts' libraries

        write, ranked = memo, islice(ranked, MOST_AWARDS)
    comparison = Comparison(problem, (*kept, *ranked), ranking[0], bool(ranking.proven), by)
    prices = None
    if problem.rules:
        clock = clock if clock.left > _LEAST_PRICING_SECONDS else Clock(_LEAST_PRICING_SECONDS)
        prices = price_rules(problem, clock, ranking if by == "cost" else None)
    name = (
        exports.event_name(request.event) if request.event else Path(request.sources[0].name).stem
    )
    decision = exports.decision(name, comparison, record, prices)
    return write(replace(decision, unlisted=size[0] - len(comparison.entries)))


def _with_rank(entry: Entry, ranking: Ranking) -> Entry:
    """A shortlisted award that the ranking also holds is exported once, with its rank."""
    if (award := entry.award) is None:
        return entry
    alike = np.flatnonzero((ranking.costs == award.cost) & (ranking.spend_moved_from(award) == 0))
    same = next((ranking[at] for at in alike if not differ(award, ranking[at])), award)
    return replace(entry, award=same)


def _ranked(ranking: Ranking, by: By, kept: list[Entry]) -> Iterator[Entry]:
    """One at a time, as a million awards do not fit in memory."""
    held, names = {e.award.rank for e in kept if e.award}, {entry.name for entry in kept}
    for award, tie in zip(ranking, ties(ranking, by), strict=True):
        if award.rank not in held:
            name = f"Rank {award.rank:,}"
            yield Entry(name + " now" * (name in names), award, tied=tie)
