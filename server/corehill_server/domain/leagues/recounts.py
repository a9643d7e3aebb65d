"""Recounting a contest's hill: the board as it would be if the disqualified entries had never been sent.

Taking a warrior off is not enough, because it has had a say in which warrior each rival kept. So the hill's
challenges are gone through again in order, and any duel that is then missing is played. A frozen board is
recounted in the same way, from the entries that arrived before the freeze.

A large hill takes several transactions. Meanwhile play goes on, and the recount catches up with it.
"""

from collections.abc import Collection, Sequence
from typing import NamedTuple

import msgspec
from msgspec import Struct, structs
from sqlalchemy import select
from sqlalchemy.orm import Session, joinedload

from corehill_arena.competition.hills import lineups, scoring
from corehill_arena.competition.hills.lineups import Fixture, Tallies
from corehill_arena.competition.hills.rules import HillRules
from corehill_arena.competition.hills.scoring import Departure, Member
from corehill_arena.protocol.statuses import EntryStatus, MatchStatus
from corehill_server.domain import accounts
from corehill_server.domain.audience import LIVE, PUBLIC
from corehill_server.domain.events import ContestChanged
from corehill_server.domain.leagues import fixtures, hill_events, same_code
from corehill_server.domain.leagues.catalogue import hill_rules
from corehill_server.store.database import Change
from corehill_server.store.enums import HillEventKind, MatchKind
from corehill_server.store.models import Entry, HillEvent, Player, Season, StoredMatch

RESULTS_AT_ONCE = 20_000
"""How many results one transaction goes through, since other writers wait. A board of 100 has 4,950."""


class Progress(Struct, frozen=True, kw_only=True):
    until: float | None = None
    """The time of the freeze, when it is the frozen board that is recounted."""
    last_event: int = 0
    as_of: float = 0
    board: list[Member] = []
    done: bool = False


class _Step(NamedTuple):
    event: HillEvent
    entry: Entry
    arrived: float


def start(change: Change, season: Season) -> None:
    """Follows any change in which of its entries are disqualified."""
    _save(change, season, starting_point(change.session, season, disqualified(change.session, season)))
    advance(change, season)


def after_challenge(change: Change, event: HillEvent, challenger: Entry) -> None:
    """A warrior that arrived before a freeze belongs on the frozen board, even if later ones overtook it."""
    season = event.season
    if PUBLIC.sees_moment(season, challenger.submitted_at) and not PUBLIC.sees_moment(season, event.as_of):
        if season.recount is None:
            _start_snapshot(change, season)
        advance(change, season)


def after_reveal(change: Change, season: Season) -> None:
    hill_events.drop_snapshots(change, season)
    if season.recount and _progress_of(season).until is not None:
        season.recount = None


def under_way(session: Session) -> Sequence[Season]:
    return session.scalars(select(Season).where(Season.recount.is_not(None)).order_by(Season.id)).all()


def match_statuses(session: Session, season: Season) -> set[MatchStatus]:
    """Of the matches that recounts of this hill have asked for, and not yet had."""
    unplayed = select(StoredMatch.status).where(
        StoredMatch.status.in_([MatchStatus.PENDING, MatchStatus.SET_ASIDE]),
        StoredMatch.league == season.league,
        StoredMatch.kind == MatchKind.CHALLENGE,
        StoredMatch.cause_id.is_(None),
    )
    return set(session.scalars(unplayed.distinct()))


def advance(change: Change, season: Season) -> None:
    """Does the next part of a recount, if one is under way."""
    session = change.session
    while season.recount and MatchStatus.PENDING not in match_statuses(session, season):
        progress, missing = replay(session, season, _progress_of(season), disqualified(session, season), {})
        if not progress.done:
            season.recount = msgspec.to_builtins(progress)
            fixtures.plan(change, season, missing, cause=None, payer=accounts.house(change))
            return
        finish(change, season, progress)
        if progress.until is None and not PUBLIC.sees_moment(season, progress.as_of):
            _start_snapshot(change, season)


def finish(change: Change, season: Season, progress: Progress) -> None:
    kind = HillEventKind.RECOUNT if progress.until is None else HillEventKind.SNAPSHOT
    hill_events.record_recount(change, season, kind, progress.board, progress.until or progress.as_of)
    _save(change, season, None)


def disqualified(session: Session, season: Season) -> set[int]:
    out = (Entry.status == EntryStatus.REMOVED) | Player.banned
    return set(session.scalars(select(Entry.id).join(Player).where(Entry.season_id == season.id, out)))


def starting_point(
    session: Session, season: Season, left_out: Collection[int], until: float | None = None
) -> Progress:
    """The last stored board that the recount cannot alter."""
    start = Progress(until=until)
    counting = {step.event.id for step in _steps(session, season, start, left_out)}
    events = select(HillEvent.id, HillEvent.as_of).where(LIVE.hill_events(season)).order_by(HillEvent.id)
    for event_id, as_of in session.execute(events).all():
        if event_id not in counting:
            break
        start = Progress(until=until, last_event=event_id, as_of=as_of)
    places = hill_events.places_after(session, start.last_event)
    return structs.replace(start, board=[hill_events.member_at(place) for place in places if place.rank])


def replay(
    session: Session, season: Season, progress: Progress, left_out: Collection[int], unstored: Tallies
) -> tuple[Progress, list[Fixture]]:
    """Goes on until it is done, has done enough for now, or lacks results. It then names those matches."""
    rules, tallies, work = hill_rules(season), dict(unstored), 0
    for step in _steps(session, season, progress, left_out):
        if work >= RESULTS_AT_ONCE:
            return progress, []
        needed = _fixtures_for(rules, progress.board, step)
        tallies |= fixtures.finished_tallies(session, [one for one in needed if one not in tallies])
        if missing := [one for one in needed if one not in tallies]:
            return progress, missing
        work += len(needed)
        progress = structs.replace(
            progress,
            last_event=step.event.id,
            as_of=max(progress.as_of, step.arrived),
            board=_board_after(session, rules, progress.board, step, tallies),
        )
    return structs.replace(progress, done=True), []


def _steps(session: Session, season: Season, progress: Progress, left_out: Collection[int]) -> list[_Step]:
    """The events still to go through. A retirement by `;kill` counts only if its submission does."""
    events = select(HillEvent).where(
        HillEvent.season_id == season.id,
        HillEvent.id > progress.last_event,
        HillEvent.kind.in_([HillEventKind.CHALLENGE, HillEventKind.RETIREMENT]),
    )
    steps = []
    for event in session.scalars(events.options(joinedload(HillEvent.cause)).order_by(HillEvent.id)):
        assert event.entry is not None
        submission = event.entry if event.kind == HillEventKind.CHALLENGE else event.cause
        arrived = submission.submitted_at if submission else event.at
        in_time = progress.until is None or arrived <= progress.until
        if in_time and event.entry_id not in left_out and event.cause_id not in left_out:
            steps.append(_Step(event, event.entry, arrived))
    return steps


def _fixtures_for(rules: HillRules, board: list[Member], step: _Step) -> list[Fixture]:
    is_challenge = step.event.kind == HillEventKind.CHALLENGE
    if not is_challenge and rules.seats > 2:
        return []  # Melee scores stay as they are when a member leaves.
    field = [*board, _challenger(step)] if is_challenge else board
    return lineups.fixtures(scoring.owners(field, step.event.policy), rules.seats)


def _board_after(
    session: Session, rules: HillRules, board: list[Member], step: _Step, tallies: Tallies
) -> list[Member]:
    event = step.event
    if event.kind == HillEventKind.CHALLENGE:
        *board, challenger = same_code.marked(session, rules, [*board, _challenger(step)])
        return scoring.after_challenge(rules, board, challenger, tallies, event.ruling, event.policy).board
    return scoring.after_departure(
        rules,
        same_code.marked(session, rules, board),
        {step.entry.id: Departure.RETIRED},
        tallies,
        event.policy,
    ).board


def _challenger(step: _Step) -> Member:
    return Member(id=step.entry.id, player=step.entry.player.owner)


def _start_snapshot(change: Change, season: Season) -> None:
    left_out = disqualified(change.session, season)
    _save(change, season, starting_point(change.session, season, left_out, PUBLIC.cutoff(season)))


def _progress_of(season: Season) -> Progress:
    return msgspec.convert(season.recount, Progress)


def _save(change: Change, season: Season, progress: Progress | None) -> None:
    season.recount = msgspec.to_builtins(progress)
    change.announce(ContestChanged())
