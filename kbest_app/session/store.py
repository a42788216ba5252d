"""Events on disk: one owner-only file each, under an id that cannot be guessed."""

import os
import re
import secrets
import tempfile
import threading
import time
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path

from kbest_core import InputError
from kbest_core.model.event import Event, merged
from kbest_core.writing.event_file import SUFFIX, Summary, read_event, read_summary, write_event

_ID = re.compile(r"[0-9a-f]{32}")
_PART = ".part"
_ABANDONED_SECONDS = 600
_LOCK = threading.RLock()  # makes "unchanged, so replace" one step for all visitors

Stamp = tuple[int, int, int]


@dataclass(frozen=True)
class Saved:
    """An event as it stood on disk when its file had this stamp."""

    id: str
    stamp: Stamp
    event: Event


@dataclass(frozen=True)
class Entry:
    """A line of the list of events. `summary` is None where the file cannot be opened."""

    id: str
    changed: datetime
    summary: Summary | None


def _stamp(status: os.stat_result) -> Stamp:
    return status.st_ino, status.st_mtime_ns, status.st_size


@dataclass(frozen=True)
class Store:
    """A folder of events. Where the disk fails, its methods raise `OSError`."""

    folder: Path

    def _path(self, event_id: str) -> Path:
        if not _ID.fullmatch(event_id):
            raise FileNotFoundError(event_id)
        return self.folder / f"{event_id}{SUFFIX}"

    def stamp(self, event_id: str) -> Stamp | None:
        """Changes with every save; None once the event is deleted."""
        try:
            return _stamp(self._path(event_id).stat())
        except FileNotFoundError:
            return None

    def load(self, event_id: str) -> Saved:
        with _LOCK, self._path(event_id).open("rb") as file:
            stamp, data = _stamp(os.fstat(file.fileno())), file.read()
        return Saved(event_id, stamp, read_event(data, "The saved event"))

    def create(self, event: Event) -> Saved:
        return self._write(secrets.token_hex(16), event)

    def update(self, last: Saved, event: Event) -> Saved:
        """Saves the changes made since `last`, and never overwrites anyone else's.

        Changes saved in between are merged in. Where both changed the same thing, this event
        becomes a copy with an id of its own. Raises `FileNotFoundError` if it was deleted.
        """
        with _LOCK:
            if self.stamp(last.id) == last.stamp:
                return self._write(last.id, event)
            both = None
            with suppress(InputError):  # a damaged or newer file is not ours to replace
                both = merged(last.event, event, self.load(last.id).event)
            if both is None:
                return self.create(replace(event, name=f"{event.name} (copy)"))
            return self._write(last.id, both)

    def _write(self, event_id: str, event: Event) -> Saved:
        """A kill at any moment leaves the old file or the new one, whole."""
        data, path = write_event(event, compress=False), self._path(event_id)
        self.folder.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        self.folder.mkdir(mode=0o700, exist_ok=True)
        self.folder.chmod(0o700)  # the names of its files are the keys to them
        handle, name = tempfile.mkstemp(_PART, f"{event_id}.", self.folder)  # owner-only
        try:
            with os.fdopen(handle, "wb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            Path(name).replace(path)
        finally:
            Path(name).unlink(missing_ok=True)
        with suppress(OSError):  # Windows cannot open a folder
            folder = os.open(self.folder, os.O_RDONLY)
            try:
                os.fsync(folder)
            finally:
                os.close(folder)
        self._sweep()
        return Saved(event_id, _stamp(path.stat()), event)

    def _sweep(self) -> None:
        """Removes what killed saves left behind."""
        for part in self.folder.glob(f"*{_PART}"):
            with suppress(OSError):
                if part.stat().st_mtime < time.time() - _ABANDONED_SECONDS:
                    part.unlink()

    def delete(self, event_id: str) -> None:
        with _LOCK:
            for path in (self._path(event_id), *self.folder.glob(f"{event_id}.*{_PART}")):
                path.unlink(missing_ok=True)

    def recent(self, most: int) -> list[Entry]:
        """The events changed last, newest first."""
        times = {}
        for path in self.folder.glob(f"*{SUFFIX}"):
            with suppress(OSError):
                times[path.stem] = self._path(path.stem).stat().st_mtime
        newest = sorted(times, key=times.__getitem__, reverse=True)[:most]
        return [Entry(i, datetime.fromtimestamp(times[i]), self._summary(i)) for i in newest]

    def _summary(self, event_id: str) -> Summary | None:
        with suppress(OSError, InputError), _LOCK, self._path(event_id).open("rb") as file:
            return read_summary(file, event_id)
        return None
