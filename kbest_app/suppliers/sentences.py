"""The competitive landscape in words."""

import math
from collections.abc import Mapping, Sequence

from kbest_app.text.words import small_percent
from kbest_core import Award
from kbest_core.analysis.suppliers.entry import Entries
from kbest_core.analysis.suppliers.extremes import ShareRange
from kbest_core.analysis.suppliers.landscape import Gap
from kbest_core.analysis.suppliers.losses import Loss
from kbest_core.analysis.suppliers.share_range import TOLERANCE
from kbest_core.model.errors import listed
from kbest_core.model.numbers import counted
from kbest_core.model.pricing import Pricing

PROVEN = "Proven"


def extra_cost(loss: Loss, best: Award) -> float | None:
    """What the evaluated cost rises by."""
    if loss.award is None:
        return None
    return round(loss.award.evaluated_cost - best.evaluated_cost, best.table.pricing.decimals)


def by_dependence(losses: Mapping[int, Loss], best: Award) -> list[int]:
    """All the suppliers: the indispensable first, then the dearest to lose, then the unknown."""
    names, spend = best.table.pricing.auction.suppliers, best.spend

    def key(s: int) -> tuple[bool, float, float]:
        loss = losses.get(s, Loss())
        extra = extra_cost(loss, best)
        return loss.indispensable, -math.inf if extra is None else extra, spend.get(names[s], -1)

    return sorted(range(len(names)), key=key, reverse=True)


def headline(losses: Mapping[int, Loss], best: Award) -> str:
    """Whom the buyer depends on most."""
    pricing, order = best.table.pricing, by_dependence(losses, best)
    names, money = pricing.auction.suppliers, pricing.money
    if needed := [names[s] for s in order if losses.get(s, Loss()).indispensable]:
        held = money(sum(best.spend.get(name, 0) for name in needed))
        who = "which holds" if len(needed) == 1 else "which together hold"
        ruled = any(loss.indispensable and not loss.unfilled for loss in losses.values())
        every = "Every award" + " under your rules" * ruled
        return f"{every} needs {listed(needed, 3)}, {who} {held} of the spend."
    extra = extra_cost(losses.get(order[0], Loss()), best)
    unknown = any(not losses.get(s, Loss()).award for s in set(best.table.supplier.tolist()))
    if extra is None or (extra <= 0 and unknown):
        name = max(best.spend, key=best.spend.__getitem__)
        return f"{name} holds the most spend: {money(best.spend[name])}."
    settled = len(losses) == len(names) and all(loss.proven for loss in losses.values())
    cost = "evaluated cost" if pricing.adjust_percent.any() else "cost"
    if extra <= 0:
        which = "No one supplier" if settled else "No supplier tried so far"
        matched = f"the {cost} of {money(best.evaluated_cost)}"
        return f"{which} would cost anything to lose: the others can match {matched}."
    share = f" ({small_percent(extra / best.evaluated_cost)})" if best.evaluated_cost else ""
    top, others = losses[order[0]], (losses.get(s, Loss()).award for s in order[1:])
    rise = f"would add {'' if top.proven else 'at most '}{money(extra)}{share}"
    ahead = settled or all(x and x.evaluated_cost < (top.lower_bound or 0) for x in others)
    start = "You depend most" if ahead else "As far as is known, you depend most"
    most = [names[s] for s in order if extra_cost(losses.get(s, Loss()), best) == extra]
    whom = "it" if len(most) == 1 else "any one"
    return f"{start} on {listed(most, 2)}: losing {whom} {rise} to the {cost}."


def loss_note(loss: Loss | None, best: Award, working: bool = False) -> str:
    """What is proven of the cost of losing a supplier."""
    if loss is None or not (loss.proven or loss.award):
        return "Searching…" if working else "None found in time; one may exist"
    if loss.unfilled:
        return f"Indispensable: needed for {listed(loss.unfilled, 3)}"
    if loss.indispensable:
        return "Indispensable under your rules, as items are split"
    if not loss.proven:
        bound = loss.lower_bound and f": at least {best.table.pricing.money(loss.lower_bound)}"
        return f"Not proven{bound or ''}"
    if (extra_cost(loss, best) or 0) < 0:
        return "Proven; it saves because items are then split otherwise"
    return PROVEN


def range_note(ends: ShareRange) -> str:
    """What is proven of a range of shares."""
    least, most = ends
    if max(least.doubt, most.doubt) <= TOLERANCE:
        return PROVEN
    if most.bound == 1 > most.share:
        return "Not proven: it may be wider"
    low, high = math.floor(least.bound * 1000) / 1000, math.ceil(most.bound * 1000) / 1000
    return f"May reach {low:.1%} to {high:.1%}"


def gaps_sentence(gaps: Sequence[Gap], pricing: Pricing) -> str:
    """Where there is least competition."""
    parts = []
    if gaps and (widest := gaps[0]).gap:
        parts.append(
            f"The widest gap is on {widest.item}: the next bid is {pricing.money(widest.gap)} "
            f"above that of {widest.first}."
        )
    elif gaps and widest.gap is not None:
        parts.append("Wherever there are two bids, the two lowest tie.")
    if single := [gap.first_price for gap in gaps if gap.gap is None]:
        verb = "has" if len(single) == 1 else "have"
        worth = pricing.money(sum(single))
        parts.append(f"{counted(len(single), 'item')} worth {worth} {verb} a single bid.")
    else:
        parts.append("Every item has at least two bids.")
    return " ".join(parts).replace(".. ", ". ")


def entry_sentence(entries: Entries, row: int, pricing: Pricing) -> str:
    """What one losing bid would have to do."""
    auction, cut = pricing.auction, float(entries.cut[row])
    supplier, item = auction.suppliers[entries.supplier[row]], auction.items[entries.item[row]]
    if not 0 < cut < math.inf:
        return ""
    size = f"{cut:.2%}" if cut >= 1e-4 else small_percent(cut)
    about = "" if entries.exact[row] else "about "
    return f"The closest is {supplier} on {item.name}, which needs a cut of {about}{size}."


def entry_note(cut: float, exact: bool) -> str:
    if math.isinf(cut):
        return "Exact: no price would do" if exact else "Estimate: no price found"
    if cut == 0:
        return "Exact: it ties already" if exact else "Estimate: a rule or a tie keeps it out"
    return "Exact" if exact else "Estimate"
