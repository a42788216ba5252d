"""`kbest check` and `kbest solve` as scripts rely on them."""

import json

import pytest

from kbest_app.locations import SAMPLES
from sample_data.make_samples import write_samples
from tests.app.driving import kbest

OFFICE = SAMPLES / "office-supplies.csv"


def test_check():
    assert json.loads(kbest("check", OFFICE, "--json").stdout) == {
        "items": 4,
        "suppliers": ["Alder Office", "Birch & Co", "Cedar Supply"],
        "supplier_totals": {"Alder Office": 13640, "Birch & Co": 13700, "Cedar Supply": 13550},
        "warnings": [],
        "findings": [],
        "edits": [],
    }
    assert "13,640.00" in kbest("check", OFFICE).stdout


def test_solve_as_json():
    result = json.loads(kbest("solve", OFFICE, "--json").stdout)
    first, *rest = result.pop("awards")
    assert result == {"shares": 1, "proven": 10, "lower_bound": 12940, "stop": "k"}
    assert list(first) == ["rank", "cost", "evaluated_cost", "risk", "evenness", "spend", "lines"]
    assert first["spend"] == {"Alder Office": 6440, "Birch & Co": 3100, "Cedar Supply": 3400}
    line = {"item": "Copy paper, box", "supplier": "Alder Office", "share": 1, "units": 200}
    assert first["lines"][0] == line | {"cost": 4800}
    assert [award["rank"] for award in rest] == list(range(2, 11))

    result = json.loads(kbest("solve", OFFICE, "-k", 500, "--json", "--no-lines").stdout)
    assert (len(result["awards"]), result["stop"]) == (81, "exhausted")
    assert "lines" not in result["awards"][0]


def test_solve_as_a_table():
    text = kbest("solve", OFFICE, "-k", 2, "--distinct", "suppliers").stdout
    assert all(part in text for part in ("12,940.00 USD", "13,090.00", "Desk chair"))
    assert "Proven: these are the 2 cheapest where each set of winners counts once." in text


@pytest.mark.parametrize(
    ("rule", "options", "status", "words"),
    [
        ('kind = "supplier_count"\nmin = 4', [], 3, "No award meets"),
        ('kind = "supplier_cont"', [], 2, "supplier_count"),
        ('kind = "supplier_count"\nmax = 2', ["-k", 0], 2, "k is 0"),
        ('kind = "supplier_count"\nmax = 2', ["--where", "x"], 2, "--where"),
    ],
)
def test_exit_status(tmp_path, rule, options, status, words):
    (scenario := tmp_path / "rules.toml").write_text(f"[[rules]]\n{rule}")
    result = kbest("solve", OFFICE, "--scenario", scenario, "--json", *options)
    assert (result.exit_code, result.stdout) == (status, "")
    assert words in result.stderr


def test_nothing_found_in_time(tmp_path):
    rule = '[[rules]]\nkind = "total"\nof = "spend"\nsuppliers = ["Ashgrove Haulage"]\n'
    (scenario := tmp_path / "rules.toml").write_text(f"{rule}min = 999_999\nmax = 999_999")
    lanes = SAMPLES / "freight-lanes.csv"
    assert kbest("solve", lanes, "--scenario", scenario, "--time-limit", 1e-9).exit_code == 4


def test_every_awkward_file(shared, monkeypatch):
    monkeypatch.chdir(shared / "awkward")
    for case in json.loads((shared / "awkward/expected.json").read_text()):
        result = kbest("solve", case["file"], "-k", 100, "--json", *case["options"])
        assert result.exit_code == (2 if "error" in case else 0), case
        assert case.get("error", case.get("warning", "")) in result.stderr, case
        if "costs" in case:
            assert [a["cost"] for a in json.loads(result.stdout)["awards"]] == case["costs"], case


def test_the_samples_are_what_their_script_writes(tmp_path):
    write_samples(tmp_path)
    written = {file.name: file.read_text() for file in tmp_path.iterdir()}
    assert written == {file.name: file.read_text() for file in SAMPLES.glob("*.csv")}


def test_solve_says_where_splitting_would_make_a_cap_cheaper(tmp_path):
    (bids := tmp_path / "bids.csv").write_text(
        "item,supplier,quantity,unit_price\n"
        "Road,Alder,100,7\nRoad,Birch,100,7.1\nSigns,Alder,100,3\nSigns,Birch,100,6\n"
    )
    rule = '[[rules]]\nkind = "total"\nof = "spend_share"\neach = true\nmax = 0.6'
    (scenario := tmp_path / "rules.toml").write_text(rule)
    result = kbest("solve", bids, "--scenario", scenario, "--json")
    assert json.loads(result.stdout)["awards"][0]["cost"] == 1300
    assert "for 292.50 (22.5%) less. Set shares = 4" in result.stderr
