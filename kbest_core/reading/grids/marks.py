"""What a workbook shows its reader, and the workbook library leaves out."""

from dataclasses import dataclass

UNCALCULATED = "#UNCALCULATED"


@dataclass(frozen=True)
class Marks:
    """Places count from 0."""

    area: int = 0  # found only where it may be past the limit
    errors: tuple[tuple[int, int, str], ...] = ()
    currencies: tuple[tuple[int, int, str], ...] = ()  # shown by a cell's number format
    hidden_rows: tuple[int, ...] = ()
    hidden_columns: tuple[int, ...] = ()
