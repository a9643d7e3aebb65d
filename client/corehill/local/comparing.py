"""Comparing two versions of a warrior on this computer. See `docs/players/comparing.md`."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from corehill.local import opponents
from corehill.local.battles import League
from corehill.local.opponents import Opponents, ServerOnlyHill
from corehill.local.sparring import OnUpdate, challenger
from corehill.network.client import Client
from corehill_arena.competition.hills.comparing import Comparing
from corehill_arena.competition.hills.hill import Warrior
from corehill_arena.game import Result, programs
from corehill_arena.game.batch import job_count, play_many
from corehill_arena.game.registry import game_named, game_of
from corehill_arena.protocol.comparing import Compare
from corehill_arena.protocol.messages import Progress
from corehill_arena.protocol.records import Comparison
from corehill_arena.support.arguments import checks_arguments
from corehill_arena.support.diagnostics import InputError

_MATCHES_A_THREAD = 2
"""Between two reports of progress."""


@checks_arguments
def compare(
    old: programs.Warrior,
    new: programs.Warrior,
    league: League = "standard",
    *,
    against: Sequence[programs.Warrior] = (),
    client: Client | None = None,
    seed: int | None = None,
    max_matches: int | None = None,
    rounds: int | None = None,
    settings: Mapping[str, Any] | None = None,
    jobs: int | None = None,
    on_update: OnUpdate | None = None,
) -> Comparison:
    """Whether `new` scores more than `old` against the opponents that `spar` would play.

    Both play them on the same new seeds, until the difference is clear or `max_matches` are played.
    """
    if seed is not None and not 0 <= seed < 2**31:
        raise InputError(f"{seed} cannot be a seed.", f"Give a number from 0 to {2**31 - 1:,}.")
    earlier, own = (Path(one) if isinstance(one, os.PathLike) else None for one in (old, new))
    adjust = opponents.overriding(settings, rounds)
    try:
        rivals = opponents.find(os.fspath(league), against, client, own, adjust, earlier)
    except ServerOnlyHill as remote:
        if adjust or not client:
            raise
        info = remote.league
        game = game_named(info.game)
        before, after = (
            programs.program_of(one, game.name).source_for(game, info.settings) for one in (old, new)
        )
        request = Compare(league=info.name, old=before, new=after, seed=seed, max_matches=max_matches)
        return client.call(request, on_update=on_update)
    comparing = Comparing(rivals.hill, _version(rivals, old), _version(rivals, new), seed, max_matches)
    play_out(comparing, jobs, on_update)
    return comparing.report()


def play_out(comparing: Comparing, jobs: int | None, on_update: OnUpdate | None) -> None:
    """Nothing is cached, since the seeds are new. After a Ctrl-C, `comparing` has the passes that ended."""
    step = _MATCHES_A_THREAD * job_count(jobs)
    while matches := comparing.next_matches():
        results: list[Result] = []
        so_far = comparing.summary()
        for first in range(0, len(matches), step):
            if on_update:
                done = so_far.matches + first
                on_update(Progress(id=0, done=done, total=so_far.max_matches, comparison=so_far))
            results += play_many(matches[first : first + step], jobs)
        comparing.note(results)


def _version(rivals: Opponents, warrior: programs.Warrior) -> Warrior:
    template = rivals.hill.template
    program = programs.program_of(warrior, template.game)
    source = program.source_for(game_of(template), template.settings)
    return challenger(rivals, source, program.name or "unnamed", program.file)[0]
