"""Decides which cells are prices, and refuses those that cannot be."""

import numpy as np

from kbest_core.model import limits
from kbest_core.model.arrays import Bools
from kbest_core.reading import questions
from kbest_core.reading.extraction.findings import Findings
from kbest_core.reading.extraction.quotes import Quotes
from kbest_core.reading.grids.marks import UNCALCULATED
from kbest_core.reading.keys import per_text
from kbest_core.reading.language import vocabulary as v
from kbest_core.reading.language.words import words
from kbest_core.reading.layout.prices import basis_question
from kbest_core.reading.messages import figure, quoted, several
from kbest_core.reading.options import Edit, ReadOptions
from kbest_core.reading.questions import Choice, QuestionError


def no_bid(quotes: Quotes, rows: Bools) -> None:
    """Takes the prices from these quotes."""
    if rows.any():
        for field in ("unit_price", "total_price"):
            quotes.put(field, rows, np.nan)


def settle_blanks(quotes: Quotes) -> None:
    """A zero that only fills a form is no price: beside a lump sum, or as a blank's extension."""
    unit, total = quotes.number("unit_price"), quotes.number("total_price")
    if (lump_sum := (unit == 0) & (total > 0)).any():
        quotes.put("unit_price", lump_sum, np.nan)
    formula = quotes.where(lambda offer: "unit_price" in offer.roles and not offer.table.plain)
    no_bid(quotes, formula & np.isnan(unit) & (total == 0))


def check_prices(quotes: Quotes, options: ReadOptions, findings: Findings) -> None:
    """Leaves a price only where there is a bid."""
    fault, price = quotes.text("fault"), quotes.price
    wrong = (fault != "") | (price < 0)

    def shown(at: int) -> str:
        return quoted(fault[at]) if fault[at] else figure(price[at])

    if wrong.any() and not options.answers.get("unreadable"):
        rows = np.flatnonzero(wrong)
        at = int(rows[0])
        cause = "is not a price" if fault[at] else "is a negative price"
        if fault[at] == UNCALCULATED:
            cause = "is a formula with no result: open the workbook, and save it again"
        elif options.decimal and fault[at] and any(c.isdigit() for c in fault[at]):
            cause += f' with "{options.decimal}" as the decimal mark'
        more = several((f"{shown(r)} ({quotes.who(r)})" for r in rows[1:]), len(rows) - 1)
        raise QuestionError(
            f"{shown(at)} in {quotes.place(at)}, from {quotes.who(at)}, {cause}. "
            f"{f'Nor can these be used: {more}. ' if more else ''}"
            "Correct it in the file, or count it as no bid.",
            _remedies(quotes, at, options),
        )
    warning = "Cells that are not prices were counted as no bid"
    findings.flag("unreadable", quotes, wrong, lambda at: f"{shown(at)} is no price.", warning)
    no_bid(quotes, wrong)

    zero = (quotes.price == 0) & np.isnan(quotes.number("edited"))
    zero &= quotes.number("quantity") != 0
    if options.zero == "free":
        findings.flag("zero_price", quotes, zero, "The price is zero: it is free.")
    else:
        warning = "A price of zero was counted as no bid"
        advice = "If it is a price, add --zero free."
        findings.flag("zero_price", quotes, zero, "Zero is no bid.", warning, advice=advice)
        no_bid(quotes, zero)

    if "status" in quotes.texts:
        status = quotes.texts["status"]
        out = per_text(status, lambda text: " ".join(words(text)) in v.REJECTED, bool)
        out &= ~np.isnan(quotes.price) & np.isnan(quotes.number("edited"))
        warning = "Bids were left out for their status, such as withdrawn or rejected"
        findings.flag("status", quotes, out, lambda at: f"It is {quoted(status[at])}.", warning)
        no_bid(quotes, out)


def _remedies(quotes: Quotes, at: int, options: ReadOptions) -> list[Choice]:
    tier, share = (quotes.number(field)[at] for field in ("min_quantity", "share"))
    strike = Edit(
        item=quotes.text("name")[at],
        supplier=quotes.text("supplier")[at],
        min_quantity=None if np.isnan(tier) else float(tier),
        share=None if np.isnan(share) else float(share),
    )
    free = strike.model_copy(update={"price": 0.0})
    return [
        questions.answer(options, "unreadable", "no_bid", "Count all such cells as no bid"),
        Choice("Strike this bid", options.with_edit(strike)),
        Choice("This one costs nothing", options.with_edit(free)),
    ]


def check_extensions(quotes: Quotes, options: ReadOptions, findings: Findings) -> None:
    """With both prices, the unit price governs. If they seldom agree, something is misread."""
    unit, total = quotes.number("unit_price"), quotes.number("total_price")
    both = ~np.isnan(unit) & ~np.isnan(total)
    if not both.any():
        return
    extension = quotes.each * quotes.units
    # A tier's total may be for the quantity at its break.
    at_break = quotes.each * quotes.number("min_quantity")
    slack = 0.00501 + 1e-9 * total
    differs = both & (np.abs(extension - total) > slack) & ~(np.abs(at_break - total) <= slack)
    far = differs & (np.abs(extension - total) > 0.02 * total + 0.005 * quotes.units)

    def sum_(at: int) -> str:
        per = quotes.number("price_per", 1)[at]
        return (
            f"{figure(quotes.units[at])} × {figure(unit[at])}{f' / {figure(per)}' * bool(per != 1)}"
            f" is {extension[at]:,.2f}, and the file says {total[at]:,.2f}."
        )

    basis = options.answers.get("basis")
    if not basis and not quotes.plain and far.sum() > max(both.sum() / 2, 2):
        at = int(far.argmax())
        question = basis_question("", options)
        raise QuestionError(
            f"Most totals are not quantity × unit price. In {quotes.place(at, 'total_price')}, "
            f"{sum_(at)} A discount, a price per 100 or another quantity may be at work. Which "
            "price counts?",
            question.choices,
        )
    governs = "total" if basis == "total_price" else "unit price"
    warning = f"Totals disagree with quantity × unit price, and the {governs} is used"
    findings.flag("extension", quotes, differs, sum_, warning, at="total_price")
    quotes.put("unit_price" if basis == "total_price" else "total_price", both, np.nan)


def check_amounts(quotes: Quotes) -> None:
    """Refuses a line too large to be held exactly."""
    amounts = np.nan_to_num(np.fmax(quotes.price, quotes.each * quotes.units))
    at = int(amounts.argmax())
    what = f"The amount from {quotes.who(at)}, in {quotes.place(at)},"
    remedy = "Check the price, or quote in thousands."
    limits.require(min(amounts[at], 1e30), limits.AMOUNT // 100, what, remedy)
