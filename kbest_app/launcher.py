"""Starts the dashboard."""

import ipaddress
import sys

from kbest_app.locations import APP

LOOPBACK = "127.0.0.1"


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def arguments(host: str, port: int | None, headless: bool) -> list[str]:
    """Streamlit's command line. The flags outrank any Streamlit settings on this machine."""
    names = [LOOPBACK, "localhost", host] if is_loopback(host) else ["*"]
    flags = [
        f"--server.address={host}",
        *(f"--server.allowedHosts={name}" for name in dict.fromkeys(names)),
        "--server.showEmailPrompt=false",
        "--browser.gatherUsageStats=false",
    ]
    flags += [f"--server.port={port}"] if port else []
    flags += ["--server.headless=true"] if headless else []
    return ["run", str(APP), *flags]


def launch(host: str, port: int | None, headless: bool) -> None:
    from streamlit.web import cli

    if not is_loopback(host):
        print(
            f"Warning: kBest has no sign-in of its own. On {host}, anyone who can reach this "
            "machine can use it, and bids travel unencrypted. Put a proxy with both in front.",
            file=sys.stderr,
        )
    cli.main(arguments(host, port, headless), prog_name="streamlit")
