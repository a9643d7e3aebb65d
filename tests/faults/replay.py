"""Doing on a calm server what a crowd did on a disturbed one."""

import time
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import ExitStack, closing

from corehill import requests
from corehill_arena.competition.hills.hill import BOT
from corehill_server.domain.leagues import catalogue, residency
from corehill_server.domain.leagues.programs import prepare
from corehill_server.store.database import Database
from tests.faults.crowd import PLAYERS
from tests.faults.leagues import RESIDENTS_HILL, RESIDENTS_PLACES
from tests.faults.people import HOST
from tests.faults.scripts import REPEATABLE

SCRIPTS_AT_ONCE = 8


def replay(people, crowd, stored, histories):
    """Each hill gets its events one at a time, in the order of its history. Returns the scripts' facts."""
    for name in PLAYERS:
        people.join(name)
    facts = {}
    with ThreadPoolExecutor(len(histories) + 1 + SCRIPTS_AT_ONCE) as threads, ExitStack() as on_failure:
        on_failure.callback(people.close)
        work = [threads.submit(_hill, people, crowd.people, stored, one) for one in histories.values()]
        work.append(threads.submit(_holes_and_tournaments, people, crowd))
        for kind, name in crowd.scripts:
            if kind in REPEATABLE:
                work.append(threads.submit(list, REPEATABLE[kind](people, name, crowd.chance(name), facts)))
        for done in as_completed(work):
            done.result()
        on_failure.pop_all()
    people.server.wait_until_idle()
    return facts


def _hill(people, disturbed, stored, history):
    """A visitor's entry that was removed before its challenge is never sent."""
    acknowledged = {one.entry: one for one in disturbed.acknowledged}
    folders = {file.stem: folder for folder in disturbed.imports for file in folder.iterdir()}
    visitors = {}
    for event in history:
        entry, one = stored.entries[event.entry], acknowledged.get(event.entry)
        if event.kind == "removal":
            people.leave(one.player, visitors.pop(one.player))
        elif event.kind != "challenge":
            continue
        elif one:
            if one.player not in PLAYERS:
                people.join(one.player)
                visitors[one.player] = disturbed.departures[one.player]
            people.wait_for(one.player, people.enter(one.player, one.request))
        elif entry.player.is_bot:
            _challenge_as_resident(people.server, entry)
            _wait_for_newest(people, event.league)
        elif entry.imported and folders[entry.name] not in people.imports:
            people.import_folder(event.league, folders[entry.name])
            _wait_for_newest(people, event.league)
    for name, how in visitors.items():
        people.leave(name, how)


def _challenge_as_resident(server, entry):
    """What a resident breeds is random, so the calm server has none, and is given the same warriors."""
    with closing(Database(server.database_url)) as database:
        with database.reading() as session:
            season = catalogue.find_season(session, RESIDENTS_HILL)
            program = prepare(season.game, entry.source, entry.name.removesuffix(f" {BOT}"))
            attempt = residency.plan(session, season.id, RESIDENTS_PLACES, entry.code)
        with database.writing(time.time()) as change:
            assert residency.challenge(change, season.id, RESIDENTS_PLACES, attempt, program)


def _wait_for_newest(people, league):
    newest = requests.ListEntries(league=league, limit=1)
    people.wait_until(lambda: people.call(HOST, newest)[0].status != "waiting")


def _holes_and_tournaments(people, crowd):
    for creation, _ in crowd.tournaments:
        people.call(PLAYERS[0], creation)
    for one in sorted(crowd.people.acknowledged):
        if one.player in PLAYERS and getattr(one.request, "task", True):
            people.enter(one.player, one.request)
    for creation, starts in crowd.tournaments:
        if starts:
            people.call(PLAYERS[0], requests.StartTournament(tournament=creation.name))
