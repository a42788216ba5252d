"""The Trade-offs page in a real browser."""

from playwright.sync_api import expect

BIDS = """item,supplier,quantity,unit_price
Bolt,Alder,100,10
Bolt,Birch,100,11
Nut,Alder,100,10
Nut,Birch,100,15
"""


def test_typed_chances_give_a_frontier_whose_point_is_shortlisted(visitor, tmp_path):
    (tmp_path / "bolts.csv").write_text(BIDS)
    visitor.upload(tmp_path / "bolts.csv")
    visitor.go("Trade-offs")
    visitor.sees("100.00 more (5.0%) spreads the spend like 2.00 equal suppliers instead of 1.00.")
    visitor.sees("2,000.00 is exposed if its largest supplier, Alder, fails altogether.")

    for name, percent in (("Alder", "90"), ("Birch", "99")):
        box = visitor.page.get_by_role("spinbutton", name=name)
        box.fill(percent)
        box.press("Enter")
        visitor.settle()
    visitor.click("Trade cost against risk")
    visitor.sees(
        "100.00 more (5.0%) raises the chance that everything arrives from 81.0% to 89.1%."
    )
    visitor.sees("Proven: no other award offers a better trade")
    visitor.sees("Deliveries are assumed independent")
    visitor.page.get_by_text("The safest awards").click()
    visitor.sees("Cost breaks ties")

    frontier = visitor.page.locator(".scatterlayer .trace:has(.js-line)")
    expect(frontier.locator(".point")).to_have_count(3)
    visitor.click_on(frontier.locator(".point").last)
    expect(visitor.dialog).to_contain_text("Chance that everything arrives 98.0%")
    expect(visitor.dialog).to_contain_text("2,600.00")
    visitor.click("Add to shortlist", visitor.dialog)
    visitor.close_dialog()
    visitor.sees("1 shortlisted")
    visitor.sees("1 from the shortlist")
