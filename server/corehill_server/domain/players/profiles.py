"""A player's public record."""

from sqlalchemy import case, func, select
from sqlalchemy.orm import Session, aliased

from corehill_arena.competition.formats import FORMATS
from corehill_arena.competition.places import HIGHER_IS_BETTER, MEDALS
from corehill_arena.protocol.profiles import Medal, Profile
from corehill_arena.protocol.records import EntryInfo
from corehill_arena.protocol.statuses import EntryStatus
from corehill_server.domain.audience import Audience
from corehill_server.domain.contests import medals as contest_medals
from corehill_server.domain.leagues import catalogue, entries
from corehill_server.domain.players import rivalries
from corehill_server.domain.tournaments import podium, ratings
from corehill_server.store.models import COMPETING, Best, Entry, Player, Season, Task

PAST_WARRIORS = 20


def profile(session: Session, audience: Audience, player: Player, rival: Player | None) -> Profile:
    return Profile(
        player=player.name,
        player_id=player.id,
        joined_at=player.created_at,
        ratings=ratings.of_player(session, player),
        warriors=_warriors(session, audience, player),
        medals=medals_of(session, player),
        head_to_head=rivalries.of_player(session, player, rival),
        contest_medals=contest_medals.of_player(session, player),
    )


def medals_of(session: Session, player: Player) -> list[Medal]:
    """Those of tournaments, holes and missions, with gold first."""
    medals = [*podium.medals_of(session, player), *_task_medals(session, player)]
    return sorted(medals, key=lambda medal: list(MEDALS.values()).index(medal.medal))


def _warriors(session: Session, audience: Audience, player: Player) -> list[EntryInfo]:
    # A player's past may be huge, so the search starts from the hills.
    seasons = catalogue.open_seasons(session)
    # An archive's thousands of imports are listed under their authors.
    archives = [
        one.id for one in seasons if one.league_format.has_hill and catalogue.hill_rules(one).is_archive
    ]
    own = ~(Entry.imported & Entry.season_id.in_(archives))
    members = select(Entry.id, Entry.player_id).where(
        Entry.status == EntryStatus.RANKED, Entry.season_id.in_([one.id for one in seasons]), own
    )
    placed = [entry_id for entry_id, owner in session.execute(members) if owner == player.id]
    current = select(Entry).where(Entry.id.in_(placed)).order_by(Entry.rank, Entry.id)
    past = select(Entry).where(
        Entry.player_id == player.id, Entry.public, own, Entry.id.not_in(placed), audience.entries()
    )
    found = [*session.scalars(current), *session.scalars(past.order_by(Entry.id.desc()).limit(PAST_WARRIORS))]
    return [entries.entry_info(audience, entry) for entry in found]


def _task_medals(session: Session, player: Player) -> list[Medal]:
    if player.is_ours or player.banned:
        return []
    other = aliased(Best)
    upward = [metric for metric, higher in HIGHER_IS_BETTER.items() if higher]
    ahead = select(func.count()).where(
        other.task_id == Best.task_id,
        other.metric == Best.metric,
        other.player_id == Player.id,
        COMPETING,
        case((Best.metric.in_(upward), other.value > Best.value), else_=other.value < Best.value),
    )
    rows = session.execute(
        select(ahead.scalar_subquery() + 1, Season.format, Season.league, Task.name, Best.metric)
        .select_from(Best)
        .join(Task)
        .join(Season)
        .where(Best.player_id == player.id, Task.open, Season.open, Season.contest.is_(None))
        .order_by(Season.position, Task.position, Best.metric)
    )
    return [
        Medal(
            medal=MEDALS[rank],
            kind=FORMATS[form].part,
            league=league,
            name=name,
            metric=metric,
        )
        for rank, form, league, name, metric in rows
        if rank in MEDALS
    ]
