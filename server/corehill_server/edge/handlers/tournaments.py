"""Organising, entering and reading tournaments."""

from sqlalchemy.orm import Session

from corehill_arena.game import Settings
from corehill_arena.protocol import tournaments as protocol
from corehill_arena.protocol.records import Receipt
from corehill_arena.protocol.tournaments import TournamentInfo
from corehill_server.domain import accounts, deadlines, referee
from corehill_server.domain.audience import Audience
from corehill_server.domain.leagues import catalogue, originality
from corehill_server.domain.leagues.programs import prepare
from corehill_server.domain.tournaments import entering, lifecycle, organising, records, views
from corehill_server.edge.actor import Actor
from corehill_server.edge.caller import Peer
from corehill_server.edge.handlers.entries import admit_submission, store_as
from corehill_server.edge.handlers.routing import acts, command, never, query, submits
from corehill_server.store.database import Change
from corehill_server.store.models import Player


@acts(protocol.CreateTournament)
async def create_tournament(peer: Peer, actor: Actor, request: protocol.CreateTournament) -> TournamentInfo:
    accounts.require_approved(actor.player)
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
        tournament = organising.create(change, player, terms, request.key, peer.services.limits)
        return views.info(change.session, tournament)

    return await actor.write(create)


@submits(
    protocol.EnterTournament,
    lambda request: deadlines.tournament_target(records.name_for(request.tournament)),
)
async def enter_tournament(peer: Peer, actor: Actor, request: protocol.EnterTournament) -> Receipt:
    admit_submission(peer, actor)
    services = peer.services

    def read(session: Session) -> tuple[str, str, Settings]:
        tournament = records.find(session, request.tournament)
        return tournament.name, tournament.season.game, catalogue.hill_setup(tournament.season).settings

    edition, game, settings = await services.store.read(read)
    program = await services.assembling.run(prepare, game, request.source, request.name, settings)
    if comparison := await actor.read(
        lambda session, player: entering.copy_check(session, player, edition, program)
    ):
        await services.assembling.run(originality.refuse_copy, comparison)
    return await store_as(
        peer, actor, lambda change, player: entering.enter(change, player, edition, request.key, program)
    )


@command(protocol.WithdrawFromTournament)
def withdraw(change: Change, player: Player, request: protocol.WithdrawFromTournament) -> None:
    entering.withdraw(change, player, records.find(change.session, request.tournament))


@command(protocol.StartTournament)
def start_tournament(change: Change, player: Player, request: protocol.StartTournament) -> TournamentInfo:
    tournament = records.find(change.session, request.tournament)
    organising.start(change, player, tournament)
    return views.info(change.session, tournament)


@command(protocol.NextRound)
def next_round(change: Change, player: Player, request: protocol.NextRound) -> TournamentInfo:
    tournament = records.find(change.session, request.tournament)
    organising.allow_next_round(change, player, tournament, request.after)
    referee.run_show(change, tournament)
    return views.info(change.session, tournament)


@command(protocol.SetPace)
def set_pace(change: Change, player: Player, request: protocol.SetPace) -> TournamentInfo:
    tournament = records.find(change.session, request.tournament)
    organising.set_pace(change, player, tournament, request.led_by)
    return views.info(change.session, tournament)


@command(protocol.CancelTournament)
def cancel_tournament(change: Change, player: Player, request: protocol.CancelTournament) -> TournamentInfo:
    tournament = records.find(change.session, request.tournament)
    organising.cancel(change, player, tournament)
    return views.info(change.session, tournament)


@query(protocol.ListTournaments, personal=never)
def list_tournaments(
    session: Session, audience: Audience, request: protocol.ListTournaments
) -> list[TournamentInfo]:
    return views.listed(session, request)


@query(protocol.GetTournament)
def get_tournament(
    session: Session, audience: Audience, request: protocol.GetTournament
) -> protocol.Tournament:
    return views.detail(session, audience, records.find(session, request.tournament))


@query(protocol.ListPairings, personal=never)
def list_pairings(
    session: Session, audience: Audience, request: protocol.ListPairings
) -> list[protocol.Pairing]:
    return views.pairings(session, request)
