import kbest_core as kb
from kbest_core.writing.template import bid_template


def test_the_template_is_read_as_it_is():
    auction = kb.read_bids(bid_template())
    (warning,) = auction.warnings  # example rows that are left in would count in the cost
    assert warning.endswith("example are counted: Example gloves; Example helmets.")
    assert kb.solve(auction, 1)[0].cost == 500 * 3.90 + 80 * 16.50
