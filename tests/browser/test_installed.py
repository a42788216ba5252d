"""Installed from a wheel or a git URL, it runs in any folder with pages, theme and samples."""

import os
import shutil
import subprocess
import sys

import pytest
from playwright.sync_api import expect

from tests.browser.driver import ROOT, Visitor, serving

PARTS = (
    "app.py pyproject.toml README.md .gitignore .streamlit kbest_app kbest_core pages sample_data"
)


def run(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.mark.parametrize("origin", ["wheel", "git"])
def test_it_runs_once_installed(browser, tmp_path, origin):
    if origin == "git" and not shutil.which("git"):
        pytest.skip("git is not on the PATH")
    source, site, elsewhere = (tmp_path / name for name in ("source", "site", "elsewhere"))
    for folder in (source, elsewhere):
        folder.mkdir()
    for part in PARTS.split():
        (shutil.copytree if (ROOT / part).is_dir() else shutil.copy)(ROOT / part, source / part)
    if origin == "wheel":
        run(sys.executable, "-m", "build", "--wheel", "--no-isolation", source)
        (what,) = (source / "dist").glob("kbest_procurement-*.whl")
    else:
        git = ("git", "-c", "user.name=Test", "-c", "user.email=test@example.invalid")
        for words in ("init", "add .", "commit --no-gpg-sign --no-verify -m Release"):
            run(*git, *words.split(), cwd=source)
        what = f"git+{source.as_uri()}"
    offline = ("--no-deps", "--no-index", "--no-build-isolation")
    run(sys.executable, "-m", "pip", "install", *offline, "--target", site, what)
    shutil.rmtree(source)

    env = {"PYTHONPATH": str(site)}
    code = "from kbest_app.locations import ROOT; print(ROOT)"
    assert run(sys.executable, "-c", code, cwd=elsewhere, env=os.environ | env).startswith(
        str(site)
    )
    with (
        serving(elsewhere, command=[site / "bin" / "kbest"], env=env) as server,
        Visitor(browser, server.url) as visitor,
    ):
        visitor.click("Office supplies")
        visitor.go("Explore")
        visitor.sees("12,940.00 USD")
        button = visitor.page.get_by_role("button", name="Add to shortlist").first
        expect(button).to_have_css("background-color", "rgb(11, 106, 162)")
        visitor.assert_all_well()
