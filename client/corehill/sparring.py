"""A trial played on this computer. See `docs/bots/python.md`."""

import os
from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path

from msgspec import structs

from corehill import fields, notebook
from corehill.api import Client
from corehill.fields import YOU, Field
from corehill.local import Source, text_of
from corehill_arena.batch import play_many
from corehill_arena.diagnostics import InputError
from corehill_arena.game import Match, Result
from corehill_arena.protocol.messages import Progress
from corehill_arena.protocol.records import MatchInfo, Original, Report
from corehill_arena.ranking import copies, hill, lineups
from corehill_arena.ranking.hill import Member, Ruling
from corehill_arena.ranking.lineups import Fixture
from corehill_arena.ranking.tallies import seat_tallies
from corehill_arena.registry import game_of
from corehill_arena.reports import CANDIDATE, Who, trial_match, trial_report
from corehill_arena.sampling import digest_of

OnUpdate = Callable[[Progress], None]


def spar(
    warrior: Source,
    league: str = "standard",
    *,
    against: Sequence[str | os.PathLike[str]] = (),
    client: Client | None = None,
    jobs: int | None = None,
    on_update: OnUpdate | None = None,
) -> Report:
    """The report that a trial would give, against the house of `league`, or the hill of `client`'s server.

    `against` names files and folders to play in their place. No match is played twice, even in a later run.
    """
    own = None if isinstance(warrior, str) else Path(warrior)
    field = field_for(league, [Path(one) for one in against], client, own)
    return challenge(
        field, text_of(warrior), own.stem if own else "unnamed", str(own or "source"), jobs, on_update
    )


def field_for(league: str, against: Sequence[Path], client: Client | None, own: Path | None) -> Field:
    if against:
        return fields.of_files(against, league, client, own)
    return fields.of_server(client, league) if client else fields.of_house(league)


def challenge(
    field: Field, source: str, name: str, file: str, jobs: int | None, on_update: OnUpdate | None
) -> Report:
    game, rules = game_of(field.blank), field.rules
    assembly = game.assemble(source, field.blank.settings).checked(file)
    if assembly.size > (rules.max_size or assembly.size):
        size = game.vocabulary.size.counted(assembly.size)
        raise InputError(f"{file} has {size}, and {field.league} allows {rules.max_size}. Shorten it.")
    who = field.who | {
        CANDIDATE: Who(None, assembly.name or name, field.player, assembly.size, assembly.code)
    }
    challenger = Member(id=CANDIDATE, player=YOU)
    owners = hill.owners([*field.board, challenger])

    def match_of(fixture: Fixture) -> Match:
        return structs.replace(field.blank, programs=[who[member].code for member in fixture])

    @cache
    def result_of(fixture: Fixture) -> Result:
        return remembered(match_of(fixture), jobs)

    own = list(dict.fromkeys(lineups.lineups(owners, rules.seats)[CANDIDATE]))
    needed = list(
        dict.fromkeys(
            [*own, *(one for one in lineups.fixtures(owners, rules.seats) if one not in field.known)]
        )
    )
    tallies = dict(field.known)
    shown: list[MatchInfo] = []
    for done, fixture in enumerate(needed, 1):
        result = result_of(fixture)
        tallies[fixture] = seat_tallies(result.rounds, len(fixture))
        if fixture in own:
            shown.append(trial_match(who, fixture, match_of(fixture), result, done, field.league))
        if on_update:
            on_update(
                Progress(id=0, done=done, total=len(needed), match=shown[-1] if fixture in own else None)
            )

    def scores(fixture: Fixture) -> list[list[int]]:
        return [one.scores for one in result_of(fixture).rounds]

    twin = next((member for member, one in field.who.items() if one.code == assembly.code), None)
    copied = (
        None
        if rules.allow_copies
        else twin or copies.exact_copy(CANDIDATE, owners, rules.seats, scores).original
    )
    serious = hill.is_serious(rules, field.board, challenger, tallies, field.who)
    ruling: Ruling = "copy" if copied else "counted" if serious else "slight"
    original = (
        Original(entry=copied, name=who[copied].name, player=who[copied].player, exact=True)
        if copied
        else None
    )
    report = trial_report(
        who, hill.challenge(rules, field.board, challenger, tallies, ruling), shown, original
    )
    return structs.replace(report, warnings=assembly.diagnostics)


def remembered(match: Match, jobs: int | None) -> Result:
    key = digest_of(match)
    result: Result | None = notebook.recall(key, Result)
    if result is None:
        [result] = play_many([match], jobs)
        notebook.keep(key, result)
    return result
