import pytest

from kbest_app.session import work


@pytest.fixture(autouse=True)
def _nothing_is_saved(monkeypatch):
    monkeypatch.setenv("KBEST_DATA", "")


@pytest.fixture
def patient(monkeypatch):
    """A page is drawn only once its jobs have ended."""
    start = work.start

    def finish(*arguments, **options):
        job = start(*arguments, **options)
        assert job.finished(within=600)
        return job

    monkeypatch.setattr(work, "start", finish)
