"""Paced tournaments, with the test as the clock."""

import pytest

from corehill_arena.game import Result, Round
from corehill_arena.protocol.tournaments import FORMATS, Pace
from corehill_server.domain import matches, referee
from corehill_server.domain.leagues import catalogue
from corehill_server.domain.tournaments import lifecycle, show
from corehill_server.running.broadcasts.channels import next_programme
from corehill_server.store.models import Entry
from tests.server.plays import refused

BY_HAND = Pace(featured=2, seconds=10)
BY_ITSELF = Pace(led_by="broadcast", featured=2, seconds=10)


def wait(desk, seconds):
    for _ in range(seconds):
        desk.now += 1
        desk.write(referee.run_shows)


def go_on(desk, after=None):
    desk.on("cup", lambda _, tournament: show.allow_next(tournament, after))
    desk.write(referee.run_shows)


def statuses(desk, number=1):
    return [one.status for one in sorted(desk.pairings("cup", round=number), key=lambda one: one.id)]


def on_air(desk):
    return desk.read(next_programme, "tournament:cup", [], desk.now)


def sharing(desk):
    return desk.read(
        lambda session: {session.get(Entry, line.entry).sharing for line in desk.get("cup").standings}
    )


def test_each_result_comes_out_when_its_broadcast_ends_and_no_sooner(desk):
    desk.start("cup", "knockout", range(1, 9), pace=BY_HAND)
    before = desk.table("cup"), desk.games("cup"), desk.profile("p8")
    desk.play_round("cup")
    assert on_air(desk) is None
    wait(desk, 12)
    first, second = desk.get("cup").cues
    assert (desk.table("cup"), desk.games("cup"), desk.profile("p8")) == before
    showing = on_air(desk)
    assert (showing.cue, showing.sealed, showing.info.status) == (first, True, "pending")
    assert not any(seat.wins for seat in showing.info.seats)
    assert (
        desk.read(lambda session: matches.result_of(matches.match_with_id(session, showing.info.id))) is None
    )

    wait(desk, 1)
    assert desk.now == first.ends_at
    assert statuses(desk) == ["played", "playing", "playing", "playing"]
    wait(desk, 13)
    assert (on_air(desk).cue, statuses(desk).count("played")) == (second, 1)
    wait(desk, 1)
    assert statuses(desk) == ["played"] * 4


def test_it_rests_until_its_organiser_says_and_the_bracket_shows_who_is_next(desk):
    desk.start("cup", "knockout", range(1, 5), pace=BY_HAND)
    desk.play_round("cup")
    wait(desk, 90)
    resting = desk.get("cup")
    assert (resting.status, resting.round, resting.between_rounds) == ("running", 1, True)
    assert desk.pending("cup") == []
    assert [(one.status, one.seeds) for one in desk.pairings("cup", round=2)] == [("waiting", (4, 3))]
    go_on(desk, after=1)
    go_on(desk, after=1)
    desk.play_round("cup")
    wait(desk, 5)
    assert (statuses(desk, 2), sharing(desk)) == (["playing"], {"sealed"})
    wait(desk, 10)
    assert (desk.get("cup").winners, sharing(desk)) == (["p4"], {"usual"})


@pytest.mark.parametrize("form", FORMATS)
@pytest.mark.parametrize("hurried", [False, True])
def test_pacing_changes_no_result_and_rebuilding_changes_nothing_at_any_moment(desk, form, hurried):
    strengths = [3, 7, 1, 5, 4]
    desk.start("plain", form, strengths)
    desk.start("cup", form, strengths, pace=Pace(led_by="broadcast", featured=1, seconds=1))
    desk.play_round("plain")
    if desk.line("plain", "p4").status == "in":
        desk.withdraw("plain", "p4")
    desk.play("plain")
    while (cup := desk.get("cup")).status == "running":
        if cup.round == 2 and desk.line("cup", "p4").status == "in":
            desk.withdraw("cup", "p4")
        desk.play_round("cup")
        go_on(desk) if hurried else wait(desk, 1)
        before = desk.table("cup"), desk.games("cup")
        desk.write(referee.rebuild)
        assert (desk.table("cup"), desk.games("cup")) == before
    assert (desk.table("cup"), desk.games("cup")) == (desk.table("plain"), desk.games("plain"))


def test_going_on_before_the_round_is_played_waits_for_it(desk):
    desk.start("cup", "swiss", range(1, 5), pace=BY_HAND)
    go_on(desk)
    assert desk.get("cup").round == 1
    desk.play_round("cup")
    wait(desk, 1)
    assert (desk.get("cup").round, statuses(desk)) == (2, ["played"] * 2)


def test_a_failed_match_holds_the_broadcast_and_a_restart_begins_it_again(desk):
    desk.start("cup", "swiss", range(1, 5), pace=BY_ITSELF)
    failing, other = desk.pending("cup")
    desk.conclude(other)
    desk.conclude(failing, lambda _: "broken")
    wait(desk, 40)
    assert (desk.get("cup").cues, statuses(desk)) == ([], ["playing"] * 2)
    desk.write(referee.retries.retry)
    desk.conclude(failing)
    wait(desk, 5)
    desk.now += 3600
    desk.write(show.resume)
    wait(desk, 1)
    assert statuses(desk) == ["playing"] * 2
    assert desk.get("cup").cues[0].starts_at == desk.now + 1


def test_calling_it_off_leaves_no_match_pending_and_no_source_sealed(desk):
    desk.start("cup", "swiss", range(1, 5), pace=BY_HAND)
    desk.conclude(desk.pending("cup")[0])
    desk.on("cup", lifecycle.cancel, "")
    wait(desk, 1)
    desk.conclude(*desk.pending("cup"))
    assert (desk.pending("cup"), sharing(desk)) == ([], {"usual"})


def test_the_round_on_show_went_as_the_match_did_and_the_unseen_come_first(desk):
    scores = [[1, 2], [9, 1], [5, 3], [4, 4], [8, 1]]
    desk.start("cup", "round-robin", range(1, 7), pace=Pace(featured=1, seconds=10))
    seen = []
    for number in (1, 2):
        desk.play_round("cup", outcome=lambda _: Result.of_rounds([Round(scores=one) for one in scores]))
        wait(desk, 3)
        assert on_air(desk).round_index == 2
        seen.append({seat.player for seat in on_air(desk).info.seats})
        go_on(desk, after=number)
    assert len(seen[0] | seen[1]) > 2


def test_its_entrants_play_no_friendly_or_trial_until_it_ends(desk):
    desk.start("cup", "knockout", [1, 2], pace=BY_HAND)
    entries = [line.entry for line in desk.get("cup").standings]

    def fetch(session):
        return catalogue.public_warriors(session, catalogue.find_season(session, "tiny"), entries)

    with refused("conflict", "results are secret"):
        desk.read(fetch)
    desk.play_round("cup")
    go_on(desk)
    assert len(desk.read(fetch)) == 2


@pytest.mark.parametrize(
    ("title", "name"),
    [
        ("Friday Club Night", "friday-club-night"),
        ("  Año's Café: 2nd!  ", "anos-cafe-2nd"),
        ("x" * 60, "x" * 40),
    ],
)
def test_a_title_gives_a_name_and_either_finds_it(desk, title, name):
    desk.create(title, "swiss", description="Two\r\nlines\x1b")
    found = desk.get(title)
    assert (found.name, found.title, found.description) == (name, title.strip(), "Two\nlines\ufffd")
    assert desk.get(name) == found


def test_titles_in_other_scripts_have_names_of_their_own(desk):
    titles = ["Пятница", "Суббота", "金曜日 2", "土曜日 2", "🏆"]
    for title in titles:
        desk.create(title, "swiss")
    assert [desk.get(title).title for title in titles] == titles
