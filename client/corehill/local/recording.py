"""Recording a match that is played on this computer. See `docs/players/clips.md`."""

import os
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from corehill.local.battles import Entrant, League, OptionalClient, Seating
from corehill.local.explaining import names_and_sources
from corehill_arena.drawing.subject import Subject
from corehill_arena.game import Match, Result
from corehill_arena.game.batch import play_many
from corehill_arena.protocol.clips import Clip, ClipFile
from corehill_arena.support.arguments import checks_arguments, iterated
from corehill_arena.support.diagnostics import InputError
from corehill_arena.support.labels import Identity


@checks_arguments
def record(
    warriors: Match | Iterable[Entrant],
    file: str | os.PathLike[str] | None = None,
    league: League | None = None,
    *,
    round: int | None = None,
    tick: int | None = None,
    names: list[str] | None = None,
    game: str | None = None,
    seed: int | None = None,
    client: OptionalClient = None,
    settings: Mapping[str, Any] | None = None,
    **named: Any,
) -> Clip:
    """A clip of the `battle` of the same arguments, or of any `Match`. Without a `file`, it is a GIF.

    `round` counts from 0, and is by default the most closely fought. `tick` is the moment for a `.png`.
    """
    target, changes, place = ClipFile(file, tick), {**(settings or {}), **named}, ""
    if isinstance(warriors, Match):
        if changes or (league, game, seed, client) != (None,) * 4:
            raise InputError("A Match has its own settings. Leave them out, or give warriors.")
        match, own_names = warriors, [f"Warrior {seat + 1}" for seat in range(len(warriors.programs))]
    else:
        seated = list(iterated("`warriors`", warriors))
        seating = Seating(league, game, seed, changes, client, seated)
        match, place = seating.match_of(seated), seating.title
        own_names, _ = names_and_sources(seating, seated, match)
    if names is not None and len(names) != len(own_names):
        raise InputError(f"`names` has {len(names)} for {len(own_names)} warriors. Give one for each.")
    shown = own_names if names is None else list(map(str, names))
    return record_played(target, match, shown, play_many([match])[0], place, round)


def record_played(
    target: ClipFile, match: Match, names: Sequence[str], result: Result, place: str, round_index: int | None
) -> Clip:
    from corehill_arena.drawing.clips import clip_of

    seats = list(map(Identity, names))
    subject = Subject(match=match, seats=seats, rounds=result.rounds, verdict=result.verdict, place=place)
    return target.write(clip_of(subject, target.format, round_index, target.tick))
