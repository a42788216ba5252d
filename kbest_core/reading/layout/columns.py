"""Gives each column of a table its meaning."""

import re
from collections import defaultdict

import numpy as np

from kbest_core.model.errors import nearest
from kbest_core.reading.grids.numerals import parse_break
from kbest_core.reading.language import vocabulary as v
from kbest_core.reading.language.currencies import currency_of
from kbest_core.reading.language.headings import NAMES, PRICES, TERMS, Heading, is_measure
from kbest_core.reading.language.names import reference_kind
from kbest_core.reading.language.words import is_unit, words
from kbest_core.reading.layout import breaks, crossing, references
from kbest_core.reading.layout.prices import choose_quantity, settle_prices
from kbest_core.reading.layout.quantities import ask_for_quantity, loose_quantity
from kbest_core.reading.layout.suppliers import side_by_side, supplier_column
from kbest_core.reading.layout.table import NoBidsError, Role, Table
from kbest_core.reading.layout.units import mark_scales, require_one_measure
from kbest_core.reading.messages import one_line
from kbest_core.reading.options import FIELDS, ReadOptions

_ABOUT_ITEMS = (*NAMES, "category", "detail", "contract", "incumbent", "baseline_price")
_MANY = ("detail", "contract", "origin", "destination")
# Beside our own field names, a column of numbers is a measure unless it is one of these.
_USUAL = {"qty", "moq", "minqty", "minimumquantity", "priceunit", "setup", "line", "lineno"}


def assign_columns(table: Table, options: ReadOptions) -> None:
    """Sets the field of every column, and the supplier of those that have one."""
    for role in table.roles[table.width :]:
        role.field = "ignore"
    _obey(table, options)
    bare: list[Role] = []
    if not table.plain and breaks.pair_suppliers(table):
        table.supplier_from = "column"
    elif supplier_column(table):
        table.supplier_from = "column"
        if not table.plain and not breaks.pair_breaks(table):
            breaks.mark_breaks(table.roles, sure=True)
    else:
        bare = side_by_side(table)
    mark_scales(table)

    groups: dict[tuple[str, int], list[Role]] = defaultdict(list, {("", 0): []})
    for role in table.roles:
        groups[role.owner].append(role)
    for roles in groups.values():
        _by_heading(table, roles, options)
    _loosely(table)
    for owner, roles in groups.items():
        if owner != ("", 0) or len(groups) == 1:
            offers = defaultdict(list)
            for role in roles:
                offers[role.tier, role.share].append(role)
            if len(offers) > 1 and not any(
                r.said.exact and r.said.field in PRICES for r in offers[None, None]
            ):
                del offers[None, None]
            for offer in filter(None, offers.values()):
                settle_prices(table, offer, options)
    if table.supplier_from == "headings" and table.having(*PRICES):
        references.settle_nameless(table, options)
        references.vet_bare_names(table, bare, options)
    crossing.prefer_shared_names(table)
    _name_the_items(table)
    _the_rest(table)
    ask_for_quantity(table, options)
    references.note_lookalikes(table)
    require_one_measure(table)


def _obey(table: Table, options: ReadOptions) -> None:
    """Applies the meanings that the user gave."""
    for field, name in options.columns.items():
        found = table.find(name)
        if not found and all(parts := [table.find(part) for part in name.split("+")]):
            found = [role for part in parts for role in part]
        if not found and field != "ignore":
            headings = [one_line(role.heading) for role in table.roles if role.heading]
            raise NoBidsError(
                f'No column in {table.grid.place(table.header)} is headed "{name}", as --column '
                f"{field} has it. {nearest(name, headings)}"
            )
        for role in found:
            role.field, role.forced, role.as_typed = field, True, True
    for meaning in options.meanings:
        if meaning.sheet in ("", table.grid.name) and meaning.column <= len(table.roles):
            role = table.roles[meaning.column - 1]
            role.field, role.supplier, role.forced = meaning.field, meaning.supplier.strip(), True


def _by_heading(table: Table, roles: list[Role], options: ReadOptions) -> None:
    """Gives each field to the surest of the columns whose heading names it."""
    rivals = defaultdict(list)
    for role in roles:
        if not role.field and not role.empty and (field := _claim(table, role)):
            rivals[field].append(role)
    taken = {role.field for role in roles}
    for field, found in rivals.items():
        if field in _ABOUT_ITEMS and not found[0].shared:
            # Each supplier's own part number or wording does not name the item.
            if table.having(*NAMES) or field not in NAMES or not _copied(table, found[0]):
                continue
            found[0].supplier, found[0].slot = "", 0
        if field in _MANY:
            for role in found:
                role.field = field
        elif field == "quantity" and field not in taken:
            choose_quantity(table, found, options).field = field
        elif field not in taken:
            min(found, key=lambda role: _doubt(table, role, field)).field = field


def _copied(table: Table, role: Role) -> bool:
    """Whether every block repeats this column, cell for cell."""
    codes = table.codes([other for other in table.roles if other.key == role.key])
    return bool((codes == codes[:, :1]).all())


def _doubt(table: Table, role: Role, field: str) -> tuple[object, ...]:
    filled = np.count_nonzero(table.sample[:, role.index]) / len(table.sample)
    own_name = role.heading.casefold() == field
    numbered = role.numeric and field in ("category", "description")
    return (
        not own_name,
        role.said.field != field,
        filled < 0.9 and field in NAMES,
        numbered,
        bool(role.said.rest),
        role.said.rank,
    )


def _claim(table: Table, role: Role) -> str:
    """The field that a column's heading names, if its cells suit that field."""
    said = role.said
    field = said.field if said.exact and said.field not in PRICES else ""
    if field == "supplier":
        return field if role.slot else ""
    if role.heading.casefold() in FIELDS and table.plain:
        return "" if role.numeric and field in ("contract", "status", "detail") else field
    if table.plain and role.numeric and field != "currency":
        return field if said.phrase in _USUAL or role.key == field.replace("_", "") else ""
    texts = table.texts(role)[:50]
    if field == "price_per" and not role.numeric:
        if all(currency_of(text) for text in texts):
            return "currency"
        return field if any(re.search(r"\d|^[CME]$", text) for text in texts) else "unit"
    if said.phrase == "pro":  # German for "per", and also a carrier's tracking number
        return field if all(re.fullmatch(r"1[0.,]*", text) for text in texts) else ""
    if field == "min_quantity" and not role.numeric:
        return field if any(parse_break(text) for text in texts) else ""
    if field == "unit" and role.numeric and not all(is_unit(text) for text in texts):
        if role.supplier:  # "Unit" beside "Total"
            role.said = Heading("unit_price", phrase="unitprice")
            return ""
        return field if any(not text[-1].isdigit() for text in texts) else ""
    if field in ("detail", "status") and role.numeric:
        return ""
    if field == "min_quantity" or field not in TERMS or field == "quantity":
        return field
    return field if role.numeric else ""


def _loosely(table: Table) -> None:
    """Fields that matter too much to miss for the sake of an unusual heading."""
    if table.plain:
        return
    loose_quantity(table)
    for role in table.open_roles():
        if not role.shared:
            continue
        said, texts = role.said, table.texts(role)
        kind = reference_kind(role.heading) if role.numeric and not said.exact else ""
        is_total = said.field == "total_price"
        if kind == "estimate" and not is_total and not table.having("baseline_price"):
            role.field = "baseline_price"
        elif kind:
            role.field = "ignore"
        elif role.numeric:
            wanted = said.field in ("capacity", "setup_cost", "min_quantity", "baseline_price")
            if wanted and not table.having(said.field) and not is_measure(said.rest):
                role.field = said.field
        elif said.field in ("origin", "destination") and len(said.phrase) > 3:
            role.field = said.field
        elif said.field in ("unit", "currency") and table.having(said.field):
            continue
        elif all(currency_of(text) for text in texts) and not table.having("currency"):
            role.field = "currency"
        elif all(is_unit(text) for text in texts) and not table.having("unit"):
            role.field = "unit" if said.field in ("", "unit", "quantity") else ""


def _name_the_items(table: Table) -> None:
    """Makes sure that some column names the items."""
    places = table.having("origin", "destination")
    is_lane = len({role.field for role in places}) == 2 and not table.plain
    named = bool(table.having("item", "description"))
    for role in places:
        role.name = role.field if is_lane else ""
        role.field = "item" if is_lane and not named else "detail"
    if table.having("item", "description"):
        return
    free = [role for role in table.open_roles() if role.shared]
    texts = [r for r in free if not r.numeric and not is_measure(r.heading)]
    texts = [r for r in texts if r.said.field not in ("supplier", *PRICES) or not r.said.exact]
    loose = [r for r in free if r.said.field in ("item", "description") and not r.numeric]
    loose += [r for r in free if r.said.field == "item" and set(words(r.said.rest)) & v.LABEL_WORDS]
    groups = table.having("category", "detail")
    if table.supplier_from == "column" and table.having("line") and not loose:
        return  # any other text may be the supplier's own remark
    first = [role for role in free[:1] if role.index == 0 and not role.heading]
    found = loose or sorted(
        texts + [r for r in groups if not r.forced], key=lambda r: -len(set(table.texts(r)))
    )
    if found := found or ([] if table.having("line") else first):
        found[0].field = "item"
        if table.supplier_from == "column" and not loose:
            table.assume(found[0], "item", "The items were")


def _the_rest(table: Table) -> None:
    """Other numbers are measures."""
    for role in table.roles:
        if not role.field:
            said = set(words(role.heading))
            is_label = bool(said & v.LABEL_WORDS) or role.said.field in (*NAMES, "supplier")
            wanted = table.plain or not (is_label and not said & (v.MEASURE_WORDS - v.LABEL_WORDS))
            holds_numbers = role.numeric and not np.isnan(table.values(role)).all()
            usable = role.heading and holds_numbers
            role.field = "measure" if usable and wanted else "ignore"
        if role.field == "measure":
            role.name = one_line(role.name or role.heading) or f"Column {role.letter}"
