"""Each stage of reading imports only those before it."""

import pytest

from tests.test_layout import imports

STAGES = ["language", "grids", "layout", "extraction", "checking", "pipeline"]


@pytest.mark.parametrize("stage", STAGES[:-1])
def test_no_stage_imports_a_later_one(stage):
    later = tuple(f"kbest_core.reading.{name}" for name in STAGES[STAGES.index(stage) + 1 :])
    assert [name for name in imports(f"kbest_core/reading/{stage}") if name.startswith(later)] == []
