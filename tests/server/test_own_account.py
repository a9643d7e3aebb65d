"""What an open page needs to follow its account: the account's topic, its progress, and careful saves."""

import pytest

from corehill import Refusal, requests
from corehill_arena.protocol.drafts import TaskName
from corehill_arena.protocol.messages import Changed
from corehill_arena.support.bundled import BUNDLED_LEAGUES
from tests.support.servers import PASSWORD, PATIENCE, tiny_hill

LEAGUES = {
    "tiny.toml": tiny_hill(),
    "missions.toml": (BUNDLED_LEAGUES / "missions.toml").read_text(),
    **{f"missions/{path.name}": path.read_text() for path in (BUNDLED_LEAGUES / "missions").glob("score.*")},
}


@pytest.fixture
def server(module_server):
    return module_server


def following(server, name):
    client = server.client()
    topic = f"account:{client.register(name, PASSWORD).player_id}"
    client.call(requests.Subscribe(topic=topic))
    return client, topic


def second_login(server, name):
    client = server.client()
    client.login(name, PASSWORD)
    return client


@pytest.mark.parametrize(
    ("name", "command", "after"),
    [
        ("ann", ["rename-player", "ann", "anne"], ("anne", False)),
        ("ben", ["promote", "ben"], ("ben", True)),
        ("cat", ["ban", "cat"], "forbidden"),
        ("dan", ["delete-player", "dan", "--yes"], "login_required"),
    ],
)
def test_a_connection_hears_what_an_operator_does_to_its_account(server, name, command, after):
    client, topic = following(server, name)
    server.admin(*command).check_returncode()
    assert client.next_event(PATIENCE) == Changed(topic=topic)
    try:
        login = client.call(requests.Resume(token=client.token))
        found = (login.player, login.host)
    except Refusal as refusal:
        found = refusal.code
    assert found == after


def test_nobody_follows_another_players_account(server):
    _, topic = following(server, "eli")
    for stranger in (server.client(), server.player("fay")):
        with pytest.raises(Refusal, match="not your account"):
            stranger.call(requests.Subscribe(topic=topic))


def test_logging_out_everywhere_ends_every_login_of_that_player_alone(server):
    laptop, bystander = server.player("gus"), server.player("hal")
    phone = second_login(server, "gus")
    laptop.call(requests.LogOutEverywhere())
    assert laptop.token is None
    with pytest.raises(Refusal, match="revoked"):
        phone.drafts()
    assert bystander.drafts() == []


def test_a_wrong_current_password_is_called_that(server):
    with pytest.raises(Refusal, match="not your current password") as refused:
        server.player("ida").call(requests.ChangePassword(old="not it", new=PASSWORD))
    assert "register" not in refused.value.message


def test_a_used_host_link_makes_no_account(server):
    client = server.client()
    with pytest.raises(Refusal, match="link has been used"):
        client.call(requests.Register(name="jon", password=PASSWORD, join_code="old-key", as_host=True))
    assert not client.register("jon", PASSWORD).host


def test_a_saved_pass_is_its_players_alone_and_outlasts_a_season(server):
    kim, other = server.player("kim"), server.player("lou")
    tasks = [TaskName(league="missions", task=task) for task in ("score", "no-such-mission")]
    for _ in range(2):
        kim.call(requests.SavePasses(tasks=tasks))
    server.admin("new-season", "missions").check_returncode()
    seen = [one.call(requests.GetTask(task="score")) for one in (kim, other, server.client())]
    assert [(task.passed, task.solvers) for task in seen] == [(True, 0), (False, 0), (False, 0)]


def save(client, source, name="Imp", **fields):
    return client.call(requests.SaveDraft(key="imp", league="tiny", name=name, source=source, **fields))


def test_a_save_that_does_not_rename_keeps_the_newer_name(server):
    client = server.player("max")
    first = save(client, "one", rename=False)
    save(client, "one", "Dwarf", revision=first.revision)
    assert (first.name, save(client, "two", revision=first.revision, rename=False).name) == ("Imp", "Dwarf")


def test_a_draft_that_is_deleted_and_saved_again_still_conflicts_with_an_old_editor(server):
    client = server.player("ned")
    opened = save(client, "shared").revision
    client.call(requests.DeleteDraft(key="imp"))
    save(client, "from one tab", revision=opened)
    with pytest.raises(Refusal, match="changed elsewhere"):
        save(client, "from another", revision=opened)


def test_a_new_draft_brings_its_versions_once(server):
    client = server.player("oda")
    for _ in range(2):
        save(client, "three", earlier=["two", "one"])
    versions = client.draft("imp").versions
    assert [client.draft("imp", one.revision).source for one in versions] == ["two", "one"]


def test_a_check_says_whether_the_name_is_still_the_starters(server):
    client = server.client()
    for game in client.call(requests.ListGames()):
        starter = game.starters.get("battle", game.starter)
        checked = client.call(requests.Check(game=game.name, source=starter))
        assert checked.has_starters_name == ("battle" in game.modes)
        if checked.name:
            renamed = client.call(requests.Check(game=game.name, source=starter.replace(checked.name, "Zed")))
            assert (renamed.name, renamed.has_starters_name) == ("Zed", False)
