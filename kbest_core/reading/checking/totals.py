"""Sets each supplier's total in the file beside the same lines added up."""

from dataclasses import dataclass, replace

import numpy as np

from kbest_core.model.arrays import Array, Bools, Floats, Ints
from kbest_core.model.errors import listed
from kbest_core.reading.extraction.extract import Extract
from kbest_core.reading.extraction.findings import Findings
from kbest_core.reading.extraction.lookups import Listed
from kbest_core.reading.extraction.quotes import Quotes
from kbest_core.reading.grids.grid import Grid
from kbest_core.reading.grids.numerals import parse
from kbest_core.reading.keys import combine, filled, first_rows, name_key
from kbest_core.reading.language.headings import PRICES
from kbest_core.reading.layout.prices import basis_question
from kbest_core.reading.messages import several
from kbest_core.reading.options import ReadOptions
from kbest_core.reading.report import SupplierTotal

_MOST_WORK = 5_000_000  # total rows x quotes
_MOST_SECTIONS = 30


@dataclass(frozen=True)
class _Check:
    firm: int
    printed: float
    computed: float
    lines: int
    covers: str
    grid: Grid
    row: int

    @property
    def agrees(self) -> bool:
        whole = self.printed % 1 == 0 and self.printed > 1000  # perhaps shown without cents
        return abs(self.printed - self.computed) <= 0.005 * (self.lines + 1) + 0.5 * whole


def whole_amounts(quotes: Quotes) -> Floats:
    """What each quote asks for the whole item; 0 where it is another tier or share, or no bid."""
    quantity = np.nan_to_num(filled(quotes.item, quotes.number("quantity")), nan=1)
    unit = quotes.number("unit_price") / quotes.number("price_per", 1)
    amounts = np.where(np.isnan(unit), quotes.number("total_price"), unit * quantity)
    start = quotes.number("min_quantity", 0)
    applies = (quotes.number("share", 1) == 1) & (start <= quantity) & ~np.isnan(amounts)
    if start.any():
        bid = combine(quotes.bid)
        top = np.zeros(bid.max() + 1)
        np.maximum.at(top, bid[applies], start[applies])
        applies &= start == top[bid]
    return np.where(applies, amounts, 0)


def compare_totals(
    quotes: Quotes,
    extracts: list[Extract],
    bidders: dict[str, Listed],
    options: ReadOptions,
    findings: Findings,
) -> list[SupplierTotal]:
    """For quotes as the file has them, before any edit."""
    amounts = whole_amounts(quotes)
    first = first_rows(quotes.firm, quotes.price > 0)
    firms = {name_key(quotes.text("supplier")[row]): f for f, row in enumerate(first) if row >= 0}
    firms |= {key: firms[k] for key, b in bidders.items() if (k := name_key(b.name)) in firms}
    checks: dict[int, list[_Check]] = {}
    for part in extracts:
        if part.body.totals:
            mine = quotes.table == quotes.tables.index(part.table)
            found = _check_table(part, quotes.take(mine), amounts[mine], firms, options)
            for check in _widest(found):
                checks.setdefault(check.firm, []).append(check)
    computed, lines = np.bincount(quotes.firm, amounts), np.bincount(quotes.firm, amounts > 0)
    for key, entry in bidders.items():
        if key in firms and entry.total > 0 and firms[key] not in checks:
            firm, grid = firms[key], extracts[0].table.grid
            check = _Check(firm, entry.total, computed[firm], lines[firm], "", grid, entry.row)
            checks[firm] = [check]

    totals, wrong = [], []
    for firm, marks in _currencies(quotes).items():
        name = quotes.text("supplier")[first[firm]]
        total = SupplierTotal(
            name, round(float(computed[firm]), 2), currency=min(marks, default="")
        )
        if len(marks) > 1:
            total = replace(total, computed=None, currency="")
        elif found := checks.get(firm, []):
            total = _with_printed(total, found)
            if not total.agrees:
                wrong.append(f"{name} {total.printed:,.2f} against {total.computed:,.2f}")
                text = f"The total of {name} is {total.printed:,.2f} in the file, and its lines "
                text += f"come to {total.computed:,.2f}."
                findings.note("total", text, found[-1].grid, found[-1].row)
        totals.append(total)
    if wrong:
        findings.warnings.append(
            f"Totals in the file differ from the lines added up: {several(wrong, len(wrong))}."
        )
    return totals


def _currencies(quotes: Quotes) -> dict[int, set[str]]:
    """Of each supplier that has a price."""
    marks = quotes.text("currency")
    found: dict[int, set[str]] = {}
    key = combine(quotes.firm, marks) if "currency" in quotes.texts else quotes.firm
    for row in first_rows(key, quotes.price > 0):
        if row >= 0:
            found.setdefault(int(quotes.firm[row]), set()).add(marks[row])
    return {firm: {m for m in own if len(m) == 3} or own - {""} for firm, own in found.items()}


def _with_printed(total: SupplierTotal, checks: list[_Check]) -> SupplierTotal:
    computed = round(float(sum(check.computed for check in checks)), 2)
    covers = listed(check.covers or check.grid.name for check in checks)
    return replace(
        total,
        printed=round(sum(check.printed for check in checks), 2),
        computed=computed,
        agrees=all(check.agrees for check in checks),
        covers="all items" if computed == total.computed else covers,
        row=checks[-1].grid.locate(checks[-1].row, None)[0],
    )


def _widest(checks: list[_Check]) -> list[_Check]:
    """For each supplier, the total that covers most. A net total outranks one with tax."""
    ranked = sorted(checks, key=lambda check: (check.lines, check.agrees, check.row))
    return list({check.firm: check for check in ranked}.values())


def _check_table(
    part: Extract, quotes: Quotes, amounts: Floats, firms: dict[str, int], options: ReadOptions
) -> list[_Check]:
    rows = sorted(row for row, _ in part.body.totals)
    size, checks = max(firms.values(), default=0) + 1, []
    size = max(size, int(quotes.firm.max(initial=0)) + 1)
    sections = _section_scopes(quotes)
    vague = any(offer.price.vague for offer in part.quotes.offers)
    for n in range(len(rows))[-max(_MOST_WORK // (len(quotes) * (4 + len(sections)) + 1), 3) :]:
        row = rows[n]
        above = (quotes.row < row) & (quotes.row > (rows[n - 1] if n else -1))
        below = (quotes.row > row) & (quotes.row < (rows[n + 1] if n + 1 < len(rows) else np.inf))
        printed = _printed(part, row, firms, set(quotes.firm[above].tolist()))
        scopes = [np.ones(len(quotes), bool), quotes.row < row, above, below, *sections]
        if not printed:
            continue

        misses = [_miss(quotes.firm, amounts * scope, printed) for scope in scopes]
        scope = scopes[int(np.argmin(misses))]
        as_cells = (_miss(quotes.firm, np.nan_to_num(quotes.price) * s, printed) for s in scopes)
        if vague and min(misses) > 0.01 and min(as_cells) == 0:
            raise basis_question(
                f"The total in {part.table.grid.place(row)} adds up the prices as they stand, "
                "without their quantities.",
                options,
            )
        sums, lines = (np.bincount(quotes.firm, t * scope, size) for t in (amounts, amounts > 0))
        covers = _covers(quotes, scope)
        checks += [
            _Check(firm, total, sums[firm], int(lines[firm]), covers, part.table.grid, row)
            for firm, total in printed.items()
        ]
    return checks


def _miss(firm: Ints, terms: Floats, printed: dict[int, float]) -> float:
    """How far the typical supplier's terms are from its printed total, as a fraction."""
    sums = np.bincount(firm, terms, max(printed) + 1)[list(printed)]
    return round(float(np.median(np.abs(sums / list(printed.values()) - 1))), 4)


def _section_scopes(quotes: Quotes) -> list[Bools]:
    """Each section, and the first few together, as a base bid before its alternates."""
    section = combine(quotes.text("category"))
    count = int(section.max(initial=0)) + 1
    if not 1 < count <= _MOST_SECTIONS:
        return []
    return [section == n for n in range(count)] + [section <= n for n in range(1, count - 1)]


def _covers(quotes: Quotes, scope: Bools) -> str:
    if scope.all() or not scope.any():
        return ""
    categories: Array = quotes.text("category")
    inside = list(dict.fromkeys(categories[scope].tolist()))
    if "" not in inside and not set(inside) & set(categories[~scope].tolist()):
        return listed(inside)
    return f"rows {quotes.row[scope].min() + 1} to {quotes.row[scope].max() + 1}"


def _printed(part: Extract, row: int, firms: dict[str, int], above: set[int]) -> dict[int, float]:
    """The figure that a row of totals gives for each supplier."""
    table, grid = part.table, part.table.grid
    numerals = parse(grid, grid.codes[row])
    commas = parse(grid, table.sample[:50, [r.index for r in table.having(*PRICES)]].ravel())
    values = numerals.under("," if commas.only_comma.any() else ".")
    found = {}
    for offer in part.quotes.offers:
        roles = [offer.roles[f] for f in ("total_price", "unit_price") if f in offer.roles]
        total = next((float(values[r.index]) * r.scale for r in roles if values[r.index] > 0), None)
        name = offer.price.supplier
        if not name and "supplier" in offer.roles:
            name = grid.row(row)[offer.roles["supplier"].index]
        firm = firms.get(name_key(name))
        if firm is None and not offer.price.supplier and len(above) == 1:
            firm = next(iter(above))  # it closes one supplier's rows
        if total and firm is not None and not offer.price.tier and offer.price.share is None:
            found[firm] = total
    return found
