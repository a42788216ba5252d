"""The Suppliers page, in a real browser."""

import openpyxl


def test_a_buyer_sees_whom_she_depends_on_and_downloads_feedback(visitor):
    visitor.click("Office supplies")
    visitor.go("Suppliers")
    visitor.sees("You depend most on")

    visitor.click_on(visitor.page.locator(".barlayer .point").first)
    visitor.sees("from the cheapest award")
    visitor.close_dialog()

    visitor.tab("Feedback sheet")
    visitor.choose("Feedback for", "Birch & Co")
    sheet = openpyxl.load_workbook(visitor.download("Download feedback sheet")).active
    cells = [cell for row in sheet.values for cell in row if cell is not None]
    assert cells[0] == "Feedback for Birch & Co"
    assert "Copy paper, box" in cells and 25.5 in cells and "5% to 10% above" in cells
    assert 24 not in cells and "Alder" not in str(cells)
