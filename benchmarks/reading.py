"""Times reading a long CSV against `pandas.read_csv(dtype=str)`, as ratios within one run."""

import io
import time
from collections.abc import Callable

import numpy as np
import pandas as pd

from kbest_core.reading import read_bids

SUPPLIERS = 10
MOST_TIMES_PANDAS = 10
MOST_GROWTH = 1.5  # of the time for a row, from 100,000 rows to 1,000,000


def made_up_bids(rows: int, dressed: bool) -> bytes:
    """Plain bids, or `dressed` as an export: other headings, descriptions, signs and totals."""
    random = np.random.default_rng(0)
    item = np.arange(rows) // SUPPLIERS
    quantity = random.integers(1, 5_000, rows // SUPPLIERS)[item]
    usual = random.uniform(1, 500, rows // SUPPLIERS)[item]
    price = np.round(usual * random.uniform(0.9, 1.3, rows), 2)
    columns = {
        "item": [f"P-{n:06d}" for n in item],
        "supplier": [f"Supplier {n % SUPPLIERS}" for n in range(rows)],
        "quantity": quantity,
        "unit_price": price,
    }
    if dressed:
        columns = {
            "Part No": columns["item"],
            "Description": [f"Bracket, size {n}" for n in item],
            "Vendor Name": columns["supplier"],
            "Qty": quantity,
            "Bid Price": [f"${value:,.2f}" for value in price],
            "Extension": [f"${value:,.2f}" for value in price * quantity],
            "Lead Time": random.integers(2, 60, rows),
        }
    return pd.DataFrame(columns).to_csv(index=False).encode()


def seconds(work: Callable[[], object]) -> float:
    """Processor time, which other programs disturb less than the clock."""
    start = time.process_time()
    work()
    return time.process_time() - start


def measure(rows: int, dressed: bool, repeats: int) -> tuple[float, float]:
    """The best times of our reader and of pandas."""
    data = made_up_bids(rows, dressed)
    ours = min(seconds(lambda: read_bids(data)) for _ in range(repeats))
    theirs = min(seconds(lambda: pd.read_csv(io.BytesIO(data), dtype=str)) for _ in range(repeats))
    return ours, theirs


def main() -> None:
    for name, dressed in (("plain", False), ("export", True)):
        small, pandas_small = measure(100_000, dressed, repeats=5)
        large, pandas_large = measure(1_000_000, dressed, repeats=2)
        print(
            f"{name}, 100,000 rows: {small:.2f} s, {small / pandas_small:.1f} x pandas "
            f"(at most {MOST_TIMES_PANDAS})"
        )
        print(
            f"{name}, 1,000,000 rows: {large:.2f} s, {large / pandas_large:.1f} x pandas; "
            f"{large / small / 10:.2f} x the time for a row (at most {MOST_GROWTH})"
        )


if __name__ == "__main__":
    main()
