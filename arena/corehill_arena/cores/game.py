"""Core Society behind the Game interface."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Annotated, Any

import msgspec
from msgspec import Meta, Struct

from corehill_arena.cores.assembler import Listing, assemble
from corehill_arena.cores.disassembler import disassemble
from corehill_arena.cores.instructions import LANGUAGE
from corehill_arena.cores.limits import MAX_BUDGET
from corehill_arena.cores.placement import Battle, check_battle, placements, round_count
from corehill_arena.cores.scenario import Scenario, read_scenario
from corehill_arena.diagnostics import InputError
from corehill_arena.game import (
    Assembly,
    Game,
    Match,
    Mode,
    Noun,
    Result,
    Round,
    RunOptions,
    Settings,
    Solo,
    Verdict,
    Vocabulary,
)
from corehill_arena.settings import parse_table

if TYPE_CHECKING:
    from corehill_arena.cores.grid import Grid

STARTER = """\
;name My warrior
;strategy Scores a little, for ever.

work:     ISC !1              ; pay 1 energy for 1 point
          NXT work            ; and go round again
"""


class Mission(Struct, frozen=True, kw_only=True):
    scenario: str
    listing: Annotated[int, Meta(ge=0)]
    goal: Annotated[int, Meta(ge=0, lt=2**31)] = 0

    def scenario_with(self, code: bytes) -> Scenario:
        return read_scenario(self.scenario).with_listings(
            {self.listing: Listing("", Assembly(code=code), {})}
        )


class CoreSociety(Game):
    name = "cores"
    rules = 1
    modes = ("battle", "mission")
    title = "Core Society"
    extensions = (".core", ".xml")
    starter = STARTER
    vocabulary = Vocabulary(
        tick=Noun("grant", "grants"), place=Noun("core", "cores"), measures={"territory": "cores"}
    )
    language = LANGUAGE

    def assemble(self, source: str) -> Assembly:
        return assemble(source).assembly

    def disassemble(self, code: bytes) -> str:
        return disassemble(code)

    def check_settings(self, mode: Mode, settings: Mapping[str, Any], players: int = 1) -> Settings:
        if mode not in self.modes:
            raise InputError(f"The {self.name} game has no {mode} mode. It has: {', '.join(self.modes)}.")
        checked = check_battle(settings, players) if mode == "battle" else _check_mission(settings, players)
        # Through JSON, so that the settings are the same before and after they are stored.
        return msgspec.json.decode(msgspec.json.encode(checked), type=Settings)

    def round_count(self, match: Match) -> int:
        players = len(match.programs)
        return round_count(check_battle(match.settings, players), players) if match.mode == "battle" else 1

    def start(self, match: Match, round_index: int) -> "Grid":
        from corehill_arena.cores.grid import Grid

        players = len(match.programs)
        if match.mode == "mission":
            _check_round(round_index, 1)
            mission = _check_mission(match.settings, players)
            return Grid.of_scenario(mission.scenario_with(match.programs[0]), match.seed, mission.listing)
        battle = check_battle(match.settings, players)
        rounds = placements(battle, players, match.seed)
        _check_round(round_index, len(rounds))
        return Grid.of_battle(battle, match.programs, rounds[round_index], match.seed)

    def play_round(self, match: Match, round_index: int) -> Round:
        grid = self.start(match, round_index)
        grid.finish()
        return grid.result()

    def play(self, match: Match) -> Result:
        if match.mode == "battle":
            return super().play(match)
        played = self.play_round(match, 0)
        [score] = played.scores
        passed = score >= parse_table(match.settings, Mission).goal
        return Result.of_rounds([played], Verdict(passed=passed, metrics={"score": score}))

    def solo(self, source: str, suffix: str, options: RunOptions) -> Solo:
        if options.steps is not None and not 0 <= options.steps <= MAX_BUDGET:
            raise InputError(f"--steps sets the budget. Give a number from 0 to {MAX_BUDGET}.")
        if suffix.lower() == ".xml" or source.lstrip("\ufeff \t\r\n").startswith("<"):
            return _solo_scenario(source, options)
        return _solo_warrior(source, options)


def _check_mission(settings: Mapping[str, Any], players: int) -> Mission:
    mission = parse_table(settings, Mission)
    if players != 1:
        raise InputError(f"A mission takes one program, not {players}.")
    try:
        scenario = read_scenario(mission.scenario)
        if any(cell.listing == mission.listing for cell in scenario.cells):
            mission.scenario_with(b"")
            return mission
    except InputError as error:
        raise InputError(f"Bad `scenario`: {error}") from error
    loaded = sorted({cell.listing for cell in scenario.cells if cell.listing >= 0})
    mend = f"Choose from {', '.join(map(str, loaded))}." if loaded else "Give a core a `listing`."
    raise InputError(f"Bad `listing`: no core of the scenario starts with listing {mission.listing}. {mend}")


def _check_round(index: int, count: int) -> None:
    if not 0 <= index < count:
        raise InputError(f"There is no such round: the match has {count}.")


def _solo_scenario(source: str, options: RunOptions) -> Solo:
    options.allow("a scenario", "--listing")
    swaps = {index: assemble(text) for index, text in options.listings.items()}
    scenario = read_scenario(source).with_listings(swaps)
    if options.steps is not None:
        scenario = scenario._replace(budget=options.steps)

    from corehill_arena.cores.grid import Grid
    from corehill_arena.cores.solo import SoloRun

    return SoloRun(Grid.of_scenario(scenario, options.seed), scenario.deck, scenario.faults())


def _solo_warrior(source: str, options: RunOptions) -> Solo:
    options.allow("a warrior")
    listing = assemble(source)
    assembly = listing.assembly.checked()
    battle = Battle() if options.steps is None else Battle(budget=options.steps)

    from corehill_arena.cores.grid import Grid
    from corehill_arena.cores.solo import SoloRun

    grid = Grid.of_battle(battle, [assembly.code], ((0, 0),), options.seed)
    return SoloRun(grid, [listing], assembly.diagnostics)


GAME = CoreSociety()
