"""A small server on which every machine, and every kind of page, has something to show."""

from types import SimpleNamespace

from corehill_arena.protocol import requests, tournaments
from corehill_arena.support.bundled import BUNDLED_LEAGUES, EXAMPLES
from tests.support import crawlers
from tests.support.servers import PASSWORD, ServerProcess, scorer, tiny_hill

MARKUP = "<img src=x onerror=alert(1)>&amp;"
DISH = 'game = "genes"\nformat = "hill"\n[settings]\nwidth = 8\nheight = 8\nbudget = 150\nrounds = 2\n'
TINY = 'game = "cores"\nformat = "hill"\norder = 0\n[settings]\nwidth = 4\nheight = 4\nbudget = 40_000\n'
SOLVED = {
    "tle": ("addition", "tle"),
    "dice": ("echo", "dice"),
    "genes": ("double", "genes"),
    "missions": ("score", "core"),
}


def league_files():
    files = {
        "tiny.toml": TINY,
        "pond.toml": DISH,
        "fresh.toml": tiny_hill(),
        "throne.toml": tiny_hill(),
        **crawlers.LEAGUES,
    }
    for league, (task, _) in SOLVED.items():
        paths = [BUNDLED_LEAGUES / f"{league}.toml", *(BUNDLED_LEAGUES / league).glob(f"{task}.*")]
        files |= {str(path.relative_to(BUNDLED_LEAGUES)): path.read_text() for path in paths}
    return files


def solution(league):
    return (BUNDLED_LEAGUES / league / ".".join(SOLVED[league])).read_text()


def build_world(folder, stack):
    server = ServerProcess(folder, leagues=league_files()).write_site(rules="Be kind.")
    stack.callback(server.close)
    server.env = crawlers.environment_with_crawlers(folder / "plugins")
    server.start()
    ada, bob, _ = players = [server.player(name) for name in ("ada", "bob", "eve")]
    sources = [(EXAMPLES / "weed.core").read_text(), scorer(9), f";strategy {MARKUP}\n{scorer(5, MARKUP)}"]

    def play(client, source, league, task=None):
        return client.wait(client.submit(source, league, task).id)

    races = {league: crawlers.race(ada, league) for league in crawlers.SHAPES}
    warriors = [play(client, source, "tiny") for client, source in zip(players, sources, strict=True)]
    play(ada, (EXAMPLES / "dish" / "sprout.genes").read_text(), "pond")
    entries = {
        "tiny": warriors[1],
        "pond": play(bob, (EXAMPLES / "dish" / "hermit.genes").read_text(), "pond"),
        **{league: play(ada, solution(league), league, task) for league, (task, _) in SOLVED.items()},
    }
    for name, format_ in {"cup": "double-elimination", "round": "round-robin", "later": "swiss"}.items():
        ada.call(tournaments.CreateTournament(name=name, league="tiny", format=format_))
        for client, source in zip(players, sources, strict=True):
            client.call(tournaments.EnterTournament(tournament=name, source=source, key=name))
        if name != "later":
            ada.call(tournaments.StartTournament(tournament=name))
    server.wait_until_idle()
    return SimpleNamespace(
        server=server,
        tokens={
            name: server.client().call(requests.LogIn(name=name, password=PASSWORD)).token
            for name in ("ada", "bob")
        },
        markup_entry=warriors[2].info.id,
        markup_match=warriors[2].report.matches[0].id,
        entries={league: detail.info.id for league, detail in entries.items()},
        matches=races | {league: detail.report.matches[0].id for league, detail in entries.items()},
    )


def register(page, name):
    page.get_by_label("Name").fill(name)
    page.get_by_label("Password").fill(PASSWORD)
    page.keyboard.press("Enter")
    page.get_by_label("Your account").wait_for()


def logged_in(world, name):
    """The options of a browser profile in which `name` has logged in."""
    stored = [{"name": "corehill.token", "value": world.tokens[name]}]
    return {
        "storage_state": {"cookies": [], "origins": [{"origin": world.server.url, "localStorage": stored}]}
    }
