"""What items, suppliers and shortlisted awards are called."""

import kbest_core as kb
from kbest_app.text.names import (
    award_name,
    item_label,
    short_labels,
    short_suppliers,
    supplier_labels,
)
from kbest_app.text.words import chance_text, small_percent
from kbest_core.model.event import Pick
from tests.tenders import auction_of, flat

LONG = "Temporary erosion and sediment control measures along the north runway, per drawing 12"


def test_an_item_is_named_in_full_and_once():
    rows = f'Item No.,Description,supplier,unit_price\n1,"{LONG}",A,1\n2,Bolt,A,1\n'
    cut, short = kb.read_bids(rows.encode()).items
    assert cut.name.endswith("…")
    assert [item_label(cut), item_label(short)] == [f"1 {LONG}", "2 Bolt"]
    coded = kb.read_bids(b"item,description,supplier,unit_price\nP-1,Bolt,A,1\nP-2,,A,1\n")
    assert [item_label(item) for item in coded.items] == ["P-1 · Bolt", "P-2"]


def test_short_names_still_differ():
    pipes = ["Concrete storm pipe, 12 in", "Concrete storm pipe, 18 in", "Manhole with steel cover"]
    assert short_labels(pipes, 14) == ["Concre…, 12 in", "Concre…, 18 in", "Manhole with …"]
    firms = {
        "Northern Steel Works, LLC": "Northern Steel",
        "Northern Timber Company": "Northern Timber",
        "Ash & Sons Paving, Inc.": "Ash & Sons",
        "Birch, Incorporated": "Birch, Incorporated",
        "Birch": "Birch",
        "Cedar Ltd": "Cedar Ltd",
    }
    assert short_suppliers(list(firms)) == firms


def test_a_supplier_on_a_chart_is_cut_only_where_no_first_words_tell_it_apart():
    firms = {
        "Hazel+Hazel Construction, LLC": "Hazel+Hazel",
        "Consolidated Aggregates North": "Consolida…ates North",
        "Consolidated Aggregates South": "Consolida…ates South",
    }
    assert supplier_labels(list(firms)) == firms


def test_only_a_certainty_reads_as_100_percent():
    texts = [chance_text(risk) for risk in (0, 1e-9, 4e-4, 1e-3, 30)]
    assert texts == ["100.0%", "over 99.9%", "over 99.9%", "99.9%", "under 0.01%"]
    assert [small_percent(x) for x in (0.9996, 1 - 1e-16)] == ["over 99.9%", "100.0%"]


def test_an_award_is_named_by_its_winners_and_by_how_it_differs():
    prices = {
        "Beam": {"Alder": 900},
        "Bolt": {"Birch": 20, "Alder": 60},
        "Nut": {"Cedar": 10, "Birch": 11, "Elm": 12},
        "Pin": {"Cedar": 5, "Birch": 9},
    }
    shortlist = []
    for award in kb.solve(auction_of(flat(prices, quantity=1)), 6):
        shortlist.append(Pick.of(award, award_name(award, shortlist)))
    assert [pick.name for pick in shortlist] == [
        "Alder and 2 others",
        "Alder and 2 others, more to Birch",
        "Alder and 3 others",
        "Alder and 2 others, less to Cedar",
        "Alder and Birch",
        "Alder and 2 others, with Elm",
    ]
