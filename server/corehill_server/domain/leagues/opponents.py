"""The stored warriors that anyone may choose to play against: in a friendly, a trial or the debugger."""

from sqlalchemy import select
from sqlalchemy.orm import Session

from corehill_arena.game.registry import game_named
from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_arena.protocol.statuses import TournamentStatus
from corehill_server.domain.audience import PUBLIC
from corehill_server.domain.leagues.catalogue import hill_setup
from corehill_server.store.models import Entry, Season
from corehill_server.store.tournament_models import Entrant, Tournament
from corehill_server.support import assembling


def public_warriors(session: Session, season: Season, entry_ids: list[int]) -> list[Entry]:
    """Entries from anywhere that may be put in a battle under `season`'s settings."""
    warriors = []
    for entry_id in entry_ids:
        entry = session.get(Entry, entry_id)
        if entry is None or not PUBLIC.knows_warrior(entry):
            raise Refusal(
                ErrorCode.NOT_FOUND, f"There is no public warrior {entry_id}. Take an id from a hill's board."
            )
        if entry.season.game != season.game:
            raise Refusal(
                ErrorCode.BAD_REQUEST,
                f"{entry.name} is a {entry.season.game} program, and {season.league} plays {season.game}. "
                "Choose a league of the same game.",
            )
        if show := running_show_of(session, entry):
            raise Refusal(
                ErrorCode.CONFLICT,
                f"{entry.name} is playing in {show}, whose results are secret. Wait for its end.",
            )
        _check_fit(entry, season)
        warriors.append(entry)
    return warriors


def running_show_of(session: Session, entry: Entry) -> str | None:
    """What the paced tournament that it is in is called, if that is under way."""
    shows = (
        select(Tournament)
        .join(Entrant)
        .where(Tournament.status == TournamentStatus.RUNNING, Tournament.pace.is_not(None))
    )
    show = session.scalar(shows.where(Entrant.player_id == entry.player_id, Entrant.entry_id == entry.id))
    return show.called if show else None


def _check_fit(entry: Entry, season: Season) -> None:
    """A match plays an entry's stored code, so its source must mean just that under the match's settings."""
    game, setup = game_named(season.game), hill_setup(season)
    if not game.assembles_by_settings or entry.season.setup is setup:
        return
    assembly = assembling.recall(game, entry.source, setup.settings)
    if not assembly.ok or assembly.code != entry.code:
        raise Refusal(
            ErrorCode.BAD_REQUEST,
            f"{entry.name} was assembled for {entry.season.league}, and is not the same program under the "
            f"settings that {season.league} has now. Choose another, or try its source there.",
        )
