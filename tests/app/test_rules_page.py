"""The Rules page builds every kind of rule, and is where a broken scenario is mended."""

import re

import pytest
from streamlit.testing.v1 import AppTest

import kbest_core as kb
from kbest_app.rules import answers, form, scenarios, wording
from kbest_app.rules.terms import edited_terms
from kbest_app.session.events import reading_of
from kbest_core.analysis.prices import Price
from kbest_core.model.event import Event
from kbest_core.model.rules import KINDS
from kbest_core.search.clock import Clock
from kbest_core.search.engine import search
from kbest_core.search.problem import make_problem
from tests.app.driving import plain, words
from tests.conftest import ROOT

BIDS = b"""item,category,supplier,quantity,unit_price,incumbent,lead
Bolt,Metal,Alder,10,1,Birch,5
Bolt,Metal,Birch,10,2,Birch,3
Cap,Plastic,Alder,10,5,Birch,5
Cap,Plastic,Birch,10,3,Birch,3
"""
LOCAL = {"Alder": {"tags": ["local"]}}
ONE = {"kind": "supplier_count", "max": 1}


@pytest.fixture(autouse=True)
def _patient(monkeypatch, tmp_path):
    monkeypatch.setenv("KBEST_DATA", str(tmp_path))
    monkeypatch.setattr(answers, "so_far", lambda job: job.future.result())


def opened(*rules, **keys):
    event = Event("Test", (("bids.csv", BIDS),), scenarios=(kb.Scenario(rules=rules, **keys),))
    page = AppTest.from_file(str(ROOT / "pages" / "rules.py"), default_timeout=600)
    page.session_state["event"], page.session_state["reading"] = event, reading_of(event)
    return run(page)


def run(changed):
    page = changed.run()
    assert not page.exception
    return page


def labelled(widgets, label):
    return [widget for widget in widgets if label == plain(widget.label)][-1]


def click(page, label):
    return run(labelled(page.button, label).click())


def scenario(page):
    return page.session_state["event"].scenario


def fill(page, kind, entries):
    run(labelled(click(page, "Add a rule").selectbox, "Kind of rule").set_value(kind))
    for label, value in entries.items():
        fields = [*page.selectbox, *page.multiselect, *page.number_input]
        run(labelled(fields, label).set_value(value))
    return click(page, "Save the rule")


FORMS = [
    ({"At most": 1, "Or by tag": "local"}, ONE | {"tag": "local"}),
    ({"At most (%)": 80.1}, {"kind": "total", "of": "spend_share", "each": True, "max": 0.801}),
    ({"What to add up": "lead", "At most": 70}, {"kind": "total", "of": "lead", "max": 70}),
    ({"Which suppliers": ["Alder"]}, {"kind": "exclude", "suppliers": ["Alder"]}),
    (
        {"Supplier": "Birch", "Which items": ["Bolt"]},
        {"kind": "award", "supplier": "Birch", "items": ["Bolt"]},
    ),
    (
        {"At least": 2, "Or by category": "Metal"},
        {"kind": "item_suppliers", "min": 2, "category": "Metal"},
    ),
    ({"At least (%)": 7}, {"kind": "item_share", "min": 0.07}),
    ({"Column": "lead", "At most": 4}, {"kind": "bid_limit", "of": "lead", "max": 4}),
    ({"Column": "lead", "At least": 3.5}, {"kind": "average", "of": "lead", "min": 3.5}),
    (
        {"If this supplier wins": "Alder", "Then so must": "Birch"},
        {"kind": "requires", "if": "Alder", "then": "Birch"},
    ),
    ({"At least (%)": 95}, {"kind": "delivery", "min": 0.95}),
    ({"Like at least this many equal suppliers": 1.5}, {"kind": "evenness", "min": 1.5}),
]


def test_the_form_has_every_kind():
    assert set(form.KINDS) == set(KINDS) == {rule["kind"] for _, rule in FORMS}


@pytest.mark.parametrize(("entries", "rule"), FORMS)
def test_a_rule_is_built_and_survives_editing(entries, rule, monkeypatch):
    monkeypatch.setattr(answers, "usual_wishes", lambda *_: [])
    expected = kb.Scenario(rules=[rule], suppliers=LOCAL)
    page = fill(opened(suppliers=LOCAL), rule["kind"], entries)
    assert scenario(page) == expected
    assert scenario(click(click(page, "Edit"), "Save the rule")) == expected
    assert not page.error


@pytest.mark.parametrize(
    ("kind", "entries", "message"),
    [
        ("supplier_count", {"At most": 2.5}, "Type a whole number"),
        ("supplier_count", {"At least": 2, "At most": 1}, "Swap them"),
        ("total", {"At most (%)": 140}, "from 0 to 100"),
        ("exclude", {}, "Choose the suppliers"),
    ],
)
def test_a_bad_entry_changes_nothing(kind, entries, message):
    page = fill(opened(), kind, entries)
    assert message in words(page.error)
    assert scenario(page) == kb.Scenario()


def test_a_rule_is_priced_switched_off_and_deleted():
    page = opened(ONE)
    assert "Your rule adds 10.00 (25.0%)" in words(page.subheader)
    run(page.toggle[0].set_value(False))
    assert "With no rules, the cheapest award costs 40.00" in words(page.subheader)
    assert "With it on, your rules would add 10.00" in words(page.caption)
    assert scenario(click(page, "Delete")).rules == ()


def test_a_common_rule_says_what_it_would_change():
    cap = {"kind": "total", "of": "spend_share", "each": True, "max": 0.7}
    shown = words(opened(cap, shares=2).markdown)
    # Under the cap the best award costs 50, and with both items halved it costs 55.
    assert "**15.00** (37.5%)  \n:small[:gray[5.00 more than now]]" in shown


def test_a_file_is_loaded_once_where_its_run_is_repeated(monkeypatch):
    uploaded = scenarios._uploaded
    monkeypatch.setattr(scenarios, "_uploaded", lambda key: [uploaded(key), uploaded(key)])
    page = opened()
    run(page.file_uploader[0].set_value(("mine.toml", b"shares = 2", "text/plain")))
    assert [own.name for own in page.session_state["event"].scenarios] == ["", "mine"]


def test_an_unproven_price_is_given_as_the_bound_that_it_is():
    assert wording.hedge(Price(5, proven=True, low=5, high=5)) == ""
    assert wording.hedge(Price(5, low=1, high=5)) == "no more than "
    assert wording.hedge(Price(5, low=1, high=6)) == "perhaps "


def test_a_clash_is_explained():
    page = opened(ONE, {"kind": "item_suppliers", "min": 2})
    assert "No award can meet your 2 rules" in words(page.subheader)
    assert "It needs at least 2 suppliers" in words(page.error)


def test_a_scenario_that_no_longer_fits_is_mended_step_by_step():
    page = opened(
        {"kind": "exclude", "suppliers": ["Alder", "Gone"]},
        {"kind": "bid_limit", "of": "weight", "max": 1, "items": ["Lost"]},
        suppliers={"Gone": {"fixed_cost": 1}},
    )
    assert words(page.markdown).count("This rule needs mending") == 2
    run(next(button for button in page.button if button.label == "Edit").click())
    run(labelled(page.multiselect, "Which suppliers").unselect("Gone"))
    click(page, "Save the rule")
    click(page, "Remove the terms of Gone")
    run(page.toggle[1].set_value(False))
    assert "Your rule adds 10.00" in words(page.subheader)


def test_scenarios_are_copied_renamed_switched_deleted_and_restored():
    page = click(opened(ONE), "Copy")
    run(labelled(page.text_input, "Name of the scenario").set_value("scenario 1"))
    assert "Another scenario is called" in words(page.error)
    run(labelled(page.text_input, "Name of the scenario").set_value("Lean"))
    assert scenario(click(page, "New")) == kb.Scenario(name="Scenario 3")
    run(labelled(page.selectbox, "Scenario").set_value("Lean"))
    click(page, "Delete scenario")
    assert labelled(page.selectbox, "Scenario").options == ["Scenario 1", "Scenario 3"]
    assert scenario(click(page, "Undo delete")) == kb.Scenario(name="Lean", rules=[ONE])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (b"shares = ", "mine.toml is not valid TOML"),
        (b'[[rules]]\nkind = "exclud"', 'Did you mean "exclude"'),
        (b'[[rules]]\nkind = "exclude"\nsuppliers = ["Aldr"]', 'Did you mean "Alder"'),
        (b"[suppliers.Aldr]\nfixed_cost = 1", 'Did you mean "Alder"'),
    ],
)
def test_a_bad_file_changes_nothing(text, message):
    page = opened(ONE)
    before = page.session_state["event"]
    run(page.file_uploader[0].set_value(("mine.toml", text, "text/plain")))
    assert message in words(page.error)
    assert page.session_state["event"] == before


def test_typed_terms():
    old = kb.Scenario(suppliers={"ALDER": {"fixed_cost": 5}, "Birch": {"tags": ["x"]}}).suppliers
    cells = {"Alder": {"delivery_probability": 99.9, "tags": "a, b,a"}, "Birch": {"tags": None}}
    terms = {"fixed_cost": 5, "delivery_probability": 0.999, "tags": ["a", "b"]}
    assert edited_terms(old, cells) == kb.Scenario(suppliers={"ALDER": terms}).suppliers
    with pytest.raises(kb.InputError, match="Birch cannot have -1"):
        edited_terms(old, {"Birch": {"fixed_cost": -1}})


def test_the_manual_has_a_working_example_of_every_kind():
    auction = kb.read_bids(ROOT / "sample_data" / "machined-parts.csv")
    blocks = re.findall(r"```toml\n(.*?)```", (ROOT / "docs" / "rules.md").read_text("utf-8"), re.S)
    examples = [kb.read_scenario(block.encode()) for block in blocks]
    assert {rule.kind for example in examples for rule in example.rules} == set(KINDS)
    for example in examples:
        assert len(search(make_problem(auction, example), 1, Clock(600), gap=1).forest)
