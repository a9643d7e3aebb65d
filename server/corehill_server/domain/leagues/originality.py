"""Refusing copies of public warriors, where a tournament or a contest asks for that."""

from collections.abc import Iterator, Mapping
from itertools import islice
from typing import NamedTuple

from sqlalchemy import select
from sqlalchemy.orm import Session, undefer

from corehill_arena.competition.hills.hill import HOUSE
from corehill_arena.competition.hills.similarity import Text, near_shares
from corehill_arena.game import Game, Settings
from corehill_arena.game.assemblies import assembly_of
from corehill_arena.game.registry import game_named
from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_arena.protocol.statuses import EntryStatus
from corehill_server.domain.audience import PUBLIC
from corehill_server.domain.leagues import catalogue
from corehill_server.domain.leagues.programs import Submission
from corehill_server.store.models import Entry, Player, Season
from corehill_server.support import manual

LATEST_OWN = 20
MOST_COMPARED = 300


class Shown(NamedTuple):
    """A public warrior."""

    name: str
    player: str
    text: Text
    is_own: bool
    is_house: bool


class Comparison(NamedTuple):
    """All that it takes to tell a copy. Telling is slow, so it is left until the transaction is over."""

    program: Submission
    game: Game
    settings: Settings
    warriors: list[Shown]


def comparison(session: Session, player: Player | None, season: Season, program: Submission) -> Comparison:
    warriors = [
        Shown(
            one.name, one.player.name, Text(one.source, one.code), one.player is player, one.player.is_house
        )
        for one in _compared(session, player, season, program.assembly.code)
    ]
    return Comparison(program, game_named(season.game), catalogue.hill_setup(season).settings, warriors)


def refuse_copy(given: Comparison) -> None:
    """A program belongs to whoever showed it first. The starter and the tutorial's belong to everyone."""
    program, game, settings, warriors = given
    text = Text(program.source, program.assembly.code)
    if any(starter.code == text.code for starter in islice(_lessons(game, settings), 1)):
        return

    def held_by(one: Text, others: Mapping[int, Text]) -> set[int]:
        same = {index for index, other in others.items() if other.code == one.code}
        return same.union(near_shares(one, others, game))

    copied = held_by(text, {index: shown.text for index, shown in enumerate(warriors)})
    texts = {index: warriors[index].text for index in sorted(copied)}
    taught = (
        {index for lesson in _lessons(game, settings) for index in held_by(lesson, texts)} if texts else ()
    )
    for index in texts:
        if (shown := warriors[index]).is_own:
            return
        if index not in taught or (shown.is_house and shown.text.code == text.code):
            raise Refusal(
                ErrorCode.CONFLICT,
                f"{program.name} is a copy, or nearly one, of {shown.name} by {shown.player}, "
                "and copies of public warriors are refused here. Enter a warrior of your own.",
            )


def _lessons(game: Game, settings: Settings) -> Iterator[Text]:
    """The starter comes first."""
    for source in (game.mode("battle").starter or game.starter, *manual.lessons(game.guide)):
        if (assembly := assembly_of(game, source, settings)).ok:
            yield Text(source, assembly.code)


def _compared(session: Session, player: Player | None, season: Season, code: bytes) -> list[Entry]:
    """The house's, those on hills now, the player's latest, and the first with this code. Oldest first."""
    public = (
        select(Entry)
        .join(Season)
        .where(PUBLIC.readable_warriors(), Season.game == season.game)
        .options(undefer(Entry.source))
    )
    queries = [
        public.where(Entry.status == EntryStatus.RANKED, Season.open).order_by(Entry.id).limit(MOST_COMPARED),
        public.where(Entry.player.has(Player.name == HOUSE), Season.open)
        .order_by(Entry.id)
        .limit(MOST_COMPARED),
        public.where(Entry.player_id == (player and player.id)).order_by(Entry.id.desc()).limit(LATEST_OWN),
        public.where(Entry.code == code).order_by(Entry.id).limit(1),
    ]
    return sorted(
        {entry for query in queries for entry in session.scalars(query)}, key=lambda entry: entry.id
    )
