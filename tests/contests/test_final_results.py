"""A finished contest, tournament or season is a record, and a contest waits for its host when it has to."""

import pytest

from corehill.requests import ContestFinal, Pace
from corehill_arena.competition.league_files import load_leagues
from corehill_arena.game import Result, Round
from corehill_server.domain import referee
from corehill_server.domain.audience import PUBLIC, Audience
from corehill_server.domain.contests import leagues, outages, running, sources
from corehill_server.domain.leagues import catalogue, entries, formats, seasons
from corehill_server.domain.players import moderation
from corehill_server.domain.tournaments import lifecycle, organising
from corehill_server.store.models import Entry
from corehill_server.support.limits import Limits
from tests.support.contests import FINAL, HILL, act, at, begun, board, contest, plan
from tests.support.domain import LEAGUES, START
from tests.support.plays import refused


def finished(domain, strengths=(3, 2, 1), **terms):
    begun(domain, strengths, **terms)
    act(domain, "end")
    if terms.get("final"):
        act(domain, "final")
        play_final(domain)
    assert contest(domain).status == "finished"


def play_final(domain, **how):
    while contest(domain).status == "final":
        domain.play_round(contest(domain).tournament, **how)
        at(domain, domain.now - START + 1)


def without_names(domain):
    return [(line.rank, line.score, line.figures, line.medal) for line in contest(domain).standings]


def hill(domain, league, season=None):
    def read(session):
        found = catalogue.find_season(session, league, season)
        return formats.of(found).board(session, PUBLIC, found, None, None)

    return domain.read(read)


def detail(domain, entry, viewer=None):
    def read(session):
        audience = Audience(viewer and moderation.person(session, viewer))
        return entries.entry_detail(session, audience, session.get(Entry, entry))

    return domain.read(read)


def drawn(match):
    return Result.of_rounds([Round(scores=[1, 1])])


@pytest.mark.parametrize("leaver", ["p1", "p3"])
def test_a_deleted_player_stays_in_a_finished_contest_without_a_name(domain, leaver):
    finished(domain, final=FINAL)
    before = without_names(domain)
    domain.delete(leaver)
    domain.write(referee.rebuild)
    assert without_names(domain) == before
    shown = repr([contest(domain), domain.get("night.final"), hill(domain, HILL)])
    assert (leaver in shown, "deleted-" in shown) == (False, True)


def test_leaving_between_the_judging_and_the_final_changes_no_score_on_the_hill(domain):
    begun(domain, [3, 2, 1], final=FINAL)
    act(domain, "end")
    before = without_names(domain)
    domain.delete("p3")
    assert without_names(domain) == before
    act(domain, "final")
    assert domain.get("night.final").entrants == 2


def test_a_finalist_who_leaves_forfeits_and_keeps_the_place_reached(domain):
    begun(domain, [4, 3, 2, 1], final=FINAL)
    act(domain, "end")
    act(domain, "final")
    domain.delete("p1")
    play_final(domain, outcome=lambda _: Result.of_rounds([Round(scores=[1, 0])]))
    assert sorted(line.figures for line in contest(domain).standings) == [[0, 3], [3, 3], [6, 1], [9, 2]]


def test_a_deleted_champion_still_won_the_tournament(domain):
    domain.start("cup", "single-elimination", [9, 1], ranked=True)
    domain.play("cup")
    domain.delete("p1")
    cup = domain.get("cup")
    assert [(line.player[:7], line.medal) for line in cup.standings] == [
        ("deleted", "gold"),
        ("p2", "silver"),
    ]
    assert cup.winners == [cup.standings[0].player]
    assert [line.player for line in domain.ratings()] == ["p2"]


def test_a_player_who_is_banned_and_then_deleted_stays_disqualified(domain):
    finished(domain)
    domain.ban("p1")
    before = board(domain)
    domain.delete("p1")
    assert board(domain) == before == [(1, "p2", 1000), (2, "p3", 0)]


def test_a_closed_season_keeps_its_board_but_an_open_one_loses_a_deleted_player(domain):
    for player, strength in [("p1", 2), ("p2", 1)]:
        domain.submit(player, strength)
    domain.play()
    domain.write(seasons.begin, load_leagues(domain.folder)[0])
    domain.submit("p1", 3)
    domain.delete("p1")
    assert [(line.rank, line.name, line.score) for line in hill(domain, "tiny", 1)] == [
        (1, "(removed)", 3),
        (2, "1", 0),
    ]
    assert hill(domain, "tiny") == []


def test_a_league_that_opens_again_drops_the_warriors_whose_code_is_gone(domain):
    domain.submit("p1", 2)
    domain.write(seasons.install, [])
    domain.delete("p1")
    assert len(hill(domain, "tiny")) == 1
    domain.install(LEAGUES)
    assert hill(domain, "tiny") == []


def test_so_does_a_contest_that_is_extended(domain):
    finished(domain)
    domain.delete("p1")
    domain.write(running.extend, "night", START + 500)
    assert board(domain) == [(1, "p2", 1000), (2, "p3", 0)]


@pytest.mark.parametrize("hide", [moderation.hide_entry, moderation.remove_entry])
def test_hiding_a_name_changes_no_result(domain, hide):
    finished(domain, final=FINAL)
    before, king = contest(domain), hill(domain, HILL)[0].entry
    domain.write(hide, king)
    assert contest(domain) == before
    assert hill(domain, HILL)[0].name == domain.get("night.final").standings[0].name == "(hidden)"
    assert domain.get("night.final").winners == ["p1"]


def test_a_hidden_warrior_plays_on_and_others_read_only_its_code(domain):
    rude = domain.submit("p1", 205)
    domain.write(moderation.hide_entry, rude)
    domain.submit("p2", 1)
    domain.play(outcome=lambda match: Result.of_rounds([Round(scores=[2, 1])]))
    assert (detail(domain, rude).info.rank, detail(domain, rude).info.name) == (1, "(hidden)")
    assert ("205" in detail(domain, rude).source, "205" in detail(domain, rude, "p1").source) == (False, True)


def test_only_a_disqualification_changes_a_finished_contest(domain):
    finished(domain)
    domain.disqualify(hill(domain, HILL)[0].entry)
    assert [(line.player, line.medal) for line in contest(domain).standings] == [
        ("p2", "gold"),
        ("p3", "silver"),
    ]


@pytest.mark.parametrize("form", ["single-elimination", "double-elimination", "swiss", "round-robin"])
def test_two_finalists_who_draw_every_round_share_first_place(domain, form):
    plan(domain, final=ContestFinal(format=form, pace=FINAL.pace))
    at(domain, 10)
    domain.submit("p1", 1, HILL), domain.submit("p2", 1, HILL)
    domain.play()
    act(domain, "end"), act(domain, "final")
    play_final(domain, outcome=drawn)
    domain.write(referee.rebuild)
    assert [(line.rank, line.score, line.medal) for line in contest(domain).standings] == [
        (1, 2000, "gold")
    ] * 2
    assert domain.get("night.final").winners == ["p1", "p2"]


def test_a_dead_heat_before_the_last_game_still_goes_to_the_better_seed(domain):
    domain.start("cup", "single-elimination", [1, 1, 1, 1])
    domain.play("cup", outcome=drawn)
    assert [line.rank for line in domain.get("cup").standings] == [1, 1, 3, 3]


def test_everyone_who_entered_has_a_line_that_says_why(domain, monkeypatch):
    monkeypatch.setattr(leagues, "PLACES", 2)
    begun(domain, [3, 2, 1])
    domain.submit("p4", 4, HILL)
    assert contest(domain).standings[-1].reasons == ["Their entry has not been played yet."]
    domain.play()
    act(domain, "end")
    lines = contest(domain).standings
    assert [(line.rank, line.player, line.medal) for line in lines] == [
        (1, "p4", "gold"),
        (2, "p1", "silver"),
        (2, "p2", None),
        (2, "p3", None),
    ]
    assert lines[1].reasons == [None]
    assert "Only the best 2 warriors" in lines[2].reasons[0]


def test_a_source_that_was_opened_after_the_finish_is_private_again_when_time_is_added(domain):
    finished(domain)
    king = hill(domain, HILL)[0].entry
    domain.as_player("p1", lambda change, player: sources.open_own(change, player, king))
    assert detail(domain, king, "p2").source
    domain.write(running.extend, "night", START + 500)
    assert detail(domain, king, "p2").source is None


@pytest.mark.parametrize("leave", ["ban", "delete"])
def test_a_show_whose_organiser_has_left_plays_on_by_itself(domain, leave):
    for name in ("cup", "never"):
        terms = lifecycle.Terms(
            name=name, league="tiny", format="swiss", pace=Pace(led_by="organiser", seconds=1)
        )
        domain.as_player(
            "org", lambda change, who, terms=terms: organising.create(change, who, terms, None, Limits())
        )
    for strength in range(1, 5):
        domain.enter("cup", f"p{strength}", strength)
    domain.on("cup", lifecycle.start)
    getattr(domain, leave)("org")
    assert "plays on by itself" in domain.get("cup").note
    for second in range(30):
        domain.play_round("cup")
        at(domain, second)
    assert (domain.get("cup").status, domain.get("never").status) == ("finished", "cancelled")


def serve_until(domain, seconds):
    while domain.now < START + seconds:
        domain.now = min(domain.now + 20, START + seconds)
        domain.write(outages.check_in)
        domain.tick()


def restart_at(domain, seconds):
    domain.now = START + seconds
    domain.write(referee.open_leagues, load_leagues(domain.folder))
    domain.tick()


@pytest.mark.parametrize("final", [None, FINAL])
def test_after_an_outage_across_its_end_a_contest_waits_for_its_host(domain, final):
    begun(domain, [1, 2], final=final)
    serve_until(domain, 70)
    restart_at(domain, 400)
    serve_until(domain, 900)
    waiting = contest(domain)
    assert (waiting.status, waiting.phase.text) == ("ended", "Time is up: waiting for the host")
    assert "down for 40 s" in waiting.note
    act(domain, "proceed")
    serve_until(domain, 903)
    assert (contest(domain).status, contest(domain).note) == ("final" if final else "finished", "")


def test_adding_the_lost_time_lets_it_end_by_itself(domain):
    begun(domain, [1, 2])
    restart_at(domain, 400)
    domain.write(running.extend, "night", START + 500)
    serve_until(domain, 500)
    assert contest(domain).status == "finished"


def test_a_silent_server_counts_as_down_and_so_does_one_that_missed_the_whole_contest(domain):
    plan(domain)
    domain.now = START + 5000
    domain.write(outages.check_in)
    domain.tick()
    assert (contest(domain).status, "down for 100 s" in contest(domain).note) == ("ended", True)


def test_an_outage_long_before_the_end_holds_nothing_up(domain):
    begun(domain, [1, 2], seconds=1000)
    restart_at(domain, 600)
    serve_until(domain, 1010)
    assert contest(domain).status == "finished"


def test_a_restart_stops_the_countdown_to_the_final(domain):
    begun(domain, [1, 2], final=FINAL)
    act(domain, "end")
    restart_at(domain, 60)
    assert (contest(domain).status, contest(domain).final_at) == ("ended", None)


def cancel_final(domain):
    begun(domain, [1, 2], final=FINAL)
    act(domain, "end"), act(domain, "final")
    domain.on("night.final", lifecycle.cancel, "")
    at(domain, 500)
    assert (contest(domain).status, "was cancelled" in contest(domain).note) == ("ended", True)
    with refused("conflict", "Run it again"):
        act(domain, "proceed")


def test_a_cancelled_final_can_be_run_again(domain):
    cancel_final(domain)
    act(domain, "final")
    play_final(domain)
    assert (contest(domain).tournament, board(domain)) == ("night.final-2", [(1, "p2", 1600), (2, "p1", 300)])


def test_or_it_is_left_out_of_the_parts_and_the_formula(domain):
    cancel_final(domain)
    act(domain, "skip_final")
    done = contest(domain)
    assert (done.status, [part.kind for part in done.parts], done.has_final) == ("finished", ["hill"], False)
    assert "tournament" not in " ".join(done.formula)
    assert "left the final out" in done.note
