"""Stored matches: planning one, recording its result and reading it back."""

import hashlib
import zlib
from collections.abc import Sequence
from typing import NamedTuple, cast

import msgspec
from sqlalchemy import select
from sqlalchemy.orm import Session, undefer

from corehill_arena.game import Match, ModeName, Result, Settings
from corehill_arena.protocol import records
from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_arena.ranking.tallies import Tally, mean_score, seat_tallies
from corehill_arena.registry import game_named
from corehill_arena.reports import seat_info
from corehill_server.store.database import Change
from corehill_server.store.models import Entry, Player, Seat, Setup, StoredMatch

WITH_RESULT = undefer(StoredMatch.result)
UNPLAYED = (StoredMatch.status == "pending") & (
    StoredMatch.result.is_(None) | StoredMatch.tournament.is_(None)
)
PROBE = "probe"
"""Begins the key of a match that only tests whether a challenger is a copy."""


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
    kind: str,
    league: str,
    setup: Setup,
    seed: int,
    entries: Sequence[Entry],
    cause: Entry | None = None,
    payer: Player | None = None,
    tournament: str | None = None,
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
        status="pending",
    )
    change.session.add(match)
    change.planned_matches = True
    return match


def reopen(change: Change, match: StoredMatch) -> None:
    """Has a match that was set aside played again. Its `error` stays, and marks it as late."""
    match.status, match.finished_at = "pending", None
    change.planned_matches = True
    change.topics |= {"queue", f"match:{match.id}"}


def define(setup: Setup, programs: list[bytes], seed: int) -> Match:
    mode = cast(ModeName, setup.mode)
    return Match(
        game=setup.game, rules=setup.rules, mode=mode, programs=programs, settings=setup.settings, seed=seed
    )


def definition(match: StoredMatch) -> Match:
    return define(match.setup, [seat.entry.code for seat in match.seats], match.seed)


def withhold(match: StoredMatch, result: Result) -> None:
    """Keeps a result, while to every reader the match is still pending."""
    # The match's hash covers the rounds' own hashes, which would be most of the stored bytes.
    rounds = [msgspec.structs.replace(one, state_sha256="") for one in result.rounds]
    match.result = zlib.compress(msgspec.msgpack.encode(msgspec.structs.replace(result, rounds=rounds)))


def record(change: Change, match: StoredMatch, result: Result) -> None:
    withhold(match, result)
    match.status = "finished"
    frozen = match.cause is not None and match.cause.season.frozen_at is not None
    match.listed = match.kind != "judging" and not match.key.startswith(PROBE) and not frozen
    match.finished_at = change.now
    match.round_count = len(result.rounds)
    match.state_sha256 = result.state_sha256
    count_seats(match, result)


def count_seats(match: StoredMatch, result: Result) -> None:
    for seat, tally in zip(match.seats, seat_tallies(result.rounds, len(match.seats)), strict=True):
        seat.wins, seat.ties, seat.losses = tally


def result_of(match: StoredMatch) -> Result | None:
    return unpack(match.result) if match.status == "finished" else None


def unpack(stored: bytes | None) -> Result | None:
    return msgspec.msgpack.decode(zlib.decompress(stored), type=Result) if stored else None


def has_removed_entry(match: StoredMatch) -> bool:
    """Its code is then shown to nobody, so the match can be neither watched nor checked."""
    return any(seat.entry.status == "removed" for seat in match.seats)


def match_info(match: StoredMatch, result: Result | None = None) -> records.MatchInfo:
    """With its `result`, the seats have their mean scores."""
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
                mean_score(result.rounds if result else [], s.seat),
            )
            for s in match.seats
        ],
        rounds=match.round_count,
        finished_at=match.finished_at,
        state_sha256=match.state_sha256,
    )


class Sight(NamedTuple):
    """A match as one reader may have it."""

    info: records.MatchInfo
    match: Match | None
    """None where an entry was removed."""
    result: Result | None
    sealed: bool = False
    """Whether it holds code that the reader may watch, and not read."""

    def detail(self) -> records.MatchDetail:
        match, result = self.match, self.result
        has_secret_cases = match and match.mode == "golf" and match.seed
        return records.MatchDetail(
            info=self.info,
            rounds=result.rounds if result else [],
            verdict=result.verdict if result else None,
            definition=None if has_secret_cases or self.sealed else match,
            private=self.sealed and match is not None,
        )
