"""What ten times the items, k or rows costs. Each size's peer is the size before it.

Memory is what the work adds to the process, since the imports do not grow.
"""

import io
from collections.abc import Callable, Sequence
from functools import partial

import pandas as pd

import kbest_core as kb
from benchmarks.measuring import Run, against_argsort, measure, report
from benchmarks.tenders import as_csv, tender

ABOUT_TEN = 15

Work = Callable[[], object]


def growth(case: str, sizes: Sequence[int], prepare: Callable[[int], Work]) -> None:
    """`case` has a place for the size. Only the work that `prepare` returns is measured."""
    before: Run | None = None
    for size in sizes:
        work = prepare(size)
        run = measure(lambda work=work: work() and None, 2)
        measured = f"{against_argsort(run)}; adds {run.added:,.0f} MB"
        if before is None:
            report(case.format(size), measured)
        else:
            time, memory = run.seconds / before.seconds, run.added / before.added
            measured += f"; {time:.1f} times the time, {memory:.1f} times the memory"
            met = max(time, memory) <= ABOUT_TEN
            report(case.format(size), measured, f"at most {ABOUT_TEN} times", met)
        before = run


def _solving(items: int, suppliers: int, k: int, **scenario: object) -> Work:
    auction = tender(items, suppliers, tiers=True)

    def work() -> None:
        assert kb.solve(auction, k, kb.Scenario(**scenario)).proven == k

    return work


def _reading_csv(items: int) -> Work:
    return partial(kb.read_bids, as_csv(tender(items, 50, tiers=True)))


def _reading_workbook(items: int) -> Work:
    file = io.BytesIO()
    table = pd.read_csv(io.BytesIO(as_csv(tender(items, 50, tiers=True))))
    table.to_excel(file, index=False, engine="xlsxwriter")
    return partial(kb.read_bids, file.getvalue())


def main() -> None:
    items, few = (200, 2000, 20_000), [{"kind": "supplier_count", "max": 3}]
    solving = partial(_solving, suppliers=50, k=1000)
    growth("{:,} x 50, Q = 4, k = 1,000", items, partial(solving, shares=4))
    growth("{:,} x 50, Q as needed, k = 1,000", items, solving)
    growth("{:,} x 50, Q = 1, at most 3, k = 1,000", items, partial(solving, shares=1, rules=few))
    growth("200 x 12, Q = 4, k = {:,}", (10**5, 10**6, 10**7), partial(_solving, 200, 12, shares=4))
    growth("Reading {:,} x 50 from a CSV of 67 rows an item", items, _reading_csv)
    growth("Reading {:,} x 50 from a workbook", (100, 1000, 10_000), _reading_workbook)
