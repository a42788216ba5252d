"""No work lost and no bid leaked: refreshes, tabs, restarts and other visitors."""

import re
import sys

from playwright.sync_api import expect

from kbest_core.writing.event_file import read_event
from tests.browser.driver import Visitor, serving

SPLIT = "Split an item between suppliers"
WITH_A_FAULT = """
from kbest_app import cli
from kbest_app.session import state

def fail(*_):
    raise RuntimeError("a secret price")

state.add_to_shortlist = fail
cli.main()
"""


def saved(folder):
    return [read_event(path.read_bytes()) for path in (folder / "data" / "events").glob("*")]


def tab_on(browser, visitor):
    return Visitor(browser, visitor.url, visitor.page.url.removeprefix(visitor.url))


def test_a_refresh_a_second_tab_and_a_restart(browser, tmp_path):
    with serving(tmp_path) as server, Visitor(browser, server.url) as first:
        first.click("Office supplies")
        first.go("Explore")
        expect(first.page).to_have_url(re.compile(r"/explore\?event=[0-9a-f]{32}$"))
        with tab_on(browser, first) as second:
            first.click("Add to shortlist")
            first.sees("1 shortlisted")
            second.choose(SPLIT, "In steps of 50%")
            second.sees("1 shortlisted")
            assert [(e.scenario.shares, len(e.shortlist)) for e in saved(tmp_path)] == [(2, 1)]
            for visitor in (first, second):
                visitor.go("Bids")
                visitor.sees("the cheapest award costs")
                visitor.click("Event saved")
            second.type("Name of the event", "Paper")
            second.sees("Paper · 4 items")
            first.type("Name of the event", "Pens")
            first.sees("goes on in a copy")
            assert sorted(event.name for event in saved(tmp_path)) == ["Paper", "Pens (copy)"]
            assert first.page.url != second.page.url
        first.page.reload()
        first.sees("Pens (copy) · 4 items")

        server.process.kill()
        server.process.wait()
        with serving(tmp_path, server.port):
            app = first.page.get_by_test_id("stApp")
            expect(app).to_have_attribute("data-test-connection-state", "CONNECTED")
            first.settle()
            first.go("Suppliers")  # with no refresh
            first.sees("Pens (copy) · 4 items")
            first.go("Bids")
            first.click("Event saved")
            file, address = first.download("Download the event"), first.page.url
            first.page.reload()  # a download may or may not leave the menu open
            first.sees("the cheapest award costs")
            first.click("Event saved")
            first.click("Delete")
            first.click("Delete for good")
            first.sees("Your recent events")
            assert [event.name for event in saved(tmp_path)] == ["Paper"]
            first.page.goto(address)
            first.sees("No event is saved under this address")

            first.page.get_by_text("Save my work on this computer").click()
            first.settle()
            first.upload(file)
            first.sees("1 shortlisted")
            first.sees("Event not saved")
            assert len(saved(tmp_path)) == 1
            first.click("Open other bids")
            first.click("Paper")
            first.sees("Paper · 4 items")
            first.assert_all_well()


def test_two_visitors_to_a_team_server_and_a_fault_in_a_callback(browser, tmp_path):
    command = (sys.executable, "-c", WITH_A_FAULT, "--team", "localhost")
    with serving(tmp_path, command=command) as server, Visitor(browser, server.url) as ann:
        ann.click("Office supplies")
        ann.sees("Read 4 items")
        with Visitor(browser, server.url) as ben:
            ben.sees("Or try a sample")
            assert "office-supplies" not in ben.page.content()
            ben.click("Machined parts")
            for visitor, own, other in (
                (ann, "office-", "machined-"),
                (ben, "machined-", "office-"),
            ):
                visitor.go("Explore")
                visitor.sees("The cheapest award costs")
                assert own in visitor.page.content() and other not in visitor.page.content()
            ben.assert_all_well()

        ann.click("Add to shortlist")
        ann.sees("a fault in kBest")
        assert "secret price" not in ann.page.content()
        assert "secret price" in server.log.read_text()
        ann.click("Back to the page")
        ann.sees("The cheapest award costs")
        ann.assert_all_well()
