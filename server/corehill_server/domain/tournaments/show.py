"""Paced tournaments. A round is played in full, then broadcast, and only then do its results count.

The broadcast is a timetable in the store, so it runs alike with many spectators or none.
"""

from collections import Counter
from collections.abc import Sequence

from sqlalchemy import Select, select
from sqlalchemy.orm import Session

from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_arena.protocol.statuses import MatchStatus, PairingStatus, TournamentStatus
from corehill_arena.protocol.tournaments import CLOSING_SECONDS, Cue
from corehill_server.domain import matches
from corehill_server.domain.tournaments import records, rounds
from corehill_server.store.database import Change
from corehill_server.store.models import StoredMatch
from corehill_server.store.tournament_models import Pairing, Tournament

PAUSE_SHARE = 0.2
"""Of a match's time: how long its pairing is up before it, and its result after it."""
PAUSES_BETWEEN_ROUNDS = 3

_WITHHELD = select(StoredMatch).where(StoredMatch.status == MatchStatus.PENDING, StoredMatch.withheld)


def is_on(tournament: Tournament) -> bool:
    return tournament.pace is not None and tournament.status == TournamentStatus.RUNNING


def is_closing(session: Session, tournament: Tournament, now: float) -> bool:
    if tournament.pace is None or tournament.status != TournamentStatus.FINISHED:
        return False
    last = on_air(session, tournament, now)
    return last is not None and now < cue_of(tournament, last).ends_at + CLOSING_SECONDS


def running(session: Session) -> Sequence[Tournament]:
    query = select(Tournament).where(
        Tournament.status == TournamentStatus.RUNNING, Tournament.pace.is_not(None)
    )
    return session.scalars(query.order_by(Tournament.id)).all()


def unfinished(session: Session) -> list[Tournament]:
    """Those that are on, and those that were cancelled with results still withheld."""
    withholding = Tournament.name.in_(_WITHHELD.with_only_columns(StoredMatch.tournament))
    cancelled = select(Tournament).where(Tournament.status == TournamentStatus.CANCELLED, withholding)
    return [*running(session), *session.scalars(cancelled.order_by(Tournament.id))]


def withholds(session: Session, match: StoredMatch) -> bool:
    tournament = records.named(session, match.tournament) if match.tournament else None
    return tournament is not None and is_on(tournament)


def due(change: Change, tournament: Tournament) -> list[StoredMatch]:
    """The withheld matches whose results may come out now. It schedules a round that is ready to show."""
    session = change.session
    if tournament.status == TournamentStatus.CANCELLED:
        return list(session.scalars(_WITHHELD.where(StoredMatch.tournament == tournament.name)))
    if not is_on(tournament) or not tournament.pending:
        return []
    unshown = session.execute(_unshown(tournament).add_columns(StoredMatch.withheld)).all()
    if not unshown or not all(played for _, played in unshown):
        return []
    pairings = [pairing for pairing, _ in unshown]
    if _is_hurried(tournament):
        _cut_short(change, tournament, pairings)
    else:
        if not any(pairing.airs_at for pairing in pairings):
            _schedule(change, tournament, _featured(session, tournament, pairings))
        ends = {one: cue_of(tournament, one).ends_at for one in pairings if one.airs_at}
        pairings = [one for one in pairings if ends.get(one, max(ends.values())) <= change.now]
    return [matches.match_with_id(session, pairing.match_id or 0) for pairing in pairings]


def go_on(change: Change, tournament: Tournament) -> None:
    """Begins the next round, if its time has come."""
    if not is_on(tournament) or tournament.resting_since is None:
        return
    at = next_round_at(tournament)
    if _is_hurried(tournament) or (at is not None and at <= change.now):
        tournament.allowed_round = tournament.round + 1
        rounds.advance(change, tournament)


def allow_next(tournament: Tournament, after: int | None) -> None:
    require_paced(tournament)
    if after is not None and (after != tournament.round or tournament.status == TournamentStatus.FINISHED):
        return
    if tournament.status != TournamentStatus.RUNNING:
        fix = "Start it first." if tournament.status == TournamentStatus.OPEN else "It has no further round."
        raise Refusal(ErrorCode.CONFLICT, f"{tournament.called} is {tournament.status}. {fix}")
    tournament.allowed_round = tournament.round + 1


def require_paced(tournament: Tournament) -> None:
    if tournament.pace is None:
        raise Refusal(
            ErrorCode.CONFLICT,
            f"{tournament.called} is not paced, and plays on by itself. Follow its standings.",
        )


def resume(change: Change) -> None:
    """After a restart, whatever was still to be broadcast is shown from its beginning."""
    for tournament in running(change.session):
        unshown = change.session.scalars(_unshown(tournament).where(Pairing.airs_at.is_not(None))).all()
        _schedule(change, tournament, sorted(unshown, key=lambda pairing: pairing.airs_at or 0))


def next_round_at(tournament: Tournament) -> float | None:
    if not is_on(tournament) or tournament.resting_since is None:
        return None
    by_itself = records.pace_of(tournament).led_by == "broadcast"
    return tournament.resting_since + PAUSES_BETWEEN_ROUNDS * _pause(tournament) if by_itself else None


def cues(session: Session, tournament: Tournament) -> list[Cue]:
    if tournament.pace is None:
        return []
    this_round = _aired(tournament).where(Pairing.round == tournament.round).order_by(Pairing.airs_at)
    return [cue_of(tournament, pairing) for pairing in session.scalars(this_round)]


def cue_of(tournament: Tournament, pairing: Pairing) -> Cue:
    starts_at = pairing.airs_at or 0
    return Cue(
        pairing=pairing.number, starts_at=starts_at, ends_at=starts_at + records.pace_of(tournament).seconds
    )


def on_air(session: Session, tournament: Tournament, now: float) -> Pairing | None:
    """The one that is about to start, is running, or was the last."""
    begun = _aired(tournament).where(Pairing.airs_at <= now + _pause(tournament))
    return session.scalar(begun.order_by(Pairing.airs_at.desc()).limit(1))


def telling_round(tournament: Tournament, pairing: Pairing, match: StoredMatch) -> int:
    """One round stands for the match: the closest of those that went as the match did."""
    result = matches.unpack(match.result)
    assert result is not None
    winner = records.rules_of(tournament).decide(records.bout_of(pairing), result.rounds).winner
    side = 0 if winner is None else 1 if winner == pairing.first else -1
    leads = [one.scores[0] - one.scores[1] for one in result.rounds]
    return min(
        range(len(leads)), key=lambda index: (side != 0 and side * leads[index] <= 0, abs(leads[index]))
    )


def _is_hurried(tournament: Tournament) -> bool:
    return (tournament.allowed_round or 0) > tournament.round


def _pause(tournament: Tournament) -> float:
    return PAUSE_SHARE * records.pace_of(tournament).seconds


def _unshown(tournament: Tournament) -> Select[Pairing]:
    playing = (
        select(Pairing)
        .join(StoredMatch)
        .where(Pairing.tournament_id == tournament.id, Pairing.status == PairingStatus.PLAYING)
    )
    return playing.order_by(Pairing.number)


def _aired(tournament: Tournament) -> Select[Pairing]:
    return select(Pairing).where(Pairing.tournament_id == tournament.id, Pairing.airs_at.is_not(None))


def _featured(session: Session, tournament: Tournament, pairings: list[Pairing]) -> list[Pairing]:
    """Those whose sides have been seen least, and then the top boards. No result has a say."""
    seen = Counter(seed for one in session.scalars(_aired(tournament)) for seed in (one.first, one.second))
    fresh_first = sorted(pairings, key=lambda one: seen[one.first] + seen[one.second])
    return sorted(fresh_first[: records.pace_of(tournament).featured], key=lambda one: one.number)


def _schedule(change: Change, tournament: Tournament, featured: Sequence[Pairing]) -> None:
    pause = _pause(tournament)
    slot = records.pace_of(tournament).seconds + 2 * pause
    for index, pairing in enumerate(featured):
        pairing.airs_at = change.now + pause + index * slot
    records.announce(change, tournament, within_round=True)


def _cut_short(change: Change, tournament: Tournament, unshown: list[Pairing]) -> None:
    """What is on jumps to its end, and what was to follow is not shown."""
    for pairing in unshown:
        is_up = pairing.airs_at is not None and pairing.airs_at <= change.now + _pause(tournament)
        pairing.airs_at = change.now - records.pace_of(tournament).seconds if is_up else None
