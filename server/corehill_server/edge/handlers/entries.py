"""Submitting, retiring and reading programs."""

from collections.abc import Callable

from msgspec import structs
from sqlalchemy.orm import Session

from corehill_arena.game.registry import games
from corehill_arena.protocol import requests
from corehill_arena.protocol.records import EntryDetail, EntryInfo, Receipt
from corehill_server.domain import accounts, deadlines
from corehill_server.domain.audience import Audience
from corehill_server.domain.contests import planning, sources
from corehill_server.domain.leagues import catalogue, entries, originality, storage, submissions
from corehill_server.domain.leagues.programs import Submission, prepare, recall
from corehill_server.domain.tournaments import appearances
from corehill_server.edge.actor import Actor
from corehill_server.edge.caller import Caller, Peer
from corehill_server.edge.handlers.routing import command, query, reads, run_query, submits
from corehill_server.store.database import Change
from corehill_server.store.models import Player


@submits(requests.Submit, lambda request: deadlines.league_target(request.league))
async def submit(peer: Peer, actor: Actor, request: requests.Submit) -> Receipt:
    admit_submission(peer, actor)
    game, settings = await peer.services.store.read(catalogue.assembly_terms, request.league, request.task)
    program = await peer.services.assembling.run(prepare, game, request.source, request.name, settings)
    quota = peer.services.limits.waiting_per_player

    def copy_check(session: Session, player: Player) -> originality.Comparison | None:
        if submissions.entry_with_key(session, player, request.key):  # A retry has passed already.
            return None
        return planning.copy_check(session, player, request.league, program, actor.arrived_at)

    def enter(change: Change, player: Player) -> Receipt:
        # A new season may have begun since it was assembled.
        terms = catalogue.assembly_terms(change.session, request.league, request.task)
        final = (
            program if terms == (game, settings) else recall(terms[0], request.source, request.name, terms[1])
        )
        return submissions.submit(change, player, request.key, request.league, request.task, final, quota)

    if comparison := await actor.read(copy_check):
        await peer.services.assembling.run(originality.refuse_copy, comparison)
    return await store_as(peer, actor, enter)


@command(requests.Retire)
def retire(change: Change, player: Player, request: requests.Retire) -> None:
    entries.retire(change, player, request.entry)


@command(requests.OpenSource)
def open_source(change: Change, player: Player, request: requests.OpenSource) -> None:
    sources.open_own(change, player, request.entry)


@reads(requests.GetEntry)
async def get_entry(caller: Caller, request: requests.GetEntry) -> EntryDetail:
    """The `spar` and `evolve` of 0.2.0 assemble every source on a hill, and give up if one is refused."""
    detail = await run_query(caller, _entry_detail, request)
    if caller.sources_as_written or not detail.source or not (game := games().get(detail.info.game)):
        return detail
    plain = await caller.services.assembling.run(game.plain_source, detail.source)
    return structs.replace(detail, source=plain)


def _entry_detail(session: Session, audience: Audience, request: requests.GetEntry) -> EntryDetail:
    return appearances.entry_detail(session, audience, request.entry)


@query(requests.ListEntries)
def list_entries(session: Session, audience: Audience, request: requests.ListEntries) -> list[EntryInfo]:
    return entries.listed(session, audience, request)


def admit_submission(peer: Peer, actor: Actor) -> None:
    """Counts one submission against the account, which must be approved."""
    accounts.require_approved(actor.player)
    peer.services.rates.submissions.spend(actor.player.id)
    peer.services.rates.daily_submissions.spend(actor.player.id)


async def store_as(peer: Peer, actor: Actor, enter: Callable[[Change, Player], Receipt]) -> Receipt:
    """As `Actor.write`, for work that stores an entry."""

    def within_quota(change: Change, player: Player) -> Receipt:
        receipt = enter(change, player)
        storage.settle(change, player, peer.services.limits.stored_bytes_per_player)
        return receipt

    return await actor.write(within_quota)


async def assemble_for(peer: Peer, league: str, task: str | None, source: str, name: str) -> Submission:
    game, settings = await peer.services.store.read(catalogue.assembly_terms, league, task)
    return await peer.services.assembling.run(prepare, game, source, name, settings)
