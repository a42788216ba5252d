import json

import pytest
from typer.testing import CliRunner

from kbest_app.cli import app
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
