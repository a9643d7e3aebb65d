import stat
from contextlib import closing
from pathlib import Path

import pytest

from corehill import requests
from corehill_arena.protocol.drafts import TaskName
from corehill_server.domain import outbox
from corehill_server.edge.web.api import API
from corehill_server.store.database import Database
from corehill_server.store.migrate import migrate
from corehill_server.support.webhooks import Webhook
from tests.support import cups
from tests.support.databases import every_row, writing
from tests.support.golf import hole, solution, solve
from tests.support.operating import done, fetch, on, refusal, sql
from tests.support.plays import challenge, names, refused
from tests.support.servers import PASSWORD, PATIENCE, scorer, tiny_hill, wait_until

LEAGUES = {
    "tiny.toml": tiny_hill(),
    "whole.toml": tiny_hill("unlimited"),
    "course.toml": 'game = "tle"\nformat = "golf"',
    "course/show.toml": hole(),
}


def every_answer(server, player):
    """What each route of the API says of each league, so every query has to agree between the engines."""
    parts = {
        "game": "cores",
        "task": "show",
        "entry": 2,
        "match": 1,
        "tournament": "cup",
        "player": "ada",
        "contest": "night",
        "page": "rules",
    }
    paths = {route.format(league=league, **parts) for route in API for league in ("tiny", "course")}
    login = {"Authorization": f"Bearer {player.token}"}
    answers = {path: fetch(f"{server.url}/api/{path}", login) for path in paths}
    assert max(status for status, _ in answers.values()) < 500
    assert sum(status == 200 for status, _ in answers.values()) >= len(API)
    return answers


def play_a_little_of_everything(server):
    """Returns Ada, logged in. Every table but `notices` then has rows."""
    with writing(server) as change:  # It is not in the settings, so its announcements stay unsent.
        outbox.configure(change, [Webhook(url="unused", format="json")])
    ada, bob = server.player("ada"), server.player("bob")
    challenge(ada, 1), challenge(bob, 2), solve(ada, solution())
    bob.wait(bob.submit(scorer(3, "Ünï 🐍") + "; a backslash \\u0000", "tiny").id)
    challenge(ada, 1, "whole"), challenge(bob, 2, "whole")
    host = server.host()
    plan = requests.ContestPlan(title="Night", seconds=3600, tasks=["show"])
    host.call(requests.SaveContest(plan=plan))
    ada.save_draft(scorer(6), "Next", "tiny")
    host.call(requests.MakeResetLink(player="bob"))
    ada.call(
        requests.SavePasses(
            tasks=[TaskName(league=task.league, task=task.name) for task in ada.call(requests.ListTasks())]
        )
    )
    done("tournament", "create", "cup", "--league=tiny", "--ranked", *on(server))
    cups.enter(ada, "cup", scorer(5)), cups.enter(bob, "cup", scorer(4))
    done("tournament", "start", "cup", *on(server))
    assert [line.player for line in cups.once(ada, "cup", "finished").standings] == ["ada", "bob"]
    wait_until(
        lambda: (
            {name for name, rows in every_row(server.database_url).items() if not rows}
            == {"notices", "reload_requests"}
        )
    )
    return ada


def test_a_live_backup_restores_to_either_engine_and_never_overwrites(start_server, database, postgres):
    server = start_server(leagues=LEAGUES, database=database)
    ada = play_a_little_of_everything(server)
    assert "Nothing differed" in done("rebuild", *on(server))
    rows, facts = every_row(database), every_answer(server, ada)
    assert "leagues folder" in done("backup", "one.db", *on(server))
    assert stat.S_IMODE(Path("one.db").stat().st_mode) == 0o600
    assert "never overwritten" in refusal("backup", "one.db", *on(server))
    assert "Cannot write" in refusal("backup", "nowhere/one.db", *on(server))
    for fresh in ("sqlite:///fresh.db", postgres.new_database()):
        done("restore", "one.db", f"--database={fresh}")
        assert every_row(fresh) == rows

    challenge(ada, 9)
    assert "Stop it first" in refusal("restore", "one.db", "--replace", *on(server))
    server.kill()
    later = every_row(database)
    assert "add --replace" in refusal("restore", "one.db", *on(server))
    kept = done("restore", "one.db", "--replace", *on(server)).split()[-1].rstrip(".")
    assert (every_row(database), every_row(f"sqlite:///{kept}")) == (rows, later)
    server.start()
    assert every_answer(server, ada) == facts
    assert challenge(ada, 8).info.rank == 1


def test_a_move_to_postgresql_keeps_every_row_and_play_goes_on(start_server, postgres):
    server, url = start_server(leagues=LEAGUES), postgres.new_database()
    ada = play_a_little_of_everything(server)
    facts = every_answer(server, ada)
    assert "Stop it first" in refusal("move", f"--to={url}", *on(server))
    server.stop()
    assert "count agrees" in done("move", f"--to={url}", *on(server))
    assert every_row(url) == every_row(server.database_url)
    assert "was moved to postgresql://" in refusal("ban", "bob", *on(server))
    assert "Give an empty one" in refusal("move", f"--to={url}", *on(server))
    server.database = url
    server.start()
    assert every_answer(server, ada) == facts
    assert challenge(server.player("cy"), 9).info.rank == 1
    done("tournament", "create", "next", "--league=tiny", *on(server))


def test_an_older_format_is_backed_up_and_restored_as_it_is(database):
    with closing(Database(database)) as store:
        migrate(store, "0001")
    done("backup", "old.db", f"--database={database}")
    done("migrate", f"--database={database}")
    done("restore", "old.db", "--replace", f"--database={database}")
    assert "it had 0001" in done("migrate", f"--database={database}")


@pytest.mark.parametrize("damage", [lambda _: b"", lambda _: b"-- a dump\n" * 99, lambda good: good[:9000]])
def test_a_damaged_backup_replaces_nothing_and_a_good_one_replaces_a_damaged_database(damage):
    done("migrate")
    done("backup", "good.db")
    Path("bad.db").write_bytes(damage(Path("good.db").read_bytes()))
    assert "bad.db" in refusal("restore", "bad.db", "--replace")
    assert "already has format" in done("migrate")
    Path("bad.db").replace("data/corehill.db")
    assert "corehill.db" in refusal("rebuild")
    done("restore", "good.db", "--replace")
    assert "Nothing differed" in done("rebuild")


def test_a_command_makes_no_database_where_there_is_none():
    assert "There is no database at" in refusal("ban", "ada")
    assert not Path("data").exists()


def test_moderation_and_rebuilding_while_the_server_runs(start_server, database):
    server = start_server(leagues={"tiny.toml": tiny_hill()}, database=database)
    ada, bob, guest = server.player("ada"), server.player("bob"), server.client()
    first = challenge(ada, 1).info.id
    challenge(bob, 2), challenge(bob, 3), challenge(ada, 4)

    with closing(Database(database)) as store:
        sql(store, "UPDATE seats SET wins = 77")
    assert "differ from the matches: seats." in refusal("rebuild", "--check", *on(server))
    assert "are fixed: seats." in done("rebuild", *on(server))
    assert "Nothing differed" in done("rebuild", "--check", *on(server))

    guest.call(requests.Subscribe(topic=f"entry:{first}"))
    assert "scorer-1 by ada" in done("remove-entry", first, *on(server))
    assert guest.next_event(PATIENCE).topic == f"entry:{first}"
    assert "There is no entry 99" in refusal("remove-entry", 99, *on(server))

    assert "keep their results: 2" in done("ban", "BOB", *on(server))
    with refused("forbidden", "banned"):
        bob.submit(scorer(5), "tiny")
    assert names(guest) == ["scorer-4", "scorer-3", "scorer-2"]
    done("ban", "bob", "--remove-entries", *on(server))
    assert names(guest) == ["scorer-4"]
    done("unban", "bob", *on(server))
    assert challenge(bob, 5).info.rank == 1
    assert "no player named" in refusal("ban", "nobody", *on(server))

    reset = ["reset-password", "ada", "--password-stdin", *on(server)]
    assert "too short" in refusal(*reset, stdin=b"short\n")
    done(*reset, stdin=" a new pässword\r\n".encode("utf-16"))
    with refused("login_required"):
        ada.submit(scorer(6), "tiny")
    with refused("bad_credentials"):
        guest.login("ada", PASSWORD)
    assert guest.login("ada", " a new pässword").player == "ada"
    assert "Nothing differed" in done("rebuild", "--check", *on(server))


def test_a_ban_takes_waiting_entries_out_of_the_line(start_server):
    server = start_server(leagues={"tiny.toml": 'house = ["miner.core"]\n' + tiny_hill()}, workers=0)
    assert "no match will be played" in server.log.read_text()
    ada = server.player("ada")
    ada.submit(scorer(1), "tiny"), ada.submit(scorer(2), "tiny")
    assert "Entries removed: 2" in done("ban", "ada", *on(server))
    assert server.client().call(requests.GetQueue()).submissions == []
    assert "own account" in refusal("ban", "house", *on(server))
