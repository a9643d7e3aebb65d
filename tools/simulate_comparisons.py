"""`python -m tools.simulate_comparisons [RUNS]` measures the error rate and the power of `compare`.

The matches are made up, so the true difference is known. `docs/players/comparing.md` has the figures.
"""

import sys
from collections.abc import Callable
from random import Random
from statistics import median
from typing import NamedTuple

from corehill_arena.competition.hills.comparing import Comparing
from corehill_arena.competition.hills.hill import CANDIDATE, HOUSE, NEW_OWNER, Hill, Warrior
from corehill_arena.competition.hills.rules import HillRules
from corehill_arena.game import Result, Round
from corehill_arena.game.registry import game_named
from corehill_arena.protocol.records import Comparison

WIN, TIE, LOSS = (Round(scores=scores) for scores in ([0, 3], [1, 1], [3, 0]))

Duels = Callable[[Random, int, int], tuple[list[Round], list[Round]]]
"""From an opponent's number and a count of rounds to the old version's rounds and the new one's."""


class Scenario(NamedTuple):
    duels: Duels
    difference: float = 0
    opponents: int = 20
    rounds: int = 200
    linked: bool = False
    max_matches: int | None = None


def _drawn(chance: Random, rounds: int, wins: float, ties: float = 0.2) -> list[Round]:
    return chance.choices((WIN, TIE, LOSS), (wins, ties, 1 - wins - ties), k=rounds)


def gaining(points: float) -> Scenario:
    """The two versions' rounds are unrelated, which is the hardest case."""

    def duels(chance: Random, opponent: int, rounds: int) -> tuple[list[Round], list[Round]]:
        return _drawn(chance, rounds, 0.4), _drawn(chance, rounds, 0.4 + points / 300)

    return Scenario(duels, points)


def _trading(chance: Random, opponent: int, rounds: int) -> tuple[list[Round], list[Round]]:
    shift = 0.2 if opponent % 2 else -0.2
    return _drawn(chance, rounds, 0.4), _drawn(chance, rounds, 0.4 + shift)


def _skewed(chance: Random, opponent: int, rounds: int) -> tuple[list[Round], list[Round]]:
    """The new version ties a tenth of the rounds that the old one loses, but now and then loses a match."""
    if chance.random() < 1 / 31:
        return [WIN] * rounds, [LOSS] * rounds
    return [LOSS] * rounds, _drawn(chance, rounds, 0, 0.1)


def _streaks(chance: Random, opponent: int, rounds: int) -> tuple[list[Round], list[Round]]:
    old, new = ([chance.choice((WIN, LOSS))] * rounds for _ in range(2))
    return old, new


SCENARIOS = {
    "equal": gaining(0),
    "equal, with gains and losses that cancel": Scenario(_trading),
    "equal, one opponent, 2 rounds a match": gaining(0)._replace(opponents=1, rounds=2, max_matches=40),
    "equal, the first round decides a match": Scenario(
        _streaks, opponents=4, rounds=20, linked=True, max_matches=200
    ),
    "equal, small gains and rare disasters": Scenario(
        _skewed, opponents=1, rounds=20, linked=True, max_matches=60
    ),
    **{f"better by {points}": gaining(points) for points in (2, 3, 5, 10)},
    **{f"better by {points}, P-space": gaining(points)._replace(linked=True) for points in (5, 10)},
}


def simulated(scenario: Scenario, seed: int) -> Comparison:
    game, chance = game_named("redcode"), Random(seed)
    template = game.new_match("battle", [b"", b""], {"rounds": scenario.rounds})

    def warrior(number: int, owner: int | None, source: str) -> Warrior:
        return Warrior(number, owner, str(number), HOUSE, 1, game.assemble(source, template.settings).code)

    rival = warrior(0, None, "ldp 0, 1" if scenario.linked else "jmp 0")
    rivals = {number: rival._replace(id=number) for number in range(scenario.opponents)}
    old, new = (warrior(CANDIDATE, NEW_OWNER, f"dat {number}") for number in (1, 2))
    hill = Hill("made-up", HillRules(), template, [], rivals)
    comparing = Comparing(hill, old, new, seed, scenario.max_matches)
    while comparing.next_matches():
        played = (rounds for one in rivals for rounds in scenario.duels(chance, one, scenario.rounds))
        comparing.note([Result(rounds=rounds, state_sha256="") for rounds in played])
    return comparing.summary()


def main(runs: int) -> None:
    print("| versions | better | worse | interval misses | median matches |\n| --- | --- | --- | --- | --- |")
    for name, scenario in SCENARIOS.items():
        found = [simulated(scenario, seed) for seed in range(runs // 5 if scenario.difference else runs)]
        counts = [sum(one.verdict == verdict for one in found) for verdict in ("better", "worse")]
        counts.append(sum(not one.low <= scenario.difference <= one.high for one in found))
        shares = " | ".join(f"{count / len(found):.1%}" for count in counts)
        print(f"| {name} | {shares} | {median(one.matches for one in found):.0f} |", flush=True)


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 400)
