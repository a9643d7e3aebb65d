"""The books of a round, and the debugger's duels, on both machines that have battles."""

import random
from dataclasses import dataclass

import pytest

import corehill
from corehill_arena.analysis.timeline import Timeline, step_by_step
from corehill_arena.game import NOBODY, Goal
from corehill_arena.game.registry import game_named
from corehill_arena.game.sampling import sample_rounds
from corehill_arena.support.bundled import EXAMPLES

SMALL = {
    "cores": {"width": 4, "height": 4, "budget": 12_000},
    "genes": {"width": 6, "height": 6, "budget": 150},
}
PATHS = {"cores": sorted(EXAMPLES.glob("*.core")), "genes": sorted(EXAMPLES.glob("dish/*.genes"))}
HOUSE = {game: {path.stem: path.read_text() for path in paths} for game, paths in PATHS.items()}
MINER = "work: ISC !FF\nNXT work\n"
# Its ISC runs inside the loop of the neighbour on its right.
PARASITE = "TGT !1\nSTW 0 word\nrest: NXT rest\nword: ISC !FF\n"
SIDE_BY_SIDE = {"width": 2, "height": 1, "budget": 5000, "places": [[0, 0], [1, 0]]}


@dataclass
class Duel:
    name: str
    sources: list
    settings: dict

    def __post_init__(self):
        self.game = game_named(self.name)
        codes = [self.game.assemble(source).checked().code for source in self.sources]
        self.match = self.game.new_match("battle", codes, self.settings)

    def books(self, index=0):
        return self.game.explaining().audit(self.match, index, self.sources)

    def solo(self, index=0):
        return self.game.debug_round(self.match, index, self.sources)


def duels(game, count):
    chance = random.Random(game)
    return [Duel(game, chance.sample(list(HOUSE[game].values()), 2), SMALL[game]) for _ in range(count)]


def junk(chance):
    heads = [0xB1, 0xB7, 0xB9, 0xA1, 0x2A, 0x84, 0x82, 0xC1, 0xB3, 0x10, 0xC3]
    return "".join(f"0x{chance.choice(heads):02X}{chance.randrange(12):02X}\n" for _ in range(12))


@pytest.mark.parametrize("game", SMALL)
def test_books_and_debugger_end_a_round_as_the_hill_does(game):
    for duel in duels(game, 8):
        played, solo = duel.game.play_round(duel.match, 1), duel.solo(1)
        for _ in Timeline(solo).move("end"):
            pass
        assert (solo.report()["score"], solo.report()["state_sha256"]) == (played.scores, played.state_sha256)
        assert duel.books(1).scores == played.scores


def test_every_grant_is_counted_once():
    chance = random.Random(0)
    noise = [
        Duel("cores", [junk(chance) for _ in range(chance.choice([2, 3]))], SMALL["cores"]) for _ in range(80)
    ]
    for duel in [*duels("cores", 30), *noise]:
        books = duel.books()
        amounts = [amount for energy in books.energy for amount in energy.values()]
        assert sum(amounts) + books.unheld == 12_000
        assert min(amounts) >= 0
        assert books.scores == duel.game.play_round(duel.match, 0).scores


def test_a_miner_spends_all_on_scoring_and_a_spinner_on_nothing():
    books = Duel("cores", [MINER, "top: NXT top"], SIDE_BY_SIDE).books()
    assert books.scores == [9 * 255, 0]
    assert books.energy[0]["scoring"] == 9 * 256 - 1
    assert [(line.line, line.energy, line.runs) for line in books.lines[0]] == [(1, 9 * 255, 9), (2, 9, 9)]
    assert {kind for kind, amount in books.energy[1].items() if amount} == {"idle"}


def test_a_word_in_a_rivals_loop_costs_the_rival_and_is_traced_to_its_line():
    books = Duel("cores", [PARASITE, MINER], SIDE_BY_SIDE).books()
    assert books.energy[1]["rival"] == books.lines[0][3].energy
    assert [(one.tick, one.holder) for one in books.handovers] == [(0, 0), (0, 1)]
    assert books.lines[0][3].energy == books.scores[0] > 0
    assert books.energy[0]["attacking"] == 2


def test_energy_that_is_handed_on_counts_where_it_is_spent():
    books = Duel("cores", ["TGT !1\ntop: BST !10\nNXT top", MINER], SIDE_BY_SIDE).books()
    boost = books.lines[0][1]
    assert (boost.energy, boost.passed_on) == (0, 16 * boost.runs)
    assert sum(books.energy[1].values()) == 2500 + boost.passed_on


def test_an_explanation_says_who_took_what_and_when():
    found = corehill.explain([HOUSE["cores"]["weed"], HOUSE["cores"]["nurse"]], rounds=4)
    weed, nurse = found.warriors
    assert (found.rounds, weed.wins, nurse.wins) == ([0, 1, 2, 3], 0, 4)
    assert nurse.taken > weed.taken
    assert found.periods[-1].held[1] > 60
    ground = found.ground
    holders = list(ground.settlers)
    for takeover in ground.takeovers:
        assert holders[takeover.place] == takeover.lost_by != takeover.by
        holders[takeover.place] = takeover.by
    assert holders == ground.holders
    assert [one.tick for one in ground.takeovers] == sorted(one.tick for one in ground.takeovers)
    assert any(finding.startswith("Nurse took") for finding in found.findings)


def test_the_dish_tells_poison_from_infection():
    def against_sprout(name):
        return corehill.explain(
            [HOUSE["genes"]["sprout"], HOUSE["genes"][name]], "nursery", round=0, width=8, height=8
        )

    sprout, nettle = against_sprout("nettle").warriors
    assert (sprout.energy["rival"], sprout.energy["attacking"]) == (0, 0)
    assert nettle.energy["attacking"] > 0
    assert sum(line.energy for line in sprout.lines) > 0.99 * sum(sprout.energy.values())
    infected = against_sprout("phage")
    assert infected.warriors[0].energy["rival"] > 0
    assert infected.periods[-1].held == [infected.ground.holders.count(seat) for seat in (0, 1)]
    assert NOBODY not in infected.ground.settlers


@pytest.mark.parametrize("game", SMALL)
def test_seeking_stops_where_single_steps_would(game):
    chance = random.Random(1)
    for duel in duels(game, 3):
        quick, slow = duel.solo(), duel.solo()
        for _ in range(40):
            lines = frozenset((chance.randrange(2), chance.randrange(40)) for _ in range(6))
            goal = Goal(
                place=chance.choice([None, quick.cursor() and quick.cursor().place]),
                listing=chance.choice([None, None, 1]),
                lines=chance.choice([None, lines, lines]),
                entering=chance.random() < 0.5,
            )
            assert quick.seek(goal, 60) == step_by_step(slow, goal, 60)
            assert quick.cursor() == slow.cursor()


@pytest.mark.parametrize(
    ("game", "name", "text"), [("cores", "weed", "copy:"), ("genes", "sprout", "GeneWrite")]
)
def test_a_breakpoint_is_reached_in_a_child_and_again_backwards(game, name, text):
    source = HOUSE[game][name]
    line = next(number for number, code in enumerate(source.split("\n"), 1) if text in code.split("#")[0])
    timeline, stops = Timeline(Duel(game, [source, source], SMALL[game]).solo()), []

    def move(how):
        for _ in timeline.move(how, {(1, line)}):
            pass
        return timeline.steps, timeline.cursor

    while len({cursor.place for _, cursor in stops}) < 2:
        stops.append(move("run"))
    assert {(cursor.listing, cursor.line) for _, cursor in stops} == {(1, line)}
    rows = [row for panel in timeline.solo.inspect(timeline.cursor.place) for row in panel.rows]
    assert any(("copy:" if game == "cores" else "next:") in row.text for row in rows)
    assert [move("run_back") for _ in range(3)] == stops[-2:-5:-1]


def test_a_sample_gives_each_seat_as_many_turns():
    assert sample_rounds(78, 2, 4) == [18, 19, 58, 59]
    for count, seats, wanted in [(24, 4, 1), (32, 2, 2), (4, 2, 8), (1, 2, 4), (1000, 2, 50), (9, 3, 8)]:
        sample = sample_rounds(count, seats, wanted)
        assert sample == sorted(set(sample) & set(range(count)))
        assert len(sample) == count or [index % seats for index in sample] == [*range(seats)] * (
            len(sample) // seats
        )
