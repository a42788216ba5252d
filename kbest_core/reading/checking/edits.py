"""The user's own changes: sections left out, bids struck and prices corrected."""

import numpy as np

from kbest_core.model.errors import InputError, listed, nearest
from kbest_core.reading.extraction.findings import Findings
from kbest_core.reading.extraction.quotes import Quotes
from kbest_core.reading.keys import first_rows, name_key, number_names, of_items
from kbest_core.reading.messages import figure, one_line, quoted
from kbest_core.reading.options import Edit, ReadOptions
from kbest_core.reading.report import Section


def list_sections(quotes: Quotes, options: ReadOptions) -> tuple[Section, ...]:
    """Each section, as first spelt. Also gives all rows of an item the same "category"."""
    if "category" not in quotes.texts:
        names = []
    else:
        categories = of_items(quotes.item, quotes.texts["category"])
        key = number_names(categories)
        names = [one_line(name) for name in categories[first_rows(key)]]
        quotes.texts["category"] = np.array(names, object)[key][quotes.item]
    known = [name for name in names if name]
    skipped = {_section(wanted, known) for wanted in options.skip_sections}
    counts = np.bincount(key).tolist() if names else []
    return tuple(Section(n, c, n in skipped) for n, c in zip(names, counts, strict=True) if n)


def _section(wanted: str, known: list[str]) -> str:
    """The section of that name, or else the only one that begins so."""
    key = name_key(wanted)
    found = [name for name in known if name_key(name) == key]
    found = found or [name for name in known if key and name_key(name).startswith(key)]
    if len(found) != 1:
        raise InputError(f'No section is named "{wanted}". {nearest(wanted, known)}')
    return found[0]


def skip_sections(quotes: Quotes, sections: tuple[Section, ...], findings: Findings) -> Quotes:
    """Without the sections that the user left out."""
    skipped = [section.name for section in sections if section.skipped]
    if not skipped:
        return quotes
    if (gone := np.isin(quotes.text("category"), skipped)).all():
        raise InputError("Every section is left out. Keep at least one.")
    findings.warnings.append(f"Left out on request: {listed(map(quoted, skipped), 12)}.")
    return quotes.take(~gone)


def apply_edits(quotes: Quotes, edits: tuple[Edit, ...], findings: Findings) -> tuple[str, ...]:
    """Changes the quotes, and says in a sentence what each edit did."""
    if not edits:
        return ()
    items, firms = (
        {name_key(quotes.text(field)[row]): key[row] for row in first_rows(key) if row >= 0}
        for field, key in (("name", quotes.item), ("supplier", quotes.firm))
    )
    sentences = []
    for edit in edits:
        rows = quotes.item == items.get(name_key(edit.item), -1)
        rows &= quotes.firm == firms.get(name_key(edit.supplier), -1)
        what = f"the bid of {edit.supplier} for {edit.item}"
        if edit.min_quantity is not None:
            rows &= quotes.number("min_quantity", 0) == edit.min_quantity
            what += f" from {figure(edit.min_quantity)} units"
        if edit.share is not None:
            rows &= np.isclose(quotes.number("share"), edit.share)
            what += f" for a share of {figure(edit.share * 100)}%"
        done = _apply(quotes, np.flatnonzero(rows), edit, what)
        reason = edit.reason.strip()
        reason += "." * bool(reason and reason[-1] not in ".!?")
        sentences.append(f"{done} Reason: {reason}" if reason else done)
    findings.warnings.append(f"The bids were edited. {' '.join(sentences)}")
    return tuple(sentences)


def _apply(quotes: Quotes, rows: np.ndarray, edit: Edit, what: str) -> str:
    if not len(rows):
        return f"An edit was not applied: {what} is not among those read."
    first = int(rows[0])
    place, fault, before = quotes.place(first), quotes.text("fault")[first], quotes.price[first]
    if edit.price is not None:
        tiers = {(quotes.number("min_quantity", 0)[r], quotes.number("share", 1)[r]) for r in rows}
        if len(tiers) > 1:
            return f"An edit was not applied: {what} has several prices, and it names none."
    has_unit = "unit_price" in quotes.offers[quotes.offer[first]].roles
    by_total = np.isnan(quotes.number("unit_price")[first]) and not np.isnan(before)
    field = "unit_price" if has_unit and not by_total else "total_price"
    for name in ("unit_price", "total_price"):
        quotes.put(name, rows, np.nan)
    quotes.put("edited", rows, 1.0)
    if "fault" in quotes.texts:
        quotes.texts["fault"] = quotes.texts["fault"].copy()
        quotes.texts["fault"][rows] = ""
    if edit.price is None:
        return f"Struck {what} ({place})."
    quotes.put(field, rows[:1], edit.price)
    old = quoted(fault) if fault else "no bid" if np.isnan(before) else figure(before)
    kind = field.replace("_", " ")
    return f"Corrected the {kind} in {what} from {old} to {figure(edit.price)} ({place})."
