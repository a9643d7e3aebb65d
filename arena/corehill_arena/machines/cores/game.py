"""Core Society behind the `Game` interface. Whatever needs Numba is imported only when something runs."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Annotated, Any

from msgspec import Meta, Struct, structs

from corehill_arena.game import (
    Assembly,
    Debugger,
    Explainer,
    Game,
    Match,
    Mode,
    ModeName,
    Noun,
    Round,
    RoundStats,
    RunOptions,
    Settings,
    Solo,
    TaskMode,
    Verdict,
    Vocabulary,
)
from corehill_arena.game.assemblies import MAX_LISTING_BYTES
from corehill_arena.machines.cores.activity import ACTIVITY_BITS
from corehill_arena.machines.cores.assembler import Listing, assemble
from corehill_arena.machines.cores.breeder import CoresBreeder
from corehill_arena.machines.cores.disassembler import disassemble
from corehill_arena.machines.cores.image import memory_of, unpack
from corehill_arena.machines.cores.instructions import LANGUAGE, Op, op_of
from corehill_arena.machines.cores.limits import MAX_BUDGET, MAX_PLAYERS
from corehill_arena.machines.cores.placement import (
    Battle,
    check_battle,
    has_fixed_places,
    placements,
    round_count,
)
from corehill_arena.machines.cores.scenario import Scenario, read_scenario
from corehill_arena.machines.cores.spending import KINDS
from corehill_arena.support.diagnostics import InputError
from corehill_arena.support.memo import Memo
from corehill_arena.support.settings import as_stored, parse_table
from corehill_arena.toolkit.behaviours import GridMeasurer, shares_of

if TYPE_CHECKING:
    from corehill_arena.machines.cores.grid import Grid

SCENARIO = ".xml"
STARTER = """\
;name My warrior
;strategy Scores a little, for ever.

work:   ISC !1      ; pay 1 energy for 1 point
        NXT work    ; and go round again
"""


class Mission(Struct, frozen=True, kw_only=True):
    scenario: str
    listing: Annotated[int, Meta(ge=0)]
    goal: Annotated[int, Meta(ge=0, lt=2**31)] = 0

    def scenario_with(self, code: bytes) -> Scenario:
        return read_scenario(self.scenario).with_listings(
            {self.listing: Listing("", Assembly(code=code), {})}
        )


_listing_of = Memo[str, Listing](assemble, MAX_LISTING_BYTES)


class Battles(Mode):
    seats = range(1, MAX_PLAYERS + 1)
    sample_settings: Mapping[str, Any] = {"width": 4, "height": 4, "budget": 2000, "rounds": 4}
    aim = (
        "Each warrior starts in one core of the grid, and every core is granted energy in turn. `ISC` turns "
        "energy into points, in any core that runs your words, so it pays to copy yourself into others. "
        "When the energy is spent, the highest score wins the round."
    )

    def check_settings(self, settings: Mapping[str, Any], players: int) -> Settings:
        return as_stored(check_battle(settings, players))

    def round_count(self, match: Match) -> int:
        players = len(match.programs)
        return round_count(check_battle(match.settings, players), players)

    def ignores_seed(self, match: Match) -> bool:
        """A warrior could still compute an RND while it runs, but hardly any does."""
        players = len(match.programs)
        return has_fixed_places(check_battle(match.settings, players), players) and not any(
            op_of(word) in (Op.RND, Op.IFR) for code in match.programs for word in set(unpack(code))
        )

    def start(self, match: Match, round_index: int) -> "Grid":
        from corehill_arena.machines.cores.grid import Grid

        players = len(match.programs)
        battle = check_battle(match.settings, players)
        places = placements(battle, players, match.seed)[round_index]
        return Grid.of_battle(battle, match.programs, places, match.seed)

    def play_round(self, match: Match, round_index: int) -> Round:
        return _played(self.start(match, round_index))

    def exact_planes(self, run: "Grid") -> Mapping[str, Any]:
        from corehill_arena.machines.cores.view import words

        return {"memory": words(run.cores["memory"])}


class Missions(TaskMode):
    sample_settings: Mapping[str, Any] = {
        "scenario": "<scenario><budget>500</budget><deck><listing/></deck>"
        '<grid width="2" height="2"><core listing="0"/></grid></scenario>',
        "listing": 0,
    }
    aim = (
        "The grid has one score, which `ISC` raises. Reach the goal before the energy is spent, and you pass."
    )

    def check_settings(self, settings: Mapping[str, Any], players: int) -> Settings:
        return as_stored(_check_mission(settings, players))

    def start(self, match: Match, round_index: int) -> "Grid":
        from corehill_arena.machines.cores.grid import Grid

        mission = _check_mission(match.settings, len(match.programs))
        return Grid.of_scenario(mission.scenario_with(match.programs[0]), match.seed, mission.listing)

    def play_round(self, match: Match, round_index: int) -> Round:
        return _played(self.start(match, round_index))

    def verdict(self, match: Match, rounds: list[Round]) -> Verdict:
        [score] = rounds[0].scores
        return Verdict(passed=score >= parse_table(match.settings, Mission).goal, metrics={"score": score})


class CoresDebugger(Debugger):
    def load(self, source: str, suffix: str, options: RunOptions) -> Solo:
        if options.steps is not None and not 0 <= options.steps <= MAX_BUDGET:
            raise InputError(f"`steps` sets the budget. Give a number from 0 to {MAX_BUDGET}.")
        if suffix.lower() == SCENARIO or source.lstrip("\ufeff \t\r\n").startswith("<"):
            return _solo_scenario(source, options)
        return _solo_warrior(source, options)

    def load_mission(self, source: str, settings: Settings, options: RunOptions) -> Solo:
        options.allow("a mission", "seed")
        mission = parse_table(settings, Mission)
        return self.load(
            mission.scenario, SCENARIO, structs.replace(options, listings={mission.listing: source})
        )

    def load_round(self, match: Match, round_index: int, sources: Sequence[str]) -> Solo:
        from corehill_arena.machines.cores.solo import SoloRun

        deck = [_listing_of(source) for source in sources]
        return SoloRun(Battles().start(match, round_index), deck, [])

    def check_scenario(self, source: str) -> Assembly:
        scenario = read_scenario(source)
        size = sum(listing.assembly.size for listing in scenario.deck)
        return Assembly(size=size, diagnostics=scenario.faults())


class CoresExplainer(Explainer):
    kinds = KINDS
    usual_rounds = 78

    def audit(self, match: Match, round_index: int, sources: Sequence[str]) -> RoundStats:
        from corehill_arena.machines.cores.round_stats import audit

        return audit(Battles().start(match, round_index), [_listing_of(source) for source in sources])


class CoresMeasurer(GridMeasurer):
    behaviours = {
        "territory": "the cores that were running its words at the end",
        "coverage": "the different cores that it held at any time",
    } | shares_of("energy", KINDS)

    def audited(self, match: Match, round_index: int) -> tuple["Grid", RoundStats]:
        from corehill_arena.machines.cores.round_stats import audit

        grid = Battles().start(match, round_index)
        return grid, audit(grid, [Listing("", Assembly(code=code), {}) for code in match.programs])


class CoreSociety(Game):
    name = "cores"
    title = "Core Society"
    extensions = (".core", SCENARIO)
    scenario_extensions = (SCENARIO,)
    starter = STARTER
    guide = "tutorial"
    vocabulary = Vocabulary(
        tick=Noun("grant", "grants"),
        place=Noun("core", "cores"),
        measures={"territory": "cores"},
        activity_bits=ACTIVITY_BITS,
    )
    language = LANGUAGE
    modes: Mapping[ModeName, Mode] = {"battle": Battles(), "mission": Missions()}
    debugger = CoresDebugger()
    explainer = CoresExplainer()
    measurer = CoresMeasurer()
    breeder = CoresBreeder()

    def assemble(self, source: str, settings: Settings | None = None) -> Assembly:
        return _listing_of.afresh(source).assembly

    def disassemble(self, code: bytes, settings: Settings | None = None) -> str:
        return disassemble(code)

    def plain_source(self, source: str) -> str:
        return _listing_of(source).plain_source()

    def check_code(self, code: bytes, settings: Settings) -> None:
        memory_of(code)


def _played(grid: "Grid") -> Round:
    grid.finish()
    return grid.result()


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
    fix = f"Choose from {', '.join(map(str, loaded))}." if loaded else "Give a core a `listing`."
    raise InputError(f"Bad `listing`: no core of the scenario starts with listing {mission.listing}. {fix}")


def _solo_scenario(source: str, options: RunOptions) -> Solo:
    options.allow("a scenario", "listings", "seed")
    swaps = {index: _listing_of(text) for index, text in options.listings.items()}
    scenario = read_scenario(source).with_listings(swaps)
    if options.steps is not None:
        scenario = scenario._replace(budget=options.steps)

    from corehill_arena.machines.cores.grid import Grid
    from corehill_arena.machines.cores.solo import SoloRun

    return SoloRun(Grid.of_scenario(scenario, options.seed), scenario.deck, scenario.faults())


def _solo_warrior(source: str, options: RunOptions) -> Solo:
    options.allow("a warrior", "seed", "settings")
    listing = _listing_of(source)
    assembly = listing.assembly.checked()
    battle = parse_table(options.settings, Battle)
    if options.steps is not None:
        battle = structs.replace(battle, budget=options.steps)

    from corehill_arena.machines.cores.grid import Grid
    from corehill_arena.machines.cores.solo import SoloRun

    grid = Grid.of_battle(battle, [assembly.code], ((0, 0),), options.seed)
    return SoloRun(grid, [listing], assembly.diagnostics)


GAME = CoreSociety()
