"""What only the command line adds to a reading: options to try, and the scenario's dollar."""

import json

import pytest
from typer.testing import CliRunner

from kbest_app.cli import app

HEADER = "item,supplier,unit_price\n"


@pytest.fixture
def check(tmp_path):
    def run(bids, scenario=""):
        (tmp_path / "bids.csv").write_text(HEADER + bids, encoding="utf-8")
        (tmp_path / "rules.toml").write_text(scenario)
        words = ["check", tmp_path / "bids.csv", "--scenario", tmp_path / "rules.toml", "--json"]
        return CliRunner().invoke(app, [str(word) for word in words])

    return run


def test_options_are_printed_and_not_kept(check):
    result = check("Bolt,A,0\nBolt,B,5")
    assert "--zero free" in result.stderr
    assert "--zero" not in result.stdout


def test_a_bare_dollar_is_the_base_dollar_unless_it_has_a_rate(check):
    base = '[currency]\nbase = "CAD"\n'
    result = check("Bolt,A,$5", base)
    assert json.loads(result.stdout)["supplier_totals"] == {"A": 5}
    assert "taken for CAD" in result.stderr
    result = check("Bolt,A,$5", base + "rates = { USD = 1.4 }")
    assert json.loads(result.stdout)["supplier_totals"] == {"A": 7}
    assert check("Bolt,A,US$5", base).exit_code == 2
    result = check("Bolt,A,$5\nBolt,B,€4", base + "rates = { EUR = 1.5 }")
    assert (result.exit_code, "--answer dollar=CAD" in result.stderr) == (2, True)


def test_a_missing_rate_for_dollars_says_how_to_name_another(check):
    bids = "Bolt,A,$5\nBolt,B,€4"
    assert "--answer dollar=CODE" in check(bids, '[currency]\nbase = "EUR"').stderr
    result = check(bids, '[currency]\nbase = "USD"')
    assert (result.exit_code, "dollar=" in result.stderr) == (2, False)
