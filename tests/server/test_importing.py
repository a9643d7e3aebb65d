"""What a long line of the house's warriors does to a hill, and to those who wait for it."""

import pytest
from sqlalchemy import event
from twisted.internet.defer import CancelledError

from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_server.domain import referee
from corehill_server.domain.audience import PUBLIC
from corehill_server.domain.leagues import catalogue, hill_events, hills, importing
from corehill_server.domain.leagues.programs import prepare
from corehill_server.domain.players import fame
from corehill_server.running.seeding import Seedings
from corehill_server.running.topics import Topics
from corehill_server.store.models import Entry
from tests.support.servers import scorer, tiny_hill


def bring_in(domain, strengths):
    programs = [prepare("cores", scorer(one, str(one)), "") for one in strengths]
    assert domain.write(importing.bring_in, "tiny", programs) == [None] * len(programs)


def ages(domain):
    def read(session):
        board = hill_events.board(session, PUBLIC, catalogue.find_season(session, "tiny"))
        return {place.entry.name: place.age for place in board}

    return domain.read(read)


def test_an_import_ages_nobody_and_sets_no_record(domain):
    domain.install({"tiny.toml": tiny_hill(max_age=2)})
    domain.submit("ada", 100)
    bring_in(domain, [200, *range(1, 9)])
    domain.play()
    for _ in range(2):
        hall = domain.read(fame.hall, PUBLIC, None, 10)
        assert (hall.longest_lived, hall.reigns, [king.name for king in hall.kings]) == ([], [], ["200"])
        assert ages(domain) == dict.fromkeys(["200", "100", "8", "7", "6"], 0)
        domain.write(referee.rebuild)

    domain.submit("bob", 50)
    domain.play()
    assert ages(domain) == {"200": 1, "100": 1, "50": 0, "8": 1, "7": 1}


def test_the_house_ages_nobody_by_seeding(domain):
    own = {f"{points}.core": scorer(points, str(points)) for points in (3, 2, 1)}
    domain.install(own | {"tiny.toml": f"house = {list(own)}\n{tiny_hill(max_size=4)}"})
    domain.play()
    assert ages(domain) == dict.fromkeys("321", 0)


def test_a_challenge_loads_no_more_entries_when_the_line_is_long(domain):
    loaded = set()

    def note(entry, _):
        loaded.add(entry.id)

    bring_in(domain, range(1, 100))
    event.listen(Entry, "load", note)
    try:
        bring_in(domain, [100])
        domain.submit("ada", 101)
        domain.play_round()
        domain.read(lambda session: hills.seeding(session, catalogue.find_season(session, "tiny")))
    finally:
        event.remove(Entry, "load", note)
    assert 0 < len(loaded) < 12


def test_each_waiting_entry_knows_its_place_in_the_line(domain):
    bring_in(domain, [1, 2, 3])
    sent = [domain.submit(name, points) for points, name in enumerate(["ada", "ada", "ada", "bob"], 10)]
    positions = [
        domain.read(lambda s, one: hills.progress(s, s.get(Entry, one)).position, one) for one in sent
    ]
    assert positions == [2, 4, 5, 3]


class Surroundings:
    """The store and the scheduler, as `Seedings` uses them, with no thread."""

    def __init__(self, domain):
        self.domain, self.reads, self.has_workers = domain, 0, True

    async def read(self, query):
        self.reads += 1
        return self.domain.read(query)

    def require_workers(self, game):
        if not self.has_workers:
            raise Refusal(ErrorCode.UNAVAILABLE, "No worker.")


@pytest.fixture
def waiting(domain):
    """Three who wait for an import: what they are told, and how their waiting ends."""
    bring_in(domain, range(1, 9))
    around, told, endings = Surroundings(domain), [], []
    seedings = Seedings(around, around, Topics())
    waits = [seedings.finished("tiny", told.append).addBoth(endings.append) for _ in range(3)]
    return seedings, around, waits, told, endings


def sweep(seedings):
    with pytest.raises(StopIteration):
        seedings.sweep().send(None)


def test_trials_that_wait_share_one_read_for_each_change_and_make_none_meanwhile(domain, waiting):
    seedings, around, waits, told, endings = waiting
    around.reads = 0
    sweep(seedings)
    waits[0].cancel()
    assert (around.reads, endings.pop().type, len(told)) == (0, CancelledError, 3)

    domain.play_round()
    seedings.send_encoded(b"")
    assert (around.reads, endings, [one.done > 1 for one in told[3:]]) == (1, [], [True, True])
    domain.play()
    seedings.send_encoded(b"")
    assert (around.reads, endings) == (2, [None, None])


def test_they_are_refused_once_no_worker_is_left(waiting):
    seedings, around, _, _, endings = waiting
    around.has_workers = False
    sweep(seedings)
    assert [ending.value.code for ending in endings] == ["unavailable"] * 3
