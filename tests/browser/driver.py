"""Starts the dashboard as a user does, and drives it."""

import os
import re
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path
from types import SimpleNamespace

from playwright.sync_api import expect

PATIENCE = 90_000  # ms; generous, as these tests check what happens and never how fast
ROOT = Path(__file__).resolve().parents[2]
expect.set_options(timeout=PATIENCE)


def launch_chromium(playwright):
    flags = "--disable-background-networking --disable-component-update --disable-sync"
    return playwright.chromium.launch(
        executable_path=shutil.which("chromium"), args=[*flags.split(), "--no-first-run"]
    )


@contextmanager
def serving(folder, port=None, command=(sys.executable, "-m", "kbest_app"), env=None):
    """Runs `kbest` on loopback in `folder`, which also gets its log and its saved events."""
    if port is None:
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            port = probe.getsockname()[1]
    env = os.environ | {"PYTHONPATH": str(ROOT), "KBEST_DATA": str(folder / "data")} | (env or {})
    log = folder / "server.log"
    with log.open("a") as file:
        flags = ["--headless", "--port", str(port)]
        process = subprocess.Popen(
            [*command, *flags], cwd=folder, env=env, stdout=file, stderr=file
        )
    try:
        deadline = time.monotonic() + PATIENCE / 1000
        while not _listening(port):
            assert process.poll() is None and time.monotonic() < deadline, log.read_text()
            time.sleep(0.1)
        yield SimpleNamespace(url=f"http://127.0.0.1:{port}", port=port, process=process, log=log)
    finally:
        process.kill()
        process.wait()


def _listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


class Visitor:
    """One browser profile with one tab. `options` go to Playwright's `new_context`."""

    def __init__(self, browser, url, path="", **options):
        self.url, self.outside = url, []
        self.context = browser.new_context(
            **{"viewport": {"width": 1440, "height": 1100}} | options
        )
        self.context.set_default_timeout(PATIENCE)
        # A function in place of the pattern would bring each of the app's own files through Python.
        self.context.route(re.compile(f"^(?!{re.escape(url)}/|blob:)"), self._refuse)
        self.page = self.context.new_page()
        self.page.goto(url + path)
        expect(self.page.get_by_role("heading").first).to_be_visible()
        self.settle()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.context.close()

    def _refuse(self, route):
        self.outside.append(route.request.url)
        route.abort()

    def settle(self):
        """Waits until the script has run and stayed still."""
        app = self.page.get_by_test_id("stApp")
        for _ in range(2):
            self.page.wait_for_timeout(300)
            expect(app).to_have_attribute("data-test-script-state", "notRunning")
        expect(self.page.get_by_test_id("stSkeleton")).to_have_count(0)

    def sees(self, text):
        expect(self.page.get_by_text(text).locator("visible=true").first).to_be_visible()

    def click(self, label, within=None):
        (within or self.page).get_by_role("button", name=label).locator(
            "visible=true"
        ).first.click()
        self.settle()

    def go(self, title):
        self.page.get_by_test_id("stTopNavLink").filter(has_text=title).first.click()
        expect(self.page.get_by_role("heading", name=title, level=1)).to_be_visible()
        self.settle()

    def tab(self, title):
        self.page.get_by_role("tab", name=title).click()
        self.settle()

    def type(self, label, text):
        """Types into a field and leaves it, which sends the value."""
        field = self.page.get_by_label(label, exact=True).locator("visible=true").first
        field.fill(text)
        field.blur()
        self.settle()

    def click_cell(self, row, table=0):
        """Clicks in a row of a table, which is drawn on a canvas."""
        grid = self.page.get_by_test_id("stDataFrame").locator("visible=true").nth(table)
        position = {"x": 60, "y": 50 + 33 * row}
        grid.hover(position=position)  # the grid must have seen the pointer arrive
        self.page.wait_for_timeout(300)
        grid.click(position=position, delay=100)
        self.settle()

    def upload(self, *paths):
        if self.page.get_by_role("button", name="Open other bids").count():
            self.click("Open other bids")
        self.page.locator("input[type=file]").first.set_input_files(paths)
        self.page.wait_for_timeout(500)
        self.settle()

    def choose(self, label, option):
        self.page.get_by_role("combobox", name=label).click()
        self.page.get_by_role("option", name=option).first.click()
        self.settle()

    def click_on(self, locator):
        """A real click in the middle of something that a chart's own layers cover."""
        locator.scroll_into_view_if_needed()
        box = locator.bounding_box()
        x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        self.page.mouse.move(x, y)
        self.page.wait_for_timeout(300)
        self.page.mouse.click(x, y)
        self.settle()

    @property
    def dialog(self):
        return self.page.get_by_role("dialog")

    def close_dialog(self):
        self.click("Close", self.dialog)

    def download(self, label):
        """The path of the file that a button gives."""
        with self.page.expect_download() as download:
            self.page.get_by_role("button", name=label).first.click()
        path = Path(download.value.path())
        return path.rename(path.with_suffix(Path(download.value.suggested_filename).suffix))

    def assert_all_well(self):
        assert self.outside == []
        assert self.page.get_by_test_id("stException").count() == 0
        assert self.page.get_by_text("a fault in kBest").count() == 0
