"""Groups the columns that make one quote, and reads each group."""

import numpy as np

from kbest_core.model.arrays import Array, Bools
from kbest_core.model.errors import InputError
from kbest_core.reading.extraction.findings import Findings
from kbest_core.reading.extraction.quotes import Offer, Quotes
from kbest_core.reading.extraction.rows import Body
from kbest_core.reading.extraction.terms import Terms
from kbest_core.reading.extraction.values import Values
from kbest_core.reading.keys import per_text
from kbest_core.reading.language.currencies import agree
from kbest_core.reading.language.headings import PRICES, TERMS
from kbest_core.reading.language.names import firm_name
from kbest_core.reading.language.words import is_unit, unit_key
from kbest_core.reading.layout.table import Role, Table
from kbest_core.reading.messages import one_line, several

_TEXTS = ("item", "description", "line", "detail", "category", "unit", "incumbent", "status")
_JOINED = ("item", "description", "detail")


def find_offers(table: Table) -> list[Offer]:
    """Groups the price columns, and gives each group the other columns that apply to it."""
    prices: dict[object, dict[str, Role]] = {}
    for role in table.having(*PRICES):
        if role.shared and table.supplier_from == "headings":
            role.supplier = firm_name(role.heading) or f"Column {role.letter}"
        own = prices.setdefault((role.owner, role.tier, role.share), {})
        if own.setdefault(role.field, role) is not role:
            raise InputError(
                f"In {table.grid.name}, both {own[role.field].label} and {role.label} are given as "
                f"the {role.field.replace('_', ' ')} of one bid. Leave one out, or give each its "
                "supplier."
            )
    tiered = {r.owner for r in table.having(*PRICES) if r.tier or r.share is not None}
    by_owner: dict[object, list[Role]] = {}
    for role in table.roles:
        if role.field not in (*PRICES, "ignore"):
            by_owner.setdefault(role.owner, []).append(role)
    offers = []
    for own in prices.values():
        price = next(iter(own.values()))
        if price.owner in tiered and "unit_price" not in own and not (price.tier or price.share):
            continue  # the extension of whichever tier applies
        others = by_owner.get(("", 0), []) + ([] if price.shared else by_owner.get(price.owner, []))
        roles = {role.field: role for role in others if role.field != "measure"} | own
        offers.append(Offer(table, roles, tuple(r for r in others if r.field == "measure")))
    return offers


class OfferReader:
    """Reads the offers of one table. A column that they share is read once."""

    def __init__(
        self,
        table: Table,
        body: Body,
        cells: dict[Role, Array],
        values: dict[Role, Values],
        findings: Findings,
    ) -> None:
        self.table, self.body, self.cells, self.values = table, body, cells, values
        self.grid, self.size = table.grid, len(body.rows)
        priced = np.zeros(self.size, bool)
        for role in table.having(*PRICES):
            priced |= values[role].value > 0
        self.terms = Terms(table, body.rows, priced, findings)
        self._read: dict[Role, Array] = {}

    def _column(self, role: Role, priced: Bools) -> Array:
        if role not in self._read:
            terms = self.terms
            if not role.shared:
                terms = Terms(self.table, self.body.rows, priced, terms.findings)
            if role.field == "measure":
                self._read[role] = terms.measure(role, self.values[role])
            elif role.field == "currency":
                self._read[role] = terms.currencies(role, self.cells[role])
            elif role.field in TERMS:
                self._read[role] = terms.read(role, self.values[role])
            else:
                self._read[role] = self._text(role)
        return self._read[role]

    def _text(self, role: Role) -> Array:
        """Several columns may make one name, as origin and destination make a lane's."""
        joined = role.field in _JOINED
        parts = [r for r in self.table.having(role.field) if joined and r.owner == role.owner]
        parts.sort(key=lambda part: part.name == "destination")
        texts = np.full(self.size, "", object)
        for n, part in enumerate(parts or [role]):
            more = self.grid.texts[self.cells[part]]
            turns = n and (part.name, parts[n - 1].name) == ("destination", "origin")
            between = " → " if turns else ", "
            texts = (
                np.where((texts != "") & (more != ""), texts + between, texts) + more if n else more
            )
        return texts

    def quotes(self, offer: Offer) -> Quotes:
        rows, roles, price = self.body.rows, offer.roles, offer.price
        quotes = Quotes([offer], np.zeros(self.size, np.int64), rows)
        priced = np.zeros(self.size, bool)
        for field in PRICES[:2]:
            if field in roles:
                quotes.numbers[field] = self.values[roles[field]].value
                priced |= quotes.numbers[field] > 0
        for field, role in roles.items():
            if field in (*TERMS, *_TEXTS, "currency"):
                target = quotes.numbers if field in TERMS else quotes.texts
                target[field] = self._column(role, priced)
        for role in offer.measures:
            taken = role.name in quotes.measures and role.shared
            name = f"{role.name} ({role.letter})" if taken else role.name
            quotes.measures[name] = self._column(role, priced)
        self._share_quantity(quotes, offer, priced)
        self._breaks(quotes, offer)
        self._units_and_faults(quotes, offer)
        self._currency(quotes, offer)
        self._supplier(quotes, offer)
        if price.said.per and "price_per" not in roles:
            quotes.numbers["price_per"] = quotes.number("price_per", price.said.per)
        if self.table.supplier_from != "sections" and self.body.sections[-1]:
            given = quotes.text("category")
            quotes.texts["category"] = np.where(given != "", given, self.body.sections)
        return quotes

    def _share_quantity(self, quotes: Quotes, offer: Offer, priced: Bools) -> None:
        """A supplier's own quantity counts only where it bids."""
        own = offer.roles.get("quantity")
        shared = next((role for role in self.table.having("quantity") if role.shared), None)
        if own and shared and own is not shared:
            given = quotes.numbers["quantity"]
            wanted = self._column(shared, priced)
            quotes.numbers["quantity"] = np.where(priced & (given > 0), given, wanted)

    def _breaks(self, quotes: Quotes, offer: Offer) -> None:
        price, role = offer.price, offer.roles.get("min_quantity")
        if price.share is not None:
            quotes.numbers["share"] = np.full(self.size, price.share)
        if price.tier:
            # A minimum order beside the columns of breaks raises those below it.
            least = quotes.number("min_quantity", 0)
            quotes.numbers["min_quantity"] = np.full(self.size, price.tier[0])
            quotes.numbers["least_order"] = np.array(least)
        elif role and self.values[role].unreadable.any() and "max_quantity" not in offer.roles:
            quotes.numbers["max_quantity"] = self.terms.range_ends(self.values[role])

    def _units_and_faults(self, quotes: Quotes, offer: Offer) -> None:
        """Reads "20 kg" and "3.50/100", and marks the prices that are no numbers."""
        if (role := offer.roles.get("quantity")) and (beside := self.values[role].unit) is not None:
            quotes.texts["unit"] = np.where(quotes.text("unit") != "", quotes.text("unit"), beside)
        fault = np.zeros(self.size, np.int64)
        for field in ("total_price", "unit_price"):
            if field not in offer.roles:
                continue
            cells = self.values[offer.roles[field]]
            wrong = cells.unreadable.copy()
            if field == "unit_price" and wrong.any():  # "Lump sum", with the price beside it
                lump = per_text(self.grid.texts[cells.codes], unit_key) == "ls"
                wrong &= ~(lump & (quotes.number("total_price") > 0))
            if field == "total_price" and "unit_price" in offer.roles and wrong.any():
                # A formula fails where the unit price that it multiplies says "no bid".
                wrong &= ~per_text(self.grid.texts[cells.codes], lambda t: t[:1] == "#", bool)
                self._note_unextended(offer, wrong & (quotes.number("unit_price") > 0))
            if cells.unit is not None:
                wrong |= self._foreign_units(quotes, cells.unit, field)
            if cells.per is not None and field == "unit_price":
                quotes.put("price_per", cells.per > 0, cells.per[cells.per > 0])
            elif cells.per is not None:
                wrong |= cells.per > 0
            quotes.numbers[field] = np.where(wrong, np.nan, cells.value)
            fault = np.where(wrong, cells.codes, np.where(cells.value > 0, 0, fault))
        if fault.any():
            quotes.texts["fault"] = self.grid.texts[fault]

    def _note_unextended(self, offer: Offer, worded: Bools) -> None:
        """A total such as "rate only" marks an option, which the file's own sum leaves out."""
        if worded.any():
            rows = (f"row {row + 1}" for row in self.body.rows[worded])
            text = (
                f"Words stand in place of a total in {self.grid.name}, and quantity × unit price "
                f"is counted: {several(rows, int(worded.sum()))}."
            )
            row, column = int(self.body.rows[worded.argmax()]), offer.roles["total_price"].index
            self.terms.findings.warn("assumed", text, self.grid, row, column)

    def _foreign_units(self, quotes: Quotes, beside: Array, field: str) -> Bools:
        """Marks words after a price that are not the unit of its row."""
        stated = quotes.text("unit")
        same = per_text(beside, unit_key) == per_text(stated, unit_key)
        known = per_text(beside, lambda unit: len(unit) > 1 and is_unit(unit), bool)
        names_it = known & (stated == "")
        quotes.texts["unit"] = np.where(names_it, beside, stated)
        return (beside != "") & ~((same | names_it) & (field == "unit_price"))

    def _currency(self, quotes: Quotes, offer: Offer) -> None:
        """The row's own word for it comes first, then the heading's, then the title's."""
        prices = [offer.roles[field] for field in PRICES[:2] if field in offer.roles]
        headed = next((role.currency for role in prices if role.currency), "")
        signed = [self.values[r] for r in prices if self.values[r].currency is not None]
        stated = quotes.texts.get("currency")
        if stated is None and not signed and not headed and not self.table.currency:
            return
        found = np.full(self.size, "", object) if stated is None else stated
        if stated is not None and len(headed) == 3:
            clash = ~per_text(stated, lambda mark: agree(mark, headed), bool) & (quotes.price > 0)
            if clash.any():
                name = self.table.reference(offer.roles["currency"])
                raise InputError(
                    f"The price in {quotes.place(int(clash.argmax()))} is headed {headed}, but its "
                    f"row says {stated[clash.argmax()]}. If the heading is right, add --column "
                    f'"ignore={name}"; if not, correct the heading.'
                )
        found = np.where(found != "", found, headed)
        for cells in signed[:1] if "unit_price" in offer.roles and len(signed) == 1 else signed:
            found = self._with_signs(found, cells, quotes)
        default = self.table.currency
        vague = per_text(found, lambda mark: agree(mark, default) and len(mark) < 3, bool)
        quotes.texts["currency"] = np.where(vague & bool(default), default, found)

    def _with_signs(self, found: Array, cells: Values, quotes: Quotes) -> Array:
        assert cells.currency is not None
        governs = cells.value == quotes.price
        signs = np.where(governs | (found == ""), cells.currency, "")
        # A number format is often left over from a template, so typed words outrank it.
        differ = np.flatnonzero((signs != found) & (signs != "") & (found != ""))
        for at in differ[~self.grid.typed[cells.codes[differ]]]:
            if not agree(signs[at], found[at]):
                raise InputError(
                    f"The price in {quotes.place(int(at))} is marked {signs[at]}, but its row or "
                    f"heading says {found[at]}. Correct one of them."
                )
        surer = np.zeros(self.size, bool)
        surer[differ] = [len(found[at]) < 3 and agree(signs[at], found[at]) for at in differ]
        return np.where((found == "") | surer, signs, found)

    def _supplier(self, quotes: Quotes, offer: Offer) -> None:
        table = self.table
        if offer.price.supplier or "supplier" not in offer.roles:
            names = np.full(self.size, offer.price.supplier or table.supplier, object)
            if table.supplier_from == "sections":
                names = np.where(self.body.sections != "", self.body.sections, names)
        else:
            names = self.grid.texts[self.cells[offer.roles["supplier"]]]
        quotes.texts["supplier"] = per_text(names, one_line if table.plain else _firm)


def _firm(text: str) -> str:
    return firm_name(text) if "\n" in text else text
