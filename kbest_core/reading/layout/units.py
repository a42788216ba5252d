"""The units of a price: its money, and the unit that the quantity counts."""

import re
from dataclasses import replace

from kbest_core.model.errors import InputError
from kbest_core.reading.language.headings import MONEY, interpret
from kbest_core.reading.language.scales import scale_in
from kbest_core.reading.language.words import is_unit, unit_key, words
from kbest_core.reading.layout.table import Remark, Role, Table

_PER_UNIT = re.compile(r"(?i)(?:/ ?|\b(?:per|pro|je|par|por)[ _])([^\W\d_]+)\.?\)?$")


def mark_scales(table: Table) -> None:
    """Finds the columns that a heading, a cell beside it or a title says are in cents, say."""
    grid, header = table.grid, table.header
    beside = [header - 1] if header > table.top else []
    first = next((role.index for role in table.roles if not role.empty), 0)
    if table.below is not None or not grid.codes[table.rows[0], first]:  # a row of units
        beside.append(header + 1)
    for role in table.roles:
        if role.field not in ("", *MONEY) or role.empty:
            continue
        cells = [grid.texts[grid.codes[row, role.index]] for row in beside]
        units = [f"({cell})" for cell in cells if cell and cell != role.supplier]
        scales = map(scale_in, filter(None, (role.heading, role.supplier, *units)))
        role.scale = next((scale for scale in scales if scale != 1), table.scale)


def priced_per(role: Role) -> str:
    """The unit in a heading such as "Rate per mile" or "Alder ($/kg)"."""
    found = _PER_UNIT.search(role.heading)
    said = interpret(role.heading)
    is_name = not (said.field or said.currency or role.heading.endswith(")"))  # Alder A/S
    return unit_key(found[1]) if found and not is_name else ""


def require_one_measure(table: Table) -> None:
    """Refuses a price that is per mile or per tonne, where the quantity counts something else."""
    name, units = table.grid.name, table.having("unit")
    for role in table.having("unit_price"):
        per = priced_per(role)
        if role.forced or not per:
            continue
        others = [r for r in table.having("measure") if per in map(unit_key, words(r.heading))]
        stated = {unit_key(text) for unit in units for text in table.texts(unit)}
        counts = [r for r in table.having("quantity") if r.said.aside and is_unit(r.said.rest)]
        stated = stated or {unit_key(count.said.rest) for count in counts}
        if per == "m" and stated == {"each"} and role.heading.rstrip(".)").endswith("M"):
            role.said = replace(role.said, per=1000.0)  # the trade's numeral, and no metre
            text = f'"M" in the headings of {name} was taken to mean per 1,000.'
            table.remarks.append(Remark("assumed", text, role.index))
        elif others or (stated - {per} and is_unit(per) and per != "each"):
            other = (others or units or counts)[0]
            raise InputError(
                f"In {name}, {role.label} is not a price for one unit of the quantity: see "
                f"{other.label}. Add a column with that price, or, if this is it, "
                f'add --column "unit_price={table.reference(role)}".'
            )
    for role in table.having("ignore", "unit") if units else ():
        if role.said.field == "price_per" and not role.forced and role.owner == units[0].owner:
            texts = table.grid.texts[table.codes([role, units[0]])]
            for per, unit in {(a, b) for a, b in texts.tolist() if a and b}:
                if unit_key(per) != unit_key(unit):
                    raise InputError(
                        f"In {name}, {role.label} has a price per {per} for a quantity in {unit}. "
                        f'Convert it, or add --column "ignore={table.reference(role)}".'
                    )
