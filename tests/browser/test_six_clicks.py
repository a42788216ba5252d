"""From upload to an exported shortlist, on a narrow screen, by the blue buttons alone."""

import zipfile

from playwright.sync_api import expect

from tests.browser.driver import Visitor

COUNT = (
    "addEventListener('click', e => { window.clicks = (window.clicks || 0) + e.isTrusted }, true)"
)
NARROW = {"width": 820, "height": 700}


def blue_button(visitor, label):
    """It is in sight without scrolling."""
    button = visitor.page.get_by_test_id("stBaseButton-primary").filter(has_text=label).first
    expect(button).to_be_in_viewport()
    visitor.settle()
    return button


def test_a_real_tender_is_exported_in_six_clicks(browser, server, shared):
    for name in ("portland-2024.xlsx", "oakland-signs-2024.xlsx"):
        with Visitor(browser, server.url, viewport=NARROW) as visitor:
            page = visitor.page
            page.evaluate(COUNT)
            with page.expect_file_chooser() as chooser:
                page.get_by_test_id("stFileUploaderDropzone").get_by_text("Upload").last.click()
            chooser.value.set_files(shared / "bids" / name)  # one click, in the system's dialog
            for label in ("Explore the awards", "Add to shortlist", "Added: see shortlist"):
                blue_button(visitor, label).click()
            expect(page.get_by_role("heading", name="Shortlist", level=1)).to_be_visible()
            with page.expect_download() as download:
                blue_button(visitor, "Workbook").click()
            assert page.evaluate("clicks") + 1 <= 6
            assert "xl/workbook.xml" in zipfile.ZipFile(download.value.path()).namelist()
            visitor.assert_all_well()
