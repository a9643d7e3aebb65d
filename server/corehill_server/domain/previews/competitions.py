"""The cards of a match, a tournament and a contest."""

from sqlalchemy.orm import Session

from corehill_arena.drawing.card import MOST_ROWS, Card, Replay, Row
from corehill_arena.protocol.contests import Contest
from corehill_arena.protocol.records import MatchInfo
from corehill_arena.protocol.statuses import ContestStatus, MatchStatus, TournamentStatus
from corehill_arena.protocol.tournaments import Tournament
from corehill_arena.support.labels import credit, labels
from corehill_server.domain import clips, matches
from corehill_server.domain.audience import PUBLIC
from corehill_server.domain.contests import lookup
from corehill_server.domain.contests import views as contests
from corehill_server.domain.previews.wording import (
    counted,
    figure,
    label,
    leaders,
    machine,
    moment,
    number,
    sentences,
)
from corehill_server.domain.tournaments import records
from corehill_server.domain.tournaments import views as tournaments


def match_card(session: Session, match: int, round: int | None = None, tick: int | None = None) -> Card:
    """`round` counts from 1, as in the page's address. Nothing is simulated, even for an archive's duel."""
    stored = matches.match_with_id(session, match)
    PUBLIC.check_match(session, stored)
    info = matches.match_info(stored)
    names, is_played = labels(info.seats), info.status == MatchStatus.FINISHED
    rows = [
        Row(None, name, credit(seat), number(seat.points) if is_played else "")
        for name, seat in zip(names, info.seats, strict=True)
    ]
    setting = label(machine(info.game), clips.place_of(session, info))
    outcome = _outcome(info, rows) if is_played else "It has no result yet"
    replay = None
    if is_played and not matches.has_removed_entry(stored):
        is_chosen = round is not None or tick is not None
        replay = Replay(info.id, max(0, min(round or 1, info.rounds) - 1) if is_chosen else None, tick)
    return Card(
        title=f"{names[0]}, by {rows[0].note}" if info.task else " vs ".join(names),
        description=sentences(outcome, setting),
        label=setting,
        subtitle=sentences(outcome),
        heading="Match",
        rows=rows,
        replay=replay,
    )


def tournament_card(session: Session, tournament: str) -> Card:
    found = tournaments.detail(session, PUBLIC, records.find(session, tournament))
    has_begun = found.round > 0 and found.status != TournamentStatus.CANCELLED
    rows = [
        Row(one.rank, one.player, one.name, number(one.score)) if has_begun else Row(None, one.player)
        for one in found.standings[:MOST_ROWS]
    ]
    form, state = found.format.replace("-", " "), _tournament_state(found)
    return Card(
        title=found.title or found.name,
        description=sentences(
            f"{machine(found.game)} tournament ({form}) with {counted(found.entrants, 'entrant')}",
            state,
            found.description,
        ),
        label=label(machine(found.game), form),
        subtitle=sentences(state),
        figures=[figure(found.entrants, "entrant"), *([figure(found.rounds, "round")] if has_begun else [])],
        heading="Standings" if has_begun else "Entrants",
        rows=rows,
    )


def contest_card(session: Session, contest: str) -> Card:
    return _contest_card(contests.detail(session, PUBLIC, lookup.find(session, contest)))


def _contest_card(contest: Contest) -> Card:
    rows = [Row(one.rank, one.player, "", number(one.score)) for one in contest.standings[:MOST_ROWS]]
    state, frozen = _contest_state(contest), "" if contest.frozen_at is None else "frozen"
    heading = f"Standings{frozen and f' ({frozen})'}"
    return Card(
        title=contest.title,
        description=sentences(state, f"{heading}: {leaders(rows)}" if rows else "", contest.description),
        label=label("Contest", frozen),
        subtitle=sentences(state, contest.description),
        figures=[figure(len(contest.standings), "player"), figure(len(contest.parts), "part")]
        if rows
        else [],
        heading=heading,
        rows=rows,
    )


def _outcome(info: MatchInfo, rows: list[Row]) -> str:
    if info.task:
        return "Watch this solution run"
    ranked = sorted(zip(info.seats, rows, strict=True), key=lambda pair: -pair[0].points)
    if len(ranked) != 2:
        scores = ", ".join(f"{row.name} {row.figure}" for _, row in ranked)
        return f"Points after {counted(info.rounds, 'round')}: {scores}"
    (best, winner), (second, rival) = ranked
    verb = "beat" if best.points > second.points else "drew with"
    return (
        f"{winner.name}, by {winner.note}, {verb} {rival.name}, by {rival.note}. "
        f"It won {best.wins:,}, tied {best.ties:,} and lost {best.losses:,} "
        f"of {counted(info.rounds, 'round')}"
    )


def _tournament_state(tournament: Tournament) -> str:
    match tournament.status:
        case TournamentStatus.OPEN if tournament.starts_at:
            return f"Open for entries until {moment(tournament.starts_at)}"
        case TournamentStatus.OPEN:
            return "Open for entries"
        case TournamentStatus.RUNNING:
            return f"Round {tournament.round:,} of {tournament.rounds:,}" if tournament.round else "Starting"
        case TournamentStatus.FINISHED:
            return f"Won by {' and '.join(tournament.winners)}" if tournament.winners else "Finished"
    return "Cancelled"


def _contest_state(contest: Contest) -> str:
    """A countdown would be stale at once, so it gives the time itself."""
    assert contest.phase is not None
    winners = [one.player for one in contest.standings if one.medal == "gold"]
    if contest.status == ContestStatus.FINISHED and winners:
        return f"Won by {' and '.join(winners)}"
    if contest.phase.until is None:
        return contest.phase.text
    words = "Ends" if contest.status == ContestStatus.RUNNING else contest.phase.text.removesuffix(" in")
    return f"{words} on {moment(contest.phase.until)}"
