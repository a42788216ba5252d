"""Opens a file of any format."""

from dataclasses import replace

from kbest_core.model.errors import InputError
from kbest_core.reading.grids.delimited import read_text
from kbest_core.reading.grids.grid import Grid
from kbest_core.reading.grids.workbook import is_workbook, read_workbook
from kbest_core.reading.options import ReadOptions
from kbest_core.reading.source import Source, require_size


def open_grids(source: Source, options: ReadOptions, several: bool) -> list[Grid]:
    """The sheets of one file. Among `several` files, each is named with its file."""
    require_size(len(source.data), source.name)
    if not source.data.strip():
        raise InputError(f"{source.name} is empty. Export the bids again.")
    if not is_workbook(source):
        return [read_text(source, options)]
    grids = read_workbook(source)
    return [replace(g, name=f"{source.name}: {g.title}") for g in grids] if several else grids
