"""From an event to its auction, for the dashboard and the commands alike."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from kbest_core import InputError
from kbest_core.model.event import Event, Round, fingerprint
from kbest_core.model.pricing import Pricing
from kbest_core.reading import Reading, ReadOptions, Source, read
from kbest_core.writing.event_file import is_event, read_event

_READ_DIFFERENTLY = (
    "This release of kBest reads the bids differently from the one that saved the event, so "
    "figures may differ from those reported then. Check the totals against the file."
)
_READ_AS_BEFORE = (
    "The bids are read as when the event was saved, so that its rules and edits still fit. This "
    "release of kBest reads them differently: upload the file again to compare."
)


def sources(of: Event | Round) -> list[Source]:
    return [Source(name, data) for name, data in of.files]


def read_options(of: Event | Round) -> ReadOptions:
    if unknown := sorted(set(of.reading) - set(ReadOptions.model_fields)):
        raise InputError(f'Reading option "{unknown[0]}" of the event is unknown. Update kBest.')
    return ReadOptions().changed(**of.reading)


def as_round(files: Sequence[Source], options: ReadOptions, reading: Reading) -> Round:
    """What an event keeps of files that gave this reading."""
    return Round(
        tuple((file.name, file.data) for file in files),
        options.model_dump(mode="json", exclude_defaults=True),
        fingerprint(reading.auction),
    )


def reading_of(event: Event) -> Reading:
    """Reads an event's bids, with a warning if they no longer give what they gave when saved."""
    reading = read(sources(event), read_options(event))
    if event.read_as in ("", fingerprint(reading.auction)):
        return reading
    text = _READ_DIFFERENTLY
    if _needs_old_reading(event, reading):
        with suppress(InputError):
            old = read(sources(event), read_options(event), literal=True)
            if fingerprint(old.auction) == event.read_as:
                reading, text = old, _READ_AS_BEFORE
    warnings = (text, *reading.auction.warnings)
    return replace(reading, auction=replace(reading.auction, warnings=warnings))


def _needs_old_reading(event: Event, reading: Reading) -> bool:
    """Whether a rule names what is no longer read, or a corrected price may be in cents."""
    try:
        for scenario in event.scenarios:
            lines = Pricing(reading.auction, scenario).whole_items()
            for rule in scenario.active_rules:
                rule.form(lines)
    except InputError:
        return True
    return any(edit.price is not None for edit in read_options(event).edits)


def event_among(files: Sequence[Source]) -> Event | None:
    """The saved event that these files are, or None if they are bids."""
    saved = [file for file in files if is_event(file.name, file.data)]
    if saved and len(files) > 1:
        raise InputError(f"{saved[0].name} is a saved event, with its own bids. Open it alone.")
    return read_event(saved[0].data, saved[0].name) if saved else None
