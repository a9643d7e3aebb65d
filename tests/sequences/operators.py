"""What operators do: `corehill-server` commands, league files, and stopping the server."""

import shutil

from corehill import requests
from corehill_arena.competition.league_files import load_leagues
from corehill_arena.protocol.tournaments import FORMATS
from corehill_server.domain import referee, registration
from corehill_server.domain.leagues import importing
from corehill_server.domain.leagues.programs import prepare
from corehill_server.domain.players import moderation
from corehill_server.domain.tournaments import lifecycle, records
from tests.sequences import boards
from tests.sequences.players import pace, warrior
from tests.sequences.world import action
from tests.support.golf import COURSE, hole
from tests.support.servers import tiny_hill


def hill(rounds=2, **rules):
    """Redcode has `;kill`, and assembles by a hill's settings."""
    terms = tiny_hill(**rules).partition("[settings]")[0].replace("cores", "redcode")
    return f"{terms}[settings]\nrounds = {rounds}\n"


DUEL = {"places": 3, "per_player": 2, "max_age": 3}
MELEE = {"places": 4, "seats": 3, "sources": "private", "secret": "secret-0000000000"}
FILES = {
    "tiny.toml": 'house = ["sentry.red"]\n' + hill(**DUEL),
    "sentry.red": ";name Sentry\nmov 0, 1\n",
    "melee.toml": hill(**MELEE),
    **COURSE,
}
EDITS = [
    *({"tiny.toml": hill(**DUEL | terms)} for terms in ({"places": 2}, {"places": 5}, {"per_player": 1})),
    {"tiny.toml": hill(**DUEL, sources="private")},
    {"tiny.toml": hill(**DUEL, max_size=1)},
    {"melee.toml": hill(**MELEE | {"sources": "public"})},
    {"tiny.toml": hill(**DUEL, rounds=4)},
    {"melee.toml": hill(**MELEE | {"places": 3})},
    {"melee.toml": hill(**MELEE | {"seats": 2})},
    {"course/show.toml": hole("a % 2")},
    {"course/again.toml": None},
    *({name: None} for name in ("tiny.toml", "melee.toml", "course.toml")),
]


def write_files(world, files):
    """None deletes a file."""
    for name, text in files.items():
        path = world.domain.folder / name
        path.parent.mkdir(exist_ok=True)
        path.unlink(missing_ok=True) if text is None else path.write_text(text)


def install(world):
    shutil.rmtree(world.domain.folder / "course", ignore_errors=True)
    write_files(world, FILES)
    start_again(world, 0)


def start_again(world, downtime):
    world.tell(f"the server is down for {downtime} s")
    world.server.stop()
    world.domain.now += downtime
    world.domain.write(referee.open_leagues, load_leagues(world.domain.folder))
    world.changed()


@action("serve")
def restart(world):
    start_again(world, world.choose([1, 40, 400]))


@action("serve", "reload", weight=3)
def edit_a_league(world):
    edit = FILES if world.one_in(3) else world.choose(EDITS)
    world.tell(f"the operator writes {'the first files again' if edit is FILES else edit}")
    write_files(world, edit)
    if world.one_in(2):
        start_again(world, 1)
    else:
        world.send(world.host(), requests.Reload(dry_run=world.one_in(3)))


def set_host(world, player, host):
    world.operate(
        f"{'promote' if host else 'demote'} {player.name}",
        lambda change: registration.set_host(change, moderation.person(change.session, player.name), host),
    )


def find_a_host(world):
    """The server is never without one for long, since so many actions need one."""
    if not any(one.host for one in world.rows.active()):
        set_host(world, world.register(), True)


@action("promote", "demote")
def promote_or_demote(world):
    player = world.choose(world.rows.people())
    set_host(world, player, not player.host)


@action("ban", "delete-player")
def ban_or_delete_a_host(world):
    host = world.host()
    if world.one_in(2):
        world.erased_names.add(host.name)
        world.operate(f"delete-player {host.name}", _to_player, moderation.delete, host.name)
    else:
        world.judged.add(host.id)
        world.operate(f"ban {host.name}", _to_player, moderation.ban, host.name, False)


@action("new-season")
def new_season(world):
    league = world.choose(["tiny", "melee", "course"])
    files = load_leagues(world.domain.folder)
    world.operate(f"new-season {league}", referee.begin_season, league, files)


@action("import")
def import_warriors(world):
    league = world.mostly(world.rows.seasons.values(), lambda one: one.open and one.format == "hill").league
    programs = [prepare("redcode", warrior(world, next(world.marks)), "") for _ in range(2)]
    world.operate(f"import {league}", importing.bring_in, league, programs)


@action("tournament create")
def create_a_series(world):
    terms = lifecycle.Terms(
        name=f"series{next(world.marks)}",
        league="tiny",
        format=world.choose(FORMATS),
        ranked=True,
        starts_at=world.domain.now + 10,
        every=3600,
        zone="UTC",
        pace=pace(world) if world.one_in(2) else None,
    )
    world.operate(f"tournament create {terms}", lifecycle.create, terms)


@action("tournament start", "tournament stop")
def start_or_stop_a_tournament(world):
    name, step = world.tournament("open").name, world.choose([lifecycle.start, lifecycle.stop_recurring])
    world.operate(
        f"tournament {step.__name__} {name}", lambda change: step(change, records.find(change.session, name))
    )


@action("rebuild")
def rebuild(world):
    boards.check_rebuild(world)
    world.operate("rebuild", referee.rebuild)


def _to_player(change, command, name, *arguments):
    command(change, moderation.person(change.session, name), *arguments)
