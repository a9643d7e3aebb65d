"""A match that cannot be played delays a result and never changes it. The test stands in for the workers."""

import re
from contextlib import closing

import pytest

from corehill_arena.bundled import BUNDLED_LEAGUES
from corehill_arena.game import Result, Round, Verdict
from corehill_arena.leagues import load_leagues
from corehill_server.domain import referee, retries
from corehill_server.domain.leagues import catalogue, entries, hill_boards, hill_events, task_boards
from corehill_server.domain.players import moderation
from corehill_server.store.models import Entry
from tests.servers import scorer, tiny_hill
from tests.tournaments.fields import Desk, by_name

MISSION = [BUNDLED_LEAGUES / "missions" / name for name in ("score.toml", "score.xml")]


@pytest.fixture
def desk(tmp_path, database):
    desk = Desk(tmp_path, database)
    with closing(desk.database):
        yield desk


def failing(*strengths):
    def outcome(match):
        return (
            "it broke" if {int(seat.entry.name) for seat in match.seats} >= set(strengths) else by_name(match)
        )

    return outcome


def board(desk, league="tiny"):
    def read(session):
        return hill_boards.standings(hill_events.board(session, catalogue.find_season(session, league)))

    return [(line.name, line.score) for line in desk.read(read)]


def detail(desk, entry):
    return desk.read(lambda session: entries.entry_detail(session, None, session.get(Entry, entry)))


def fill(desk, strengths, league="tiny"):
    for strength in strengths:
        entry = desk.submit(f"p{strength}", strength, league)
        desk.play()
    return entry


@pytest.mark.parametrize("lost", [(3, 2), (1,)], ids=["a duel", "a probe"])
def test_a_challenge_with_a_missing_match_waits_for_the_retry(desk, lost):
    fill(desk, [1] if lost == (1,) else [1, 2])
    before = board(desk)
    entry = desk.submit("ada", 3)
    desk.play(
        outcome=lambda match: (
            failing(*lost)(match) if lost != (1,) or "probe" in match.key else by_name(match)
        )
    )
    assert (detail(desk, entry).info.status, detail(desk, entry).report, board(desk)) == (
        "set_aside",
        None,
        before,
    )

    fill(desk, [4])
    desk.write(retries.retry)
    desk.play()
    assert detail(desk, entry).report.rank == 2
    assert board(desk)[1] == ("3", 3 * len(before))
    assert desk.write(retries.retry) == []


def test_the_same_program_can_be_sent_again_and_a_removed_one_is_not_retried(desk):
    fill(desk, [1, 2])
    first = desk.submit("ada", 3)
    desk.play(outcome=failing(3))
    second = desk.submit("ada", 3)
    desk.play()
    assert detail(desk, second).report.rank == 1
    desk.write(lambda change: moderation.remove_entry(change, first))
    assert desk.write(retries.retry) == []


def test_a_melee_that_failed_for_one_challenger_is_played_for_the_next(desk):
    desk.install({"melee.toml": tiny_hill(places=9, seats=3) + "min_distance = 1\n"})
    fill(desk, range(1, 6), "melee")
    unlucky = desk.submit("ada", 6, "melee")
    desk.play(outcome=failing())
    assert detail(desk, unlucky).info.status == "set_aside"
    assert detail(desk, fill(desk, [7], "melee")).report.rank == 1


def test_the_house_is_retried_at_each_start_and_players_are_not(desk):
    warriors = {f"{points}.core": scorer(points, str(points)) for points in (1, 2, 3)}
    desk.install(warriors | {"seeded.toml": f"house = {list(warriors)}\n" + tiny_hill()})
    desk.play(outcome=failing())
    entry = desk.submit("ada", 4, "seeded")
    desk.play(outcome=failing())
    assert board(desk, "seeded") == [("1", 0)]
    [remark] = desk.write(referee.open_leagues, load_leagues(desk.folder))
    assert "of the house's matches again" in remark
    desk.play()
    assert board(desk, "seeded") == [("3", 6), ("2", 3), ("1", 0)]
    assert detail(desk, entry).info.status == "set_aside"


def test_a_failure_to_judge_again_takes_no_verdict_away(desk):
    def judged(passed):
        return lambda _: Result.of_rounds([Round(scores=[0])], Verdict(passed=passed, metrics={"score": 7}))

    def holders(session):
        task = catalogue.find_task(session, [catalogue.find_season(session, "quests")], "score")
        return [line.player for line in task_boards.task_board(session, task, "score")]

    (desk.folder / "quests").mkdir()
    files = {f"quests/{path.name}": path.read_text() for path in MISSION}
    desk.install(files | {"quests.toml": 'game = "cores"\nformat = "mission"'})
    entry = desk.submit("ada", 1, "quests", "score")
    desk.play(outcome=lambda _: "it broke")
    assert detail(desk, entry).info.status == "set_aside"
    desk.write(retries.retry)
    desk.play(outcome=judged(True))
    assert desk.read(holders) == ["ada"]

    desk.install({"quests/score.toml": re.sub(r"goal = \S+", "goal = 8", files["quests/score.toml"])})
    desk.play(outcome=lambda _: "it broke")
    assert desk.read(holders) == ["ada"]
    desk.write(retries.retry)
    desk.play(outcome=judged(False))
    assert desk.read(holders) == []
