"""Stored matches: planning one, recording its result and reading it back."""

import hashlib
import zlib
from collections.abc import Sequence
from typing import NamedTuple, cast

import msgspec
from sqlalchemy import func, select, update
from sqlalchemy.orm import Session, undefer

from corehill_arena.competition.hills.house_results import without_round_hashes
from corehill_arena.competition.hills.reports import seat_info
from corehill_arena.competition.tallies import Tally, seat_tallies
from corehill_arena.game import Match, ModeName, Result, Settings
from corehill_arena.game.registry import game_named
from corehill_arena.protocol import records
from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_arena.protocol.statuses import MatchStatus
from corehill_server.domain import duel_matches
from corehill_server.domain.audience import PUBLIC, Audience
from corehill_server.domain.duel_rows import FIRST_MATCH
from corehill_server.domain.events import MatchChanged, MatchesQueued
from corehill_server.store.database import Change
from corehill_server.store.enums import MatchKind
from corehill_server.store.models import Entry, Player, Seat, Setup, StoredMatch
from corehill_server.support import replaying

MAX_ERROR_LENGTH = 2000
WITH_RESULT = undefer(StoredMatch.result)
UNPLAYED = (StoredMatch.status == MatchStatus.PENDING) & ~StoredMatch.withheld


def find_setup(change: Change, game: str, mode: ModeName, settings: Settings) -> Setup:
    """The stored setup for these settings under today's rules, made if it is new."""
    rules = game_named(game).rules
    digest = hashlib.sha256(msgspec.json.encode([game, rules, mode, settings], order="sorted")).hexdigest()
    setup = change.session.scalar(select(Setup).where(Setup.sha256 == digest))
    if setup is None:
        setup = Setup(sha256=digest, game=game, rules=rules, mode=mode, settings=settings)
        change.session.add(setup)
        change.session.flush()
    return setup


def match_with_key(session: Session, key: str) -> StoredMatch | None:
    return session.scalar(select(StoredMatch).where(StoredMatch.key == key))


def match_with_id(session: Session, match_id: int) -> StoredMatch:
    if match_id >= FIRST_MATCH:
        match = next(iter(duel_matches.find(session, [match_id])), None)
    else:
        match = session.get(StoredMatch, match_id)
    if match is None:
        raise Refusal(
            ErrorCode.NOT_FOUND, f"There is no match {match_id}. Pick one from the list of matches."
        )
    return match


def plan(
    change: Change,
    *,
    key: str,
    kind: MatchKind,
    league: str,
    setup: Setup,
    seed: int,
    entries: Sequence[Entry],
    cause: Entry | None = None,
    payer: Player | None = None,
    tournament: str | None = None,
    probe: bool = False,
) -> StoredMatch:
    """Adds a pending match, which the scheduler picks up once the transaction commits."""
    seats = [Seat(seat=seat, entry=entry, player_id=entry.player_id) for seat, entry in enumerate(entries)]
    match = StoredMatch(
        key=key,
        kind=kind,
        league=league,
        setup=setup,
        seed=seed,
        seats=seats,
        cause=cause,
        payer=payer,
        tournament=tournament,
        probe=probe,
        status=MatchStatus.PENDING,
    )
    change.session.add(match)
    change.announce(MatchesQueued())
    return match


def reopen(change: Change, match: StoredMatch) -> None:
    """Has a match that was set aside played again."""
    match.status, match.retried, match.finished_at = MatchStatus.PENDING, True, None
    change.announce(MatchesQueued(), MatchChanged(match.id, match.cause_id))


def define(setup: Setup, programs: list[bytes], seed: int) -> Match:
    mode = cast(ModeName, setup.mode)
    return Match(
        game=setup.game, rules=setup.rules, mode=mode, programs=programs, settings=setup.settings, seed=seed
    )


def definition(match: StoredMatch) -> Match:
    return define(match.setup, [seat.entry.code for seat in match.seats], match.seed)


def withhold(match: StoredMatch, result: Result) -> None:
    """Keeps a result, while to every reader the match is still pending."""
    match.result, match.withheld = _packed(result), True


def record(change: Change, match: StoredMatch, result: Result) -> None:
    match.result, match.withheld, match.status = _packed(result), False, MatchStatus.FINISHED
    match.listed = PUBLIC.knows_match(match) and match.kind != MatchKind.JUDGING and not match.probe
    match.finished_at = change.now
    match.round_count = len(result.rounds)
    match.state_sha256 = result.state_sha256
    count_seats(match, result)


def set_aside(change: Change, match: StoredMatch, error: str) -> None:
    match.status, match.error, match.finished_at = (
        MatchStatus.SET_ASIDE,
        error[-MAX_ERROR_LENGTH:],
        change.now,
    )


def list_hidden(change: Change, league: str) -> None:
    """Lists the challenges' matches that were recorded while a league's boards were frozen."""
    hidden = update(StoredMatch).where(
        StoredMatch.league == league,
        StoredMatch.kind == MatchKind.CHALLENGE,
        StoredMatch.status == MatchStatus.FINISHED,
        ~StoredMatch.listed,
        ~StoredMatch.probe,
    )
    change.session.execute(hidden.values(listed=True))


def count(session: Session, status: MatchStatus) -> int:
    return session.scalar(select(func.count()).where(StoredMatch.status == status)) or 0


def count_seats(match: StoredMatch, result: Result) -> None:
    for seat, tally in zip(match.seats, seat_tallies(result.rounds, len(match.seats)), strict=True):
        seat.wins, seat.ties, seat.losses = tally


def result_of(match: StoredMatch) -> Result | None:
    return unpack(match.result) if match.status == MatchStatus.FINISHED else None


def whole_result(match: StoredMatch) -> Result | None:
    """An archive keeps no rounds, so its duel is played again, unless its code may no longer be shown."""
    if match.id < FIRST_MATCH:
        return result_of(match)
    return None if has_removed_entry(match) else without_round_hashes(replaying.recall(definition(match)))


def _packed(result: Result) -> bytes:
    return zlib.compress(msgspec.msgpack.encode(without_round_hashes(result)))


def unpack(stored: bytes | None) -> Result | None:
    return msgspec.msgpack.decode(zlib.decompress(stored), type=Result) if stored else None


def has_removed_entry(match: StoredMatch) -> bool:
    """Its code is then shown to nobody, so the match can be neither watched nor checked."""
    return any(seat.entry.is_withdrawn_from_view for seat in match.seats)


def match_info(match: StoredMatch, result: Result | None = None) -> records.MatchInfo:
    """With its `result`, the seats have their mean scores and margins."""
    played = (definition(match), result) if result else None
    task = match.seats[0].entry.task
    return records.MatchInfo(
        id=match.id,
        kind=match.kind,
        status=match.status,
        league=match.league,
        game=match.setup.game,
        mode=match.setup.mode,
        task=task.name if task else None,
        tournament=match.tournament,
        seats=[
            seat_info(
                s.entry.id,
                s.entry.name,
                s.entry.player.name,
                Tally(s.wins, s.ties, s.losses),
                s.seat,
                played,
                s.entry.credited_author,
            )
            for s in match.seats
        ],
        rounds=match.round_count,
        finished_at=match.finished_at,
        state_sha256=match.state_sha256,
    )


class MatchView(NamedTuple):
    """A match as one reader may have it."""

    info: records.MatchInfo
    match: Match | None
    """None where an entry was removed."""
    result: Result | None
    sealed: bool = False
    """Whether it holds code that the reader may watch, and not read."""

    def played(self) -> tuple[Match, Result]:
        """Refuses a match that there is nothing to show of."""
        if self.match is None:
            raise Refusal(
                ErrorCode.FORBIDDEN,
                f"An entry of match {self.info.id} was removed, so it cannot be shown. Watch another.",
            )
        if self.result is None:
            raise Refusal(
                ErrorCode.CONFLICT, f"Match {self.info.id} has not been played. Watch it once it is finished."
            )
        return self.match, self.result

    def detail(self) -> records.MatchDetail:
        match, result = self.match, self.result
        is_shown = match is not None and PUBLIC.sees_seed(match) and not self.sealed
        return records.MatchDetail(
            info=self.info,
            rounds=result.rounds if result else [],
            verdict=result.verdict if result else None,
            definition=match if is_shown else None,
            private=self.sealed and match is not None,
        )


def view(session: Session, audience: Audience, match_id: int) -> MatchView:
    match = match_with_id(session, match_id)
    audience.check_match(session, match)
    shown = None if has_removed_entry(match) else definition(match)
    return MatchView(match_info(match), shown, whole_result(match), is_sealed_from(audience, match))


def is_sealed_from(audience: Audience, match: StoredMatch) -> bool:
    return not all(audience.may_inspect(seat.entry) for seat in match.seats)
