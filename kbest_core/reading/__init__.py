"""Reading bids, in four stages. Each imports only those before it, and `pipeline` runs them.

1. `grids`: the bytes of a file, to a grid of cells for each sheet.
2. `layout`: a grid, to its tables, with a meaning for every column.
3. `extraction`: tables, to quotes, which are alike whatever the layout was.
4. `checking`: quotes, to a checked auction.

All of them use `language`, which knows what headings, names and signs say.

`read_bids` gives an auction, `read` adds the `Report`, and `survey` reports on a file that `read`
refuses. `ReadOptions` holds the user's choices. A file that can be read in two ways raises
`QuestionError`, whose choices each hold the options that answer it.
"""

from kbest_core.reading.checking.money import in_base_dollars
from kbest_core.reading.options import ANSWERS, FIELDS, Edit, Meaning, ReadOptions
from kbest_core.reading.pipeline import read, read_bids, survey
from kbest_core.reading.questions import Choice, QuestionError
from kbest_core.reading.report import (
    Column,
    Finding,
    Reading,
    Report,
    Section,
    Sheet,
    SupplierTotal,
    column_letter,
)
from kbest_core.reading.source import SUFFIXES, Source

__all__ = [
    "ANSWERS",
    "FIELDS",
    "SUFFIXES",
    "Choice",
    "Column",
    "Edit",
    "Finding",
    "Meaning",
    "QuestionError",
    "ReadOptions",
    "Reading",
    "Report",
    "Section",
    "Sheet",
    "Source",
    "SupplierTotal",
    "column_letter",
    "in_base_dollars",
    "read",
    "read_bids",
    "survey",
]
