"""Reading bids: bytes -> grid of cells -> layout -> checked auction, with a report.

`read_bids` gives an auction. `read` also gives the report, and `survey` gives what can be known
of a file that `read` refuses. Every ambiguity raises `QuestionError`, whose choices each hold
the options that answer it.

Messages name these command-line options. Each sets one field of `ReadOptions`:

=========================  ===============================================
``--sheet NAME``           ``sheet``; ``*`` joins every sheet with bids
``--column FIELD=HEADING`` ``columns[FIELD]``; may be repeated
``--where HEADING=VALUE``  ``where[HEADING]``; may be repeated
``--decimal CHAR``         ``decimal``
``--encoding NAME``        ``encoding``
``--zero free``            ``zero``
``--header-row N``         ``header_row``, counted from 1
``--skip-section NAME``    ``skip_sections``; may be repeated
``--answer TOPIC=CHOICE``  ``answers[TOPIC]``; may be repeated; see `ANSWERS`
=========================  ===============================================

Build options from a user's words with ``ReadOptions().changed(...)``, which raises `InputError`.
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
