"""Contests as players read them."""

from msgspec import structs
from sqlalchemy import select
from sqlalchemy.orm import Session

from corehill_arena.protocol import contests as protocol
from corehill_arena.protocol.contests import ContestPart
from corehill_arena.ranking import overall
from corehill_arena.ranking.places import FULL_POINTS, MEDALS
from corehill_arena.ranking.tallies import Tally
from corehill_server.domain.contests import finding, leagues
from corehill_server.domain.leagues import catalogue, hill_events, task_boards
from corehill_server.domain.tournaments import views as tournaments
from corehill_server.store.contest_models import Contest
from corehill_server.store.models import Player


def info(contest: Contest) -> protocol.ContestInfo:
    plan = finding.plan_of(contest)
    return protocol.ContestInfo(
        id=contest.id,
        name=contest.name,
        title=plan.title,
        description=plan.description,
        status=contest.status,
        starts_at=contest.starts_at,
        ends_at=contest.ends_at,
        seconds=contest.ends_at - contest.starts_at
        if contest.ends_at and contest.starts_at
        else plan.seconds,
        frozen_at=contest.frozen_at,
        private=plan.private and not contest.opened,
        has_final=plan.final is not None,
        final_at=contest.final_at,
        tournament=contest.tournament.name if contest.tournament else None,
        note=contest.note,
    )


def detail(session: Session, contest: Contest, for_host: bool, live: bool) -> protocol.Contest:
    begun = contest.status != "planned"
    parts = _parts(session, contest) if begun or for_host else []
    return protocol.Contest(
        **structs.asdict(info(contest)),
        parts=parts,
        formula=overall.formula(parts) if parts else [],
        standings=_standings(session, contest, parts, live) if begun else [],
        plan=finding.plan_of(contest) if for_host else None,
    )


def _parts(session: Session, contest: Contest) -> list[ContestPart]:
    plan = finding.plan_of(contest)
    parts = [
        ContestPart(
            kind="hole" if task.setup.mode == "golf" else "mission",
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
        league = finding.league_of(contest, leagues.HILL)
        game = catalogue.find_season(session, plan.hill.like if contest.status == "planned" else league).game
        parts.append(
            ContestPart(kind="hill", title="The hill", game=game, league=league, points=plan.hill.points)
        )
        if plan.final:
            parts.append(
                structs.replace(parts[-1], kind="tournament", title="The final", points=plan.final.points)
            )
    return parts


def _standings(
    session: Session, contest: Contest, parts: list[ContestPart], live: bool
) -> list[protocol.ContestStanding]:
    results = [_figures(session, contest, part, live) for part in parts]
    hosts = set(session.scalars(select(Player.name).where(Player.host)))
    return [
        protocol.ContestStanding(
            rank=total.rank,
            player=total.player,
            score=float(total.score),
            points=[None if points is None else float(points) for points in total.points],
            figures=[figures.get(total.player) for figures in results],
            host=total.player in hosts,
            medal=MEDALS.get(total.rank) if contest.status == "finished" else None,
        )
        for total in overall.ranking(parts, results)
    ]


def _figures(session: Session, contest: Contest, part: ContestPart, live: bool) -> overall.Figures:
    if part.kind == "tournament":
        final = contest.tournament
        return tournaments.final_ranks(session, final) if final and contest.status == "finished" else {}
    season = catalogue.find_season(session, part.league)
    if part.task:
        return task_boards.figures(session, catalogue.find_task(session, [season], part.task), live)
    return {
        place.entry.player.name: Tally(place.wins, place.ties).points
        for place in (hill_events.board if live else hill_events.shown_board)(session, season)
        if not (place.entry.player.is_house or place.entry.player.banned or place.entry.status == "removed")
    }
