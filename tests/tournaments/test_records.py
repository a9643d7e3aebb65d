"""Ratings, profiles and the hall of fame."""

import random

import pytest
from openskill.models import PlackettLuce
from sqlalchemy import delete, update

from corehill_arena.bundled import BUNDLED_LEAGUES
from corehill_arena.game import Result, Round, Verdict
from corehill_arena.leagues import load_league, load_leagues
from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_arena.tournaments.bouts import Bout
from corehill_arena.tournaments.ratings import Skill, rate
from corehill_server.domain import accounts, referee
from corehill_server.domain.leagues import catalogue, entries, hills, seasons, task_boards
from corehill_server.domain.players import fame
from corehill_server.domain.tournaments import lifecycle, views
from corehill_server.store.models import Entry
from corehill_server.store.player_models import Reign, Rivalry
from corehill_server.store.tournament_models import Rating, RatingStep
from tests.servers import tiny_hill
from tests.tournaments.fields import Desk

pytestmark = pytest.mark.slow


@pytest.fixture(params=["sqlite", "postgresql"])
def desk(request, desk, tmp_path):
    """These run on both engines."""
    if request.param == "sqlite":
        yield desk
    else:
        desk = Desk(tmp_path, request.getfixturevalue("postgres").new_database())
        yield desk
        desk.database.close()


def hall(desk, league=None):
    return desk.read(fame.hall, league, 10)


def records(desk, name):
    return {(one.rival, one.wins, one.ties, one.losses) for one in desk.profile(name).head_to_head}


def challenge(desk, player, strength, league="tiny"):
    desk.now += 1
    entry = desk.submit(player, strength, league)
    desk.play()
    return entry


def test_matches_are_rated_by_openskill_in_their_order():
    model = PlackettLuce()
    [first], [second] = model.rate([[model.rating()], [model.rating()]], ranks=[2, 1])
    [second], [third] = model.rate([[second], [model.rating(30, 2)]], ranks=[1, 1])
    bouts = [
        Bout(3, 2, 2, 3, "played", 3, 4, 4),
        Bout(2, 1, 3, 4, "forfeit", 3),
        Bout(1, 1, 1, 2, "played", 2, 1, 7),
    ]
    rated = rate({1: Skill(), 2: Skill(), 3: Skill(30, 2), 4: Skill()}, bouts, {})
    assert rated == {seed: (one.mu, one.sigma) for seed, one in enumerate([first, second, third], 1)}


def test_only_ranked_tournaments_rate_and_certainty_grows(desk):
    desk.start("casual", "swiss", [1, 2, 3, 4])
    desk.play("casual")
    assert desk.ratings() == []
    for name in ("one", "two"):
        desk.start(name, "round-robin", [1, 2, 3, 4], ranked=True)
        desk.play(name)
    assert [(line.rank, line.player, line.tournaments) for line in desk.ratings()] == [
        (rank, f"p{5 - rank}", 2) for rank in (1, 2, 3, 4)
    ]
    (rating,) = desk.profile("p4").ratings
    one, two = rating.history
    assert (one.tournament, one.place, one.entrants, two.tournament) == ("one", 1, 4, "two")
    assert 25 < one.rating < two.rating == rating.rating
    assert 25 / 3 > one.uncertainty > two.uncertainty == rating.uncertainty
    assert rating.score == pytest.approx(rating.rating - 3 * rating.uncertainty, abs=0.01)


def test_equal_ratings_share_a_rank_across_pages(desk):
    desk.start("cup", "swiss", range(6), ranked=True, rounds=1)
    desk.play("cup")
    assert [line.rank for line in desk.ratings()] == [1, 1, 1, 4, 4, 4]
    assert desk.ratings(2, 3) == desk.ratings()[2:5]


def test_ratings_are_ranked_before_they_are_rounded(desk):
    desk.start("cup", "swiss", [1, 1], ranked=True)
    desk.play("cup")
    nudged = update(Rating).where(Rating.player_id == desk.read(accounts.player_named, "p2").id)
    desk.write(lambda change: change.session.execute(nudged.values(rating=Rating.rating + 1e-6)))
    first, second = desk.ratings()
    assert (first.rank, first.player, second.rank, first.score) == (1, "p2", 2, second.score)
    assert desk.profile("p1").ratings[0].rank == desk.ratings(offset=1)[0].rank == 2


def test_a_banned_player_holds_no_medal_win_or_rank_until_the_ban_is_lifted(desk):
    def honours():
        profiles = [desk.profile(f"p{number}") for number in range(1, 6)]
        return (
            desk.get("cup").winners,
            [(line.rank, line.player, line.medal) for line in desk.get("cup").standings],
            [[medal.medal for medal in profile.medals] for profile in profiles],
            [[rating.rank for rating in profile.ratings] for profile in profiles],
        )

    desk.start("cup", "round-robin", [9, 7, 5, 3, 1], ranked=True)
    desk.play("cup")
    before, rated = honours(), [(line.player, line.score) for line in desk.ratings()]
    desk.ban("p1")
    assert desk.topics >= {"tournaments", "tournament:cup"}
    desk.write(referee.rebuild)
    assert honours() == (
        ["p2"],
        [(1, "p2", "gold"), (2, "p3", "silver"), (3, "p4", "bronze"), (4, "p5", None), (5, "p1", None)],
        [[], ["gold"], ["silver"], ["bronze"], []],
        [[], [1], [2], [3], [4]],
    )
    assert [(line.player, line.score) for line in desk.ratings()] == rated[1:]
    assert [line.rank for line in desk.ratings(offset=1)] == [2, 3, 4]
    desk.ban("p1", False)
    assert honours() == before
    desk.remove(desk.line("cup", "p2").entry)
    assert honours()[2] == [["gold"], [], ["silver"], ["bronze"], []]


def test_a_key_serves_one_tournament_and_a_retry_is_safe(desk):
    def refused(name, strength=1):
        with pytest.raises(Refusal) as caught:
            desk.enter(name, "ann", strength, key="k")
        assert caught.value.code == ErrorCode.CONFLICT
        return str(caught.value)

    desk.create("weekly", "swiss", [5], every=7 * 86_400)
    desk.create("other", "swiss")
    entry = desk.enter("weekly", "ann", 1, key="k")
    assert desk.enter("Weekly", "ann", 1, key="k") == desk.enter("weekly-1", "ann", 1, key="k") == entry
    assert "another program" in refused("weekly", 2)
    desk.now += 1
    desk.on("weekly", lifecycle.start)
    for stored in ("weekly-1 k", "weekly k"):  # The second is as version 0.1.0 wrote it.
        rekey = update(Entry).where(Entry.id == entry).values(key=stored)
        desk.write(lambda change, rekey=rekey: change.session.execute(rekey))
        assert desk.enter("weekly-1", "ann", 1, key="k") == entry
        for name in ("weekly", "weekly-2"):
            assert f"entry {entry}, which weekly-1 received" in refused(name)
    assert desk.get("weekly").entrants == 0
    assert desk.enter("other", "ann", 1, key="k") > entry, "as it always could be"
    assert len({entry, *(desk.enter("weekly", "ann", 1, key=key) for key in ("K", "kk", "%", "_"))}) == 5


def test_a_series_lists_the_matches_of_editions_that_overlap_page_by_page(desk):
    desk.create("daily", "round-robin", every=86_400)
    desk.start("other", "swiss", [1, 2])
    editions, played = ["daily-1", "daily-2", "daily-3"], []
    for edition in editions:
        for number in range(4):
            desk.enter(edition, f"p{number}", number)
        desk.on(edition, lifecycle.start)
    desk.play("other")
    for edition in [*editions, "daily-3", "daily-1", "daily-2", "daily-1"]:
        played += desk.pending(edition)
        desk.play_round(edition)
    for size in (1, 3, 50):
        found = []
        while page := desk.read(views.newest_matches, "Daily", found[-1] if found else 10**6, size):
            assert len(page) <= size
            found += page
        assert found == sorted(played, reverse=True)
    assert len(desk.read(views.newest_matches, "daily-2", 10**6, 50)) == 4


def test_ratings_do_not_depend_on_which_tournament_ends_first(tmp_path_factory, monkeypatch):
    def outcome(order):
        monkeypatch.setattr(lifecycle, "_LOTS", random.Random(1))
        desk = Desk(tmp_path_factory.mktemp("desk"))
        for name, strengths in (("a", [1, 2, 3]), ("b", [4, 3, 2, 1]), ("c", [1, 2])):
            desk.start(name, "round-robin", strengths, ranked=True)
        for name in order:
            desk.play(name)
        found = desk.ratings(), desk.profile("p1").ratings
        desk.database.close()
        return found

    assert outcome("abc") == outcome("cba") == outcome("bca")


def test_head_to_head_counts_hills_melees_and_tournaments_but_not_a_player_against_itself(desk):
    for player, strength in (("p1", 5), ("p1", 1), ("p2", 3)):
        challenge(desk, player, strength)
    assert records(desk, "p1") == {("p2", 1, 0, 1)}
    desk.start("cup", "round-robin", [4, 4, 9])
    desk.play("cup")
    assert records(desk, "p1") == {("p2", 1, 1, 1), ("p3", 0, 0, 1)}
    desk.install({"brawl.toml": tiny_hill(seats=3)})
    for player, strength in (("a", 1), ("b", 2), ("c", 3)):
        challenge(desk, player, strength, "brawl")
    assert records(desk, "b") == {("a", 2, 0, 0), ("c", 0, 0, 1)}


def test_task_boards_rank_on_exact_points_and_leave_out_the_banned(desk):
    def judged(match):
        name = match.seats[0].entry.name
        score = int(name) if name.isdigit() else 1
        return Result.of_rounds([Round(scores=[score])], Verdict(passed=True, metrics={"score": score}))

    def boards(session):
        season = catalogue.find_season(session, "missions")
        task = catalogue.open_tasks(session, season)[0]
        info = task_boards.task_info(session, task, None)
        return (
            [(one.rank, one.player, one.score) for one in task_boards.points_board(session, season, "score")],
            [(one.player, one.medal) for one in task_boards.task_board(session, task, "score")],
            (info.best, info.solvers, task_boards.ranks_for(session, task, "new", {"score": 200_000})),
        )

    def medals():
        return [[one.medal for one in desk.profile(name).medals] for name in ("cheat", "ann", "bob")]

    missions = load_league(BUNDLED_LEAGUES / "missions.toml")
    desk.write(seasons.install, [missions])
    for player, strength in (("cheat", 263_682), ("bob", 131_840), ("ann", 131_841)):
        desk.submit(player, strength, "missions", missions.tasks[0].name)
    desk.play(outcome=judged)
    before = desk.read(boards), medals()
    assert before[0][0] == [(1, "cheat", 1000), (2, "ann", 500), (3, "bob", 500)]
    desk.ban("cheat")
    assert desk.read(boards) == (
        [(1, "ann", 1000), (2, "bob", 1000)],
        [("ann", "gold"), ("bob", "silver")],
        ({"score": 131_841}, 2, {"score": 1}),
    )
    assert medals() == [[], ["gold"], ["silver"]]
    desk.ban("cheat", False)
    assert (desk.read(boards), medals()) == before


def test_a_profile_shows_public_warriors_and_medals(desk):
    def judged(match):
        score = int(match.seats[0].entry.name) if match.seats[0].entry.name.isdigit() else 99
        return Result.of_rounds([Round(scores=[score])], Verdict(passed=True, metrics={"score": score}))

    missions = load_league(BUNDLED_LEAGUES / "missions.toml")
    desk.write(seasons.install, [*load_leagues(desk.folder), missions])
    task = missions.tasks[0].name
    for number, strength in enumerate([7, 9, 9, 1], 1):
        desk.submit(f"p{number}", strength, "missions", task)
    desk.play(outcome=judged)
    desk.start("cup", "single", [8, 2], ranked=True)
    desk.play("cup")
    desk.create("secret", "swiss", [6])
    challenge(desk, "p1", 4)
    challenge(desk, "p1", 5)
    profile = desk.profile("p1")
    assert [(one.name, one.rank) for one in profile.warriors] == [("5", 1), ("4", 2), ("8", None)]
    assert [(one.medal, one.kind, one.name, one.ranked) for one in profile.medals] == [
        ("gold", "tournament", "cup", True),
        ("bronze", "mission", task, False),
    ]
    assert desk.profile("p4").medals == desk.profile("house").medals == []


def test_the_hall_of_fame_follows_kings_through_challenges_retirements_and_removals(desk):
    def take_off(entry_id, how):
        desk.write(lambda change: how(change, change.session.get(Entry, entry_id)))
        desk.write(referee.keep_time)

    def reigns():
        return [(reign.name, reign.defences, reign.ended_at is None) for reign in hall(desk).reigns]

    ids = {strength: challenge(desk, f"p{strength}", strength) for strength in (5, 1, 2, 9, 3)}
    assert [king.name for king in hall(desk, "tiny").kings] == ["9"]
    assert reigns() == [("5", 2, False), ("9", 1, True)]
    assert [(one.name, one.age) for one in hall(desk).longest_lived] == [
        ("5", 4),
        ("1", 3),
        ("2", 2),
        ("9", 1),
    ]
    take_off(ids[9], lambda change, entry: hills.withdraw(change, entry, "retirement"))
    assert [(king.name, king.defences) for king in hall(desk).kings] == [("5", 0)]
    take_off(ids[5], lambda change, entry: entries.remove(change, [entry]))
    assert [king.name for king in hall(desk).kings] == ["3"]
    assert reigns() == [("9", 1, False)]
    assert hall(desk).longest_lived[0].name == "1"
    desk.install({"tiny.toml": tiny_hill(places=4)})
    assert (hall(desk).kings, reigns()) == ([], [("9", 1, False)])


def test_rebuild_derives_every_rating_and_record_again(desk):
    def everything():
        return desk.ratings(), hall(desk), [desk.profile(f"p{number}") for number in (1, 2, 3)]

    def spoil(change):
        change.session.execute(update(Rating).values(score=0, rating=0))
        change.session.execute(update(Rivalry).values(wins=50))
        change.session.execute(delete(RatingStep))
        change.session.execute(update(Reign).values(defences=9))

    for number, strength in enumerate([4, 1, 6], 1):
        challenge(desk, f"p{number}", strength)
    desk.start("one", "double", [1, 2, 3], ranked=True)
    desk.start("two", "swiss", [3, 3, 1], ranked=True)
    desk.play("two")
    desk.play("one")
    before = everything()
    desk.write(spoil)
    assert everything() != before
    desk.write(referee.rebuild)
    assert everything() == before
