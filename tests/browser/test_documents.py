from playwright.sync_api import expect

from exchange.engine.sitefile import EXAMPLES_DIR
from tests.browser.steps import follow, import_site, new_project, press
from tests.exchange.documents.reading import pdf_text, picture


def test_from_a_report_to_the_cheapest_bid_and_a_logo(page, look):
    new_project(page, "Tendered")
    import_site(page, EXAMPLES_DIR / "flamengos.toml")
    follow(page, "Documents")
    page.get_by_label("Language of the documents").select_option("fr")
    page.get_by_label("Units of the documents").select_option("us")
    with page.expect_download() as saved:
        press(page, "Report (PDF)")
    assert saved.value.suggested_filename == "flamengos-rapport.pdf"
    assert "78,7 ft" in pdf_text(saved.value.path().read_bytes())

    follow(page, "Fill in the terms")
    page.get_by_label("Closing date for bids").fill("2031-03-04")
    look(page, "tender-terms")
    press(page, "Save")
    for supplier, price, output in (("Small Mills", "3000", "9"), ("Large Mills", "6000", "15,5")):
        follow(page, "Enter a bid")
        typed = {
            "Supplier": supplier,
            "Price": price,
            "Service life": "15",
            "Maintenance": "150",
            "Guaranteed output": output,
        }
        for label, text in typed.items():
            page.get_by_label(label).first.fill(text)
        look(page, "bid")
        press(page, "Save")
    expect(page.get_by_text("Large Mills has the lowest cost")).to_be_visible()
    expect(page.get_by_label("Language of the documents")).to_have_value("fr")
    look(page, "documents")

    follow(page, "Set the logo")
    logo = {"name": "logo.png", "mimeType": "image/png", "buffer": picture()}
    page.get_by_label("Picture").set_input_files(logo)
    press(page, "Upload")
    expect(page.get_by_alt_text("The current logo")).to_have_js_property("naturalWidth", 300)
    look(page, "logo")

    follow(page, "Validation")
    follow(page, "Table S.3, break-even volume")
    look(page, "validation-table")
