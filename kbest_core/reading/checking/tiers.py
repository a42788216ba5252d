"""Completes the rows of each bid: tiers inherit, and ranges become capacities."""

import numpy as np

from kbest_core.model.arrays import Array, Ints
from kbest_core.model.errors import InputError
from kbest_core.reading.extraction.quotes import Quotes
from kbest_core.reading.keys import combine, first_rows, last_marked

_INHERITED = ("price_per", "capacity", "setup_cost", "delivery_probability")


def inherit(quotes: Quotes) -> None:
    """Fills each blank from the bid's nearest lower tier, or else its nearest higher one."""
    fields = [field for field in _INHERITED if field in quotes.numbers]
    columns = [(quotes.numbers, field) for field in fields]
    columns += [(quotes.measures, name) for name in quotes.measures]
    columns = [(held, name) for held, name in columns if np.isnan(held[name]).any()]
    no_currency = "currency" in quotes.texts and (quotes.texts["currency"] == "").any()
    if not columns and not no_currency:
        return
    bid = quotes.bid
    order = np.lexsort((quotes.number("share", 1), quotes.number("min_quantity", 0), bid))
    if (np.diff(bid[order]) > 0).all():
        return
    for held, name in columns:
        held[name] = _nearest(held[name], ~np.isnan(held[name]), bid, order)
    if no_currency:
        marks = quotes.texts["currency"]
        quotes.texts["currency"] = _nearest(marks, marks != "", bid, order)


def _nearest(values: Array, given: Array, bid: Ints, order: Ints) -> Array:
    values, given = values.copy(), given.copy()
    for rows in (order, order[::-1]):
        before = last_marked(given[rows])
        takes = ~given[rows] & (before >= 0) & (bid[rows[before]] == bid[rows])
        values[rows[takes]] = values[rows[before[takes]]]
        given[rows[takes]] = True
    return values


def complete(quotes: Quotes) -> Quotes:
    """For quotes that all have a price."""
    if not {"least_order", "max_quantity", "share"} & set(quotes.numbers):
        return quotes
    bid = combine(quotes.bid)
    if "max_quantity" in quotes.numbers:
        # The end of the last tier is a capacity. The others end where the next begins.
        end = _largest(bid, quotes.numbers["max_quantity"])[bid]
        closed = (end >= _largest(bid, quotes.number("min_quantity", 0))[bid]) & (end > 0)
        quotes.put("capacity", closed, np.fmin(quotes.number("capacity"), end)[closed])
    if "share" in quotes.numbers:
        _complete_shares(quotes, bid)
    if "least_order" in quotes.numbers:
        start, least = quotes.number("min_quantity", 0), quotes.number("least_order", 0)
        reached = _largest(bid, np.where(start <= least, start, np.nan))[bid]
        quotes.numbers["min_quantity"] = np.maximum(start, least)
        quotes = quotes.take(~(start < reached))
    return quotes


def _largest(key: Ints, values: Array) -> Array:
    found = np.full(key.max() + 1, np.nan)
    np.fmax.at(found, key, values)
    return found


def _complete_shares(quotes: Quotes, bid: Ints) -> None:
    by_share = (first_rows(bid, ~np.isnan(quotes.numbers["share"])) >= 0)[bid]
    if (both := by_share & (quotes.number("min_quantity", 0) > 1)).any():
        at = int(both.argmax())
        raise InputError(
            f"The bid of {quotes.who(at)} has both shares and a minimum quantity "
            f"({quotes.place(at, 'min_quantity')}). Price it one way or the other."
        )
    # A row that names no share, beside rows that do, is for the whole item.
    quotes.put("share", by_share & np.isnan(quotes.numbers["share"]), 1.0)
    if "min_quantity" in quotes.numbers:
        quotes.put("min_quantity", by_share, np.nan)
