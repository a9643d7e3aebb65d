"""Opening files that are not Unicode in the editor."""

from playwright.sync_api import expect

from tests.web.browsers import button, write_source


def choose(page, text, encoding):
    file = {"name": "a.core", "mimeType": "text/plain", "buffer": text.encode(encoding)}
    page.locator("input[type=file]").set_input_files(file)


def test_a_code_page_is_a_guess_that_the_reader_can_change(world, open_page):
    page = open_page(world.server, "/editor?league=tiny", locale="ru-RU")
    write_source(page, "")
    line, encoding = page.locator(".cm-line"), page.get_by_label("Encoding")

    for text, saved_as in ((";name Привет", "cp1251"), (";name Café", "cp1252")):
        choose(page, text, saved_as)
        expect(line).to_have_text(text)
        expect(page.get_by_text("its encoding is a guess")).to_be_visible()
    button(page, "Looks right").click()
    expect(encoding).to_be_hidden()

    choose(page, ";name 得点表", "shift_jis")
    encoding.select_option(label="Japanese (Shift-JIS)")
    expect(line).to_have_text(";name 得点表")

    choose(page, ";name 👩\u200d💻", "utf-8")
    expect(encoding).to_be_hidden()
