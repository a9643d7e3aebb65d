"""Contests as players read them."""

from msgspec import structs
from sqlalchemy import select
from sqlalchemy.orm import Session, selectinload

from corehill_arena.competition import contest_ranking
from corehill_arena.protocol import contests as protocol
from corehill_arena.protocol.statuses import ContestStatus, MatchStatus
from corehill_server.domain.audience import Audience
from corehill_server.domain.contests import lookup, outages, phases, standings
from corehill_server.domain.leagues import recounts
from corehill_server.store.contest_models import Contest


def info(session: Session, contest: Contest) -> protocol.ContestInfo:
    plan = lookup.plan_of(contest)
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
        has_final=standings.counts_a_final(contest),
        final_at=contest.final_at,
        tournament=contest.tournament.name if contest.tournament else None,
        note=_note(session, contest),
        phase=phases.phase_of(contest),
        finished_at=contest.finished_at,
    )


def listed(session: Session, before: int | None, limit: int) -> list[protocol.ContestInfo]:
    found = select(Contest).order_by(Contest.id.desc()).limit(limit)
    found = found.options(selectinload(Contest.seasons), selectinload(Contest.tournament))
    if before is not None:
        found = found.where(Contest.id < before)
    return [info(session, contest) for contest in session.scalars(found).all()]


def detail(session: Session, audience: Audience, contest: Contest) -> protocol.Contest:
    begun = contest.status != ContestStatus.PLANNED
    parts = standings.parts_of(session, contest) if audience.sees_parts(contest) else []
    return protocol.Contest(
        **structs.asdict(info(session, contest)),
        parts=parts,
        formula=contest_ranking.formula(parts) if parts else [],
        standings=standings.ranking(session, audience, contest, parts) if begun else [],
        plan=lookup.plan_of(contest) if audience.is_host else None,
        actions=phases.available_actions(contest) if audience.is_host else [],
        live=audience.live and contest.frozen_at is not None,
    )


def _note(session: Session, contest: Contest) -> str:
    for season in contest.seasons:
        if season.recount and MatchStatus.SET_ASIDE in recounts.match_statuses(session, season):
            return (
                "A match of the hill's recount could not be played. The results wait for a host to retry it."
            )
        if season.recount:
            return "The hill is being recounted, so its scores may still change."
    return contest.note or (outages.describe(contest) if contest.waits_for_host else "")
