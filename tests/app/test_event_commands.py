import json

import pytest
from typer.testing import CliRunner

from kbest_app.cli import app
from kbest_core import Scenario
from kbest_core.model.event import Event, fingerprint
from kbest_core.reading import Source, read
from kbest_core.writing.event_file import write_event
from tests.writing.test_event_file import FIXTURES, VERSION_1

EVENT = str(FIXTURES / "version-1.kbest")


def run(*words):
    return CliRunner().invoke(app, [*map(str, words)])


def first_cost(*words):
    return json.loads(run("solve", EVENT, "--json", *words).stdout)["awards"][0]["cost"]


@pytest.mark.parametrize("command", [c.callback.__name__ for c in app.registered_commands])
def test_every_command_opens_an_event(command):
    result = run(command, EVENT, "--json")
    assert result.exit_code == 0, result.output
    assert json.loads(result.stdout)


def test_an_event_brings_its_edits_and_active_scenario():
    assert first_cost() == 295
    checked = json.loads(run("check", EVENT, "--json").stdout)
    assert checked["supplier_totals"] == {"Alder": 300, "Birch": 190, "Müller": 297}
    assert len(checked["edits"]) == 2


def test_options_outrank_the_event(tmp_path):
    (tmp_path / "s.toml").write_text('[currency]\nbase = "USD"\nrates = { EUR = 0.5 }')
    assert first_cost("--scenario", tmp_path / "s.toml") == 75 + 60
    assert first_cost("--scenario", tmp_path / "s.toml", "--answer", "prices=last") == 75 + 70


def test_a_damaged_event_is_bad_input(tmp_path):
    (tmp_path / "cut.kbest").write_bytes(VERSION_1[:500])
    result = run("solve", tmp_path / "cut.kbest")
    assert (result.exit_code, result.stdout) == (2, "")
    assert "cut.kbest is damaged" in result.stderr


ESTIMATE_AS_BIDDER = b""",,EE,,Alder Inc,,Birch,
Item,Qty,Price,Total,Price,Total,Price,Total
Bolt,10,3,30,2.5,25,2.75,27.5
Nut,20,1,20,1.2,24,1.1,22"""


@pytest.mark.parametrize(
    ("rules", "suppliers", "warning"),
    [
        ([], ["Alder Inc", "Birch"], "reads the bids differently"),
        ([{"kind": "exclude", "suppliers": ["EE"]}], ["Alder Inc", "Birch", "EE"], "read as when"),
    ],
)
def test_an_event_saved_under_a_wrong_reading_still_opens(tmp_path, rules, suppliers, warning):
    saved = read(Source("bids.csv", ESTIMATE_AS_BIDDER), literal=True).auction
    files, scenarios = (("bids.csv", ESTIMATE_AS_BIDDER),), (Scenario(rules=rules),)
    event = Event("Old", files, scenarios=scenarios, read_as=fingerprint(saved))
    (path := tmp_path / "old.kbest").write_bytes(write_event(event))
    checked = json.loads(run("check", path, "--json").stdout)
    assert checked["suppliers"] == suppliers and warning in checked["warnings"][0]
    assert json.loads(run("solve", path, "--json").stdout)["awards"][0]["cost"] == 47
