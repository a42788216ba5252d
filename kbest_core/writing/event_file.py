"""The `.kbest` file: a ZIP of `event.json` and the bid files. docs/saved-events.md defines it.

Every release must open every version written before it. A change to what may appear in
`event.json`, its scenarios and reading options included, needs a new `VERSION`.
"""

import hashlib
import io
import json
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import metadata
from pathlib import PurePosixPath
from typing import IO, Annotated, Any, NamedTuple

from pydantic import BaseModel, ConfigDict, Field, ValidationError
from pydantic_core import from_json

from kbest_core.model import limits
from kbest_core.model.errors import InputError
from kbest_core.model.event import Event, Pick, PickedLine, Round
from kbest_core.model.scenario import Scenario

SUFFIX = ".kbest"
FORMAT = "kbest-event"
VERSION = 1

_MANIFEST = "event.json"
_REMEDY = "Remove a round of bids or some shortlisted awards."
_Lots = Annotated[int, Field(ge=1, le=10**9)]


class _Part(BaseModel):
    model_config = ConfigDict(extra="forbid")


class _File(_Part):
    name: str
    path: str
    sha256: str


class _Round(_Part):
    files: list[_File] = Field(min_length=1, fail_fast=True)
    reading: dict[str, Any] = {}
    read_as: str = ""


class _Pick(_Part):
    name: str
    note: str = ""
    recommended: bool = False
    lines: list[tuple[str, str, _Lots, _Lots]] = Field(min_length=1, fail_fast=True)


class _Manifest(_Part):
    format: str
    version: int
    written_by: str = ""
    name: str
    rounds: list[_Round] = Field(min_length=1, fail_fast=True)
    scenarios: list[dict[str, Any]] = Field(min_length=1, max_length=10_000, fail_fast=True)
    active: int = Field(0, ge=0)
    shortlist: list[_Pick] = Field([], fail_fast=True)


class Summary(NamedTuple):
    """What a list of events shows of one."""

    name: str
    rounds: int
    shortlisted: int


def is_event(name: str, data: bytes) -> bool:
    """Whether a file is meant as a saved event, by its name or by its first member's."""
    first_member = data[30 : 30 + len(_MANIFEST)] if data.startswith(b"PK") else b""
    return name.lower().endswith(SUFFIX) or first_member == _MANIFEST.encode()


def write_event(event: Event, *, compress: bool = True) -> bytes:
    """The file's bytes. It refuses an event that `read_event` would refuse for its size."""
    members: dict[str, bytes] = {}
    rounds = []
    for number, held in enumerate(event.rounds, 1):
        files = []
        for at, (name, data) in enumerate(held.files, 1):
            suffix = re.sub(r"[^.a-z0-9]", "", PurePosixPath(name).suffix.lower())[:8]
            path = f"round-{number}/{at}{suffix}"
            members[path] = data
            files.append({"name": name, "path": path, "sha256": hashlib.sha256(data).hexdigest()})
        rounds.append({"files": files, "reading": dict(held.reading), "read_as": held.read_as})
    manifest = {
        "format": FORMAT,
        "version": VERSION,
        "written_by": metadata.version("kbest-procurement"),
        "name": event.name,
        "rounds": rounds,
        "scenarios": [scenario.to_dict() for scenario in event.scenarios],
        "active": event.active,
        "shortlist": [
            {"name": p.name, "note": p.note, "recommended": p.recommended, "lines": p.lines}
            for p in event.shortlist
        ],
    }
    text = json.dumps(manifest, ensure_ascii=False, allow_nan=False).encode(errors="replace")
    _require_sizes("the event", len(text), [len(data) for data in members.values()])
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for path, data in {_MANIFEST: text, **members}.items():
            info = zipfile.ZipInfo(path)  # undated, so that equal events give equal bytes
            info.external_attr = 0o600 << 16
            archive.writestr(info, data, zipfile.ZIP_DEFLATED if compress else zipfile.ZIP_STORED)
    limits.require(packed.tell(), limits.EVENT_BYTES, "The size of the event in bytes", _REMEDY)
    return packed.getvalue()


def read_event(data: bytes, name: str = "The event") -> Event:
    """The event in a file called `name`. Raises `InputError` if it is damaged, newer or too big."""
    limits.require(len(data), limits.EVENT_BYTES, f"The size of {name} in bytes", _REMEDY)
    # Opening an archive builds an object for each entry. Workbooks bring entries of their own.
    entries = data.count(b"PK\x01\x02")
    limits.require(entries, 20 * limits.EVENT_FILES, f"The number of parts in {name}", _REMEDY)
    with _opened(io.BytesIO(data), name) as (archive, manifest):
        rounds = [
            Round(tuple(_file(archive, file) for file in held.files), held.reading, held.read_as)
            for held in manifest.rounds
        ]
        if manifest.active >= len(manifest.scenarios):
            raise _DamageError("its active scenario is missing")
        shortlist = tuple(_pick(pick) for pick in manifest.shortlist)
    try:
        scenarios = tuple(Scenario(**keys) for keys in manifest.scenarios)
    except InputError as error:
        raise InputError(f"{name} holds a scenario that cannot be used. {error}") from None
    return Event(manifest.name, (), {}, scenarios, manifest.active, shortlist).with_rounds(*rounds)


def read_summary(stream: IO[bytes], name: str) -> Summary:
    """What a file holds, without unpacking its bids."""
    with _opened(stream, name) as (_, manifest):
        return Summary(manifest.name, len(manifest.rounds), len(manifest.shortlist))


def _require_sizes(name: str, manifest: int, files: list[int]) -> None:
    what = f"The size in bytes of the scenarios and shortlist in {name}"
    limits.require(manifest, limits.MANIFEST_BYTES, what, _REMEDY)
    limits.require(len(files), limits.EVENT_FILES, f"The number of bid files in {name}", _REMEDY)
    limits.require(sum(files), limits.EVENT_BYTES, f"The unpacked size of {name} in bytes", _REMEDY)


@contextmanager
def _opened(stream: IO[bytes], name: str) -> Iterator[tuple[zipfile.ZipFile, _Manifest]]:
    """The archive and its checked manifest. Any damage met in the block becomes our error."""
    try:
        with zipfile.ZipFile(stream) as archive:
            _require_sizes(name, _info(archive, _MANIFEST).file_size, [])
            keys = _parsed(_member(archive, _MANIFEST))
            _require_version(keys, name)
            manifest = _Manifest.model_validate(keys)
            paths = [file.path for held in manifest.rounds for file in held.files]
            _require_sizes(name, 0, [_info(archive, path).file_size for path in paths])
            yield archive, manifest
        return
    except ValidationError as error:
        place = ".".join(map(str, error.errors()[0]["loc"]))
        cause = f"{_MANIFEST} is wrong at {place[:80]}"
    except _DamageError as error:
        cause = str(error)
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError):
        cause = "it is cut short or altered, or is another kind of file"
    except OverflowError:
        cause = "its list of parts is altered"
    raise InputError(
        f"{name} is damaged or is not a saved event: {cause}. "
        "Use another copy of it, or start again from the bid files."
    )


class _DamageError(Exception):
    """Its message ends the sentence that says a file is damaged."""


def _parsed(text: bytes) -> Any:
    try:
        # Unlike `json`, it refuses half a surrogate pair, which no page or export could show.
        return from_json(text, allow_inf_nan=False)
    except ValueError:
        raise _DamageError(f"{_MANIFEST} cannot be read") from None


def _require_version(keys: Any, name: str) -> None:
    if not isinstance(keys, dict) or keys.get("format") != FORMAT:
        raise _DamageError(f"{_MANIFEST} does not name the format")
    version = keys.get("version")
    if type(version) is not int or version < 1:
        raise _DamageError(f"{_MANIFEST} gives no version")
    if version > VERSION:
        raise InputError(
            f"{name} was saved by a newer kBest, in format version {version}, and this one reads "
            f"up to version {VERSION}. Update kBest to open it."
        )


def _info(archive: zipfile.ZipFile, path: str) -> zipfile.ZipInfo:
    try:
        return archive.getinfo(path)
    except KeyError:
        raise _DamageError(f"{path[:80]} is missing") from None


def _member(archive: zipfile.ZipFile, path: str) -> bytes:
    """Never more than the size that the archive declares, which has been checked."""
    info = _info(archive, path)
    # Python unpacks the other methods without a bound.
    if info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise _DamageError(f"{path[:80]} is packed by another method than Deflate")
    with archive.open(info) as stream:
        return stream.read(info.file_size + 1)


def _file(archive: zipfile.ZipFile, file: _File) -> tuple[str, bytes]:
    data = _member(archive, file.path)
    if hashlib.sha256(data).hexdigest() != file.sha256:
        raise _DamageError(f"its copy of {file.name[:80]} has been altered")
    return file.name, data


def _pick(pick: _Pick) -> Pick:
    lines = tuple(PickedLine(*line) for line in pick.lines)
    if any(line.lots > line.of for line in lines):
        raise _DamageError(f'the award "{pick.name[:80]}" gives out more than a whole item')
    return Pick(pick.name, lines, pick.note, pick.recommended)
