"""Knock-out brackets. The field is padded to a power of two, and the best seeds face the empty places."""

from collections.abc import Collection, Sequence
from functools import cache, cached_property
from typing import NamedTuple

from corehill_arena.competition.tournaments.bouts import Bout, Format, Line, Slot, meeting
from corehill_arena.competition.tournaments.stages import stage_title
from corehill_arena.game import Round
from corehill_arena.protocol.statuses import PairingStatus

Place = tuple[str, int, int]
"""A bracket, a stage of it and a position in that."""


class _Way(NamedTuple):
    """Where someone goes next: a bout's place, and the side of it."""

    place: Place
    side: int


class _Node(NamedTuple):
    slot: Slot
    winner_side: int
    loser_side: int
    outlasted: int
    """The knock-out stages behind whoever gets here and never wins again."""


class SingleElimination(Format):
    double = False
    brackets: tuple[str, ...] = ("main",)

    @property
    def _depth(self) -> int:
        return (self.size - 1).bit_length()

    @cached_property
    def _nodes(self) -> dict[int, _Node]:
        return _bracket(self._depth, self.double)

    @cached_property
    def _last_stages(self) -> dict[str, int]:
        """By bracket. Bouts are numbered in order of play, so a bracket's last is in its last stage."""
        return {node.slot.bracket: node.slot.stage for node in self._nodes.values()}

    def _round_count(self, asked: int | None) -> int:
        return 2 * self._depth + 1 if self.double else self._depth

    def slot(self, number: int) -> Slot:
        return self._nodes[number].slot

    def stage_title(self, slot: Slot) -> str:
        return stage_title(slot.bracket, slot.stage, self._last_stages[slot.bracket])

    def draw(self, round_number: int, history: Sequence[Bout], absent: Collection[int]) -> list[Bout]:
        sides = self._sides(history)
        bouts = []
        for number, node in self._nodes.items():
            first, second = sides[number]
            if node.slot.round == round_number:
                bouts.append(meeting(number, round_number, first, second, absent))
            elif node.slot.round > round_number:
                bouts.append(Bout(number, node.slot.round, first, second, PairingStatus.WAITING))
        return bouts

    def decide(self, bout: Bout, rounds: Sequence[Round]) -> Bout:
        """After a draw the higher total over all rounds wins.

        If that is equal too, the better seed goes on. In the last game nobody has to, so it stays a draw.
        """
        bout = super().decide(bout, rounds)
        assert bout.first is not None
        assert bout.second is not None
        if bout.winner:
            return bout
        if lead := _lead(rounds):
            return bout._replace(winner=bout.first if lead > 0 else bout.second)
        by_seed = bout._replace(winner=min(bout.first, bout.second))
        return bout if self.shares_dead_heats and self._crowns(by_seed) else by_seed

    def games_missed(self, leaver: int, history: Sequence[Bout]) -> int:
        """None for one who was knocked out before the leaving took effect."""
        forfeited = any(bout.missed_by(leaver) for bout in history)
        return super().games_missed(leaver, history) if forfeited else 0

    def standings(self, history: Sequence[Bout]) -> list[Line]:
        lines = [Line(seed) for seed in range(1, self.size + 1)]
        decided = {bout.number: bout for bout in history}
        for number, sides in self._sides(history).items():
            node, bout = self._nodes[number], decided.get(number)
            for line in (lines[seed - 1] for seed in sides if seed):
                line.score, line.out = node.outlasted, bout is not None
                if bout:
                    self.credit(line, bout)
                    is_drawn = bout.status == PairingStatus.PLAYED and bout.winner is None
                    if (is_drawn or bout.winner == line.seed) and self._crowns(bout):
                        line.score, line.out = node.outlasted + 1, False
        return lines

    def _crowns(self, bout: Bout) -> bool:
        """A grand final is played again only if its first side, who came unbeaten, has just lost it."""
        slot = self.slot(bout.number)
        return slot.winner_to is None or (
            slot.bracket == "final" and (bout.first is None or bout.loser != bout.first)
        )

    def _sides(self, history: Sequence[Bout]) -> dict[int, list[int | None]]:
        sides: dict[int, list[int | None]] = {number: [None, None] for number in self._nodes}
        for index, seed in enumerate(seeding(self._depth)):
            sides[index // 2 + 1][index % 2] = seed if seed <= self.size else None
        for bout in history:
            node = self._nodes[bout.number]
            if node.slot.winner_to and not self._crowns(bout):
                sides[node.slot.winner_to][node.winner_side] = bout.winner
                if node.slot.loser_to:
                    sides[node.slot.loser_to][node.loser_side] = bout.loser
        return sides


class DoubleElimination(SingleElimination):
    double = True
    brackets = ("winners", "losers", "final")


def tiebreak(rounds: Sequence[Round]) -> str:
    """Which of `decide`'s rules parts the sides of a drawn match."""
    return "score" if _lead(rounds) else "seed"


def _lead(rounds: Sequence[Round]) -> int:
    return sum(one.scores[0] - one.scores[1] for one in rounds)


def seeding(depth: int) -> list[int]:
    """The first stage from top to bottom, such as 1 8 4 5 2 7 3 6: the best seeds meet last."""
    order = [1]
    for _ in range(depth):
        order = [seed for better in order for seed in (better, 2 * len(order) + 1 - better)]
    return order


@cache
def _bracket(depth: int, double: bool) -> dict[int, _Node]:
    """Every bout by its number, in order of play."""
    top = "winners" if double else "main"
    last_losers_stage = 2 * depth - 2
    plan: dict[Place, tuple[int, _Way | None, _Way | None]] = {}
    for stage in range(1, depth + 1):
        for position in range(1 << (depth - stage)):
            onward = _Way((top, stage + 1, position // 2), position % 2) if stage < depth else None
            if double:
                onward = onward or _Way(("final", 1, 0), 0)
            plan[top, stage, position] = (stage, onward, _drop(depth, stage, position) if double else None)
    if double:
        # The losers' odd stages halve their field. In the even ones it meets those who have just dropped.
        for stage in range(1, last_losers_stage + 1):
            for position in range(1 << (depth - 1 - (stage + 1) // 2)):
                if stage == last_losers_stage:
                    onward = _Way(("final", 1, 0), 1)
                elif stage % 2:
                    onward = _Way(("losers", stage + 1, position), 1)
                else:
                    onward = _Way(("losers", stage + 1, position // 2), position % 2)
                plan["losers", stage, position] = (stage + 1, onward, None)
        plan["final", 1, 0] = (2 * depth, _Way(("final", 2, 0), 1), _Way(("final", 2, 0), 0))
        plan["final", 2, 0] = (2 * depth + 1, None, None)
    numbers = {place: n for n, place in enumerate(sorted(plan, key=lambda place: plan[place][0]), 1)}

    def outlasted(place: Place) -> int:
        if loser := plan[place][2]:
            return outlasted(loser.place)
        return last_losers_stage if place[0] == "final" else place[1] - 1

    def node(place: Place) -> _Node:
        round_number, winner, loser = plan[place]
        targets = (numbers[way.place] if way else None for way in (winner, loser))
        slot = Slot(round_number, *place, *targets)
        return _Node(slot, winner.side if winner else 0, loser.side if loser else 0, outlasted(place))

    return {number: node(place) for place, number in numbers.items()}


def _drop(depth: int, stage: int, position: int) -> _Way:
    """Losers drop in reversed, or with their halves swapped, by turns, which puts rematches off."""
    if depth == 1:
        return _Way(("final", 1, 0), 1)
    if stage == 1:
        return _Way(("losers", 1, position // 2), position % 2)
    count = 1 << (depth - stage)
    mirrored = count - 1 - position
    return _Way(("losers", 2 * stage - 2, (mirrored + count // 2) % count if stage % 2 else mirrored), 0)
