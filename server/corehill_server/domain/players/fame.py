"""The hall of fame. Reigns are derived from the hills' events as they come, so reading it scans nothing."""

from sqlalchemy import delete, func, select
from sqlalchemy.orm import Session

from corehill_arena.competition.hills.hill import BOT
from corehill_arena.competition.hills.scoring import Ruling
from corehill_arena.protocol import profiles
from corehill_server.domain import outbox
from corehill_server.domain.audience import Audience
from corehill_server.domain.events import KingChanged
from corehill_server.domain.leagues import catalogue, entries, hill_events
from corehill_server.store.database import Change
from corehill_server.store.enums import HillEventKind
from corehill_server.store.models import HILL_SEASONS, Entry, HillEvent, HillPlace, Player, Season
from corehill_server.store.player_models import Reign

EVENTS_AT_ONCE = 500

_HONOURED = Entry.public & Entry.player.has(~Player.banned & (Player.name != BOT))
# After an event. Of several who share first place, the first listed is king.
_KING = (
    select(HillPlace.entry_id)
    .where(HillPlace.event_id == HillEvent.id, HillPlace.rank == 1)
    .order_by(HillPlace.position, HillPlace.age.desc())
    .limit(1)
    .scalar_subquery()
)


def catch_up(change: Change, quietly: bool = False) -> bool:
    """Follows the events that no reign has seen yet, and tells whether more are left."""
    session = change.session
    seen = select(func.coalesce(func.max(Reign.last_event_id), 0)).scalar_subquery()
    events = session.execute(
        select(HillEvent, _KING)
        .where(HillEvent.id > seen, HillEvent.kind != HillEventKind.SNAPSHOT)
        .order_by(HillEvent.id)
        .limit(EVENTS_AT_ONCE)
    ).all()
    for event, king_id in events:
        event_id, season_id, at = event.id, event.season_id, event.at
        if reign := _reigning(session, season_id):
            reign.last_event_id = event_id
            if reign.entry_id == king_id:
                reign.defences += _is_defence(event, reign)
                continue
            reign.ended_at = at
        change.announce(KingChanged())
        if king_id is not None:
            session.add(
                Reign(
                    first_event_id=event_id,
                    last_event_id=event_id,
                    season_id=season_id,
                    entry_id=king_id,
                    crowned_at=at,
                    defences=0,
                )
            )
            if not quietly:
                _announce(change, session.get_one(Entry, king_id), event)
    return len(events) == EVENTS_AT_ONCE


def rebuild(change: Change) -> None:
    change.session.execute(delete(Reign))
    while catch_up(change, quietly=True):
        pass


def king_of(session: Session, audience: Audience, season: Season) -> int | None:
    latest = hill_events.latest(session, audience, season)
    king: int | None = session.scalar(select(_KING).select_from(HillEvent).where(HillEvent.id == latest))
    return king


def hall(session: Session, audience: Audience, league: str | None, limit: int) -> profiles.HallOfFame:
    if league is None:
        seasons = list(
            session.scalars(
                select(Season).where(HILL_SEASONS, Season.contest.is_(None)).order_by(Season.position)
            )
        )
    else:
        catalogue.hill_rules(catalogue.find_season(session, league))
        seasons = [one for one in catalogue.seasons_of(session, league.lower()) if audience.sees_latest(one)]
    reigns: list[Reign] = []
    veterans: list[Entry] = []
    # Newest first among equals, as the indexes run backwards: an age limit makes very many equal.
    for season in seasons:
        longest = select(Reign).where(Reign.season_id == season.id, Reign.defences > 0)
        longest = longest.where(Reign.entry.has(_HONOURED)).order_by(
            Reign.defences.desc(), Reign.first_event_id.desc()
        )
        reigns += session.scalars(longest.limit(limit))
        if league is None and catalogue.hill_rules(season).is_archive:
            continue  # Nobody falls off, so its members would soon fill the list.
        oldest = select(Entry).where(Entry.season_id == season.id, Entry.age > 0, _HONOURED)
        veterans += session.scalars(oldest.order_by(Entry.age.desc(), Entry.id.desc()).limit(limit))
    reigns.sort(key=lambda reign: (-reign.defences, -reign.first_event_id))
    veterans.sort(key=lambda entry: (-(entry.age or 0), -entry.id))
    kings = (_reigning(session, season.id) for season in seasons if season.open)
    return profiles.HallOfFame(
        kings=[_describe(reign) for reign in kings if reign],
        reigns=[_describe(reign) for reign in reigns[:limit]],
        longest_lived=[entries.entry_info(audience, entry) for entry in veterans[:limit]],
    )


def _announce(change: Change, king: Entry, event: HillEvent) -> None:
    """Seeding, imports and carrying warriors over may pass the crown on many times, and are not told."""
    # On an archive, the events of challengers that were ranked together all have the last one's king.
    own = hill_events.of_entry(change.session, king)
    cause = king if own and own.id > event.id else event.entry
    if not (cause and (cause.player.is_house or (cause.carried and event.kind == HillEventKind.CHALLENGE))):
        outbox.new_king(change, king, event.at)


def _is_defence(event: HillEvent, reign: Reign) -> bool:
    if event.kind != HillEventKind.CHALLENGE or event.entry is None:
        return False
    challenger = event.entry.player
    from_teammate = (
        event.policy.knows_teammates and challenger is reign.entry.player and not challenger.is_house
    )
    return event.ruling == Ruling.COUNTED and not from_teammate


def _reigning(session: Session, season_id: int) -> Reign | None:
    latest = select(Reign).where(Reign.season_id == season_id).order_by(Reign.first_event_id.desc())
    reign = session.scalar(latest.limit(1))
    return reign if reign and reign.ended_at is None else None


def _describe(reign: Reign) -> profiles.Reign:
    return profiles.Reign(
        league=reign.season.league,
        season=reign.season.number,
        entry=reign.entry_id,
        name=reign.entry.name,
        player=reign.entry.player.name,
        author=reign.entry.credited_author,
        crowned_at=reign.crowned_at,
        ended_at=reign.ended_at or reign.season.ended_at,
        defences=reign.defences,
    )
