"""Columns that look like a supplier's and are not: estimates, best prices, stray numbers."""

import numpy as np

from kbest_core.model.auction import fold
from kbest_core.reading import questions
from kbest_core.reading.language import vocabulary as v
from kbest_core.reading.language.headings import PRICES, interpret, is_measure
from kbest_core.reading.language.names import is_working, reference_kind
from kbest_core.reading.language.words import words
from kbest_core.reading.layout.table import Remark, Role, Table
from kbest_core.reading.options import ReadOptions
from kbest_core.reading.questions import QuestionError


def _firms(table: Table, field: str) -> list[Role]:
    return [r for r in table.having(field) if r.supplier and not reference_kind(r.supplier)]


def _derived(table: Table, role: Role, others: list[Role], least: int) -> str:
    """What a column is of the others in every row: "the lowest", say; or ""."""
    if len(others) < 2:
        return ""
    prices = np.column_stack([table.values(other) for other in others])
    own = table.values(role)
    rows = (own > 0) & (prices > 0).any(axis=1)
    if rows.sum() < least:
        return ""
    own, prices = own[rows], np.where(prices[rows] > 0, prices[rows], np.nan)
    if (prices == own[:, None]).all(axis=0).any() and least > 1:
        return ""  # two suppliers with one price list
    summaries = {
        "lowest": np.nanmin(prices, axis=1),
        "highest": np.nanmax(prices, axis=1),
        "average": np.nanmean(prices, axis=1),
        "sum": np.nansum(prices, axis=1),
    }
    for name, summary in summaries.items():
        close = np.isclose(summary, own, rtol=1e-6, atol=0.0051 * (least < 2))
        # A row of totals is no lowest price, so a tenth may differ.
        if close.sum() >= max(least, 0.9 * len(own) if least > 1 else 0.9 * len(own) - 1):
            return f"the {name}"
    return ""


def settle_nameless(table: Table, options: ReadOptions) -> None:
    """Price columns that stand beside the suppliers' and have no name of their own."""
    keys = {role.key for role in table.having(*PRICES) if role.supplier}
    nameless = [
        role
        for role in table.open_roles()
        if role.shared and role.numeric and (table.values(role) > 0).any()
        if (role.said.exact and role.said.field in PRICES) or role.key in keys or not role.heading
    ]
    first = min(role.index for role in table.roles if role.supplier)
    nameless = [role for role in nameless if role.heading or role.index > first]
    units = [role for role in nameless if role.said.field != "total_price"]
    for role in units or nameless:
        field = "total_price" if role.said.field == "total_price" else "unit_price"
        copies = [r for r in table.having(field, "baseline_price") if _equal(table, r, role)]
        what = _derived(table, role, _firms(table, field) or _firms(table, "unit_price"), 1)
        what = what or _extends_lowest(table, role)
        if what or copies:
            what = f"{what} of the prices" if what else f"a copy of {copies[0].label}"
            table.remarks.append(Remark("column", f"It holds {what}, and is not used.", role.index))
        elif not units and (role.key not in keys or table.roles[role.index - 1].forced):
            table.remarks.append(Remark("not_supplier", f"{role.label} is not used", role.index))
        elif options.answers.get("doubtful"):
            role.supplier, role.field = role.heading if role.key not in keys else "", field
            role.supplier = role.supplier or f"Column {role.letter}"
        else:
            raise _doubt(table, role, "holds prices, and no supplier's name is over it", options)
    for role in nameless:
        role.field = role.field or "ignore"


def _extends_lowest(table: Table, role: Role) -> str:
    firms, counts = _firms(table, "unit_price"), table.having("quantity")
    if not firms or not counts:
        return ""
    prices = np.column_stack([table.values(firm) for firm in firms])
    lowest = np.where(prices > 0, prices, np.inf).min(axis=1) * table.values(counts[0])
    rows = np.isfinite(lowest)
    agrees = np.isclose(lowest[rows], table.values(role)[rows], rtol=1e-4, atol=0.0051)
    return "the quantity × the lowest" if rows.any() and agrees.mean() >= 0.9 else ""


def _equal(table: Table, first: Role, second: Role) -> bool:
    return bool(np.isclose(table.values(first), table.values(second), equal_nan=True).mean() >= 0.9)


def vet_bare_names(table: Table, columns: list[Role], options: ReadOptions) -> None:
    """With only a name over each column, any column of numbers would pass for a supplier."""
    firms = [role for role in _firms(table, "unit_price") if role in columns and not role.empty]
    if options.answers.get("doubtful") or len(firms) < 2 or len(firms) > 200:
        return
    for role in firms:
        if role.forced or set(words(role.heading)) & v.LEGAL_FORMS or role.tier:
            continue
        others = [other for other in firms if fold(other.supplier) != fold(role.supplier)]
        said = interpret(role.heading)
        if role in (firms[0], firms[-1]) and (what := _derived(table, role, others, 4)):
            raise _doubt(table, role, f"is {what} of the other prices in its rows", options)
        ends_in_price = "".join(words(role.heading)).endswith(said.phrase) or said.rest.isdigit()
        if is_working(role.heading) or (
            said.field in (*PRICES, "baseline_price") and ends_in_price
        ):
            raise _doubt(table, role, "holds prices, and may not be a supplier's", options)
        if others and _out_of_scale(table, role, others, role is firms[0]):
            raise _doubt(table, role, "holds numbers unlike the prices beside it", options)


def _out_of_scale(table: Table, role: Role, others: list[Role], first: bool) -> bool:
    apart = table.distances(role, others)
    if len(apart) < 2 or _in_other_money(table, role, others):
        return False
    whole = not (table.values(role) % 1 > 0).any()
    counts = whole and any((table.values(other) % 1 > 0).any() for other in others)
    if first and counts and not table.having("quantity"):
        return bool((apart > np.log(2)).mean() > 0.6)  # whole numbers before the prices
    return bool(len(apart) > 2 and (apart > np.log(5)).mean() >= 0.8)


def _in_other_money(table: Table, role: Role, others: list[Role]) -> bool:
    own_column = any(r.owner == role.owner for r in table.having("currency"))
    signed = any(not text[-1].isdigit() or not text[0].isdigit() for text in table.texts(role)[:1])
    headed = any((r.currency, r.scale) != (role.currency, role.scale) for r in others)
    return own_column or signed or headed


def _doubt(table: Table, role: Role, why: str, options: ReadOptions) -> QuestionError:
    name = table.reference(role)
    choices = [questions.column(options, "ignore", name, "Leave it out")]
    for field, label in (("quantity", "It is the quantity"), ("baseline_price", "The baseline")):
        if not table.having(field):
            choices.append(questions.column(options, field, name, label))
    choices.append(questions.answer(options, "doubtful", "suppliers", "It is a supplier's price"))
    return QuestionError(f"In {table.grid.name}, {role.label} {why}. What is it?", choices)


def note_lookalikes(table: Table) -> None:
    """Points out unused columns that come after the prices, and are of their size."""
    prices = _firms(table, "unit_price") or table.having("unit_price")
    found = [
        role
        for role in (table.having("measure") if prices and not table.plain else ())
        if role.shared and not role.forced and not role.said.field and not is_measure(role.heading)
        if role.index > prices[0].index and (table.distances(role, prices) < np.log(2)).mean() > 0.8
    ]
    for role in found if len(found) > 1 or table.supplier_from == "headings" else ():
        text = f"{role.label} looks like prices, and was not taken for a supplier's"
        table.remarks.append(Remark("not_supplier", text, role.index))
