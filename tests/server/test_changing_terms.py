"""What an operator's change to a hill's file does to its members, and carrying them over to a new season."""

import pytest

from corehill.requests import Pace
from corehill_arena.competition.hills.ranking import METHODS
from corehill_arena.competition.hills.rules import HillRules
from corehill_arena.competition.league_files import load_league
from corehill_arena.support.diagnostics import InputError
from corehill_server.domain import news, operator_log, referee
from corehill_server.domain.audience import PUBLIC
from corehill_server.domain.leagues import (
    carrying,
    catalogue,
    entries,
    hill_events,
    importing,
    seasons,
    submissions,
)
from corehill_server.domain.leagues.programs import prepare
from corehill_server.domain.players import moderation
from corehill_server.domain.tournaments import lifecycle
from corehill_server.store.models import Entry, HillPlace
from tests.support.plays import MostLosses
from tests.support.servers import scorer, tiny_hill

OTHER_BUDGET = tiny_hill().replace("8000", "9000")


def restart(domain, text):
    """Gives the log's remarks."""
    (domain.folder / "tiny.toml").write_text(text)
    return " ".join(
        one.text for one in domain.write(seasons.install, [load_league(domain.folder / "tiny.toml")])
    )


def enter(domain, player, strength, padding=0):
    program = prepare("cores", scorer(strength, str(strength)) + "ISC !1\n" * padding, "")
    key = f"{strength}"
    return domain.as_player(
        player, lambda change, who: submissions.submit(change, who, key, "tiny", None, program, 25)
    ).id


def fill(domain, **strengths):
    ids = {one: enter(domain, name, one) for name, own in strengths.items() for one in own}
    domain.play()
    return ids


def board(domain, field=lambda place: int(place.entry.name)):
    def read(session):
        return list(map(field, hill_events.board(session, PUBLIC, catalogue.find_season(session, "tiny"))))

    return domain.read(read)


def info(domain, entry):
    return domain.read(lambda session: entries.entry_detail(session, PUBLIC, session.get(Entry, entry)))


def assert_rebuild_agrees(domain):
    def everything(session):
        places = session.execute(HillPlace.__table__.select().order_by("event_id", "entry_id")).all()
        return places, session.execute(Entry.__table__.select().order_by("id")).all()

    before = domain.read(everything)
    domain.write(referee.rebuild)
    assert domain.read(everything) == before


def carry_over(domain, season=None):
    sources = domain.read(carrying.sources, "tiny", season)
    outcomes = domain.write(carrying.carry, sources.season_id, list(map(sources.prepare, sources.by_entry)))
    return {one.name: one.left_out for one in outcomes}


KEEPING = {
    "places": 6,
    "per_player": 2,
    "max_age": 1,
    "max_size": 9,
    "allow_copies": True,
    "newcomers_win_ties": True,
    "sources": "private",
    "ranking": "losses",
}
VOIDING = {"seats": 3, "seed": 1, "secret": "the sloth hums at noon"}


def test_each_rule_either_keeps_the_hill_or_starts_a_season(domain, monkeypatch):
    monkeypatch.setitem(METHODS, "losses", MostLosses())
    assert KEEPING.keys() | VOIDING.keys() == set(HillRules.__struct_fields__)
    fill(domain, ada=[1], bob=[2])
    rules = {}
    for key, value in KEEPING.items():
        rules[key] = value
        assert "goes on with season 1 under new rules" in restart(domain, tiny_hill(**rules))
        assert board(domain) == ([1, 2] if key == "ranking" else [2, 1])
    assert restart(domain, tiny_hill(**rules)) == ""
    del rules["ranking"]  # A melee hill has no choice of it.
    for number, (key, value) in enumerate(VOIDING.items(), 2):
        rules[key] = value
        remark = restart(domain, tiny_hill(**rules))
        assert f"begins season {number}, since its file has changed (hill.{key} " in remark
        assert "sloth" not in remark
    assert_rebuild_agrees(domain)


@pytest.mark.parametrize("seats", [2, 3])
def test_the_best_stay_when_places_shrink_and_rebuild_knows_each_events_rules(domain, seats):
    restart(domain, tiny_hill(seats=seats))
    ids = fill(domain, ada=[50], bob=[40], cy=[30], dee=[20], eve=[10])
    ages, waiting = board(domain, lambda place: place.age), enter(domain, "fay", 45)
    remark = restart(domain, tiny_hill(3, seats=seats))
    assert remark.endswith("(hill.places 3, not 5); warriors that leave: 2; players affected: 2")
    assert (board(domain), board(domain, lambda place: place.age)) == ([50, 40, 30], ages[:3])
    assert info(domain, ids[10]).info.status == "fallen"
    [action] = domain.read(operator_log.newest, None, 1)
    assert (action.operator, action.action, action.detail) == ("league file", "change-rules", remark)
    [item] = domain.as_player("eve", lambda change, eve: news.listed(change.session, PUBLIC, eve, None, 9))
    assert item.text == "10 had to leave the tiny hill when its rules changed."

    domain.play()
    assert (board(domain), info(domain, waiting).info.rank) == ([50, 45, 40], 2)
    restart(domain, tiny_hill(4, seats=seats))
    fill(domain, gus=[5], hal=[4])
    assert board(domain) == [50, 45, 40, 5]
    assert_rebuild_agrees(domain)


def test_warriors_that_are_now_too_large_or_too_many_leave(domain):
    restart(domain, tiny_hill())
    large = enter(domain, "bob", 90, padding=9)
    fill(domain, ada=[30, 20, 10], bob=[5])
    in_line, held = enter(domain, "cy", 80, padding=9), enter(domain, "cy", 7)
    assert "warriors that leave: 4;" in restart(domain, tiny_hill(max_size=4, per_player=1))
    domain.play()
    assert board(domain) == [30, 7, 5]
    assert [info(domain, one).info.status for one in (large, in_line, held)] == [
        "fallen",
        "retired",
        "ranked",
    ]
    assert_rebuild_agrees(domain)


def test_a_change_of_sources_opens_nothing_that_was_sent_in_private(domain):
    sent = []
    for strength, sources in enumerate(["public", "private", "public"], 1):
        restart(domain, tiny_hill(sources=sources))
        sent += fill(domain, ada=[strength]).values()
    assert [info(domain, one).source is not None for one in sent] == [True, False, True]


def test_a_new_season_is_announced_and_its_members_can_follow_later(domain):
    restart(domain, tiny_hill(9))
    domain.write(importing.bring_in, "tiny", [prepare("cores", scorer(60, "60"), "")])
    enter(domain, "large", 70, padding=9)
    ids = fill(domain, ada=[50, 10], banned=[40], gone=[30], early=[20], rude=[15])
    enter(domain, "late", 5)
    remark = restart(domain, tiny_hill(9, max_size=4).replace("8000", "9000"))
    assert remark == (
        "tiny begins season 2, since its file has changed (settings.budget 9000, not 8000); "
        "players affected: 7; "
        "to carry its warriors over (9), run `corehill-server carry-over tiny --season 1`"
    )
    assert domain.read(operator_log.newest, None, 1)[0].detail == remark
    domain.play()
    domain.as_player("banned", lambda change, player: moderation.ban(change, player, False))
    domain.as_player("gone", moderation.delete)
    domain.submit("early", 20)
    domain.play()

    left_out = {name: why for name, why in carry_over(domain).items() if why}
    assert {name: why.split()[-1] for name, why in left_out.items()} == {
        "70": "`max_size`.",
        "40": "account.",
        "(removed)": "account.",
        "20": "it.",
    }
    domain.play()
    assert board(domain) == [60, 50, 20, 15, 10, 5]
    assert set(board(domain, lambda place: place.age)) == {0}
    assert board(domain, lambda place: (place.entry.player.name, place.entry.author))[:2] == [
        ("house", "unknown"),
        ("ada", ""),
    ]
    assert "carried over already" in carry_over(domain, 1)["50"]
    assert info(domain, ids[50]).info.season == 1
    assert_rebuild_agrees(domain)


def test_a_sealed_source_and_a_hidden_name_stay_so(domain):
    restart(domain, tiny_hill(sources="private"))
    domain.write(moderation.hide_entry, fill(domain, ada=[1])[1])
    restart(domain, OTHER_BUDGET)
    assert carry_over(domain) == {"(hidden)": None}
    [carried] = board(domain, lambda place: place.entry_id)
    assert (info(domain, carried).info.name, info(domain, carried).source) == ("(hidden)", None)


def test_a_source_that_no_longer_assembles_is_left_out_without_a_word_of_its_text(domain):
    hill = 'game = "redcode"\nformat = "hill"\n[hill]\nsources = "private"\n[settings]\n'
    restart(domain, hill)
    settings = domain.read(catalogue.assembly_terms, "tiny", None)[1]
    program = prepare("redcode", ";assert CORESIZE == 8000\nmov 0, 1", "Imp", settings)
    domain.as_player(
        "ada", lambda change, ada: submissions.submit(change, ada, "k", "tiny", None, program, 9)
    )
    restart(domain, hill + "core_size = 800")
    assert carry_over(domain) == {"Imp": "It does not assemble under the new settings."}

    assert restart(domain, tiny_hill()).endswith('(game "cores", not "redcode")')
    for season, words in ((None, "was no hill of cores"), (4, "from 1 to 3")):
        with pytest.raises(InputError, match=words):
            carry_over(domain, season)


def test_the_end_of_a_show_opens_only_what_was_sent_to_a_public_hill(domain):
    domain.create("cup", "swiss", pace=Pace())
    entries = []
    for strength, sources in enumerate(["private", "public"], 1):
        domain.now += 1
        restart(domain, tiny_hill(max_size=4, sources=sources))
        entries.append(domain.enter("cup", f"p{strength}", strength))
    domain.on("cup", lifecycle.start)
    domain.on("cup", lifecycle.cancel, "")
    shown = domain.read(
        lambda session: [PUBLIC.may_read(session, session.get(Entry, one)) for one in entries]
    )
    assert shown == [False, True]
