"""What players are told when a season ends, and what waits while a league is closed."""

import pytest

from corehill_arena.competition.league_files import load_leagues
from corehill_arena.game import Result, Verdict
from corehill_server.domain import deadlines, referee
from corehill_server.domain.audience import PUBLIC
from corehill_server.domain.leagues import submissions
from corehill_server.domain.leagues.programs import prepare
from corehill_server.domain.players import fame
from corehill_server.domain.tournaments import lifecycle
from tests.support.golf import COURSE, solution
from tests.support.servers import tiny_hill

DAY = 86_400


def new_season(domain, league="tiny"):
    domain.write(referee.begin_season, league, load_leagues(domain.folder))


def told(domain, player):
    domain.tick()
    return [item.text for item in domain.news(player) if item.kind == "season_ended"]


def test_each_owner_hears_their_final_rank_once_the_last_challenger_is_played(domain):
    king, second = domain.submit("ada", 9), domain.submit("bob", 5)
    domain.play()
    domain.submit("cyd", 7)
    domain.now += 60
    new_season(domain)
    assert told(domain, "bob") == []
    domain.play()
    assert told(domain, "ada") == told(domain, "ada") == ["Season 1 of tiny has ended, and 9 placed 1 of 3."]
    assert told(domain, "bob") == ["Season 1 of tiny has ended, and 5 placed 3 of 3."]
    assert [
        (one.season, one.season_ended, one.rank)
        for one in (domain.entry(king).info, domain.entry(second).info)
    ] == [
        (1, True, 1),
        (1, True, 3),
    ]
    [reign] = domain.read(fame.hall, PUBLIC, "tiny", 10).reigns
    assert reign.ended_at == domain.now
    assert not domain.entry(domain.submit("ada", 8)).info.season_ended


def test_solvers_hear_their_place_and_nothing_of_a_solution_shows(domain):
    (domain.folder / "course").mkdir(exist_ok=True)
    domain.install(COURSE)
    program = prepare("tle", solution(), "")
    domain.as_player(
        "ada", lambda change, who: submissions.submit(change, who, "k", "course", "show", program, 9)
    )
    domain.play(outcome=lambda _: Result.of_rounds([], Verdict(passed=True, metrics={"size": 2, "steps": 2})))
    new_season(domain, "course")
    assert told(domain, "ada") == ["Season 1 of course has ended, and ada placed 1 of 1."]
    assert (domain.news("ada")[0].entry, domain.news("ada")[0].task) == (0, None)


def test_a_closed_league_has_not_ended_and_its_series_resumes(domain):
    entry = domain.submit("ada", 9)
    domain.create("daily", "swiss", [1, 2], every=DAY)
    domain.write(referee.follow_files, [])
    domain.on("daily-1", lifecycle.start)
    assert domain.get("daily").name == "daily-1"
    assert (told(domain, "ada"), domain.entry(entry).info.season_ended) == ([], False)

    domain.now += 3.5 * DAY
    for _ in range(2):
        domain.write(referee.follow_files, load_leagues(domain.folder))
    assert (domain.get("daily").name, domain.get("daily").starts_at) == ("daily-2", domain.now + DAY / 2)


@pytest.mark.parametrize("text", [None, tiny_hill(seed=3)])
def test_a_reload_lets_in_what_arrived_before_it(domain, text):
    file = domain.folder / "tiny.toml"
    file.write_text(text) if text else file.unlink()
    arrival = domain.arrive("ada", "tiny")
    with pytest.raises(deadlines.StillArriving):
        domain.write(referee.follow_files, load_leagues(domain.folder))
    entry = domain.submit("ada", 9, arrival=arrival)
    domain.write(referee.follow_files, load_leagues(domain.folder))
    assert (domain.entry(entry).info.season, domain.entry(entry).info.status) == (1, "ranked")
