"""Taking a program in."""

from dataclasses import dataclass

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from corehill_arena.game import Assembly, Settings
from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_arena.registry import game_named
from corehill_arena.source import normalise
from corehill_arena.text import MAX_NAME_LENGTH, MAX_STRATEGY_LENGTH, one_line
from corehill_server.domain.leagues import catalogue, hills, judging
from corehill_server.store.database import Change
from corehill_server.store.models import Entry, Player, Season, StoredMatch, Task
from corehill_server.support.limits import over_limit


@dataclass(frozen=True)
class Submission:
    name: str
    source: str
    assembly: Assembly


def prepare(game: str, source: str, fallback_name: str, settings: Settings | None = None) -> Submission:
    """Assembles a source, or raises `SourceError`. It needs no transaction."""
    source = normalise(source)
    assembly = game_named(game).assemble(source, settings or {}).checked()
    if assembly.size == 0:
        raise Refusal(ErrorCode.BAD_SOURCE, "This program is empty. Write at least one instruction.")
    name = one_line(assembly.name, MAX_NAME_LENGTH) or one_line(fallback_name, MAX_NAME_LENGTH) or "unnamed"
    return Submission(name, source, assembly)


def submit(
    change: Change,
    player: Player,
    key: str,
    league: str,
    task_name: str | None,
    program: Submission,
    quota: int,
) -> Entry:
    session = change.session
    if earlier := repeated(session, player, key, program):
        _check_same_target(session, earlier, league, task_name)
        return earlier
    season = catalogue.find_open_season(session, league, change.now)
    task = catalogue.task_for_entry(session, season, task_name)
    if task is None:
        check_size(season, program)
        check_not_on_hill(session, season, player, program)
    check_quota(session, player, quota)
    doomed = [] if task else hills.doomed_by(session, season, player, program.assembly.retires)
    # The latest first, so that none of them gets a turn from another's leaving.
    for old in reversed(doomed):
        if old.status in ("ranked", "waiting"):
            hills.withdraw(change, old, "retirement")
    entry = enter(change, player, key, season, task, program)
    if task is None:
        hills.advance(change, season)
    return entry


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
    change: Change, player: Player, key: str, season: Season, task: Task | None, program: Submission
) -> Entry:
    """Stores a program and puts it in line for its hill or its judge."""
    entry = store_entry(
        change, player, key, season, program, task=task, public=task is None, status="waiting"
    )
    if task is None:
        hills.join_line(change, season, player)
    else:
        judging.plan(change, entry, payer=player)
    change.topics.add("queue")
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
    status: str,
) -> Entry:
    assembly = program.assembly
    is_house_warrior = player.is_house and task is None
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
        sharing="sealed" if season.private and not is_house_warrior else "usual",
        submitted_at=change.now,
        status=status,
        stored_bytes=len(program.source.encode()) + len(assembly.code),
    )
    change.session.add(entry)
    change.session.flush()
    return entry


def check_size(season: Season, program: Submission) -> None:
    most = catalogue.hill_rules(season).max_size
    if most and program.assembly.size > most:
        unit = game_named(season.game).size_unit
        raise Refusal(
            ErrorCode.BAD_SOURCE,
            f"{program.name} has {program.assembly.size} {unit}, and {season.league} allows {most}. "
            "Shorten it, or choose another hill.",
        )


def check_not_on_hill(session: Session, season: Season, player: Player | None, program: Submission) -> None:
    twins = select(Entry).where(
        Entry.status.in_(["ranked", "waiting"]),
        Entry.season_id == season.id,
        Entry.code == program.assembly.code,
    )
    if catalogue.hill_rules(season).allow_copies:
        twins = twins.where(Entry.player_id == (player.id if player else None))
    if twin := session.scalar(twins):
        where = "on" if twin.status == "ranked" else "waiting for"
        raise Refusal(
            ErrorCode.CONFLICT,
            f"This program is already {where} the {season.league} hill, as {twin.name} by {twin.player.name} "
            f"(entry {twin.id}). Change its code, not only its name or comments.",
        )


def check_quota(session: Session, player: Player, quota: int) -> None:
    entries = select(func.count()).where(Entry.status == "waiting", Entry.player_id == player.id)
    friendlies = select(func.count()).where(
        StoredMatch.status == "pending", StoredMatch.kind == "friendly", StoredMatch.payer_id == player.id
    )
    if sum(session.scalar(query) or 0 for query in (entries, friendlies)) >= quota:
        raise over_limit("of your submissions are waiting", quota, "Send more once one has been played.")
