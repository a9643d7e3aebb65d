"""What is announced and when, on the fake clock."""

import pytest
from sqlalchemy import func, select

from corehill.requests import Pace
from corehill_arena.competition.league_files import load_leagues
from corehill_arena.game import Result, Verdict
from corehill_server.domain import announcements, outbox, referee
from corehill_server.domain.contests import running
from corehill_server.domain.leagues import carrying, submissions
from corehill_server.domain.leagues.programs import prepare
from corehill_server.domain.players import moderation
from corehill_server.domain.tournaments import lifecycle
from corehill_server.store.outbox_models import Announcement
from corehill_server.support.webhooks import Webhook
from tests.support import contests
from tests.support.golf import COURSE, solution
from tests.support.servers import scorer, tiny_hill

ALL = Webhook(url="all", format="json")


@pytest.fixture(autouse=True)
def _listening(domain):
    domain.write(outbox.configure, [ALL])


def sent(domain, webhook=ALL):
    domain.tick()
    messages = []
    while due := domain.read(announcements.next_for, webhook.key, domain.now):
        domain.write(outbox.note_attempt, webhook.key, due.number, 0)
        messages += [due.message] if due.message else []
    return messages


def told(domain, webhook=ALL):
    return [one.text for one in sent(domain, webhook)]


def kings(domain):
    return [(one.details["player"], int(one.details["name"])) for one in sent(domain) if one.event == "king"]


def challenge(domain, player, strength, league="tiny"):
    entry = domain.submit(player, strength, league)
    domain.play()
    domain.tick()
    return entry


def solve(domain, player, size, steps, league="course"):
    program, key = prepare("tle", solution(size, steps), ""), f"{size} {steps}"
    domain.as_player(
        player, lambda change, who: submissions.submit(change, who, key, league, "show", program, 9)
    )
    judge(domain, size, steps)


def judge(domain, size, steps):
    verdict = Verdict(passed=True, metrics={"size": size, "steps": steps})
    domain.play(outcome=lambda _: Result.of_rounds([], verdict))


@pytest.fixture
def course(domain):
    (domain.folder / "course").mkdir(exist_ok=True)
    domain.install(COURSE)
    judge(domain, 1, 1)


def begin_contest(domain, strengths, **terms):
    contests.plan(domain, tasks=["show"], **terms)
    contests.at(domain, 10)
    judge(domain, 1, 1)
    for number, strength in enumerate(strengths, 1):
        challenge(domain, f"p{number}", strength, contests.HILL)


def test_each_new_king_is_told_once_in_order_however_it_came_to_the_top(domain):
    domain.install({"other.toml": tiny_hill()})
    entries = [challenge(domain, *one, "other") for one in [("ada", 5), ("bob", 3), ("cyd", 9)]]
    assert kings(domain) == [("ada", 5), ("cyd", 9)]
    domain.write(referee.rebuild)
    assert kings(domain) == []
    domain.remove(entries[2])
    assert kings(domain) == [("ada", 5)]


def test_the_house_and_a_new_season_are_silent_and_an_old_seasons_link_still_leads_to_it(domain):
    challenge(domain, "ada", 5)
    (domain.folder / "strong.core").write_text(scorer(200, "200"))
    domain.install({"seeded.toml": 'house = ["strong.core"]\n' + tiny_hill()})
    domain.write(referee.begin_season, "tiny", load_leagues(domain.folder))
    domain.play()
    assert [one.path for one in sent(domain)] == ["/leagues/tiny?season=1"]


def test_carrying_warriors_over_is_silent_and_the_next_king_is_not(domain):
    entries = [challenge(domain, *one) for one in [("ada", 3), ("bob", 5), ("cyd", 7)]]
    assert len(kings(domain)) == 3
    domain.write(referee.begin_season, "tiny", load_leagues(domain.folder))
    sources = domain.read(carrying.sources, "tiny", None)
    carried = domain.write(carrying.carry, sources.season_id, list(map(sources.prepare, entries)))
    domain.play()
    assert ([one.left_out for one in carried], kings(domain)) == ([None] * 3, [])
    winner = challenge(domain, "dee", 9)
    assert kings(domain) == [("dee", 9)]
    domain.remove(winner)
    assert kings(domain) == [("cyd", 7)]


@pytest.mark.parametrize("frozen", [False, True])
def test_a_recount_tells_only_of_a_change_of_king_and_not_during_a_freeze(domain, course, frozen):
    begin_contest(domain, [5, 6, 7])
    assert len(kings(domain)) == 3
    if frozen:
        contests.act(domain, "freeze")
    domain.now += 1
    domain.ban("p1")
    domain.play()
    assert kings(domain) == []
    domain.ban("p3")
    domain.play()
    if frozen:
        assert kings(domain) == []
        contests.act(domain, "reveal")
    assert kings(domain) == [("p2", 6)]
    domain.ban("p3", False)
    domain.play()
    assert kings(domain) == [("p3", 7)]


def test_a_rolled_back_event_and_one_from_before_the_webhook_are_not_told(domain):
    domain.create("cup", "swiss", [1, 2])

    def preview(change, tournament):
        with change.tentatively() as trial:
            lifecycle.start(trial, tournament)

    domain.on("cup", preview)
    assert told(domain) == []
    domain.write(outbox.configure, [])
    challenge(domain, "ada", 5)
    domain.write(outbox.configure, [ALL])
    assert told(domain) == []


def test_moderation_reaches_what_has_not_been_sent(domain):
    entries = [challenge(domain, name, at) for at, name in enumerate(["ada", "bob", "cyd", "dee", "eve"], 1)]
    domain.as_player("eve", lambda change, who: moderation.rename(change, who, "eva"))
    domain.ban("ada")
    domain.delete("bob")
    domain.remove(entries[2])
    domain.write(moderation.hide_entry, entries[3])
    assert [text.partition(": ")[2] for text in told(domain)] == ["(hidden) by dee.", "5 by eva."]


def test_a_player_who_keeps_taking_the_crown_is_told_of_three_times_and_then_by_their_latest(domain):
    for strength in range(1, 8):
        challenge(domain, "ada", strength)
    assert kings(domain) == [("ada", 1), ("ada", 2), ("ada", 3)]
    domain.now += outbox.REPEAT_SECONDS
    assert kings(domain) == [("ada", 7)]
    for strength in range(8, 12):
        challenge(domain, "ada", strength)
    challenge(domain, "bob", 20)
    domain.now += outbox.REPEAT_SECONDS
    assert kings(domain) == [("ada", 8), ("ada", 9), ("bob", 20)]


def test_a_record_is_told_but_not_the_par_a_tie_or_a_rebuild(domain, course):
    for player, size, steps in [("ada", 9, 9), ("bob", 9, 9), ("bob", 7, 12)]:
        solve(domain, player, size, steps)
    domain.write(referee.rebuild)
    first, second = sent(domain)
    assert first.text.endswith("by ada: size 9, steps 9.")
    assert second.text.endswith("by bob: size 7 (was 9).")
    assert second.path == "/leagues/course/tasks/show?metric=size"


def test_a_shows_result_waits_for_its_broadcast(domain):
    domain.start("cup", "single-elimination", [1, 2], pace=Pace(led_by="broadcast", seconds=30))
    domain.play_round("cup")
    assert told(domain) == ["The tournament cup has started, with 2 entrants."]
    heard = []
    while domain.get("cup").status != "finished":
        assert heard == []
        domain.now += 10
        heard = told(domain)
    assert heard == ["The tournament cup has finished. Gold: p2. Silver: p1."]


def test_only_a_tournament_that_has_started_is_told_of_as_cancelled(domain):
    domain.create("never", "swiss", [1, 2])
    domain.start("cup", "swiss", [1, 2])
    for name in ("never", "cup"):
        domain.on(name, lifecycle.cancel, "Rain.")
    assert [one.event for one in sent(domain)] == ["tournament_started", "tournament_cancelled"]


def test_a_frozen_board_is_silent_for_however_long_and_its_leaders_are_told_at_the_reveal(domain, course):
    begin_contest(domain, [5])
    contests.at(domain, 11)
    contests.act(domain, "freeze")
    domain.now += 1
    challenge(domain, "bob", 6, contests.HILL)
    challenge(domain, "cyd", 7, contests.HILL)
    solve(domain, "bob", 9, 9, "night.tle")
    solve(domain, "cyd", 8, 10, "night.tle")
    assert [(one.event, one.details.get("player")) for one in sent(domain)] == [
        ("contest_started", None),
        ("king", "p1"),
    ]
    contests.at(domain, 3 * outbox.MAX_AGE)
    assert (domain.write(outbox.prune), told(domain)) == ([], [])
    contests.act(domain, "reveal")
    assert [text.partition(" by ")[2] or text for text in told(domain)] == [
        "cyd.",
        "bob: steps 9.",
        "cyd: size 8 (was 9).",
        "The contest Night has finished. Gold: cyd. Silver: bob. Bronze: p1.",
    ]


def test_what_waits_its_turn_at_a_freeze_is_told_whatever_happens_behind_it(domain, course):
    begin_contest(domain, [], seconds=10 * outbox.REPEAT_SECONDS)
    for strength in range(1, 5):
        challenge(domain, "ada", strength, contests.HILL)
    assert len(kings(domain)) == outbox.REPEATS
    contests.act(domain, "freeze")
    domain.now += 1
    challenge(domain, "bob", 9, contests.HILL)
    domain.now += outbox.REPEAT_SECONDS
    assert kings(domain) == [("ada", 4)]
    contests.act(domain, "reveal")
    assert kings(domain) == [("bob", 9)]


def test_a_contest_that_is_extended_takes_back_a_result_that_is_not_sent(domain):
    contests.begun(domain, [5])
    domain.tick()
    contests.at(domain, 200)
    domain.write(running.extend, "night", domain.now + 100)
    assert [one.event for one in sent(domain)] == ["contest_started", "king"]


def test_a_webhook_hears_of_its_own_leagues_and_of_contests_that_borrow_from_them(domain, course):
    webhooks = [
        Webhook(url=name, format="json", leagues=[name]) for name in ("Tiny", "course", "night", "no")
    ]
    domain.write(outbox.configure, webhooks)
    challenge(domain, "ada", 1)
    begin_contest(domain, [5, 6], final=contests.FINAL)
    for seconds in range(200, 300, 10):
        contests.at(domain, seconds)
        domain.play_round("night.final")
    assert [[one.event for one in sent(domain, webhook)] for webhook in webhooks] == [
        ["king", "contest_started", "contest_finished"],
        ["contest_started", "contest_finished"],
        ["contest_started", "king", "king", "contest_finished"],
        [],
    ]


def test_the_outbox_is_bounded_in_size_and_in_age(domain, monkeypatch):
    monkeypatch.setattr(outbox, "MAX_QUEUED", 2)
    for strength, player in enumerate(["ada", "bob", "cyd"], 1):
        challenge(domain, player, strength)
    assert kings(domain) == [("bob", 2), ("cyd", 3)]
    challenge(domain, "dee", 9)
    domain.now += outbox.MAX_AGE + 1
    assert (kings(domain), domain.write(outbox.prune)) == ([], [ALL.key])
    assert domain.read(lambda session: session.scalar(select(func.count(Announcement.id)))) == 0
