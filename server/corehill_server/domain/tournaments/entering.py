"""Entering a tournament and leaving it. An entry turns public only if it is still there at the start."""

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_arena.protocol.records import Receipt
from corehill_arena.protocol.statuses import EntryStatus, TournamentStatus
from corehill_arena.protocol.tournaments import MAX_ENTRANTS
from corehill_server.domain.leagues import admission, entry_status, originality, submissions
from corehill_server.domain.leagues.programs import Submission
from corehill_server.domain.tournaments import records, rounds
from corehill_server.store.database import Change
from corehill_server.store.models import Entry, Player
from corehill_server.store.tournament_models import Entrant, Tournament
from corehill_server.support.limits import over_limit

_NOT_OPEN = {
    TournamentStatus.RUNNING: "has started",
    TournamentStatus.FINISHED: "has finished",
    TournamentStatus.CANCELLED: "was cancelled",
}


def enter(change: Change, player: Player, name: str, key: str, program: Submission) -> Receipt:
    session = change.session
    tournament = records.find(session, name)
    if earlier := _repeated(session, player, tournament, key, program):
        return submissions.receipt(earlier, program)
    require_open(tournament, "Enter one that is open.")
    if tournament.starts_at is not None and tournament.starts_at <= change.arrived_at:
        raise Refusal(ErrorCode.CONFLICT, f"{tournament.called} is starting now. Enter one that is open.")
    admission.check_size(tournament.season, program)
    entrant = session.get(Entrant, (tournament.id, player.id))
    if entrant is None and tournament.size >= MAX_ENTRANTS:
        raise over_limit(f"entrants in {tournament.called}", MAX_ENTRANTS, "Enter another tournament.")
    entry = submissions.store_entry(
        change,
        player,
        f"{tournament.name} {key}",
        tournament.season,
        program,
        public=False,
        status=EntryStatus.ENTERED,
    )
    if entrant is None:
        last = session.scalar(select(func.max(Entrant.seed)).where(Entrant.tournament_id == tournament.id))
        session.add(
            Entrant(tournament_id=tournament.id, player_id=player.id, entry=entry, seed=(last or 0) + 1)
        )
        tournament.size += 1
    else:
        _retire(change, entrant.entry)
        entrant.entry = entry
    records.announce(change, tournament)
    return submissions.receipt(entry, program)


def copy_check(
    session: Session, player: Player, name: str, program: Submission
) -> originality.Comparison | None:
    """What to compare the program with, in a tournament that refuses copies of public warriors."""
    tournament = records.find(session, name)
    if tournament.refuse_copies and tournament.status == TournamentStatus.OPEN:
        return originality.comparison(session, player, tournament.season, program)
    return None


def withdraw(change: Change, player: Player, tournament: Tournament) -> None:
    entrant = change.session.get(Entrant, (tournament.id, player.id))
    if entrant is None:
        raise Refusal(ErrorCode.NOT_FOUND, f"You have no entry in {tournament.called}. Check its name.")
    if tournament.status != TournamentStatus.RUNNING:
        require_open(tournament, "There is nothing left to withdraw from.")
        _drop(change, tournament, entrant)
    elif entrant.out:
        raise Refusal(ErrorCode.CONFLICT, f"You are already out of {tournament.called}, and keep your place.")
    else:
        entrant.withdrawn = True
    records.announce(change, tournament)


def standing_changed(change: Change, player: Player) -> None:
    """Follows a ban, the lifting of one, or the removal of one of the player's entries."""
    entered = select(Tournament, Entrant).join(Entrant).where(Entrant.player_id == player.id)
    for tournament, entrant in change.session.execute(entered.order_by(Tournament.id)).all():
        if tournament.status == TournamentStatus.OPEN and rounds.is_barred(entrant):
            _drop(change, tournament, entrant)
        elif tournament.status == TournamentStatus.RUNNING:
            rounds.forfeit_held_bouts(change, tournament)
        records.announce(change, tournament)


def drop_barred(change: Change, tournament: Tournament) -> None:
    for entrant in filter(rounds.is_barred, records.entrants_of(change.session, tournament)):
        _drop(change, tournament, entrant)


def require_open(tournament: Tournament, fix: str) -> None:
    if tournament.status != TournamentStatus.OPEN:
        raise Refusal(ErrorCode.CONFLICT, f"{tournament.called} {_NOT_OPEN[tournament.status]}. {fix}")


def _repeated(
    session: Session, player: Player, tournament: Tournament, key: str, program: Submission
) -> Entry | None:
    """The entry that an earlier sending of the same request made.

    A late retry that names a series looks just like a key used again for its next edition. Both are refused,
    in words that tell a retry that its entry stands. An unrelated tournament has keys of its own.
    """
    # A key is stored after its tournament's name and a space, which no client's key has.
    ending = func.substr(Entry.key, func.length(Entry.key) - len(key))
    with_key = select(Entry).where(Entry.player_id == player.id, ending == f" {key}").order_by(Entry.id)
    earlier = {records.edition_entered(session, entry): entry for entry in session.scalars(with_key).all()}
    if tournament.name in earlier:
        return submissions.repeated(session, player, earlier[tournament.name].key, program)
    if editions := [name for name in earlier if _same_series(records.named(session, name), tournament)]:
        other, entry = editions[-1], earlier[editions[-1]]
        raise Refusal(
            ErrorCode.CONFLICT,
            f"That key was used for entry {entry.id}, which {other} received. "
            f"To enter {tournament.called} too, use a new key.",
        )
    return None


def _same_series(one: Tournament | None, other: Tournament) -> bool:
    return one is not None and one.series is not None and one.series == other.series


def _drop(change: Change, tournament: Tournament, entrant: Entrant) -> None:
    _retire(change, entrant.entry)
    change.session.delete(entrant)
    tournament.size -= 1


def _retire(change: Change, entry: Entry) -> None:
    if entry.status == EntryStatus.ENTERED:
        entry_status.move(change, entry, EntryStatus.RETIRED)
