"""The keys that each command prints. Scripts rely on them, so none may go or lack its docs."""

import json
import re

import pytest

from kbest_app.commands.output import Ticker
from kbest_core.search.clock import Progress
from tests.app.driving import kbest
from tests.conftest import ROOT

BIDS = """item,supplier,quantity,unit_price,delivery_probability
Bolt,Alder,10,10,0.9
Bolt,Birch,10,10.05,0.99
"""
KEYS = {
    "price": "base_cost base_proven bundle price proven range rules name alone marginal "
    "alone_range marginal_range",
    "menu --method kmeans": "awards closest_pair finished first_proven lower_bound shares "
    "cluster_sizes",
    "frontier": "awards tolerance values finished shares",
    "headroom": "at_least at_most guaranteed log10_at_least log10_at_most limit "
    "first_proven shares",
    "suppliers": "suppliers name cost_without paid_without proven lower_bound needed_for spend "
    "share least_share most_share found bound wins cost evaluated_cost first_proven shares "
    "awards_counted gaps item first first_price second second_price gap pro_rata entry_prices "
    "supplier unit_price entry_price cut exact",
}
PAGES = ("prices", "menu", "trade-offs", "suppliers", "suppliers")


def keys_in(value):
    if isinstance(value, list):
        return set().union(*map(keys_in, value))
    if not isinstance(value, dict):
        return set()
    return set(value) | keys_in([v for key, v in value.items() if key not in ("awards", "wins")])


@pytest.mark.parametrize(("command", "page"), list(zip(KEYS, PAGES, strict=True)))
def test_keys_stay_and_are_documented(command, page, tmp_path):
    (bids := tmp_path / "bids.csv").write_text(BIDS)
    (rules := tmp_path / "rules.toml").write_text('[[rules]]\nkind = "supplier_count"\nmax = 1')
    done = kbest(*command.split(), bids, "--scenario", rules, "--json", "--time-limit", 600)
    keys = keys_in(json.loads(done.stdout, parse_constant=pytest.fail))
    assert keys == set(KEYS[command].split())
    text = (ROOT / "docs" / f"{page}.md").read_text("utf-8")
    assert keys <= set(re.findall(r"(?<=[`.])\w+(?=[`.\[])", text))


def test_progress_is_told_once_after_a_long_silence(capsys):
    ticker = Ticker()
    for seconds in (1, 17, 17.1, 17.2, 22):
        ticker(Progress(seconds))
    assert capsys.readouterr() == ("", "Searching, 17 s\nSearching, 22 s\n")
