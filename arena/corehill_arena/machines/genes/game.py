"""The gene cells as a `Game`. Whatever needs NumPy or Numba is imported only when something runs."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from corehill_arena.game import (
    Assembly,
    Debugger,
    Explainer,
    Game,
    Instruction,
    Language,
    Match,
    Mode,
    ModeName,
    RoundStats,
    RunOptions,
    Settings,
    Solo,
    Topic,
    Vocabulary,
)
from corehill_arena.game.assemblies import MAX_LISTING_BYTES
from corehill_arena.machines.genes import genome
from corehill_arena.machines.genes.activity import ACTIVITY_BITS
from corehill_arena.machines.genes.assembler import assemble
from corehill_arena.machines.genes.biology import MAX_PLAYERS, NAMED_POINTS
from corehill_arena.machines.genes.breeder import GenesBreeder
from corehill_arena.machines.genes.culturer import GenesCulturer
from corehill_arena.machines.genes.golf import JUDGE, NUMBERS
from corehill_arena.machines.genes.settings import parse_battle
from corehill_arena.machines.genes.spending import KINDS
from corehill_arena.machines.genes.words import INSTRUCTIONS
from corehill_arena.support.diagnostics import InputError
from corehill_arena.support.memo import Memo
from corehill_arena.support.settings import as_stored
from corehill_arena.toolkit.behaviours import GridMeasurer, shares_of
from corehill_arena.toolkit.golf.hole import MAX_LENGTH

if TYPE_CHECKING:
    from corehill_arena.machines.genes.dish import DishRun

DEFAULT_STEPS = 10_000
MAX_STEPS = 1_000_000_000

STARTER = """\
# Reads a number from the task,
# and answers with one more.

gene main
    task              # where the answer goes
    task Input 1 Add
    Output
"""


DISH_STARTER = """\
# name: My genome
# strategy: Stays alive.
# It needs children to score more than 1 a tick.

gene main
    environment mineral Ingest
    # light into food
    leaf1 leaf1 Input Output
    # food into material
    builder1 builder1 Input Output
    # material into wall
    wall 100 Output
"""

_listing_of = Memo(assemble, MAX_LISTING_BYTES)


class Battles(Mode):
    starter = DISH_STARTER
    seats = range(1, MAX_PLAYERS + 1)
    sample_settings: Mapping[str, Any] = {"budget": 40, "rounds": 2}
    aim = (
        "Each genome founds one cell in the dish. A cell must feed, keep up its wall and copy its genes into "
        "children. Every living cell scores 1 a tick, and the highest score at the end wins the round."
    )

    def check_settings(self, settings: Mapping[str, Any], players: int) -> Settings:
        return as_stored(parse_battle(settings, players))

    def round_count(self, match: Match) -> int:
        return parse_battle(match.settings, len(match.programs)).round_count(len(match.programs))

    def start(self, match: Match, round_index: int) -> "DishRun":
        from corehill_arena.machines.genes.dish import DishRun

        battle = parse_battle(match.settings, len(match.programs))
        return DishRun(battle, match.programs, match.seed, round_index)

    def exact_planes(self, run: "DishRun") -> Mapping[str, Any]:
        from corehill_arena.machines.genes.planes import exact_planes

        return exact_planes(run.world)


class GenesDebugger(Debugger):
    def load(self, source: str, suffix: str, options: RunOptions) -> Solo:
        options.allow("a genome", "input", "seed")
        listing = _listing_of(source)
        listing.assembly.checked()
        steps = DEFAULT_STEPS if options.steps is None else options.steps
        if not 0 <= steps <= MAX_STEPS:
            raise InputError(f"`steps` must be from 0 to {MAX_STEPS:,}.")
        given = None if options.input is None else NUMBERS.read(options.input)
        if given and len(given) > MAX_LENGTH:
            raise InputError(f"`input` has {len(given):,} values. Give at most {MAX_LENGTH}.")
        from corehill_arena.machines.genes.lone import GenesSolo

        return GenesSolo(source, listing, steps, given, options.seed)

    def load_round(self, match: Match, round_index: int, sources: Sequence[str]) -> Solo:
        from corehill_arena.machines.genes.duel import DishSolo

        return DishSolo(Battles().start(match, round_index), sources, [_listing_of(one) for one in sources])


class DishExplainer(Explainer):
    kinds = KINDS
    usual_rounds = 4

    def audit(self, match: Match, round_index: int, sources: Sequence[str]) -> RoundStats:
        from corehill_arena.machines.genes.round_stats import audit

        return audit(Battles().start(match, round_index), [_listing_of(source) for source in sources])


class DishMeasurer(GridMeasurer):
    behaviours = {
        "population": "its cells that were alive at the end",
        "coverage": "the different sites where it had a cell at any time",
    } | shares_of("energy", KINDS)

    def audited(self, match: Match, round_index: int) -> tuple["DishRun", RoundStats]:
        from corehill_arena.machines.genes.round_stats import audit

        run = Battles().start(match, round_index)
        return run, audit(run, [_listing_of(genome.disassemble(code)) for code in match.programs])


class GenesGame(Game):
    name = "genes"
    title = "Gene cells"
    extensions = (".genes",)
    starter = STARTER
    guide = "genes-tutorial"
    vocabulary = Vocabulary(measures={"population": "cells"}, activity_bits=ACTIVITY_BITS)
    language = Language(
        instructions=[
            Instruction(one.mnemonic, f"{one.mnemonic} ( {one.effect} )", one.summary, f"{one.word:08X}")
            for one in INSTRUCTIONS
        ],
        comment_markers=["#"],
        keywords=["gene", "size", *NAMED_POINTS],
        operands=[
            Instruction("", "12", "A number, in decimal or like `0x1F`. It pushes itself."),
            Instruction("gene", "gene main", "Starts a gene. The first gene runs from its first word."),
            Instruction(
                ":", "top:", "A label. Just before `JF` or `JB`, its name gives the distance to jump."
            ),
            Instruction("(", "feed()", "Calls the gene of that name, and comes back."),
            Instruction("size", "size", "The number of words in this gene."),
            Instruction("task", "task", "In golf, the organelle that gives the input and takes the answer."),
        ],
        basics=[
            Topic(
                "The stack",
                "Operands come before their instruction: `3 4 Add` leaves 7. In the table, `( a b -- c )` "
                "takes a and b from the stack and leaves c. An instruction that fails leaves nothing.",
            ),
            Topic(
                "Energy",
                "In the dish each word costs 1 energy. A cell gets 24 a tick, and more by giving a burner "
                "the right answer while it holds food. Its wall wears thin, and at 0 it dies. In golf, "
                "energy is free.",
            ),
        ],
    )
    modes: Mapping[ModeName, Mode] = {"battle": Battles(), "golf": JUDGE}
    debugger = GenesDebugger()
    explainer = DishExplainer()
    measurer = DishMeasurer()
    breeder = GenesBreeder()
    culturer = GenesCulturer()

    def assemble(self, source: str, settings: Settings | None = None) -> Assembly:
        return _listing_of.afresh(source).assembly

    def disassemble(self, code: bytes, settings: Settings | None = None) -> str:
        return genome.disassemble(code)


GAME = GenesGame()
