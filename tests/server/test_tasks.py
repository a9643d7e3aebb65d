import pytest

from corehill_arena.game.registry import play
from corehill_arena.protocol import requests
from corehill_arena.support.bundled import BUNDLED_LEAGUES
from tests.support.golf import COURSE, hole, solution, solve
from tests.support.plays import refused

LEAGUES = COURSE


@pytest.fixture
def course(module_server):
    return module_server.afresh("course")


@pytest.fixture
def own_course(start_server, database):
    return start_server(leagues=LEAGUES, database=database).wait_until_idle()


def lines(client, *board):
    return [(line.rank, line.player, line.score, line.medal) for line in client.leaderboard("course", *board)]


def test_each_hole_has_a_board_for_size_and_one_for_steps(course):
    ada, bob, cy = map(course.player, ["ada", "bob", "cy"])
    assert solve(bob, solution(padding=2)).report.ranks == {"size": 1, "steps": 1}
    solve(ada, solution(skipped=2))
    assert solve(cy, solution(skipped=6)).report.ranks == {"size": 3, "steps": 1}
    assert lines(ada, "show") == [(1, "bob", 4, "gold"), (1, "ada", 4, "gold"), (3, "cy", 8, "bronze")]
    assert lines(ada, "show", "steps") == [
        (1, "ada", 512, "gold"),
        (1, "cy", 512, "gold"),
        (3, "bob", 1024, "bronze"),
    ]

    solve(ada, solution(padding=9))
    solve(cy, solution(), "again")
    assert lines(ada) == [(1, "cy", 1500, None), (2, "bob", 1000, None), (2, "ada", 1000, None)]
    task = ada.call(requests.GetTask(task="show"))
    assert (task.par["size"], task.best["size"], task.mine, task.solvers) == (
        3,
        4,
        {"size": 4, "steps": 512},
        3,
    )


def test_a_failure_shows_its_author_the_first_failing_case(course):
    ada = course.player("ada")
    failed = solve(ada, solution().replace("00000000 1", "00000001 1"))
    failure = failed.report.verdict.failure
    assert (failed.info.status, failed.report.rank) == ("failed", None)
    assert int(failure.got) == int(failure.expected) + 1
    assert "--set" in failure.debug_options
    assert lines(ada, "show") == []
    assert course.player("bob").entry(failed.info.id).report is None


def test_a_solution_opens_only_to_those_who_match_it_on_both_boards(course):
    ada, bob = course.player("ada"), course.player("bob")
    secret = solve(ada, solution(skipped=2))
    match = secret.report.matches[0].id

    def assert_hidden_from(client):
        assert client.entry(secret.info.id).source is None
        with refused("forbidden"):
            client.match(match)
        with refused("forbidden"):
            client.watch(match)
        assert client.call(requests.ListMatches(entry=secret.info.id)) == []

    assert_hidden_from(course.client())
    assert_hidden_from(bob)
    solve(bob, solution(padding=1))
    assert_hidden_from(bob)
    solve(bob, solution(skipped=9))
    assert bob.source(secret.info.id) == solution(skipped=2)
    assert next(iter(bob.watch(match))).picture.values["listing"]


def test_new_cases_rejudge_every_entry_and_delete_none(own_course):
    ada = own_course.player("ada")
    old = solve(ada, solution()).info.id
    new = solve(ada, solution(padding=1).replace("00000000 1", "00000001 1")).info.id
    own_course.write_league("course/show.toml", hole("(a + 1) % 256", "2"))
    own_course.restart().wait_until_idle()
    assert [ada.entry(entry).info.status for entry in (old, new)] == ["failed", "passed"]
    assert lines(ada, "show") == [(1, "ada", 3, "gold")]

    own_course.write_league("course/show.toml", hole())
    own_course.restart().wait_until_idle()
    assert [ada.entry(entry).info.status for entry in (old, new)] == ["passed", "failed"]


def test_a_trial_judges_without_an_account_and_can_be_watched(course):
    guest = course.client()
    report = guest.test(solution(), "course", "show")
    assert (report.verdict.passed, report.score, report.rank) == (True, 2, 1)
    assert lines(guest, "show") == []
    assert next(iter(guest.watch(report.matches[0].id, trial=True))).showing.match.task == "show"
    with refused("not_found"):
        course.client().watch(report.matches[0].id, trial=True)
    with refused("bad_request", "again, show"):
        guest.test(solution(), "course")


def test_a_mission_ranks_by_highest_score(start_server):
    server = start_server(bundled=["missions"]).wait_until_idle()
    ada, bob = server.player("ada"), server.player("bob")
    first = ada.call(requests.ListTasks(league="missions"))[0]
    source = (BUNDLED_LEAGUES / "missions" / f"{first.name}.core").read_text()
    solved = ada.wait(ada.submit(source, "missions", first.name).id)
    assert solved.report.score == first.par["score"] >= first.goal
    assert bob.wait(bob.submit("JMP !0", "missions", first.name).id).info.status == "failed"
    assert [(line.player, line.score) for line in bob.leaderboard("missions")] == [("ada", 1000)]


def test_a_verdict_can_be_checked_at_home_unless_its_cases_are_secret(own_course):
    ada = own_course.player("ada")
    detail = ada.match(solve(ada, solution()).report.matches[0].id)
    assert play(detail.definition).state_sha256 == detail.info.state_sha256

    three_inputs = hole().replace('"a" }', '"a" }, { name = "b" }, { name = "c" }')
    own_course.write_league("course/show.toml", three_inputs.replace('input = "1"', 'input = "1 2 3"'))
    own_course.restart()
    report = solve(ada, solution()).report
    assert report.verdict.passed
    assert ada.match(report.matches[0].id).definition is None
