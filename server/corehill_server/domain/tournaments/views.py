"""Tournaments as players read them."""

import random
from collections.abc import Collection, Mapping

from msgspec import structs
from sqlalchemy import desc, or_, select
from sqlalchemy.orm import Session

from corehill_arena.competition.places import MEDALS
from corehill_arena.competition.tournaments.bouts import Bout, Format, Line
from corehill_arena.competition.tournaments.stages import BRACKET_TITLES
from corehill_arena.protocol import tournaments as protocol
from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_arena.protocol.statuses import EntrantStatus, PairingStatus, TournamentStatus
from corehill_server.domain import matches
from corehill_server.domain.audience import PUBLIC, Audience
from corehill_server.domain.leagues.catalogue import find_season, hill_rules
from corehill_server.domain.tournaments import outcomes, permissions, podium, records, rounds, show
from corehill_server.store.models import REMOVED_NAME, Entry, Player, Season, StoredMatch
from corehill_server.store.tournament_models import Entrant, Pairing, Tournament

GAMES_ON_AIR = 48


def info(session: Session, tournament: Tournament) -> protocol.TournamentInfo:
    finished = tournament.status == TournamentStatus.FINISHED
    return protocol.TournamentInfo(
        id=tournament.id,
        name=tournament.name,
        league=tournament.season.league,
        game=tournament.season.game,
        format=tournament.format,
        status=tournament.status,
        ranked=tournament.ranked,
        organiser=tournament.organiser.name if tournament.organiser else None,
        entrants=tournament.size,
        max_size=hill_rules(tournament.season).max_size,
        round=tournament.round,
        rounds=tournament.round if finished else records.rules_of(tournament).rounds,
        created_at=tournament.created_at,
        starts_at=tournament.starts_at,
        started_at=tournament.started_at,
        ended_at=tournament.ended_at,
        every=tournament.every,
        winners=podium.winners(session, tournament) if finished else [],
        note=_note_on_running(session, tournament)
        if tournament.status == TournamentStatus.RUNNING
        else tournament.note,
        title=tournament.title,
        description=tournament.description,
        pace=records.pace_of(tournament) if tournament.pace else None,
        between_rounds=show.is_on(tournament) and tournament.resting_since is not None,
        refuse_copies=tournament.refuse_copies,
        contest=tournament.contest,
    )


def listed(session: Session, request: protocol.ListTournaments) -> list[protocol.TournamentInfo]:
    found = select(Tournament).order_by(Tournament.id.desc()).limit(request.limit)
    if request.status is not None:
        if request.status not in protocol.STATUSES:
            raise Refusal(
                ErrorCode.BAD_REQUEST,
                f"There is no status {request.status!r}. Choose from {', '.join(protocol.STATUSES)}.",
            )
        found = found.where(Tournament.status == request.status)
    if request.league is not None:
        found = found.join(Season).where(Season.league == find_season(session, request.league).league)
    if request.before is not None:
        found = found.where(Tournament.id < request.before)
    return [info(session, tournament) for tournament in session.scalars(found).all()]


def detail(session: Session, audience: Audience, tournament: Tournament) -> protocol.Tournament:
    rules = records.rules_of(tournament)
    return protocol.Tournament(
        **structs.asdict(info(session, tournament)),
        standings=_standings(session, audience, tournament, rules),
        tiebreaks=list(rules.tiebreaks),
        revision=tournament.revision,
        pending=tournament.pending,
        cues=show.cues(session, tournament),
        next_round_at=show.next_round_at(tournament),
        brackets={bracket: BRACKET_TITLES[bracket] for bracket in rules.brackets},
        actions=permissions.available_actions(session, audience.player, tournament),
    )


def final_ranks(session: Session, tournament: Tournament) -> dict[str, int]:
    """By player. One that was cancelled has none."""
    is_finished = tournament.status == TournamentStatus.FINISHED
    return {line.player: line.rank for line in in_good_standing(session, tournament)} if is_finished else {}


def in_good_standing(session: Session, tournament: Tournament) -> list[protocol.TournamentStanding]:
    """Its standings, without those who are barred."""
    entrants = records.entrants_of(session, tournament)
    barred = {entrant.entry.player.name for entrant in entrants if rounds.is_barred(entrant)}
    standings = _standings(session, PUBLIC, tournament, records.rules_of(tournament))
    return [line for line in standings if line.player not in barred]


def pairings(session: Session, request: protocol.ListPairings) -> list[protocol.Pairing]:
    tournament = records.find(session, request.tournament)
    query = select(Pairing.revision, Pairing.match_id, *records.BOUT_COLUMNS).where(
        Pairing.tournament_id == tournament.id, Pairing.revision > request.since
    )
    if request.round is not None:
        query = query.where(Pairing.round == request.round)
    if request.seed is not None:
        query = query.where(or_(Pairing.first == request.seed, Pairing.second == request.seed))
    if request.match is not None:
        query = query.where(Pairing.match_id == request.match)
    if request.among:
        query = query.where(Pairing.first.in_(request.among), Pairing.second.in_(request.among))
    rules = records.rules_of(tournament)
    rows = session.execute(query.order_by(Pairing.revision).limit(request.limit)).all()
    tiebreaks = (
        outcomes.tiebreaks(session, tournament, [row.number for row in rows]) if rules.brackets else {}
    )
    return [
        _pairing(rules, Bout._make(bout), revision, match_id, tiebreaks) for revision, match_id, *bout in rows
    ]


def newest_matches(session: Session, name: str, before: int, limit: int) -> list[int]:
    """A page of the ids of a tournament's played matches, or of those of every edition of a series."""
    tournament = records.find(session, name)
    name = tournament.series if tournament.series == records.name_for(name) else tournament.name
    listed = select(StoredMatch.id).where(StoredMatch.listed == True, StoredMatch.id < before)  # noqa: E712
    listed = listed.order_by(StoredMatch.id.desc())
    newest = listed.where(StoredMatch.tournament == Tournament.name).limit(1).scalar_subquery()
    named = Tournament.series if tournament.series == name else Tournament.name
    editions = select(newest.label("newest"), Tournament.name).where(named == name, newest > 0)
    page: list[int] = []
    # Editions can overlap, so each has its own index walked, until the next has nothing new enough.
    for head, edition in session.execute(editions.order_by(desc("newest")).limit(limit)).all():
        if len(page) == limit and head < page[-1]:
            break
        page += session.scalars(listed.where(StoredMatch.tournament == edition).limit(limit))
        page = sorted(page, reverse=True)[:limit]
    return page


def next_game(
    session: Session, name: str, shown: Collection[int], now: float
) -> tuple[StoredMatch, str] | None:
    """Directs a tournament's channel: the latest round first, from its top board down, then repeats."""
    tournament = broadcast_edition(session, name)
    played = select(Pairing).where(
        Pairing.tournament_id == tournament.id, Pairing.status == PairingStatus.PLAYED
    )
    recent = session.scalars(played.order_by(Pairing.number.desc()).limit(GAMES_ON_AIR)).all()
    if not recent:
        return None
    unseen = [pairing for pairing in recent if pairing.match_id not in shown]
    choice = min(unseen, key=lambda one: (-one.round, one.number)) if unseen else random.choice(recent)
    return matches.match_with_id(session, choice.match_id or 0), game_title(tournament, choice)


def broadcast_edition(session: Session, name: str) -> Tournament:
    """A series' channel stays with its last edition until the next one starts."""
    tournament = records.find(session, name)
    if tournament.series == records.name_for(name) and tournament.turn is None:
        started = records.editions(tournament.series).where(Tournament.turn.is_not(None))
        return session.scalar(started.limit(1)) or tournament
    return tournament


def game_title(tournament: Tournament, pairing: Pairing) -> str:
    rules = records.rules_of(tournament)
    return f"{tournament.called}, {rules.stage_title(rules.slot(pairing.number)).lower()}"


def _standings(
    session: Session, audience: Audience, tournament: Tournament, rules: Format
) -> list[protocol.TournamentStanding]:
    """Every viewer asks for these at each change, so they are read as plain rows."""
    rows = session.execute(
        select(*records.LINE_COLUMNS, Entrant.withdrawn, Entrant.player_id, Entrant.entry_id)
        .add_columns(
            Entry.name,
            audience.entries().label("visible"),
            Player.name.label("player"),
            podium.BARRED.label("barred"),
        )
        .join(Entry, Entry.id == Entrant.entry_id)
        .join(Player, Player.id == Entrant.player_id)
        .where(Entrant.tournament_id == tournament.id)
        .order_by(Entrant.seed)
    ).all()
    lines = [Line(seed, *row[1 : len(records.LINE_COLUMNS)]) for seed, row in enumerate(rows, 1)]
    game_records = outcomes.game_records(session, tournament, lines)

    def standing(rank: int, line: Line) -> protocol.TournamentStanding:
        row = rows[line.seed - 1]
        gone = row.withdrawn or row.barred
        return protocol.TournamentStanding(
            rank=rank,
            name=row.name if row.visible else REMOVED_NAME if tournament.turn else protocol.SECRET_NAME,
            player=row.player,
            score=_plain(line.score),
            entry=row.entry_id if row.visible else None,
            seed=line.seed,
            wins=line.wins,
            ties=line.ties,
            losses=line.losses,
            tiebreaks={name: _plain(getattr(line, name)) for name in rules.tiebreaks},
            status=EntrantStatus.WITHDRAWN if gone else EntrantStatus.OUT if line.out else EntrantStatus.IN,
            medal=MEDALS.get(rank) if tournament.status == TournamentStatus.FINISHED and not gone else None,
            record=game_records[line.seed],
        )

    placed = rules.ranked([line for line in lines if not rows[line.seed - 1].barred])
    last = rules.ranked([line for line in lines if rows[line.seed - 1].barred])
    return [standing(rank, line) for rank, line in placed] + [
        standing(len(placed) + rank, line) for rank, line in last
    ]


def _note_on_running(session: Session, tournament: Tournament) -> str:
    held = session.scalars(rounds.held_bouts(tournament).with_only_columns(Pairing.match_id)).all()
    if not held:
        is_abandoned = tournament.pace and records.has_lost_its_organiser(tournament)
        return "Its organiser has left, so it plays on by itself." if is_abandoned else ""
    which = f"Match {held[0]}" if len(held) == 1 else f"Match {held[0]} and {len(held) - 1} more"
    return f"{which} could not be played. Round {tournament.round} waits for the server's operator."


def _pairing(
    rules: Format, bout: Bout, revision: int, match_id: int | None, tiebreaks: Mapping[int, str]
) -> protocol.Pairing:
    slot = rules.slot(bout.number)
    return protocol.Pairing(
        id=bout.number,
        revision=revision,
        seeds=(bout.first, bout.second),
        status=bout.status,
        winner=bout.winner,
        wins=(bout.first_wins, bout.second_wins),
        ties=bout.ties,
        match=match_id,
        stage_title=rules.stage_title(slot),
        tiebreak=tiebreaks.get(bout.number),
        **slot._asdict(),
    )


def _plain(figure: float) -> int | float:
    return int(figure) if figure == int(figure) else figure
