"""A resident evolver on a real server."""

import subprocess
from contextlib import closing

import pytest

from corehill import requests
from corehill_arena.competition.hills.hill import BOT
from corehill_server.domain.leagues import residency
from corehill_server.store.database import Database
from tests.evolving.hills import hill_text
from tests.support.operating import done, metric, on, refusal
from tests.support.plays import challenge, refused
from tests.support.servers import BIN, PASSWORD, scorer, wait_until


def resident(league, **terms):
    return {
        f"residents.{league}.{key}": value
        for key, value in ({"minutes": 0.01, "candidates": 64} | terms).items()
    }


def entries_of_the_bot(client):
    return [one for one in client.call(requests.ListEntries()) if one.player == BOT]


def test_it_holds_its_places_and_ages_nobody_and_wins_no_honour(start_server):
    leagues = {"small.toml": hill_text("cores", "max_age = 50")}
    server = start_server(leagues=leagues, config=resident("small", places=2))
    ada = server.player("ada")
    own = challenge(ada, 9, "small").info
    ages = {line.entry: line.age for line in ada.leaderboard("small") if line.player != BOT}
    wait_until(lambda: "retired" in [one.status for one in entries_of_the_bot(ada)])

    board = ada.leaderboard("small")
    assert 1 <= sum(line.player == BOT for line in board) <= 2
    assert {line.entry: line.age for line in board if line.player != BOT} == ages
    assert own.id in ages
    for entry in entries_of_the_bot(ada):
        assert ("Evolved from" in entry.strategy, entry.name.endswith(" (bot)")) == (True, True)
        assert "scorer" not in ada.source(entry.id)
        assert ";author Corehill" in ada.source(entry.id)
        assert all("Evolved from" in line for line in ada.source(entry.id).split("\n") if ";strategy" in line)

    challenge(server.player("bob"), 200, "small")
    fame = ada.call(requests.GetHallOfFame())
    assert BOT not in [one.player for one in (*fame.reigns, *fame.longest_lived)]
    with refused("bad_request"):
        server.client().register(BOT, PASSWORD)
    assert "server's own account" in refusal("rename-player", BOT, "human", *on(server))
    assert server.stop() == 0
    assert "Nothing differed" in done("rebuild", "--check", *on(server))
    assert "Traceback" not in server.log.read_text()


@pytest.mark.parametrize("rules", ["", "seats = 3", 'secret = "sixteen or more letters"'])
def test_it_keeps_its_rate_through_a_restart(start_server, rules):
    server = start_server(
        leagues={"small.toml": hill_text("cores", rules)}, config=resident("small", minutes=600)
    )
    guest = server.client()
    wait_until(lambda: [one for one in entries_of_the_bot(guest) if one.status == "ranked"])
    with closing(Database(server.database_url)) as store, store.reading() as session:
        assert residency.last_challenge(session, "small") == entries_of_the_bot(guest)[0].submitted_at
    server.stop()
    server.start()
    ada = server.player("ada")
    ada.test(scorer(3), "small")
    assert len(entries_of_the_bot(ada)) == 1
    assert metric(server, "jobs_total") <= 12


def test_a_player_waits_for_at_most_one_short_job(start_server):
    server = start_server(
        leagues={"small.toml": hill_text("cores")}, config=resident("small", candidates=10**6)
    )
    ada = server.player("ada")

    def lanes():
        return {lane.kind: lane.running + lane.queued for lane in ada.call(requests.GetQueue()).lanes}

    wait_until(lambda: "resident" in lanes())
    entry = ada.submit(scorer(9), "small").id
    while ada.entry(entry).info.status == "waiting":
        assert lanes().get("resident", 0) <= 1
    assert ada.entry(entry).info.status == "ranked"
    assert server.stop() == 0


def test_it_sees_no_private_warrior(start_server):
    server = start_server(leagues={"small.toml": hill_text("cores", 'sources = "private"')})
    sealed = challenge(server.player("ada"), 9, "small").info.id
    with closing(Database(server.database_url)) as store, store.reading() as session:
        survey = residency.survey(session, "small", 1)
    assert (len(survey.opposition.hill.warriors), sealed in survey.opposition.hill.warriors) == (3, False)
    assert {founder.name for founder in survey.founders} == {"Miner", "Worm", "Moss"}


def test_it_is_off_by_default_and_a_wrong_name_stops_the_start(start_server):
    server = start_server(leagues={"small.toml": hill_text("cores")})
    challenge(ada := server.player("ada"), 9, "small")
    assert entries_of_the_bot(ada) == []
    server.stop()
    with (server.data / "corehill.toml").open("a") as settings:
        settings.write("[residents.smal]\n")
    ran = subprocess.run(
        [BIN / "corehill-server", "serve", f"--data={server.data}"], capture_output=True, text=True
    )
    assert (ran.returncode, "Did you mean small?" in ran.stderr) == (1, True)


def test_workers_play_its_genomes_openings(start_server):
    leagues = {"small.toml": hill_text("genes").replace("budget = 60", "budget = 300")}
    ada = start_server(leagues=leagues, config=resident("small", candidates=48)).player("ada")
    wait_until(lambda: entries_of_the_bot(ada))
    assert "Evolved from" in entries_of_the_bot(ada)[0].strategy
