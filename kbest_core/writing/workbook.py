"""The workbook that goes to the committee."""

from collections.abc import Sequence
from dataclasses import replace

from kbest_core.analysis.comparison import Figure
from kbest_core.analysis.picks import Entry
from kbest_core.analysis.prices import Price
from kbest_core.analysis.summary import beyond_name, supplies
from kbest_core.model import limits
from kbest_core.model.award import Award
from kbest_core.model.numbers import counted
from kbest_core.writing.decision import Decision, Remark, caveats, missing_price
from kbest_core.writing.rows import FIXED_COST, Row, Rows
from kbest_core.writing.sheets import (
    COUNT,
    PERCENT,
    Book,
    Cell,
    Column,
    Sheet,
    fitting_format,
    money_format,
    percent_format,
)

MOST_AWARDS = 10_000
MOST_LINES = 300_000
SIDE_BY_SIDE = 12
_WARNINGS_IN_SIGHT = 5


def require_room(awards: int, lines: int) -> None:
    """Refuses what would be too large to open and send."""
    remedy = "Export fewer awards, or a CSV file."
    limits.require(awards, MOST_AWARDS, "The number of awards in the workbook", remedy)
    limits.require(lines, MOST_LINES, "The number of lines in the workbook", remedy)


def workbook(decision: Decision) -> bytes:
    """Every amount is a value, not a formula, so the file says the same wherever it is opened."""
    offered = decision.comparison.offered
    require_room(len(offered), sum(len(award.table) for _, award in offered))
    return _Writer(decision).write()


def _standing(entry: Entry) -> str:
    marks = {
        "recommended": entry.recommended,
        "tied": entry.tied,
        "no longer on offer": entry.award is None,
        entry.breaks: entry.broken,
    }
    return ", ".join(mark for mark, true in marks.items() if true)


class _Writer:
    def __init__(self, decision: Decision) -> None:
        self.decision, self.pricing = decision, decision.pricing
        self.book, self.rows = Book(decision.title), Rows(decision.pricing)
        self.money = money_format(self.pricing.decimals)
        whole = decision.comparison
        self.first = replace(whole, entries=whole.entries[:SIDE_BY_SIDE])
        self.cut = ""
        if len(whole.entries) > SIDE_BY_SIDE:
            self.cut = f"The first {SIDE_BY_SIDE} of {len(whole.entries):,} awards."

    def write(self) -> bytes:
        self.summary()
        if self.first.offered:
            self.comparison()
            self.by_item()
        self.lines()
        lead = self.decision.comparison.lead
        if lead and lead.award:
            self.orders(lead, lead.award)
        self.rules()
        self.reading()
        self.record()
        return self.book.finish()

    def start(self, name: str, heading: str, *notes: str) -> Sheet:
        sheet = self.book.sheet(name)
        sheet.heading(heading)
        for note in notes:
            sheet.note(note)
        return sheet

    def amounts(self, heading: str, values: Sequence[Cell]) -> Column:
        return Column(self.first.titled(heading), values, self.money)

    def form(self, figure: Figure, value: float | None) -> str:
        """The format that shows a value as the page does."""
        if figure.kind == "percent":
            return percent_format(value or 0)
        return {"money": self.money, "count": COUNT, "number": "0.00"}[figure.kind]

    def summary(self) -> None:
        decision, entries = self.decision, self.decision.comparison.entries
        sheet = self.start("Summary", decision.title)
        sheet.note(decision.answer, strong=True)
        if warnings := decision.record.warnings:
            sheet.note(f"See {counted(len(warnings), 'warning')} under the table.")
        figures = decision.comparison.figures
        columns = [
            Column("Award", [entry.name for entry in entries]),
            *(
                Column(self.first.heading(f), f.values, [self.form(f, v) for v in f.values])
                for f in figures
            ),
        ]
        if any(standings := [_standing(entry) for entry in entries]):
            columns.append(Column("Standing", standings))
        sheet.table(columns, freeze=True)
        for entry in entries:
            if about := f"{caveats(entry)} {entry.note}".strip():
                sheet.note(f"{entry.name}. {about}")
        for note in (*decision.notes, decision.record.proof):
            sheet.note(note)
        for warning in warnings[:_WARNINGS_IN_SIGHT]:
            sheet.note(f"Warning: {warning}", strong=True)
        if (more := len(warnings) - _WARNINGS_IN_SIGHT) > 0:
            sheet.note(f"The Reading sheet has {counted(more, 'more warning')}.", strong=True)

    def comparison(self) -> None:
        first, rules = self.first, self.first.problem.rules
        sheet = self.start("Comparison", "The awards side by side", self.cut)

        def block(heading: str, labels: list[str], figures: list[Figure]) -> list[Column]:
            columns = [Column(heading, labels)]
            for at, entry in enumerate(first.entries):
                forms = [self.form(figure, figure.values[at]) for figure in figures]
                columns.append(Column(entry.name, [f.values[at] for f in figures], forms))
            return columns

        labels = [self.first.heading(figure) for figure in first.figures]
        sheet.table(block("Measure", labels, first.figures), freeze=True, filters=False)
        parts = first.parts_of_cost
        sheet.table(block(self.first.titled("Spend"), [p.label for p in parts], parts), totals=1)
        if rules:
            by_entry = zip(first.entries, *map(first.verdicts, rules), strict=True)
            verdicts = (Column(entry.name, own, "@") for entry, *own in by_entry)
            sheet.table([Column("Rule", [rule.label for rule in rules]), *verdicts])

    def by_item(self) -> None:
        items, offered = self.pricing.auction.items, self.first.offered
        sheet = self.start("By item", "Who supplies each item", self.cut)
        each = [supplies(award) for _, award in offered]
        ends = ["Fixed costs"] * any(award.fixed_cost for _, award in offered) + ["Cost"]
        blanks = [""] * len(ends)
        columns = [Column("Item", [item.name for item in items] + ends)]
        if any(described := [beyond_name(item) for item in items]):
            columns.append(Column("Description", described + blanks))
        if len(each) > 1:
            differs = ["yes" * (len({x.who for x in row}) > 1) for row in zip(*each, strict=True)]
            columns.append(Column("Differs", differs + blanks))
        for (entry, award), own in zip(offered, each, strict=True):
            costs = [supply.cost for supply in own] + [award.fixed_cost, award.cost][-len(ends) :]
            columns.append(Column(entry.name, [supply.who for supply in own] + blanks))
            columns.append(self.amounts("Cost", costs))
        sheet.table(columns, totals=1, freeze=True, filters=False)

    def line_columns(self, rows: Sequence[Row], *, order: bool = False) -> list[Column]:
        """The columns that these rows have a use for. An order shows no adjustment."""

        def values(name: str) -> list[Cell]:
            return [getattr(row, name) for row in rows]

        def number(heading: str, name: str, least: int = 0) -> Column:
            return Column(heading, cells := values(name), fitting_format(cells, least))

        converted = any(row.exchange_rate not in (None, 1) for row in rows)
        adjusted = any(row.cost != row.evaluated_cost for row in rows)
        columns = [
            Column("Item", ["Fixed cost" if r.kind == FIXED_COST else r.item for r in rows]),
            Column("Description", values("description")),
            None if order else Column("Supplier", values("supplier")),
            Column("Share", values("share"), PERCENT),
            number("Units", "units"),
            Column("Unit", values("unit")),
            number("Quoted price", "quoted_price", 2),
            Column("Quoted in", values("quoted_currency")),
            Column("Price basis", values("price_basis")),
            number("Set-up, as quoted", "setup_cost", 2),
            number("Exchange rate", "exchange_rate") if converted else None,
            self.amounts("Cost", values("cost")),
        ]
        if adjusted and not order:
            columns.append(self.amounts("Evaluated cost", values("evaluated_cost")))
        return [
            c for c in columns if c and (not rows or any(v not in (None, "") for v in c.values))
        ]

    def lines(self) -> None:
        named = [(e.name, r) for e, a in self.decision.comparison.offered for r in self.rows.of(a)]
        columns = self.line_columns([row for _, row in named])
        awards = Column("Award", [name for name, _ in named])
        self.book.sheet("Lines").table([awards, *columns], freeze=True)

    def orders(self, lead: Entry, award: Award) -> None:
        by_winner: dict[str, list[Row]] = {}
        for row in self.rows.of(award):
            by_winner.setdefault(row.supplier, []).append(row)
        if lead.recommended:
            basis = f"Under the recommended award, “{lead.name}”."
        else:
            basis = f"A draft under “{lead.name}”. No award is marked as recommended."
        for supplier, rows in sorted(by_winner.items(), key=lambda pair: -award.spend[pair[0]]):
            cost = sum(round(row.cost * self.pricing.scale) for row in rows) / self.pricing.scale
            total = Row("total", "Total", "", "", None, None, "", cost, cost)
            sheet = self.start(f"Order - {supplier}", f"Order for {supplier}", basis)
            sheet.table(self.line_columns([*rows, total], order=True), totals=1, freeze=True)

    def rules(self) -> None:
        if not self.first.problem.rules:
            self.start("Rules", "Rules and their prices", "No rules are in force.")
            return
        sheet = self.start("Rules", "Rules and their prices", self.decision.price_note())
        rows, headings = self.decision.rule_prices(), self.decision.price_headings

        def cell(price: Price | None) -> Cell:
            if price is None:
                return None
            return missing_price(price) if price.amount is None else price.amount

        proven = ["yes" if all(p.proven for p in row[1:] if p) else "no" for row in rows]
        columns = [
            Column("Rule", [name for name, _, _ in rows]),
            self.amounts(headings[0], [cell(alone) for _, alone, _ in rows]),
            self.amounts(headings[1], [cell(without) for _, _, without in rows]),
            Column("Proven", proven),
        ]
        sheet.table(columns, totals=int(self.decision.prices is not None), freeze=True)

    def reading(self) -> None:
        record = self.decision.record
        places = {finding.text: finding.place for finding in reversed(record.findings)}
        remarks = [
            *(Remark("Warning", places.get(text, ""), text) for text in record.warnings),
            *(Remark("Edit", "", text) for text in record.edits),
            *record.other_findings,
        ]
        sheet = self.start("Reading", "Warnings, edits and findings from reading the bids")
        if not remarks:
            sheet.note("There were none.")
            return
        headings = ("Kind", "Place", "What")
        cells = zip(headings, zip(*remarks, strict=True), strict=True)
        sheet.table([Column(heading, values) for heading, values in cells], freeze=True)
        sheet.widen(2, 100)

    def record(self) -> None:
        sheet = self.start("Record", "What this was made from")
        # A row shows some 25 lines at most, so the scenario takes one for each of its tables.
        facts = [
            ("" if at else label, part)
            for label, text in self.decision.record.facts(self.pricing)
            for at, part in enumerate(text.split("\n\n"))
        ]
        labels, texts = zip(*facts, strict=True)
        sheet.table([Column("Fact", labels), Column("Value", texts)], freeze=True, filters=False)
        sheet.widen(1, 80)
