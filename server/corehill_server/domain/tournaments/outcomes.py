"""The games that the rounds of a match did not decide: byes, forfeits, and draws with a tie-break."""

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence

from sqlalchemy import select
from sqlalchemy.orm import Session

from corehill_arena.competition.tournaments import elimination
from corehill_arena.competition.tournaments.bouts import Bout, Line
from corehill_arena.protocol.statuses import PairingStatus
from corehill_arena.protocol.tournaments import GameRecord
from corehill_server.domain import matches
from corehill_server.domain.tournaments import records
from corehill_server.store.models import StoredMatch
from corehill_server.store.tournament_models import Pairing, Tournament

# A bye and a forfeit have no rounds, so they are level too.
_LEVEL_WITH_A_WINNER = Pairing.winner.is_not(None) & (Pairing.first_wins == Pairing.second_wins)
_FIELDS = {
    PairingStatus.PLAYED: ("ties_won", "ties_lost"),
    PairingStatus.FORFEIT: ("forfeits_won", "forfeits_lost"),
    PairingStatus.BYE: ("byes",),
}


def tiebreaks(session: Session, tournament: Tournament, numbers: Collection[int]) -> dict[int, str]:
    """By pairing, for those of `numbers` that needed one."""
    drawn = select(Pairing.number, StoredMatch.result).join(StoredMatch).where(_LEVEL_WITH_A_WINNER)
    drawn = drawn.where(
        Pairing.tournament_id == tournament.id,
        Pairing.number.in_(numbers),
        Pairing.status == PairingStatus.PLAYED,
    )
    return {
        number: elimination.tiebreak(result.rounds)
        for number, stored in session.execute(drawn)
        if (result := matches.unpack(stored))
    }


def game_records(session: Session, tournament: Tournament, lines: Sequence[Line]) -> dict[int, GameRecord]:
    """By seed."""
    counts: dict[int | None, Counter[str]] = defaultdict(Counter)
    unusual = select(*records.BOUT_COLUMNS).where(
        Pairing.tournament_id == tournament.id, _LEVEL_WITH_A_WINNER
    )
    for bout in map(Bout._make, session.execute(unusual)):
        for seed, field in zip((bout.winner, bout.loser), _FIELDS.get(bout.status, ()), strict=False):
            counts[seed][field] += 1

    def record(line: Line) -> GameRecord:
        won, lost = counts[line.seed]["ties_won"], counts[line.seed]["ties_lost"]
        return GameRecord(
            wins=line.wins - won, ties=line.ties + won + lost, losses=line.losses - lost, **counts[line.seed]
        )

    return {line.seed: record(line) for line in lines}
