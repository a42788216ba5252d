"""A file to read."""

import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import Self

from kbest_core.model import limits
from kbest_core.model.errors import InputError

# For an upload widget. The format itself is told from the content.
SUFFIXES = ("csv", "tsv", "txt", "xlsx", "xlsm", "xlsb", "xls", "ods")
SIZE_REMEDY = "Remove what is not bids, or split the tender."


def require_size(size: int, name: str) -> None:
    """Refuses a file that is too large."""
    limits.require(size, limits.FILE_BYTES, f"The size of {name} in bytes", SIZE_REMEDY)


@dataclass(frozen=True)
class Source:
    """A file's name and content. With one file for each supplier, the name may name it."""

    name: str
    data: bytes = field(repr=False)

    @classmethod
    def from_path(cls, path: str | os.PathLike[str]) -> Self:
        """Loads a file, or raises `InputError`."""
        file = Path(path)
        try:
            require_size(file.stat().st_size, file.name)
            with file.open("rb") as stream:
                # A pipe has no size to check beforehand.
                data = stream.read() if file.is_file() else stream.read(limits.FILE_BYTES + 1)
        except (OSError, ValueError) as error:
            cause = getattr(error, "strerror", None) or error
            raise InputError(f"Cannot open {file}: {cause}. Check the path.") from None
        return cls(file.name, data)
