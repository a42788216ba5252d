"""Sets apart the prices that are the buyer's own: an estimate, or a lowest price."""

import numpy as np

from kbest_core.model.arrays import Bools
from kbest_core.reading.checking import checks
from kbest_core.reading.extraction.findings import Findings
from kbest_core.reading.extraction.quotes import Quotes
from kbest_core.reading.keys import combine, first_rows, of_items
from kbest_core.reading.language import vocabulary as v
from kbest_core.reading.language.names import hints_at_estimate, reference_kind
from kbest_core.reading.language.words import words
from kbest_core.reading.options import ReadOptions


def find_references(
    quotes: Quotes, options: ReadOptions, findings: Findings
) -> tuple[Bools, Bools]:
    """Marks the quotes that are an estimate, and those that sum up others, as a lowest price."""
    sure = quotes.plain or "doubtful" in options.answers
    chosen = {offer.price.supplier for offer in quotes.offers if offer.price.forced}
    chosen &= {meaning.supplier.strip() for meaning in options.meanings}
    first = first_rows(quotes.firm)
    names = quotes.text("supplier")[first]
    kinds = np.array(["" if n in chosen else reference_kind(n, sure) for n in names], object)
    if quotes.plain:  # names are kept as typed, short of one that no firm could have
        kinds[[not set(words(name)) & v.ESTIMATORS for name in names]] = ""
    for firm in np.flatnonzero(kinds == "summary"):
        # "Low bidder" beside "Second bidder" is a firm, unless it only copies others' prices.
        if "bidder" in words(names[firm]) and not _copies_others(quotes, quotes.firm == firm):
            kinds[firm] = ""
    has_prices = first_rows(quotes.firm, quotes.price > 0) >= 0
    for kind, what in (("estimate", "the baseline"), ("summary", "a summary of the other prices")):
        for firm in np.flatnonzero((kinds == kind) & has_prices):
            text = f'"{names[firm]}" was taken for {what}, and not for a supplier.'
            advice = "If it is one, add --answer doubtful=suppliers."
            advice *= not reference_kind(names[firm], sure=True)
            grid, _, column = quotes.cell(int(first[firm]))
            findings.warn("not_supplier", text, grid, None, column, advice)
    for firm in np.flatnonzero((kinds == "") & has_prices):
        confirmed = names[firm] in chosen or "doubtful" in options.answers
        hinted = reference_kind(names[firm]) == "estimate"
        if not confirmed and (hinted or (not quotes.plain and hints_at_estimate(names[firm]))):
            text = f'"{names[firm]}" was taken for a supplier, and can win. Check that it is one.'
            grid, _, column = quotes.cell(int(first[firm]))
            findings.warn("assumed", text, grid, None, column)
    return (kinds == "estimate")[quotes.firm], (kinds == "summary")[quotes.firm]


def _copies_others(quotes: Quotes, own: Bools) -> bool:
    price, priced = combine(quotes.item, quotes.price), quotes.price > 0
    copied = np.isin(price[own & priced], price[~own])
    return bool(copied.sum() >= 0.9 * len(copied))


def take_estimates(quotes: Quotes, estimate: Bools, summary: Bools) -> Quotes:
    """Makes an estimate the baseline. Its rows stay without a price, to describe their items."""
    if estimate.any():
        each = np.where(estimate & (quotes.each > 0), quotes.each, np.nan)
        # Prices that a total stands for are not exact in binary.
        stated, each = quotes.number("baseline_price"), np.round(each, 10)
        known = of_items(quotes.item, stated)
        baseline = np.where(np.isnan(known), of_items(quotes.item, each), known)
        quotes.numbers["baseline_price"] = baseline[quotes.item]
    gone = estimate | summary
    checks.no_bid(quotes, gone)
    if "fault" in quotes.texts:
        quotes.texts["fault"] = np.where(gone, "", quotes.texts["fault"])
    return quotes
