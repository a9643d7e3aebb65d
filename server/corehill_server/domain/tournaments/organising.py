"""What players and hosts do to the tournaments in their charge. A host's acts go in the operator's log."""

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from corehill_arena.competition.tournaments.formats import format_name
from corehill_arena.competition.tournaments.times import DAY
from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_arena.protocol.statuses import TournamentStatus
from corehill_server.domain import deadlines, operator_log
from corehill_server.domain.audience import Audience
from corehill_server.domain.tournaments import lifecycle, permissions, records, show
from corehill_server.domain.tournaments.lifecycle import Terms
from corehill_server.store.database import Change
from corehill_server.store.models import Player
from corehill_server.store.tournament_models import Tournament
from corehill_server.support.limits import Limits, over_limit


def create(change: Change, player: Player, terms: Terms, key: str | None, limits: Limits) -> Tournament:
    if terms.ranked:
        Audience(player).require_host()
    if key and (earlier := _repeated(change.session, player, terms, key)):
        return earlier
    if not player.host:
        _check_quota(change, player, limits)
    tournament = lifecycle.create(change, terms)
    tournament.organiser, tournament.key = player, key
    _log(change, player, "create", f"{tournament.called}, {'ranked' if terms.ranked else 'unranked'}")
    return tournament


def start(change: Change, player: Player, tournament: Tournament) -> None:
    permissions.require_in_charge(player, tournament)
    deadlines.let_earlier_in(change, tournament)
    lifecycle.start(change, tournament)
    _log(change, player, "start", tournament.called)


def allow_next_round(change: Change, player: Player, tournament: Tournament, after: int | None) -> None:
    permissions.require_in_charge(player, tournament)
    show.allow_next(tournament, after)
    _log(change, player, "next", f"{tournament.called}, after round {tournament.round}")


def set_pace(change: Change, player: Player, tournament: Tournament, led_by: str) -> None:
    permissions.require_in_charge(player, tournament)
    show.require_paced(tournament)
    tournament.pace = {**(tournament.pace or {}), "led_by": led_by}
    _log(change, player, "pace", f"{tournament.called}, led by the {led_by}")
    records.announce(change, tournament)


def cancel(change: Change, player: Player, tournament: Tournament) -> None:
    permissions.require_may_cancel(player, tournament)
    who = "Its organiser" if tournament.organiser_id == player.id else "A host"
    lifecycle.cancel(change, tournament, f"{who} called it off.")
    _log(change, player, "cancel", tournament.called)


def organiser_left(change: Change, player: Player) -> None:
    """After a ban or a deletion. A show plays on by itself. One that they had yet to start is cancelled."""
    unfinished = Tournament.status.in_([TournamentStatus.OPEN, TournamentStatus.RUNNING])
    for tournament in change.session.scalars(
        select(Tournament).where(Tournament.organiser == player, unfinished)
    ).all():
        if tournament.status == TournamentStatus.OPEN and tournament.starts_at is None:
            lifecycle.cancel(change, tournament, "Its organiser has left.")
        records.announce(change, tournament)


def _repeated(session: Session, player: Player, terms: Terms, key: str) -> Tournament | None:
    """The tournament that an earlier sending of the same request opened."""
    earlier = records.named(session, terms.name)
    if earlier is None or (earlier.organiser_id, earlier.key) != (player.id, key):
        return None
    asked = terms.league.lower(), format_name(terms.format), terms.rounds, terms.starts_at, terms.ranked
    stored = earlier.season.league, earlier.format, earlier.rounds, earlier.starts_at, earlier.ranked
    if stored != asked or bool(earlier.pace) != bool(terms.pace):
        raise Refusal(
            ErrorCode.CONFLICT,
            f"That key was used to open {earlier.name}, on other terms. Choose another name.",
        )
    return earlier


def _check_quota(change: Change, player: Player, limits: Limits) -> None:
    own = select(func.count()).where(Tournament.organiser_id == player.id)
    unfinished = (
        change.session.scalar(
            own.where(Tournament.status.in_([TournamentStatus.OPEN, TournamentStatus.RUNNING]))
        )
        or 0
    )
    if unfinished >= limits.tournaments_per_player:
        raise over_limit(
            "of your tournaments are open or running",
            limits.tournaments_per_player,
            "Cancel one, or wait for one to finish.",
        )
    today = change.session.scalar(own.where(Tournament.created_at > change.now - DAY)) or 0
    if today >= limits.tournaments_per_day:
        raise over_limit("new tournaments in 24 hours", limits.tournaments_per_day, "Try again tomorrow.")


def _log(change: Change, player: Player, action: str, detail: str) -> None:
    if player.host:
        change.host_id = player.id
        operator_log.record(change, f"tournament {action}", detail)
