"""The options that every command takes, and how its errors become an exit status."""

import inspect
import sys
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Annotated, Any, Literal

import typer
from typer import Option

from kbest_app.commands import output
from kbest_app.session import events
from kbest_core import (
    InfeasibleError,
    InputError,
    KBestError,
    Scenario,
    TimeLimitError,
    read_scenario,
)
from kbest_core.model.event import Event
from kbest_core.reading import Reading, ReadOptions, Source, in_base_dollars, read
from kbest_core.search.clock import Clock
from kbest_core.search.problem import Problem, make_problem

NoLines = Annotated[bool, Option("--no-lines", help="Leave each award's lines out.")]
Within = Annotated[str, Option(metavar="PERCENT", help="The premium over the cheapest award.")]


@dataclass(frozen=True, eq=False)
class Request:
    """What a command works on."""

    sources: list[Source]
    reading: Reading
    scenario: Scenario
    clock: Clock
    json: bool
    event: Event | None = None  # where the command was given a saved event

    @cached_property
    def problem(self) -> Problem:
        problem = make_problem(self.reading.auction, self.scenario, self.clock)
        output.warn(problem.warnings)
        return problem


def _request(
    bids: Annotated[
        list[Path], typer.Argument(help="A bid file, one for each supplier, or a .kbest event.")
    ],
    scenario: Annotated[Path | None, Option(metavar="FILE", help="Settings and rules.")] = None,
    time_limit: Annotated[float, Option(metavar="SECONDS", help="For the search.")] = 30,
    json: Annotated[bool, Option("--json", help="Print JSON instead of tables.")] = False,
    sheet: Annotated[str | None, Option(metavar="NAME", help="The sheet with the bids.")] = None,
    column: Annotated[
        list[str] | None, Option(metavar="FIELD=HEADING", help="What a column means.")
    ] = None,
    where: Annotated[
        list[str] | None, Option(metavar="HEADING=VALUE", help="Read only these rows.")
    ] = None,
    decimal: Annotated[str | None, Option(metavar="CHAR", help="The decimal mark.")] = None,
    encoding: Annotated[str | None, Option(metavar="NAME", help="Such as cp1252.")] = None,
    zero: Annotated[
        Literal["no_bid", "free"] | None, Option(help="What a price of zero means.")
    ] = None,
    header_row: Annotated[int | None, Option(metavar="N", help="The row of headings.")] = None,
    skip_section: Annotated[
        list[str] | None, Option(metavar="NAME", help="Leave a section out.")
    ] = None,
    answer: Annotated[
        list[str] | None, Option(metavar="TOPIC=CHOICE", help="Answer a question about the file.")
    ] = None,
) -> Request:
    given = {
        "sheet": sheet,
        "columns": _pairs("--column", column),
        "where": _pairs("--where", where),
        "decimal": decimal,
        "encoding": encoding,
        "zero": zero,
        "header_row": header_row,
        "skip_sections": skip_section,
        "answers": _pairs("--answer", answer),
    }
    settings = read_scenario(scenario) if scenario else None
    sources = [Source.from_path(path) for path in bids]
    event = events.event_among(sources)
    options = _with_flags(events.read_options(event) if event else ReadOptions(), given)
    if event is None:
        reading = _read_for(sources, options, settings or Scenario())
    elif options == events.read_options(event):
        sources, reading = events.sources(event), events.reading_of(event)
    else:
        sources = events.sources(event)
        reading = read(sources, options)
        event = event.with_rounds(*event.earlier, events.as_round(sources, options, reading))
    if event and settings:
        event = replace(event, scenarios=(*event.scenarios, settings), active=len(event.scenarios))
    output.warn(map(reading.report.advised, reading.auction.warnings))
    settings = event.scenario if event else settings or Scenario()
    return Request(sources, reading, settings, Clock(time_limit, output.Ticker()), json, event)


def _read_for(sources: list[Source], options: ReadOptions, scenario: Scenario) -> Reading:
    """Reads bids whose bare "$" may be the scenario's own dollar."""
    reading = read(sources, options)
    local = in_base_dollars(reading, options, scenario.currency)
    if local == options:
        return reading
    reading, base = read(sources, local), scenario.currency.base
    text = f'"$" was taken for {base}, the base currency. If it is USD, give USD a rate.'
    warnings = (*reading.auction.warnings, text)
    return replace(reading, auction=replace(reading.auction, warnings=warnings))


def _with_flags(options: ReadOptions, given: dict[str, Any]) -> ReadOptions:
    """Flags that may be repeated add to a saved event's choices, and the others replace them."""
    changes = {}
    for key, value in given.items():
        if isinstance(value, dict):
            changes[key] = getattr(options, key) | value
        elif isinstance(value, list):
            changes[key] = tuple(dict.fromkeys([*getattr(options, key), *value]))
        elif value is not None:
            changes[key] = value
    return options.changed(**changes)


def _pairs(flag: str, texts: list[str] | None) -> dict[str, str]:
    for text in texts or ():
        if "=" not in text:
            raise InputError(f'{flag} takes two things joined by "=", and got "{text}".')
    return {key.strip(): value.strip() for key, value in (t.split("=", 1) for t in texts or ())}


def fraction(text: str) -> float:
    """A premium typed as 1% or 0.01."""
    try:
        value = float(text.strip().removesuffix("%").replace(",", "."))
    except ValueError:
        value = -1
    if not 0 <= value < float("inf") or (value >= 1 and "%" not in text):
        raise InputError(f'--within is "{text}". Give a percentage, such as 1%, or 0.01.')
    return float(f"{value / 100:.15g}") if "%" in text else value


def on_bids(command: Callable[..., None]) -> Callable[..., None]:
    """Gives a command, whose first parameter is a `Request`, the options that make one."""
    shared = inspect.signature(_request).parameters
    own = list(inspect.signature(command).parameters.values())[1:]

    def run(**given: Any) -> None:
        try:
            command(_request(**{name: given.pop(name) for name in shared}), **given)
        except KBestError as error:
            print(f"Error: {error}", file=sys.stderr)
            status = {InfeasibleError: 3, TimeLimitError: 4}.get(type(error), 2)
            raise typer.Exit(status) from None

    first, *options = shared.values()
    parameters = [p.replace(kind=p.KEYWORD_ONLY) for p in (first, *own, *options)]
    run.__dict__["__signature__"] = inspect.Signature(parameters)
    run.__annotations__ = {p.name: p.annotation for p in parameters}
    run.__name__, run.__doc__ = command.__name__, command.__doc__
    return run
