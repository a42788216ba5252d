"""The buyer's walk-through, step by step: what it quotes and names is what the pages say."""

import re

from tests.conftest import ROOT

TEXT = (ROOT / "docs/walk-through.md").read_text("utf-8")


def flat(text):
    return " ".join(text.replace("\u2060", "").split())


def test_the_walk_through(visitor):
    quotes = [flat(lines.replace(">", "")) for lines in re.findall(r"(?:^> .*\n)+", TEXT, re.M)]
    page, seen = visitor.page, []

    def look(*texts):
        for text in texts:
            visitor.sees(re.compile("\u2060?".join(map(re.escape, text))))
        visitor.assert_all_well()
        seen.append(flat(page.inner_text("body")))

    look()
    visitor.click("Machined parts")
    look(quotes.pop(0))
    visitor.go("Explore")
    look(quotes.pop(0))
    visitor.click("Add to shortlist")
    look()
    visitor.go("Menu")
    look("These 8 awards")
    visitor.go("Rules")
    look(quotes.pop(0), "Stay with the incumbents")
    visitor.click_on(page.locator(".barlayer .point").nth(2))
    look(quotes.pop(0))
    visitor.go("Trade-offs")
    look("Trade cost against risk")
    visitor.go("Suppliers")
    look(quotes.pop(0), "Feedback sheet")
    visitor.go("Shortlist")
    look("Breaks")
    visitor.click("Add to shortlist")
    page.get_by_role("button", name="Recommend").nth(1).click()
    look("recommend")
    assert "1,669,625.00 USD" in visitor.download("Decision memo").read_text("utf-8")

    labels = {flat(label) for label in re.findall(r"\*\*(.+?)\*\*", TEXT, re.S)}
    assert not quotes and {label for label in labels if label not in " ".join(seen)} == set()
