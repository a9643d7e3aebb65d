"""Drafts and news."""

from xml.etree import ElementTree

import pytest

from corehill import requests
from tests.support.golf import COURSE, solution, solve
from tests.support.operating import done, fetch, on
from tests.support.plays import challenge, names, refused
from tests.support.servers import PASSWORD, scorer, tiny_hill

pytestmark = pytest.mark.slow

LEAGUES = {
    "tiny.toml": tiny_hill(places=2),
    "open.toml": tiny_hill(places=2, allow_copies=True, newcomers_win_ties=True),
    **COURSE,
}


@pytest.fixture
def server(module_server):
    return module_server.afresh("tiny")


def save(client, source, revision, key="k", **fields):
    return client.call(
        requests.SaveDraft(
            key=key, source=source, revision=revision, **{"league": "tiny", "name": "Idea", **fields}
        )
    )


def texts(client):
    return [item.text for item in client.call(requests.ListNews())]


def test_only_what_is_kept_becomes_a_version_and_twenty_stay(server):
    ada = server.player("ada")
    for revision in range(3):
        save(ada, f"; typing {revision}", revision)
    assert ada.draft("k").versions == []
    for revision in range(3, 30):
        save(ada, f"; tried {revision}", revision, keep=True)
    draft = ada.draft("k")
    assert (draft.source, [one.revision for one in draft.versions]) == ("; tried 29", list(range(29, 9, -1)))
    assert ada.draft("k", 10).source == "; tried 9"
    with refused("not_found", "not kept"):
        ada.draft("k", 9)


def test_a_stale_save_changes_nothing_and_a_repeat_is_harmless(server):
    ada = server.player("ada")
    save(ada, "; first", 0)
    assert save(ada, "; one tab", 1) == save(ada, "; one tab", 1)
    with refused("conflict", "changed elsewhere"):
        save(ada, "; another tab", 1, name="Other")
    assert (ada.draft("k").source, ada.draft("k").info.name) == ("; one tab", "Idea")


def test_a_draft_needs_a_place_and_is_text(server):
    ada = server.player("ada")
    for fields, code in [({"league": "tniy"}, "not_found"), ({"league": "course"}, "bad_request")]:
        with refused(code):
            save(ada, "NOP", 0, **fields)
    for source in ("\0", ";" * 70_000):
        with refused("bad_request"):
            save(ada, source, 0)
    assert ada.drafts() == []
    assert save(ada, "not even code", 0, league="COURSE", task="Show", name="\x1b[2J").task == "show"


def test_the_quota_takes_old_versions_first_and_then_refuses(start_server):
    ada = start_server(
        leagues=LEAGUES, limits={"draft_bytes_per_player": 1000, "drafts_per_player": 2}
    ).player("ada")
    for revision in range(5):
        save(ada, str(revision) * 300, revision, keep=True)
    assert [one.revision for one in ada.draft("k").versions] == [4, 3]
    with refused("limit", "bytes of drafts"):
        save(ada, "x" * 800, 0, key="big")
    assert len(ada.draft("k").versions) == 2
    save(ada, "y" * 700, 0, key="fits")
    assert (ada.draft("k").source, ada.draft("k").versions) == ("4" * 300, [])
    with refused("limit", "Too many drafts"):
        save(ada, "", 0, key="third")
    ada.call(requests.DeleteDraft(key="fits"))
    save(ada, "", 0, key="third")


def test_a_player_hears_of_a_lost_crown_and_a_lost_place_once(server):
    ada, bob = server.player("ada"), server.player("bob")
    challenge(ada, 1), challenge(ada, 2), challenge(ada, 3)
    assert texts(ada) == [], "their own doing is no news"
    ada.call(requests.Subscribe(topic="player:ada"))
    challenge(bob, 9)
    assert ada.next_event(timeout=60).topic == "player:ada"
    assert texts(ada) == [
        "scorer-9 by bob challenged on the tiny hill, and scorer-3 is no longer its king.",
        "scorer-9 by bob pushed scorer-2 off the tiny hill.",
    ]
    done("rebuild", *on(server))
    assert server.client().login("ada", PASSWORD).unread == 2
    assert [item.unread for item in bob.call(requests.ListNews(player="ada"))] == [False, False]
    assert [item.unread for item in ada.news()] == [True, True]
    assert (server.client(ada.token).unread, texts(bob)) == (0, [])


def test_a_record_is_beaten_only_by_a_better_figure_of_another_player(server):
    server.afresh("course")
    ada, bob, cy = map(server.player, ["ada", "bob", "cy"])
    solve(ada, solution(padding=4)), solve(ada, solution(padding=3)), solve(bob, solution(padding=3))
    solve(cy, solution(padding=5)), solve(cy, "halt")
    assert texts(ada) == []
    solve(cy, solution(skipped=5))
    assert texts(ada) == ["cy beat ada's steps record at course/show: 512 to 1,280."]
    assert ada.news()[0].headline == "cy beat ada's steps record at Show: 512 to 1,280."
    assert len(texts(bob)) == 1
    solve(cy, solution(skipped=4))
    assert len(texts(ada)) == 1


def test_the_feed_is_atom_and_moderation_reaches_it(server):
    ada, bob = server.player("ada"), server.player("bob")
    challenge(ada, 1)
    entry = bob.wait(bob.submit(scorer(9, "<b>&rude"), "tiny").id).info.id

    def titles():
        feed = ElementTree.fromstring(fetch(f"{server.url}/feeds/ada.atom")[1])
        return [title.text for title in feed.findall("{*}entry/{*}title")]

    assert titles()[0].startswith("<b>&rude by bob")
    done("remove-entry", entry, *on(server))
    assert titles()[0].startswith("(removed) by bob")
    assert fetch(f"{server.url}/feeds/nobody.atom")[0] == 404


def test_everybodys_first_warrior_places_where_newcomers_win_ties(server):
    for name in ("ada", "bob", "cy", "dee"):
        pupil = server.player(name)
        assert pupil.wait(pupil.submit(scorer(5, name), "open").id).report.rank == 1
    assert sorted(names(pupil, "open")) == ["cy", "dee"]
    assert challenge(server.player("eve"), 4, "open").report.rank is None
