"""Entering a tournament and leaving it. An entry turns public only if it is still there at the start."""

from sqlalchemy import func, select

from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_arena.protocol.tournaments import MAX_ENTRANTS
from corehill_server.domain.leagues import submissions
from corehill_server.domain.leagues.submissions import Submission
from corehill_server.domain.tournaments import records, rounds
from corehill_server.store.database import Change
from corehill_server.store.models import Entry, Player
from corehill_server.store.tournament_models import Entrant, Tournament
from corehill_server.support.limits import over_limit

_NOT_OPEN = {"running": "has started", "finished": "has finished", "cancelled": "was cancelled"}


def enter(change: Change, player: Player, name: str, key: str, program: Submission) -> Entry:
    session = change.session
    key = f"{name.lower()} {key}"  # No client's key has a space, so a submission's can never be mistaken.
    if earlier := submissions.repeated(session, player, key, program):
        return earlier
    tournament = records.find(session, name)
    require_open(tournament, "Enter one that is open.")
    if tournament.starts_at is not None and tournament.starts_at <= change.now:
        raise Refusal(ErrorCode.CONFLICT, f"{tournament.name} is starting now. Enter one that is open.")
    submissions.check_size(tournament.season, program)
    entrant = session.get(Entrant, (tournament.id, player.id))
    if entrant is None and tournament.size >= MAX_ENTRANTS:
        raise over_limit(f"entrants in {tournament.name}", MAX_ENTRANTS, "Enter another tournament.")
    entry = submissions.store_entry(
        change, player, key, tournament.season, program, public=False, status="entered"
    )
    if entrant is None:
        last = session.scalar(select(func.max(Entrant.seed)).where(Entrant.tournament_id == tournament.id))
        session.add(
            Entrant(tournament_id=tournament.id, player_id=player.id, entry=entry, seed=(last or 0) + 1)
        )
        tournament.size += 1
    else:
        _retire(entrant.entry)
        entrant.entry = entry
    records.announce(change, tournament)
    return entry


def withdraw(change: Change, player: Player, tournament: Tournament) -> None:
    entrant = change.session.get(Entrant, (tournament.id, player.id))
    if entrant is None:
        raise Refusal(ErrorCode.NOT_FOUND, f"You have no entry in {tournament.name}. Check its name.")
    if tournament.status != "running":
        require_open(tournament, "There is nothing left to withdraw from.")
        _drop(change, tournament, entrant)
    elif entrant.out:
        raise Refusal(ErrorCode.CONFLICT, f"You are already out of {tournament.name}, and keep your place.")
    else:
        entrant.withdrawn = True
    records.announce(change, tournament)


def drop_barred(change: Change, tournament: Tournament) -> None:
    for entrant in filter(rounds.is_barred, records.entrants_of(change.session, tournament)):
        _drop(change, tournament, entrant)


def require_open(tournament: Tournament, mend: str) -> None:
    if tournament.status != "open":
        raise Refusal(ErrorCode.CONFLICT, f"{tournament.name} {_NOT_OPEN[tournament.status]}. {mend}")


def _drop(change: Change, tournament: Tournament, entrant: Entrant) -> None:
    _retire(entrant.entry)
    change.session.delete(entrant)
    tournament.size -= 1


def _retire(entry: Entry) -> None:
    if entry.status == "entered":
        entry.status = "retired"
