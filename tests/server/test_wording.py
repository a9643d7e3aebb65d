"""What clients need in order to show titles in place of names, and a form's labels in place of fields."""

import pytest

from corehill import Refusal, requests
from corehill.requests import ContestPlan
from corehill_server.domain import titles
from corehill_server.edge.handlers import parse_request
from tests.support.contests import act, plan
from tests.support.golf import hole
from tests.support.servers import scorer


def test_titles_are_found_by_name_but_not_a_planned_contests_tasks(domain):
    (domain.folder / "course").mkdir(exist_ok=True)
    domain.install({"course.toml": 'game = "tle"\nformat = "golf"\ntitle = "Golf"', "course/a.toml": hole()})
    domain.create("Кубок", "swiss")
    domain.create("plain", "swiss")
    plan(domain, tasks=["course/a"])
    cup = domain.get("Кубок").name
    known = {
        "league:course": "Golf",
        "task:course/a": "Show",
        "contest:night": "Night",
        f"tournament:{cup}": "Кубок",
        "tournament:plain": "plain",
    }
    later = {"league:night.hill": "Night: the hill", "task:night.tle/a": "Show"}
    subjects = [*known, *later, "league:none", "task:a", "player:ada", ""]
    assert domain.read(titles.of, subjects) == known
    act(domain, "start")
    assert domain.read(titles.of, subjects) == known | later


@pytest.mark.parametrize(
    ("changes", "field", "problem"),
    [
        ({"title": "x" * 81}, "plan.title", "it is too long. Give at most 80 characters."),
        ({"title": "\0"}, "plan.title", "it has a character that is not allowed there."),
        ({"seconds": 0}, "plan.seconds", "it must be at least 1."),
        ({"starts_at": "soon"}, "plan.starts_at", "it must be a number."),
        ({"tasks": ["a"] * 33}, "plan.tasks", "it is too long. Give at most 32."),
        ({"hill": {}}, "plan.hill.like", "it is missing. Give it a value."),
        ({"final": {"pace": {"led_by": "me"}}}, "plan.final.pace.led_by", "'me' is not one of its choices."),
    ],
)
def test_a_refusal_says_which_field_is_at_fault(changes, field, problem):
    with pytest.raises(Refusal) as refused:
        parse_request({"type": "save_contest", "plan": {"title": "Night", "seconds": 60} | changes})
    assert (refused.value.invalid.field, refused.value.invalid.problem) == (field, problem)
    assert f"Bad `{field}`: {problem}" in refused.value.message


def test_a_client_is_told_the_field_of_a_holes_settings(server):
    host = server.host()
    host.call(requests.SaveContest(plan=ContestPlan(title="Night", seconds=60)))
    settings = {"answer": "1", "step_limit": 5, "examples": []}
    with pytest.raises(Refusal) as refused:
        host.call(
            requests.WriteHole(
                contest="night", game="tle", title="A", statement="B", settings=settings, solution=""
            )
        )
    invalid = refused.value.invalid
    assert (invalid.field, invalid.problem) == ("examples", "it is empty. Give at least 1.")


def test_titles_and_entries_are_found_on_each_database(server):
    host = server.host()
    host.submit(scorer(1, "Rude one"), "tiny")
    assert host.call(requests.GetTitles(subjects=["league:tiny", "task:tiny/a"])) == {"league:tiny": "tiny"}
    assert [one.name for one in host.call(requests.FindEntries(containing="RUDE"))] == ["Rude one"]
    assert [one.listed_entries for one in host.call(requests.ListPlayers())] == [1]
