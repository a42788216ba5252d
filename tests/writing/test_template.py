import kbest_core as kb
from kbest_core.writing.template import bid_template


def test_the_template_is_read_as_it_is():
    auction = kb.read_bids(bid_template())
    assert auction.warnings == ()
    assert kb.solve(auction, 1)[0].cost == 500 * 3.90 + 80 * 16.50
