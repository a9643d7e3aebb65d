"""Two people share a browser with two tabs, and act at random. See docs/contributors/browser.md."""

import json
import os
import random
import re

import pytest
from playwright.sync_api import expect

from corehill_arena.protocol import hosting, requests
from tests.support.servers import PASSWORD, tiny_hill, wait_until
from tests.web.browsers import button, source_of
from tests.web.outages import allow_outages, disconnect, reconnect

STEPS = int(os.environ.get("COREHILL_STEPS", "20"))
SEED = os.environ.get("COREHILL_SEED", "1")
EDITOR = "/editor?league=tiny"
MARK = re.compile(r"mark\d+x")
LIMITS = dict.fromkeys(["drafts_per_player", "waiting_per_player", "submissions_per_minute"], 10_000)
# The app follows a link without loading the page again.
FOLLOW_LINK = """(address) => {
  const link = Object.assign(document.createElement("a"), { href: address });
  document.body.append(link);
  link.click();
  link.remove();
}"""


class Person:
    def __init__(self, name):
        self.name, self.marks, self.client = name, set(), None

    def stored(self):
        """The marks in the present text of this person's drafts."""
        drafts = self.client.drafts() if self.client else []
        return {mark for one in drafts for mark in MARK.findall(self.client.draft(one.key).source)}


class Walk:
    """Each `type` writes a new mark. A guest's marks become those of whoever logs in next."""

    def __init__(self, server, tabs, chance):
        self.server, self.tabs, self.chance = server, tabs, chance
        self.host = server.player("teacher")
        server.admin("promote", "teacher").check_returncode()
        self.people = [Person("ada"), Person("bob")]
        self.user, self.online = None, True
        self.guest_marks, self.story, self.serial = set(), [], 0

    def step(self):
        """A few actions with no pause between them, so that they overlap."""
        for _ in range(self.chance.randint(1, 3)):
            action, tab = self.chance.choice(self.possible()), self.chance.choice(self.tabs)
            self.story.append(f"{action.__name__} {self.tabs.index(tab)}")
            action(tab)

    def possible(self):
        always = [self.type] * 4 + [self.try_it, self.reload]
        own = [self.submit, self.submit, self.be_renamed] if self.user else []
        if not self.online:
            return [*always, *own, *[self.come_back] * 4]
        return [*always, *own, self.lose_connection, *([self.log_out] if self.user else [self.log_in] * 3)]

    def editor_in(self, tab):
        """Whether there is one to use. A page that was loaded without a connection has none."""
        if self.online:
            expect(source_of(tab)).to_contain_text("ISC")
        return source_of(tab).is_visible()

    def type(self, tab):
        if self.editor_in(tab):
            self.serial += 1
            source_of(tab).focus()
            tab.keyboard.press("ControlOrMeta+End")
            tab.keyboard.insert_text(f"; mark{self.serial}x ")
            (self.user.marks if self.user else self.guest_marks).add(f"mark{self.serial}x")

    def try_it(self, tab):
        if self.editor_in(tab) and button(tab, "Try it").is_enabled():
            button(tab, "Try it").click()

    def submit(self, tab):
        if not self.editor_in(tab) or not button(tab, "Submit").is_enabled():
            return
        unnamed = ";name My warrior" in source_of(tab).inner_text()
        if self.online or not unnamed:  # Only the server can say that a name is the starter's.
            button(tab, "Submit").click()
            if unnamed:
                button(tab, "Name it and submit").click()

    def reload(self, tab):
        tab.reload()

    def log_in(self, tab):
        self.user = person = self.chance.choice(self.people)
        tab.locator(".who").get_by_role("link", name="Log in" if person.client else "Register").click()
        tab.get_by_label("Name").fill(person.name)
        tab.get_by_label("Password").fill(PASSWORD)
        tab.keyboard.press("Enter")
        self.wait_for_headers()
        if not person.client:
            person.client = self.server.client()
            person.client.login(person.name, PASSWORD)
        person.marks |= self.guest_marks
        self.guest_marks = set()

    def log_out(self, tab):
        tab.get_by_label("Your account").click()
        button(tab, "Log out").click()
        self.user = None
        self.wait_for_headers()
        tab.evaluate(FOLLOW_LINK, EDITOR)
        for one in self.tabs:
            one.evaluate("document.querySelector('[aria-label=\"Logged out\"] button')?.click()")

    def be_renamed(self, _):
        self.serial += 1
        name = f"{self.user.name[:3]}{self.serial}"
        self.host.call(hosting.RenamePlayer(player=self.user.name, name=name))
        self.user.name = name

    def lose_connection(self, _):
        disconnect(*self.tabs)
        self.online = False

    def come_back(self, _=None):
        reconnect(*self.tabs)
        self.online = True

    def wait_for_headers(self):
        for tab in self.tabs:
            header = re.compile(f"^{self.user.name}$" if self.user else "^Log in")
            expect(tab.locator(".who")).to_have_text(header)

    def check(self):
        if self.online:
            self.wait_for_headers()
            for tab in self.tabs:
                expect(source_of(tab)).to_be_visible()
                expect(tab.locator(".loading, .results .waiting, .results progress, .offline")).to_have_count(
                    0
                )
                expect(tab.locator(".saved")).not_to_have_text("Unsaved")
        self.check_secrets()
        wait_until(lambda: not self.lost())

    def kept_in_browser(self, storage):
        return {
            mark for tab in self.tabs for mark in MARK.findall(tab.evaluate(f"JSON.stringify({storage})"))
        }

    def check_secrets(self):
        allowed = self.user.marks if self.user else self.guest_marks
        for tab in self.tabs:
            assert set(MARK.findall(tab.locator("body").inner_text())) <= allowed
        for person in self.people:
            assert person.stored() <= person.marks
        if self.online:
            wait_until(lambda: self.kept_in_browser("localStorage") <= self.guest_marks)

    def lost(self):
        unsent = self.kept_in_browser("Object.entries(sessionStorage).filter(([key]) => /unsent/.test(key))")
        for_guests = self.kept_in_browser("localStorage")
        missing = self.guest_marks - for_guests
        for person in self.people:
            waiting = set() if person is self.user and self.online else unsent | for_guests
            missing |= person.marks - person.stored() - waiting
        return missing


@pytest.mark.timeout(60 + 15 * STEPS)
def test_no_text_is_lost_or_shown_to_another_and_no_page_waits_for_ever(start_server, open_page):
    server = start_server(leagues={"tiny.toml": tiny_hill(allow_copies=True)}, limits=LIMITS)
    first = allow_outages(open_page(server, EDITOR))
    second = first.context.new_page()
    second.goto(EDITOR)
    for tab in (first, second):
        tab.on("dialog", lambda dialog: dialog.accept())
    walk = Walk(server, [first, second], random.Random(SEED))
    try:
        for _ in range(STEPS):
            walk.step()
            walk.check()
        walk.come_back()
        walk.check()
    except BaseException:
        print(f"Seed {SEED}: {json.dumps(walk.story)}")
        raise
    assert any(person.marks for person in walk.people)
    assert walk.host.call(requests.ListEntries())
