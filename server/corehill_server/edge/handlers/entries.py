"""Submitting, trying, retiring and reading programs."""

from collections.abc import Callable

from msgspec import structs
from sqlalchemy import select
from sqlalchemy.orm import Session
from twisted.internet.task import deferLater

from corehill_arena.game import Match
from corehill_arena.protocol import requests
from corehill_arena.protocol.messages import ErrorCode, Progress, Refusal
from corehill_arena.protocol.records import EntryDetail, EntryInfo, Receipt, Report
from corehill_arena.ranking.lineups import Fixture
from corehill_server.domain import accounts
from corehill_server.domain.leagues import catalogue, entries, hills, storage, submissions, trials
from corehill_server.domain.leagues.submissions import Submission
from corehill_server.edge.caller import Peer
from corehill_server.edge.handlers.routing import command, handles, query, read_as, write_as
from corehill_server.running.scheduler.fair_queue import Claimant
from corehill_server.store.database import Change
from corehill_server.store.models import Entry, Player
from corehill_server.support.limits import over_limit
from corehill_server.support.threads import reactor

SEEDING_POLL_SECONDS = 0.5


@handles(requests.Submit)
async def submit(peer: Peer, request: requests.Submit) -> Receipt:
    await admit_submission(peer)
    program = await assemble_for(peer, request)
    quota = peer.services.limits.waiting_per_player
    entry = await store_as(
        peer,
        lambda change, player: submissions.submit(
            change, player, request.key, request.league, request.task, program, quota
        ),
    )
    return Receipt(id=entry.id, name=entry.name, warnings=program.assembly.diagnostics)


@handles(requests.Trial)
async def trial(peer: Peer, request: requests.Trial) -> Report:
    services = peer.services
    peer.spend(services.rates.trials)
    program = await assemble_for(peer, request)
    if not services.scheduler.workers:
        raise Refusal(ErrorCode.UNAVAILABLE, "This server has no workers just now. Try again later.")
    most = services.limits.running_trials * peer.allowance
    try:
        if services.trials_from.take(peer.address) > most:
            raise over_limit("trials at once from your address", most, "Wait for one to finish.")
        report = await _run_trial(peer, request, program)
    finally:
        services.trials_from.release(peer.address)
    return structs.replace(report, warnings=program.assembly.diagnostics)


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
    return [entries.entry_info(entry) for entry in session.scalars(found).all()]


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


async def assemble_for(peer: Peer, request: requests.Submit | requests.Trial) -> Submission:
    game, settings = await peer.services.store.read(catalogue.assembly_terms, request.league, request.task)
    return await peer.services.assembling.run(
        submissions.prepare, game, request.source, request.name, settings
    )


async def _run_trial(peer: Peer, request: requests.Trial, program: Submission) -> Report:
    def read_plan(session: Session, viewer: Player | None) -> trials.Plan | None:
        return trials.plan(session, viewer, request, program)

    while (plan := await read_as(peer, read_plan)) is None:
        game = await read_as(peer, lambda session, _: catalogue.find_season(session, request.league).game)
        peer.services.scheduler.require_workers(game)
        await peer.while_connected(deferLater(reactor, SEEDING_POLL_SECONDS))
    total = len(plan.to_play)
    results = await _play(
        peer, plan, plan.to_play, lambda done: peer.send(Progress(id=request.id, done=done, total=total))
    )
    while probes := await peer.services.store.read(trials.probes, plan, results):
        results |= await _play(peer, plan, probes, lambda _: None)
    shown = []
    for fixture in dict.fromkeys(plan.own_fixtures):
        shown.append(trials.describe(plan, fixture, results[fixture], peer.next_trial_id))
        peer.keep_trial(shown[-1], plan.to_play[fixture], results[fixture])
    return await peer.services.store.read(trials.report, plan, results, shown, reactor.seconds())


async def _play(
    peer: Peer, plan: trials.Plan, wanted: dict[Fixture, Match], progress: Callable[[int], None]
) -> trials.Results:
    # Guests share one lane, so that many addresses buy no more of the workers than one account does.
    claimant = Claimant("player", plan.who[trials.CANDIDATE].player)
    playing = peer.services.scheduler.play_all(list(wanted.values()), claimant, progress)
    return dict(zip(wanted, await peer.while_connected(playing), strict=True))
