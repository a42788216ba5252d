"""What items, suppliers and shortlisted awards are called where there is little room."""

from collections import Counter
from collections.abc import Sequence

from kbest_app.text.words import shortened
from kbest_core.model.auction import Item, fold
from kbest_core.model.award import Award
from kbest_core.model.event import Pick
from kbest_core.model.numbers import counted

_SHORT = 16  # characters that a supplier's name may keep
_LABEL = 20  # and that it may take on a chart
_JOINING = {"&", "+", "-", "and", "of", "the"}


def item_label(item: Item) -> str:
    """An item's name and description in one, with nothing said twice."""
    description = " ".join(item.description.split())
    if fold(description) in fold(item.name):
        return item.name
    head, cut, tail = item.name.partition("…")
    if cut and (at := head.find(description[:20])) >= 0 and description.startswith(head[at:]):
        return head[:at] + description + tail
    return f"{item.name} · {description}"


def short_labels(names: Sequence[str], most: int = 34) -> list[str]:
    """The names cut at the end or, where two would then read the same, in the middle."""
    labels = [shortened(name, most) for name in names]
    counts, half = Counter(labels), most // 2
    return [
        f"{name[: most - half - 1]}…{name[-half:]}"
        if label != name and counts[label] > 1
        else label
        for name, label in zip(names, labels, strict=True)
    ]


def short_suppliers(names: Sequence[str]) -> dict[str, str]:
    """Each long name's first words, as many as tell it from all the others."""
    split = {name: fold(name).replace(",", "").split() for name in names}
    starts = Counter(tuple(w[: n + 1]) for w in split.values() for n in range(len(w)))

    def short(name: str) -> str:
        words = name.split()
        for count in range(1, len(words) if len(name) > _SHORT else 0):
            start = " ".join(words[:count]).rstrip(",")
            own = tuple(fold(start).replace(",", "").split())
            if len(start) > 4 and starts[own] == 1 and own[-1] not in _JOINING:
                return start
        return name

    return {name: short(name) for name in names}


def supplier_labels(names: Sequence[str]) -> dict[str, str]:
    """What every chart and legend calls each of an auction's suppliers."""
    short = list(short_suppliers(names).values())
    return dict(zip(names, short_labels(short, _LABEL), strict=True))


def award_name(award: Award, shortlist: Sequence[Pick] = ()) -> str:
    """Such as "Alder and 3 others". Unlike a rank, that holds under other rules.

    Where the shortlist has that name, it adds how this award differs from its bearer.
    """
    short = short_suppliers(award.table.pricing.auction.suppliers)
    lead, *rest = sorted(award.spend, key=lambda name: -award.spend[name])
    if not rest:
        return f"All to {lead}"
    name = f"{short[lead]} and {short[rest[0]] if len(rest) == 1 else counted(len(rest), 'other')}"
    taken = {pick.name: pick for pick in shortlist}
    if name not in taken:
        return name
    longer = [f"{name}, {how}" for how in _differences(taken[name], award, short)]
    return next((other for other in longer if other not in taken), name)


def _differences(before: Pick, award: Award, short: dict[str, str]) -> list[str]:
    """The winners that an award adds and drops, who gains and loses, and which items move."""
    items = award.table.pricing.auction.items
    weight = dict(zip((item.name for item in items), award.item_weights.tolist(), strict=True))
    own = Pick.of(award, "")
    gain: dict[str, float] = {}
    for sign, pick in ((1, own), (-1, before)):
        for item, supplier, lots, of in pick.lines:
            gain[supplier] = gain.get(supplier, 0) + sign * weight.get(item, 0) * lots / of
    won, order = {line.supplier for line in before.lines}, sorted(gain, key=lambda s: -gain[s])
    telling = max(map(abs, gain.values())) / 2 + 1e-12  # a lesser shift would mislead as a name
    moved = sorted(set(own.lines) - set(before.lines), key=lambda x: (-weight[x.item], x))
    return [
        *(f"with {short[s]}" for s in order if s not in won),
        *(f"without {short.get(s, s)}" for s in reversed(order) if s not in award.spend),
        *(f"more to {short[s]}" for s in order if gain[s] > telling),
        *(
            f"less to {short[s]}"
            for s in reversed(order)
            if s in award.spend and -gain[s] > telling
        ),
        *(f"{shortened(line.item, 20)} to {short[line.supplier]}" for line in moved),
    ]
