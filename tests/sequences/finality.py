"""A finished ranking stays as it is, unless a host disqualifies, bans or unbans someone who took part."""

from typing import NamedTuple

from tests.sequences import boards
from tests.sequences.world import saw


class Record(NamedTuple):
    lines: list
    players: set[int]
    """All who took part, with a line or without."""


def check(world, earlier):
    """Gives the records as they are now, for the next check."""
    rows, records = world.rows, _records(world)
    for (kind, key), record in earlier.items():
        is_reopened = (
            key in world.extended if kind == "contest" else kind == "season" and rows.seasons[key].open
        )
        if record.players & world.judged:
            saw(f"a disqualification in a finished {kind}")
        elif not is_reopened:
            assert (kind, key) in records, f"{kind} {key} is no longer finished"
            assert records[kind, key].lines == record.lines, f"the ranking of finished {kind} {key} changed"
            gone = any(rows.players[one].deleted for one in record.players)
            saw(f"a finished {kind} with a deleted player", gone)
    world.judged.clear()
    world.extended.clear()
    return records


def _records(world):
    rows, records = world.rows, {}
    ids = {player.name: player.id for player in rows.players.values()}

    def players_in(*seasons):
        return {entry.player_id for season in seasons for entry in rows.entries_in(season)}

    def lines_of(season):
        tasks = [None, *rows.tasks_of(season)]
        lines = ((task, line) for task in tasks for line in boards.board(world, season, task))
        return [(task and task.name, ids[line.player], line.rank, line.score) for task, line in lines]

    for contest in (one for one in rows.contests.values() if one.status == "finished"):
        seasons = rows.seasons_of(contest)
        if not any(season.recount for season in seasons):
            page = boards.contest_page(world, contest)
            lines = {ids[one.player]: (one.rank, one.score, one.figures, one.medal) for one in page.standings}
            records["contest", contest.id] = Record([lines, *map(lines_of, seasons)], players_in(*seasons))
            saw("a finished contest with a final", page.has_final)
    for tournament in (one for one in rows.tournaments.values() if one.status == "finished"):
        page = boards.tournament_page(world, tournament)
        lines = [(ids[line.player], line.rank, line.score, line.medal) for line in page.standings]
        winners = [ids[name] for name in page.winners]
        records["tournament", tournament.id] = Record([*lines, winners], {line[0] for line in lines})
    for season in (one for one in rows.seasons.values() if not one.open and not one.contest):
        if not rows.entries_in(season, "waiting"):
            records["season", season.id] = Record(lines_of(season), players_in(season))
    return records
