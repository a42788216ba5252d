"""A real server on loopback, and real Chromium."""

import os
import re
import shutil

import pytest
from playwright.sync_api import sync_playwright

from tests.browser.driver import Visitor, launch_chromium, serving


@pytest.fixture(scope="session")
def browser():
    if not shutil.which("chromium"):
        if os.environ.get("CI"):
            pytest.fail("Chromium is not installed, and browser tests may not skip in CI")
        pytest.skip("Chromium is not on the PATH")
    with sync_playwright() as playwright:
        yield launch_chromium(playwright)


@pytest.fixture(scope="session")
def server(browser, tmp_path_factory):
    with serving(tmp_path_factory.mktemp("server")) as running:
        yield running
    assert not re.search("Traceback|Warning|fragment", running.log.read_text())


@pytest.fixture
def visitor(browser, server):
    """A new visitor on the first page. It must end with no fault shown and no outside request."""
    with Visitor(browser, server.url) as person:
        yield person
        person.assert_all_well()
