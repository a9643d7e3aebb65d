"""What the four formats share. Entrants are their seeds, from 1, and a bout is one game between two."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from corehill_arena.competition.places import shared_ranks
from corehill_arena.competition.tallies import tally_against
from corehill_arena.game import Round
from corehill_arena.protocol.statuses import PairingStatus


class Bout(NamedTuple):
    number: int
    round: int
    first: int | None
    second: int | None
    status: PairingStatus
    winner: int | None = None
    first_wins: int = 0
    second_wins: int = 0
    ties: int = 0

    @property
    def loser(self) -> int | None:
        return None if self.winner is None else self.second if self.winner == self.first else self.first

    def seats(self, seed: int) -> bool:
        return seed in (self.first, self.second)

    def missed_by(self, seed: int) -> bool:
        return (
            self.seats(seed)
            and self.status in (PairingStatus.FORFEIT, PairingStatus.VOID)
            and self.winner != seed
        )


class Slot(NamedTuple):
    """Where a bout is drawn, and the bouts that its two sides go on to."""

    round: int
    bracket: str
    stage: int
    position: int
    winner_to: int | None = None
    loser_to: int | None = None


@dataclass(slots=True)
class Line:
    """One entrant's record."""

    seed: int
    score: float = 0
    wins: int = 0
    ties: int = 0
    losses: int = 0
    buchholz: float = 0
    sonneborn_berger: float = 0
    margin: int = 0
    out: bool = False


class Format(ABC):
    """The rules for a field of `size`. It keeps no state: everything follows from the bouts so far."""

    tiebreaks: tuple[str, ...] = ()
    brackets: tuple[str, ...] = ()
    """Those of a knock-out format, in the order that they are drawn."""

    def __init__(self, size: int, rounds: int | None = None, shares_dead_heats: bool = True) -> None:
        self.size = size
        self.shares_dead_heats = shares_dead_heats
        self.rounds = self._round_count(rounds)

    @abstractmethod
    def _round_count(self, asked: int | None) -> int: ...

    @abstractmethod
    def slot(self, number: int) -> Slot: ...

    @abstractmethod
    def draw(self, round_number: int, history: Sequence[Bout], absent: Collection[int]) -> list[Bout]:
        """A round's bouts, and later ones as far as they are known. None at all means that it is over."""

    @abstractmethod
    def standings(self, history: Sequence[Bout]) -> list[Line]:
        """The lines in seed order, after the complete rounds in `history`."""

    def stage_title(self, slot: Slot) -> str:
        return f"Round {slot.round}"

    def decide(self, bout: Bout, rounds: Sequence[Round]) -> Bout:
        """The bout after its match, which goes to whoever won more rounds."""
        wins, ties, losses = tally_against(rounds, 0, [1])
        winner = None if wins == losses else bout.first if wins > losses else bout.second
        return bout._replace(
            status=PairingStatus.PLAYED, winner=winner, first_wins=wins, second_wins=losses, ties=ties
        )

    def games_missed(self, leaver: int, history: Sequence[Bout]) -> int:
        """The most games that one who has left could still have played."""
        attended = (bout.round for bout in history if bout.seats(leaver) and not bout.missed_by(leaver))
        return self.rounds - max(attended, default=0)

    def credit(self, line: Line, bout: Bout) -> None:
        """Adds what needs no other bout to work out, and so can be shown in the middle of a round."""
        if bout.status in (PairingStatus.PLAYED, PairingStatus.FORFEIT):
            line.wins += bout.winner == line.seed
            line.ties += bout.winner is None
            line.losses += bout.loser == line.seed

    def ranked(self, lines: Sequence[Line]) -> list[tuple[int, Line]]:
        """Best first. Those whom no tie-break parts share a rank, and are listed by seed."""

        def merit(line: Line) -> list[float]:
            return [-getattr(line, figure) for figure in ("score", *self.tiebreaks)]

        ordered = sorted(lines, key=lambda line: (merit(line), line.seed))
        return list(zip(shared_ranks([merit(line) for line in ordered]), ordered, strict=True))


def meeting(
    number: int, round_number: int, first: int | None, second: int | None, absent: Collection[int]
) -> Bout:
    """The bout of two sides, settled at once unless both are there to play."""
    present = [seed for seed in (first, second) if seed is not None and seed not in absent]
    if len(present) != 1:
        return Bout(
            number, round_number, first, second, PairingStatus.PLAYING if present else PairingStatus.VOID
        )
    status = PairingStatus.BYE if first is None or second is None else PairingStatus.FORFEIT
    return Bout(number, round_number, first, second, status, present[0])
