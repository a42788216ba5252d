"""Starts the dashboard."""

import os
import sys
from collections.abc import Sequence

from kbest_app import hosting
from kbest_app.hosting import is_loopback
from kbest_app.locations import APP

LOOPBACK = "127.0.0.1"


def arguments(host: str, port: int | None, headless: bool, team: Sequence[str] = ()) -> list[str]:
    """Streamlit's command line. The flags outrank any Streamlit settings on this machine.

    `team` holds the host names under which a proxy serves the dashboard.
    """
    names = [LOOPBACK, "localhost", host, *team] if is_loopback(host) or team else ["*"]
    flags = [
        f"--server.address={host}",
        *(f"--server.allowedHosts={name}" for name in dict.fromkeys(names)),
        *(f"--server.corsAllowedOrigins=https://{name}" for name in team),
        "--server.enableCORS=true",
        "--server.enableXsrfProtection=true",
        "--server.showEmailPrompt=false",
        "--browser.gatherUsageStats=false",
        "--client.showErrorDetails=none",
    ]
    flags += [f"--server.port={port}"] if port else []
    flags += ["--server.headless=true"] if headless or team else []
    return ["run", str(APP), *flags]


def launch(
    host: str, port: int | None, headless: bool, *, team: Sequence[str] = (), save: bool = True
) -> None:
    from streamlit.web import cli

    if not is_loopback(host):
        print(
            f"Warning: kBest has no sign-in of its own. On {host}, anyone who can reach this "
            "machine can use it, and bids travel unencrypted. Put a proxy with both in front.",
            file=sys.stderr,
        )
    if team:
        os.environ[hosting.TEAM] = "1"
    if not save:
        os.environ[hosting.NO_SAVE] = "1"
    hosting.prepare()  # Streamlit prints its addresses before it imports the app
    cli.main(arguments(host, port, headless, team), prog_name="streamlit")
