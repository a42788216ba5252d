"""Suppliers with one column each, under nothing but their names."""

from collections import Counter
from itertools import pairwise

import numpy as np

from kbest_core.model import limits
from kbest_core.model.auction import fold
from kbest_core.reading.language import vocabulary as v
from kbest_core.reading.language.headings import NAMES, Heading, is_measure, only_describes, splits
from kbest_core.reading.language.names import firm_name, name_currency, reference_kind
from kbest_core.reading.language.words import words
from kbest_core.reading.layout.owners import claim_by_name, holds_figures, without_break
from kbest_core.reading.layout.table import Remark, Role, Table

_ALSO_FIRMS = ("delta", "quality", "transit", "day")  # words for measures


def bare_names(table: Table) -> list[Role]:
    """Columns of numbers under a heading that can only be somebody's name."""
    found = [
        role
        for role in table.roles
        if not role.field and role.shared and role.numeric and words(role.heading)
        if not role.tier and role.share is None
        if not role.said.exact or (role.said.aside and role.said.field == "supplier")
    ]
    sure = [role for role in found if not only_describes(role.heading)]
    found = [
        role
        for role in found
        if role in sure or (role.key in _ALSO_FIRMS and moves_with(table, role, sure))
    ]
    what = f"The number of suppliers' columns in {table.grid.name}"
    remedy = "If they are items, add --answer layout=suppliers_down."
    limits.require(len(found), 3 * limits.SUPPLIERS, what, remedy)
    found = _after_the_quantity(table, _without_own_measures(found))
    # "Quality Fasteners" is a firm and "Crate weight" is not: their numbers tell which.
    firms = [role for role in found if not is_measure(role.heading) and not role.empty]
    stems = tuple(f"{fold(role.heading)} " for role in firms)
    for role in [role for role in found if firms and is_measure(role.heading)]:
        if fold(role.heading).startswith(stems):
            found.remove(role)
        elif not role.empty and (table.distances(role, firms) > np.log(2)).mean() >= 0.5:
            found.remove(role)
            table.remarks.append(
                Remark("not_supplier", f"{role.label} is no supplier's", role.index)
            )
    # A supplier who mostly answers in words must be asked about, and not dropped.
    start = min((role.index for role in found), default=len(table.roles))
    start -= any(r.said.field in (*NAMES, "quantity") and r.said.exact for r in table.roles[:start])
    wordy = [r for r in table.roles[start:] if not r.numeric and not r.field and r.shared and found]
    wordy = [r for r in wordy if r.heading and not r.said.field and not is_measure(r.heading)]
    for role in wordy:
        in_scale = (table.distances(role, found) < np.log(2)).all()
        priced = (
            (table.values(role) > 0).any() if role.index == start else holds_figures(table, role)
        )
        if priced and in_scale:
            found.append(role)
    return found


def _without_own_measures(columns: list[Role]) -> list[Role]:
    """Beside "Alder Ltd", "Alder Ltd Rank" is no second firm."""
    names = {fold(role.heading) for role in columns}

    def describes(heading: str) -> bool:
        cuts = [cut for cut, letter in enumerate(heading) if letter == " "]
        return any(heading[:cut] in names and only_describes(heading[cut:]) for cut in cuts)

    return [role for role in columns if not describes(fold(role.heading))]


def moves_with(table: Table, role: Role, prices: list[Role]) -> bool:
    """Whether a column such as "Delta" follows the prices up and down, as only a price does."""
    own = table.values(role)[table.values(role) > 0]
    if not prices or len(own) < 3 or own.max() < 4 * own.min():
        return False
    others = np.column_stack([table.values(other) for other in prices])[table.values(role) > 0]
    rows = (others > 0).any(axis=1)
    usual = np.nanmedian(np.where(others > 0, others, np.nan)[rows], axis=1)
    return bool(rows.sum() > 2 and (np.abs(np.log(own[rows] / usual)) < np.log(1.5)).mean() >= 0.8)


def _after_the_quantity(table: Table, columns: list[Role]) -> list[Role]:
    """Figures that stand before the quantity, and are unlike the prices, describe the item."""
    counts = [r for r in table.roles if "quantity" in (r.field, r.said.exact and r.said.field)]
    after = [role for role in columns if counts and role.index > counts[0].index and not role.empty]
    if len(after) < 2:
        return columns
    return [
        role
        for role in columns
        if role.index > counts[0].index
        or set(words(role.heading)) & v.LEGAL_FORMS
        or reference_kind(role.heading)
        or (table.distances(role, after) > np.log(2)).mean() < 0.5
    ]


def give_bare_names(table: Table, columns: list[Role]) -> None:
    """Each column is its supplier's price. A heading that follows every name goes with it."""
    stems = {fold(role.heading) for role in columns}
    for role in columns:
        extends = any(fold(role.heading).startswith(f"{stem} ") for stem in stems)
        tail = [h for h in splits(role.heading) if fold(h.rest) in stems and h.field not in NAMES]
        if not (extends and tail):
            role.said = Heading("price", phrase="price", per=role.said.per)
            role.supplier = firm_name(without_break(role, role.heading))
            role.currency = role.currency or name_currency(role.heading)
    claim_by_name(table, {role.heading: role.supplier for role in columns if role.supplier})
    counts = Counter(role.key for role in table.roles if not role.empty)
    for before, role in pairwise(table.roles):
        if before.supplier and role.shared and not role.field and counts[role.key] > 1:
            role.supplier, role.currency = before.supplier, role.currency or before.currency
