"""The report of a challenge, whether a server plays it or a player's own computer."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import TypedDict

from msgspec import structs

from corehill_arena.competition.hills.challenge import Challenge, Judgement
from corehill_arena.competition.hills.hill import HOUSE, Warrior
from corehill_arena.competition.hills.lineups import Fixture, Tallies
from corehill_arena.competition.hills.policies import CURRENT_POLICY, Policy
from corehill_arena.competition.hills.scoring import Member, Ruling
from corehill_arena.competition.margins import combined, margin_of
from corehill_arena.competition.tallies import Tally, mean_score, seat_tallies, total
from corehill_arena.game import Match, Result
from corehill_arena.game.registry import game_named
from corehill_arena.protocol import records
from corehill_arena.support.diagnostics import InputError
from corehill_arena.support.labels import credit

SECRET_SEED = (
    "Each ranked match draws its own starting places from a secret, so that nobody can tune to them. A trial "
    "uses public ones, and its figures differ a little from a submission's."
)


def seat_info(
    entry: int | None,
    name: str,
    player: str,
    tally: Tally,
    seat: int,
    played: tuple[Match, Result] | None,
    author: str = "",
) -> records.Seat:
    """With the match and its result, it has a mean score and a margin."""
    info = records.Seat(
        entry=entry, name=name, player=player, author=author, points=tally.points, **tally._asdict()
    )
    if played is None:
        return info
    match, rounds = played[0], played[1].rounds
    with suppress(InputError):  # A server outlives a plug-in, and still shows its results.
        info = structs.replace(info, margin=margin_of(match, rounds, seat))
    mean = mean_score(rounds, seat)
    return structs.replace(info, mean_score=mean and round(mean, 1), exact_mean_score=mean)


def with_total(report: records.Report, entry: int | None) -> records.Report:
    """`entry` is that of the program's own seats."""
    if not report.matches or any(match.provisional for match in report.matches):
        return report
    whole = total_of(report.matches, entry)
    return structs.replace(report, total=whole, margin=whole.margin if whole.points == report.score else None)


def total_of(matches: Sequence[records.MatchInfo], entry: int | None, folder: str = "") -> records.Total:
    seats = [(seat, len(match.seats)) for match in matches for seat in match.seats if seat.entry == entry]
    tally = total(Tally(seat.wins, seat.ties, seat.losses) for seat, _ in seats)
    margins = [(seat.margin, size) for seat, size in seats if seat.margin is not None]
    margin = combined(margins) if len(margins) == len(seats) else None
    is_quoted = False
    with suppress(InputError):
        is_quoted = any(tally) and game_named(matches[0].game).vocabulary.quotes_percentages
    return records.Total(
        folder=folder,
        matches=len(matches),
        points=tally.points,
        margin=margin,
        percent=_percentages(tally, margin) if is_quoted else None,
        **tally._asdict(),
    )


def totals_of(match: Match, result: Result) -> list[records.Total]:
    """Of each seat in one battle."""
    seats = range(len(match.programs))
    info = trial_match(
        {seat: Warrior(seat, None, "", "", 0, b"") for seat in seats}, tuple(seats), match, result, 0, ""
    )
    return [total_of([info], seat) for seat in seats]


def _percentages(tally: Tally, margin: float | None) -> records.Percentages:
    def in_hundred(count: float) -> float:
        return round(100 * count / sum(tally), 2)

    return records.Percentages(
        wins=in_hundred(tally.wins),
        losses=in_hundred(tally.losses),
        ties=in_hundred(tally.ties),
        score=in_hundred(tally.points),
        margin=None if margin is None else in_hundred(margin),
    )


def standing(
    member: Member, entry: int | None, name: str, player: str, size: int, author: str
) -> records.Standing:
    return records.Standing(
        rank=member.rank,
        name=name,
        player=player,
        author=author,
        score=member.score,
        entry=entry,
        size=size,
        age=member.age,
        **member.tally._asdict(),
    )


class Crown(TypedDict):
    """The fields of a report or a hill's event that say how a challenger stands to the king."""

    took_crown: bool
    tied_with: records.WarriorName | None


def crown(board: Sequence[records.Standing], challenger: int | None) -> Crown:
    """Of several who share first place, the first listed is king. `board` may end after those."""
    if not any(line.entry == challenger and line.rank == 1 for line in board):
        return Crown(took_crown=False, tied_with=None)
    king = records.WarriorName(
        entry=board[0].entry, name=board[0].name, player=board[0].player, author=board[0].author
    )
    return Crown(took_crown=king.entry == challenger, tied_with=None if king.entry == challenger else king)


def trial_match(
    warriors: Mapping[int, Warrior], fixture: Fixture, match: Match, result: Result, number: int, league: str
) -> records.MatchInfo:
    """`match` has the fixture's programs."""
    tallies = seat_tallies(result.rounds, len(fixture))
    return records.MatchInfo(
        id=number,
        kind="trial",
        league=league,
        game=match.game,
        mode=match.mode,
        seats=[
            seat_info(one.entry, one.name, one.player, tallies[seat], seat, (match, result), one.author)
            for seat, one in enumerate(warriors[member] for member in fixture)
        ],
        rounds=len(result.rounds),
        state_sha256=result.state_sha256,
    )


def trial_report(
    challenge: Challenge, tallies: Tallies, judgement: Judgement, shown: list[records.MatchInfo]
) -> records.Report:
    """What a challenge would come to. The matches in `shown` are put in the order of the board."""
    warriors, challenger = challenge.warriors, challenge.challenger
    board, departures = challenge.outcome(tallies, judgement.ruling)
    everyone = [*board, *(member for member, _ in departures)]
    own = next(member for member in everyone if member.id == challenger.id)
    order = {warriors[member.id].entry: index for index, member in enumerate(everyone)}
    original = judgement.original
    standings = [
        standing(member, one.entry, one.name, one.player, one.size, one.author)
        for member in board
        for one in [warriors[member.id]]
    ]
    report = records.Report(
        rank=own.rank if own in board else None,
        score=own.score,
        ranking=challenge.hill.rules.ranking,
        matches=sorted(shown, key=lambda info: min(order[seat.entry] for seat in info.seats if seat.entry)),
        departures=[
            records.Departure(
                entry=one.entry, name=one.name, player=one.player, author=one.author, reason=reason.value
            )
            for member, reason in departures
            for one in [warriors[member.id]]
        ],
        standings=standings,
        members=len(standings),
        **crown(standings, challenger.entry),
        original=original_info(original, judgement.ruling) if original else None,
    )
    notes = notes_on(report, challenger.player)
    if challenge.retired:
        notes.append(
            f"Submitting it would first retire your {', '.join(one.name for one in challenge.retired)}."
        )
    if challenge.hill.rules.secret:
        notes.append(SECRET_SEED)
    return with_total(structs.replace(report, notes=notes), challenger.entry)


def original_info(one: Warrior, ruling: Ruling) -> records.Original:
    return records.Original(
        entry=one.id, name=one.name, player=one.player, author=one.author, exact=ruling == Ruling.COPY
    )


def notes_on(report: records.Report, player: str, policy: Policy = CURRENT_POLICY) -> list[str]:
    """Words for whatever the figures of a challenge by `player` do not explain."""
    notes = []
    if source := report.original:
        whose = f"{source.name} by {credit(source)}"
        exact = f"It plays exactly as {whose} does, and a copy takes no place. Change how it plays."
        notes.append(exact if source.exact else f"Its code derives from {whose}.")
    duels = [{seat.player for seat in match.seats} for match in report.matches if len(match.seats) == 2]
    met_teammate = policy.knows_teammates and player != HOUSE and {player} in duels
    if met_teammate and any(pair != {player} for pair in duels):
        notes.append("A duel between one player's warriors does not count: each gets an average instead.")
    return notes
