"""Shortlisting from a menu's card, and opening an award beyond the k cheapest."""

from playwright.sync_api import expect


def test_an_award_is_shortlisted_from_its_card(visitor):
    visitor.click("Machined parts")
    visitor.go("Menu")
    visitor.sees("These 8 awards differ from one another")
    card = visitor.page.locator(".st-key-card_3")
    cost = card.get_by_role("heading").inner_text().strip()
    expect(card).to_contain_text("of spend")
    visitor.click("Add to shortlist", card)
    visitor.click("Added: see shortlist", card)
    visitor.sees("Decision memo")
    visitor.sees(cost)


def test_the_most_diverse_awards_fill_in_and_open(visitor):
    visitor.click("Machined parts")
    visitor.go("Explore")
    visitor.sees("The line is the most that a search found")
    visitor.settle()
    line = visitor.page.locator(".scatterlayer .trace:has(.js-line)")
    visitor.click_on(line.locator(".point").last)
    expect(visitor.dialog).to_contain_text("Most different at +")
