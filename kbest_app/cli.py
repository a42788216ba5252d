"""The `kbest` command."""

import io
import re
import sys
from importlib import metadata
from typing import Annotated

import typer

from kbest_app.commands.check import check
from kbest_app.commands.common import on_bids
from kbest_app.commands.frontier import frontier
from kbest_app.commands.headroom import headroom
from kbest_app.commands.menu import menu
from kbest_app.commands.price import price
from kbest_app.commands.solve import solve
from kbest_app.commands.suppliers import suppliers
from kbest_app.launcher import LOOPBACK, launch

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)

for command in (check, solve, price, menu, frontier, headroom, suppliers):
    app.command()(on_bids(command))


def _host_names(names: list[str] | None) -> list[str] | None:
    for name in names or ():
        if not re.fullmatch(r"[\w.-]+", name):
            raise typer.BadParameter(f'"{name}" is not a host name, such as bids.example.com.')
    return names


@app.callback(invoke_without_command=True)
def dashboard(
    context: typer.Context,
    port: Annotated[int | None, typer.Option(min=1, max=65535, help="[default: 8501]")] = None,
    host: Annotated[str, typer.Option(help="The address to listen on.")] = LOOPBACK,
    headless: Annotated[bool, typer.Option("--headless", help="Do not open a browser.")] = False,
    team: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME",
            callback=_host_names,
            help="Serve a team through a proxy with this host name. No saved events are listed.",
        ),
    ] = None,
    no_save: Annotated[bool, typer.Option("--no-save", help="Save no events to disk.")] = False,
    version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False,
) -> None:
    """Award a tender. With no command, kbest opens the dashboard."""
    if version:
        print(metadata.version("kbest-procurement"))
        raise typer.Exit
    if context.invoked_subcommand is None:
        launch(host, port, headless, team=team or (), save=not no_save)


def main() -> None:
    # A supplier's name must not crash a console that cannot show it.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    app(prog_name="kbest")
