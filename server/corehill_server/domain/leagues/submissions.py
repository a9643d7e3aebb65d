"""Taking a program in."""

from collections.abc import Sequence

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from corehill_arena.competition.league_marks import asks_for_trial
from corehill_arena.game.registry import game_named
from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_arena.protocol.records import Receipt
from corehill_arena.protocol.statuses import EntryStatus, MatchStatus
from corehill_arena.support.text import MAX_NAME_LENGTH, MAX_STRATEGY_LENGTH, one_line
from corehill_server.domain import deadlines
from corehill_server.domain.events import QueueChanged
from corehill_server.domain.leagues import catalogue, formats, hill_events, sharing
from corehill_server.domain.leagues.programs import Submission
from corehill_server.store.database import Change
from corehill_server.store.enums import MatchKind
from corehill_server.store.models import Entry, Player, Season, StoredMatch, Task
from corehill_server.support.limits import over_limit


def submit(
    change: Change,
    player: Player,
    key: str,
    league: str,
    task_name: str | None,
    program: Submission,
    quota: int,
) -> Receipt:
    session = change.session
    if earlier := repeated(session, player, key, program):
        _check_same_target(session, earlier, league, task_name)
        return receipt(earlier, program)
    season = catalogue.find_season(session, league)
    if not deadlines.is_in_time(session, season, change.arrived_at):
        raise catalogue.closed(season)
    if asks_for_trial(program.source, game_named(season.game).language):
        raise Refusal(
            ErrorCode.BAD_SOURCE,
            "This source asks for a trial, with the word `test` on its opening line, so it was not entered. "
            "Remove that word to enter it. To try it, send `trial`, or call `Client.test`.",
        )
    task, league_format = catalogue.task_for_entry(session, season, task_name), formats.of(season)
    league_format.check(session, season, player, program)
    check_quota(session, player, quota)
    retired = league_format.make_room(change, season, player, program)
    entry = enter(change, player, key, season, task, program)
    hill_events.record_cause(change, retired, entry)
    league_format.advance(change, season)
    return receipt(entry, program, retired)


def receipt(entry: Entry, program: Submission, retired: Sequence[Entry] = ()) -> Receipt:
    warnings, names = program.assembly.diagnostics, [one.name for one in retired]
    return Receipt(id=entry.id, name=entry.name, warnings=warnings, retired=names)


def repeated(session: Session, player: Player, key: str, program: Submission) -> Entry | None:
    """The entry that an earlier sending of the same request made."""
    earlier = entry_with_key(session, player, key)
    if earlier and earlier.code != program.assembly.code:
        raise Refusal(
            ErrorCode.CONFLICT, f"That key was used for entry {earlier.id}, another program. Use a new key."
        )
    return earlier


def _check_same_target(session: Session, earlier: Entry, league: str, task_name: str | None) -> None:
    season, task = earlier.season, earlier.task.name if earlier.task else ""
    if season is not catalogue.find_season(session, league) or task != (task_name or "").lower():
        where = f"{season.league} {task}".strip()
        raise Refusal(
            ErrorCode.CONFLICT,
            f"That key was used for entry {earlier.id}, in season {season.number} of {where}. Use a new key.",
        )


def entry_with_key(session: Session, player: Player, key: str) -> Entry | None:
    return session.scalar(select(Entry).where(Entry.player_id == player.id, Entry.key == key))


def enter(
    change: Change,
    player: Player,
    key: str,
    season: Season,
    task: Task | None,
    program: Submission,
    imported: bool = False,
) -> Entry:
    """Stores a program and puts it in line for its hill or its judge."""
    entry = store_entry(
        change,
        player,
        key,
        season,
        program,
        task=task,
        public=task is None,
        status=EntryStatus.WAITING,
        imported=imported,
    )
    formats.of(season).queue(change, entry)
    change.announce(QueueChanged())
    return entry


def store_entry(
    change: Change,
    player: Player,
    key: str,
    season: Season,
    program: Submission,
    *,
    task: Task | None = None,
    public: bool,
    status: EntryStatus,
    imported: bool = False,
) -> Entry:
    assembly = program.assembly
    entry = Entry(
        player=player,
        key=key,
        season=season,
        task=task,
        name=program.name,
        author=one_line(assembly.author, MAX_NAME_LENGTH),
        strategy=one_line(assembly.strategy, MAX_STRATEGY_LENGTH),
        source=program.source,
        code=assembly.code,
        size=assembly.size,
        public=public,
        imported=imported,
        file_name=program.file_name,
        file_bytes=program.file_bytes,
        submitted_at=change.arrived_at,
        status=status,
        stored_bytes=len(program.source.encode()) + len(assembly.code),
    )
    entry.sharing = sharing.for_new_entry(entry)
    change.session.add(entry)
    change.session.flush()
    return entry


def check_quota(session: Session, player: Player, quota: int) -> None:
    entries = select(func.count()).where(Entry.status == EntryStatus.WAITING, Entry.player_id == player.id)
    friendlies = select(func.count()).where(
        StoredMatch.status == MatchStatus.PENDING,
        StoredMatch.kind == MatchKind.FRIENDLY,
        StoredMatch.payer_id == player.id,
    )
    if sum(session.scalar(query) or 0 for query in (entries, friendlies)) >= quota:
        raise over_limit("of your submissions are waiting", quota, "Send more once one has been played.")
