"""Reads exports with a library other than the one that wrote them."""

from decimal import Decimal
from itertools import dropwhile, takewhile


def table_of(sheet, first_heading):
    """The rows under the headings that start so, by heading and without its currency."""
    rows = sheet.iter_rows(values_only=True)
    headings, *body = dropwhile(
        lambda row: not str(row[0]).startswith(first_heading + " (") and row[0] != first_heading,
        rows,
    )
    names = [str(heading).split(" (")[0] for heading in headings]
    filled = takewhile(lambda row: any(cell is not None for cell in row), body)
    return [dict(zip(names, row, strict=True)) for row in filled]


def cents(number):
    """A numeric cell as the decimal that it shows in full, so that sums are exact."""
    assert isinstance(number, int | float)
    return Decimal(repr(number))


def as_shown(number, form):
    """A number as a spreadsheet shows it in one of our formats."""
    digits = form.partition(".")[2].count("0")
    return f"{number:,.{digits}{'%' if form.endswith('%') else 'f'}}"
