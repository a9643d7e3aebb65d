"""Fills a real server with one of every kind of secret, each with markers that nothing else contains.

Ada is the author of all that is private. Eve is her rival, Hal is the host, and Ben is banned.
"""

import base64
from dataclasses import dataclass, field, replace

from corehill import assemble, requests
from corehill.requests import ContestHill, ContestPlan, Pace
from corehill_arena.support.bundled import BUNDLED_LEAGUES
from tests.support import cups
from tests.support.databases import every_row
from tests.support.golf import hole, solution
from tests.support.servers import PASSWORD, scorer, tiny_hill, wait_until

ROLES = ("guest", "rival", "author", "host", "banned")
HILL_SECRET, JOIN_CODE, SECRET_CASE = "MARK-hill-secret-text", "MARK-join-code", "201 202 203"


@dataclass
class Secret:
    shown: list = field(default_factory=list)
    """Markers that somebody is sent, now or once the secret is out."""
    stored: list = field(default_factory=list)
    """Markers that may never be sent to anyone, so the search is tried on the database."""
    readers: tuple = ("author",)


def warrior(tag, points, named=False):
    """It scores `points`. Its notes, label, code and disassembly are marked, and if `named` its name."""
    marks = [f"MARK-{tag}-{part}" for part in ("author", "strategy", "comment", "name")]
    label, instruction = f"MARK_{points:X}_label", f"ISC !{points:X}"
    source = (
        f";author {marks[0]}\n;strategy {marks[1]}\n; {marks[2]}\n;name {marks[3] if named else tag}\n"
        f"{instruction}\n{label}: JMP {label}\n5E{points:X}\n"
    )
    return source, Secret(shown=[*marks[: 3 + named], label, instruction], stored=[assemble(source).code])


def answer(tag, number, skipped, readers=("author",), named=False, start=None):
    """A solution whose code is told apart by `number`, in rows that never run."""
    marks = [f"MARK-{tag}-{part}" for part in ("author", "strategy", "comment", "name")]
    rows = f"\n0100 1 {number:08b} 101 0 110" * skipped
    source = (
        f"# author: {marks[0]}\n# strategy: {marks[1]}\n# {marks[2]}\n# name: {marks[3] if named else tag}\n"
        f"{start or solution()}{rows}\n"
    )
    return source, Secret(shown=marks[: 3 + named], stored=[assemble(source, "tle").code], readers=readers)


def forms_of(marker):
    """As it would stand in MessagePack, JSON or text."""
    if isinstance(marker, int):
        return [str(marker).encode(), marker.to_bytes(8)]
    return [marker, base64.b64encode(marker)] if isinstance(marker, bytes) else [marker.encode()]


_ALWAYS_SHOWS_1 = solution().replace("0 000 00000000 1", "1 000 00000001 1")
PROGRAMS = {
    "private source": warrior("private", 0xA1),
    "contest source": warrior("contest", 0xA2),
    "mission solution": warrior("mission", 0xA3),
    "tournament entry": warrior("entrant", 0xA4, named=True),
    "replaced tournament entry": warrior("replaced", 0xA5, named=True),
    "cancelled tournament's entry": warrior("cancelled", 0xA6, named=True),
    "source in a show": warrior("show", 0xA7),
    "removed source": warrior("removed", 0xA9),
    "late entry, private contest": warrior("night", 0xAB, named=True),
    "late entry, public contest": warrior("day", 0xAD, named=True),
    "unbeaten solution": answer("unbeaten", 0xB1, 2),
    "failed solution": answer("failed", 0xB2, 2, start=_ALWAYS_SHOWS_1),
    "contest solution": answer("solved", 0xB3, 5),
    "late solution": answer("late", 0xB4, 2, named=True),
    "par": answer("par", 0xB5, 1, readers=()),
    "borrowed par": answer("borrowed", 0xB6, 1, readers=()),
    "planned contest's par": answer("planned", 0xB7, 1, readers=("host",)),
}
SOURCES = {name: source for name, (source, _) in PROGRAMS.items()}
OPENED_PAR, OPENED_PAR_MARKERS = answer("opened", 0xB8, 1)

PLACES = 4


def _small_hill(**rules):
    """So small that a visitor can look into every place."""
    return tiny_hill(**rules).replace("= 4\n", "= 2\n").replace("8000", "2000")


# With three inputs, a hole has too many cases to try, and draws them from a secret seed.
_DRAWN = hole().replace('{ name = "a" }', '{ name = "a" }, { name = "b" }, { name = "c" }')
_DRAWN = _DRAWN.replace('input = "1"', 'input = "1 2 3"') + f'edge_cases = ["{SECRET_CASE}"]\ndraws = 20\n'
LEAGUES = {
    "tiny.toml": _small_hill(),
    "private.toml": _small_hill(sources="private", secret=HILL_SECRET),
    "course.toml": 'game = "tle"\nformat = "golf"',
    "course/show.toml": _DRAWN,
    "course/show.tle": SOURCES["par"],
    "course/lent.toml": hole(),
    "course/lent.tle": SOURCES["borrowed par"],
    "quests.toml": 'game = "cores"\nformat = "mission"',
    **{f"quests/{one.name}": one.read_text() for one in (BUNDLED_LEAGUES / "missions").glob("score.[tx]*")},
}
FROZEN = ("night", "day")
NEW_HOLE = {
    "game": "tle",
    "title": "MARK-planned-title",
    "statement": "MARK-planned-statement",
    "settings": {
        "inputs": [{"name": "a"}],
        "answer": "a",
        "step_limit": 50,
        "examples": [{"input": "1", "output": "1"}],
    },
}
# A host moderates what is sent during a freeze, and so is told its name, but no more.
_LATE_NAMES = [f"MARK-{tag}-name" for tag in ("night", "day", "late")]
SECRETS = {
    name: replace(secret, shown=[mark for mark in secret.shown if mark not in _LATE_NAMES])
    for name, (_, secret) in PROGRAMS.items()
} | {
    "late entry's name": Secret(shown=_LATE_NAMES, readers=("author", "host")),
    "planned contest's task": Secret(
        shown=[NEW_HOLE["title"], NEW_HOLE["title"].lower(), NEW_HOLE["statement"]], readers=("host",)
    ),
    "secret case": Secret(shown=[SECRET_CASE]),  # Ada's failed solution fails at it.
    "hill's secret": Secret(stored=[HILL_SECRET], readers=()),
    "removed name": Secret(shown=["MARK-rude"], readers=("author", "host")),
    "draft": Secret(shown=["MARK-draft-name", "MARK-draft-old", "MARK-draft-new"]),
    "join code": Secret(shown=[JOIN_CODE], readers=("host",)),
    "password hash": Secret(stored=["$argon2"], readers=()),
    # The markers of these three are known only once the server has made them.
    "hole's seed": Secret(readers=()),
    "token": Secret(),
    "withheld result": Secret(readers=()),
}


class World:
    """Call its steps in order."""

    def __init__(self, server):
        self.server = server
        self.hal, self.eve, self.ben = server.host("hal"), server.player("eve"), server.player("ben")
        self.ada = server.client()
        login = self.ada.call(requests.Register(name="ada", password=PASSWORD, label="MARK-token-label"))
        self.tokens = {"rival": self.eve.token, "author": login.token, "host": self.hal.token}
        self.tokens |= {"guest": None, "banned": self.ben.token}

    def rows(self):
        return every_row(self.server.database_url)

    def plant(self):
        self.hal.call(requests.SetRegistration(registration="code", join_code=JOIN_CODE))
        self._plant_in_leagues()
        self._plant_in_tournaments()
        self._plant_in_contests()
        for revision, source in enumerate(["MARK-draft-old", "MARK-draft-new"]):
            draft = {"key": "hers", "league": "tiny", "name": "MARK-draft-name", "source": source}
            self.ada.call(requests.SaveDraft(**draft, revision=revision, keep=True))
        self.hal.call(requests.BanPlayer(player="ben"))
        self.reset_key = self.hal.call(requests.MakeResetLink(player="eve")).key

    def start_show(self):
        self.hal.call(requests.StartTournament(tournament="show"))

    def submit_after_the_freeze(self):
        """These take the lead on every board, which would be news for Eve."""
        self.ada.submit(SOURCES["late entry, private contest"], "night.hill")
        self.ada.submit(SOURCES["late entry, public contest"], "day.hill")
        for contest in FROZEN:
            self.ada.submit(SOURCES["late solution"], f"{contest}.tle", "show")

    def wait_for_results(self):
        wait_until(lambda: cups.get(self.ada, "show").cues)
        own = requests.ListEntries(player="ada")
        wait_until(lambda: "waiting" not in {entry.status for entry in self.ada.call(own)})
        assert {entry.status for entry in self.ada.call(own)[:4]} == {"ranked", "passed"}
        for contest in FROZEN:
            assert self.hal.call(requests.GetContest(contest=contest, live=True)).standings[0].player == "ada"

    def disclose(self):
        """Lets Ada see what nobody could, and gives every secret."""
        self.hal.call(requests.NextRound(tournament="show"))
        self._run("soon", "start", "end", "open_sources")
        for task in ("show", "lent"):
            self._play(self.ada, solution(), "course", task)
        [final] = self.ada.call(requests.ListMatches(tournament="show"))
        rows = self.rows()
        return SECRETS | {
            "hole's seed": Secret(stored=[task.seed for task in rows["tasks"] if task.seed], readers=()),
            "token": Secret(
                shown=[self.tokens["author"], "MARK-token-label"],
                stored=[token.sha256 for token in rows["tokens"]],
            ),
            "withheld result": Secret(shown=[final.state_sha256], readers=()),
        }

    def _plant_in_leagues(self):
        ada, eve = self.ada, self.eve
        # A channel sends no picture until its hill has a match to show, so Ben plays too.
        self._play(self.ben, scorer(1), "tiny")
        rival = self._play(eve, scorer(2), "tiny")
        rude = self._play(ada, SOURCES["removed source"].replace("name removed", "name MARK-rude"), "tiny")
        assert [item.by for item in eve.call(requests.ListNews())] == [rude]
        self.hal.call(requests.RemoveEntry(entry=rude))
        self._play(eve, scorer(2), "private")
        private = self._play(ada, SOURCES["private source"], "private")
        eve.call(requests.PlayFriendly(league="tiny", entries=[rival, private]))

        self._play(ada, SOURCES["mission solution"], "quests", "score")
        self._play(eve, solution(padding=6), "course", "show")
        self._play(ada, SOURCES["unbeaten solution"], "course", "show")
        self._play(ada, SOURCES["failed solution"], "course", "show")
        # Until his ban, this lets Ben read every solution of the hole.
        self._play(self.ben, solution(), "course", "show")

    def _plant_in_tournaments(self):
        for name in ("cup", "called-off"):
            cups.create(self.hal, name)
        cups.enter(self.ada, "cup", SOURCES["replaced tournament entry"])
        cups.enter(self.ada, "cup", SOURCES["tournament entry"])
        cups.enter(self.ada, "called-off", SOURCES["cancelled tournament's entry"])
        self.hal.call(requests.CancelTournament(tournament="called-off"))
        cups.create(self.hal, "show", pace=Pace(seconds=300), ranked=True)
        cups.enter(self.ada, "show", SOURCES["source in a show"])
        cups.enter(self.eve, "show", scorer(2))

    def _plant_in_contests(self):
        self._plan("Soon", tasks=["course/show"])
        self.hal.call(
            requests.WriteHole(contest="soon", solution=SOURCES["planned contest's par"], **NEW_HOLE)
        )
        self._plan("Past", tasks=["course/lent"])
        written = NEW_HOLE | {"title": "Written", "statement": "Show it."}
        self.hal.call(requests.WriteHole(contest="past", solution=OPENED_PAR, **written))
        self._run("past", "start", "end", "open_sources")

        for contest, like in zip(FROZEN, ("private", "tiny"), strict=True):
            hill = ContestHill(like=like)
            self._plan(contest, tasks=["course/show"], hill=hill, private=like == "private")
            self._run(contest, "start")
            self._play(self.hal, scorer(0), f"{contest}.hill")
            self._play(self.eve, scorer(2), f"{contest}.hill")
            self._play(self.eve, solution(skipped=4), f"{contest}.tle", "show")
        self._play(self.ada, SOURCES["contest source"], "night.hill")
        self._play(self.ada, SOURCES["contest solution"], "night.tle", "show")
        for contest in FROZEN:
            self._run(contest, "freeze")

    def _plan(self, title, **terms):
        self.hal.call(requests.SaveContest(plan=ContestPlan(title=title, seconds=3600, **terms)))

    def _run(self, contest, *actions):
        for action in actions:
            self.server.wait_until_idle()
            self.hal.call(requests.RunContest(contest=contest, action=action))

    def _play(self, player, source, league, task=None):
        return player.wait(player.submit(source, league, task).id).info.id
