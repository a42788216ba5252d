"""`kbest suppliers`."""

import math
from collections import deque
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Annotated, Any

import numpy as np
from typer import Context, Option

from kbest_app.commands import output
from kbest_app.commands.common import Request, Within, fraction
from kbest_app.commands.target import check_target, write_atomically
from kbest_app.session.leader import Leader, led_by
from kbest_app.suppliers import sentences
from kbest_app.text.words import proof_sentence
from kbest_core import Award, InputError, Ranking, TimeLimitError
from kbest_core.analysis.suppliers.entry import Entries, entry_cuts
from kbest_core.analysis.suppliers.extremes import ShareRange, spend_shares
from kbest_core.analysis.suppliers.landscape import Gap, price_gaps, win_rates
from kbest_core.analysis.suppliers.losses import Loss, cheapest_on_lots, losses
from kbest_core.analysis.suppliers.share_range import share_ranges
from kbest_core.model.arrays import Floats
from kbest_core.model.errors import listed
from kbest_core.model.numbers import counted, percent
from kbest_core.model.pricing import Pricing
from kbest_core.search.clock import Clock
from kbest_core.search.problem import Problem
from kbest_core.search.solve import rank

_ROWS = 10


@dataclass(frozen=True, eq=False)
class _Landscape:
    first: Ranking
    within: float
    losses: Mapping[int, Loss]
    ranges: Sequence[ShareRange]
    ranked: int
    rates: Floats
    gaps: Sequence[Gap]
    entries: Entries


def suppliers(
    request: Request,
    context: Context,
    within: Within = "1%",
    k: Annotated[int, Option("-k", metavar="N", help="Count wins among this many awards.")] = 1000,
    feedback: Annotated[
        str | None, Option(metavar="SUPPLIER", help="Write its feedback sheet instead.")
    ] = None,
    out: Annotated[Path | None, Option(metavar="FILE.xlsx", help="Where that goes.")] = None,
) -> None:
    """Show what losing each supplier would cost, and where to negotiate."""
    if feedback is not None or out is not None:
        _write_feedback(request, feedback, out, context.params)
        return
    premium, problem = fraction(within), request.problem
    names = problem.pricing.auction.suppliers
    # The rest is for the last step of a search, which cannot be cut short, and for the output.
    found = _landscape(problem, premium, k, request.clock.part(0.9))
    first, lost = found.first, found.losses
    if not first.proven:
        output.warn([proof_sentence(first)])
    if request.json:
        output.as_json(_as_dict(found))
    else:
        _supplier_tables(found, first[0])
        _negotiation_tables(found, problem.pricing)
    if doubtful := [names[s] for s, loss in lost.items() if loss.award and not loss.proven]:
        output.warn([f"The cost without {listed(doubtful)} is the best found, and is not proven."])
    # With status 0 a script may read every null cost as an indispensable supplier.
    if unknown := [names[s] for s, loss in lost.items() if not (loss.award or loss.proven)]:
        raise TimeLimitError(
            f"The cost of losing {listed(unknown)} is not known: no award was found in time, "
            "though one may exist. Allow more time, or relax a rule."
        )


def _landscape(problem: Problem, within: float, k: int, clock: Clock) -> _Landscape:
    first = ranking = rank(problem, 1, clock.part(0.4))
    gaps, lost = price_gaps(problem), dict.fromkeys(range(len(problem.fixed)), Loss())
    lost |= dict(losses(problem, first, clock.part(0.85)))
    with suppress(TimeLimitError):
        if problem.is_plain or clock.left:
            ranking = rank(problem, k, clock.part(0.25))
    if not first.proven:
        first = _bettered(problem, first, ranking, lost)
        ranking, best = led_by(first, ranking, problem, k), first[0]
        for s in set(lost) - set(best.table.supplier.tolist()):
            lost[s] = lost[s].bettered(Loss(best))
    rates = win_rates(ranking)
    entries = deque(entry_cuts(problem, first, clock.part(0.4)), 1).pop()
    ranges = deque(share_ranges(problem, first, within, clock), 1).pop()
    return _Landscape(first, within, lost, ranges, len(ranking), rates, gaps, entries)


def _bettered(
    problem: Problem, first: Ranking, ranking: Ranking, lost: Mapping[int, Loss]
) -> Ranking:
    """The first award, once the other searches have had their say."""
    leader, awards = Leader(problem), [first[0], ranking[0], *(x.award for x in lost.values())]
    leader.offer(cheapest_on_lots(problem, awards), max(first.lower_bound, ranking.lower_bound))
    leader.catch_up()
    return leader.first or first


def _write_feedback(
    request: Request, name: str | None, path: Path | None, given: Mapping[str, Any]
) -> None:
    from kbest_core.writing.feedback import feedback_workbook

    if name is None or path is None or path.suffix.lower() != ".xlsx":
        raise InputError("A feedback sheet needs both --feedback SUPPLIER and --out FILE.xlsx.")
    pricing = Pricing(request.reading.auction, request.scenario)
    supplier = pricing.supplier_index(name, "--feedback")
    check_target(path, given)
    write_atomically(path, [feedback_workbook(pricing, supplier)])
    if request.json:
        output.as_json({"supplier": pricing.auction.suppliers[supplier], "file": str(path)})
    else:
        output.say(f"Wrote the feedback for {pricing.auction.suppliers[supplier]} to {path}.")


def _as_dict(found: _Landscape) -> dict[str, Any]:
    best, entries = found.first[0], found.entries
    auction, now, spend = best.table.pricing.auction, spend_shares(best), best.spend

    def supplier(s: int, name: str) -> dict[str, Any]:
        loss, (least, most) = found.losses[s], found.ranges[s]
        wins = np.flatnonzero(found.rates[:, s])
        return {
            "name": name,
            "cost_without": loss.award and loss.award.evaluated_cost,
            "paid_without": loss.award and loss.award.cost,
            "proven": loss.proven,
            "lower_bound": loss.lower_bound,
            "needed_for": loss.unfilled,
            "spend": spend.get(name, 0.0),
            "share": now[s],
            "least_share": {"found": least.share, "bound": least.bound},
            "most_share": {"found": most.share, "bound": most.bound},
            "wins": {auction.items[i].name: found.rates[i, s] for i in wins},
        }

    columns = (entries.item, entries.supplier, entries.unit_price, entries.entry_price.round(9))
    bids = zip(*(own.tolist() for own in (*columns, entries.cut, entries.exact)), strict=True)
    return {
        "suppliers": [supplier(s, name) for s, name in enumerate(auction.suppliers)],
        "cost": best.cost,
        "evaluated_cost": best.evaluated_cost,
        "first_proven": bool(found.first.proven),
        "shares": found.first.shares,
        "awards_counted": found.ranked,
        "gaps": [asdict(gap) for gap in found.gaps],
        "entry_prices": [
            {
                "item": auction.items[i].name,
                "supplier": auction.suppliers[s],
                "unit_price": price,
                "entry_price": None if math.isinf(cut) else entry,
                "cut": None if math.isinf(cut) else cut,
                "exact": exact,
            }
            for i, s, price, entry, cut, exact in bids
        ],
    }


def _supplier_tables(found: _Landscape, best: Award) -> None:
    pricing, order = best.table.pricing, sentences.by_dependence(found.losses, best)
    names, decimals = [pricing.auction.suppliers[s] for s in order], pricing.decimals
    lost = [found.losses[s] for s in order]
    output.say(sentences.headline(found.losses, best))
    columns = {
        "Supplier": names,
        "Spend now": output.amounts((best.spend.get(name, 0) for name in names), decimals),
        "Cost without": output.amounts((x.award.cost if x.award else None for x in lost), decimals),
    }
    if pricing.adjust_percent.any():
        evaluated = (x.award.evaluated_cost if x.award else None for x in lost)
        columns["Evaluated"] = output.amounts(evaluated, decimals)
    columns["Extra"] = output.amounts((sentences.extra_cost(x, best) for x in lost), decimals)
    columns["Without it"] = [sentences.loss_note(x, best) for x in lost]
    output.table(columns, left=("Supplier", "Without it"))

    output.say(
        f"The share of spend that each can hold within {percent(found.within)}, and the items "
        f"that it wins among the first {counted(found.ranked, 'award')}:"
    )
    rates = found.rates[:, order]
    columns = {
        "Supplier": names,
        "Least": [f"{found.ranges[s][0].share:.1%}" for s in order],
        "Now": [f"{share:.1%}" for share in spend_shares(best)[order]],
        "Most": [f"{found.ranges[s][1].share:.1%}" for s in order],
        "Range": [sentences.range_note(found.ranges[s]) for s in order],
        "Always wins": output.amounts((rates == 1).sum(axis=0), 0),
        "Sometimes": output.amounts(((rates > 0) & (rates < 1)).sum(axis=0), 0),
    }
    output.table(columns, left=("Supplier", "Range"))


def _negotiation_tables(found: _Landscape, pricing: Pricing) -> None:
    auction, entries, decimals = pricing.auction, found.entries, pricing.decimals
    output.say(sentences.gaps_sentence(found.gaps, pricing))
    gaps = [gap for gap in found.gaps if gap.second][:_ROWS]
    gaps += [gap for gap in found.gaps if not gap.second][:_ROWS]
    columns = {
        "Item": [gap.item for gap in gaps],
        "Lowest": [gap.first for gap in gaps],
        "Price": output.amounts((gap.first_price for gap in gaps), decimals),
        "Next": [gap.second or "(single bid)" for gap in gaps],
        "Gap": output.amounts((gap.gap for gap in gaps), decimals),
        "": ["pro rata" * gap.pro_rata for gap in gaps],
    }
    output.table(columns, left=("Item", "Lowest", "Next"))
    if not len(at := entries.closest[:_ROWS]):
        return
    output.say("The losing bids closest to the best award (--json lists every item and bid):")
    columns = {
        "Item": [auction.items[i].name for i in entries.item[at]],
        "Supplier": [auction.suppliers[s] for s in entries.supplier[at]],
        "Unit price": output.amounts(entries.unit_price[at], decimals + 2),
        "Wins below": output.amounts(entries.entry_price[at], decimals + 2),
        "Cut": ["" if math.isinf(cut) else f"{cut:.2%}" for cut in entries.cut[at]],
        "Basis": list(map(sentences.entry_note, entries.cut[at], entries.exact[at])),
    }
    output.table(columns, left=("Item", "Supplier", "Basis"))
