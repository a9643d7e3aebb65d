"""What operators and hosts do to players and entries. Each action writes its own line in the log."""

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from corehill_arena.diagnostics import InputError
from corehill_arena.protocol.hosting import ListPlayers, PlayerInfo
from corehill_arena.text import printable
from corehill_server.domain import accounts, names, news, operator_log
from corehill_server.domain.leagues import entries, storage
from corehill_server.domain.players import drafts
from corehill_server.domain.tournaments import entering, lifecycle
from corehill_server.store.database import Change
from corehill_server.store.models import Entry, Player, Season
from corehill_server.store.tournament_models import Tournament


def person(session: Session, name: str) -> Player:
    player = accounts.player_named(session, printable(name))
    if player.is_ours:
        raise InputError(f"{player.name} is the server's own account, which nobody can use. Name a player.")
    if player.is_deleted:
        raise InputError(f"{player.name} stands for an account that was deleted. Name a player.")
    return player


def roster(session: Session, request: ListPlayers) -> list[PlayerInfo]:
    count = select(func.count()).where(Entry.player_id == Player.id).scalar_subquery()
    query = select(Player, count).where(
        Player.password_hash.is_not(None),
        Player.folded_name.contains(request.containing.strip().lower(), autoescape=True),
    )
    if request.before is not None:
        query = query.where(Player.id < request.before)
    return [
        PlayerInfo(
            id=one.id,
            name=one.name,
            joined_at=one.created_at,
            host=one.host,
            banned=one.banned,
            entries=entered,
        )
        for one, entered in session.execute(query.order_by(Player.id.desc()).limit(request.limit))
    ]


def remove_entry(change: Change, number: int) -> str:
    """Says what it removed."""
    entry = change.session.get(Entry, number)
    if entry is None:
        raise InputError(f"There is no entry {number}. `corehill leaderboard --json` shows their numbers.")
    what = printable(f"entry {entry.id}, {entry.name} by {entry.player.name}, from {entry.season.league}")
    if entry.status == "removed":
        raise InputError(f"You have already removed {what}.")
    operator_log.record(change, "remove-entry", f"entry {entry.id}, {entry.name}", entry.player)
    entries.remove(change, [entry])
    entering.standing_changed(change, entry.player)
    change.topics.add("players")
    return what


def ban(change: Change, player: Player, remove_entries: bool) -> tuple[int, int]:
    """Returns how many entries were removed, and how many stay. Those still waiting always go."""
    player.banned = True
    own = _entries_of(change, player)
    going = [entry for entry in own if remove_entries or entry.status == "waiting"]
    operator_log.record(change, "ban", f"entries removed: {len(going)}", player)
    entries.remove(change, going)
    _announce(change, player)
    return len(going), len(own) - len(going)


def unban(change: Change, player: Player) -> None:
    player.banned = False
    operator_log.record(change, "unban", player=player)
    _announce(change, player)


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
    player.banned, player.host = True, False
    entries.remove(change, _entries_of(change, player))
    unstarted = select(Tournament).where(Tournament.organiser == player, Tournament.status == "open")
    for tournament in session.scalars(unstarted.where(Tournament.starts_at.is_(None))).all():
        lifecycle.cancel(change, tournament, "Its organiser has left.")
    _announce(change, player)
    for entry in session.scalars(select(Entry).where(Entry.player == player)):
        entry.source = entry.author = entry.strategy = ""
        entry.key, entry.stored_bytes = f"erased  {entry.id}", 0  # No client's key has two spaces.
    storage.erase_code(change)
    drafts.erase(session, player)
    news.erase(session, player)
    accounts.set_password(change, player, None)
    player.name = player.folded_name = _placeholder(change, player)
    operator_log.erase_details(change, player)
    operator_log.record(change, "delete-player", why, player)


def _placeholder(change: Change, player: Player) -> str:
    name = f"{names.DELETED}-{player.id}"
    while accounts.find_player(change.session, name):  # Such names could once be registered.
        name += "-0"
    return name


def _entries_of(change: Change, player: Player) -> list[Entry]:
    return list(
        change.session.scalars(select(Entry).where(Entry.player == player, Entry.status != "removed"))
    )


def _announce(change: Change, player: Player) -> None:
    entering.standing_changed(change, player)
    leagues = change.session.scalars(select(Season.league).where(Season.open))
    change.topics |= {"leagues", "players", *(f"league:{league}" for league in leagues)}
