import numpy as np

import kbest_core as kb
from kbest_core.analysis.suppliers.coverage import coverage
from kbest_core.model.pricing import Pricing

BIDS = b"""item,supplier,quantity,min_quantity,unit_price,capacity,setup_cost,currency
Bolt,Alder,100,1,3,,,USD
Bolt,Alder,100,50,2,,50,USD
Bolt,Birch,100,1,4,60,,USD
Bolt,Birch,100,50,2,60,,USD
Bolt,Birch,100,80,1,60,,USD
Bolt,Cedar,100,200,1,,,USD
Nut,Alder,10,1,0,,,USD
Nut,Cedar,10,1,5,,,EUR
"""


def test_each_bid_is_priced_at_the_most_that_it_can_get():
    scenario = kb.Scenario(currency={"base": "USD", "rates": {"EUR": 2}})
    offers = coverage(Pricing(kb.read_bids(BIDS, zero="free"), scenario))
    np.testing.assert_equal(offers.unit_price, [[2.5, 2, np.nan], [0, np.nan, 10]])
    np.testing.assert_equal(offers.over_lowest, [[0.25, 0, np.nan], [0, np.nan, np.inf]])
    assert offers.whole.tolist() == [[True, False, False], [True, False, True]]
