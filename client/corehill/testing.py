"""`check_game`, which holds a machine to what servers and viewers rely on. It needs no test framework."""

import copy
import itertools
import json
import os
import random
import subprocess
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from typing import Any, cast

import msgspec
from msgspec import structs

from corehill_arena.analysis.behaviours import measure_match
from corehill_arena.analysis.explanation import explanation_of
from corehill_arena.evolving.mutating import Mutation
from corehill_arena.evolving.phylogeny import Phylogeny
from corehill_arena.game import (
    Game,
    Match,
    ModeName,
    Panel,
    Result,
    Round,
    Run,
    RunOptions,
    Settings,
    Snapshot,
    Solo,
    Vocabulary,
)
from corehill_arena.game.batch import play_many
from corehill_arena.game.registry import game_named, mode_of, play
from corehill_arena.protocol.analysis import Explanation
from corehill_arena.protocol.pictures import MAX_PLANE_BYTES
from corehill_arena.support.bundled import EXAMPLES
from corehill_arena.support.diagnostics import MAX_DIAGNOSTICS, InputError
from corehill_arena.support.labels import Identity
from corehill_arena.support.source import MAX_SOURCE_BYTES, normalise, read_source

__all__ = ["ContractError", "check_game"]

_MAX_SAMPLE_TICKS = 1_000_000
_MUTANTS = 60
_CULTURE_TICKS = 150
_MOST_SEATS = 4
_SOLO_STEPS = 50
_NONSENSE = [
    "?! @@ ~~ ((",
    "\N{SNOWMAN} \x01 '",
    "(" * 5000,
    "9" * 5000,
    "?! ~~\n" * 2000,
    "x" * MAX_SOURCE_BYTES,
]
_BAD_VALUES: list[object] = [None, -1, "?", 2**70, 0.5, [[]], {"?": 1}]
_METRICS = {"golf": {"size", "steps"}, "mission": {"score"}}

_Played = list[tuple[list[str], Match]]


class ContractError(AssertionError):
    """A machine breaks the contract, at `clause`."""

    def __init__(self, game: str, clause: str, detail: str) -> None:
        super().__init__(f'The {game} game breaks the clause "{clause}": {detail}')
        self.clause = clause


def check_game(name: str, sources: Iterable[str] = ()) -> None:
    """Raises `ContractError` at the first clause that the installed machine `name` breaks.

    Each mode plays short matches of its `sample_settings`, with the starter and any further `sources`.
    """
    with _clause(name, "it loads"):
        game = game_named(name)
    programs = [game.starter, *map(normalise, sources)]
    played = [one for mode in game.modes for one in _check_mode(game, mode, programs)]
    if game.debugger:
        with _clause(name, "debugging steps equal one run"):
            _check_debugger(game)
    if game.explainer:
        with _clause(name, "explaining changes no result"):
            _check_explainer(game, played)
    if game.measurer:
        with _clause(name, "measuring changes no result"):
            _check_measurer(played)
    if game.breeder:
        with _clause(name, "mutations give programs"):
            _check_breeder(game, programs)
    if game.culturer:
        with _clause(name, "a saved culture goes on alike"):
            _check_culturer(game, programs)
    with _clause(name, "same result in a fresh process"):
        _check_fresh_process(played)


def _check_mode(game: Game, name: ModeName, sources: list[str]) -> _Played:
    mode = game.mode(name)

    def clause(words: str) -> Any:
        return _clause(game.name, words, f"in its {name} mode, ")

    with clause("settings are JSON and idempotent"):
        settings = _checked_settings(game, name)
    with clause("bad settings are refused"):
        _check_bad_settings(game, name, settings)
    with clause("assembly declares its use of settings"):
        _check_declaration(game)
    with clause("the starter assembles"):
        for source in sources:
            _require(game.assemble(source, settings).checked().size > 0, "a sample program has no size.")
    with clause("bad source gives diagnostics"):
        mutants = _surviving_mutants(game, sources, settings)
    with clause("disassembly round-trips"):
        for source in [*sources, *_examples(game, settings), *mutants]:
            code = game.assemble(source, settings).code
            again = game.assemble(game.disassemble(code, settings), settings).checked("disassembly")
            _require(again.code == code, f"the disassembly of {source[:80]!r} is another program.")
    field = itertools.cycle([*sources, *_examples(game, settings)[:2], *mutants[:2]])
    counts = {mode.seats[0], mode.usual_seats, min(mode.seats[-1], max(_MOST_SEATS, mode.seats[0]))}
    played: _Played = []
    for rules, count in [(game.rules, n) for n in sorted(counts)] + [
        (n, mode.usual_seats) for n in range(1, game.rules)
    ]:
        for _ in range(max(2, -(-len(sources) // count))):
            seated = list(itertools.islice(field, count))
            with clause("every number of seats is playable"):
                match = _match_of(game, name, seated, rules, seed=len(played))
            _check_match(match, clause)
            played.append((seated, match))
    return played


def _check_match(match: Match, clause: Callable[[str], Any]) -> None:
    mode, players = mode_of(match), len(match.programs)
    with clause("rounds end"):
        indexes = range(mode.round_count(match))
        _require(indexes, "a match has no rounds.")
        for index in indexes:
            run = mode.start(match, index)
            run.step(_MAX_SAMPLE_TICKS)
            _require(
                run.done, f"a round goes on past {_MAX_SAMPLE_TICKS:,} ticks. Shorten `sample_settings`."
            )
    with clause("results are well formed"):
        result = play(match)
        _check_result(match, result, len(indexes))
    with clause("rounds alone equal the whole match"):
        alone = [mode.play_round(match, index) for index in reversed(indexes)]
        _require(alone[::-1] == result.rounds, "a round depends on what was played before. Use `LinkedMode`.")
        _require(play_many([match], jobs=2) == [result], "the match differs when threads play it.")
    with clause("slices equal one run"):
        for index in {indexes[0], indexes[-1]}:
            sliced = _in_slices(mode.start(match, index), lambda run: None)
            _require(sliced == result.rounds[index], f"round {index} ends otherwise when stepped in slices.")
    with clause("snapshots can be sent and drawn"):
        watched = _in_slices(mode.start(match, 0), _Watcher(players, game_named(match.game).vocabulary))
    with clause("watching changes nothing"):
        _require(
            watched == result.rounds[0], "a round ends otherwise after `snapshot`, `inspect` or `measures`."
        )


def _checked_settings(game: Game, name: ModeName) -> Settings:
    mode = game.mode(name)
    settings = mode.check_settings(mode.sample_settings, mode.usual_seats)
    stored = json.loads(json.dumps(settings, allow_nan=False))
    _require(stored == settings, "the settings change when they are stored as JSON.")
    _require(mode.check_settings(stored, mode.usual_seats) == settings, "checking them twice changes them.")
    return settings


def _check_bad_settings(game: Game, name: ModeName, settings: Settings) -> None:
    mode = game.mode(name)
    for key, value in itertools.product(settings, _BAD_VALUES):
        with suppress(InputError):
            mode.check_settings(settings | {key: value}, mode.usual_seats)
    refusable = {
        "an unknown key": (settings | {"no_such_key": 1}, mode.usual_seats),
        "more programs than `seats` allows": (settings, mode.seats[-1] + 1),
    }
    for what, arguments in refusable.items():
        with suppress(InputError):
            mode.check_settings(*arguments)
            _require(False, f"{what} raises no `InputError`.")


class _Unreadable(Mapping[str, Any]):
    def _refuse(self, *_: object) -> Any:
        raise _Breach("the assembler reads its settings. Set `assembles_by_settings = True`.")

    __getitem__ = __iter__ = __len__ = _refuse


def _check_declaration(game: Game) -> None:
    settings = game.assembly_settings() if game.assembles_by_settings else cast(Settings, _Unreadable())
    game.disassemble(game.assemble(game.starter, settings).code, settings)


def _surviving_mutants(game: Game, sources: list[str], settings: Settings) -> list[str]:
    """Assembles nonsense and damaged programs, and gives those of the latter that are still programs."""
    chance = random.Random(0)
    mutants = [_damaged(chance.choice(sources), chance) for _ in range(_MUTANTS)]
    survivors: dict[bytes, str] = {}
    for source in ["", *_NONSENSE, *mutants]:
        try:
            assembly = game.assemble(source, settings)
        except Exception as error:
            raise _Breach(f"assembling {source[:80]!r} raised {error!r}.") from error
        _sent(assembly, type(assembly))
        _require(
            len(assembly.diagnostics) <= MAX_DIAGNOSTICS, f"there are over {MAX_DIAGNOSTICS} diagnostics."
        )
        for one in assembly.diagnostics:
            _require(
                min(one.line, one.column) >= 1 and one.message and one.fix,
                f"{one} lacks a place, cause or fix.",
            )
        _require(source != _NONSENSE[0] or not assembly.ok, f"{source!r} assembles without an error.")
        if assembly.ok and assembly.size and source in mutants:
            survivors.setdefault(assembly.code, source)
    return list(survivors.values())


def _damaged(source: str, chance: random.Random) -> str:
    start = chance.randrange(len(source))
    patch = chance.choice(["", "\n", " ", "-1", "99999999999", *source.split(), *source.splitlines(True)])
    return source[:start] + patch + source[start + chance.randrange(8) :]


def _examples(game: Game, settings: Settings) -> list[str]:
    """The bundled programs that these settings allow."""
    sources = map(read_source, sorted(EXAMPLES.rglob(f"*{game.extensions[0]}")))
    return [source for source in sources if game.assemble(source, settings).ok]


def _match_of(game: Game, name: ModeName, sources: list[str], rules: int, seed: int) -> Match:
    blank = game.new_match(name, [b""] * len(sources), game.mode(name).sample_settings, seed)
    programs = [game.assemble(source, blank.settings).code for source in sources]
    return structs.replace(blank, programs=programs, rules=rules)


def _check_result(match: Match, result: Result, rounds: int) -> None:
    _sent(result, Result)
    _require(len(result.rounds) == rounds, "`play` and `round_count` disagree.")
    for one in result.rounds:
        _require(len(one.scores) == len(match.programs), "a round does not have one score for each program.")
    if wanted := _METRICS.get(match.mode):
        verdict = result.verdict
        if verdict is None or not wanted <= verdict.metrics.keys():
            raise _Breach(f"the verdict needs the metrics {' and '.join(sorted(wanted))}.")
        if match.mode == "golf" and verdict.passed:
            _require(
                min(verdict.metrics[key] for key in wanted) >= 1, "a solution's metrics must be at least 1."
            )


def _in_slices(run: Run, look: Callable[[Run], None]) -> Round:
    _require(run.tick == 0, "a run does not start at tick 0.")
    look(run)
    for ticks in (1 + round(1.5**power) // 2 for power in itertools.count()):
        if run.done:
            break
        goal = run.tick + ticks
        run.step(ticks)
        _require(
            run.tick == goal or (run.done and run.tick < goal), f"`step({ticks})` went another distance."
        )
        look(run)
    return run.result()


class _Watcher:
    """Looks at a run as a broadcast does, which sends only what differs from the snapshot before."""

    def __init__(self, players: int, vocabulary: Vocabulary) -> None:
        self._players = players
        self._shown = ["score", *filter(None, [vocabulary.lead, vocabulary.lives] if players > 1 else [])]
        self._last: tuple[Snapshot, Snapshot] | None = None

    def __call__(self, run: Run) -> None:
        snapshot = run.snapshot()
        _sent(snapshot, Snapshot)
        sizes = {name: len(plane) for name, plane in snapshot.planes.items()}
        if self._last:
            before, kept = self._last
            _require(before == kept, "a snapshot changed after it was taken. Copy its lists.")
            _require(
                sizes == {name: len(plane) for name, plane in kept.planes.items()},
                "planes come, go or change length.",
            )
        self._last = snapshot, copy.deepcopy(snapshot)
        _require(
            max(sizes.values(), default=0) <= MAX_PLANE_BYTES, f"a plane has over {MAX_PLANE_BYTES:,} bytes."
        )
        places = sizes.get("owner", 0)
        for name in {"mark", "activity", *snapshot.values.get("gauges", ())} & sizes.keys():
            _require(sizes[name] == places, f"the plane `{name}` is not as long as `owner`.")
        for place in {0, places // 2, max(0, places - 1)}:
            _sent(run.inspect(place), list[Panel])
        measures = _sent(run.measures(), dict[str, list[int]])
        for name in self._shown:
            _require(
                len(measures.get(name, ())) >= self._players, f"`measures` lacks each player's `{name}`."
            )
        _require(run.pace > 0, "`pace` must be above 0.")


def _check_debugger(game: Game) -> None:
    stepped: Solo = game.solo(game.starter, game.extensions[0], RunOptions(steps=_SOLO_STEPS))
    whole, first = stepped.copy(), stepped.cursor()
    whole.finish()
    _require(whole.cursor() is None, "there is a cursor after `finish`.")
    _require(stepped.cursor() == first, "running a copy moved the original.")
    for _ in range(_MAX_SAMPLE_TICKS):
        if stepped.cursor() is None:
            break
        json.dumps(stepped.registers())
        stepped.step()
    _require(json.dumps(stepped.report()) == json.dumps(whole.report()), "the reports differ.")


def _check_explainer(game: Game, played: _Played) -> None:
    explainer = game.explaining()
    for sources, match in [(sources, match) for sources, match in played if match.mode == "battle"]:
        stats = explainer.audit(match, 0, sources)
        _require(stats.scores == game.play_round(match, 0).scores, "the round ends otherwise.")
        _require(
            all(one.keys() == explainer.kinds.keys() for one in stats.energy), "its kinds are not `kinds`."
        )
        names = [f"seat {seat}" for seat in range(len(sources))]
        _sent(explanation_of(game, match, list(map(Identity, names)), sources, {0: stats}, 0), Explanation)


def _check_measurer(played: _Played) -> None:
    for match in (match for _, match in played if match.mode == "battle"):
        _require(measure_match(match, jobs=2).result == play(match), "the match ends otherwise.")


def _check_culturer(game: Game, sources: list[str]) -> None:
    culturer, code = game.culturing(), game.assemble(sources[-1], game.assembly_settings()).code
    settings = culturer.check_settings(culturer.sample_settings, 1)
    whole, broken = (culturer.start([code], settings, 0) for _ in range(2))
    whole.step(2 * _CULTURE_TICKS, Phylogeny.of([code]))
    broken.step(_CULTURE_TICKS, tree := Phylogeny.of([code]))
    broken = culturer.restore(broken.save(), settings, 1)
    broken.step(_CULTURE_TICKS, tree)
    _require((broken.counts(), broken.save()) == (whole.counts(), whole.save()), "it ends otherwise.")


def _check_breeder(game: Game, sources: list[str]) -> None:
    breeder, chance = game.breeding(), random.Random(0)
    settings = _checked_settings(game, "battle")
    for line in "\n".join([*sources, *_NONSENSE[:2]]).split("\n"):
        _require("".join(breeder.split(line)[:3]) == line, f"the parts of {line!r} do not make it up.")
    codes = set()
    for _ in range(_MUTANTS):
        mutation = Mutation(breeder, chance.choice(sources), chance, settings)
        mutation.change(sources)
        codes.add(game.assemble(mutation.source, settings).code)
    _require(len(codes) > len(sources) + 2, "hardly any of them assembles to a new program.")


def _check_fresh_process(played: _Played) -> None:
    """The other process hashes strings differently, and plays the matches in the opposite order."""
    hash_seed = "2" if os.environ.get("PYTHONHASHSEED") == "1" else "1"
    child = subprocess.run(
        [sys.executable, "-c", f"import {__name__} as checks; checks._answer()"],
        input=msgspec.msgpack.encode(played[::-1]),
        env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path), "PYTHONHASHSEED": hash_seed},
        capture_output=True,
    )
    _require(child.returncode == 0, child.stderr.decode(errors="replace"))
    theirs = msgspec.msgpack.decode(child.stdout, type=list[tuple[list[bytes], Result]])
    for (_, match), (programs, result) in zip(played[::-1], theirs, strict=True):
        _require(programs == match.programs, "a source assembles to other code there.")
        _require(
            result == play(match), f"a {match.mode} match ends otherwise there. Draw only from `match.seed`."
        )


def _answer() -> None:
    out, sys.stdout = sys.stdout.buffer, sys.stderr
    answers = [
        ([game_named(match.game).assemble(source, match.settings).code for source in sources], play(match))
        for sources, match in msgspec.msgpack.decode(sys.stdin.buffer.read(), type=_Played)
    ]
    out.write(msgspec.msgpack.encode(answers))
    out.flush()


def _sent(value: object, kind: Any) -> Any:
    """`value` as the other end of a connection gets it."""
    return msgspec.msgpack.decode(msgspec.msgpack.encode(value), type=kind)


class _Breach(Exception):
    pass


def _require(holds: object, otherwise: str) -> None:
    if not holds:
        raise _Breach(otherwise)


@contextmanager
def _clause(game: str, words: str, where: str = "") -> Iterator[None]:
    try:
        yield
    except Exception as error:
        detail = str(error) if isinstance(error, _Breach | InputError) else f"it raised {error!r}."
        raise ContractError(game, words, where + detail) from error
