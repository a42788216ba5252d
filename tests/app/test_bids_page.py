"""The Bids page and the saving behind it, without a browser."""

import json
import shutil

import pytest
from streamlit.testing.v1 import AppTest

from kbest_app import hosting
from kbest_app.locations import SHELL
from kbest_app.session.store import Store
from kbest_core import Scenario
from kbest_core.model.event import Event, Pick, PickedLine
from tests.app.driving import plain

HEAD = "item,supplier,quantity,unit_price\n"
TABS = ("Findings", "Prices", "Sheet and columns", "Sections and currency", "Who bid on what")


@pytest.fixture
def store(monkeypatch, tmp_path):
    monkeypatch.setenv(hosting.DATA, str(tmp_path))
    return Store(tmp_path / "events")


def opened(store, rows, **work):
    saved = store.create(Event("Bolts", (("a.csv", (HEAD + rows).encode()),), **work))
    app = AppTest.from_file(SHELL, default_timeout=120)
    app.query_params["event"] = saved.id
    return app.run(), saved


def rename(app, name):
    app.text_input(key="event_name").set_value(name).run()


@pytest.mark.parametrize(
    ("rows", "scenario", "answer"),
    [
        ("Bolt,Alder,10,2\n", {}, "Read 1 item from 1 supplier; the cheapest award costs 20.00."),
        (
            "Bolt,Alder,10,2\nBolt,Birch,10,3\nNut,Birch,1,0\n",
            {"rules": [{"kind": "exclude", "suppliers": ["Alder"]}]},
            "the cheapest award under your rules costs 30.00.",
        ),
        ("Bolt,Alder,10,2\n", {"rules": [{"kind": "exclude"}]}, "but no award meets your rules."),
        ("Bolt,Alder,10,2\n", {"suppliers": {"Gone": {}}}, "do not fit them."),
    ],
)
def test_every_tab_shows_whatever_the_rules_say(store, rows, scenario, answer):
    app, saved = opened(store, rows, scenarios=(Scenario(**scenario),))
    for tab in TABS:
        app.session_state[f"bids_tab_{hash(saved.event.files)}"] = tab
        app.run()
        assert plain(app.subheader[0].value).endswith(answer)
        assert not app.error and not app.exception
        assert [shown.label for shown in app.tabs if shown.children] == [tab]


def test_the_price_map_names_the_largest_items_until_all_are_asked_for(store):
    def rows_named():
        return json.loads(app.get("plotly_chart")[0].proto.spec)["layout"]["yaxis"]["ticktext"]

    app, _ = opened(store, "".join(f"Pipe {n},Alder,1,{n}\n" for n in range(1, 21)))
    assert rows_named() == [f"Pipe {n}" for n in range(20, 8, -1)]
    assert any("These 12 items carry 82.9% of the spend" in text.value for text in app.markdown)
    app.toggle(key="whole_price_map").set_value(True).run()
    assert len(rows_named()) == 20


def test_a_failed_save_is_told_and_tried_again(store, monkeypatch):
    def full(*_):
        raise OSError(28, "No space left on device")

    app, saved = opened(store, "Bolt,Alder,10,2\n")
    with monkeypatch.context() as patch:
        patch.setattr("os.fsync", full)
        rename(app, "Nuts")
        assert "not saved: No space left" in plain(app.warning[0].value)
        assert app.session_state["event"].name == "Nuts" and store.load(saved.id) == saved
    assert not app.run().warning
    assert store.load(saved.id).event.name == "Nuts"


def test_a_change_does_not_bring_back_a_deleted_event(store):
    app, saved = opened(store, "Bolt,Alder,10,2\n")
    store.delete(saved.id)
    for name in ("Nuts", "Washers"):
        rename(app, name)
        assert "deleted in another tab" in plain(app.warning[0].value) and store.recent(9) == []
    app.toggle(key="saving_on").set_value(True).run()
    assert [entry.summary.name for entry in store.recent(9)] == ["Washers"]


def test_a_server_that_saves_nothing(store, monkeypatch):
    monkeypatch.setenv(hosting.NO_SAVE, "1")
    app, _ = opened(store, "Bolt,Alder,10,2\n")
    assert "No event is saved" in plain(app.error[0].value)
    shutil.rmtree(store.folder)
    next(button for button in app.button if button.label == "Office supplies").click().run()
    assert "Read 4 items" in plain(app.subheader[0].value) and not store.folder.exists()


def test_a_saved_event_that_now_raises_a_question_keeps_its_work(store):
    shortlist = (Pick("Mine", (PickedLine("Bolt", "Alder", 1, 1),)),)
    app, saved = opened(store, "Bolt,Alder,10,2\nBolt,Alder,10,3\n", shortlist=shortlist)
    next(button for button in app.button if button.label == "The lowest").click().run()
    assert plain(app.subheader[0].value).endswith("costs 20.00.")
    assert app.session_state["event"].shortlist == shortlist
    assert store.load(saved.id) == saved


def test_a_total_says_how_many_items_it_covers_where_a_bid_is_for_a_part(store):
    bids = b"item,supplier,quantity,unit_price,capacity\nBolt,Alder,10,2,5\nNut,Alder,10,1,\n"
    saved = store.create(Event("Bolts", (("a.csv", bids + b"Bolt,Birch,10,3,\n"),)))
    app = AppTest.from_file(SHELL, default_timeout=120)
    app.query_params["event"] = saved.id
    alder = app.run().dataframe[0].value.iloc[0]
    assert (alder["Items bid"], alder["Offered in full"], alder["total"]) == (2, 1, 10)
