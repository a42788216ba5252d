import pytest

from kbest_core.writing.text import csv_text, file_name, sheet_name


@pytest.mark.parametrize("text", ["=1+1", "+1", "-A1", "@Home", " =1", "\t1", '"=1', "＝1"])
def test_a_formula_gets_an_apostrophe(text):
    assert csv_text(text) == "'" + text


@pytest.mark.parametrize("text", ["007", "NA", "A-1", "a@b", "Bolt; -5 mm", "Müller", ""])
def test_other_text_is_kept_as_typed(text):
    assert csv_text(text) == text


def test_no_formula_starts_where_a_semicolon_is_the_separator():
    assert csv_text("Bolt;=1+1") == "Bolt;'=1+1"


@pytest.mark.parametrize(
    ("wanted", "taken", "name"),
    [
        ("'A/B: [C]?'", [], "A B C"),
        ("***", [], "Sheet"),
        ("History", [], "History (2)"),
        ("acme", ["ACME", "Acme (2)"], "acme (3)"),
        ("x" * 40, ["x" * 31], "x" * 27 + " (2)"),
        ("x" * 30 + "'s", [], "x" * 30),
        ("🙂" * 20, [], "🙂" * 15),
    ],
)
def test_sheet_names(wanted, taken, name):
    assert sheet_name(wanted, taken) == name


@pytest.mark.parametrize(
    ("wanted", "name"),
    [
        ("../a/b:c\n", "a b c.csv"),
        ("", "kbest.csv"),
        ("NUL", "_NUL.csv"),
        ("é" * 99, "é" * 75 + ".csv"),
    ],
)
def test_file_names(wanted, name):
    assert file_name(wanted, ".csv") == name
