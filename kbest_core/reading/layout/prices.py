"""Settles which column is the unit price and which the total, by arithmetic where it can."""

from itertools import permutations

import numpy as np

from kbest_core.model.arrays import Floats
from kbest_core.reading import questions
from kbest_core.reading.keys import last_marked
from kbest_core.reading.language import vocabulary as v
from kbest_core.reading.language.headings import PRICES, is_measure
from kbest_core.reading.language.labels import titles_totals
from kbest_core.reading.language.words import words
from kbest_core.reading.layout.table import Role, Table
from kbest_core.reading.layout.units import priced_per
from kbest_core.reading.messages import quoted
from kbest_core.reading.options import ReadOptions
from kbest_core.reading.questions import QuestionError

_AMOUNTS = ("amount", "amt", "bidamount")  # as often a total as a unit price


def settle_prices(table: Table, roles: list[Role], options: ReadOptions) -> None:
    """Gives at most one of these columns to each of the two price fields."""
    forced = {role.field for role in roles if role.forced and role.field in PRICES}
    free = [role for role in roles if not role.field and not role.empty]
    named = [role for role in free if _names_a_price(role)]
    if table.plain and not forced:
        for role in named:
            if role.heading.casefold() in PRICES[:2]:
                _take(table, [r for r in named if r.key == role.key], role.said.field, options)
        return
    unknown = [r for r in free if r.numeric and not r.said.field and not is_measure(r.heading)]
    unknown = [
        role
        for role in unknown
        if not set(words(role.heading)) <= v.LABEL_WORDS or not role.heading
    ]
    if forced:
        _complete(table, roles, named, forced)
    elif not _by_arithmetic(table, roles, named, unknown, options):
        _by_heading(table, roles, named or (unknown if roles[0].supplier else []), options)


def _names_a_price(role: Role) -> bool:
    said = role.said
    if said.field not in PRICES:
        return False
    return said.exact or (role.numeric and not is_measure(said.rest) and "per" not in said.rest)


def _beside(table: Table, roles: list[Role], field: str) -> Role | None:
    """The column for this field that applies to these columns: their own, or a shared one."""
    found = [r for r in table.having(field) if r.shared or r.owner == roles[0].owner]
    return min(found, key=lambda role: role.shared, default=None)


def _units(table: Table, roles: list[Role]) -> Floats:
    """What the unit price is multiplied by, in each row of the sample."""
    units: Floats = np.ones(len(table.sample))
    if quantity := _beside(table, roles, "quantity"):
        values = table.values(quantity)
        units = values[np.maximum(last_marked(~np.isnan(values)), 0)]
    if per := _beside(table, roles, "price_per"):
        units = units / np.where(table.values(per) > 0, table.values(per), 1)
    return units


def _fits(table: Table, unit: Role, total: Role, units: Floats) -> bool:
    """Whether quantity x unit price = total, in most rows where that says anything."""
    price, amount = table.values(unit), table.values(total)
    units = units / (unit.said.per or 1)
    telling = (price > 0) & (amount > 0) & (units > 0) & (units != 1)
    slack = np.minimum(0.005 * units + 0.01, 0.05 * amount) + 0.002 * amount
    close = np.abs(price * units - amount) <= slack
    needed = 0.5 if unit.said.field in PRICES and total.said.field in PRICES else 0.8
    return bool(telling.any() and close[telling].mean() >= needed)


def _complete(table: Table, roles: list[Role], named: list[Role], forced: set[str]) -> None:
    """Adds the extension that goes with the unit price which the user named."""
    if forced == {"unit_price"}:
        unit = next(role for role in roles if role.field == "unit_price")
        units = _units(table, roles)
        if total := next((role for role in named if _fits(table, unit, role, units)), None):
            total.field = "total_price"


def _by_arithmetic(
    table: Table, roles: list[Role], named: list[Role], unknown: list[Role], options: ReadOptions
) -> bool:
    units = _units(table, roles)
    has_unit = any(role.said.field == "unit_price" and role.said.exact for role in named)
    pairs = [
        (unit, total)
        for unit, total in permutations(named + unknown[:12], 2)
        if unit in named or (not has_unit and (total in named or not named))
        if table.grid.literal or not _swapped(unit, total)
        if _fits(table, unit, total, units)
    ]
    if not pairs:
        return not _beside(table, roles, "quantity") and _find_quantity(table, named, unknown)
    unit = _take(table, list(dict.fromkeys(unit for unit, _ in pairs)), "unit_price", options)
    totals = [total for first, total in pairs if first is unit]
    min(totals, key=lambda role: role not in named).field = "total_price"
    return True


def _swapped(unit: Role, total: Role) -> bool:
    """Where ten are wanted, a price in cents is ten times its total, and passes for the total."""
    return unit.said.field == "total_price" and total.scale < 1 == unit.scale


def _find_quantity(table: Table, named: list[Role], unknown: list[Role]) -> bool:
    """A column of unknown meaning that turns the unit price into the total is the quantity."""
    shared = [r for r in table.open_roles() if r.shared and r.numeric and not r.said.exact]
    amounts = [role for role in named if role.said.phrase in _AMOUNTS]
    for quantity in dict.fromkeys([*amounts, *unknown, *shared[:12]]):
        for unit, total in permutations([role for role in named if role is not quantity], 2):
            if _fits(table, unit, total, table.values(quantity)):
                quantity.field, unit.field, total.field = "quantity", "unit_price", "total_price"
                return True
    return False


def choose_quantity(table: Table, rivals: list[Role], options: ReadOptions) -> Role:
    """Of several columns headed as quantities, the one that the extensions use."""
    rivals = [role for role in rivals if role.numeric] or rivals
    if table.plain:
        rivals = [role for role in rivals if role.key == "quantity"] or rivals
    if all(_same(table, rivals[0], other) for other in rivals):
        return rivals[0]
    prices = [role for role in table.roles if role.said.field in PRICES][:8]
    for role in rivals:
        if any(_fits(table, a, b, table.values(role)) for a, b in permutations(prices, 2)):
            return role
    raise QuestionError(
        f"Which column of {table.grid.name} holds the quantity wanted? It could be "
        f"{' or '.join(role.label for role in rivals)}.",
        [_choose(table, role, rivals, "quantity", options) for role in rivals],
    )


def _by_heading(table: Table, roles: list[Role], named: list[Role], options: ReadOptions) -> None:
    exact = [role for role in named if role.said.exact] or named
    exact = [role for role in exact if role.numeric] or exact
    units = [role for role in exact if role.said.field == "unit_price"]
    totals = [role for role in exact if role.said.field == "total_price"]
    vague = [role for role in exact if role not in units + totals]
    if not units and not vague and totals:
        # "Price EXW" beside "Total" is still the unit price.
        units = [r for r in named if r.said.field == "unit_price" and r not in exact]
    if vague:  # a rate per mile is worked out from the rate for the load
        units = [role for role in units if priced_per(role) not in ("mile", "km")]
    amounts = [role for role in vague if role.said.phrase in _AMOUNTS]
    unused = [r for r in roles if r.empty and r.said.exact and r.said.field in PRICES[::2]]
    if amounts and len(amounts) < len(units + vague + unused):
        vague = [role for role in vague if role not in amounts]
        totals += amounts if _beside(table, roles, "quantity") or not units + vague else []
    net = [role for role in vague if _is_net(role)]
    if units or vague:
        unit = _take(table, units + net if units else vague, "unit_price", options)
        totals = [role for role in totals if not _is_bid_total(table, role)]
        if totals:
            min(totals, key=lambda role: role.said.rank).field = "total_price"
        elif unit in vague:
            _settle_lone(table, roles, unit, options)
    elif totals:
        _take(table, totals, "total_price", options)
        # An unused block still has its unit price, so that the zeros beside it are no prices.
        if unused and not unused[0].field:
            unused[0].field = "unit_price"


def _is_net(role: Role) -> bool:
    return role.said.phrase.startswith(("net", "final", "allin")) or bool(
        {"net", "netto"} & set(words(role.heading))
    )


def _is_bid_total(table: Table, role: Role) -> bool:
    """Whether a column repeats each supplier's total for the whole tender."""
    suppliers = table.having("supplier")
    if not suppliers or not role.shared:
        return False
    names = table.sample[:, suppliers[0].index]
    pairs = set(zip(names.tolist(), table.sample[:, role.index].tolist(), strict=True))
    return len(pairs) == len(set(names.tolist())) <= len(names) / 2


def _settle_lone(table: Table, roles: list[Role], price: Role, options: ReadOptions) -> None:
    """A lone "Price" is per unit, unless the user or the rest of the file says otherwise."""
    if "basis" in options.answers:
        price.field = options.answers["basis"]
    elif price.share is not None or _beside(table, roles, "share"):
        price.vague = True
    elif not price.tier and not _beside(table, roles, "price_per"):
        units = _units(table, roles)
        price.vague = bool((units[units > 0] != 1).any())
        above = range(max(table.top, table.header - 4), table.header) if price.vague else ()
        if title := next((c for r in above for c in table.grid.row(r) if titles_totals(c)), ""):
            raise basis_question(f"They stand under {quoted(title)}.", options)
        if price.vague and price.said.phrase in _AMOUNTS:
            raise basis_question(f"In {table.grid.name}, {price.label} could be either.", options)


def basis_question(evidence: str, options: ReadOptions) -> QuestionError:
    """Asks whether prices are per unit or for the whole line."""
    return QuestionError(
        f"Are the prices per unit, or for the whole quantity? {evidence}",
        [
            questions.answer(options, "basis", "unit_price", "Per unit"),
            questions.answer(options, "basis", "total_price", "For the whole quantity"),
        ],
    )


def _take(table: Table, rivals: list[Role], field: str, options: ReadOptions) -> Role:
    """The one column for this field. Rivals that differ are a question."""
    rivals = [role for role in rivals if role.said.exact] or rivals
    if not table.plain and len({role.currency for role in rivals}) == 1:
        rivals = [role for role in rivals if _is_net(role)] or rivals
    first = min(rivals, key=lambda role: role.said.rank)
    if any(not _same(table, first, other) for other in rivals):
        what = field.replace("_", " ")
        raise QuestionError(
            f"Which column of {table.grid.name} holds the {what}"
            f"{f' of {first.supplier}' if first.supplier else ''}? "
            f"It could be {' or '.join(role.label for role in rivals)}.",
            [_choose(table, role, rivals, field, options) for role in rivals],
        )
    first.field = field
    return first


def _choose(
    table: Table, role: Role, rivals: list[Role], field: str, options: ReadOptions
) -> questions.Choice:
    """One answer serves every supplier whose block has this heading."""
    if sum(other.key == role.key for other in rivals) == 1 and role.heading:
        earlier = [options.columns[field]] if field in options.columns and role.supplier else []
        name = "+".join([*earlier, " ".join(role.heading.split())])
        return questions.column(options, field, name, f"Use {role.label}")
    others = "+".join(other.letter for other in rivals if other is not role)
    return questions.column(options, "ignore", others, f"Use {role.label}")


def _same(table: Table, first: Role, second: Role) -> bool:
    codes = table.grid.codes
    return first is second or (
        np.array_equal(codes[table.rows, first.index], codes[table.rows, second.index])
        or (
            len(table.sample) == len(table.rows)
            and np.array_equal(table.values(first), table.values(second), equal_nan=True)
        )
    )
