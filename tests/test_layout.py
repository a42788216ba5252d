"""Imports run one way, and the library stays light."""

import ast
import subprocess
import sys

import pytest

from tests.conftest import ROOT

LAYERS = ["model", "search", "analysis", "writing"]
INTERFACE = ("kbest_app", "pages", "streamlit", "plotly")


def imports(folder):
    files = list((ROOT / folder).rglob("*.py"))
    assert files
    for file in files:
        for node in ast.walk(ast.parse(file.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                assert node.level == 0, f"{file} has a relative import"
                yield from (f"{node.module}.{alias.name}" for alias in node.names)


@pytest.mark.parametrize("layer", [*LAYERS, "reading"])
def test_imports_run_one_way(layer):
    allowed = LAYERS[: LAYERS.index(layer) + 1] if layer in LAYERS else ["model", layer]
    names = set(imports(f"kbest_core/{layer}"))
    assert {name.split(".")[1] for name in names if name.startswith("kbest_core")} <= set(allowed)
    assert not [name for name in names if name.startswith(INTERFACE)]


def test_the_app_does_not_import_its_pages():
    assert not [name for name in imports("kbest_app") if name.startswith("pages")]


@pytest.mark.parametrize("module", ["kbest_core", "kbest_app.cli"])
def test_importing_loads_nothing_heavy(module):
    code = f"import sys, {module}; print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    )
    heavy = {"streamlit", "plotly", "sklearn", "scipy", "highspy"}
    assert heavy.isdisjoint(loaded.stdout.split())


def test_the_released_names_remain():
    import kbest_core as kb

    released = """Auction Award InfeasibleError InputError KBestError LimitError Ranking Scenario
    StateRule TimeLimitError read_bids read_scenario solve"""
    assert set(released.split()) <= set(kb.__all__) <= set(dir(kb))
