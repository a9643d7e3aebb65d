"""Organising, entering and reading tournaments."""

from sqlalchemy import select
from sqlalchemy.orm import Session

from corehill_arena.game import Settings
from corehill_arena.protocol import tournaments as protocol
from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_arena.protocol.records import Receipt
from corehill_arena.protocol.tournaments import TournamentInfo
from corehill_server.domain import door, operator_log, referee
from corehill_server.domain.leagues import catalogue, originality, submissions
from corehill_server.domain.tournaments import entering, lifecycle, records, show, views
from corehill_server.edge.caller import Peer
from corehill_server.edge.handlers.entries import admit_submission, store_as
from corehill_server.edge.handlers.routing import command, handles, never, query, read_as, write_as
from corehill_server.store.database import Change
from corehill_server.store.models import Player, Season
from corehill_server.store.tournament_models import Tournament


@handles(protocol.CreateTournament)
async def create_tournament(peer: Peer, request: protocol.CreateTournament) -> TournamentInfo:
    terms = lifecycle.Terms(
        name=request.name,
        league=request.league,
        format=request.format,
        starts_at=request.starts_at,
        rounds=request.rounds,
        ranked=request.ranked,
        title=request.title,
        description=request.description,
        pace=request.pace,
        refuse_copies=request.refuse_copies,
    )

    def create(change: Change, player: Player) -> TournamentInfo:
        if request.ranked:
            door.require_host(player)
        tournament = lifecycle.create_for_player(change, player, terms, request.key, peer.services.limits)
        if change.topics:  # A repeat changes nothing.
            _log(change, player, "create", f"{tournament.name}, {'ranked' if request.ranked else 'unranked'}")
        return views.info(change.session, tournament)

    return await write_as(peer, create)


@handles(protocol.EnterTournament)
async def enter_tournament(peer: Peer, request: protocol.EnterTournament) -> Receipt:
    await admit_submission(peer)
    services = peer.services

    def read(session: Session) -> tuple[str, str, Settings]:
        tournament = records.find(session, request.tournament)
        return tournament.name, tournament.season.game, catalogue.hill_setup(tournament.season).settings

    edition, game, settings = await services.store.read(read)
    program = await services.assembling.run(submissions.prepare, game, request.source, request.name, settings)

    def check(session: Session, viewer: Player | None) -> None:
        tournament = records.find(session, edition)
        if tournament.refuse_copies and tournament.status == "open":
            originality.refuse_copy(session, viewer, tournament.season, program)

    await read_as(peer, check)
    entry = await store_as(
        peer, lambda change, player: entering.enter(change, player, edition, request.key, program)
    )
    return Receipt(id=entry.id, name=entry.name, warnings=program.assembly.diagnostics)


@command(protocol.WithdrawFromTournament)
def withdraw(change: Change, player: Player, request: protocol.WithdrawFromTournament) -> None:
    entering.withdraw(change, player, records.find(change.session, request.tournament))


@command(protocol.StartTournament)
def start_tournament(change: Change, player: Player, request: protocol.StartTournament) -> TournamentInfo:
    tournament = _organised_by(change.session, player, request.tournament)
    lifecycle.start(change, tournament)
    _log(change, player, "start", tournament.name)
    return views.info(change.session, tournament)


@command(protocol.NextRound)
def next_round(change: Change, player: Player, request: protocol.NextRound) -> TournamentInfo:
    tournament = _organised_by(change.session, player, request.tournament)
    show.allow_next(tournament, request.after)
    _log(change, player, "next", f"{tournament.name}, after round {tournament.round}")
    referee.run_shows(change)
    return views.info(change.session, tournament)


@command(protocol.SetPace)
def set_pace(change: Change, player: Player, request: protocol.SetPace) -> TournamentInfo:
    tournament = _organised_by(change.session, player, request.tournament)
    show.require_paced(tournament)
    tournament.pace = {**(tournament.pace or {}), "led_by": request.led_by}
    _log(change, player, "pace", f"{tournament.name}, led by the {request.led_by}")
    records.announce(change, tournament)
    return views.info(change.session, tournament)


@command(protocol.CancelTournament)
def cancel_tournament(change: Change, player: Player, request: protocol.CancelTournament) -> TournamentInfo:
    tournament = _organised_by(change.session, player, request.tournament)
    if tournament.status == "running" and not player.host:
        entering.require_open(tournament, "Only a host or the server's operator can cancel it now.")
    who = "Its organiser" if tournament.organiser_id == player.id else "A host"
    lifecycle.cancel(change, tournament, f"{who} called it off.")
    _log(change, player, "cancel", tournament.name)
    return views.info(change.session, tournament)


@query(protocol.ListTournaments, personal=never)
def list_tournaments(
    session: Session, viewer: Player | None, request: protocol.ListTournaments
) -> list[TournamentInfo]:
    found = select(Tournament).order_by(Tournament.id.desc()).limit(request.limit)
    if request.status is not None:
        if request.status not in protocol.STATUSES:
            raise Refusal(
                ErrorCode.BAD_REQUEST,
                f"There is no status {request.status!r}. Choose from {', '.join(protocol.STATUSES)}.",
            )
        found = found.where(Tournament.status == request.status)
    if request.league is not None:
        found = found.join(Season).where(
            Season.league == catalogue.find_season(session, request.league).league
        )
    if request.before is not None:
        found = found.where(Tournament.id < request.before)
    return [views.info(session, tournament) for tournament in session.scalars(found).all()]


@query(protocol.GetTournament)
def get_tournament(
    session: Session, viewer: Player | None, request: protocol.GetTournament
) -> protocol.Tournament:
    return views.detail(session, viewer, records.find(session, request.tournament))


@query(protocol.ListPairings, personal=never)
def list_pairings(
    session: Session, viewer: Player | None, request: protocol.ListPairings
) -> list[protocol.Pairing]:
    return views.pairings(session, request)


def _organised_by(session: Session, player: Player, name: str) -> Tournament:
    tournament = records.find(session, name)
    if tournament.organiser_id != player.id and not player.host:
        organiser = tournament.organiser.name if tournament.organiser else "the server's operator"
        raise Refusal(ErrorCode.FORBIDDEN, f"{tournament.name} is organised by {organiser}. Ask them.")
    return tournament


def _log(change: Change, player: Player, action: str, detail: str) -> None:
    if player.host:
        change.host_id = player.id
        operator_log.record(change, f"tournament {action}", detail)
