"""From the quotes of the chosen sheets to a checked auction."""

import numpy as np

from kbest_core.model.arrays import Array, Floats
from kbest_core.model.auction import Auction, Item, build_auction
from kbest_core.model.errors import InputError
from kbest_core.reading.checking import basis, checks, conflicts, review, tiers
from kbest_core.reading.checking.money import settle_currencies
from kbest_core.reading.checking.near_matches import note_near_matches
from kbest_core.reading.extraction.findings import Findings
from kbest_core.reading.extraction.quotes import Quotes
from kbest_core.reading.keys import first_rows, name_key, of_items, per_text, renumber
from kbest_core.reading.messages import one_line
from kbest_core.reading.options import ReadOptions

_BID_COLUMNS = (
    "unit_price",
    "total_price",
    "price_per",
    "min_quantity",
    "share",
    "capacity",
    "setup_cost",
    "delivery_probability",
)
_ITEM_TEXTS = ("description", "category", "unit", "incumbent")


def assemble(quotes: Quotes, options: ReadOptions, findings: Findings) -> Auction:
    """Settles what is left, and keeps the items that can be awarded."""
    checks.check_prices(quotes, options, findings)
    quotes = conflicts.settle_units(quotes, options, findings)
    quotes = conflicts.settle_quantities(quotes, options, findings)
    basis.derive_quantities(quotes, findings)
    basis.settle_basis(quotes, options, findings)
    quotes = conflicts.settle_prices(quotes, options, findings)
    tiers.inherit(quotes)
    checks.check_extensions(quotes, options, findings)

    quotes = quotes.take(~review.items_left_out(quotes, review.usable(quotes, findings), findings))
    if not len(quotes):
        causes = (f"{w} {findings.advice.get(w, '')}".strip() for w in findings.warnings[-3:])
        raise InputError(" ".join(["No item has a bid that can be used.", *causes]))
    about = _describe(quotes)
    quotes = tiers.complete(quotes.take(~np.isnan(quotes.price)))
    checks.check_amounts(quotes)
    settle_currencies(quotes, options, findings)
    review.note_assumptions(quotes, findings)
    review.note_competition(quotes, findings)
    note_near_matches(quotes, findings)

    items, item = renumber(quotes.item)
    firms, firm = renumber(quotes.firm)
    suppliers = quotes.text("supplier")[first_rows(quotes.firm)[firms]].tolist()
    spelling = {name_key(name): name for name in suppliers}
    about["incumbent"] = per_text(
        about["incumbent"], lambda n: spelling.get(name_key(n), one_line(n))
    )
    fields = ("name", "quantity", "description", "category", "unit", "baseline_price", "incumbent")
    return build_auction(
        [Item(*values) for values in zip(*(about[f][items].tolist() for f in fields), strict=True)],
        suppliers,
        item,
        firm,
        currency=quotes.text("currency"),
        measures={n: values for n, values in quotes.measures.items() if not np.isnan(values).all()},
        warnings=findings.warnings,
        **{field: quotes.numbers[field] for field in _BID_COLUMNS if field in quotes.numbers},
    )


def _describe(quotes: Quotes) -> dict[str, Array]:
    """The fields of each item, from whichever of its rows gives them."""
    item = quotes.item
    about = {field: of_items(item, quotes.text(field)) for field in ("name", *_ITEM_TEXTS)}
    about["description"] = np.array([one_line(text) for text in about["description"]], object)
    baseline: Floats = quotes.number("baseline_price")
    numbers = {
        "quantity": quotes.number("quantity"),
        "baseline_price": np.where(baseline > 0, baseline, np.nan),
    }
    for field, values in numbers.items():
        found = of_items(item, values)
        about[field] = np.where(np.isnan(found), np.array(None, object), found)
    return about
