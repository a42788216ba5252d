"""The stated limits. Past one of them, work is refused before it starts."""

from kbest_core.model.errors import LimitError

FILE_BYTES = 200_000_000
UNPACKED_BYTES = 1_000_000_000
SHEET_CELLS = 30_000_000
ROWS = 2_000_000
ITEMS = 100_000
SUPPLIERS = 1_000
ITEM_SUPPLIER_PAIRS = 5_000_000
SHARES = 1_000
UNITS = 20_000  # lots of one item that is cut into single units
GRAPH_CELLS = 20_000_000  # items x suppliers x lots
GRAPH_EDGES = 5_000_000_000
EACH_TERMS = 150_000_000  # suppliers x lines, for a rule on each winner; eight bytes each
K = 10_000_000
QUANTITY = 10**12
AMOUNT = 10**15  # of one award, in the smallest unit of money; floats hold this exactly
EVENT_BYTES = 500_000_000  # of a saved event, packed or unpacked
MANIFEST_BYTES = 30_000_000  # of its scenarios and shortlist
EVENT_FILES = 10_000


def require(value: float, limit: int, what: str, remedy: str) -> None:
    """Refuses a value past its limit, naming both."""
    if value > limit:
        raise LimitError(f"{what} is {value:,.0f}, and the limit is {limit:,}. {remedy}")
