"""Goes just past each stated limit under a memory cap, and prints what each attempt gave.

`test_limits.py` runs this as a process of its own, with a scratch folder as its argument.
"""

import hashlib
import io
import json
import resource
import struct
import sys
import zipfile
from pathlib import Path

import numpy as np
import xlsxwriter

import kbest_core as kb
from kbest_core.model import limits
from kbest_core.model.auction import Item, build_auction
from kbest_core.model.event import Event
from kbest_core.writing import event_file

SPARE_BYTES = 700_000_000  # on top of what the libraries have mapped
HEAD = "item,supplier,quantity,unit_price\n"


def bids(rows):
    return kb.read_bids((HEAD + "".join(rows)).encode())


def flat(items, suppliers, quantity):
    item, supplier = np.divmod(np.arange(items * suppliers), suppliers)
    wanted = [Item(f"Part {i}", quantity) for i in range(items)]
    return build_auction(wanted, [f"F{s}" for s in range(suppliers)], item, supplier, unit_price=1)


def workbook(row, column):
    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, HEAD.strip().split(","))
        sheet.write_row(1, 0, ["Bolt", "Alder", 1, 2])
        sheet.write(row, column, "stray")
    return data.getvalue()


def declaring(data, member, size):
    """The archive, claiming that a member unpacks to this size."""
    at = data.rindex(member.encode()) - 46 + 24
    return data[:at] + struct.pack("<I", size) + data[at + 4 :]


def event(content=b"x"):
    return event_file.write_event(Event("", (("a.csv", content),)))


def event_listing(content, times):
    """An event that lists one member many times, which no size in the archive shows."""
    file = {"name": "a", "path": "a", "sha256": hashlib.sha256(content).hexdigest()}
    keys = {"format": event_file.FORMAT, "version": 1, "name": "", "scenarios": [{}]}
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("event.json", json.dumps(keys | {"rounds": [{"files": [file] * times}]}))
        archive.writestr("a", content)
    return data.getvalue()


def understated_bomb():
    """A gigabyte of zeros in a member that claims to hold one byte."""
    data = io.BytesIO()
    with (
        zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("event.json", "w") as member,
    ):
        for _ in range(100):
            member.write(bytes(10_000_000))
    return declaring(data.getvalue(), "event.json", 1)


def large_file():
    path = Path(sys.argv[1]) / "large.csv"
    with path.open("wb") as file:
        file.truncate(limits.FILE_BYTES + 1)
    return path


EACH = {"kind": "total", "of": "spend_share", "each": True, "max": 0.5}
CASES = {
    "FILE_BYTES": lambda: kb.read_bids(large_file()),
    "UNPACKED_BYTES": lambda: kb.read_bids(
        declaring(workbook(3, 3), "xl/worksheets/sheet1.xml", limits.UNPACKED_BYTES)
    ),
    "SHEET_CELLS": lambda: kb.read_bids(workbook(1_048_575, 16_383)),
    "SHEET_CELLS in text": lambda: bids(["," * 10_000, "\nBolt,Alder,1,2" * 10_000]),
    "ROWS": lambda: bids(["a,b,1,2\n" * (limits.ROWS + 1)]),
    "ITEMS": lambda: bids(f"Part {i},Alder,1,2\n" for i in range(limits.ITEMS + 1)),
    "SUPPLIERS": lambda: bids(f"Bolt,Firm {s},1,2\n" for s in range(limits.SUPPLIERS + 1)),
    "ITEM_SUPPLIER_PAIRS": lambda: bids(f"Part {i},Firm {i % 1000},1,2\n" for i in range(5001)),
    "SHARES": lambda: kb.Scenario(shares=limits.SHARES + 1),
    "UNITS": lambda: kb.solve(flat(1, 2, limits.UNITS + 1), 1, kb.Scenario(shares="units")),
    "GRAPH_CELLS": lambda: kb.solve(flat(2001, 10, 1000), 1, kb.Scenario(shares=1000)),
    "GRAPH_EDGES": lambda: kb.solve(flat(3, 10, limits.UNITS), 1, kb.Scenario(shares="units")),
    "EACH_TERMS": lambda: kb.solve(flat(1, 400, 1000), 1, kb.Scenario(shares=1000, rules=[EACH])),
    "K": lambda: kb.solve(flat(40, 2, 1), limits.K + 1),
    "QUANTITY": lambda: bids([f"Bolt,Alder,{limits.QUANTITY + 1},2\n"]),
    "AMOUNT": lambda: kb.solve(bids(["Bolt,Alder,1000000000,10001\n"])),
    "EVENT_BYTES": lambda: event_file.read_event(declaring(event(), "round-1/1.csv", 2**31)),
    "EVENT_BYTES by repeats": lambda: event_file.read_event(event_listing(bytes(10**6), 5000)),
    "MANIFEST_BYTES": lambda: event_file.read_event(declaring(event(), "event.json", 2**31)),
    "EVENT_FILES": lambda: event_file.read_event(event_listing(b"", limits.EVENT_FILES + 1)),
    "understated": lambda: event_file.read_event(understated_bomb()),
}


def main():
    kb.solve(bids(["Bolt,Alder,1,2\n"]))  # loads the libraries
    mapped = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
    resource.setrlimit(resource.RLIMIT_AS, (mapped + SPARE_BYTES, mapped + SPARE_BYTES))
    outcomes = {}
    for name, attempt in CASES.items():
        try:
            outcomes[name] = (False, repr(attempt()))
        except Exception as error:
            outcomes[name] = (isinstance(error, kb.InputError), repr(error))
    print(json.dumps(outcomes))


if __name__ == "__main__":
    main()
