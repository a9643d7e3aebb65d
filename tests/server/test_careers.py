"""An entry says how it left its hill, and which tournaments it played in."""

from corehill_server.domain.leagues import entries
from corehill_server.domain.players import moderation
from corehill_server.domain.tournaments import lifecycle
from tests.support.contests import HILL, act, at, begun
from tests.support.domain import START
from tests.support.servers import tiny_hill


def challenge(domain, player, strength, league="tiny"):
    domain.now += 1
    entry = domain.submit(player, strength, league)
    domain.play()
    return entry


def fall(domain, entry, viewer=None):
    found = domain.entry(entry, viewer).fall
    return found and (found.reason, found.by and (found.by.entry, found.by.name, found.by.player))


def test_a_fall_has_its_cause_and_its_time(domain):
    domain.install({"two.toml": tiny_hill(places=2, per_player=1)})
    pushed, replaced = challenge(domain, "ada", 2, "two"), challenge(domain, "bob", 3, "two")
    missed = challenge(domain, "cyd", 1, "two")
    retired, king = challenge(domain, "cyd", 4, "two"), challenge(domain, "bob", 5, "two")
    domain.as_player("cyd", lambda change, player: entries.retire(change, player, retired))
    assert [fall(domain, one) for one in (pushed, replaced, retired, missed, king)] == [
        ("lowest", (retired, "4", "cyd")),
        ("player_limit", (king, "5", "bob")),
        ("retired", None),
        None,
        None,
    ]
    assert domain.entry(pushed).fall.at == START + 4


def test_a_warrior_leaves_by_age(domain):
    domain.install({"brief.toml": tiny_hill(max_age=1)})
    aged, _, third = (challenge(domain, f"p{number}", number, "brief") for number in (1, 2, 3))
    assert fall(domain, aged) == ("age", (third, "3", "p3"))


def test_moderation_reaches_the_warrior_that_pushed(domain):
    domain.install({"two.toml": tiny_hill(places=2)})
    pushed, _, pusher = (
        challenge(domain, name, at, "two") for at, name in enumerate(["ada", "cyd", "bob"], 1)
    )
    domain.write(moderation.hide_entry, pusher)
    assert fall(domain, pushed) == ("lowest", (pusher, "(hidden)", "bob"))
    domain.delete("bob")
    _, (entry, name, player) = fall(domain, pushed)
    assert (entry, name) == (None, "(removed)")
    assert "bob" not in player


def test_a_freeze_hides_a_fall_until_the_reveal(domain):
    begun(domain)
    first = challenge(domain, "ada", 1, HILL)
    at(domain, 20)
    act(domain, "freeze")
    second = challenge(domain, "ada", 2, HILL)
    assert (fall(domain, first), fall(domain, first, "ada")) == (None, None)
    act(domain, "reveal")
    assert fall(domain, first) == ("player_limit", (second, "2", "ada"))


def test_an_entry_names_its_tournament_and_its_place(domain):
    def parts(entry):
        found = domain.entry(entry, "p1")
        return [(one.title, one.status, one.place, one.withdrawn) for one in found.tournaments]

    domain.create("Friday Cup", "round-robin")
    replaced, entry = domain.enter("friday-cup", "p1", 1), domain.enter("friday-cup", "p1", 2)
    domain.enter("friday-cup", "p2", 3)
    assert (parts(replaced), parts(entry)) == (
        [("Friday Cup", "open", None, True)],
        [("Friday Cup", "open", None, False)],
    )
    domain.on("friday-cup", lifecycle.start)
    domain.play("friday-cup")
    assert parts(entry) == [("Friday Cup", "finished", 2, False)]
    domain.ban("p2")
    assert parts(entry) == [("Friday Cup", "finished", 1, False)]
    assert parts(challenge(domain, "p1", 5)) == []
