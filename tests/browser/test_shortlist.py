"""From an uploaded file to each export, as a buyer goes."""

import csv
import hashlib
import re
from decimal import Decimal

import openpyxl
from playwright.sync_api import expect

from tests.writing.reading_back import cents, table_of


def test_the_main_job(visitor, shared):
    bids, page = shared / "bids" / "crystal-2024.csv", visitor.page
    visitor.upload(bids)
    visitor.go("Explore")
    visitor.sees("834,631.85")

    page.get_by_role("slider").first.focus()
    page.keyboard.press("End")
    visitor.sees("these are the 1,000,000 cheapest")
    visitor.settle()
    points = page.locator(".scatterlayer").first.locator(".trace").first.locator(".point")
    expect(points.nth(100)).to_be_attached()
    visitor.click_on(points.nth(points.count() // 2))
    shown = visitor.dialog.get_by_test_id("stMetricValue").first.inner_text()
    cost = Decimal(re.search(r"[\d,]+\.\d\d", shown)[0].replace(",", ""))
    assert cost > Decimal("834631.85")
    visitor.click("Add to shortlist", visitor.dialog)
    visitor.close_dialog()

    visitor.go("Shortlist")
    visitor.sees(f"costs {cost:,}")
    book = openpyxl.load_workbook(visitor.download("Workbook"))
    assert sum(cents(row["Cost"]) for row in table_of(book["Lines"], "Award")) == cost
    assert [cents(row["Cost"]) for row in table_of(book["Summary"], "Award")] == [cost]
    facts = {row["Fact"]: row["Value"] for row in table_of(book["Record"], "Fact")}
    assert facts["SHA-256"] == hashlib.sha256(bids.read_bytes()).hexdigest()


def test_from_an_empty_shortlist_to_a_memo_and_a_csv(visitor, browser, tmp_path):
    page, bids = visitor.page, tmp_path / "bids.csv"
    bids.write_text(
        "item,supplier,quantity,unit_price\n"
        "<b>Bolt</b>,=Alder,10,20\n<b>Bolt</b>,*Birch* $1 $2,10,21\n"
        "Nut,=Alder,10,5\nNut,*Birch* $1 $2,10,3\n"
    )
    visitor.upload(bids)
    visitor.go("Shortlist")
    visitor.sees("Nothing is shortlisted yet")
    visitor.click("Add to shortlist")

    # Scrolling closes an open list, so it is done first.
    page.get_by_role("combobox", name="Give it to").scroll_into_view_if_needed()
    visitor.settle()
    visitor.choose("Give it to", "Birch")
    visitor.sees("It would cost 240.00 (+10.00).")
    visitor.click("Add as a new award")
    visitor.sees("+210.00")
    page.get_by_label("Name", exact=True).nth(1).fill("<i>One firm</i>")
    page.keyboard.press("Enter")
    visitor.settle()
    page.get_by_role("button", name="Recommend").nth(1).click()
    visitor.sees("costs 240.00: 10.00 (4.3%) more than the cheapest award.")
    visitor.click("Remove")
    expect(page.get_by_label("Name", exact=True)).to_have_count(1)
    visitor.click("Put back")

    # She goes straight from typing to the button.
    page.get_by_label("Note", exact=True).first.fill("One delivery <script>a week")
    memo = visitor.download("Decision memo")
    visitor.settle()
    with visitor.download("Lines as CSV").open(encoding="utf-8-sig", newline="") as file:
        rows = [(r["award"], r["supplier"], r["cost"]) for r in csv.DictReader(file)]
    assert rows == [
        ("<i>One firm</i>", "*Birch* $1 $2", "210.00"),
        ("<i>One firm</i>", "*Birch* $1 $2", "30.00"),
        ("'=Alder and *Birch* $1 $2", "'=Alder", "200.00"),
        ("'=Alder and *Birch* $1 $2", "*Birch* $1 $2", "30.00"),
    ]

    with browser.new_context(offline=True) as offline:
        reader, requests = offline.new_page(), []
        reader.on("request", lambda request: requests.append(request.url))
        reader.goto(memo.as_uri())
        text = reader.locator("body").inner_text()
        assert "The recommended award, “<i>One firm</i>”, costs 240.00" in text
        assert "One delivery <script>a week" in text and "<b>Bolt</b>" in text
        assert requests == [memo.as_uri()]
        assert 1 <= len(re.findall(rb"/Type\s*/Page\b", reader.pdf(prefer_css_page_size=True))) <= 2
