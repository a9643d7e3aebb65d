"""What operators do to players and entries. Each action writes its own line in the log."""

from sqlalchemy import select

from corehill_server.domain import accounts, names, news, operator_log
from corehill_server.domain.leagues import catalogue, entries, storage
from corehill_server.domain.players import drafts
from corehill_server.domain.tournaments import entering, lifecycle
from corehill_server.store.database import Change
from corehill_server.store.models import Entry, Player
from corehill_server.store.tournament_models import Tournament


def remove_entry(change: Change, entry: Entry) -> None:
    operator_log.record(change, "remove-entry", f"entry {entry.id}, {entry.name}", entry.player)
    entries.remove(change, [entry])
    entering.standing_changed(change, entry.player)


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
    player.banned = True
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
    change.topics |= {"leagues", *(f"league:{one.league}" for one in catalogue.open_seasons(change.session))}
