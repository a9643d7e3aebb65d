"""`spar`, a trial and a submission are one challenge, so on a public seed they come to one outcome."""

from contextlib import closing

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from corehill import Refusal, spar
from corehill_arena.competition.hills.challenge import COUNTED_PER_DAY
from tests.support.servers import ServerProcess

pytestmark = pytest.mark.slow

HILLS = {
    "duels": "places = 4\nper_player = 2",
    "ageing": "places = 5\nper_player = 3\nmax_age = 2",
    "lenient": "places = 3\nallow_copies = true\nnewcomers_win_ties = true",
    "melees": "places = 5\nper_player = 2\nseats = 3\nmax_age = 4",
}
TERMS = """game = "redcode"
format = "hill"
house = ["redcode/nano/grit.red", "redcode/nano/peep.red"]
settings = {core_size = 80, cycles = 200, processes = 8, max_length = 5, rounds = 12}
[hill]
"""
BODIES = [
    "add #{0}, 3\nmov 2, @2\njmp -2",
    "spl 0\nmov 2, <-{0}\njmp -1",
    "mov 2, >{0}\njmp -1",
    "mov 0, 1\ndat {0}",  # Whatever the number, these play alike, and so are copies.
    "dat {0}",
]


def warrior(name, body, number, kills=None):
    return f";name {name}\n" + (f";kill {kills}\n" if kills else "") + BODIES[body].format(number) + "\n"


steps = st.tuples(
    st.sampled_from(["ada", "bob"]),
    st.builds(
        warrior,
        st.sampled_from(["Ant", "Anvil", "Bee"]),
        st.integers(0, len(BODIES) - 1),
        st.integers(3, 30),
        st.sampled_from([None, None, "an", "Bee"]),
    ),
)


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    leagues = {f"{name}.toml": TERMS + rules for name, rules in HILLS.items()}
    limits = {
        "submissions_per_minute": 10_000,
        "registrations_per_hour": 10_000,
        "requests_per_minute": 10**6,
    }
    with closing(ServerProcess(tmp_path_factory.mktemp("hills"), leagues=leagues, limits=limits)) as server:
        yield server.start()


def outcome(report):
    return {
        "rank": report.rank,
        "score": report.score,
        "board": [(line.rank, line.name, line.player, line.score, line.age) for line in report.standings],
        "left": sorted((one.name, one.player, one.reason) for one in report.departures),
        "original": report.original,
        "crown": (report.took_crown, report.tied_with),
    }


@pytest.mark.parametrize("league", HILLS)
@settings(max_examples=4)
@given(st.lists(steps, min_size=6, max_size=10))
@example([("ada", warrior("Ant", 0, 4)), ("ada", warrior("Anvil", 1, 5, kills="Ant"))])
@example([("ada", warrior("Ant", 1, 3 + n, kills="Ant")) for n in range(COUNTED_PER_DAY + 3)])
def test_spar_a_trial_and_a_submission_agree(server, league, sequence):
    server.afresh(league)
    players = {name: server.player(name) for name in {name for name, _ in sequence}}
    for name, source in sequence:
        client = players[name]
        at_home = spar(source, league, client=client, jobs=1)
        try:
            tried = client.test(source, league)
        except Refusal as refusal:
            assert "already on" in refusal.message  # noqa: PT017
            assert any("would refuse" in note for note in at_home.notes)
            continue
        submitted = client.wait(client.submit(source, league).id).report
        assert outcome(at_home) == outcome(tried) == outcome(submitted)
        assert at_home.notes == tried.notes


def test_spar_with_other_settings_plays_the_members_duels_again(server):
    client = server.afresh("duels").client()
    report = spar(warrior("Ant", 0, 4), "duels", client=client, settings={"rounds": 5})
    assert [line.wins + line.ties + line.losses for line in report.standings] == [2 * 5] * 3


def test_a_killed_warrior_names_its_successor(server):
    client = server.afresh("duels").player("cyd")
    old = client.wait(client.submit(warrior("Ant", 0, 4), "duels").id).info.id
    new = client.submit(warrior("Bee", 1, 5, kills="Ant"), "duels").id
    fall = client.entry(old).fall
    assert (fall.reason, fall.by.entry) == ("retired", new)
