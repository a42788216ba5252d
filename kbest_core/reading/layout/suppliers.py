"""Finds the suppliers: in a column of their own, or side by side."""

from kbest_core.model.auction import fold
from kbest_core.reading.language.headings import PRICES
from kbest_core.reading.language.names import firm_name, reference_kind
from kbest_core.reading.language.words import words
from kbest_core.reading.layout import bare_columns, breaks, crossing, owners
from kbest_core.reading.layout.quantities import loose_quantity
from kbest_core.reading.layout.table import Role, Table


def supplier_column(table: Table) -> bool:
    """Finds the column that names each row's supplier."""
    if table.having("supplier"):
        return True
    if any(role.supplier for role in table.roles):
        return False
    named = [r for r in table.open_roles() if r.said.field == "supplier"]
    found = [r for r in named if r.said.exact and not (r.numeric and r.said.rest)]
    if table.plain:
        found = [role for role in found if role.key == "supplier"]
    if not found:  # "Supplier Legal Name", but not "Vendor Comment"
        naming = {"name", "legal", "company", "trading", "quoting", "bidding", "nom", "nombre"}
        found = [r for r in named if not r.numeric and set(words(r.said.rest)) <= naming]
    if not found:
        if (role := crossing.unusual_supplier(table)) and not _only_picks_a_winner(table, role):
            table.assume(role, "supplier", "The suppliers were")
        return bool(table.having("supplier"))
    best = min(found, key=lambda role: (role.numeric, role.said.rank))
    if not table.plain and _only_picks_a_winner(table, best):
        return False
    best.field = "supplier"
    return True


def _only_picks_a_winner(table: Table, role: Role) -> bool:
    """Whether a supplier column just points at one of the suppliers who stand side by side."""
    above = [firm_name(name) for name, _ in owners.names_above(table)]
    figures = [other for other in table.roles if other.numeric and not other.empty]
    beside = {fold(text) for r in figures if not r.said.exact for text in (r.heading, r.said.rest)}
    names = {fold(text) for text in table.texts(role)}
    repeated = sum(other.key == role.key for other in table.roles) > 1
    return bool(names & {*beside, *map(fold, above)} or (above and (repeated or len(names) == 1)))


def side_by_side(table: Table) -> list[Role]:
    """Finds suppliers over or in the headings. Returns the columns that have only a name."""
    bare: list[Role] = []
    if blocks := owners.names_above(table):
        for name, roles in blocks:
            owners.give(name, roles)
            breaks.mark_breaks(roles, sure=True)
    else:
        breaks.mark_breaks(table.roles, sure=False)
        affixed = owners.names_in_headings(table)
        loose_quantity(table)
        bare = bare_columns.bare_names(table)
        priced = [r for r in table.roles if r.shared and r.field in ("", *PRICES) and not r.empty]
        priced = [r for r in priced if r.field or (r.said.exact and r.said.field in PRICES)]
        chosen = [role for role in priced if role.forced and not role.said.exact]
        if len(chosen) > 1 or (chosen and bare and chosen[0].said.field not in PRICES):
            for role in chosen:
                owners.give(role.heading or f"Column {role.letter}", [role])
            priced = []
        firms = [r for r in bare if not r.empty and not reference_kind(r.heading)]
        if affixed:
            bare = [role for role in bare if reference_kind(role.heading)]
        elif (priced and (len(firms) < 2 or not table.alone)) or (
            len(firms) == 1 and firms[0].said.field in PRICES
        ):
            bare = []  # one supplier's own quote
        elif len(bare) == 1 and not any(r.said.field in ("item", "quantity") for r in table.roles):
            bare = []  # any list of names and numbers would pass
        bare_columns.give_bare_names(table, bare)
        owners.join_variants(table)
    if any(role.supplier for role in table.roles):
        table.supplier_from = "headings"
    return bare
