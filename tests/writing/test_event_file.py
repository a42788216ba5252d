import io
import json
import zipfile
from dataclasses import replace
from pathlib import Path

import pytest

import kbest_core as kb
from kbest_app.session import events
from kbest_core.model import limits
from kbest_core.model.event import Event, Pick, PickedLine, Round
from kbest_core.reading import Source
from kbest_core.writing import event_file
from kbest_core.writing.event_file import read_event, write_event
from tests.tenders import random_case

FIXTURES = Path(__file__).parents[1] / "fixtures" / "events"
VERSION_1 = (FIXTURES / "version-1.kbest").read_bytes()  # made up; never write it again
SMALL = Event("Small", (("a.csv", b"item,supplier,unit_price\nBolt,Alder,2\n"),))


def repacked(change=None, members=None, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(io.BytesIO(VERSION_1)) as old:
        parts = {name: old.read(name) for name in old.namelist()}
    manifest = json.loads(parts["event.json"])
    if change:
        change(manifest)
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", method) as new:
        for name, part in (parts | {"event.json": json.dumps(manifest)} | (members or {})).items():
            if part is not None:
                new.writestr(name, part)
    return data.getvalue()


def test_every_version_has_a_fixture():
    for version in range(1, event_file.VERSION + 1):
        assert read_event((FIXTURES / f"version-{version}.kbest").read_bytes()).files


def test_version_1_gives_the_same_bids_rules_and_awards():
    event = read_event(VERSION_1)
    reading = events.reading_of(event)
    assert (event.name, event.scenario.name) == ("Fasteners (made up)", "Policy")
    assert [held.files[0][0] for held in event.rounds] == [
        "round one.csv",
        "Angebote (made up).csv",
    ]
    assert len({rule.kind for rule in event.scenario.rules}) == 11
    assert event.shortlist[1] == Pick(
        "Split",
        (("Bolt", "Alder", 1, 2), ("Bolt", "Birch", 1, 2), ("Nut", "Alder", 2, 2)),
        "Two sources.\nAgreed.",
        True,
    )
    assert not any("differently" in text for text in reading.auction.warnings)
    # Müller's bolts at 1.50 x 1.1 and Alder's nuts; then Birch's corrected bolts and a fixed cost.
    costs = [kb.solve(reading.auction, 1, scenario)[0].cost for scenario in event.scenarios]
    assert costs == [165 + 100, 190 + 100 + 5]


@pytest.mark.parametrize("seed", range(10))
def test_an_event_comes_back_equal(seed):
    scenario = random_case(seed, rules=3)[1]
    files = (("../../é\\x.CSV", bytes(range(256)) * seed), ("../../é\\x.CSV", b""))
    pick = Pick("=1+1 \U0001f600\x00", (PickedLine("007", "NA", 1, 3),), "a\r\nb", bool(seed % 2))
    event = Event("<b>", files, {"zero": "free"}, (kb.Scenario(), scenario), 1, (pick,))
    event = replace(event, earlier=(Round(SMALL.files, {"sheet": "A"}, "f0"),), read_as="0f")
    data = write_event(event, compress=bool(seed % 2))
    assert read_event(data) == event
    assert not any(".." in name for name in zipfile.ZipFile(io.BytesIO(data)).namelist())


@pytest.mark.parametrize("compress", [True, False])
def test_no_altered_byte_or_cut_gives_another_event(compress):
    data = write_event(SMALL, compress=compress)
    refused = 0
    for at in range(len(data)):
        with pytest.raises(kb.InputError, match="damaged"):
            read_event(data[:at])
        for mask in (0x01, 0x80, 0xFF):
            try:
                assert read_event(data[:at] + bytes([data[at] ^ mask]) + data[at + 1 :]) == SMALL
            except kb.InputError:
                refused += 1
    assert refused > 2 * len(data)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (repacked(lambda m: m.update(version=2, novelty=1)), "newer kBest.*version 2.*Update"),
        (repacked(lambda m: m.update(version=True)), "gives no version"),
        (repacked(lambda m: m.update(format="other")), "does not name the format"),
        (repacked(lambda m: m.update(novelty=1)), "wrong at novelty"),
        (repacked(lambda m: m.update(active=2)), "active scenario"),
        (repacked(lambda m: m.update(rounds=[])), "wrong at rounds"),
        (repacked(lambda m: m.update(name="\ud800")), "damaged"),
        (repacked(lambda m: m["scenarios"][0].update(name="\ud800")), "damaged"),
        (repacked(lambda m: m["scenarios"][0].update(shares=0)), "scenario.*shares"),
        (repacked(lambda m: m["shortlist"][0].update(lines=[["a", "b", 3, 2]])), "whole item"),
        (repacked(lambda m: m["shortlist"][0].update(lines=[["a", "b", 0, 0]])), "shortlist.0"),
        (repacked(members={"round-1/1.csv": b"other"}), "round one.csv has been altered"),
        (repacked(members={"round-1/1.csv": None}), "round-1/1.csv is missing"),
        (repacked(members={"event.json": None}), "event.json is missing"),
        (repacked(members={"event.json": "[" * 100_000}), "cannot be read"),
        (repacked(method=zipfile.ZIP_BZIP2), "another method"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_is_refused_with_its_cause(data, cause):
    with pytest.raises(kb.InputError, match=f"x.kbest.*{cause}"):
        read_event(data, "x.kbest")


def test_unusable_reading_options_are_our_error():
    for keys in ({"novelty": 1}, {"self": 1}, {"edits": 3}):
        with pytest.raises(kb.InputError, match="Reading option"):
            events.reading_of(replace(SMALL, reading=keys))


def test_what_could_not_be_opened_is_not_written(monkeypatch):
    monkeypatch.setattr(limits, "MANIFEST_BYTES", 1000)
    with pytest.raises(kb.LimitError, match="shortlist"):
        write_event(replace(SMALL, name="x" * 1000))


def test_bids_that_now_read_differently_carry_a_warning():
    event = read_event(VERSION_1)
    ((name, data),) = event.files
    other = replace(event, files=((name, data.replace(b"2,00", b"2,01")),))
    assert "reads the bids differently" in events.reading_of(other).auction.warnings[0]


def test_an_event_is_known_by_its_content_and_opened_alone():
    assert events.event_among([Source("renamed.zip", VERSION_1)]).name == "Fasteners (made up)"
    assert events.event_among(events.sources(SMALL)) is None
    with pytest.raises(kb.InputError, match="alone"):
        events.event_among([Source("a.kbest", VERSION_1), *events.sources(SMALL)])
