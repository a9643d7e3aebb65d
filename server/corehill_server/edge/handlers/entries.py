"""Submitting, retiring and reading programs."""

from collections.abc import Callable

from sqlalchemy import select
from sqlalchemy.orm import Session

from corehill_arena.protocol import requests
from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_arena.protocol.records import EntryDetail, EntryInfo, Receipt
from corehill_server.domain import accounts
from corehill_server.domain.contests import finding, planning
from corehill_server.domain.leagues import catalogue, entries, hills, privacy, storage, submissions
from corehill_server.domain.leagues.submissions import Submission
from corehill_server.edge.caller import Peer
from corehill_server.edge.handlers.routing import command, handles, query, read_as, write_as
from corehill_server.store.database import Change
from corehill_server.store.models import Entry, Player


@handles(requests.Submit)
async def submit(peer: Peer, request: requests.Submit) -> Receipt:
    await admit_submission(peer)
    program = await assemble_for(peer, request.league, request.task, request.source, request.name)
    await read_as(peer, planning.check_original, request.league, program)
    quota = peer.services.limits.waiting_per_player
    retired: list[str] = []

    def enter(change: Change, player: Player) -> Entry:
        season = catalogue.find_season(change.session, request.league)
        doomed = hills.doomed_by(change.session, season, player, program.assembly.retires)
        entry = submissions.submit(change, player, request.key, request.league, request.task, program, quota)
        retired[:] = [old.name for old in doomed if old.status == "retired"]
        return entry

    entry = await store_as(peer, enter)
    return Receipt(id=entry.id, name=entry.name, warnings=program.assembly.diagnostics, retired=retired)


@command(requests.Retire)
def retire(change: Change, player: Player, request: requests.Retire) -> None:
    entry = entries.find_entry(change.session, player, request.entry)
    if entry.player_id != player.id:
        raise Refusal(
            ErrorCode.FORBIDDEN, f"{entry.name} belongs to {entry.player.name}. Retire one of your own."
        )
    if entry.status == "retired":
        return
    if entry.status != "ranked" or not entry.season.open:
        raise Refusal(
            ErrorCode.CONFLICT,
            f"{entry.name} holds no place on an open hill. Only such a warrior can retire.",
        )
    hills.withdraw(change, entry, "retirement")


@command(requests.OpenSource)
def open_source(change: Change, player: Player, request: requests.OpenSource) -> None:
    session = change.session
    entry = entries.find_entry(session, player, request.entry)
    contest = entry.season.contest
    unfinished = contest if contest and finding.find(session, contest).status != "finished" else None
    if privacy.is_own(player, entry) and (event := unfinished or catalogue.running_show_of(session, entry)):
        raise Refusal(ErrorCode.CONFLICT, f"{event} is under way. Open your source once it has finished.")
    privacy.open_source(change, player, entry)


@query(requests.GetEntry)
def get_entry(session: Session, viewer: Player | None, request: requests.GetEntry) -> EntryDetail:
    return entries.entry_detail(session, viewer, entries.find_entry(session, viewer, request.entry))


@query(requests.ListEntries)
def list_entries(session: Session, viewer: Player | None, request: requests.ListEntries) -> list[EntryInfo]:
    found = select(Entry).where(entries.listed_for(viewer)).order_by(Entry.id.desc()).limit(request.limit)
    if request.player is not None:
        found = found.where(Entry.player_id == accounts.player_named(session, request.player).id)
    if request.league is not None:
        found = found.where(Entry.season_id == catalogue.find_season(session, request.league).id)
    if request.before is not None:
        found = found.where(Entry.id < request.before)
    return [entries.entry_info(entry, viewer) for entry in session.scalars(found).all()]


async def admit_submission(peer: Peer) -> None:
    """Requires an account, and counts one submission against it."""
    player = await peer.services.store.read(accounts.actor, peer.token_digest)
    peer.services.rates.submissions.spend(player.id)
    peer.services.rates.daily_submissions.spend(player.id)


async def store_as(peer: Peer, enter: Callable[[Change, Player], Entry]) -> Entry:
    """As `write_as`, for work that stores an entry."""

    def within_quota(change: Change, player: Player) -> Entry:
        entry = enter(change, player)
        storage.settle(change, player, peer.services.limits.stored_bytes_per_player)
        return entry

    return await write_as(peer, within_quota)


async def assemble_for(peer: Peer, league: str, task: str | None, source: str, name: str) -> Submission:
    game, settings = await peer.services.store.read(catalogue.assembly_terms, league, task)
    return await peer.services.assembling.run(submissions.prepare, game, source, name, settings)
