"""A match that cannot be played delays a result and never changes it. The test stands in for the workers."""

import re
from contextlib import closing

import pytest

from corehill_arena.competition.league_files import load_leagues
from corehill_arena.game import Result, Round, Verdict
from corehill_arena.support.bundled import BUNDLED_LEAGUES
from corehill_server.domain import referee, retries
from corehill_server.domain.audience import PUBLIC
from corehill_server.domain.leagues import catalogue, entries, hill_boards, hill_events, task_boards
from corehill_server.domain.players import moderation
from corehill_server.store.models import Entry
from tests.support.domain import Domain, by_name
from tests.support.servers import scorer, tiny_hill

MISSION = [BUNDLED_LEAGUES / "missions" / name for name in ("score.toml", "score.xml")]


@pytest.fixture
def domain(tmp_path, database):
    domain = Domain(tmp_path, database)
    with closing(domain.database):
        yield domain


def failing(*strengths):
    def outcome(match):
        return (
            "it broke" if {int(seat.entry.name) for seat in match.seats} >= set(strengths) else by_name(match)
        )

    return outcome


def board(domain, league="tiny"):
    def read(session):
        return hill_boards.standings(
            hill_events.board(session, PUBLIC, catalogue.find_season(session, league))
        )

    return [(line.name, line.score) for line in domain.read(read)]


def detail(domain, entry):
    return domain.read(lambda session: entries.entry_detail(session, PUBLIC, session.get(Entry, entry)))


def fill(domain, strengths, league="tiny"):
    for strength in strengths:
        entry = domain.submit(f"p{strength}", strength, league)
        domain.play()
    return entry


@pytest.mark.parametrize("lost", [(3, 2), (1,)], ids=["a duel", "a probe"])
def test_a_challenge_with_a_missing_match_waits_for_the_retry(domain, lost):
    fill(domain, [1] if lost == (1,) else [1, 2])
    before = board(domain)
    entry = domain.submit("ada", 3)
    domain.play(
        outcome=lambda match: (
            failing(*lost)(match) if lost != (1,) or "probe" in match.key else by_name(match)
        )
    )
    assert (detail(domain, entry).info.status, detail(domain, entry).report, board(domain)) == (
        "set_aside",
        None,
        before,
    )

    fill(domain, [4])
    domain.write(retries.retry)
    domain.play()
    assert detail(domain, entry).report.rank == 2
    assert board(domain)[1] == ("3", 3 * len(before))
    assert domain.write(retries.retry) == []


def test_the_same_program_can_be_sent_again_and_a_removed_one_is_not_retried(domain):
    fill(domain, [1, 2])
    first = domain.submit("ada", 3)
    domain.play(outcome=failing(3))
    second = domain.submit("ada", 3)
    domain.play()
    assert detail(domain, second).report.rank == 1
    domain.write(lambda change: moderation.remove_entry(change, first))
    assert domain.write(retries.retry) == []


def test_a_melee_that_failed_for_one_challenger_is_played_for_the_next(domain):
    domain.install({"melee.toml": tiny_hill(places=9, seats=3) + "min_distance = 1\n"})
    fill(domain, range(1, 6), "melee")
    unlucky = domain.submit("ada", 6, "melee")
    domain.play(outcome=failing())
    assert detail(domain, unlucky).info.status == "set_aside"
    assert detail(domain, fill(domain, [7], "melee")).report.rank == 1


def test_the_house_is_retried_at_each_start_and_players_are_not(domain):
    warriors = {f"{points}.core": scorer(points, str(points)) for points in (1, 2, 3)}
    domain.install(warriors | {"seeded.toml": f"house = {list(warriors)}\n" + tiny_hill()})
    domain.play(outcome=failing())
    entry = domain.submit("ada", 4, "seeded")
    domain.play(outcome=failing())
    assert board(domain, "seeded") == [("1", 0)]
    [remark] = domain.write(referee.open_leagues, load_leagues(domain.folder))
    assert "of the house's matches again" in remark.text
    domain.play()
    assert board(domain, "seeded") == [("3", 6), ("2", 3), ("1", 0)]
    assert detail(domain, entry).info.status == "set_aside"


def test_a_failure_to_judge_again_takes_no_verdict_away(domain):
    def judged(passed):
        return lambda _: Result.of_rounds([Round(scores=[0])], Verdict(passed=passed, metrics={"score": 7}))

    def holders(session):
        task = catalogue.find_task(session, [catalogue.find_season(session, "quests")], "score")
        return [line.player for line in task_boards.task_board(session, PUBLIC, task, "score")]

    (domain.folder / "quests").mkdir()
    files = {f"quests/{path.name}": path.read_text() for path in MISSION}
    domain.install(files | {"quests.toml": 'game = "cores"\nformat = "mission"'})
    entry = domain.submit("ada", 1, "quests", "score")
    domain.play(outcome=lambda _: "it broke")
    assert detail(domain, entry).info.status == "set_aside"
    domain.write(retries.retry)
    domain.play(outcome=judged(True))
    assert domain.read(holders) == ["ada"]

    domain.install({"quests/score.toml": re.sub(r"goal = \S+", "goal = 8", files["quests/score.toml"])})
    domain.play(outcome=lambda _: "it broke")
    assert domain.read(holders) == ["ada"]
    domain.write(retries.retry)
    domain.play(outcome=judged(False))
    assert domain.read(holders) == []
