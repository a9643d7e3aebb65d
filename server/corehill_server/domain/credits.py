"""Naming a warrior, with whose it is."""

from corehill_arena.protocol.records import WarriorName
from corehill_server.store.models import Entry


def warrior_name(entry: Entry) -> WarriorName:
    return WarriorName(
        entry=entry.id, name=entry.name, player=entry.player.name, author=entry.credited_author
    )
