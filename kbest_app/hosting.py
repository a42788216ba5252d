"""How the server is run: what it may contact, whether it saves, and whom it serves."""

import ipaddress
import os
from collections.abc import Mapping
from pathlib import Path
from urllib.parse import urlsplit

import platformdirs

DATA, NO_SAVE, TEAM = "KBEST_DATA", "KBEST_NO_SAVE", "KBEST_TEAM"
_PROXY_HEADERS = ("forwarded", "via", "x-forwarded-", "x-real-ip", "x-original-")


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def no_address() -> None:
    """Stands in for Streamlit's look-ups of this machine's addresses."""


def prepare() -> None:
    """Readies the process to serve. Until then nothing is saved, as when a test runs a page."""
    from streamlit import net_util

    # Streamlit asks an outside service for its address when it listens on every interface, and
    # whenever a page of another origin tries to connect. No setting turns the second off.
    net_util.get_external_ip = net_util.get_internal_ip = no_address  # type: ignore[assignment]
    if not os.environ.get(DATA):
        os.environ[DATA] = platformdirs.user_data_dir("kbest", appauthor=False)


def events_folder() -> Path | None:
    """Where events are saved, or None where saving is off."""
    if os.environ.get(NO_SAVE) or not os.environ.get(DATA):
        return None
    return Path(os.environ[DATA]).expanduser() / "events"


def is_own_machine(address: str | None, headers: Mapping[str, str]) -> bool:
    """Whether a visitor with these headers, on a server bound to `address`, is sitting at it.

    A proxy also connects from loopback, so any sign of one counts against. The browser sets
    Origin to the address that it shows, which gives away a proxy that adds no header.
    """
    headers = {name.lower(): value for name, value in headers.items()}
    if os.environ.get(TEAM) or not is_loopback(address or ""):
        return False
    if any(name.startswith(_PROXY_HEADERS) for name in headers):
        return False
    try:
        origin = urlsplit(headers.get("origin", ""))
    except ValueError:
        return False
    return origin.netloc == headers.get("host") and is_loopback(origin.hostname or "")
