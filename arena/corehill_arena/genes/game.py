"""The gene cells as a `Game`. Whatever needs NumPy or Numba is imported only when something runs."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from corehill_arena.diagnostics import InputError
from corehill_arena.game import (
    Assembly,
    Books,
    Debugger,
    Explainer,
    Game,
    Instruction,
    Language,
    Match,
    Mode,
    ModeName,
    RunOptions,
    Settings,
    Solo,
    Topic,
    Vocabulary,
)
from corehill_arena.genes import genome
from corehill_arena.genes.assembler import assemble
from corehill_arena.genes.biology import MAX_PLAYERS, NAMED_POINTS
from corehill_arena.genes.breeder import GenesBreeder
from corehill_arena.genes.golf import JUDGE, NUMBERS
from corehill_arena.genes.settings import parse_battle
from corehill_arena.genes.spending import KINDS
from corehill_arena.genes.words import INSTRUCTIONS
from corehill_arena.golf.hole import MAX_LENGTH
from corehill_arena.settings import as_stored

if TYPE_CHECKING:
    from corehill_arena.genes.dish import DishRun

DEFAULT_STEPS = 10_000
MAX_STEPS = 1_000_000_000

STARTER = """\
# Reads a number from the task, and answers with one more.

gene main
    task              # where the answer goes
    task Input 1 Add
    Output
"""


DISH_STARTER = """\
# name: My genome
# strategy: Stays alive. For more than 1 point a tick, it needs children.

gene main
    environment mineral Ingest
    leaf1 leaf1 Input Output          # light into food
    builder1 builder1 Input Output    # food into material
    wall 100 Output                   # material into wall
"""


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
        from corehill_arena.genes.dish import DishRun

        battle = parse_battle(match.settings, len(match.programs))
        return DishRun(battle, match.programs, match.seed, round_index)


class GenesDebugger(Debugger):
    def load(self, source: str, suffix: str, options: RunOptions) -> Solo:
        options.allow("a genome", "input", "seed")
        listing = assemble(source)
        listing.assembly.checked()
        steps = DEFAULT_STEPS if options.steps is None else options.steps
        if not 0 <= steps <= MAX_STEPS:
            raise InputError(f"`steps` must be from 0 to {MAX_STEPS:,}.")
        given = None if options.input is None else NUMBERS.read(options.input)
        if given and len(given) > MAX_LENGTH:
            raise InputError(f"`input` has {len(given):,} values. Give at most {MAX_LENGTH}.")
        from corehill_arena.genes.lone import GenesSolo

        return GenesSolo(source, listing, steps, given, options.seed)

    def load_round(self, match: Match, round_index: int, sources: Sequence[str]) -> Solo:
        from corehill_arena.genes.duel import DishSolo

        return DishSolo(Battles().start(match, round_index), sources, [assemble(one) for one in sources])


class DishExplainer(Explainer):
    kinds = KINDS
    usual_rounds = 4

    def audit(self, match: Match, round_index: int, sources: Sequence[str]) -> Books:
        from corehill_arena.genes.books import audit

        return audit(Battles().start(match, round_index), [assemble(source) for source in sources])


class GenesGame(Game):
    name = "genes"
    title = "Gene cells"
    extensions = (".genes",)
    starter = STARTER
    guide = "genes-tutorial"
    vocabulary = Vocabulary(measures={"population": "cells"})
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
    breeder = GenesBreeder()

    def assemble(self, source: str, settings: Settings | None = None) -> Assembly:
        return assemble(source).assembly

    def disassemble(self, code: bytes, settings: Settings | None = None) -> str:
        return genome.disassemble(code)


GAME = GenesGame()
