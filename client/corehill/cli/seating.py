"""From the files on a command line to a battle, and to the settings that they get."""

from collections.abc import Sequence
from pathlib import Path

from msgspec import structs

from corehill.cli.files import ProgramFile
from corehill.cli.lineups import Lineup
from corehill.cli.output import complain, say
from corehill.cli.overrides import Overrides
from corehill_arena.game import Match
from corehill_arena.game.registry import game_named, game_of
from corehill_arena.support.diagnostics import InputError


def seat_programs(lineup: Lineup, overrides: Overrides, seed: int | None) -> tuple[Match, list[str]]:
    """The match, and its warriors' names."""
    programs, league = lineup.programs, lineup.league
    _check_kinds(programs)
    warn_of_other_hills(programs, league, overrides, programs[0].bundled_hill)
    match = _empty_match(lineup, overrides, seed)
    assemblies = [program.assemble(match.settings) for program in programs]
    names = [assembly.name or program.stem for assembly, program in zip(assemblies, programs, strict=True)]
    return structs.replace(match, programs=[assembly.code for assembly in assemblies]), names


def warn_of_other_hills(
    programs: Sequence[ProgramFile], league: str | None, overrides: Overrides, used: str | None
) -> None:
    """`league` is what the player named, and `used` the bundled hill that is played without one."""
    marked = {program.path: program for program in programs if program.mark}
    if not marked:
        return
    from corehill.local.asked_hills import chooses_settings, unmet_request
    from corehill.local.bundled import find_hill

    for program in () if chooses_settings(league, overrides) else marked.values():
        settings = find_hill(used).settings if used else {}
        if unmet := unmet_request(game_named(program.game), program.source, settings):
            complain(
                f"{program.path}: warning: It {unmet}\n"
                "    Choose the settings with --league and a bundled hill or a league file, or with --set."
            )


def tell_settings(game: str, league: str | None, overrides: Overrides, server: object = None) -> None:
    """Whose settings were played. `league` is a bundled hill or a file, unless it is a `server`'s."""
    caveat = ""
    if league is None:
        whose = f"the default settings of the {game} game"
    elif server:
        whose = f"the settings of {league} at {server}"
    elif on_a_server(league) != league:
        whose = f"the settings in {league}"
    else:
        whose, caveat = f"the settings of the bundled hill {league}", f" A server's {league} may differ."
    changes = f", and {', '.join(overrides.words[1::2])}" if overrides else ""
    say(f"Played with {whose}{changes}.{caveat}", "dim")


def tell_terms(lineup: Lineup, overrides: Overrides) -> None:
    first, served = lineup.programs[0], lineup.served
    tell_settings(first.game, lineup.league or first.bundled_hill, overrides, served and lineup.server)
    if served and served.has_secret_seed:
        say("Its ranked matches draw their starting places from a secret, so their results differ.", "dim")


def on_a_server(league: str) -> str:
    """A server names a league after its file."""
    return Path(league).stem if league.lower().endswith(".toml") else league


def round_index(match: Match, number: int) -> int:
    """On a command line, rounds count from 1."""
    count = game_named(match.game).round_count(match)
    if number > count:
        raise InputError(f"There is no round {number}. Choose from 1 to {count}.")
    return number - 1


def _check_kinds(programs: list[ProgramFile]) -> None:
    first = programs[0]
    for other in programs:
        if other.game != first.game:
            raise InputError(
                f"{first.path} is for the {first.game} game and {other.path} for {other.game}. "
                "Give warriors of one game."
            )
    if "battle" not in game_named(first.game).modes:
        raise InputError(f"The {first.game} game has no battles. Use `corehill run` or `corehill test`.")


def _empty_match(lineup: Lineup, overrides: Overrides, seed: int | None) -> Match:
    """The settings come first, since the programs are assembled under them."""
    programs, served = lineup.programs, lineup.served
    first, hill = programs[0], None
    if league := lineup.league or first.bundled_hill:
        from corehill.local.bundled import hill_for

        hill = hill_for(league, first.game, first.path, served.terms if served else None)
    settings, seats = overrides.applied_to(hill.settings if hill else {}), [b""] * len(programs)
    with overrides.blaming_flags():
        match = game_named(first.game).new_match("battle", seats, settings, hill.hill.seed if hill else 0)
    if served and served.rules:
        match = structs.replace(match, rules=served.rules)
        game_of(match)  # It refuses rules that are newer than this computer's.
    return match if seed is None else structs.replace(match, seed=seed)
