"""A contest's parts, and its overall ranking."""

from collections import defaultdict
from typing import NamedTuple

from msgspec import structs
from sqlalchemy import select
from sqlalchemy.orm import Session

from corehill_arena.competition import contest_ranking
from corehill_arena.competition.formats import format_playing
from corehill_arena.competition.places import FULL_POINTS, MEDALS
from corehill_arena.protocol.contests import ContestPart, ContestStanding
from corehill_arena.protocol.statuses import ContestStatus, EntryStatus, TournamentStatus
from corehill_server.domain.audience import Audience
from corehill_server.domain.contests import leagues, lookup
from corehill_server.domain.leagues import catalogue, hill_events, task_boards
from corehill_server.domain.tournaments import views as tournaments
from corehill_server.store.contest_models import Contest
from corehill_server.store.models import COMPETING, Entry, Player, Season, Task

_UNPLAYED = "Their entry has not been played yet."


class _Results(NamedTuple):
    """Of one part, by player."""

    figures: contest_ranking.Figures
    reasons: dict[str, str]
    """For those who entered it, why they have no figure."""


def parts_of(session: Session, contest: Contest) -> list[ContestPart]:
    plan = lookup.plan_of(contest)
    parts = [
        ContestPart(
            kind=format_playing(task.setup.mode).part,
            title=task.title,
            game=task.setup.game,
            league=task.league,
            task=task.name,
            points=FULL_POINTS,
            written=task.written,
        )
        for task in contest.tasks
    ]
    if plan.hill:
        league = lookup.league_of(contest, leagues.HILL)
        game = catalogue.find_season(
            session, plan.hill.like if contest.status == ContestStatus.PLANNED else league
        ).game
        parts.append(
            ContestPart(kind="hill", title="The hill", game=game, league=league, points=plan.hill.points)
        )
        if plan.final and counts_a_final(contest):
            parts.append(
                structs.replace(parts[-1], kind="tournament", title="The final", points=plan.final.points)
            )
    return parts


def counts_a_final(contest: Contest) -> bool:
    """One that has finished without playing its final out leaves it out of the ranking."""
    if contest.status != ContestStatus.FINISHED:
        return lookup.plan_of(contest).final is not None
    return contest.tournament is not None and contest.tournament.status == TournamentStatus.FINISHED


def ranking(
    session: Session, audience: Audience, contest: Contest, parts: list[ContestPart]
) -> list[ContestStanding]:
    """Everyone who has entered has a line."""
    results = [_results(session, audience, contest, part) for part in parts]
    entrants = {player for part in results for player in part.reasons}
    hosts = set(session.scalars(select(Player.name).where(Player.host)))
    lines = []
    for total in contest_ranking.ranking(parts, [part.figures for part in results], entrants):
        figures = [part.figures.get(total.player) for part in results]
        wins_medals = contest.status == ContestStatus.FINISHED and any(one is not None for one in figures)
        lines.append(
            ContestStanding(
                rank=total.rank,
                player=total.player,
                score=float(total.score),
                points=[None if points is None else float(points) for points in total.points],
                figures=figures,
                host=total.player in hosts,
                medal=MEDALS.get(total.rank) if wins_medals else None,
                reasons=[part.reasons.get(total.player) for part in results],
            )
        )
    return lines


def _results(session: Session, audience: Audience, contest: Contest, part: ContestPart) -> _Results:
    if part.kind == "tournament":
        final = contest.tournament if contest.status == ContestStatus.FINISHED else None
        ranks = tournaments.final_ranks(session, final) if final else {}
        absent = _entered(session, audience, final.season, None).keys() - ranks if final else set()
        return _Results(ranks, dict.fromkeys(absent, "They had no warrior in the final."))
    season = catalogue.find_season(session, part.league)
    task = catalogue.find_task(session, [season], part.task) if part.task else None
    if task:
        figures, reason = task_boards.figures(session, audience, task), "None of their solutions passed."
    else:
        figures, reason = _on_the_hill(session, audience, season)
    reasons = {
        player: _UNPLAYED if statuses & {EntryStatus.WAITING, EntryStatus.SET_ASIDE} else reason
        for player, statuses in _entered(session, audience, season, task).items()
        if player not in figures
    }
    return _Results(figures, reasons)


def _on_the_hill(session: Session, audience: Audience, season: Season) -> tuple[dict[str, int], str]:
    """The players' scores, and why another player has none."""
    board, places = hill_events.board(session, audience, season), catalogue.hill_rules(season).capacity
    scores = {
        place.entry.player.name: place.score
        for place in board
        if not (
            place.entry.player.is_house
            or place.entry.player.banned
            or place.entry.status == EntryStatus.REMOVED
        )
    }
    if len(board) < places:
        return scores, "Their warrior is no longer on the hill."
    return (
        scores,
        f"Only the best {places} warriors stay on the hill and score, and theirs is not among them.",
    )


def _entered(
    session: Session, audience: Audience, season: Season, task: Task | None
) -> dict[str, set[EntryStatus]]:
    rows = select(Player.name, Entry.status).join(Player).distinct()
    rows = rows.where(Entry.season_id == season.id, Entry.task == task, Entry.status != EntryStatus.REMOVED)
    found = defaultdict(set)
    for player, status in session.execute(rows.where(COMPETING, audience.before_freeze())):
        found[player].add(status)
    return found
