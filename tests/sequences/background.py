"""What the clock, the workers and the assembler do."""

from sqlalchemy import select

from corehill_server.domain import matches, retries
from corehill_server.domain.contests import outages
from corehill_server.domain.leagues import recounts
from corehill_server.store.models import StoredMatch
from tests.sequences.server import by_lot
from tests.sequences.world import action, saw

_TO_PLAY = select(StoredMatch.id).where(StoredMatch.status == "pending", ~StoredMatch.withheld)
_OF_RECOUNTS = _TO_PLAY.where(StoredMatch.kind == "challenge", StoredMatch.cause_id.is_(None))


def to_play(world, query=_TO_PLAY):
    return world.domain.read(lambda session: session.scalars(query.order_by(StoredMatch.id)).all())


def play(world, match_ids, fails=False):
    def outcome(match):
        saw("a match played for a recount", match.kind == "challenge" and match.cause_id is None)
        assert all(seat.entry.code for seat in match.seats), f"match {match.id} has a seat without code"
        return "broken" if fails else by_lot(matches.definition(match))

    world.tell(f"matches {match_ids} {'fail' if fails else 'are played'}")
    for match_id in match_ids:
        world.domain.conclude(match_id, outcome)
    world.changed()


@action(weight=3)
def play_one_match(world):
    play(world, [world.choose(to_play(world))])


@action(weight=3)
def play_the_newest_matches_first(world):
    play(world, to_play(world)[::-1])


@action(weight=6)
def play_all_matches(world):
    while waiting := to_play(world):
        play(world, waiting)


@action(weight=2)
def fail_a_match(world):
    play(world, [world.choose(to_play(world))], fails=True)


@action(weight=4)
def finish_assembling(world):
    held = world.server.assembling
    number = world.choose(range(len(held)))
    world.tell(f"slow request {number} leaves the assembler")
    held.pop(number).callback(None)
    world.changed()


def wait(world, seconds):
    """The timers run at the end, as if they had all been a little late."""
    world.tell(f"{seconds} s pass")
    world.domain.now += seconds
    world.domain.write(outages.check_in)
    world.domain.tick()
    world.changed()


@action(weight=6)
def let_time_pass(world):
    wait(world, world.choose([1, 3, outages.LONGEST_SILENCE - 5]))


@action(weight=4)
def let_a_few_rounds_pass(world):
    for _ in range(3):
        play_all_matches(world)
        wait(world, 2)


def finish_recounts(world):
    """Nothing else is played, and no contest takes a step."""
    for _ in range(100):
        if not world.domain.read(recounts.under_way):
            return
        world.domain.write(retries.retry)
        play(world, to_play(world, _OF_RECOUNTS) or _shared_with_a_recount(world))
        world.domain.write(_advance_recounts)
        world.changed()
    raise AssertionError("a recount never ends")


def _shared_with_a_recount(world):
    leagues = [season.league for season in world.rows.seasons.values() if season.recount]
    return to_play(world, _TO_PLAY.where(StoredMatch.league.in_(leagues), StoredMatch.kind == "challenge"))


def _advance_recounts(change):
    for season in recounts.under_way(change.session):
        recounts.advance(change, season)
