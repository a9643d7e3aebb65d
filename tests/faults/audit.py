"""What must hold after a run, judged from what the server tells any client."""

from collections import Counter

from corehill_arena.protocol import requests, tournaments
from corehill_arena.protocol.messages import MAX_PAGE
from tests.faults.crowd import HILLS, HOLES
from tests.servers import wait_until

_IDS_AND_TIMES = {
    "id",
    "entry",
    "match",
    "revision",
    "at",
    "submitted_at",
    "created_at",
    "started_at",
    "ended_at",
}


def everything(client, request_type, **fields):
    """A whole paged list, oldest first."""
    items = []
    while page := client.call(request_type(limit=MAX_PAGE, before=items[-1].id if items else None, **fields)):
        items += page
    return items[::-1]


def entries_of(players):
    """Each player lists their own, since some are secret."""
    lists = (everything(client, requests.ListEntries, player=name) for name, client in players.items())
    return sorted((entry for entries in lists for entry in entries), key=lambda entry: entry.id)


def check_exactly_once(client, entries, acknowledged):
    stored = [(entry.id, entry.player, entry.name) for entry in entries]
    assert stored == sorted((one.entry, one.player, one.request.name) for one in acknowledged)
    assert not [entry for entry in entries if entry.status in ("waiting", "set_aside")]
    assert client.call(requests.GetQueue()).set_aside == 0
    challenges = Counter(event.entry for event in everything(client, requests.ListHistory))
    assert challenges == Counter(entry.id for entry in entries if _is_challenge(entry))


def checked_order(client, entries, league):
    """The entry ids of a hill's challenges as they applied, held against the rule for joining its line."""
    submitted = {entry.id: entry.submitted_at for entry in entries}
    history = everything(client, requests.ListHistory, league=league)
    latest, joinings = {}, []
    for position, event in enumerate(history):
        joined = (submitted[event.entry], len(history))
        if event.player in latest:
            before, its_position = latest[event.player]
            assert before.entry < event.entry, f"{event.name} overtook its player's {before.name}"
            joined = max(joined, (before.at, its_position))
        latest[event.player] = event, position
        joinings.append(joined)
    assert joinings == sorted(joinings), f"the challenges on {league} did not apply in the order of its line"
    return [event.entry for event in history]


def replay(server, crowd, line_order):
    """Makes the crowd's submissions on `server`, one at a time, and returns its players."""
    players = {name: server.player(name) for name in crowd.players}
    organiser = next(iter(players.values()))
    for creation, _ in crowd.tournaments:
        organiser.call(creation)
    by_entry = {one.entry: one for one in crowd.acknowledged}
    for entry in [*sorted(by_entry.keys() - line_order), *line_order]:
        client = players[by_entry[entry].player]
        _wait_for(client, client.call(by_entry[entry].request).id)
    for creation, starts in crowd.tournaments:
        if starts:
            organiser.call(tournaments.StartTournament(tournament=creation.name))
    server.wait_until_idle()
    return players


def outcome(players, crowd):
    """Every board, every challenge's result and every entry's fate, by name."""
    client = next(iter(players.values()))
    facts = {f"entry {entry.name}": entry for entry in entries_of(players)}
    for hill in HILLS:
        facts[f"board of {hill}"] = client.leaderboard(hill)
        for index, event in enumerate(everything(client, requests.ListHistory, league=hill)):
            facts[f"challenge {index} on {hill}"] = event
    for hole in (None, *HOLES):
        for metric in ("size", "steps"):
            facts[f"board of {hole or 'points'} by {metric}"] = client.leaderboard("course", hole, metric)
    for creation, starts in crowd.tournaments:
        if starts:
            facts[creation.name] = client.call(tournaments.GetTournament(tournament=creation.name))
            assert facts[creation.name].status == "finished"
            pairings = client.call(tournaments.ListPairings(tournament=creation.name))
            facts[f"pairings of {creation.name}"] = sorted(pairings, key=lambda pairing: pairing.id)
    return {name: _plain(fact) for name, fact in facts.items()}


def _is_challenge(entry):
    return entry.league in HILLS and not entry.name.startswith("cup")


def _wait_for(client, entry):
    """Asking is quicker here than subscribing, since announcements keep a quarter of a second apart."""
    wait_until(lambda: client.entry(entry).info.status != "waiting")


def _plain(value):
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    fields = getattr(value, "__struct_fields__", None)
    return (
        {key: _plain(getattr(value, key)) for key in fields if key not in _IDS_AND_TIMES} if fields else value
    )
