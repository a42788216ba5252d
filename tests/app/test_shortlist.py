"""The Shortlist page in the states that are hard to reach by clicking."""

import csv
import html
import io
import re
from dataclasses import replace
from decimal import Decimal

import openpyxl
import streamlit as st

from kbest_app.shortlist import downloads
from kbest_core.model.event import Pick, PickedLine
from tests.app.driving import click, dashboard, plain, words
from tests.writing.reading_back import as_shown

BIDS = "item,supplier,quantity,unit_price\nBolt,Alder,10,2\nBolt,Birch,10,3\nNut,Birch,10,4\n"
MIXED = Pick("Mixed", (PickedLine("Bolt", "Alder", 1, 1), PickedLine("Nut", "Birch", 1, 1)))
IMPOSSIBLE = [{"kind": "supplier_count", "min": 3}]


def opened(*shortlist, bids=BIDS, **keys):
    return dashboard(bids, *shortlist, page="shortlist", **keys)


def answer(app):
    assert not app.exception
    return plain(app.subheader[0].value)


def test_it_works_when_no_award_meets_the_rules():
    app = opened(MIXED, rules=IMPOSSIBLE)
    assert answer(app) == "“Mixed” costs 60.00, but breaks 1 rule."
    assert "Use at least 3 suppliers" in plain(app.warning[0].value)
    assert len(app.get("download_button")) == 3
    click(app, "Open")
    assert not app.exception
    assert "Breaks the rule “Use at least 3 suppliers”." in [plain(e.value) for e in app.warning]


def test_an_empty_shortlist_offers_awards_even_then():
    app = opened(rules=IMPOSSIBLE)
    assert (
        answer(app)
        == "Nothing is shortlisted yet: “Birch and Alder” costs 60.00, but breaks 1 rule."
    )
    click(app, "Add to shortlist", 1)
    assert answer(app) == "“All to Birch” costs 70.00, but breaks 1 rule."


def test_one_item_from_one_supplier():
    app = opened(bids="item,supplier,unit_price\nBolt,Alder,2\n")
    assert answer(click(app, "Add to shortlist")) == "“All to Alder” costs 2.00."


def test_a_second_round_withdraws_an_award_and_offers_a_repair():
    app = opened(MIXED, bids=BIDS.replace("Alder", "Cedar"))
    assert answer(app) == "No shortlisted award is still on offer."
    assert plain(app.error[0].value) == "No longer on offer. Alder has no bid for Bolt."
    click(app, "Add the repaired award")
    assert "“Mixed, repaired” is the cheapest still on offer and costs 60.00" in answer(app)


def test_a_repair_keeps_the_note_and_takes_the_recommendation():
    app = opened(replace(MIXED, note="Agreed", recommended=True), bids=BIDS.replace("Alder", "C"))
    picks = click(app, "Add the repaired award").session_state["event"].shortlist
    assert [(p.name, p.note, p.recommended) for p in picks] == [
        ("Mixed, repaired", "Agreed", True),
        ("Mixed", "Agreed", False),
    ]


def test_the_best_award_under_new_rules_is_offered_until_it_is_on_the_list():
    app = opened(MIXED, rules=[{"kind": "supplier_count", "max": 1}])
    offer = "The cheapest award under the rules is not on this list. It costs 70.00."
    assert offer in [plain(e.value) for e in app.markdown]
    click(app, "Add to shortlist")
    assert "“All to Birch” is the cheapest that meets the rules and costs 70.00" in answer(app)
    assert offer not in [plain(e.value) for e in app.markdown]


def test_the_page_and_all_three_exports_show_the_same_figures(monkeypatch):
    files = {}
    monkeypatch.setattr(
        st, "download_button", lambda label, make, *_, **__: files.update({label: make})
    )
    monkeypatch.setattr(downloads, "_TYPING_SECONDS", 0)
    bids = (
        "item,supplier,quantity,unit_price,baseline_price,delivery_probability\n"
        "Bolt,Alder,1000,2,4,0.9\nBolt,Birch,1000,3,4,1\nNut,Birch,1000,4,5,1\n"
    )
    birch = Pick("Birch", (PickedLine("Bolt", "Birch", 1, 1), MIXED.lines[1]))
    app = opened(
        MIXED, birch, bids=bids, suppliers={"Alder": {"fixed_cost": 7.5, "adjust_percent": 10}}
    )
    figures = [
        ["Cost", "6,007.50", "7,000.00"],
        ["Evaluated cost", "6,207.50", "7,000.00"],
        ["Premium", "0.00", "792.50"],
        ["Premium, %", "0%", "12.8%"],
        ["Saving on baseline", "3,000.00", "2,000.00"],
        ["Saving on best single supplier", "992.50", "0.00"],
        ["Winners", "2", "1"],
        ["Evenness", "1.89", "1.00"],
        ["Chance that all arrives", "90.0%", "100.0%"],
        ["Expected not to arrive", "200.00", "0.00"],
    ]
    assert app.table[0].value.replace(r"\\", "", regex=True).to_numpy().tolist() == figures

    sheet = openpyxl.load_workbook(io.BytesIO(files["Workbook"]()))["Comparison"]
    rows = sheet.iter_rows(min_row=4, max_row=3 + len(figures), max_col=3)
    shown = [[a.value, *(as_shown(c.value, c.number_format) for c in rest)] for a, *rest in rows]
    assert shown == figures

    memo = html.unescape(files["Decision memo"]().decode())
    rows = [re.findall(r"<td[^>]*>(.*?)</td>", line) for line in memo.splitlines()]
    assert answer(app) in memo and [row for row in figures if row not in rows] == []

    lines = list(csv.DictReader(io.StringIO(files["Lines as CSV"]().decode("utf-8-sig"))))
    for column, (_, *texts) in zip(("cost", "evaluated_cost"), figures, strict=False):
        sums = (
            sum(Decimal(x[column]) for x in lines if x["award"] == n) for n in ("Mixed", "Birch")
        )
        assert [f"{total:,}" for total in sums] == texts


def test_a_change_by_hand_shows_its_cost_and_broken_rules_before_it_is_kept():
    app = opened(MIXED, rules=[{"kind": "supplier_count", "min": 2}])
    app.selectbox[1].select(0).run()
    app.selectbox[2].select("Birch").run()
    shown = words(app.markdown)
    assert "It would cost 70.00 (+10.00)." in shown and "Breaks: Use at least 2" in shown
    assert app.session_state["event"].shortlist == (MIXED,)
    click(app, "Change this award")
    assert answer(app) == "“Mixed, edited” costs 70.00, but breaks 1 rule."


def test_names_stay_distinct_and_one_award_is_recommended():
    birch = Pick("Birch", (PickedLine("Bolt", "Birch", 1, 1), MIXED.lines[1]), recommended=True)
    app = opened(MIXED, birch)
    app.text_input[1].input("Mixed").run()
    click(app, "Recommend")
    picks = app.session_state["event"].shortlist
    assert [(p.name, p.recommended) for p in picks] == [("Mixed", True), ("Mixed (2)", False)]


def test_the_shortlist_stays_in_sight_when_the_bids_cannot_be_priced():
    app = opened(MIXED, rules=[{"kind": "exclude", "suppliers": ["Cedar"]}])
    assert app.dataframe[0].value["Award"].tolist() == ["Mixed"]
    assert "Cedar" in plain(app.error[0].value)
