"""Reading matches and the queue, and asking for a friendly."""

from sqlalchemy import Select, func, select
from sqlalchemy.orm import Session

from corehill_arena.protocol import requests
from corehill_arena.protocol.messages import MAX_PAGE, ErrorCode, Refusal
from corehill_arena.protocol.records import Lane, MatchDetail, MatchInfo, QueueInfo
from corehill_arena.registry import game_named
from corehill_server.domain import accounts, matches
from corehill_server.domain.leagues import catalogue, entries, judging, privacy, submissions
from corehill_server.domain.tournaments.views import newest_matches
from corehill_server.edge.caller import Caller, Peer
from corehill_server.edge.handlers.entries import admit_submission
from corehill_server.edge.handlers.routing import handles, query, read_as, reads, write_as
from corehill_server.store.database import Change
from corehill_server.store.models import Entry, Player, Seat, StoredMatch


@query(requests.ListMatches, personal=lambda request: request.entry is not None)
def list_matches(session: Session, viewer: Player | None, request: requests.ListMatches) -> list[MatchInfo]:
    ids = session.scalars(_newest_ids(session, viewer, request).limit(request.limit)).all()
    found = select(StoredMatch).where(StoredMatch.id.in_(ids)).order_by(StoredMatch.id.desc())
    return [matches.match_info(match) for match in session.scalars(found).all()]


@reads(requests.GetMatch)
async def get_match(caller: Caller, request: requests.GetMatch) -> MatchDetail:
    return (await visible_match(caller, request.match, request.trial)).detail()


@handles(requests.PlayFriendly)
async def play_friendly(peer: Peer, request: requests.PlayFriendly) -> MatchInfo:
    await admit_submission(peer)

    def plan(change: Change, player: Player) -> MatchInfo:
        season = catalogue.find_open_season(change.session, request.league)
        setup, seed = catalogue.hill_setup(season), catalogue.hill_rules(season).seed
        warriors = catalogue.public_warriors(change.session, season, request.entries)
        game_named(season.game).check_settings("battle", setup.settings, len(warriors))
        key = f"friendly/{season.id}/{'/'.join(map(str, request.entries))}"
        match = matches.match_with_key(change.session, key)
        if match is None or match.status == "set_aside":
            submissions.check_quota(change.session, player, peer.services.limits.waiting_per_player)
        if match and match.status == "set_aside":
            match.payer = player
            matches.reopen(change, match)
        elif match is None:
            match = matches.plan(
                change,
                key=key,
                kind="friendly",
                league=season.league,
                setup=setup,
                seed=seed,
                entries=warriors,
                payer=player,
            )
            change.session.flush()
        return matches.match_info(match)

    return await write_as(peer, plan)


@reads(requests.GetQueue)
async def get_queue(caller: Caller, request: requests.GetQueue) -> QueueInfo:
    scheduler = caller.services.scheduler
    lanes = [
        Lane(kind=claimant.kind, name=claimant.name, running=lane.running, queued=lane.queued)
        for claimant, lane in sorted(scheduler.queue.lanes.items())
        if lane.running or lane.queued
    ]
    workers = scheduler.workers

    def read(session: Session) -> QueueInfo:
        waiting = (
            select(Entry)
            .where(Entry.status == "waiting", ~privacy.AFTER_FREEZE)
            .order_by(Entry.id)
            .limit(MAX_PAGE)
        )
        return QueueInfo(
            workers=workers,
            lanes=lanes,
            submissions=[entries.entry_info(entry) for entry in session.scalars(waiting).all()],
            pending=_count(session, "pending"),
            set_aside=_count(session, "set_aside"),
        )

    return await caller.services.store.read(read)


async def visible_match(caller: Caller, match_id: int, trial: bool) -> matches.Sight:
    if trial:
        kept = caller.kept_trial(match_id) if isinstance(caller, Peer) else None
        if kept is None:
            raise Refusal(
                ErrorCode.NOT_FOUND, f"This connection holds no trial {match_id}. Run the trial again."
            )
        return kept

    def read(session: Session, viewer: Player | None) -> matches.Sight:
        match = matches.match_with_id(session, match_id)
        privacy.check_not_frozen(viewer, match)
        sealed = privacy.any_sealed_from(viewer, (seat.entry for seat in match.seats))
        if match.kind == "judging" and sealed:
            raise Refusal(
                ErrorCode.FORBIDDEN, "This solution is private. Watch it once its source is opened."
            )
        if match.kind == "judging" and not judging.may_see(session, viewer, match.seats[0].entry):
            raise Refusal(
                ErrorCode.FORBIDDEN,
                "A solution's run is shown only to its author and to players who have done at least as well. "
                "Log in, and match it first.",
            )
        definition = None if matches.has_removed_entry(match) else matches.definition(match)
        return matches.Sight(matches.match_info(match), definition, matches.result_of(match), sealed)

    return await read_as(caller, read)


def _count(session: Session, status: str) -> int:
    return session.scalar(select(func.count()).where(StoredMatch.status == status)) or 0


def _newest_ids(session: Session, viewer: Player | None, request: requests.ListMatches) -> Select[int]:
    """Each filter walks one index backwards, so a page costs the same however many matches there are."""
    if (
        sum(
            given is not None for given in (request.league, request.entry, request.player, request.tournament)
        )
        > 1
    ):
        raise Refusal(ErrorCode.BAD_REQUEST, "Give only one of league, entry, player and tournament.")
    before = 2**31 - 1 if request.before is None else request.before
    if request.entry is not None or request.player is not None:
        if request.player is not None:
            seated = Seat.player_id == accounts.player_named(session, request.player).id
        else:
            seated = Seat.entry_id == entries.find_entry(session, viewer, request.entry or 0).id
        listed = select(StoredMatch.listed).where(StoredMatch.id == Seat.match_id).scalar_subquery()
        own = select(Seat.match_id).distinct().where(seated, Seat.match_id < before, listed)
        return own.order_by(Seat.match_id.desc())
    found = select(StoredMatch.id).where(StoredMatch.listed == True, StoredMatch.id < before)  # noqa: E712
    if request.league is not None:
        found = found.where(StoredMatch.league == catalogue.find_season(session, request.league).league)
    if request.tournament is not None:
        page = newest_matches(session, request.tournament, before, request.limit)
        found = select(StoredMatch.id).where(StoredMatch.id.in_(page))
    return found.order_by(StoredMatch.id.desc())
