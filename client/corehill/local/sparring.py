"""A trial played on this computer. See `docs/bots/python.md`."""

import functools
import os
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from csv import writer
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
from corehill_arena.competition.tallies import tally_against
from corehill_arena.game import Assembly, Match, Result, programs
from corehill_arena.game.batch import play_many
from corehill_arena.game.registry import game_of
from corehill_arena.game.sampling import digest_of
from corehill_arena.protocol.messages import Progress
from corehill_arena.protocol.records import MatchInfo, Report, Total
from corehill_arena.support.arguments import checks_arguments
from corehill_arena.support.diagnostics import InputError
from corehill_arena.support.labels import credit
from corehill_arena.support.text import spreadsheet_text

OnUpdate = Callable[[Progress], None]

_HEADINGS = ("against", "player", "folder", "won", "tied", "lost", "points", "margin", "mean score", "theirs")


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
    rounds: int | None = None,
    seed: int | None = None,
    rank: bool = True,
    csv: str | os.PathLike[str] | None = None,
) -> Report:
    """The report that a trial would give, against the house of `league`, or the hill of `client`'s server.

    `against` lists warriors and folders to play instead. No match is played twice, even in a later run.
    With `rank=False` the opponents do not play one another. `csv` is a file to write a row a match to.
    """
    own = Path(warrior) if isinstance(warrior, os.PathLike) else None
    rivals = opponents.find(os.fspath(league), against, client, own, opponents.overriding(settings, rounds))
    template = rivals.hill.template
    program = programs.program_of(warrior, template.game)
    source, name = program.source_for(game_of(template), template.settings), program.name or "unnamed"
    report = challenge(rivals.with_seed(seed), source, name, program.file, jobs, on_update, rank)
    if csv is not None:
        _write_csv(Path(csv), table_of(report, rivals))
    return report


def challenger(rivals: Opponents, source: str, name: str, file: str) -> tuple[Warrior, Assembly]:
    hill, game = rivals.hill, game_of(rivals.hill.template)
    assembly = game.assemble(source, hill.template.settings).checked(file)
    if assembly.size == 0:
        raise InputError(f"{file}: This program is empty.", "Write at least one instruction.")
    admission.check_size(hill.league, hill.rules, game, file, assembly.size)
    own = Warrior(CANDIDATE, YOU, assembly.name or name, rivals.player, assembly.size, assembly.code, source)
    return own, assembly


def challenge(
    rivals: Opponents,
    source: str,
    name: str,
    file: str,
    jobs: int | None,
    on_update: OnUpdate | None,
    rank: bool = True,
) -> Report:
    hill, tell = rivals.hill, on_update or (lambda _: None)
    own, assembly = challenger(rivals, source, name, file)
    trial = Challenge(hill, own, assembly.retires)
    if rank:
        rivals = rivals.with_large_field_played(
            jobs, lambda done, total: tell(Progress(id=0, done=done, total=total))
        )

    @functools.cache
    def result_of(fixture: Fixture) -> Result:
        return remembered(trial.public_match(fixture), jobs)

    needed = list(dict.fromkeys([*trial.own_fixtures, *(trial.unplayed(rivals.known) if rank else [])]))
    shown: dict[Fixture, MatchInfo] = {}
    for done, fixture in enumerate(needed, 1):
        result = result_of(fixture)
        if done <= len(trial.own_fixtures):
            match = trial.public_match(fixture)
            shown[fixture] = reports.trial_match(trial.warriors, fixture, match, result, done, hill.league)
        tell(Progress(id=0, done=done, total=len(needed), match=shown.get(fixture)))

    def scores(fixture: Fixture) -> list[list[int]]:
        """Whatever the copy check asks for is played at once."""
        return round_scores(result_of(fixture))

    if rank:
        results = Results(rivals.known, scores, scores).including({one: result_of(one) for one in needed})
        judgement = trial.judge(results, rivals.history)
        report = reports.trial_report(trial, results.tallies, judgement, list(shown.values()))
    else:
        points = sum(seat.points for info in shown.values() for seat in info.seats if seat.entry is None)
        report = reports.with_total(Report(rank=None, score=points, matches=list(shown.values())), None)
    notes = list(report.notes)
    if twin := admission.twin_of(own, hill.warriors.values(), hill.rules):
        notes.append(
            f"A server would refuse it, since {twin.name} by {credit(twin)} on the hill has the same code."
        )
    if rivals.has_secret_seed:
        notes.append(reports.SECRET_SEED)
    return structs.replace(
        report,
        notes=notes,
        warnings=assembly.diagnostics,
        folders=_subtotals(trial, shown, result_of),
        would_be_refused=twin is not None,
    )


def _subtotals(
    trial: Challenge, shown: Mapping[Fixture, MatchInfo], result_of: Callable[[Fixture], Result]
) -> list[Total]:
    """A melee counts towards each rival's folder, with the rounds against that rival alone."""
    duels: dict[str, list[MatchInfo]] = defaultdict(list)
    for fixture, info in shown.items():
        own = fixture.index(CANDIDATE)
        for seat in set(range(len(fixture))) - {own}:
            duel = info
            if len(fixture) > 2:
                tally = tally_against(result_of(fixture).rounds, own, [seat])
                duel = structs.replace(info, seats=[reports.seat_info(None, "", "", tally, own, None)])
            duels[trial.warriors[fixture[seat]].folder].append(duel)
    return [reports.total_of(duels[one], None, one) for one in sorted(duels)] if len(duels) > 1 else []


def table_of(report: Report, rivals: Opponents) -> list[list[str | float | None]]:
    """The headings, and a row for each match. A melee's rivals share a row."""
    rows: list[list[str | float | None]] = [list(_HEADINGS)]
    for match in report.matches:
        [own] = (seat for seat in match.seats if seat.entry is None)
        others = [rivals.hill.warriors[seat.entry] for seat in match.seats if seat.entry is not None]
        words = zip(*((one.name, one.player, one.folder) for one in others), strict=True)
        theirs = max(seat.exact_mean_score or 0 for seat in match.seats if seat is not own)
        figures = own.wins, own.ties, own.losses, own.points, own.margin, own.exact_mean_score, theirs
        rows.append([*(", ".join(filter(None, column)) for column in words), *figures])
    return rows


def _write_csv(path: Path, rows: Sequence[Sequence[str | float | None]]) -> None:
    cells = [[spreadsheet_text(cell) if isinstance(cell, str) else cell for cell in row] for row in rows]
    try:
        with path.open("w", encoding="utf-8", errors="replace", newline="") as file:
            writer(file, lineterminator="\n").writerows(cells)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}.", "Name another file.") from error


def remembered(match: Match, jobs: int | None) -> Result:
    key = digest_of(match)
    result: Result | None = cache.recall(key, Result)
    if result is None:
        [result] = play_many([match], jobs)
        cache.keep(key, result)
    return result
