"""Sent in time is in time, however long a submission then takes to be stored."""

import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from corehill import requests
from corehill.requests import ContestHill, ContestPlan
from corehill_arena.competition.league_files import load_league
from corehill_server.domain.audience import PUBLIC
from corehill_server.domain.contests import lookup, planning, running, views
from corehill_server.domain.deadlines import StillArriving
from corehill_server.domain.leagues import originality, seasons
from corehill_server.domain.leagues.programs import prepare
from corehill_server.domain.tournaments import organising, records
from corehill_server.store.arrivals import LONGEST_WAIT_SECONDS
from corehill_server.store.models import Entry
from tests.support.databases import writing
from tests.support.domain import LEAGUES, START
from tests.support.lines import Tcp, packed
from tests.support.plays import refused
from tests.support.servers import scorer

HILL = "night.hill"
END = START + 100
PLAN = ContestPlan(title="Night", seconds=END - START, hill=ContestHill(like="tiny"))


@pytest.fixture
def night(domain):
    domain.write(planning.save, None, PLAN)
    domain.write(running.run, "night", "start")
    domain.now = END - 1
    return domain


def contest_at(domain, now):
    domain.now = now
    domain.play()
    domain.tick()
    seen = domain.read(lambda session: views.detail(session, PUBLIC, lookup.find(session, "night")))
    return seen.status, [line.player for line in seen.standings]


@pytest.mark.parametrize("by_the_host", [False, True])
def test_a_contest_is_judged_only_once_all_that_arrived_in_time_are_stored(night, by_the_host):
    in_time = night.arrive("ada", HILL.upper())
    night.arrive("cy", "tiny")
    night.now = END - 0.5 if by_the_host else END + 0.1
    if by_the_host:
        night.write(running.run, "night", "end")
    night.now += 0.1
    late = night.arrive("bob", HILL)
    night.arrive("dee", HILL)
    assert contest_at(night, END + 30) == ("judging", [])
    with refused("conflict", "time is up"):
        night.submit("bob", 2, HILL, arrival=late)
    entry = night.submit("ada", 1, HILL, key="last", arrival=in_time)
    assert night.read(lambda session: session.get(Entry, entry).submitted_at) == END - 1
    assert contest_at(night, END + 31) == ("finished", ["ada"])
    assert night.submit("ada", 1, HILL, key="last") == entry


def test_a_submission_that_hangs_is_given_up_and_changes_no_result(night):
    hanging = night.arrive("ada", HILL)
    assert contest_at(night, hanging.at + LONGEST_WAIT_SECONDS - 1) == ("judging", [])
    assert contest_at(night, hanging.at + LONGEST_WAIT_SECONDS) == ("finished", [])
    with refused("conflict", "time is up"):
        night.submit("ada", 1, HILL, arrival=hanging)


def test_a_copy_is_refused_though_it_is_checked_after_the_end(night):
    for strength, player in enumerate(["ada", "bob"], 7):
        night.submit(player, strength)
    arrival, copy = night.arrive("cy", HILL), prepare("cores", scorer(7), "")
    assert contest_at(night, END + 1) == ("judging", [])
    with refused("conflict", "is a copy"):
        originality.refuse_copy(night.read(planning.copy_check, None, HILL, copy, arrival.at))


@pytest.mark.parametrize("name", ["weekly", "Weekly-1"])
def test_a_tournament_starts_by_the_clock_once_its_entries_are_stored(domain, name):
    domain.create("weekly", "round-robin", [1], every=100)
    in_time = domain.arrive("ada", tournament=name)
    domain.now = START + 101
    domain.tick()
    with refused("conflict", "is starting now"):
        domain.enter(name, "bob", 3)
    domain.enter(name, "ada", 2, arrival=in_time)
    domain.tick()
    assert (domain.get("weekly-1").status, len(domain.table("weekly-1"))) == ("running", 2)


def test_an_organisers_start_waits_for_earlier_entries_to_that_tournament(domain):
    def start(change, host):
        host.host = True
        organising.start(change, host, records.find(change.session, "cup"))

    domain.create("cup", "round-robin", [1, 2])
    earlier = domain.arrive("ada", tournament="cup")
    domain.arrive("bob", tournament="another")
    with pytest.raises(StillArriving) as waiting:
        domain.as_player("teacher", start)
    assert waiting.value.arrivals == [earlier]
    domain.enter("cup", "ada", 3, arrival=earlier)
    domain.as_player("teacher", start)
    assert len(domain.table("cup")) == 3


def test_a_new_season_waits_for_earlier_submissions_to_the_old_one(domain):
    earlier, league = domain.arrive("ada", "tiny"), load_league(domain.folder / "tiny.toml")
    with pytest.raises(StillArriving):
        domain.write(seasons.begin, league)
    entry = domain.submit("ada", 1, arrival=earlier)
    domain.write(seasons.begin, league)
    assert domain.read(lambda session: session.get(Entry, entry).season.number) == 1


def test_a_server_keeps_the_order_of_arrival_while_its_database_is_busy(start_server):
    server = start_server(leagues=LEAGUES)
    host = server.host()
    host.call(requests.SaveContest(plan=PLAN))
    host.call(requests.RunContest(contest="night", action="start"))
    with Tcp(server, "127.0.0.1") as ada, ThreadPoolExecutor() as pool:
        ada.hello().register()
        ada.call("create_tournament", name="cup", league="tiny", format="round-robin")
        host.call(requests.EnterTournament(tournament="cup", source=scorer(9), key="only"))
        entries = [
            packed("enter_tournament", id=100 + n, tournament="cup", source=scorer(n), key=str(n))
            for n in range(1, 6)
        ]
        with writing(server):  # Nothing can be stored meanwhile.
            ada.send(
                packed("submit", id=100, league=HILL, source=scorer(7), key="last"),
                *entries,
                packed("start_tournament", id=106, tournament="cup"),
            )
            ada.call("ping")
            arrived_by = time.time()
            ending = pool.submit(host.call, requests.RunContest(contest="night", action="end"))
        answers = {answer["id"]: answer for answer in (ada.answer() for _ in range(7))}
    assert [answer["type"] for answer in answers.values()] == ["reply"] * 7, answers
    assert host.call(requests.GetEntry(entry=answers[100]["result"]["id"])).info.submitted_at < arrived_by
    assert ending.result().status != "running"
    cup = host.call(requests.GetTournament(tournament="cup"))
    assert {line.player: line.entry for line in cup.standings}[ada.name] == answers[105]["result"]["id"]


def test_a_submission_that_a_new_season_overtakes_is_assembled_for_that_season(start_server):
    hill = 'game = "redcode"\nformat = "hill"\n[settings]\ncore_size = {}\nrounds = 2\n'
    server = start_server(leagues={"red.toml": hill.format(8000)}, workers=0)
    server.write_league("red.toml", hill.format(4000))
    source, league = "jmp 0, CORESIZE/4", load_league(server.data / "leagues" / "red.toml")
    with Tcp(server, "127.0.0.1") as ada:
        ada.hello().register()
        with writing(server) as change:
            seasons.begin(change, league)
            ada.send(packed("submit", id=100, league="red", source=source, key="first"))
            for _ in range(3):  # Each reads, so the submission has read the old settings too.
                ada.call("list_tokens")
        entry = ada.answer()["result"]["id"]
    with writing(server) as change:
        stored = change.session.get(Entry, entry)
        assert stored.season.number == 2
        assert stored.code == prepare("redcode", source, "", stored.season.setup.settings).assembly.code
