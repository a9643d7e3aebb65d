"""Redcode behind the `Game` interface. Whatever needs Numba is imported only when something runs."""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from corehill_arena.game import (
    Assembly,
    Command,
    Debugger,
    Explainer,
    Game,
    LinkedMode,
    Match,
    Measured,
    Measurer,
    Mode,
    ModeName,
    Noun,
    Round,
    RoundStats,
    RunOptions,
    Settings,
    Solo,
    Vocabulary,
)
from corehill_arena.game.assemblies import MAX_LISTING_BYTES
from corehill_arena.machines.redcode.assembler import (
    MACHINE,
    Listing,
    assemble,
    assembles_alike,
    check_code,
    disassemble,
)
from corehill_arena.machines.redcode.breeder import RedcodeBreeder
from corehill_arena.machines.redcode.budget import MAX_WORK
from corehill_arena.machines.redcode.image import decode
from corehill_arena.machines.redcode.instructions import Op
from corehill_arena.machines.redcode.language import LANGUAGE
from corehill_arena.machines.redcode.settings import (
    MAX_CYCLES,
    MAX_LENGTH,
    MAX_MATCH_CYCLES,
    MAX_WARRIORS,
    Terms,
    check_terms,
)
from corehill_arena.machines.redcode.spending import KINDS, MEASURED_KINDS
from corehill_arena.machines.redcode.text import is_start
from corehill_arena.support.diagnostics import InputError
from corehill_arena.support.memo import Memo
from corehill_arena.support.settings import as_stored
from corehill_arena.toolkit.behaviours import shares_of

if TYPE_CHECKING:
    from corehill_arena.machines.redcode.run import Core

STARTER = """\
;name My warrior
;strategy Drops a bomb on every fifth cell.

loop  add #5, bomb     ; aim five cells on
      mov bomb, @bomb  ; copy the bomb there
      jmp loop
bomb  dat #0, #0       ; whoever runs this dies
"""

_TELLING = re.compile(r"^[^;#\n]*\b(mov|dat|spl|djn|jmz|jmn)\b", re.I | re.M)
_ASSERTION = re.compile(r";\s{0,80}assert", re.I)

_listing_of = Memo[str, Terms, Listing](assemble, MAX_LISTING_BYTES)


@lru_cache(maxsize=64)
def _terms(settings: tuple[tuple[str, Any], ...], players: int) -> Terms:
    return check_terms(dict(settings), players)


def _terms_in(settings: Settings, players: int = 1) -> Terms:
    try:
        return _terms(tuple(settings.items()), players)
    except TypeError:
        return check_terms(settings, players)


def terms_of(match: Match) -> Terms:
    return _terms_in(match.settings, len(match.programs))


class Battles(LinkedMode):
    seats = range(1, MAX_WARRIORS + 1)
    sample_settings: Mapping[str, Any] = {"core_size": 800, "cycles": 2000, "max_length": 20, "rounds": 4}
    aim = (
        "Warriors are loaded into one ring of memory, and take turns to execute an instruction. Whoever is "
        "made to execute a `DAT` with their last process loses the round. If time runs out, it is a tie."
    )

    def check_settings(self, settings: Mapping[str, Any], players: int) -> Settings:
        terms = check_terms(settings, players)
        if not terms.rounds:
            raise InputError("Bad `rounds`: a battle has at least one.")
        return as_stored(terms)

    def check_work(self, match: Match) -> None:
        terms = terms_of(match)
        if (work := terms.cycles * terms.rounds) > MAX_MATCH_CYCLES:
            raise InputError(
                f"`cycles` times `rounds` is {work:,}, and a server's limit is {MAX_MATCH_CYCLES:,}.",
                f"Lower `rounds` to {MAX_MATCH_CYCLES // terms.cycles:,}, or lower `cycles`.",
            )
        super().check_work(match)

    def round_count(self, match: Match) -> int:
        return terms_of(match).rounds

    def start_with(self, match: Match, round_index: int, carried: bytes) -> "Core":
        from corehill_arena.machines.redcode.run import Core

        return Core(match, terms_of(match), round_index, carried)

    def carried_from(self, run: "Core") -> bytes:
        return bytes(run.battle.pspaces.tobytes())

    def exact_planes(self, run: "Core") -> Mapping[str, Any]:
        from corehill_arena.machines.redcode.planes import exact_planes

        return exact_planes(run.battle.core)

    def can_split(self, match: Match) -> bool:
        """Only LDP reads P-space, and no instruction can make one."""
        return not any(decode(code).uses(Op.LDP) for code in match.programs)

    def ignores_seed(self, match: Match) -> bool:
        terms = terms_of(match)
        plays_every_place = len(match.programs) == 2 and terms.rounds % (2 * terms.places) == 0
        return terms.first_place is not None or (plays_every_place and self.can_split(match))

    def rounds_at_once(self, match: Match) -> int:
        return terms_of(match).rounds_at_once(len(match.programs))

    def rounds(self, match: Match) -> Iterator[Round]:
        return self._played(match, range(self.round_count(match)))

    def play_rounds(self, match: Match, indexes: Sequence[int]) -> list[Round]:
        return list(self._played(match, indexes))

    def play_round(self, match: Match, round_index: int) -> Round:
        first = round_index if self.can_split(match) else 0
        return self.play_rounds(match, range(first, round_index + 1))[-1]

    def _played(self, match: Match, indexes: Sequence[int]) -> Iterator[Round]:
        from corehill_arena.machines.redcode.rounds import play

        terms = terms_of(match)
        if not 0 <= min(indexes) <= max(indexes) < terms.rounds:
            raise InputError(f"There is no such round: the match has {terms.rounds}. Choose one of them.")
        return play(match, terms, indexes, self.rounds_at_once(match))


BATTLES = Battles()


class RedcodeDebugger(Debugger):
    follows_places = False

    def load(self, source: str, suffix: str, options: RunOptions) -> Solo:
        options.allow("a warrior", "seed", "settings")
        if options.steps is not None and not 1 <= options.steps <= MAX_CYCLES:
            raise InputError(f"`steps` sets the cycles. Give a number from 1 to {MAX_CYCLES:,}.")
        settings = GAME.assembly_settings(options.settings)
        code = _listing_of(source, check_terms(settings, 1)).assembly.checked().code
        match = GAME.new_match("battle", [code], settings | {"cycles": options.steps or settings["cycles"]})
        return self._loaded(match, 0, [source], check_terms(settings, 1))

    def load_round(self, match: Match, round_index: int, sources: Sequence[str]) -> Solo:
        return self._loaded(match, round_index, sources, terms_of(match))

    def _loaded(self, match: Match, round_index: int, sources: Sequence[str], terms: Terms) -> Solo:
        from corehill_arena.machines.redcode.analysis import SoloRun

        return SoloRun(_core(match, round_index), sources, [_listing_of(source, terms) for source in sources])


class RedcodeExplainer(Explainer):
    kinds = KINDS
    usual_rounds = 40

    def audit(self, match: Match, round_index: int, sources: Sequence[str]) -> RoundStats:
        from corehill_arena.machines.redcode.analysis import audit

        return audit(_core(match, round_index), [_listing_of(source, terms_of(match)) for source in sources])


class RedcodeMeasurer(Measurer):
    behaviours = {
        "processes": "the processes that it spawned, without its first or those that a full queue refused",
        "coverage": "the different cells that it executed, wrote, or read as an instruction's data",
        "steps": "the instructions that it executed before it died or the round ended",
    } | shares_of("steps", {kind: KINDS[kind] for kind in MEASURED_KINDS})

    def measure(self, match: Match, indexes: Sequence[int]) -> Measured:
        from corehill_arena.machines.redcode.behaviours import measure

        return measure(match, terms_of(match), indexes)


def _core(match: Match, round_index: int) -> "Core":
    from corehill_arena.machines.redcode.rounds import pspaces_before

    carried = b"" if BATTLES.can_split(match) else pspaces_before(match, terms_of(match), round_index)
    return BATTLES.start_with(match, round_index, carried)


def _pmars(arguments: list[str]) -> int:
    from corehill_arena.machines.redcode.pmars import main

    return main(arguments)


class Redcode(Game):
    name = MACHINE
    title = "Redcode"
    extensions = (".red",)
    starter = STARTER
    guide = "redcode-tutorial"
    vocabulary = Vocabulary(
        size=Noun("instruction", "instructions"),
        tick=Noun("step", "steps"),
        effort="time",
        measures={"territory": "cells"},
        lead="territory",
        lives="processes",
        quotes_percentages=True,
    )
    language = LANGUAGE
    assembles_by_settings = True
    length_setting = "cycles"
    modes: Mapping[ModeName, Mode] = {"battle": BATTLES}
    debugger = RedcodeDebugger()
    explainer = RedcodeExplainer()
    measurer = RedcodeMeasurer()
    breeder = RedcodeBreeder()
    commands: Mapping[str, Command] = {
        "pmars": Command("Play Redcode with pMARS's flags and output.", _pmars)
    }

    def assemble(self, source: str, settings: Settings) -> Assembly:
        return _listing_of.afresh(source, _terms_in(settings)).assembly

    def disassemble(self, code: bytes, settings: Settings) -> str:
        return disassemble(code, _terms_in(settings))

    def check_code(self, code: bytes, settings: Settings) -> None:
        check_code(code, _terms_in(settings))

    def assembles_alike(self, source: str, made_with: Settings, settings: Settings) -> bool:
        return assembles_alike(source, _terms_in(made_with), _terms_in(settings))

    def recognises(self, source: str) -> bool:
        if any(map(is_start, source.split("\n"))):
            return True
        if not _TELLING.search(source):
            return False
        roomy = check_terms({"max_length": MAX_LENGTH}, 2)
        # The machine that refused the source has already spent its own time on it.
        return assemble(_ASSERTION.sub(";", source), roomy, MAX_WORK // 5).assembly.ok


GAME = Redcode()
