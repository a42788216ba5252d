"""A buyer adds a rule, sees its price, adopts a wish and keeps the scenario."""

from playwright.sync_api import expect

import kbest_core as kb


def priced(visitor):
    visitor.settle()
    visitor.sees("Every price on this page is proven")
    visitor.settle()


def test_a_rule_is_added_and_priced(visitor):
    page = visitor.page
    visitor.click("Office supplies")
    visitor.go("Rules")
    visitor.sees("With no rules, the cheapest award costs 12,940.00 USD")
    visitor.click("Add a rule")
    visitor.dialog.get_by_label("At most").fill("1")
    visitor.click("Save the rule")
    visitor.sees("Your rule adds 610.00 USD")
    expect(visitor.dialog).to_have_count(0)

    priced(visitor)
    visitor.click_on(page.locator(".barlayer .trace").last.locator(".point").nth(1))
    visitor.sees("Your rule adds 150.00 USD")

    priced(visitor)
    visitor.click("Manage scenarios")
    saved = visitor.download("Download scenario")
    assert [rule.sentence() for rule in kb.read_scenario(saved).rules] == [
        "Use at most 2 suppliers"
    ]
    visitor.click("New")
    visitor.sees("No rules yet")
    visitor.upload(saved)
    visitor.sees("Your rule adds 150.00 USD")
    page.keyboard.press("Escape")
    visitor.go("Explore")
    visitor.sees("Use at most 2 suppliers")
    visitor.sees("13,090.00 USD")
