"""Opening private sources: all of a finished contest's by its host, or one by its author."""

from sqlalchemy import select

from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_arena.protocol.statuses import ContestStatus
from corehill_server.domain.contests import lookup
from corehill_server.domain.leagues import entries, opponents, sharing
from corehill_server.store.contest_models import Contest
from corehill_server.store.database import Change
from corehill_server.store.models import Entry, Player


def open_all(change: Change, contest: Contest) -> None:
    """A borrowed task's house solution belongs to the league that lent it, so the usual rules keep it."""
    borrowed = {(task.league, task.name) for task in contest.tasks if not task.written}
    contest.opened = True
    for season in contest.seasons:
        season.private = False
        season.hill = season.hill and {**season.hill, "sources": "public"}
        for entry in change.session.scalars(select(Entry).where(Entry.season_id == season.id)).all():
            if entry.player.is_house and entry.task and (season.league, entry.task.name) in borrowed:
                sharing.unseal(change, entry)
            else:
                sharing.publish(change, entry)


def seal_again(change: Change, contest: Contest) -> None:
    """For a contest that is extended after its finish, when players may have opened their own."""
    for season in contest.seasons:
        sharing.seal_opened(change, season)


def open_own(change: Change, player: Player, entry_id: int) -> None:
    """It is refused while a contest or a paced tournament depends on the source being private."""
    session = change.session
    entry = entries.find_own(session, player, entry_id, "Open")
    contest = lookup.find(session, entry.season.contest) if entry.season.contest else None
    unfinished = contest.title if contest and contest.status != ContestStatus.FINISHED else None
    if event := unfinished or opponents.running_show_of(session, entry):
        raise Refusal(ErrorCode.CONFLICT, f"{event} is under way. Open your source once it has finished.")
    sharing.publish_for_author(change, entry)
