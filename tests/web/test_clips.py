"""Saving a clip from a replay, and playing its page with no network."""

from playwright.sync_api import expect

import corehill
from tests.web.browsers import PHONE, button, open_context
from tests.web.world import logged_in

COUNT_DECODING = """() => {
  const decode = createImageBitmap;
  window.decoded = 0;
  window.createImageBitmap = (file) => (decoded++, decode(file));
}"""


def test_a_replay_saves_its_moment_and_its_round(world, open_page, faults):
    match, guest = world.markup_match, world.server.client()
    page = open_page(world.server, f"/matches/{match}?round=2&tick=300", viewport=PHONE)

    def saved(**choices):
        button(page, "Save a clip").click()
        for label, value in choices.items():
            page.get_by_label(label.replace("_", " ")).select_option(value)
        with page.expect_download() as download:
            button(page, "Save").click()
        expect(page.get_by_role("dialog")).to_have_count(0)
        return download.value.suggested_filename, download.value.path().read_bytes()

    png = guest.call(corehill.requests.GetClip(match=match, format="png", round=1, tick=300)).data
    assert saved(Save_as="png") == (f"match-{match}.png", png)
    assert saved(Which_round="2") == (f"match-{match}.gif", guest.export(match, round=1).data)

    page = open_page(world.server, f"/matches/{world.matches['tle']}", **logged_in(world, "ada"))
    button(page, "Save a clip").click()
    button(page, "Save").click()
    expect(page.get_by_role("dialog").get_by_role("alert")).to_contain_text("this solution is not public")
    assert "403" in faults.pop()


def test_a_page_plays_pauses_and_seeks_from_a_file(browser, faults, tmp_path):
    name = "<img src=x onerror=alert(1)>"
    corehill.record(["weed", "sower"], tmp_path / "a.html", names=[name, "שלום"], budget=20_000, rounds=2)
    with open_context(browser, None, faults, offline=True) as context:
        page, asked = context.new_page(), []
        page.on("request", lambda request: asked.append(request.url))
        page.clock.install()
        page.goto((tmp_path / "a.html").as_uri())
        clock, slider = page.locator("output"), page.get_by_label("Seek")

        def picture():
            return page.evaluate("document.querySelector('canvas').toDataURL()")

        expect(page.get_by_role("heading")).to_have_text(f"{name} vs שלום")
        expect(clock).to_have_text("0 / 20,000")
        slider.fill("25")
        expect(clock).to_have_text("2,500 / 20,000")
        quarter = picture()

        button(page, "Play").click()
        page.clock.run_for(400)
        button(page, "Pause").click()
        paused = slider.input_value()
        page.clock.run_for(1000)
        assert slider.input_value() == paused != "25"
        expect(page.get_by_text("wins the round")).to_be_hidden()

        button(page, "Play").click()
        page.clock.run_for(9000)
        expect(page.get_by_text("wins the round")).to_be_visible()
        assert picture() != quarter
        slider.fill("26")
        page.keyboard.press("ArrowLeft")
        expect(clock).to_have_text("2,500 / 20,000")
        assert picture() == quarter
        assert asked == [page.url]

        # On a slow computer, the wait for a seek is the decoding of its frames.
        page.evaluate(COUNT_DECODING)
        slider.fill("99")
        expect(clock).to_have_text("19,701 / 20,000")
        assert page.evaluate("decoded") == 10
