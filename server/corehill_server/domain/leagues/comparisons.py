"""Comparisons of two versions of a warrior, read from the store as a trial is. Nothing is stored."""

from dataclasses import replace
from typing import NamedTuple

from sqlalchemy.orm import Session

from corehill_arena.competition.hills.hill import GUEST, NEW_OWNER, Hill
from corehill_arena.protocol.comparing import Compare
from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_server.domain.audience import Audience
from corehill_server.domain.leagues import catalogue, challenges, hills, opponents

_PASSES_OF_A_SAMPLE = 4


class Field(NamedTuple):
    hill: Hill
    owner: int | None
    player: str
    """These two are the asker's."""
    notes: list[str]


def field_for(session: Session, audience: Audience, request: Compare, most_matches: int) -> Field:
    """The opponents that the asker could have a trial against."""
    season = catalogue.find_open_season(session, request.league)
    if season.setup is None:
        raise Refusal(
            ErrorCode.BAD_REQUEST,
            f"{season.league} is no hill, so chance has no part in its scores. Run a trial of each version.",
        )
    if hills.seeding(session, season) and not catalogue.hill_rules(season).is_archive:
        raise Refusal(ErrorCode.UNAVAILABLE, f"{season.league} is still being seeded. Try again shortly.")
    hill, notes = challenges.hill_of(session, audience, season), audience.notes_on(season)
    if request.opponents:
        chosen = map(challenges.warrior_of, opponents.public_warriors(session, season, request.opponents))
        hill = replace(hill, warriors={one.id: one._replace(owner=None) for one in chosen})
    elif 2 * len(hill.board) > most_matches:
        count = max(1, most_matches // (2 * _PASSES_OF_A_SAMPLE))
        kept = [hill.board[index * len(hill.board) // count].id for index in range(count)]
        notes.append(f"It played {count:,} of the {len(hill.board):,} members, spread evenly down the board.")
        hill = replace(hill, warriors={one: hill.warriors[one] for one in kept})
    player = audience.player
    return Field(hill, player.owner, player.name, notes) if player else Field(hill, NEW_OWNER, GUEST, notes)
