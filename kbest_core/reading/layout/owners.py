"""Finds whose each column is, where suppliers stand side by side."""

import re
from collections import Counter, defaultdict
from itertools import pairwise

from kbest_core.model.auction import fold
from kbest_core.reading.grids.numerals import parse_break
from kbest_core.reading.language.headings import (
    NAMES,
    PRICES,
    Heading,
    interpret,
    is_measure,
    splits,
)
from kbest_core.reading.language.names import (
    DATE,
    could_name_a_firm,
    firm_name,
    is_placeholder,
    name_currency,
    reference_kind,
)
from kbest_core.reading.language.scales import scale_in
from kbest_core.reading.language.words import is_unit
from kbest_core.reading.layout.table import Role, Table

_ROWS_ABOVE = 25
_TRAILING_BREAK = re.compile(
    r"(.*?\S)[ _:(@-]+([<>≥]=? ?\d[\d,.]*|\d[\d,.]* ?(?:\+|[-–] ?\d[\d,.]*))\)?"
)
_FIGURE = re.compile(r"[$€£]? ?\d[\d.,]*(?![\w/-])")

Blocks = list[tuple[str, list[Role]]]


def names_above(table: Table) -> Blocks:
    """Blocks of columns that repeat, each with the name that stands over it."""
    counts = Counter(role.key for role in table.roles)
    prices = {
        role.index
        for role in table.roles
        if (role.said.exact and role.said.field in PRICES)
        or (role.key and counts[role.key] > 1 and role.numeric and not role.said.exact)
    }
    if len(prices) < 2:
        return []
    rows = [*range(max(table.top, table.header - _ROWS_ABOVE), table.header)]
    best: Blocks = []
    most: tuple[object, ...] = ()
    references: Blocks = []
    for row in rows + ([] if table.below is None else [table.below]):
        cells = table.grid.row(row)
        blocks = [b for b in _blocks(table, cells) if prices & {role.index for role in b[1]}]
        references += [block for block in blocks if reference_kind(block[0]) == "estimate"]
        names = [firm_name(name) for name, _ in blocks]
        keys = [
            {_unscaled_key(table, role) for role in roles if role.index in prices}
            for _, roles in blocks
        ]
        alike = any(a & b for a, b in pairwise(keys))
        if len({fold(name) for name in names}) < 2 or not alike:
            continue
        first = blocks[0][1][0].index
        labelled = any(interpret(cell.rstrip(":")).field == "supplier" for cell in cells[:first])
        firms = {fold(name) for name in names if could_name_a_firm(name)}
        numbered = sum(bool(re.fullmatch(r"\d{4,}|[A-Z]", n) or is_placeholder(n)) for n in names)
        merit = (len(firms), labelled and bool(firms), numbered)
        if (firms or numbered or labelled) and merit > most and not _amounts(blocks):
            best, most = blocks, merit
    # The estimate is often named a row above the firms, beside "Low bidder".
    owned = {role for _, roles in best for role in roles}
    return best and best + [block for block in references if not owned & set(block[1])][:1]


def _unscaled_key(table: Table, role: Role) -> str:
    """One block may have "Price (cents)" where the next has "Price"."""
    scaled = role.said.exact and not table.grid.literal and scale_in(role.heading) != 1
    return role.said.phrase if scaled else role.key


def _amounts(blocks: Blocks) -> bool:
    """Whether these are totals or dates, printed over the blocks."""
    return all(DATE.match(name) or re.search(r"\d[.,]\d|[$€£]", name) for name, _ in blocks)


def _blocks(table: Table, cells: list[str]) -> Blocks:
    roles, cells = table.roles, list(cells)
    labels = [c for c, cell in enumerate(cells[:-1]) if cell.endswith(":") and cells[c + 1]]
    for c in labels if len(labels) > 1 else ():  # each block opens with "Bidder:" and a name
        if interpret(cells[c].rstrip(":")).field == "supplier":
            cells[c], cells[c + 1] = cells[c + 1], ""
    starts = [c for c, cell in enumerate(cells) if cell and cell != roles[c].heading]
    # A merged name is sometimes written out over each of its columns.
    starts = [c for c in starts if not c or cells[c] != cells[c - 1]]
    counts = Counter(role.key for role in roles)
    about_items = [
        r.index for r in roles if r.said.field in (*NAMES, "quantity") and counts[r.key] == 1
    ]
    repeating = [r.index for r in roles if r.key and counts[r.key] > 1]
    lead = [c for c in about_items if repeating and c < repeating[0]]
    starts = [c for c in starts if c > max(lead, default=-1)]  # a title is no name
    if len(starts) < 2:
        return []
    shift = _shift(roles, [c for c in starts if counts[roles[c].key] > 1])
    bounds = [max(c - shift, 0) for c in starts] + [len(roles)]
    blocks: Blocks = []
    for start, (first, stop) in zip(starts, pairwise(bounds), strict=True):
        span: list[Role] = []
        for role in roles[first:stop]:
            if role.key and any(role.key == earlier.key for earlier in span):
                break  # the next block has begun, without a name
            span.append(role)
        if stop == len(roles):  # what follows the last block is nobody's
            while len(span) > 1 and counts[span[-1].key] == 1:
                span.pop()
        blocks.append((cells[start], span))
    return blocks


def _shift(roles: list[Role], starts: list[int]) -> int:
    """How many columns of a block lie left of its name."""
    shift = 0
    keys = {role.key for role in roles[starts[0] : starts[1]]} if len(starts) > 1 else set()
    last_is_whole = bool(starts) and keys <= {role.key for role in roles[starts[-1] :]}
    while len(starts) > 1 and starts[0] > shift:
        left = [roles[start - shift - 1] for start in starts]
        room = min(b - a for a, b in pairwise(starts)) > shift + 1
        at_price = roles[starts[0] - shift].said.field in ("unit_price", "price")
        if not room or len({r.key for r in left}) > 1 or not left[0].key:
            break
        if at_price and left[0].said.field in PRICES and last_is_whole:
            break  # that is the total of a block with no name
        shift += 1
    return shift


def give(name: str, roles: list[Role]) -> None:
    """Makes these columns one supplier's."""
    for role in roles:
        if not role.supplier and (not role.forced or role.field in PRICES):
            role.supplier = firm_name(name)
            role.currency = role.currency or name_currency(name)


def names_in_headings(table: Table) -> bool:
    """Alder Unit Price, Alder Total, Birch Unit Price, Birch Total."""
    options = {
        role: [h for h in splits(role.heading) if h.field in PRICES and not _qualifier(h.rest)]
        for role in table.roles
        if (role.numeric or holds_figures(table, role)) and not role.tier
        if role.said.rest or not role.said.field
        if not role.supplier and role.share is None and role.field in ("", *PRICES)
    }
    uses = Counter(phrase for found in options.values() for phrase in {h.phrase for h in found})
    chosen = {role: _likeliest(found, uses) for role, found in options.items() if found}
    rests = Counter(fold(said.rest) for said in chosen.values())
    bare = {fold(role.heading) for role in options if role not in chosen}
    firms = {r: h for r, h in chosen.items() if not reference_kind(h.rest)}
    phrases = Counter(said.phrase for said in firms.values())
    sure = {
        fold(said.rest)
        for said in firms.values()
        if phrases[said.phrase] > 1 or rests[fold(said.rest)] > 1 or fold(said.rest) in bare
    }
    scales = {name for name in sure if "(" not in name and scale_in(f"({name})") != 1}
    if not sure or (sure == scales and not table.grid.literal):  # "Price (cents)" names nobody
        return False
    for role, said in chosen.items():
        name = f"Supplier {said.rest}" if re.fullmatch(r"#?\d{1,2}", said.rest) else said.rest
        role.said = Heading(said.field, said.rank, said.phrase, per=role.said.per)
        give(without_break(role, name), [role])
    claim_by_name(table, {said.rest: role.supplier for role, said in chosen.items()})
    return True


def holds_figures(table: Table, role: Role) -> bool:
    """Whether some cell of a column of words begins as a price does."""
    return any(_FIGURE.match(text) for text in table.texts(role))


def _qualifier(text: str) -> bool:
    """Whether words beside "price" say what kind of price, and not whose."""
    return is_measure(text) or (len(text) > 1 and is_unit(text))


def _likeliest(found: list[Heading], uses: Counter[str]) -> Heading:
    """The longest phrase, unless part of it is a name, as in "Acme Freight Rate"."""
    if found[0].field != "price":
        return found[0]
    return max(found, key=lambda said: uses[said.phrase])


def without_break(role: Role, name: str) -> str:
    if (found := _TRAILING_BREAK.fullmatch(name)) and (tier := parse_break(found[2])):
        role.tier = tier
        return found[1]
    return name


def claim_by_name(table: Table, suppliers: dict[str, str]) -> None:
    """Gives "Alder Lead Time" and "MOQ (Alder)" to Alder."""
    longest_first = sorted(suppliers, key=len, reverse=True)
    for role in table.roles:
        if role.supplier or role.forced or (role.said.exact and not role.said.rest):
            continue
        heading = " ".join(role.heading.split())
        for name in (n for n in longest_first if n.casefold() in heading.casefold()):
            typed = re.escape(name)
            found = re.fullmatch(rf"(?i){typed}(?:[\W_]+(.*))?|(.*?)[\W_]+{typed}[)\]]?", heading)
            if found:
                rest = (found[1] or found[2] or "").strip()
                rest = rest.removesuffix(")") if "(" not in rest else rest
                role.supplier, role.name = suppliers[name], rest
                role.said = interpret(rest) if rest else Heading("price", phrase="price")
                break


def join_variants(table: Table) -> None:
    """Alder List, Alder Net, Birch List and Birch Net are two suppliers, and not four."""
    owned = [role for role in table.roles if " " in role.supplier and not role.forced]
    endings = defaultdict(set)
    for role in owned:
        stem, _, ending = role.supplier.rpartition(" ")
        endings[stem].add(ending)
    uses = Counter(frozenset(found) for found in endings.values() if len(found) > 1)
    for role in owned:
        stem = role.supplier.rpartition(" ")[0]
        if uses[frozenset(endings[stem])] > 1:
            role.supplier = stem
