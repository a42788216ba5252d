import re
from pathlib import Path

import pytest
import streamlit
from streamlit import net_util

from kbest_app import hosting
from kbest_app.launcher import arguments

OWN = {"Host": "127.0.0.1:8501", "Origin": "http://127.0.0.1:8501"}


@pytest.fixture(autouse=True)
def no_settings(monkeypatch):
    for name in (hosting.DATA, hosting.NO_SAVE, hosting.TEAM):
        monkeypatch.setenv(name, "")


@pytest.mark.parametrize(
    ("address", "headers", "own"),
    [
        ("127.0.0.1", OWN, True),
        ("localhost", {"host": "localhost:1", "origin": "http://localhost:1"}, True),
        ("::1", {"Host": "[::1]:8501", "Origin": "http://[::1]:8501"}, True),
        ("0.0.0.0", OWN, False),
        (None, OWN, False),
        ("127.0.0.1", {}, False),
        ("127.0.0.1", OWN | {"X-Forwarded-For": "192.0.2.1"}, False),
        ("127.0.0.1", OWN | {"Forwarded": "for=192.0.2.1"}, False),
        ("127.0.0.1", OWN | {"Origin": "https://bids.example.com"}, False),
        ("127.0.0.1", OWN | {"Origin": "http://127.0.0.1:3000"}, False),
        ("127.0.0.1", OWN | {"Origin": "http://["}, False),
        ("127.0.0.1", {"Host": "bids.example.com", "Origin": "https://bids.example.com"}, False),
    ],
)
def test_events_are_listed_only_to_someone_at_the_machine(address, headers, own):
    assert hosting.is_own_machine(address, headers) is own


def test_a_team_server_lists_none_whatever_the_proxy_sends(monkeypatch):
    monkeypatch.setenv(hosting.TEAM, "1")
    assert not hosting.is_own_machine("127.0.0.1", OWN)
    flags = arguments("127.0.0.1", None, False, ["bids.example.com"])
    assert "--server.allowedHosts=bids.example.com" in flags
    assert "--server.allowedHosts=*" not in flags


def test_the_data_folder(monkeypatch, tmp_path):
    assert hosting.events_folder() is None
    monkeypatch.setenv(hosting.DATA, str(tmp_path))
    assert hosting.events_folder() == tmp_path / "events"
    monkeypatch.setenv(hosting.NO_SAVE, "1")
    assert hosting.events_folder() is None


def test_streamlit_cannot_look_up_its_addresses(monkeypatch):
    """By reading its source: to try it would be to make the request."""
    for name in ("get_external_ip", "get_internal_ip"):
        monkeypatch.setattr(net_util, name, getattr(net_util, name))  # to be put back
    hosting.prepare()
    assert net_util.get_external_ip is net_util.get_internal_ip is hosting.no_address
    assert hosting.events_folder().parent.name == "kbest"
    uses = {
        match
        for file in Path(streamlit.__file__).parent.rglob("*.py")
        if file != Path(net_util.__file__)
        for match in re.findall(rb"(net_util\.|\b)get_(?:ex|in)ternal_ip", file.read_bytes())
    }
    assert uses == {b"net_util."}  # none holds a reference of its own
