"""Tournaments as players read them."""

import random
from collections.abc import Collection

from msgspec import structs
from sqlalchemy import desc, or_, select
from sqlalchemy.orm import Session

from corehill_arena.protocol import tournaments as protocol
from corehill_arena.ranking.places import MEDALS
from corehill_arena.tournaments.bouts import Bout, Format, Line, Slot
from corehill_server.domain import matches
from corehill_server.domain.leagues.catalogue import hill_rules
from corehill_server.domain.tournaments import podium, records, rounds, show
from corehill_server.store.models import Entry, Player, StoredMatch
from corehill_server.store.tournament_models import Entrant, Pairing, Tournament

GAMES_ON_AIR = 48


def info(session: Session, tournament: Tournament) -> protocol.TournamentInfo:
    finished = tournament.status == "finished"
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
        note=_hold_up(session, tournament) if tournament.status == "running" else tournament.note,
        title=tournament.title,
        description=tournament.description,
        pace=records.pace_of(tournament) if tournament.pace else None,
        between_rounds=show.is_on(tournament) and tournament.resting_since is not None,
        refuse_copies=tournament.refuse_copies,
        contest=tournament.contest,
    )


def detail(session: Session, viewer: Player | None, tournament: Tournament) -> protocol.Tournament:
    rules = records.rules_of(tournament)
    return protocol.Tournament(
        **structs.asdict(info(session, tournament)),
        standings=_standings(session, viewer, tournament, rules),
        tiebreaks=list(rules.tiebreaks),
        revision=tournament.revision,
        pending=tournament.pending,
        cues=show.cues(session, tournament),
        next_round_at=show.next_round_at(tournament),
    )


def final_ranks(session: Session, tournament: Tournament) -> dict[str, int]:
    """By player, without those who are barred. One that was cancelled has none."""
    if tournament.status != "finished":
        return {}
    entrants = records.entrants_of(session, tournament)
    barred = {entrant.entry.player.name for entrant in entrants if rounds.is_barred(entrant)}
    standings = _standings(session, None, tournament, records.rules_of(tournament))
    return {line.player: line.rank for line in standings if line.player not in barred}


def pairings(session: Session, request: protocol.ListPairings) -> list[protocol.Pairing]:
    tournament = records.find(session, request.tournament)
    query = select(Pairing.revision, Pairing.match_id, *records.BOUT_COLUMNS).where(
        Pairing.tournament_id == tournament.id, Pairing.revision > request.since
    )
    if request.round is not None:
        query = query.where(Pairing.round == request.round)
    if request.seed is not None:
        query = query.where(or_(Pairing.first == request.seed, Pairing.second == request.seed))
    if request.among:
        query = query.where(Pairing.first.in_(request.among), Pairing.second.in_(request.among))
    rules = records.rules_of(tournament)
    rows = session.execute(query.order_by(Pairing.revision).limit(request.limit))
    return [_pairing(rules, Bout._make(bout), revision, match_id) for revision, match_id, *bout in rows]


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
    played = select(Pairing).where(Pairing.tournament_id == tournament.id, Pairing.status == "played")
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
    return (
        f"{tournament.title or tournament.name}, {_title(records.rules_of(tournament).slot(pairing.number))}"
    )


def _standings(
    session: Session, viewer: Player | None, tournament: Tournament, rules: Format
) -> list[protocol.TournamentStanding]:
    """Every viewer asks for these at each change, so they are read as plain rows."""
    rows = session.execute(
        select(*records.LINE_COLUMNS, Entrant.withdrawn, Entrant.player_id, Entrant.entry_id)
        .add_columns(Entry.name, Entry.public, Player.name.label("player"), podium.BARRED.label("barred"))
        .join(Entry, Entry.id == Entrant.entry_id)
        .join(Player, Player.id == Entrant.player_id)
        .where(Entrant.tournament_id == tournament.id)
        .order_by(Entrant.seed)
    ).all()
    lines = [Line(seed, *row[1 : len(records.LINE_COLUMNS)]) for seed, row in enumerate(rows, 1)]

    def standing(rank: int, line: Line) -> protocol.TournamentStanding:
        row = rows[line.seed - 1]
        gone = row.withdrawn or row.barred
        visible = row.public or (viewer is not None and viewer.id == row.player_id)
        return protocol.TournamentStanding(
            rank=rank,
            name=row.name if visible else "(removed)" if tournament.turn else protocol.SECRET_NAME,
            player=row.player,
            score=_plain(line.score),
            entry=row.entry_id if visible else None,
            seed=line.seed,
            wins=line.wins,
            ties=line.ties,
            losses=line.losses,
            tiebreaks={name: _plain(getattr(line, name)) for name in rules.tiebreaks},
            status="withdrawn" if gone else "out" if line.out else "in",
            medal=MEDALS.get(rank) if tournament.status == "finished" and not gone else None,
        )

    placed = rules.ranked([line for line in lines if not rows[line.seed - 1].barred])
    last = rules.ranked([line for line in lines if rows[line.seed - 1].barred])
    return [standing(rank, line) for rank, line in placed] + [
        standing(len(placed) + rank, line) for rank, line in last
    ]


def _hold_up(session: Session, tournament: Tournament) -> str:
    held = session.scalars(rounds.held_bouts(tournament).with_only_columns(Pairing.match_id)).all()
    if not held:
        return ""
    which = f"Match {held[0]}" if len(held) == 1 else f"Match {held[0]} and {len(held) - 1} more"
    return f"{which} could not be played. Round {tournament.round} waits for the server's operator."


def _pairing(rules: Format, bout: Bout, revision: int, match_id: int | None) -> protocol.Pairing:
    return protocol.Pairing(
        id=bout.number,
        revision=revision,
        seeds=(bout.first, bout.second),
        status=bout.status,
        winner=bout.winner,
        wins=(bout.first_wins, bout.second_wins),
        ties=bout.ties,
        match=match_id,
        **rules.slot(bout.number)._asdict(),
    )


def _title(slot: Slot) -> str:
    if slot.bracket == "final":
        return "the grand final" if slot.stage == 1 else "the deciding final"
    return f"round {slot.round}" if slot.bracket == "main" else f"{slot.bracket}' stage {slot.stage}"


def _plain(figure: float) -> int | float:
    return int(figure) if figure == int(figure) else figure
