"""Paced tournaments, with the test as the clock."""

import pytest

from corehill_arena.game import Result, Round
from corehill_arena.protocol.tournaments import FORMATS, Pace
from corehill_server.domain import matches, referee
from corehill_server.domain.leagues import catalogue, opponents
from corehill_server.domain.tournaments import lifecycle, show
from corehill_server.running.broadcasts.channels import next_programme
from corehill_server.store.models import Entry
from tests.support.plays import refused

BY_HAND = Pace(featured=2, seconds=10)
BY_ITSELF = Pace(led_by="broadcast", featured=2, seconds=10)


def wait(domain, seconds):
    for _ in range(seconds):
        domain.now += 1
        domain.tick()


def go_on(domain, after=None):
    domain.on("cup", lambda _, tournament: show.allow_next(tournament, after))
    domain.tick()


def statuses(domain, number=1):
    return [one.status for one in sorted(domain.pairings("cup", round=number), key=lambda one: one.id)]


def on_air(domain):
    return domain.read(next_programme, "tournament:cup", [], domain.now)


def sharing(domain):
    return domain.read(
        lambda session: {session.get(Entry, line.entry).sharing for line in domain.get("cup").standings}
    )


def test_each_result_comes_out_when_its_broadcast_ends_and_no_sooner(domain):
    domain.start("cup", "knockout", range(1, 9), pace=BY_HAND)
    before = domain.table("cup"), domain.games("cup"), domain.profile("p8")
    domain.play_round("cup")
    assert on_air(domain) is None
    wait(domain, 12)
    first, second = domain.get("cup").cues
    assert (domain.table("cup"), domain.games("cup"), domain.profile("p8")) == before
    showing = on_air(domain)
    assert (showing.cue, showing.sealed, showing.info.status) == (first, True, "pending")
    assert not any(seat.wins for seat in showing.info.seats)
    assert showing.scorecard is None
    assert (
        domain.read(lambda session: matches.result_of(matches.match_with_id(session, showing.info.id)))
        is None
    )

    wait(domain, 1)
    assert domain.now == first.ends_at
    assert statuses(domain) == ["played", "playing", "playing", "playing"]
    wait(domain, 13)
    assert (on_air(domain).cue, statuses(domain).count("played")) == (second, 1)
    wait(domain, 1)
    assert statuses(domain) == ["played"] * 4


def test_the_finals_result_stays_up_for_a_moment_and_then_the_channel_repeats(domain):
    domain.start("cup", "knockout", [1, 2], pace=BY_HAND)
    domain.play_round("cup")
    wait(domain, 13)
    closing = on_air(domain)
    assert (domain.get("cup").status, closing.cue.ends_at, closing.repeat) == ("finished", domain.now, False)
    assert closing.scorecard.after(0).wins == [seat.wins for seat in closing.info.seats] != [0, 0]
    wait(domain, show.CLOSING_SECONDS)
    assert (on_air(domain).cue, on_air(domain).repeat) == (None, True)


def test_it_rests_until_its_organiser_says_and_the_bracket_shows_who_is_next(domain):
    domain.start("cup", "knockout", range(1, 5), pace=BY_HAND)
    domain.play_round("cup")
    wait(domain, 90)
    resting = domain.get("cup")
    assert (resting.status, resting.round, resting.between_rounds) == ("running", 1, True)
    assert domain.pending("cup") == []
    assert [(one.status, one.seeds) for one in domain.pairings("cup", round=2)] == [("waiting", (4, 3))]
    go_on(domain, after=1)
    go_on(domain, after=1)
    domain.play_round("cup")
    wait(domain, 5)
    assert (statuses(domain, 2), sharing(domain)) == (["playing"], {"sealed"})
    wait(domain, 10)
    assert (domain.get("cup").winners, sharing(domain)) == (["p4"], {"usual"})


@pytest.mark.parametrize("form", FORMATS)
@pytest.mark.parametrize("hurried", [False, True])
def test_pacing_changes_no_result_and_rebuilding_changes_nothing_at_any_moment(domain, form, hurried):
    strengths = [3, 7, 1, 5, 4]
    domain.start("plain", form, strengths)
    domain.start("cup", form, strengths, pace=Pace(led_by="broadcast", featured=1, seconds=1))
    domain.play_round("plain")
    if domain.line("plain", "p4").status == "in":
        domain.withdraw("plain", "p4")
    domain.play("plain")
    while (cup := domain.get("cup")).status == "running":
        if cup.round == 2 and domain.line("cup", "p4").status == "in":
            domain.withdraw("cup", "p4")
        domain.play_round("cup")
        go_on(domain) if hurried else wait(domain, 1)
        before = domain.table("cup"), domain.games("cup")
        domain.write(referee.rebuild)
        assert (domain.table("cup"), domain.games("cup")) == before
    assert (domain.table("cup"), domain.games("cup")) == (domain.table("plain"), domain.games("plain"))


def test_going_on_before_the_round_is_played_waits_for_it(domain):
    domain.start("cup", "swiss", range(1, 5), pace=BY_HAND)
    go_on(domain)
    assert domain.get("cup").round == 1
    domain.play_round("cup")
    wait(domain, 1)
    assert (domain.get("cup").round, statuses(domain)) == (2, ["played"] * 2)


def test_a_failed_match_holds_the_broadcast_and_a_restart_begins_it_again(domain):
    domain.start("cup", "swiss", range(1, 5), pace=BY_ITSELF)
    failing, other = domain.pending("cup")
    domain.conclude(other)
    domain.conclude(failing, lambda _: "broken")
    wait(domain, 40)
    assert (domain.get("cup").cues, statuses(domain)) == ([], ["playing"] * 2)
    domain.write(referee.retries.retry)
    domain.conclude(failing)
    wait(domain, 5)
    domain.now += 3600
    domain.write(show.resume)
    wait(domain, 1)
    assert statuses(domain) == ["playing"] * 2
    assert domain.get("cup").cues[0].starts_at == domain.now + 1


def test_calling_it_off_leaves_no_match_pending_and_no_source_sealed(domain):
    domain.start("cup", "swiss", range(1, 5), pace=BY_HAND)
    domain.conclude(domain.pending("cup")[0])
    domain.on("cup", lifecycle.cancel, "")
    wait(domain, 1)
    domain.conclude(*domain.pending("cup"))
    assert (domain.pending("cup"), sharing(domain)) == ([], {"usual"})


def test_the_round_on_show_went_as_the_match_did_and_the_unseen_come_first(domain):
    scores = [[1, 2], [9, 1], [5, 3], [4, 4], [8, 1]]
    domain.start("cup", "round-robin", range(1, 7), pace=Pace(featured=1, seconds=10))
    seen = []
    for number in (1, 2):
        domain.play_round("cup", outcome=lambda _: Result.of_rounds([Round(scores=one) for one in scores]))
        wait(domain, 3)
        assert on_air(domain).round_index == 2
        seen.append({seat.player for seat in on_air(domain).info.seats})
        go_on(domain, after=number)
    assert len(seen[0] | seen[1]) > 2


def test_its_entrants_play_no_friendly_or_trial_until_it_ends(domain):
    domain.start("cup", "knockout", [1, 2], pace=BY_HAND)
    entries = [line.entry for line in domain.get("cup").standings]

    def fetch(session):
        return opponents.public_warriors(session, catalogue.find_season(session, "tiny"), entries)

    with refused("conflict", "results are secret"):
        domain.read(fetch)
    domain.play_round("cup")
    go_on(domain)
    assert len(domain.read(fetch)) == 2


@pytest.mark.parametrize(
    ("title", "name"),
    [
        ("Friday Club Night", "friday-club-night"),
        ("  Año's Café: 2nd!  ", "anos-cafe-2nd"),
        ("x" * 60, "x" * 40),
    ],
)
def test_a_title_gives_a_name_and_either_finds_it(domain, title, name):
    domain.create(title, "swiss", description="Two\r\nlines\x1b")
    found = domain.get(title)
    assert (found.name, found.title, found.description) == (name, title.strip(), "Two\nlines\ufffd")
    assert domain.get(name) == found


def test_titles_in_other_scripts_have_names_of_their_own(domain):
    titles = ["Пятница", "Суббота", "金曜日 2", "土曜日 2", "🏆"]
    for title in titles:
        domain.create(title, "swiss")
    assert [domain.get(title).title for title in titles] == titles
