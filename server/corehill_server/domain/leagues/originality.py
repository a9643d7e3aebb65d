"""Refusing copies of public warriors, where a tournament or a contest asks for that."""

from collections.abc import Iterator
from itertools import islice

from sqlalchemy import select
from sqlalchemy.orm import Session, undefer

from corehill_arena.game import Game
from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_arena.ranking.lineage import Text, nearest
from corehill_arena.registry import game_named
from corehill_server.domain.leagues import catalogue, privacy
from corehill_server.domain.leagues.submissions import Submission
from corehill_server.store.models import HOUSE, Entry, Player, Season
from corehill_server.support import manual

LATEST_OWN = 20
MOST_COMPARED = 300

_PUBLIC = Entry.public & (Entry.sharing != "sealed") & ~privacy.AFTER_FREEZE


def refuse_copy(session: Session, player: Player | None, season: Season, program: Submission) -> None:
    """A program belongs to whoever showed it first. The starter and the tutorial's belong to everyone."""
    game, text = game_named(season.game), Text(program.source, program.assembly.code)
    if any(starter.code == text.code for starter in islice(_lessons(game, season), 1)):
        return

    def holds(one: Text, other: Text) -> bool:
        return one.code == other.code or nearest(one, {0: other}, game.language) is not None

    for entry in _compared(session, player, season, text.code):
        if not holds(text, shown := Text(entry.source, entry.code)):
            continue
        if privacy.is_own(player, entry):
            return
        is_house_warrior = entry.player.is_house and entry.code == text.code
        if is_house_warrior or not any(holds(lesson, shown) for lesson in _lessons(game, season)):
            raise Refusal(
                ErrorCode.CONFLICT,
                f"{program.name} is a copy, or nearly one, of {entry.name} by {entry.player.name}, "
                "and copies of public warriors are refused here. Enter a warrior of your own.",
            )


def _lessons(game: Game, season: Season) -> Iterator[Text]:
    """The starter comes first."""
    for source in (game.mode("battle").starter or game.starter, *manual.lessons(game.guide)):
        if (assembly := game.assemble(source, catalogue.hill_setup(season).settings)).ok:
            yield Text(source, assembly.code)


def _compared(session: Session, player: Player | None, season: Season, code: bytes) -> list[Entry]:
    """The house's, those on hills now, the player's latest, and the first with this code. Oldest first."""
    public = (
        select(Entry).join(Season).where(_PUBLIC, Season.game == season.game).options(undefer(Entry.source))
    )
    queries = [
        public.where(Entry.status == "ranked", Season.open).order_by(Entry.id).limit(MOST_COMPARED),
        public.where(Entry.player.has(Player.name == HOUSE), Season.open)
        .order_by(Entry.id)
        .limit(MOST_COMPARED),
        public.where(Entry.player_id == (player and player.id)).order_by(Entry.id.desc()).limit(LATEST_OWN),
        public.where(Entry.code == code).order_by(Entry.id).limit(1),
    ]
    return sorted(
        {entry for query in queries for entry in session.scalars(query)}, key=lambda entry: entry.id
    )
