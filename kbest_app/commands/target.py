"""The file that `--out` names: checked before any work, and replaced only when complete."""

import os
import secrets
import shutil
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from kbest_core import InputError


def check_target(target: Path, given: Mapping[str, Any]) -> None:
    """Refuses a file that cannot or must not be written. `given` are the command's parameters."""
    inputs = filter(None, [*given["bids"], given["scenario"]])
    try:
        if not target.parent.is_dir():
            raise InputError(f"--out: there is no folder {target.parent}. Make it first.")
        if target.exists() and any(target.samefile(path) for path in inputs):
            raise InputError(f"--out would overwrite {target}, which is an input. Rename it.")
        if target.exists() and not target.is_file():
            raise InputError(f"--out: {target} is not a file. Choose another name.")
        wanted = [target.resolve().parent, *[target] * target.exists()]
        if not all(os.access(path, os.W_OK) for path in wanted):
            raise InputError(f"--out: you may not write {target}. Choose another place.")
    except OSError as error:
        raise InputError(f"Cannot write {target}: {error.strerror}. Check the path.") from None


def write_atomically(target: Path, parts: Iterable[bytes]) -> None:
    """Whatever goes wrong, the target is either as it was or complete."""
    real = target.resolve()
    draft = real.with_name(f".kbest-{secrets.token_hex(8)}.tmp")
    try:
        with draft.open("xb") as file:
            if real.exists():
                shutil.copymode(real, draft)
            file.writelines(parts)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(real)
    except OSError as error:
        remedy = "Close it if it is open elsewhere, or choose another place."
        raise InputError(f"Cannot write {target}: {error.strerror}. {remedy}") from None
    finally:
        draft.unlink(missing_ok=True)
