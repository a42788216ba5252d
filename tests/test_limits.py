import json
import os
import subprocess
import sys

import pytest

from kbest_core.model import limits
from tests.conftest import ROOT

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the memory cap needs Linux")

STATED = {name: value for name, value in vars(limits).items() if name.isupper()}
STATED["AMOUNT"] //= 100  # it is counted in cents, and named in currency units


@pytest.fixture(scope="module")
def outcomes(tmp_path_factory):
    command = [sys.executable, "-m", "tests.past_limits", tmp_path_factory.mktemp("limits")]
    env = os.environ | {"OMP_NUM_THREADS": "1", "MALLOC_ARENA_MAX": "1"}
    done = subprocess.run(command, cwd=ROOT, env=env, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def test_past_each_limit_the_refusal_names_it(outcomes):
    assert set(STATED) <= set(outcomes)
    wrong = {
        case: message
        for case, (ours, message) in outcomes.items()
        if (limit := STATED.get(case.split()[0]))
        and not (ours and "limit" in message and str(limit) in message.replace(",", ""))
    }
    assert wrong == {}
    ours, message = outcomes["understated"]
    assert ours and "damaged" in message


def test_the_docs_state_each_limit():
    text = (ROOT / "docs" / "limits.md").read_text(encoding="utf-8")
    assert [name for name, limit in STATED.items() if f"| {limit:,} |" not in text] == []
