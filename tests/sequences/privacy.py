"""No secret shows. What is secret is worked out here from what has happened, without asking an `Audience`."""

import re
from typing import NamedTuple

from corehill import requests
from tests.sequences.world import saw

_MARK = re.compile(r"(?:name|notes|text|person|hole|secret)-\d+")
_WORDS, _SOURCE = {"name", "notes", "text"}, {"notes", "text", "code"}
_ALL = _WORDS | _SOURCE


class Sent(NamedTuple):
    mark: str
    """The number in its name and comments. A warrior that is carried to a new season keeps it."""
    to_tournament: bool
    in_private: bool


def check(world, most):
    """A guest or a player lists the entries, and asks `most` of the other possible questions."""
    rows = world.rows
    viewer = world.choose([None, *rows.active()])
    _note_new_entries(world)
    hidden = {entry.id: _hidden_parts(world, entry, viewer) for entry in rows.entries.values()}
    marks = [
        (f"{part}-{sent.mark}", part in hidden[one]) for one, sent in world.sent.items() for part in _ALL
    ]
    secrets = {mark for mark, _ in marks} - {mark for mark, is_hidden in marks if not is_hidden}
    secrets |= {*world.erased_names, "secret-0000000000"}
    if not (viewer and viewer.host):
        planned = (
            one for one in rows.contest_tasks.values() if rows.contests[one.contest_id].status == "planned"
        )
        secrets |= {task.title for task in planned}
    questions = _questions(rows, hidden)
    for request in [requests.ListEntries(limit=200), *world.lot.sample(questions, min(most, len(questions)))]:
        answer = world.ask(request, viewer)
        shown = secrets.intersection(_MARK.findall(repr(answer)))
        assert not shown, f"{request} shows {shown} to {viewer.name if viewer else 'a guest'}: {answer}"
        if answer and isinstance(request, requests.GetMatch):
            has_secret = any("code" in hidden[seat.entry] for seat in answer.info.seats)
            assert not (has_secret and answer.definition), (
                f"{request} shows a secret program's code: {answer}"
            )
            is_withheld = rows.matches[request.match].withheld
            assert not (is_withheld and answer.rounds), f"{request} shows a result before its broadcast"


def _note_new_entries(world):
    rows = world.rows
    for entry in rows.entries.values():
        if entry.id not in world.sent and (mark := re.search(r"text-(\d+)", entry.source)):
            copies = {one: sent for one, sent in world.sent.items() if sent.mark == mark[1]}
            if any(one in world.opened for one in copies):
                world.opened.add(entry.id)
            in_private = rows.seasons[entry.season_id].private or any(
                one.in_private for one in copies.values()
            )
            world.sent[entry.id] = Sent(mark[1], " key-" in entry.key, in_private)


def _hidden_parts(world, entry, viewer):
    rows, sent = world.rows, world.sent.get(entry.id)
    if sent is None or (viewer and viewer.id == entry.player_id):
        return set()
    season = rows.seasons[entry.season_id]
    played_in = [rows.tournaments[one.tournament_id] for one in rows.entrants if one.entry_id == entry.id]
    is_after_freeze = season.frozen_at and entry.submitted_at > season.frozen_at
    saw("an entry sent during a freeze", is_after_freeze)
    # A player may always watch their own challenge, and so sees whom it met.
    has_met = viewer and _has_challenged(rows, viewer, entry)
    if (
        (is_after_freeze and not has_met)
        or (sent.to_tournament and not any(one.turn for one in played_in))
        or entry.status == "removed"
        or rows.players[entry.player_id].deleted
    ):
        return _ALL
    contest = rows.contest_of(season)
    is_private = sent.in_private and not (contest and contest.opened)
    is_in_show = sent.to_tournament and any(one.pace and one.status == "running" for one in played_in)
    is_sealed = is_in_show or (is_private and entry.id not in world.opened)
    return (_SOURCE if is_sealed else set()) | (_WORDS if entry.hidden else set())


def _has_challenged(rows, player, entry):
    causes = (rows.matches[seat.match_id].cause_id for seat in rows.seats if seat.entry_id == entry.id)
    return any(cause and rows.entries[cause].player_id == player.id for cause in causes)


def _questions(rows, hidden):
    questions = [
        requests.ListMatches(),
        requests.ListHistory(),
        requests.ListTournaments(),
        requests.ListLeagues(),
        requests.GetHallOfFame(),
        requests.ListRatings(),
        requests.ListNews(),
        *(requests.GetContest(contest=one.name) for one in rows.contests.values()),
        *(requests.GetTournament(tournament=one.name) for one in rows.tournaments.values()),
    ]
    for player in rows.players.values():
        questions += [requests.GetProfile(player=player.name), requests.ListNews(player=player.name)]
    for season in rows.seasons.values():
        which = {"league": season.league, "season": season.number}
        if season.format == "hill":
            questions += [requests.GetMatrix(**which), requests.ListHistory(**which)]
        questions += [requests.GetLeaderboard(**which, task=task.name) for task in rows.tasks_of(season)]
    for entry in filter(hidden.get, rows.entries):
        questions += [requests.GetEntry(entry=entry), requests.ListMatches(entry=entry)]
    with_secrets = {seat.match_id for seat in rows.seats if hidden[seat.entry_id]}
    return questions + [requests.GetMatch(match=match) for match in sorted(with_secrets)]
