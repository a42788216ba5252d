"""Runs the dashboard without a browser, and the commands without a process."""

import re

from streamlit.testing.v1 import AppTest
from typer.testing import CliRunner

from kbest_app import cli
from kbest_app.locations import PAGES, SHELL
from kbest_app.session.events import reading_of
from kbest_core import Scenario
from kbest_core.model.event import Event


def dashboard(bids, *shortlist, page=None, **scenario):
    """The app with the text of these bids open, on its first page or on `page`."""
    files = (("bids.csv", bids.encode()),)
    event = Event("Bolts", files, scenarios=(Scenario(**scenario),), shortlist=shortlist)
    app = AppTest.from_file(str(SHELL), default_timeout=600)
    app.session_state["event"], app.session_state["reading"] = event, reading_of(event)
    app.run()
    return go(app, page) if page else app


def go(app, page):
    return app.switch_page(str(PAGES / f"{page}.py")).run()


def plain(text):
    """As it reads on the page, without the escapes."""
    return re.sub("[\\\\\u2060]", "", text)


def words(elements):
    return " ".join(plain(element.value) for element in elements)


def answer(app, page=None):
    """The sentence that a page opens on. The page must show no error."""
    if page:
        go(app, page)
    assert not app.exception and not app.error
    return words(app.subheader[:1])


def click(app, label, which=0):
    return [button for button in app.button if plain(button.label) == label][which].click().run()


def kbest(*arguments):
    return CliRunner().invoke(cli.app, list(map(str, arguments)), catch_exceptions=False)
