"""The Bids page. All the bids here are made up."""

from playwright.sync_api import expect

import kbest_core as kb

HEAD = "item,category,supplier,quantity,unit_price,currency\n"
BIDS = f"""{HEAD}Bolt,Base,Alder,100,2.00,USD
Bolt,Base,Alder,100,1.80,USD
Bolt,Base,Birch,100,1.90,USD
Nut,Base,Alder,200,0.50,USD
Nut,Base,Birch,200,0.45,USD
Nut,Base,Cedar,200,0.25,EUR
Paint,Alternates,Alder,5,30.00,USD
"""


def written(folder, name, text):
    (folder / name).write_text(text)
    return folder / name


def test_the_keyboard_reaches_nothing_unseen_on_the_start_screen(visitor):
    expect(visitor.page.get_by_test_id("stDataFrame")).to_be_attached()
    expect(visitor.page.locator(".main-svg").first).to_be_attached()
    unseen = visitor.page.locator(".stDataFrame :focus, .stPlotlyChart :focus, div:focus")
    for _ in range(30):
        visitor.page.keyboard.press("Tab")
        assert unseen.count() == 0


def test_a_question_a_rate_edits_and_a_section(visitor, tmp_path):
    visitor.upload(written(tmp_path, "bids.csv", BIDS))
    visitor.sees("Alder has two prices for Bolt")
    visitor.click("The lowest")
    visitor.sees("set the exchange rates")
    visitor.type("USD for one EUR", "1.2")
    visitor.sees("costs 390.00 USD")  # 180 + 60 + 150

    visitor.tab("Prices")
    visitor.choose("Item", "Nut")
    visitor.choose("Supplier", "Cedar")
    visitor.type("Right price for one unit, in EUR", "0.3")
    visitor.type("Reason, for the record", "Confirmed by phone")
    visitor.click("Correct the price")
    visitor.sees("costs 402.00 USD")
    visitor.sees("Confirmed by phone")
    visitor.click_cell(1)
    visitor.sees("The bid of Birch for Nut")
    visitor.choose("Supplier", "Cedar")
    visitor.click("Strike the bid")
    visitor.sees("costs 420.00 USD")
    visitor.page.get_by_role("button", name="Undo").last.click()
    visitor.sees("costs 402.00 USD")

    visitor.tab("Sections and currency")
    visitor.page.get_by_text("Alternates (1 item)").click()
    visitor.sees("Read 2 items from 3 suppliers; the cheapest award costs 252.00 USD")
    visitor.page.reload()
    visitor.sees("costs 252.00 USD")
    visitor.click("Explore the awards")
    visitor.sees("The cheapest award costs 252.00 USD")


def test_columns_a_failed_upload_and_a_second_round(visitor, tmp_path):
    assert len(kb.read_bids(visitor.download("Download a template")).items) == 2
    head = "item,quantity,unit_price,lead_time\n"
    alder = written(tmp_path, "Alder.csv", f"{head}Bolt,10,5,4\nNut,10,2,2\n")
    birch = written(tmp_path, "Birch.csv", f"{head}Bolt,10,6,6\nNut,10,1,1\n")
    visitor.upload(alder, birch)
    visitor.sees("Read 2 items from 2 suppliers; the cheapest award costs 60.00")
    visitor.tab("Sheet and columns")
    visitor.choose("Column", "C unit_price")
    visitor.page.get_by_role("combobox", name="Meaning").fill("Not")
    visitor.page.get_by_role("option", name="Not used").click()
    visitor.sees("No column for a price was found")
    visitor.sees("Column C of Alder.csv is read as: Not used")
    visitor.choose("Column", "D lead_time")
    visitor.choose("Meaning", "Unit price")
    visitor.sees("costs 50.00")
    visitor.go("Explore")
    visitor.click("Add to shortlist")
    visitor.go("Bids")
    address = visitor.page.url

    visitor.upload(written(tmp_path, "cut.kbest", "PK"))
    visitor.sees("cut.kbest is damaged")
    visitor.upload(written(tmp_path, "letter.csv", "Dear buyer,\nwe decline."))
    visitor.sees("letter.csv could not be read")
    visitor.click("Discard this upload")
    visitor.sees("costs 50.00")

    visitor.click("New round")
    visitor.page.get_by_text("They join the open files").click()
    visitor.settle()
    visitor.upload(written(tmp_path, "Birch.csv", f"{head}Bolt,10,6,6\nNut,10,0.5,1\n"))
    visitor.sees("costs 45.00")
    visitor.sees("Alder, round 2")
    visitor.sees("1 shortlisted")
    visitor.click("New round")
    visitor.click("Use the bids of round 1 again")
    visitor.sees("costs 50.00")
    expect(visitor.page).to_have_url(address)
