import os
import stat
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

from kbest_app.session.store import Store
from kbest_core import Scenario
from kbest_core.model.event import Event, Pick, PickedLine
from tests.conftest import ROOT

EVENT = Event("Bolts", (("a.csv", b"item,supplier,unit_price\nBolt,Alder,2\n"),))


def pick(name, **keys):
    return Pick(name, (PickedLine("Bolt", name, 1, 1),), **keys)


@pytest.fixture
def store(tmp_path):
    return Store(tmp_path / "data" / "events")


@pytest.mark.skipif(os.name != "posix", reason="modes are POSIX's")
def test_only_the_owner_can_read_or_list_events(store):
    before = os.umask(0)
    try:
        saved = store.update(store.create(EVENT), replace(EVENT, name="Nuts"))
    finally:
        os.umask(before)
    (file,) = store.folder.iterdir()
    assert [stat.S_IMODE(p.stat().st_mode) for p in (file, store.folder)] == [0o600, 0o700]
    assert len(saved.id) == 32 and store.load(saved.id) == saved


@pytest.mark.parametrize("name", ["", "*", "../events/{id}", "{id}\n", "{id}/"])
def test_only_an_exact_id_names_a_file(store, name):
    saved = store.create(EVENT)
    for method in (store.load, store.delete):
        with pytest.raises(FileNotFoundError):
            method(name.format(id=saved.id))


@pytest.mark.parametrize("step", ["fsync", "replace"])
def test_a_process_that_dies_in_a_save_loses_nothing_saved(store, step):
    saved = store.create(EVENT)
    script = f"""
import dataclasses, os, pathlib, sys
from kbest_app.session.store import Store
store = Store(pathlib.Path(sys.argv[1]))
last = store.load(sys.argv[2])
os.{step} = lambda *_: os._exit(9)
store.update(last, dataclasses.replace(last.event, name="Lost"))
"""
    died = subprocess.run([sys.executable, "-c", script, store.folder, saved.id], cwd=ROOT)
    assert died.returncode == 9 and len(list(store.folder.iterdir())) == 2
    assert store.load(saved.id) == saved
    assert [entry.summary.name for entry in store.recent(9)] == ["Bolts"]
    store.delete(saved.id)
    assert list(store.folder.iterdir()) == []


def test_changes_to_different_parts_are_merged(store):
    base = store.create(EVENT)
    store.update(base, replace(EVENT, scenarios=(Scenario(shares=2),), shortlist=(pick("A"),)))
    both = store.update(base, replace(EVENT, name="Nuts", shortlist=(pick("B"),)))
    assert both.id == base.id
    assert store.load(base.id).event == Event(
        "Nuts", EVENT.files, {}, (Scenario(shares=2),), 0, (pick("A"), pick("B"))
    )


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ({"scenarios": (Scenario(shares=2),)}, {"scenarios": (Scenario(shares=4),)}),
        ({"reading": {"zero": "free"}}, {"files": (("b.csv", b"other"),)}),
        ({"shortlist": (pick("A"),)}, {"shortlist": (pick("A", note="mine"),)}),
        (
            {"shortlist": (pick("A", recommended=True),)},
            {"shortlist": (pick("B", recommended=True),)},
        ),
    ],
)
def test_changes_to_the_same_part_are_both_kept(store, first, second):
    base = store.create(EVENT)
    store.update(base, replace(EVENT, **first))
    copy = store.update(base, replace(EVENT, **second))
    assert store.load(base.id).event == replace(EVENT, **first)
    assert store.load(copy.id).event == replace(EVENT, name="Bolts (copy)", **second)


def test_saves_at_the_same_moment_all_count(store):
    base, names = store.create(EVENT), set("ABCDEFGH")
    with ThreadPoolExecutor(8) as pool:
        list(pool.map(lambda n: store.update(base, replace(EVENT, shortlist=(pick(n),))), names))
    assert {entry.name for entry in store.load(base.id).event.shortlist} == names


def test_a_deleted_event_stays_deleted_and_a_damaged_one_is_left_alone(store):
    saved = store.create(EVENT)
    (file,) = store.folder.iterdir()
    file.write_bytes(b"damaged")
    assert store.recent(9)[0].summary is None
    assert store.update(saved, replace(EVENT, name="Nuts")).id != saved.id
    assert file.read_bytes() == b"damaged"
    store.delete(saved.id)
    with pytest.raises(FileNotFoundError):
        store.update(saved, EVENT)
