"""A host hides, disqualifies and bans from the browser, and steers a contest that waits for them."""

from playwright.sync_api import expect

from corehill import requests
from corehill.requests import ContestFinal, ContestHill, ContestPlan, Pace
from tests.support.golf import COURSE
from tests.support.servers import PASSWORD, scorer, tiny_hill, wait_until
from tests.web.browsers import PHONE, button

LEAGUES = COURSE | {"tiny.toml": tiny_hill()}
RUDE = "<b>Rude</b>"


def totals(page):
    return page.locator(".section tbody tr td.strong")


def test_from_a_cancelled_final_to_a_disqualification(start_server, open_page):
    server = start_server(leagues=LEAGUES)
    teacher = server.host()
    final = ContestFinal(pace=Pace(led_by="organiser"))
    plan = ContestPlan(
        title="Night", seconds=200, tasks=["course/show"], hill=ContestHill(like="tiny"), final=final
    )
    teacher.call(requests.SaveContest(plan=plan))
    teacher.call(requests.RunContest(contest="night", action="start"))
    for name, source in [("ada", scorer(9, RUDE)), ("bob", scorer(5)), ("cyd", scorer(2))]:
        player = server.player(name)
        player.wait(player.submit(source, "night.hill").id)
    dan = server.player("dan")
    dan.wait(dan.submit("halt", "night.tle", "show").id)
    teacher.call(requests.RunContest(contest="night", action="end"))
    teacher.call(requests.RunContest(contest="night", action="final"))
    teacher.call(requests.CancelTournament(tournament="night.final"))
    wait_until(lambda: teacher.contest("night").status == "ended")

    host = open_page(server, "/login?next=/contests/night")
    host.on("dialog", lambda dialog: dialog.accept())
    host.get_by_label("Name").fill("teacher")
    host.get_by_label("Password").fill(PASSWORD)
    button(host, "Log in").click()
    expect(host.get_by_text("The final was cancelled")).to_be_visible()
    expect(button(host, "Run the final again")).to_be_visible()
    button(host, "Finish without the final").click()
    expect(host.locator(".part strong")).to_have_text(["Show", "The hill"])

    guest = open_page(server, "/contests/night", viewport=PHONE)
    expect(totals(guest)).to_have_text(["1,000", "500", "0", "0"])
    expect(guest.locator(".reason")).to_have_text("Show: None of their solutions passed.")

    host.goto("/host?view=players")
    button(host, "Manage ada").click()
    button(host, f"Hide the name of {RUDE}").click()
    button(host, "Disqualify (hidden)").click()
    preview = host.get_by_role("dialog", name="Disqualify (hidden)?")
    expect(preview.locator("tbody tr").nth(1)).to_have_text("bobrank 2score 500rank 1score 1,000")
    button(preview, "Cancel").click()
    expect(totals(guest)).to_have_text(["1,000", "500", "0", "0"])
    button(host, "Ban").click()
    button(host.get_by_role("dialog", name="Ban ada?"), "Ban").click()
    expect(totals(guest)).to_have_text(["1,000", "0", "0"])
    button(host, "Lift the ban").click()
    expect(totals(guest)).to_have_text(["1,000", "500", "0", "0"])
