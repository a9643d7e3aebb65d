"""Tournaments on a real database, with the test choosing results, their order and the time."""

import pytest
from sqlalchemy import event, update

from corehill_arena.protocol.messages import Refusal
from corehill_arena.protocol.tournaments import FORMATS, MAX_ENTRANTS
from corehill_server.domain import accounts, referee
from corehill_server.domain.tournaments import lifecycle
from corehill_server.store.models import StoredMatch
from corehill_server.store.tournament_models import Entrant, Pairing
from corehill_server.support.limits import Limits
from tests.servers import tiny_hill
from tests.tournaments.fields import WAYS_TO_LEAVE

STRENGTHS = [3, 9, 5, 5, 1, 7, 2]
DAY = 86_400


@pytest.mark.parametrize("form", FORMATS)
def test_the_order_in_which_matches_end_changes_nothing(desk, form):
    for name, order in (("a", list), ("b", reversed)):
        desk.start(name, form, STRENGTHS)
        desk.play(name, order)
    assert desk.table("a") == desk.table("b")
    assert desk.games("a") == desk.games("b")
    finished = desk.get("a")
    assert (finished.status, finished.winners, finished.round) == ("finished", ["p2"], finished.rounds)
    assert not {"waiting", "playing"} & {pairing.status for pairing in desk.pairings("a")}


def test_a_round_robin_s_table(desk):
    desk.start("cup", "round-robin", [1, 5, 5, 9])
    assert len(desk.pending("cup")) == 2
    desk.play("cup")
    assert desk.table("cup") == [
        (1, "p4", 3, 3, 0, 0, {"sonneborn_berger": 3, "margin": 3}, "in", "gold"),
        (2, "p2", 1.5, 1, 1, 1, {"sonneborn_berger": 0.75, "margin": 0}, "in", "silver"),
        (2, "p3", 1.5, 1, 1, 1, {"sonneborn_berger": 0.75, "margin": 0}, "in", "silver"),
        (4, "p1", 0, 0, 0, 3, {"sonneborn_berger": 0, "margin": -3}, "in", None),
    ]


@pytest.mark.parametrize("form", FORMATS)
def test_rebuild_gives_the_same_standings_at_every_moment(desk, form):
    def spoil(change):
        change.session.execute(update(Entrant).values(score=99, wins=99, buchholz=99, margin=99, out=True))
        change.session.execute(
            update(Pairing).where(Pairing.status == "played").values(winner=None, first_wins=9)
        )

    desk.start("cup", form, STRENGTHS[:5])
    while pending := desk.pending("cup"):
        desk.conclude(pending[-1])
        before = desk.table("cup"), desk.games("cup")
        desk.write(spoil)
        desk.write(referee.rebuild)
        assert (desk.table("cup"), desk.games("cup")) == before


@pytest.mark.parametrize("form", FORMATS)
def test_a_viewer_who_asks_only_for_changes_keeps_the_whole_picture(desk, form):
    desk.start("cup", form, STRENGTHS[:5])
    known, since = {}, 0
    while True:
        while page := desk.pairings("cup", since=since, limit=3):
            known |= {pairing.id: pairing for pairing in page}
            since = page[-1].revision
        assert since == desk.get("cup").revision
        assert known == {pairing.id: pairing for pairing in desk.pairings("cup")}
        if not (pending := desk.pending("cup")):
            break
        desk.conclude(pending[0])
        assert "tournament:cup" in desk.topics
        assert len(pending) == 1 or len(desk.pairings("cup", since=since)) == 1


def test_pairings_by_round_entrant_and_window(desk):
    desk.start("cup", "round-robin", range(6))
    desk.play("cup")
    assert [pairing.round for pairing in desk.pairings("cup", round=2)] == [2, 2, 2]
    assert sorted(sum(pairing.seeds) - 4 for pairing in desk.pairings("cup", seed=4)) == [1, 2, 3, 5, 6]
    assert sorted(pairing.seeds for pairing in desk.pairings("cup", among=[1, 3, 6])) == [
        (1, 3),
        (1, 6),
        (3, 6),
    ]


@pytest.mark.parametrize("form", FORMATS)
@pytest.mark.parametrize("how", WAYS_TO_LEAVE)
def test_a_leaver_plays_out_the_round_and_no_more(desk, form, how):
    desk.start("cup", form, [9, 7, 5, 3])
    desk.leave("cup", "p1", how)
    desk.play("cup")
    leaver = desk.line("cup", "p1")
    assert (leaver.status, leaver.wins, leaver.medal) == ("withdrawn", 1, None)
    assert leaver.name == ("(removed)" if how == "is removed" else "9")
    assert desk.get("cup").winners == ["p2"]
    assert {p.status for p in desk.pairings("cup", seed=1) if p.round > 1} <= {"forfeit"}


@pytest.mark.parametrize("form", FORMATS)
def test_it_ends_when_everyone_leaves(desk, form):
    desk.start("empty", form, range(5))
    for number in range(1, 6):
        desk.withdraw("empty", f"p{number}")
    desk.play("empty")
    assert (desk.get("empty").status, desk.get("empty").winners) == ("finished", [])


def test_unranked_seeds_follow_the_order_of_entry_and_leave_out_those_who_have_gone(desk):
    desk.create("cup", "swiss", [1, 2, 3, 4])
    removed = desk.enter("cup", "p5", 5)
    desk.enter("cup", "p2", 20)
    desk.withdraw("cup", "p1")
    desk.enter("cup", "p1", 10)
    desk.ban("p3")
    desk.remove(removed)
    desk.on("cup", lifecycle.start)
    assert sorted((line.seed, line.name) for line in desk.get("cup").standings) == [
        (1, "20"),
        (2, "4"),
        (3, "10"),
    ]


def test_a_full_field_takes_replacements_only_and_a_result_costs_no_more_in_it(desk):
    def statements_for_one_result(name):
        counted, match_id = [], desk.pending(name)[0]
        event.listen(
            desk.database.engine, "before_cursor_execute", count := lambda *call: counted.append(call[2])
        )
        desk.conclude(match_id)
        event.remove(desk.database.engine, "before_cursor_execute", count)
        return len(counted)

    desk.create("big", "round-robin", range(MAX_ENTRANTS))
    with pytest.raises(Refusal, match="the limit is 256"):
        desk.enter("big", "late", 1)
    desk.enter("big", "p1", 7)
    desk.on("big", lifecycle.start)
    desk.start("small", "round-robin", range(4))
    assert len(desk.pending("big")) == MAX_ENTRANTS // 2
    assert 0 < statements_for_one_result("big") == statements_for_one_result("small")


def test_a_timed_start_needs_two_and_closes_the_entries_on_time(desk):
    desk.create("pair", "swiss", [1, 2], starts_at=desk.now + 60)
    desk.create("lonely", "swiss", [1], starts_at=desk.now + 60)
    desk.write(referee.keep_time)
    assert not desk.topics
    desk.now += 60
    with pytest.raises(Refusal, match="starting now"):
        desk.enter("pair", "p3", 3)
    desk.write(referee.keep_time)
    assert desk.topics >= {"tournaments", "tournament:pair", "tournament:lonely"}
    assert desk.get("pair").status == "running"
    lonely = desk.get("lonely")
    assert (lonely.status, lonely.standings[0].name) == ("cancelled", "(secret)")
    assert "fewer than 2" in lonely.note


def test_a_series_keeps_its_timetable_through_downtime_and_a_new_season(desk):
    first = desk.now + 100
    desk.create("daily-2", "swiss")
    desk.create("daily", "swiss", [1, 2], starts_at=first, every=DAY, ranked=True)
    with pytest.raises(Refusal, match="is taken"):
        desk.create("daily-9", "swiss")
    desk.install({"tiny.toml": tiny_hill(max_size=3)})
    desk.now = first + 2.5 * DAY
    desk.write(referee.keep_time)
    earlier, later = desk.get("daily-1"), desk.get("daily")
    assert (earlier.status, earlier.max_size) == ("running", 4)
    assert (later.name, later.starts_at, later.ranked, later.max_size) == (
        "daily-3",
        first + 3 * DAY,
        True,
        3,
    )
    desk.on("daily", lifecycle.cancel, "Not today.")
    assert (desk.get("daily").name, desk.get("daily").starts_at) == ("daily-4", first + 4 * DAY)
    desk.on("daily-1", lifecycle.stop_recurring)
    desk.now += 9 * DAY
    desk.write(referee.keep_time)
    assert (desk.get("daily").name, desk.get("daily").status) == ("daily-4", "cancelled")


def test_a_tournament_cancelled_in_play_takes_no_more_results(desk):
    desk.start("cup", "double-elimination", range(4), ranked=True)
    desk.conclude(desk.pending("cup")[0])
    desk.on("cup", lifecycle.cancel, "Stopped.")
    before = desk.table("cup"), desk.games("cup")
    desk.play("cup")
    desk.write(referee.rebuild)
    assert (desk.table("cup"), desk.games("cup")) == before
    assert (desk.get("cup").status, desk.profile("p4").ratings) == ("cancelled", [])


def test_a_melee_hill_s_tournament_plays_duels(desk):
    desk.install({"brawl.toml": tiny_hill(seats=4)})
    desk.start("cup", "swiss", range(4), league="brawl")
    seats = [
        desk.read(lambda session, one: len(session.get(StoredMatch, one).seats), one)
        for one in desk.pending("cup")
    ]
    assert seats == [2, 2]


def test_the_daily_quota_frees_up_after_a_day(desk):
    def create(name):
        terms = lifecycle.Terms(name=name, league="tiny", format="swiss")
        desk.as_player(
            "ann",
            lambda change, ann: lifecycle.create_for_player(
                change, ann, terms, None, Limits(tournaments_per_day=2)
            ),
        )
        desk.on(name, lifecycle.cancel, "")

    create("a")
    create("b")
    with pytest.raises(Refusal, match="in 24 hours: the limit is 2"):
        create("c")
    desk.now += DAY
    create("c")
    assert desk.get("c").organiser == desk.read(accounts.player_named, "ann").name


@pytest.mark.parametrize(
    ("terms", "cause"),
    [
        ({"name": "  "}, "name"),
        ({"league": "tinny"}, "Did you mean tiny"),
        ({"starts_at": 5.0}, "has passed"),
        ({"starts_at": float("inf")}, "too far off"),
        ({"starts_at": float("nan")}, "Choose one in the next 366 days"),
        ({"every": 59}, "from a minute"),
        ({"form": "single", "rounds": 3}, "Swiss only"),
    ],
)
def test_bad_terms_are_refused_with_their_cause(desk, terms, cause):
    with pytest.raises(Refusal, match=cause):
        desk.create(**{"name": "cup", "form": "swiss", **terms})
