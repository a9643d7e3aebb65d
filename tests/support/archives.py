"""Fields of warriors for hills without a limit."""

from random import Random

from corehill_arena.competition.league_files import load_league
from corehill_arena.evolving.mutating import Mutation
from corehill_arena.game.registry import game_named
from corehill_arena.support.bundled import BUNDLED_LEAGUES


def nano_hill(**rules):
    """A league file with the settings of `94nano`, and no house. Give each rule as TOML."""
    settings = (BUNDLED_LEAGUES / "94nano.toml").read_text().partition("[settings]")[2]
    lines = "".join(f"{key} = {value}\n" for key, value in {"places": '"unlimited"', **rules}.items())
    return f'game = "redcode"\nformat = "hill"\n[hill]\n{lines}[settings]{settings}'


def mutants(count, seed=1):
    """Sources with different code, each a change of a house warrior of `94nano` or of an earlier one."""
    league, game, chance = load_league(BUNDLED_LEAGUES / "94nano.toml"), game_named("redcode"), Random(seed)
    founders, found = [one.source for one in league.house], {}
    while len(found) < count:
        parent = chance.choice(list(found.values()) if found and chance.random() < 0.5 else founders)
        mutation = Mutation(game.breeding(), parent, chance, league.file.settings)
        mutation.change(founders)
        if child := mutation.assembled(game, league.file.hill):
            lines = [
                line for line in mutation.source.split("\n") if not line.startswith((";name", ";author"))
            ]
            named = [f";name Mutant {len(found)}", f";author Breeder {len(found) % 7}"]
            found.setdefault(child.code, "\n".join([*lines[:1], *named, *lines[1:]]))
    return list(found.values())


def folder_of(folder, sources, extension=".red"):
    folder.mkdir()
    for number, source in enumerate(sources):
        (folder / f"w{number:04}{extension}").write_text(source)
    return folder
