"""The same problems, put to SciPy's Yen and to HiGHS the way a textbook would."""

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, OptimizeResult, milp

from kbest_core import Auction


def solutions_graph(auction: Auction, lots: int) -> tuple[sparse.csr_array, int, int]:
    """The paper's graph for flat or all-units bids in whole cents, its sink, and the weight that
    every path carries beyond its cost: SciPy drops edges of weight 0, so each weighs 1 more."""
    bids, suppliers, edges = auction.bids, len(auction.suppliers), {}
    for item, quantity in enumerate(auction.quantities.astype(int)):
        cuts = min(lots, quantity)
        for s in range(suppliers):
            rows = np.flatnonzero((bids.item == item) & (bids.supplier == s))
            layer = (item * suppliers + s) * (lots + 1)
            for taken in range(cuts + 1 if s else 1):
                for end in range(cuts if s == suppliers - 1 else taken, cuts + 1):
                    units = end * quantity // cuts - taken * quantity // cuts
                    tier = rows[bids.min_quantity[rows] <= units]
                    if units and not len(tier):
                        continue
                    cost = round(bids.unit_price[tier[-1]] * 100) * units if units else 0
                    target = layer + lots + 1 + (end if s < suppliers - 1 else 0)
                    edges[layer + taken, target] = cost + 1.0
    layers = len(auction.items) * suppliers
    ends, sink = np.array(list(edges), dtype=np.int32).T, layers * (lots + 1)
    return sparse.csr_array((list(edges.values()), ends), shape=(sink + 1,) * 2), sink, layers


def textbook_model(
    auction: Auction, most: int, cap: float | None, seconds: float, gap: float
) -> OptimizeResult:
    """Whole items, at most `most` winners, and none above `cap` of the spend."""
    bids, items, suppliers = auction.bids, len(auction.items), len(auction.suppliers)
    cost, count = bids.unit_price * auction.quantities[bids.item], len(bids)
    ones, each = np.ones(count), np.arange(count)
    of_item = sparse.csr_array((ones, (bids.item, each)), shape=(items, count + suppliers))
    of_supplier = sparse.csr_array((ones, (bids.supplier, each)))
    winners = np.append(np.zeros(count), np.ones(suppliers))
    rows = [
        LinearConstraint(of_item, 1, 1),
        LinearConstraint(sparse.hstack([sparse.eye_array(count), -of_supplier.T]), -np.inf, 0),
        LinearConstraint(winners, 0, most),
    ]
    if cap:
        over = np.hstack([(of_supplier.toarray() - cap) * cost, np.zeros((suppliers,) * 2)])
        rows.append(LinearConstraint(over, -np.inf, 0))
    return milp(
        np.append(cost, np.zeros(suppliers)),
        constraints=rows,
        integrality=np.ones(count + suppliers),
        bounds=Bounds(0, 1),
        options={"time_limit": seconds, "mip_rel_gap": gap},
    )
