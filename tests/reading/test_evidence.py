"""Real tabulations and the awkward files, against their known outcomes."""

import json
from itertools import combinations

import numpy as np
import pytest

import kbest_core as kb
from kbest_core.model.errors import InputError
from kbest_core.reading import QuestionError, ReadOptions, Source, read, read_bids
from tests.reading.helpers import AWKWARD, lines, warned

REAL = [
    "crystal-2024.csv",
    "michigan-2024.xlsx",
    "michigan-four-contracts.xlsx",
    "oakland-signs-2023.xlsx",
    "oakland-signs-2024.xlsx",
    "portland-2024.xlsx",
    "mndot-220005.csv",
    "indiana-b40891.csv",
    "kicost-stickit.csv",
]


@pytest.mark.parametrize("name", REAL)
def test_real_tabulation(shared, name):
    expected = json.loads((shared / "bids" / "expected.json").read_text())[name]
    where = dict(option.split("=") for option in expected.get("options", [])[1::2])
    auction = read_bids(shared / "bids" / name, where=where)
    assert (len(auction.items), len(auction.suppliers)) == (
        expected["items"],
        expected["suppliers"],
    )
    assert len({item.name for item in auction.items}) == expected["items"]
    costs = np.nan_to_num(np.array(list(lines(auction).values()), float), nan=np.inf)
    slack = 0.005 * expected["items"]
    assert costs.min(axis=0).sum() == pytest.approx(expected["cheapest"], abs=slack)
    for most, cost in expected["at_most"].items():
        sets = combinations(costs, min(int(most), len(costs)))
        best = min(np.min(chosen, axis=0).sum() for chosen in sets)
        assert best == pytest.approx(cost or np.inf, abs=slack)


def test_printed_totals_agree_and_say_what_they_cover(shared):
    for name in ("oakland-signs-2023.xlsx", "portland-2024.xlsx", "crystal-2024.csv"):
        report = read(Source.from_path(shared / "bids" / name)).report
        assert report.totals
        assert all(total.agrees for total in report.totals)
    assert {total.covers for total in report.totals} == {report.sections[0].name}


def test_an_estimate_and_disagreeing_extensions_are_reported(shared):
    found = read(Source.from_path(shared / "bids" / "mndot-220005.csv"))
    assert found.report.counts["extension"] == 2
    assert all(item.baseline_price for item in found.auction.items)
    assert sum(total.printed is not None for total in found.report.totals) == 3


def test_four_contracts_are_a_question(shared):
    source = Source.from_path(shared / "bids" / "michigan-four-contracts.xlsx")
    with pytest.raises(QuestionError, match='--where "Proposal ID=') as caught:
        read(source, ReadOptions())
    assert [len(choice.options.where) for choice in caught.value.choices] == [1, 1, 1, 1, 0]


def test_library_problems_read_plainly(shared):
    for path in sorted((shared / "orlib").glob("*.csv")):
        rows = [line.split(",") for line in path.read_text().splitlines()]
        auction = read_bids(path, zero="free")
        assert [item.name for item in auction.items] == list(dict.fromkeys(r[0] for r in rows[1:]))
        assert list(auction.bids.measures) == rows[0][4:]
        assert sorted(auction.bids.unit_price) == sorted(float(row[3]) for row in rows[1:])


@pytest.mark.parametrize(
    "case",
    json.loads((AWKWARD / "expected.json").read_text()),
    ids=lambda case: " ".join([case["file"], *case["options"]]),
)
def test_awkward_file(case):
    options = dict(zip(case["options"][::2], case["options"][1::2], strict=True))

    def solve():
        auction = read_bids(AWKWARD / case["file"], zero=options.get("--zero", "no_bid"))
        rules = options.get("--scenario")
        return auction, kb.solve(
            auction, k=100, scenario=rules and kb.read_scenario(AWKWARD / rules)
        )

    if "error" in case:
        with pytest.raises(InputError, match=case["error"]):
            solve()
        return
    auction, ranking = solve()
    assert ranking.costs.tolist() == pytest.approx(case["costs"])
    assert warned(auction, case["warning"]) if "warning" in case else not auction.warnings
