"""The examples in the docs run, and their links lead somewhere."""

import re
import shlex
import shutil
from pathlib import Path

import pytest
from typer.testing import CliRunner

import kbest_core
from kbest_app.cli import app
from tests.conftest import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.S | re.M)


COMMANDS = [
    line for page in PAGES for line in re.findall(r"^kbest \w.*", page.read_text("utf-8"), re.M)
]


@pytest.fixture(autouse=True)
def beside_the_files_that_examples_name(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("sample_data").symlink_to(ROOT / "sample_data")
    shutil.copy(ROOT / "sample_data/machined-parts.csv", "bids.csv")
    shutil.copy(ROOT / "tests/fixtures/events/version-1.kbest", "tender.kbest")
    Path("rules.toml").write_text(blocks(ROOT / "docs/rules.md", "toml")[0])
    Path("stricter.toml").write_text('[currency]\nbase = "USD"\nrates = { EUR = 1.2 }')


@pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, "python")], ids=lambda p: p.name)
def test_python_examples(page):
    names = {}
    exec("\n".join(blocks(page, "python")), names)
    assert "kb" in names


@pytest.mark.parametrize("line", COMMANDS)
def test_command_examples(line):
    result = CliRunner().invoke(app, shlex.split(line, comments=True)[1:], catch_exceptions=False)
    assert result.exit_code == 0, result.stderr
    assert result.stdout


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.M)
    return {re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-") for text in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda p: p.name)
def test_links(page):
    for name, anchor in re.findall(r"\]\(([^)#:]*)(?:#([^)]*))?\)", page.read_text("utf-8")):
        target = page.parent / name if name else page
        assert target.exists() and (not anchor or anchor in anchors(target)), (name, anchor)


@pytest.mark.parametrize("page", PAGES, ids=lambda p: p.name)
def test_the_modules_named_exist(page):
    folders = ("kbest_app", "kbest_core", "pages", "tests", "benchmarks", "sample_data")
    files = [ROOT / "app.py", *(f for folder in folders for f in (ROOT / folder).rglob("*.py"))]
    for name in re.findall(r"`([\w/]+\.py)`", page.read_text("utf-8")):
        assert any(file.as_posix().endswith(f"/{name}") for file in files), name


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text("utf-8")
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []


def test_the_public_names_are_documented():
    manual = (ROOT / "docs/commands.md").read_text("utf-8")
    for name in kbest_core.__all__:
        assert f"`{name}" in manual and getattr(kbest_core, name).__doc__, name
