"""Several prices in one row: columns of price breaks or shares, and numbered pairs."""

import re
from itertools import pairwise

from kbest_core.reading.grids.numerals import parse_break
from kbest_core.reading.language.headings import PRICES, Heading, interpret
from kbest_core.reading.layout.table import Role, Table


def mark_breaks(roles: list[Role], sure: bool) -> None:
    """Headings such as 1-99, 100+ or 50%. Bare numbers count if `sure`, or if they are round."""
    tiers, shares = {}, {}
    for role in roles:
        if role.field not in ("", *PRICES) or not role.numeric:
            continue
        named = role.said.field in (*PRICES, "quantity")
        text = role.said.rest if named else role.heading
        text = re.sub(r"(?i)^(qty|quantity|at|for)\b\.? ?", "", text)
        if found := re.fullmatch(r"(\d+(?:[.,]\d+)?) ?%", text):
            shares[role] = float(found[1].replace(",", ".")) / 100
        elif (tier := parse_break(text)) and not re.fullmatch(r"0\d+", text):
            tiers[role] = (tier, text.isdigit())
    starts = sorted({tier[0] for tier, _ in tiers.values()})
    if all(bare for _, bare in tiers.values()):
        counting = any(b - a == 1 for a, b in pairwise(starts[1:] if len(starts) > 2 else starts))
        is_round = all(start <= 1 or start % 5 == 0 for start in starts)
        years = all(1990 < start < 2100 for start in starts)
        if len(starts) < 2 or counting or years or not (sure or is_round):
            tiers = {}
    for role, (tier, _) in tiers.items():
        role.tier = tier
    if len(shares) > 1 and max(shares.values()) <= 1:
        for role, share in shares.items():
            role.share = share
    for role in roles:
        if role.tier or role.share is not None:
            field = role.said.field if role.said.field in PRICES else "price"
            role.said = Heading(field, phrase=role.said.phrase, per=role.said.per)


def pair_suppliers(table: Table) -> bool:
    """Supplier 1, Price 1, Supplier 2, Price 2: the names are in the rows."""
    leads = [r for r in table.open_roles() if not r.numeric and _numbered(r).field == "supplier"]
    return _pair(table, leads)


def pair_breaks(table: Table) -> bool:
    """Qty 1, Price 1, Qty 2, Price 2: the breaks are in the rows."""
    counts = [r for r in table.roles if _numbered(r).field in ("quantity", "min_quantity")]
    leads = [role for role in counts if not role.field and re.search(r"\d", role.heading)]
    if not _pair(table, leads):
        return False
    for role in leads:
        role.said = interpret("min_quantity")
    for role in table.open_roles():  # the price below the first break
        if role.shared and role.said.exact and role.said.field in ("unit_price", "price"):
            role.slot = len(leads) + 1
    return True


def _pair(table: Table, leads: list[Role]) -> bool:
    """Gives each lead column a slot, with the columns that follow it."""
    bounds = [role.index for role in leads] + [len(table.roles)]
    spans = [table.roles[start:stop] for start, stop in pairwise(bounds)]
    if len(spans) < 2:
        return False
    spans[-1] = spans[-1][: len(spans[0])]
    if not all(any(_numbered(role).field in PRICES for role in span) for span in spans):
        return False
    for slot, span in enumerate(spans, 1):
        for role in span:
            if not role.forced:
                role.slot, role.said, role.name = slot, _numbered(role), _unnumbered(role.heading)
    return True


def _unnumbered(heading: str) -> str:
    return " ".join(re.sub(r"#? ?\d+(?:st|nd|rd|th)?|\b[A-H]\b", " ", heading).split())


def _numbered(role: Role) -> Heading:
    said = interpret(re.sub(r"(?i)^(tier|break) (?=\w)", "", _unnumbered(role.heading)))
    is_price = said.field in PRICES and interpret(said.rest).field == "supplier"
    return Heading(said.field, said.rank, said.phrase) if said.exact or is_price else Heading()
