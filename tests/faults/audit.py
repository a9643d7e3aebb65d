"""What must hold after a run, judged from the server's answers and, for what it hides, its database."""

import re
from collections import Counter
from contextlib import closing

from sqlalchemy import select
from sqlalchemy.orm import joinedload, undefer

from corehill import requests
from corehill_arena.protocol.messages import MAX_PAGE
from corehill_server.store.database import Database
from corehill_server.store.models import Entry, HillEvent, Player
from tests.faults.leagues import HILLS, HOLES
from tests.faults.people import HOST
from tests.faults.scripts import REPEATABLE, note_tournament

_IDS_AND_TIMES = {"id", "entry", "match", "revision", "at", "created_at", "started_at", "ended_at", "cues"}


class Stored:
    """A server's entries by id, its challenges and its players, at one moment."""

    def __init__(self, server):
        with closing(Database(server.database_url)) as database, database.reading() as session:
            entries = select(Entry).options(undefer(Entry.source), joinedload(Entry.player))
            self.entries = {entry.id: entry for entry in session.scalars(entries)}
            challenges = select(HillEvent.entry_id).where(HillEvent.kind == "challenge")
            self.challenges = Counter(session.scalars(challenges))
            self.players = {player.name: player for player in session.scalars(select(Player))}


def everything(people, request_type, **fields):
    """A whole paged list, oldest first."""
    items = []
    while page := people.call(
        HOST, request_type(limit=MAX_PAGE, before=items[-1].id if items else None, **fields)
    ):
        items += page
    return items[::-1]


def check_exactly_once(people, stored):
    sent = [entry.id for entry in stored.entries.values() if not entry.player.is_ours]
    assert sorted(sent) == sorted(one.entry for one in people.acknowledged)
    for one in people.acknowledged:
        entry = stored.entries[one.entry]
        if one.player not in people.departures:
            assert (entry.player.name, entry.name) == (one.player, one.request.name)
            assert entry.status != "removed", one
        challenges = isinstance(one.request, requests.Submit) and one.request.task is None
        expected = (0, 1) if challenges and entry.status == "removed" else (challenges,)
        assert stored.challenges[entry.id] in expected, one
    imported = [entry.name for entry in stored.entries.values() if entry.imported]
    assert sorted(imported) == sorted(file.stem for folder in people.imports for file in folder.iterdir())
    for entry in stored.entries.values():
        assert entry.status not in ("waiting", "set_aside"), entry.name
        assert not entry.player.is_ours or stored.challenges[entry.id] == (entry.task_id is None), entry.name
    assert people.call(HOST, requests.GetQueue()).set_aside == 0


def check_departures(people, stored):
    banned = {name for name, how in people.departures.items() if "banned" in how}
    assert banned == {name for name, one in stored.players.items() if one.banned and not one.deleted}
    deleted = people.departures.keys() - banned
    assert not deleted & stored.players.keys()
    assert len(deleted) == sum(player.deleted for player in stored.players.values())


def check_order(people, stored, history):
    """Holds a hill's history against the rule for joining its line.

    A submission joins at some time between its arrival and its acknowledgement, or once its player's last
    challenge is over. The server's own warriors are not acknowledged, and are left out.
    """
    acknowledged = {one.entry: one for one in people.acknowledged}
    latest, line_closed_at = {}, 0
    for event in history:
        if event.kind == "challenge" and (one := acknowledged.get(event.entry)):
            before = latest.get(one.player)
            assert not before or before.entry < event.entry, f"{event.name} overtook its player's last"
            free_at = before.at if before else 0
            assert line_closed_at <= max(one.at, free_at), f"{event.name} was overtaken in its line"
            line_closed_at = max(line_closed_at, stored.entries[event.entry].submitted_at, free_at)
            latest[one.player] = event


def outcome(people, stored, crowd, facts):
    """`facts`, with every board, every challenge's result and every entry's fate, by name."""
    facts = dict(facts)
    for one in people.acknowledged:
        entry = stored.entries[one.entry]
        was_played = entry.status != "removed" or stored.challenges[entry.id]
        if was_played and not one.player.startswith(tuple(REPEATABLE)):
            facts[f"entry {one.request.name}"] = entry.status, entry.rank, entry.score, entry.age
    for hill in HILLS:
        facts[f"board of {hill}"] = people.call(HOST, requests.GetLeaderboard(league=hill))
        for index, event in enumerate(everything(people, requests.ListHistory, league=hill)):
            facts[f"event {index} on {hill}"] = event
    for hole in (None, *HOLES):
        for metric in ("size", "steps"):
            board = requests.GetLeaderboard(league="course", task=hole, metric=metric)
            facts[f"board of {hole or 'points'} by {metric}"] = people.call(HOST, board)
    for creation, starts in crowd.tournaments:
        if starts:
            note_tournament(people, creation.name, facts)
    return {name: _plain(fact) for name, fact in facts.items()}


def _plain(value):
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, str):
        return re.sub(r"deleted-\d+", "deleted", value)
    fields = getattr(value, "__struct_fields__", None)
    return (
        {key: _plain(getattr(value, key)) for key in fields if key not in _IDS_AND_TIMES} if fields else value
    )
