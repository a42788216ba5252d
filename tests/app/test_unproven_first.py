"""Where the first award is not proven, the Trade-offs and Suppliers searches may better it."""

import json
from types import SimpleNamespace

import pytest

from kbest_app.commands import suppliers
from kbest_app.session import tender
from kbest_core.search.solve import rank
from tests.app.driving import answer, click, kbest
from tests.app.test_across_pages import BIDS, ONE, late, opened

pytestmark = pytest.mark.usefixtures("patient")


def second_best(problem, _, clock, **how):
    return late(rank(problem, 9, clock), 1)


@pytest.fixture
def app(monkeypatch):
    monkeypatch.setattr(tender, "search", lambda *_, **__: SimpleNamespace(forest=()))
    monkeypatch.setattr(tender, "rank", second_best)
    app = opened(rules=[ONE], suppliers={"Alder": {"delivery_probability": 0.9}})
    assert "70.00" in answer(app)
    return app


def test_losing_a_supplier_shows_no_saving(app):
    assert "Alder: losing it would add 20.00 (40.0%)" in answer(app, "suppliers")
    assert app.dataframe[0].value["extra"].tolist() == [20, 0, 0]
    assert "50.00" in answer(app, "bids")


def test_a_trade_off_starts_from_the_first_award_of_every_page(app):
    answer(app, "tradeoffs")
    click(app, "Trade cost against risk")
    assert answer(app).startswith("20.00 more (40.0%) raises the chance")
    assert "50.00" in answer(app, "bids")


def test_the_command_measures_from_the_best_award_that_it_found(tmp_path, monkeypatch):
    monkeypatch.setattr(suppliers, "rank", second_best)
    (bids := tmp_path / "bids.csv").write_text(BIDS)
    (rules := tmp_path / "rules.toml").write_text('[[rules]]\nkind = "supplier_count"\nmax = 1')
    result = json.loads(kbest("suppliers", bids, "--scenario", rules, "--json").stdout)
    assert (result["cost"], result["first_proven"]) == (50, False)
    assert [own["cost_without"] for own in result["suppliers"]] == [70, 50, 50]
