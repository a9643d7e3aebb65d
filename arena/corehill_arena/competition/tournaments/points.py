"""The formats that rank by points: 1 for a win and a half for a draw."""

from collections.abc import Collection, Iterable, Sequence

from corehill_arena.competition.tournaments.bouts import Bout, Format, Line, Slot, meeting
from corehill_arena.protocol.statuses import PairingStatus

Pair = tuple[int, int | None]


class PointsFormat(Format):
    points_for_a_bye = 0

    @property
    def boards(self) -> int:
        return (self.size + 1) // 2

    @property
    def rounds_for_all_to_meet(self) -> int:
        return 2 * self.boards - 1

    def slot(self, number: int) -> Slot:
        earlier_rounds, position = divmod(number - 1, self.boards)
        return Slot(earlier_rounds + 1, "main", earlier_rounds + 1, position)

    def credit(self, line: Line, bout: Bout) -> None:
        super().credit(line, bout)
        if bout.winner == line.seed:
            line.score += self.points_for_a_bye if bout.status == PairingStatus.BYE else 1
        elif bout.winner is None and bout.status == PairingStatus.PLAYED:
            line.score += 0.5

    def standings(self, history: Sequence[Bout]) -> list[Line]:
        """Buchholz sums the opponents' scores; Sonneborn-Berger, those of the beaten and half of the drawn.

        A bye that scores counts as a win over someone with one's own score.
        """
        seeds = range(1, self.size + 1)
        beaten: dict[int, list[int]] = {seed: [] for seed in seeds}
        drawn: dict[int, list[int]] = {seed: [] for seed in seeds}
        lost_to: dict[int, list[int]] = {seed: [] for seed in seeds}
        byes, margins = dict.fromkeys(seeds, 0), dict.fromkeys(seeds, 0)
        for _, _, first, second, status, winner, first_wins, second_wins, _ in history:
            if first is None or second is None:
                if winner:
                    byes[winner] += self.points_for_a_bye
            elif winner:
                loser = first + second - winner
                beaten[winner].append(loser)
                lost_to[loser].append(winner)
                margins[first] += first_wins - second_wins
                margins[second] += second_wins - first_wins
            elif status == PairingStatus.PLAYED:
                drawn[first].append(second)
                drawn[second].append(first)
        scores = {seed: len(beaten[seed]) + len(drawn[seed]) / 2 + byes[seed] for seed in seeds}

        def line(seed: int) -> Line:
            weaker, level, stronger = (
                sum(map(scores.__getitem__, met[seed])) for met in (beaten, drawn, lost_to)
            )
            weaker += byes[seed] * scores[seed]
            return Line(
                seed,
                scores[seed],
                wins=len(beaten[seed]),
                ties=len(drawn[seed]),
                losses=len(lost_to[seed]),
                buchholz=weaker + level + stronger,
                sonneborn_berger=weaker + level / 2,
                margin=margins[seed],
            )

        return [line(seed) for seed in seeds]

    def _bouts(self, round_number: int, pairs: Iterable[Pair], absent: Collection[int]) -> list[Bout]:
        numbered = enumerate(pairs, (round_number - 1) * self.boards + 1)
        return [meeting(number, round_number, first, second, absent) for number, (first, second) in numbered]


class RoundRobin(PointsFormat):
    """The circle method: one seat stays put while the others turn round it. In an odd field it is empty."""

    tiebreaks = ("sonneborn_berger", "margin")

    def _round_count(self, asked: int | None) -> int:
        return self.rounds_for_all_to_meet

    def draw(self, round_number: int, history: Sequence[Bout], absent: Collection[int]) -> list[Bout]:
        if round_number > self.rounds:
            return []
        return self._bouts(round_number, self.pairs(round_number), absent)

    def games_missed(self, leaver: int, history: Sequence[Bout]) -> int:
        return sum(bout.missed_by(leaver) for bout in history if bout.second)

    def pairs(self, round_number: int) -> list[Pair]:
        circle = [*range(round_number, self.rounds + 1), *range(1, round_number)]
        facing = zip(circle[1 : self.boards], reversed(circle), strict=False)
        pairs: list[Pair] = [(a, b) if a < b else (b, a) for a, b in facing]
        return [*pairs, (round_number, None if self.size % 2 else self.size)]
