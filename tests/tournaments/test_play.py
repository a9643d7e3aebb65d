"""Tournaments on a real database, with the test choosing results, their order and the time."""

import pytest
from sqlalchemy import event, update

from corehill_arena.protocol.messages import Refusal
from corehill_arena.protocol.tournaments import FORMATS, MAX_ENTRANTS
from corehill_server.domain import accounts, referee
from corehill_server.domain.tournaments import lifecycle, organising
from corehill_server.store.models import StoredMatch
from corehill_server.store.tournament_models import Entrant, Pairing
from corehill_server.support.limits import Limits
from tests.support.domain import WAYS_TO_LEAVE
from tests.support.servers import tiny_hill

STRENGTHS = [3, 9, 5, 5, 1, 7, 2]
DAY = 86_400


@pytest.mark.parametrize("form", FORMATS)
def test_the_order_in_which_matches_end_changes_nothing(domain, form):
    for name, order in (("a", list), ("b", reversed)):
        domain.start(name, form, STRENGTHS)
        domain.play(name, order)
    assert domain.table("a") == domain.table("b")
    assert domain.games("a") == domain.games("b")
    finished = domain.get("a")
    assert (finished.status, finished.winners, finished.round) == ("finished", ["p2"], finished.rounds)
    assert not {"waiting", "playing"} & {pairing.status for pairing in domain.pairings("a")}


def test_a_round_robin_s_table(domain):
    domain.start("cup", "round-robin", [1, 5, 5, 9])
    assert len(domain.pending("cup")) == 2
    domain.play("cup")
    assert domain.table("cup") == [
        (1, "p4", 3, 3, 0, 0, {"sonneborn_berger": 3, "margin": 3}, "in", "gold"),
        (2, "p2", 1.5, 1, 1, 1, {"sonneborn_berger": 0.75, "margin": 0}, "in", "silver"),
        (2, "p3", 1.5, 1, 1, 1, {"sonneborn_berger": 0.75, "margin": 0}, "in", "silver"),
        (4, "p1", 0, 0, 0, 3, {"sonneborn_berger": 0, "margin": -3}, "in", None),
    ]


@pytest.mark.parametrize("form", FORMATS)
def test_rebuild_gives_the_same_standings_at_every_moment(domain, form):
    def spoil(change):
        change.session.execute(update(Entrant).values(score=99, wins=99, buchholz=99, margin=99, out=True))
        change.session.execute(
            update(Pairing).where(Pairing.status == "played").values(winner=None, first_wins=9)
        )

    domain.start("cup", form, STRENGTHS[:5])
    while pending := domain.pending("cup"):
        domain.conclude(pending[-1])
        before = domain.table("cup"), domain.games("cup")
        domain.write(spoil)
        domain.write(referee.rebuild)
        assert (domain.table("cup"), domain.games("cup")) == before


@pytest.mark.parametrize("form", FORMATS)
def test_a_viewer_who_asks_only_for_changes_keeps_the_whole_picture(domain, form):
    domain.start("cup", form, STRENGTHS[:5])
    known, since = {}, 0
    while True:
        while page := domain.pairings("cup", since=since, limit=3):
            known |= {pairing.id: pairing for pairing in page}
            since = page[-1].revision
        assert since == domain.get("cup").revision
        assert known == {pairing.id: pairing for pairing in domain.pairings("cup")}
        if not (pending := domain.pending("cup")):
            break
        domain.conclude(pending[0])
        assert "tournament:cup" in domain.topics
        assert len(pending) == 1 or len(domain.pairings("cup", since=since)) == 1


def test_pairings_by_round_entrant_and_window(domain):
    domain.start("cup", "round-robin", range(6))
    domain.play("cup")
    assert [pairing.round for pairing in domain.pairings("cup", round=2)] == [2, 2, 2]
    assert sorted(sum(pairing.seeds) - 4 for pairing in domain.pairings("cup", seed=4)) == [1, 2, 3, 5, 6]
    assert sorted(pairing.seeds for pairing in domain.pairings("cup", among=[1, 3, 6])) == [
        (1, 3),
        (1, 6),
        (3, 6),
    ]


@pytest.mark.parametrize("form", FORMATS)
@pytest.mark.parametrize("how", WAYS_TO_LEAVE)
def test_a_leaver_plays_out_the_round_and_no_more(domain, form, how):
    domain.start("cup", form, [9, 7, 5, 3])
    domain.leave("cup", "p1", how)
    domain.play("cup")
    leaver = domain.line("cup", "p1")
    assert (leaver.status, leaver.wins, leaver.medal) == ("withdrawn", 1, None)
    assert leaver.name == ("(removed)" if how == "is removed" else "9")
    assert domain.get("cup").winners == ["p2"]
    assert {p.status for p in domain.pairings("cup", seed=1) if p.round > 1} <= {"forfeit"}


@pytest.mark.parametrize("form", FORMATS)
def test_it_ends_when_everyone_leaves(domain, form):
    domain.start("empty", form, range(5))
    for number in range(1, 6):
        domain.withdraw("empty", f"p{number}")
    domain.play("empty")
    assert (domain.get("empty").status, domain.get("empty").winners) == ("finished", [])


def test_unranked_seeds_follow_the_order_of_entry_and_leave_out_those_who_have_gone(domain):
    domain.create("cup", "swiss", [1, 2, 3, 4])
    removed = domain.enter("cup", "p5", 5)
    domain.enter("cup", "p2", 20)
    domain.withdraw("cup", "p1")
    domain.enter("cup", "p1", 10)
    domain.ban("p3")
    domain.remove(removed)
    domain.on("cup", lifecycle.start)
    assert sorted((line.seed, line.name) for line in domain.get("cup").standings) == [
        (1, "20"),
        (2, "4"),
        (3, "10"),
    ]


def test_a_full_field_takes_replacements_only_and_a_result_costs_no_more_in_it(domain):
    def statements_for_one_result(name):
        counted, match_id = [], domain.pending(name)[0]
        event.listen(
            domain.database.engine, "before_cursor_execute", count := lambda *call: counted.append(call[2])
        )
        domain.conclude(match_id)
        event.remove(domain.database.engine, "before_cursor_execute", count)
        return len(counted)

    domain.create("big", "round-robin", range(MAX_ENTRANTS))
    with pytest.raises(Refusal, match="the limit is 256"):
        domain.enter("big", "late", 1)
    domain.enter("big", "p1", 7)
    domain.on("big", lifecycle.start)
    domain.start("small", "round-robin", range(4))
    assert len(domain.pending("big")) == MAX_ENTRANTS // 2
    assert 0 < statements_for_one_result("big") == statements_for_one_result("small")


def test_a_timed_start_needs_two_and_closes_the_entries_on_time(domain):
    domain.create("pair", "swiss", [1, 2], starts_at=domain.now + 60)
    domain.create("lonely", "swiss", [1], starts_at=domain.now + 60)
    domain.tick()
    assert not domain.topics
    domain.now += 60
    with pytest.raises(Refusal, match="starting now"):
        domain.enter("pair", "p3", 3)
    domain.tick()
    assert domain.topics >= {"tournaments", "tournament:pair", "tournament:lonely"}
    assert domain.get("pair").status == "running"
    lonely = domain.get("lonely")
    assert (lonely.status, lonely.standings[0].name) == ("cancelled", "(secret)")
    assert "fewer than 2" in lonely.note


def test_a_series_keeps_its_timetable_through_downtime_and_a_new_season(domain):
    first = domain.now + 100
    domain.create("daily-2", "swiss")
    domain.create("daily", "swiss", [1, 2], starts_at=first, every=DAY, ranked=True)
    with pytest.raises(Refusal, match="is taken"):
        domain.create("daily-9", "swiss")
    domain.install({"tiny.toml": tiny_hill(max_size=3, seed=1)})
    domain.now = first + 2.5 * DAY
    domain.tick()
    earlier, later = domain.get("daily-1"), domain.get("daily")
    assert (earlier.status, earlier.max_size) == ("running", 4)
    assert (later.name, later.starts_at, later.ranked, later.max_size) == (
        "daily-3",
        first + 3 * DAY,
        True,
        3,
    )
    domain.on("daily", lifecycle.cancel, "Not today.")
    assert (domain.get("daily").name, domain.get("daily").starts_at) == ("daily-4", first + 4 * DAY)
    domain.on("daily-1", lifecycle.stop_recurring)
    domain.now += 9 * DAY
    domain.tick()
    assert (domain.get("daily").name, domain.get("daily").status) == ("daily-4", "cancelled")


def test_a_tournament_cancelled_in_play_takes_no_more_results(domain):
    domain.start("cup", "double-elimination", range(4), ranked=True)
    domain.conclude(domain.pending("cup")[0])
    domain.on("cup", lifecycle.cancel, "Stopped.")
    before = domain.table("cup"), domain.games("cup")
    domain.play("cup")
    domain.write(referee.rebuild)
    assert (domain.table("cup"), domain.games("cup")) == before
    assert (domain.get("cup").status, domain.profile("p4").ratings) == ("cancelled", [])


def test_a_melee_hill_s_tournament_plays_duels(domain):
    domain.install({"brawl.toml": tiny_hill(seats=4)})
    domain.start("cup", "swiss", range(4), league="brawl")
    seats = [
        domain.read(lambda session, one: len(session.get(StoredMatch, one).seats), one)
        for one in domain.pending("cup")
    ]
    assert seats == [2, 2]


def test_the_daily_quota_frees_up_after_a_day(domain):
    def create(name):
        terms = lifecycle.Terms(name=name, league="tiny", format="swiss")
        domain.as_player(
            "ann",
            lambda change, ann: organising.create(change, ann, terms, None, Limits(tournaments_per_day=2)),
        )
        domain.on(name, lifecycle.cancel, "")

    create("a")
    create("b")
    with pytest.raises(Refusal, match="in 24 hours: the limit is 2"):
        create("c")
    domain.now += DAY
    create("c")
    assert domain.get("c").organiser == domain.read(accounts.player_named, "ann").name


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
def test_bad_terms_are_refused_with_their_cause(domain, terms, cause):
    with pytest.raises(Refusal, match=cause):
        domain.create(**{"name": "cup", "form": "swiss", **terms})
