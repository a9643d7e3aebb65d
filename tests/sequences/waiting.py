"""Nothing waits for someone who is gone: everything ends once those who are left do what is asked of them."""

from corehill import requests
from tests.sequences import background, players

MOST_TURNS = 40


def see_off_organisers(world):
    for tournament in world.rows.tournaments.values():
        organiser = world.rows.players.get(tournament.organiser_id)
        if organiser and tournament.status in ("open", "running"):
            players.leave(world, organiser)


def wind_down(world):
    host = world.host()
    while world.server.assembling:
        world.server.assembling.pop().callback(None)
    world.changed()
    assert world.server.has_answered_all(), "a request is never answered"
    for _ in range(MOST_TURNS):
        if any(match.status == "set_aside" for match in world.rows.matches.values()):
            world.send(host, requests.RetryMatches())
        background.play_all_matches(world)
        background.wait(world, 2)
        if not _unfinished(world.rows):
            return
        for contest in world.rows.contests.values():
            _host(world, host, contest)
        for tournament in world.rows.tournaments.values():
            _organise(world, host, tournament)
    raise AssertionError(f"these never end: {_unfinished(world.rows)}")


def _host(world, host, contest):
    offered = world.ask(requests.GetContest(contest=contest.name), host).actions
    if step := next((one for one in ("end", "reveal", "proceed", "final") if one in offered), None):
        world.send(host, requests.RunContest(contest=contest.name, action=step))


def _organise(world, host, tournament):
    """A host looks after the server's own tournaments, and is not asked to rescue a player's."""
    organiser = world.rows.players.get(tournament.organiser_id, host)
    if organiser.banned or organiser.deleted:
        return
    if tournament.status == "open" and tournament.starts_at is None:
        kind = requests.StartTournament if tournament.size > 1 else requests.CancelTournament
        world.send(organiser, kind(tournament=tournament.name))
    elif tournament.status == "running" and tournament.pace and tournament.pace["led_by"] == "organiser":
        world.send(organiser, requests.NextRound(tournament=tournament.name))


def _unfinished(rows):
    tournaments = rows.tournaments.values()
    return [
        *(one.name for one in rows.contests.values() if one.status not in ("planned", "finished")),
        *(one.name for one in tournaments if one.status == "running"),
        *(one.name for one in tournaments if one.status == "open" and one.starts_at is None),
        *(f"the recount of {one.league}" for one in rows.seasons.values() if one.recount),
        *(f"entry {one.id}" for one in rows.entries.values() if one.status == "waiting"),
        *(f"match {one.id}" for one in rows.matches.values() if one.status == "pending"),
    ]
