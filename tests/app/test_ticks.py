import inspect
from types import SimpleNamespace

import pytest
from streamlit.proto.ClientState_pb2 import ClientState
from streamlit.runtime.app_session import AppSession

from kbest_app.ticks import skipped_while_busy

TICK = ClientState(fragment_id="a", is_auto_rerun=True)


@pytest.mark.parametrize(
    ("state", "busy", "runs"),
    [
        (TICK, True, False),
        (TICK, False, True),
        (ClientState(fragment_id="a"), True, True),  # a click in a fragment
        (ClientState(), True, True),
        (None, True, True),
    ],
)
def test_only_a_tick_during_a_run_is_skipped(state, busy, runs):
    asked, session = [], SimpleNamespace(_scriptrunner=object() if busy else None)
    skipped_while_busy(lambda _, given: asked.append(given))(session, state)
    assert asked == [state] * runs


def test_streamlit_still_keeps_its_runner_there():
    assert "self._scriptrunner = None" in inspect.getsource(AppSession)
