"""A trial played on this computer. See `docs/bots/python.md`."""

import functools
import os
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

from msgspec import structs

from corehill.local import cache, opponents
from corehill.local.battles import League
from corehill.local.opponents import YOU, Opponents
from corehill.network.client import Client
from corehill_arena.competition.hills import admission, reports
from corehill_arena.competition.hills.challenge import Challenge, Results, round_scores
from corehill_arena.competition.hills.hill import CANDIDATE, Warrior
from corehill_arena.competition.hills.lineups import Fixture
from corehill_arena.game import Match, Result, programs
from corehill_arena.game.batch import play_many
from corehill_arena.game.registry import game_of
from corehill_arena.game.sampling import digest_of
from corehill_arena.protocol.messages import Progress
from corehill_arena.protocol.records import MatchInfo, Report
from corehill_arena.support.arguments import checks_arguments
from corehill_arena.support.diagnostics import InputError

OnUpdate = Callable[[Progress], None]

_REFUSED = "A server would refuse it"


@checks_arguments
def spar(
    warrior: programs.Warrior,
    league: League = "standard",
    *,
    against: Sequence[programs.Warrior] = (),
    client: Client | None = None,
    jobs: int | None = None,
    on_update: OnUpdate | None = None,
    settings: Mapping[str, Any] | None = None,
) -> Report:
    """The report that a trial would give, against the house of `league`, or the hill of `client`'s server.

    `against` lists warriors and folders to play instead. No match is played twice, even in a later run.
    """
    own = Path(warrior) if isinstance(warrior, os.PathLike) else None
    rivals = opponents.find(os.fspath(league), against, client, own, opponents.overriding(settings))
    template = rivals.hill.template
    program = programs.program_of(warrior, template.game)
    source = program.source_for(game_of(template), template.settings)
    return challenge(rivals, source, program.name or "unnamed", program.file, jobs, on_update)


def challenge(
    rivals: Opponents, source: str, name: str, file: str, jobs: int | None, on_update: OnUpdate | None
) -> Report:
    hill, game = rivals.hill, game_of(rivals.hill.template)
    assembly = game.assemble(source, hill.template.settings).checked(file)
    if assembly.size == 0:
        raise InputError(f"{file}: This program is empty.", "Write at least one instruction.")
    admission.check_size(hill.league, hill.rules, game, file, assembly.size)
    own = Warrior(CANDIDATE, YOU, assembly.name or name, rivals.player, assembly.size, assembly.code, source)
    trial = Challenge(hill, own, assembly.retires)

    @functools.cache
    def result_of(fixture: Fixture) -> Result:
        return remembered(trial.public_match(fixture), jobs)

    unknown = (fixture for fixture in trial.fixtures if fixture not in rivals.known)
    needed = list(dict.fromkeys([*trial.own_fixtures, *unknown]))
    shown: list[MatchInfo] = []
    for done, fixture in enumerate(needed, 1):
        result, info = result_of(fixture), None
        if fixture in trial.own_fixtures:
            info = reports.trial_match(trial.warriors, fixture, hill.template, result, done, hill.league)
            shown.append(info)
        if on_update:
            on_update(Progress(id=0, done=done, total=len(needed), match=info))

    def scores(fixture: Fixture) -> list[list[int]]:
        """Whatever the copy check asks for is played at once."""
        return round_scores(result_of(fixture))

    results = Results(rivals.known, scores, scores).including({one: result_of(one) for one in needed})
    report = reports.trial_report(trial, results.tallies, trial.judge(results, rivals.history), shown)
    notes = list(report.notes)
    if twin := admission.twin_of(own, hill.warriors.values(), hill.rules):
        notes.append(f"{_REFUSED}, since {twin.name} by {twin.player} on the hill has the same code.")
    if rivals.has_secret_seed:
        notes.append(reports.SECRET_SEED)
    return structs.replace(report, notes=notes, warnings=assembly.diagnostics)


def would_be_refused(report: Report) -> bool:
    return any(note.startswith(_REFUSED) for note in report.notes)


def remembered(match: Match, jobs: int | None) -> Result:
    key = digest_of(match)
    result: Result | None = cache.recall(key, Result)
    if result is None:
        [result] = play_many([match], jobs)
        cache.keep(key, result)
    return result
