"""What a workbook shows its reader, and the workbook library leaves out."""

from dataclasses import dataclass, field

from kbest_core.model.arrays import Ints

UNCALCULATED = "#UNCALCULATED"


@dataclass(frozen=True)
class Marks:
    """Places count from 0."""

    area: int = 0  # found only where it may be past the limit
    errors: tuple[tuple[int, int, str], ...] = ()
    # By currency: the rows and the columns of the cells whose number format shows it.
    currencies: dict[str, Ints] = field(default_factory=dict)
    hidden_rows: tuple[int, ...] = ()
    hidden_columns: tuple[int, ...] = ()
