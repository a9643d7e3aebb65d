"""What operators and hosts do to players and entries. Each action writes its own line in the log."""

from collections.abc import Collection

from sqlalchemy import select
from sqlalchemy.orm import Session

from corehill_arena.competition.tournaments.times import DAY
from corehill_arena.protocol.hosting import MAX_BAN_REASON, MAX_BAN_YEARS
from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_arena.protocol.statuses import EntryStatus
from corehill_arena.support.diagnostics import InputError
from corehill_arena.support.text import one_line, printable
from corehill_server.domain import accounts, finality, names, news, operator_log
from corehill_server.domain.events import AccountChanged, ContestChanged, LeagueChanged, PlayersChanged
from corehill_server.domain.leagues import entries, formats, progress, storage
from corehill_server.domain.players import drafts
from corehill_server.domain.tournaments import entering, organising
from corehill_server.store.database import Change
from corehill_server.store.models import REMOVED_NAME, Entry, Player, Season


def person(session: Session, name: str, even_deleted: bool = False) -> Player:
    """A ban takes `even_deleted`, since a cheat may delete their account and still hold results."""
    player = accounts.player_named(session, printable(name))
    if player.is_ours:
        raise InputError(f"{player.name} is the server's own account, which nobody can use. Name a player.")
    if player.deleted and not even_deleted:
        raise InputError(f"{player.name} stands for an account that was deleted. Name a player.")
    return player


def non_host(session: Session, name: str, even_deleted: bool = False) -> Player:
    """A player who is no host, so that one host cannot take over or lock out another."""
    player = person(session, name, even_deleted)
    if player.host:
        raise Refusal(
            ErrorCode.FORBIDDEN, f"{player.name} is a host. Use the `corehill-server` command for that."
        )
    return player


def find_entry(session: Session, number: int) -> Entry:
    """One that has not been removed."""
    entry = session.get(Entry, number)
    if entry is None:
        raise InputError(f"There is no entry {number}. `corehill leaderboard --json` shows their numbers.")
    if entry.status == EntryStatus.REMOVED:
        raise InputError(f"You have already removed {describe(entry)}.")
    return entry


def describe(entry: Entry) -> str:
    return printable(f"entry {entry.id}, {entry.name} by {entry.player.name}, from {entry.season.league}")


def hide_entry(change: Change, number: int) -> None:
    entry = find_entry(change.session, number)
    if not entry.hidden:
        operator_log.record(change, "hide-entry", f"entry {entry.id}, {entry.name}", entry.player)
        entries.hide(change, entry)
        entering.standing_changed(change, entry.player)
        change.announce(PlayersChanged())


def hide_author(change: Change, number: int) -> int:
    """Hides an entry and every imported warrior that has its author, since each file spells the name out.

    Returns how many others it hid.
    """
    entry = find_entry(change.session, number)
    if not entry.imported:
        raise InputError(
            f"Only an imported warrior is shown under an author, and {describe(entry)}, is not one."
        )
    same = select(Entry).where(
        Entry.imported, ~Entry.hidden, Entry.author == entry.author, Entry.id != entry.id
    )
    others = change.session.scalars(same).all()
    if others:
        operator_log.record(change, "hide-entry", f"{len(others)} more by {entry.author}", entry.player)
    for other in others:
        entries.hide(change, other)
    hide_entry(change, number)
    return len(others)


def remove_entry(change: Change, number: int) -> bool:
    """Tells whether it left the boards. If its results are final, it is only hidden."""
    entry = find_entry(change.session, number)
    if finality.is_final(change.session, entry):
        hide_entry(change, number)
        return False
    _take_out(change, entry, "remove-entry")
    return True


def disqualify_entry(change: Change, number: int) -> None:
    _take_out(change, find_entry(change.session, number), "disqualify")


def ban(
    change: Change, player: Player, remove_entries: bool, reason: str = "", seconds: float | None = None
) -> tuple[int, int]:
    """Returns how many entries were removed, and how many stay. Those not yet played always go."""
    check_ban(reason, seconds)
    player.banned, player.ban_reason = True, one_line(reason, MAX_BAN_REASON) or None
    player.banned_until = None if seconds is None else change.now + seconds
    own = entries_of(change.session, player)
    unplayed = (EntryStatus.WAITING, EntryStatus.SET_ASIDE)
    going = [entry for entry in own if remove_entries or entry.status in unplayed]
    details = [
        f"entries removed: {len(going)}",
        accounts.ban_end(player.banned_until) if seconds else "",
        f"reason: {player.ban_reason}" if player.ban_reason else "",
    ]
    operator_log.record(change, "ban", "; ".join(filter(None, details)), player)
    entries.remove(change, going)
    _follow_ban(change, player, but_not={entry.season for entry in going})
    organising.organiser_left(change, player)
    return len(going), len(own) - len(going)


def check_ban(reason: str, seconds: float | None) -> None:
    if len(one_line(reason, len(reason))) > MAX_BAN_REASON:
        raise InputError(f"That reason is too long. Use at most {MAX_BAN_REASON} characters.")
    if seconds is not None and not 1 <= seconds <= MAX_BAN_YEARS * 366 * DAY:
        raise InputError(
            f"A ban lasts from a second to {MAX_BAN_YEARS} years. For one without an end, give no length."
        )


def unban(change: Change, player: Player, why: str = "") -> None:
    player.banned, player.ban_reason, player.banned_until = False, None, None
    operator_log.record(change, "unban", why, player)
    _follow_ban(change, player)


def served(session: Session, now: float) -> list[Player]:
    """The players whose bans are due to end."""
    return list(
        session.scalars(select(Player).where(Player.banned_until <= now).order_by(Player.banned_until))
    )


def end_ban(change: Change, player: Player) -> None:
    """Unless a later ban has moved its end."""
    if player.banned_until is not None and player.banned_until <= change.now:
        unban(change, player, "its time was up")


def reset_password(change: Change, player: Player, password_hash: str) -> None:
    accounts.set_password(change, player, password_hash)
    operator_log.record(change, "reset-password", player=player)


def rename(change: Change, player: Player, name: str) -> None:
    names.check_free(change.session, name, player)
    operator_log.record(change, "rename-player", f"from {player.name} to {name}", player)
    player.name, player.folded_name = name, name.lower()
    _announce(change, player)


def delete(change: Change, player: Player, why: str = "") -> None:
    """Leaves a nameless row in their place, so that everyone else's results still have an opponent."""
    session = change.session
    own = entries_of(session, player)
    kept = {entry for entry in own if finality.outlasts_its_account(session, entry)}
    player.deleted, player.host, player.awaiting_approval, player.ban_reason = True, False, False, None
    entries.remove(change, [entry for entry in own if entry not in kept])
    for entry in kept:
        entries.hide(change, entry)
        entry.public, entry.name = False, REMOVED_NAME
    organising.organiser_left(change, player)
    _announce(change, player)
    for entry in session.scalars(select(Entry).where(Entry.player == player)):
        entry.source = entry.author = entry.strategy = ""
        entry.key, entry.stored_bytes = f"erased  {entry.id}", 0  # No client's key has two spaces.
    storage.erase_code(change)
    drafts.erase(session, player)
    progress.erase(session, player)
    news.erase(session, player)
    accounts.set_password(change, player, None)
    player.name = player.folded_name = _placeholder(change, player)
    operator_log.erase_details(change, player)
    operator_log.record(change, "delete-player", why, player)


def entries_of(session: Session, player: Player) -> list[Entry]:
    own = select(Entry).where(Entry.player == player, Entry.status != EntryStatus.REMOVED)
    return list(session.scalars(own.order_by(Entry.id)))


def _placeholder(change: Change, player: Player) -> str:
    name = f"{names.DELETED}-{player.id}"
    while accounts.find_player(change.session, name):  # Such names could once be registered.
        name += "-0"
    return name


def _take_out(change: Change, entry: Entry, action: str) -> None:
    operator_log.record(change, action, f"entry {entry.id}, {entry.name}", entry.player)
    entries.remove(change, [entry])
    entering.standing_changed(change, entry.player)
    change.announce(PlayersChanged())


def _follow_ban(change: Change, player: Player, but_not: Collection[Season] = ()) -> None:
    for season in dict.fromkeys(entry.season for entry in entries_of(change.session, player)):
        if season not in but_not:
            formats.of(season).disqualifications_changed(change, season)
    _announce(change, player)


def _announce(change: Change, player: Player) -> None:
    entering.standing_changed(change, player)
    leagues = change.session.scalars(select(Season.league).where(Season.open))
    change.announce(
        AccountChanged(player.id), PlayersChanged(), ContestChanged(), *map(LeagueChanged, leagues)
    )
