"""Ratings, profiles and the hall of fame."""

import random

import pytest
from openskill.models import PlackettLuce
from sqlalchemy import delete, update

from corehill_arena.competition.league_files import load_league, load_leagues
from corehill_arena.competition.tournaments.bouts import Bout
from corehill_arena.competition.tournaments.ratings import Skill, rate
from corehill_arena.game import Result, Round, Verdict
from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_arena.support.bundled import BUNDLED_LEAGUES
from corehill_server.domain import accounts, referee
from corehill_server.domain.audience import PUBLIC
from corehill_server.domain.leagues import catalogue, entries, hills, seasons, task_boards
from corehill_server.domain.players import fame
from corehill_server.domain.tournaments import lifecycle, views
from corehill_server.store.models import Entry
from corehill_server.store.player_models import Reign, Rivalry
from corehill_server.store.tournament_models import Rating, RatingStep
from tests.support.domain import Domain
from tests.support.servers import tiny_hill

pytestmark = pytest.mark.slow


@pytest.fixture(params=["sqlite", "postgresql"])
def domain(request, domain, tmp_path):
    """These run on both engines."""
    if request.param == "sqlite":
        yield domain
    else:
        domain = Domain(tmp_path, request.getfixturevalue("postgres").new_database())
        yield domain
        domain.database.close()


def hall(domain, league=None):
    return domain.read(fame.hall, PUBLIC, league, 10)


def records(domain, name):
    return {(one.rival, one.wins, one.ties, one.losses) for one in domain.profile(name).head_to_head}


def challenge(domain, player, strength, league="tiny"):
    domain.now += 1
    entry = domain.submit(player, strength, league)
    domain.play()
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


def test_only_ranked_tournaments_rate_and_certainty_grows(domain):
    domain.start("casual", "swiss", [1, 2, 3, 4])
    domain.play("casual")
    assert domain.ratings() == []
    for name in ("one", "two"):
        domain.start(name, "round-robin", [1, 2, 3, 4], ranked=True)
        domain.play(name)
    assert [(line.rank, line.player, line.tournaments) for line in domain.ratings()] == [
        (rank, f"p{5 - rank}", 2) for rank in (1, 2, 3, 4)
    ]
    (rating,) = domain.profile("p4").ratings
    one, two = rating.history
    assert (one.tournament, one.place, one.entrants, two.tournament) == ("one", 1, 4, "two")
    assert 25 < one.rating < two.rating == rating.rating
    assert 25 / 3 > one.uncertainty > two.uncertainty == rating.uncertainty
    assert rating.score == pytest.approx(rating.rating - 3 * rating.uncertainty, abs=0.01)


def test_equal_ratings_share_a_rank_across_pages(domain):
    domain.start("cup", "swiss", range(6), ranked=True, rounds=1)
    domain.play("cup")
    assert [line.rank for line in domain.ratings()] == [1, 1, 1, 4, 4, 4]
    assert domain.ratings(2, 3) == domain.ratings()[2:5]


def test_ratings_are_ranked_before_they_are_rounded(domain):
    domain.start("cup", "swiss", [1, 1], ranked=True)
    domain.play("cup")
    nudged = update(Rating).where(Rating.player_id == domain.read(accounts.player_named, "p2").id)
    domain.write(lambda change: change.session.execute(nudged.values(rating=Rating.rating + 1e-6)))
    first, second = domain.ratings()
    assert (first.rank, first.player, second.rank, first.score) == (1, "p2", 2, second.score)
    assert domain.profile("p1").ratings[0].rank == domain.ratings(offset=1)[0].rank == 2


def test_a_banned_player_holds_no_medal_win_or_rank_until_the_ban_is_lifted(domain):
    def honours():
        profiles = [domain.profile(f"p{number}") for number in range(1, 6)]
        return (
            domain.get("cup").winners,
            [(line.rank, line.player, line.medal) for line in domain.get("cup").standings],
            [[medal.medal for medal in profile.medals] for profile in profiles],
            [[rating.rank for rating in profile.ratings] for profile in profiles],
        )

    domain.start("cup", "round-robin", [9, 7, 5, 3, 1], ranked=True)
    domain.play("cup")
    before, rated = honours(), [(line.player, line.score) for line in domain.ratings()]
    domain.ban("p1")
    assert domain.topics >= {"tournaments", "tournament:cup"}
    domain.write(referee.rebuild)
    assert honours() == (
        ["p2"],
        [(1, "p2", "gold"), (2, "p3", "silver"), (3, "p4", "bronze"), (4, "p5", None), (5, "p1", None)],
        [[], ["gold"], ["silver"], ["bronze"], []],
        [[], [1], [2], [3], [4]],
    )
    assert [(line.player, line.score) for line in domain.ratings()] == rated[1:]
    assert [line.rank for line in domain.ratings(offset=1)] == [2, 3, 4]
    domain.ban("p1", False)
    assert honours() == before
    domain.disqualify(domain.line("cup", "p2").entry)
    assert honours()[2] == [["gold"], [], ["silver"], ["bronze"], []]


def test_a_key_serves_one_tournament_and_a_retry_is_safe(domain):
    def refused(name, strength=1):
        with pytest.raises(Refusal) as caught:
            domain.enter(name, "ann", strength, key="k")
        assert caught.value.code == ErrorCode.CONFLICT
        return str(caught.value)

    domain.create("weekly", "swiss", [5], every=7 * 86_400)
    domain.create("other", "swiss")
    entry = domain.enter("weekly", "ann", 1, key="k")
    assert domain.enter("Weekly", "ann", 1, key="k") == domain.enter("weekly-1", "ann", 1, key="k") == entry
    assert "another program" in refused("weekly", 2)
    domain.now += 1
    domain.on("weekly", lifecycle.start)
    for stored in ("weekly-1 k", "weekly k"):  # The second is as version 0.1.0 wrote it.
        rekey = update(Entry).where(Entry.id == entry).values(key=stored)
        domain.write(lambda change, rekey=rekey: change.session.execute(rekey))
        assert domain.enter("weekly-1", "ann", 1, key="k") == entry
        for name in ("weekly", "weekly-2"):
            assert f"entry {entry}, which weekly-1 received" in refused(name)
    assert domain.get("weekly").entrants == 0
    assert domain.enter("other", "ann", 1, key="k") > entry, "as it always could be"
    assert len({entry, *(domain.enter("weekly", "ann", 1, key=key) for key in ("K", "kk", "%", "_"))}) == 5


def test_a_series_lists_the_matches_of_editions_that_overlap_page_by_page(domain):
    domain.create("daily", "round-robin", every=86_400)
    domain.start("other", "swiss", [1, 2])
    editions, played = ["daily-1", "daily-2", "daily-3"], []
    for edition in editions:
        for number in range(4):
            domain.enter(edition, f"p{number}", number)
        domain.on(edition, lifecycle.start)
    domain.play("other")
    for edition in [*editions, "daily-3", "daily-1", "daily-2", "daily-1"]:
        played += domain.pending(edition)
        domain.play_round(edition)
    for size in (1, 3, 50):
        found = []
        while page := domain.read(views.newest_matches, "Daily", found[-1] if found else 10**6, size):
            assert len(page) <= size
            found += page
        assert found == sorted(played, reverse=True)
    assert len(domain.read(views.newest_matches, "daily-2", 10**6, 50)) == 4


def test_ratings_do_not_depend_on_which_tournament_ends_first(tmp_path_factory, monkeypatch):
    def outcome(order):
        monkeypatch.setattr(lifecycle, "_LOTS", random.Random(1))
        domain = Domain(tmp_path_factory.mktemp("domain"))
        for name, strengths in (("a", [1, 2, 3]), ("b", [4, 3, 2, 1]), ("c", [1, 2])):
            domain.start(name, "round-robin", strengths, ranked=True)
        for name in order:
            domain.play(name)
        found = domain.ratings(), domain.profile("p1").ratings
        domain.database.close()
        return found

    assert outcome("abc") == outcome("cba") == outcome("bca")


def test_head_to_head_counts_hills_melees_and_tournaments_but_not_a_player_against_itself(domain):
    for player, strength in (("p1", 5), ("p1", 1), ("p2", 3)):
        challenge(domain, player, strength)
    assert records(domain, "p1") == {("p2", 1, 0, 1)}
    domain.start("cup", "round-robin", [4, 4, 9])
    domain.play("cup")
    assert records(domain, "p1") == {("p2", 1, 1, 1), ("p3", 0, 0, 1)}
    domain.install({"brawl.toml": tiny_hill(seats=3)})
    for player, strength in (("a", 1), ("b", 2), ("c", 3)):
        challenge(domain, player, strength, "brawl")
    assert records(domain, "b") == {("a", 2, 0, 0), ("c", 0, 0, 1)}


def test_task_boards_rank_on_exact_points_and_leave_out_the_banned(domain):
    def judged(match):
        name = match.seats[0].entry.name
        score = int(name) if name.isdigit() else 1
        return Result.of_rounds([Round(scores=[score])], Verdict(passed=True, metrics={"score": score}))

    def boards(session):
        season = catalogue.find_season(session, "missions")
        task = catalogue.open_tasks(session, season)[0]
        info = task_boards.task_info(session, PUBLIC, task)
        return (
            [
                (one.rank, one.player, one.score)
                for one in task_boards.points_board(session, PUBLIC, season, "score")
            ],
            [(one.player, one.medal) for one in task_boards.task_board(session, PUBLIC, task, "score")],
            (
                info.best,
                info.solvers,
                task_boards.ranks_for(session, PUBLIC, task, "new", {"score": 200_000}),
            ),
        )

    def medals():
        return [[one.medal for one in domain.profile(name).medals] for name in ("cheat", "ann", "bob")]

    missions = load_league(BUNDLED_LEAGUES / "missions.toml")
    domain.write(seasons.install, [missions])
    for player, strength in (("cheat", 263_682), ("bob", 131_840), ("ann", 131_841)):
        domain.submit(player, strength, "missions", missions.tasks[0].name)
    domain.play(outcome=judged)
    before = domain.read(boards), medals()
    assert before[0][0] == [(1, "cheat", 1000), (2, "ann", 500), (3, "bob", 500)]
    domain.ban("cheat")
    assert domain.read(boards) == (
        [(1, "ann", 1000), (2, "bob", 1000)],
        [("ann", "gold"), ("bob", "silver")],
        ({"score": 131_841}, 2, {"score": 1}),
    )
    assert medals() == [[], ["gold"], ["silver"]]
    domain.ban("cheat", False)
    assert (domain.read(boards), medals()) == before


def test_a_profile_shows_public_warriors_and_medals(domain):
    def judged(match):
        score = int(match.seats[0].entry.name) if match.seats[0].entry.name.isdigit() else 99
        return Result.of_rounds([Round(scores=[score])], Verdict(passed=True, metrics={"score": score}))

    missions = load_league(BUNDLED_LEAGUES / "missions.toml")
    domain.write(seasons.install, [*load_leagues(domain.folder), missions])
    task = missions.tasks[0].name
    for number, strength in enumerate([7, 9, 9, 1], 1):
        domain.submit(f"p{number}", strength, "missions", task)
    domain.play(outcome=judged)
    domain.start("cup", "single", [8, 2], ranked=True)
    domain.play("cup")
    domain.create("secret", "swiss", [6])
    challenge(domain, "p1", 4)
    challenge(domain, "p1", 5)
    profile = domain.profile("p1")
    assert [(one.name, one.rank) for one in profile.warriors] == [("5", 1), ("4", 2), ("8", None)]
    assert [(one.medal, one.kind, one.name, one.ranked) for one in profile.medals] == [
        ("gold", "tournament", "cup", True),
        ("bronze", "mission", task, False),
    ]
    assert domain.profile("p4").medals == domain.profile("house").medals == []


def test_the_hall_of_fame_follows_kings_through_challenges_retirements_and_removals(domain):
    def take_off(entry_id, how):
        domain.write(lambda change: how(change, change.session.get(Entry, entry_id)))
        domain.tick()

    def reigns():
        return [(reign.name, reign.defences, reign.ended_at is None) for reign in hall(domain).reigns]

    ids = {strength: challenge(domain, f"p{strength}", strength) for strength in (5, 1, 2, 9, 3)}
    assert [king.name for king in hall(domain, "tiny").kings] == ["9"]
    assert reigns() == [("5", 2, False), ("9", 1, True)]
    assert [(one.name, one.age) for one in hall(domain).longest_lived] == [
        ("5", 4),
        ("1", 3),
        ("2", 2),
        ("9", 1),
    ]
    take_off(ids[9], lambda change, entry: hills.withdraw(change, entry, "retirement"))
    assert [(king.name, king.defences) for king in hall(domain).kings] == [("5", 0)]
    take_off(ids[5], lambda change, entry: entries.remove(change, [entry]))
    assert [king.name for king in hall(domain).kings] == ["3"]
    assert reigns() == [("9", 1, False)]
    assert hall(domain).longest_lived[0].name == "1"
    domain.install({"tiny.toml": tiny_hill(seed=4)})
    assert (hall(domain).kings, reigns()) == ([], [("9", 1, False)])


def test_rebuild_derives_every_rating_and_record_again(domain):
    def everything():
        return domain.ratings(), hall(domain), [domain.profile(f"p{number}") for number in (1, 2, 3)]

    def spoil(change):
        change.session.execute(update(Rating).values(score=0, rating=0))
        change.session.execute(update(Rivalry).values(wins=50))
        change.session.execute(delete(RatingStep))
        change.session.execute(update(Reign).values(defences=9))

    for number, strength in enumerate([4, 1, 6], 1):
        challenge(domain, f"p{number}", strength)
    domain.start("one", "double", [1, 2, 3], ranked=True)
    domain.start("two", "swiss", [3, 3, 1], ranked=True)
    domain.play("two")
    domain.play("one")
    before = everything()
    domain.write(spoil)
    assert everything() != before
    domain.write(referee.rebuild)
    assert everything() == before
