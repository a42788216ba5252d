"""The manual keeps up with the reader."""

import re
from pathlib import Path

from kbest_core.reading import ANSWERS, FIELDS
from tests.reading.helpers import auction, lines

MANUAL = (Path(__file__).parents[2] / "docs" / "bid-files.md").read_text(encoding="utf-8")


def example(language):
    return re.search(rf"```{language}\n(.*?)```", MANUAL, re.DOTALL)[1]


def test_the_examples_run():
    assert lines(auction(example("csv"))) == {"Alder": [350], "Birch": [360]}
    names = {}
    exec(example("python"), names)
    assert lines(names["auction"]) == {"Alder": [4], "Birch": [6]}


def test_every_field_and_topic_is_described():
    assert [name for name in [*FIELDS, *ANSWERS] if f"`{name}`" not in MANUAL] == []
