"""The dish: a duel beside a Core Society duel, hostile genomes, and larger dishes."""

from collections.abc import Iterator
from functools import partial

from benchmarks import Row, best_seconds
from corehill_arena.game import Match
from corehill_arena.game.registry import game_named, play
from corehill_arena.machines.genes.dish import DishRun
from corehill_arena.machines.genes.game import GAME
from corehill_arena.machines.genes.settings import Battle
from corehill_arena.support.bundled import EXAMPLES

DISH_DUELS = [("scholar", "nettle"), ("tortoise", "phage"), ("commune", "sprout"), ("nettle", "tortoise")]
CORE_DUELS = [("nurse", "driller"), ("settler", "sprinter"), ("cuckoo", "weed"), ("driller", "sprinter")]

# A hostile genome fills the dish as Scholar does. Then each cell burns all its food to run its storm.
_HOSTILE = """
gene main
    main Drop
top:
    environment food Ingest  environment mineral Ingest
    0  environment HasInput Not  food ChemAmount 640 Lt  Or rest JF
    builder3 builder3 builder3 burner3 burner3  1 react JF
rest:
    leaf3  WallAmount 100 Gt sound JF  builder3 wall 99 Output
sound:
    environment HasInput  food ChemAmount 128 Lt  Or react JF  {fuel}
react:
    Dup Input Over Input
euclid:
    Swap Over Over Over Div Mul Sub Dup euclid JB
    Drop Output Dup react JB Drop
    environment HasInput grow JF
storm:
    {storm}
    energy ChemAmount 100 Gt storm JB  1 top JB
grow:
    energy ChemAmount 1500 Lt top JB
    environment Input Dup Cell  main GeneCreate 1
next:
    Over Over main Lookup Swap GeneRead GeneWrite  1 Add Dup size Lt next JB Drop
    Dup GeneComplete  Dup 0 ProcCreate  Swap MoveGene  1 top JB
last:
    ProcDestroy
"""
# Fourteen one-word genes at scattered points, which leaves a slot for the child's gene.
_MANY_GENES = "14 more: Dup 0x111111 Mul GeneCreate GeneComplete 1 Sub Dup more JB Drop"
_MANY_GENES_ONCE = f"wall IsOpenGene Not made JF  wall CloseGene  {_MANY_GENES}  made:"
_STORMS = {
    "fork bomb": "main Lookup last ProcCreate " * 9,
    "Lookup storm": _MANY_GENES_ONCE + " 0x111111 Lookup 0xEEEEEE Lookup Or Drop" * 7,
    "call storm": _MANY_GENES_ONCE + " 0x02111111 0x02EEEEEE" * 20,
    "organelle storm": "gland3 Dup Input Output  gland2 Dup Input Output  north toxin Expel " * 3,
    "port storm": "north OpenGene  east IsOpenChem Drop  south 1 Output  west Input " * 4,
    "stack words in no phrase": "1 Dup Dup Rot Swap Ne Dup Eq Not Dup And Or Drop " * 4,
    "overfull stack": "1 2 3 Dup Over WallAmount " * 8,
    "mutated words": "1 GeneCreate "
    + "Dup main Lookup odd GeneRead GeneWrite " * 6
    + "GeneDestroy odd: 0x017F7F7F",
}


def measure() -> Iterator[Row]:
    dish = [_duel(_house(one), _house(other)) for one, other in DISH_DUELS]
    cores = [_core_duel(*names) for names in CORE_DUELS]
    for match in (dish[0], cores[0]):
        play(match)
    dish_seconds, core_seconds = best_seconds(partial(_play_all, dish), partial(_play_all, cores))
    ordinary, ratio = dish_seconds / len(dish), dish_seconds / len(dish) / (core_seconds / len(cores))
    yield Row(
        "a dish duel, against a standard Core Society duel",
        f"{ratio:.2f}x",
        f"{ordinary * 1000:.0f} ms and {core_seconds / len(cores) * 1000:.0f} ms",
    )
    yield from _hostile_rows(dish)
    yield from _scaling_rows()


def hostile_sources() -> dict[str, str]:
    return {
        name: _HOSTILE.format(fuel="builder3 burner3" if name == "mutated words" else "burner3", storm=storm)
        for name, storm in _STORMS.items()
    }


def _hostile_rows(ordinary: list[Match]) -> Iterator[Row]:
    for name, source in hostile_sources().items():
        code = GAME.assemble(source).checked(name).code
        match = _duel(code, code)
        run = DishRun(Battle(), match.programs, match.seed, 0)
        run.step(Battle().budget)
        hostile, usual = best_seconds(partial(play, match), partial(_play_all, ordinary), repeats=2)
        ratio = hostile / (usual / len(ordinary))
        detail = f"{sum(run.measures()['population'])} cells, {run.world.dish['steps']:,} steps a round"
        yield Row(f"dish: {name}, against an ordinary duel", f"{ratio:.1f}x", detail)


def _scaling_rows() -> Iterator[Row]:
    programs = [_house("nettle"), _house("tortoise")]
    usual = Battle()
    battles = {"sites": Battle(width=51, height=51), "ticks": Battle(budget=10 * usual.budget)}
    for what, battle in battles.items():
        steps = [_steps_of_round(one, programs) for one in (usual, battle)]
        seconds = best_seconds(*(partial(_steps_of_round, one, programs) for one in (usual, battle)))
        before, after = (time / count for time, count in zip(seconds, steps, strict=True))
        yield Row(
            f"dish: cost of a step with ten times the {what}",
            f"{after / before:.2f}x",
            f"{before * 1e9:.1f} ns and {after * 1e9:.1f} ns",
        )


def _steps_of_round(battle: Battle, programs: list[bytes]) -> int:
    run = DishRun(battle, programs, 0, 0)
    run.step(battle.budget)
    return int(run.world.dish["steps"])


def _play_all(matches: list[Match]) -> None:
    for match in matches:
        play(match)


def _house(name: str) -> bytes:
    return GAME.assemble((EXAMPLES / "dish" / f"{name}.genes").read_text()).checked(name).code


def _duel(*programs: bytes) -> Match:
    return GAME.new_match("battle", list(programs), {})


def _core_duel(*names: str) -> Match:
    cores = game_named("cores")
    sources = [(EXAMPLES / f"{name}.core").read_text() for name in names]
    return cores.new_match("battle", [cores.assemble(source).checked().code for source in sources], {})
