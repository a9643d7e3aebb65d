"""The report of a challenge, whether a server plays it or a player's own computer."""

from collections.abc import Mapping
from typing import NamedTuple

from msgspec import structs

from corehill_arena.game import Match, Result
from corehill_arena.protocol import records
from corehill_arena.ranking.hill import Member, Outcome
from corehill_arena.ranking.lineups import Fixture
from corehill_arena.ranking.tallies import Tally, mean_score, seat_tallies

HOUSE = "house"
CANDIDATE = 2**31
"""The id of a program on trial: newer than any entry, as a real challenger would be."""


class Who(NamedTuple):
    entry: int | None
    name: str
    player: str
    size: int
    code: bytes


def seat_info(entry: int | None, name: str, player: str, tally: Tally, mean: float | None) -> records.Seat:
    return records.Seat(
        entry=entry, name=name, player=player, points=tally.points, mean_score=mean, **tally._asdict()
    )


def standing(member: Member, entry: int | None, name: str, player: str, size: int) -> records.Standing:
    return records.Standing(
        rank=member.rank,
        name=name,
        player=player,
        score=member.tally.points,
        entry=entry,
        size=size,
        age=member.age,
        **member.tally._asdict(),
    )


def trial_match(
    who: Mapping[int, Who], fixture: Fixture, match: Match, result: Result, number: int, league: str
) -> records.MatchInfo:
    tallies = seat_tallies(result.rounds, len(fixture))
    return records.MatchInfo(
        id=number,
        kind="trial",
        league=league,
        game=match.game,
        mode=match.mode,
        seats=[
            seat_info(one.entry, one.name, one.player, tallies[seat], mean_score(result.rounds, seat))
            for seat, one in enumerate(who[member] for member in fixture)
        ],
        rounds=len(result.rounds),
        state_sha256=result.state_sha256,
    )


def trial_report(
    who: Mapping[int, Who],
    outcome: Outcome,
    shown: list[records.MatchInfo],
    original: records.Original | None,
) -> records.Report:
    """`outcome` is that of a challenge by `CANDIDATE`. The matches are put in the order of the board."""
    board, departures = outcome
    everyone = [*board, *(member for member, _ in departures)]
    own = next(member for member in everyone if member.id == CANDIDATE)
    order = {who[member.id].entry: index for index, member in enumerate(everyone)}
    report = records.Report(
        rank=own.rank if own in board else None,
        score=own.tally.points,
        matches=sorted(shown, key=lambda info: min(order[seat.entry] for seat in info.seats if seat.entry)),
        departures=[
            records.Departure(entry=one.entry, name=one.name, player=one.player, reason=reason)
            for member, reason in departures
            for one in [who[member.id]]
        ],
        standings=[
            standing(member, one.entry, one.name, one.player, one.size)
            for member in board
            for one in [who[member.id]]
        ],
        original=original,
    )
    return annotated(report, who[CANDIDATE].player)


def annotated(report: records.Report, player: str, late: bool = False) -> records.Report:
    """The report, with words for whatever its figures do not explain."""
    notes = []
    if source := report.original:
        whose = f"{source.name} by {source.player}"
        exact = f"It plays exactly as {whose} does, and a copy takes no place. Change how it plays."
        notes.append(exact if source.exact else f"Its code derives from {whose}.")
    duels = [{seat.player for seat in match.seats} for match in report.matches if len(match.seats) == 2]
    if player != HOUSE and {player} in duels and any(pair != {player} for pair in duels):
        notes.append("A duel between one player's warriors does not count: each gets an average instead.")
    if late:
        notes.append("It was ranked without some of these matches, which the server had failed to play.")
    return structs.replace(report, notes=notes)
