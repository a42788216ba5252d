"""Times reading a long CSV against `pandas.read_csv(dtype=str)`, as ratios within one run."""

import io

import numpy as np
import pandas as pd

from benchmarks.measuring import Run, against, measure, report
from kbest_core import read_bids

SUPPLIERS = 10
MOST_TIMES_PANDAS = 10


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


def against_pandas(rows: int, dressed: bool, repeats: int) -> Run:
    data = made_up_bids(rows, dressed)
    ours = measure(lambda: len(read_bids(data).bids), repeats)
    theirs = measure(lambda: len(pd.read_csv(io.BytesIO(data), dtype=str)), repeats)
    met = ours.result == theirs.result and ours.seconds <= MOST_TIMES_PANDAS * theirs.seconds
    case = f"{rows:,} rows, {'as an export' if dressed else 'plain'}"
    report(case, against(ours, "pandas", theirs), f"{MOST_TIMES_PANDAS} times", met)
    return ours


def main() -> None:
    for dressed in (False, True):
        small, large = against_pandas(100_000, dressed, 5), against_pandas(10**6, dressed, 2)
        growth = large.seconds / small.seconds
        report("Ten times the rows", f"{growth:.1f} times the time", "15 times", growth <= 15)
