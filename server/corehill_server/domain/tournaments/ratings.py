"""Players' ratings. Ranked tournaments count in the order in which they started, whichever ends first.

A banned or deleted player keeps a rating, since others' rest on it, but it is not shown and takes no rank.
"""

from collections.abc import Collection

from sqlalchemy import Select, delete, func, select
from sqlalchemy.orm import Session, aliased

from corehill_arena.competition.places import shared_ranks
from corehill_arena.competition.tournaments.ratings import Skill, rate
from corehill_arena.protocol.profiles import GameRating, RatingLine, RatingPoint
from corehill_arena.protocol.statuses import TournamentStatus
from corehill_server.domain.tournaments import records
from corehill_server.store.database import Change
from corehill_server.store.models import ACTIVE, Player, Season
from corehill_server.store.tournament_models import Entrant, Rating, RatingStep, Tournament

HISTORY_LENGTH = 200
DECIMALS = 3

_FINISHED = (
    select(Tournament)
    .where(Tournament.ranked, Tournament.status == TournamentStatus.FINISHED)
    .order_by(Tournament.turn)
)
_EXACT_SCORE = Rating.rating - 3 * Rating.uncertainty
"""`Rating.score` is rounded, and so only narrows a search."""


def apply(change: Change, tournament: Tournament) -> None:
    """Rates a finished tournament, and then afresh any that started after it and ended before it."""
    session, game, turn = change.session, tournament.season.game, tournament.turn
    session.execute(delete(RatingStep).where(RatingStep.game == game, RatingStep.turn >= turn))
    for one in session.scalars(
        _FINISHED.join(Season).where(Season.game == game, Tournament.turn >= turn)
    ).all():
        _rate(session, one)


def rebuild(change: Change) -> None:
    for table in (RatingStep, Rating):
        change.session.execute(delete(table))
    for tournament in change.session.scalars(_FINISHED).all():
        _rate(change.session, tournament)


def board(session: Session, game: str, offset: int, limit: int) -> list[RatingLine]:
    query = _shown(game).order_by(Rating.score.desc(), _EXACT_SCORE.desc(), Rating.player_id)
    rows = session.scalars(query.offset(offset).limit(limit)).all()
    ranks = shared_ranks([_exact_score(row) for row in rows])
    top = _rank(session, rows[0]) if rows else 0
    return [
        RatingLine(
            rank=top if rank == 1 else offset + rank,
            name=row.player.name,
            player=row.player.name,
            score=row.score,
            rating=round(row.rating, DECIMALS),
            uncertainty=round(row.uncertainty, DECIMALS),
            tournaments=row.tournaments,
        )
        for row, rank in zip(rows, ranks, strict=True)
    ]


def of_player(session: Session, player: Player) -> list[GameRating]:
    if not player.is_active:
        return []
    return [
        GameRating(
            game=row.game,
            rank=_rank(session, row),
            score=row.score,
            rating=round(row.rating, DECIMALS),
            uncertainty=round(row.uncertainty, DECIMALS),
            tournaments=row.tournaments,
            history=_history(session, row),
        )
        for row in session.scalars(
            select(Rating).where(Rating.player_id == player.id).order_by(Rating.game)
        ).all()
    ]


def _rate(session: Session, tournament: Tournament) -> None:
    game = tournament.season.game
    entrants, history = records.entrants_of(session, tournament), records.history(session, tournament)
    players = {entrant.seed: entrant.player_id for entrant in entrants}
    leavers = [
        entrant.seed for entrant in entrants if entrant.withdrawn and records.rates_missed_games(tournament)
    ]
    missed = {seed: records.rules_of(tournament).games_missed(seed, history) for seed in leavers}
    latest = _latest_steps(session, game, players.values())
    skills = {
        seed: Skill(step.rating, step.uncertainty) if (step := latest.get(player_id)) else Skill()
        for seed, player_id in players.items()
    }
    stored = select(Rating).where(Rating.game == game, Rating.player_id.in_(players.values()))
    rows = {row.player_id: row for row in session.scalars(stored)}
    for seed, skill in rate(skills, history, missed).items():
        player_id = players[seed]
        count = latest[player_id].tournaments + 1 if player_id in latest else 1
        row = rows.get(player_id) or Rating(player_id=player_id, game=game)
        row.rating, row.uncertainty = skill
        row.score, row.tournaments = round(skill.score, DECIMALS), count
        session.add(row)
        session.add(
            RatingStep(
                player_id=player_id, game=game, turn=tournament.turn, tournaments=count, **skill._asdict()
            )
        )


def _latest_steps(session: Session, game: str, player_ids: Collection[int]) -> dict[int, RatingStep]:
    other = aliased(RatingStep)
    last_turn = select(func.max(other.turn)).where(other.player_id == Player.id, other.game == game)
    steps = (
        select(RatingStep)
        .join(Player)
        .where(Player.id.in_(player_ids), RatingStep.game == game)
        .where(RatingStep.turn == last_turn.scalar_subquery())
    )
    return {step.player_id: step for step in session.scalars(steps)}


def _shown(game: str) -> Select[Rating]:
    return select(Rating).join(Player).where(Rating.game == game, ACTIVE)


def _exact_score(row: Rating) -> float:
    return Skill(row.rating, row.uncertainty).score


def _rank(session: Session, row: Rating) -> int:
    ahead = _shown(row.game).where(Rating.score >= row.score, _exact_score(row) < _EXACT_SCORE)
    return 1 + (session.scalar(ahead.with_only_columns(func.count())) or 0)


def _history(session: Session, row: Rating) -> list[RatingPoint]:
    steps = session.execute(
        select(Tournament.name, Tournament.started_at, Tournament.size, Entrant.place)
        .add_columns(RatingStep.rating, RatingStep.uncertainty)
        .join(Tournament, Tournament.turn == RatingStep.turn)
        .join(Entrant, (Entrant.tournament_id == Tournament.id) & (Entrant.player_id == row.player_id))
        .where(RatingStep.player_id == row.player_id, RatingStep.game == row.game)
        .order_by(RatingStep.turn.desc())
        .limit(HISTORY_LENGTH)
    ).all()
    return [
        RatingPoint(
            tournament=name,
            at=at,
            place=place,
            entrants=size,
            rating=round(rating, DECIMALS),
            uncertainty=round(uncertainty, DECIMALS),
        )
        for name, at, size, place, rating, uncertainty in reversed(steps)
    ]
