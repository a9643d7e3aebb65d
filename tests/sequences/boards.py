"""The boards agree with one another, with the matches that were played, and with a rebuild."""

from corehill_arena.competition.hills import lineups, scoring
from corehill_server.domain import referee
from corehill_server.domain.audience import LIVE, PUBLIC
from corehill_server.domain.contests import lookup
from corehill_server.domain.contests import views as contests
from corehill_server.domain.leagues import catalogue, fixtures, formats
from corehill_server.domain.players import fame
from corehill_server.domain.tournaments import records
from corehill_server.domain.tournaments import views as tournaments
from corehill_server.store.models import Season
from tests.sequences.world import Rows, saw

UNPLAYED = ("waiting", "set_aside")


def board(world, season, task=None, audience=LIVE):
    return world.read(_board, audience, season.id, task and task.name)


def contest_page(world, contest, audience=LIVE):
    return world.read(_contest_page, audience, contest.name)


def tournament_page(world, tournament):
    return world.read(_tournament_page, tournament.name)


def is_out(rows, entry):
    return entry.status == "removed" or rows.players[entry.player_id].banned


def previewed(world):
    """The rank and score of each line of every board that a preview speaks of."""
    rows, lines = world.rows, {}
    for contest in rows.contests.values():
        for line in contest_page(world, contest).standings:
            lines["contest", contest.id, line.player] = line.rank, line.score
    for season in (one for one in rows.seasons.values() if not one.contest):
        for task in [None] if season.format == "hill" else rows.tasks_of(season):
            for line in board(world, season, task):
                lines[season.id, task and task.id, line.player if task else line.entry] = (
                    line.rank,
                    line.score,
                )
    for tournament in (one for one in rows.tournaments.values() if one.status in ("running", "finished")):
        entrants = (one for one in rows.entrants if one.tournament_id == tournament.id)
        barred = {one.seed for one in entrants if is_out(rows, rows.entries[one.entry_id])}
        for line in tournament_page(world, tournament).standings:
            if line.seed not in barred:
                lines["tournament", tournament.id, line.seed] = line.rank, line.score
    return lines


def check(world):
    rows = world.rows
    for season in rows.seasons.values():
        if season.format == "hill":
            _check_hill(world, season)
    for contest in (one for one in rows.contests.values() if one.status != "planned"):
        if not any(season.recount for season in rows.seasons_of(contest)):
            _check_contest(world, contest, LIVE, until=None)
            if contest.frozen_at:
                _check_contest(world, contest, PUBLIC, until=contest.frozen_at)
    for tournament in (one for one in rows.tournaments.values() if one.status == "finished"):
        page = tournament_page(world, tournament)
        golds = {line.player for line in page.standings if line.medal == "gold"}
        assert set(page.winners) == golds, f"{tournament.name} is won by others than its table shows"
        saw("a shared first place", len(golds) > 1)


def check_rebuild(world):
    def compare(change):
        trial = change.session.begin_nested()
        while fame.catch_up(change):
            pass
        change.session.flush()
        before = vars(Rows(change.session))
        referee.rebuild(change)
        change.session.flush()
        for table, rows in vars(Rows(change.session)).items():
            assert rows == before[table], f"a rebuild changes the table {table}"
        trial.rollback()

    world.domain.write(compare)


def _check_hill(world, season):
    rows = world.rows
    lines = {line.entry: (line.rank, line.score) for line in board(world, season)}
    ranked = {entry.id: (entry.rank, entry.score) for entry in rows.entries_in(season, "ranked")}
    assert lines == ranked, f"the board of {season.league} differs from its entries"
    assert len(lines) <= season.hill["places"]
    if season.open:
        gone = [one for one in lines if rows.players[rows.entries[one].player_id].deleted]
        assert not gone, f"{season.league} is open, and keeps a deleted player's warrior"


def _check_contest(world, contest, audience, until):
    """Everyone who entered in time has a line, whose figures are those of the parts' own boards."""
    rows, page = world.rows, contest_page(world, contest, audience)
    seasons = {season.league: season for season in rows.seasons_of(contest)}
    entries = [entry for season in seasons.values() for entry in rows.entries_in(season)]
    counted = [one for one in entries if not is_out(rows, one) and one.submitted_at <= (until or 1e99)]
    entrants = {rows.players[entry.player_id].name for entry in counted} - {"house"}
    assert {line.player for line in page.standings} == entrants, f"{contest.name} ranks the wrong players"
    for column, part in enumerate(page.parts):
        season = seasons[part.league]
        own = {entry.id: entry for entry in counted if entry.season_id == season.id}
        if part.kind == "tournament":
            expected = _final_ranks(world, contest)
        elif part.kind == "hill":
            lines = board(world, season, None, audience)
            expected = {line.player: line.score for line in lines if line.player != "house"}
            if until is None or not any(entry.status in UNPLAYED for entry in own.values()):
                shown = {line.entry: (line.rank, line.score) for line in lines}
                assert shown == _played_again(world, season, own, until), f"{season.league} is miscounted"
        else:
            [task] = (task for task in rows.tasks_of(season) if task.name == part.task)
            expected = _smallest(rows, task, own.values())
            assert {line.player: line.score for line in board(world, season, task, audience)} == expected
        figures = {line.player: line.figures[column] for line in page.standings}
        assert figures == dict.fromkeys(entrants) | expected, f"{contest.name} disagrees with {part.title}"


def _final_ranks(world, contest):
    rows = world.rows
    final = rows.tournaments.get(contest.tournament_id)
    if contest.status != "finished":
        return {}
    entrants = (one for one in rows.entrants if one.tournament_id == final.id)
    fair = {one.seed for one in entrants if not is_out(rows, rows.entries[one.entry_id])}
    return {line.player: line.rank for line in tournament_page(world, final).standings if line.seed in fair}


def _smallest(rows, task, entries):
    passed = (entry for entry in entries if entry.task_id == task.id and entry.status == "passed")
    largest_first = sorted(passed, key=lambda entry: -entry.metrics["size"])
    sizes = {rows.players[entry.player_id].name: entry.metrics["size"] for entry in largest_first}
    return {player: size for player, size in sizes.items() if player != "house"}


def _played_again(world, season, counted, until):
    """The hill from its start, as if only the `counted` entries had been sent."""

    def play(session):
        rules, members = catalogue.hill_rules(session.get(Season, season.id)), []

        def tallies(field):
            return fixtures.finished_tallies(session, lineups.fixtures(scoring.owners(field), rules.seats))

        for event in (one for one in world.rows.hill_events.values() if one.entry_id in counted):
            player = world.rows.players[counted[event.entry_id].player_id]
            has_retired = event.cause_id in counted if event.cause_id else event.at <= (until or 1e99)
            if event.kind == "challenge":
                new = scoring.Member(id=event.entry_id, player=None if player.name == "house" else player.id)
                members = scoring.after_challenge(
                    rules, members, new, tallies([*members, new]), event.ruling
                )[0]
            elif event.kind == "retirement" and has_retired:
                leaving = {event.entry_id: scoring.Departure.RETIRED}
                members = scoring.after_departure(rules, members, leaving, tallies(members))[0]
        return {member.id: (member.rank, member.score) for member in members}

    return world.domain.read(play)


def _board(session, audience, season_id, task):
    season = session.get(Season, season_id)
    return formats.of(season).board(session, audience, season, task, None)


def _contest_page(session, audience, name):
    return contests.detail(session, audience, lookup.find(session, name))


def _tournament_page(session, name):
    return tournaments.detail(session, PUBLIC, records.find(session, name))
