"""Sets apart the prices that are the buyer's own: an estimate, or a lowest price."""

import numpy as np

from kbest_core.model.arrays import Array, Bools
from kbest_core.reading.checking import checks
from kbest_core.reading.extraction.findings import Findings
from kbest_core.reading.extraction.quotes import Quotes
from kbest_core.reading.keys import combine, first_rows, name_key, of_items
from kbest_core.reading.language import vocabulary as v
from kbest_core.reading.language.names import (
    either_firm_or_estimate,
    hints_at_estimate,
    is_cost_plan,
    reference_kind,
)
from kbest_core.reading.language.words import is_no_bid, words
from kbest_core.reading.options import ReadOptions

_DECLINES = {"bid", "quote", "quoted", "offer", "offered", "declined", "regret", "nb", "angebot"}


def set_apart_estimates(
    quotes: Quotes, options: ReadOptions, findings: Findings, literal: bool
) -> bool:
    """Makes an estimate the baseline, and takes the prices from it and from any summary.

    Their rows stay, to describe their items. Returns whether the bids overruled a name.
    """
    first = first_rows(quotes.firm)
    names = quotes.text("supplier")[first]
    chosen = {offer.price.supplier for offer in quotes.offers if offer.price.forced}
    chosen &= {meaning.supplier.strip() for meaning in options.meanings}
    answered = "doubtful" in options.answers
    by_name = _kinds_by_name(quotes, names, chosen, answered)
    kinds = by_name.copy()
    if not (literal or answered or quotes.plain):
        corrected = {name_key(edit.supplier) for edit in options.edits if edit.price is not None}
        for firm, name in enumerate(names):
            if name not in chosen and (by_name[firm] or name_key(name) not in corrected):
                kinds[firm] = _kind_by_bids(quotes, firm, name, by_name)
    for firm in np.flatnonzero(first_rows(quotes.firm, quotes.price > 0) >= 0).tolist():
        if kinds[firm] or not (answered or names[firm] in chosen):
            _report(quotes, int(first[firm]), kinds[firm], findings)
    settled = dict(zip(map(name_key, names), kinds, strict=True))
    for table in quotes.tables:
        for role in table.roles:
            role.kind = settled.get(name_key(role.supplier))
    _take_prices(quotes, (kinds == "estimate")[quotes.firm], (kinds != "")[quotes.firm])
    return bool((kinds != by_name).any())


def _kinds_by_name(quotes: Quotes, names: Array, chosen: set[str], answered: bool) -> Array:
    """For each supplier, its `reference_kind`."""
    sure = quotes.plain or answered
    kinds = np.array(["" if n in chosen else reference_kind(n, sure) for n in names], object)
    if quotes.plain:  # names are kept as typed, short of one that no firm could have
        kinds[[not set(words(name)) & v.ESTIMATORS for name in names]] = ""
    for firm in np.flatnonzero(kinds == "summary"):
        # "Low bidder" beside "Second bidder" is a firm, unless it only copies others' prices.
        if "bidder" in words(names[firm]) and not _copies_others(quotes, quotes.firm == firm):
            kinds[firm] = ""
    return kinds


def _copies_others(quotes: Quotes, own: Bools) -> bool:
    price, priced = combine(quotes.item, quotes.price), quotes.price > 0
    copied = np.isin(price[own & priced], price[~own])
    return bool(copied.sum() >= 0.9 * len(copied))


def _kind_by_bids(quotes: Quotes, firm: int, name: str, by_name: Array) -> str:
    """An estimate stands apart from the bidders, and never declines an item."""
    if is_cost_plan(name):
        return "estimate"
    if not (word := either_firm_or_estimate(name)):
        return by_name[firm]
    own, priced = quotes.firm == firm, quotes.price > 0
    bidders = [f for f in np.unique(quotes.firm[priced]).tolist() if f != firm and not by_name[f]]
    if not bidders:
        return by_name[firm]
    table = quotes.offers[quotes.offer[own.argmax()]].table
    listed_as_one = table.supplier_from in ("column", "label", "sections")
    among_them = listed_as_one or bidders[0] < firm < bidders[-1]
    if (among_them and word in v.OFTEN_FIRMS) or _declines(quotes, own & ~priced):
        # A currency of its own would need a rate that a saved event lacks.
        marks = quotes.text("currency")
        return "" if set(marks[own & priced]) <= set(marks[~own & priced]) else by_name[firm]
    return by_name[firm] or "estimate" * _is_only_estimate(quotes, firm, bidders)


def _is_only_estimate(quotes: Quotes, firm: int, bidders: list[int]) -> bool:
    """Whether it prices most items, has no rival as the estimate, and is not named as firms are.

    Initials alone prove nothing: they stand out only among names with a legal form.
    """
    own, priced = quotes.firm == firm, quotes.price > 0
    names = quotes.text("supplier")[first_rows(quotes.firm)]
    in_full = sum(bool(set(words(names[f])[1:]) & v.LEGAL_FORMS) for f in bidders)
    thorough = len(set(quotes.item[own & priced])) > len(set(quotes.item[priced])) / 2
    has_one = any(reference_kind(other, sure=True) for other in names)
    return thorough and 2 * in_full >= len(bidders) and not has_one


def _declines(quotes: Quotes, blanks: Bools) -> bool:
    """Whether one of these cells says "no bid". A dash or "N/A" could be anybody's."""
    for at in np.flatnonzero(blanks)[:200].tolist():
        grid, row, column = quotes.cell(at, "unit_price")
        text = grid.texts[grid.codes[row, column]]
        if is_no_bid(text) and set(words(text)) & _DECLINES:
            return True
    return False


def _report(quotes: Quotes, at: int, kind: str, findings: Findings) -> None:
    name, (grid, _, column) = quotes.text("supplier")[at], quotes.cell(at)
    if kind:
        what = "the baseline for savings" if kind == "estimate" else "a summary of the others"
        advice = "If it is a supplier, add --answer doubtful=suppliers."
        advice *= not reference_kind(name, sure=True)
        text = f'"{name}" is read as {what}, not as a bid.'
        findings.warn("not_supplier", text, grid, None, column, advice)
    elif reference_kind(name) == "estimate" or (
        not quotes.plain and (hints_at_estimate(name) or either_firm_or_estimate(name))
    ):
        text = f'"{name}" counts as a supplier, and can win. If it is not one, exclude it.'
        findings.warn("assumed", text, grid, None, column)


def _take_prices(quotes: Quotes, estimate: Bools, gone: Bools) -> None:
    if estimate.any():
        each = np.where(estimate & (quotes.each > 0), quotes.each, np.nan)
        # Prices that a total stands for are not exact in binary.
        stated, each = quotes.number("baseline_price"), np.round(each, 10)
        known = of_items(quotes.item, stated)
        baseline = np.where(np.isnan(known), of_items(quotes.item, each), known)
        quotes.numbers["baseline_price"] = baseline[quotes.item]
    checks.no_bid(quotes, gone)
    if "fault" in quotes.texts:
        quotes.texts["fault"] = np.where(gone, "", quotes.texts["fault"])
