"""Play on this computer, with no server. See `docs/bots/local-play.md`."""

import os
from collections.abc import Hashable, Iterable, Mapping, Sequence
from copy import copy
from itertools import islice
from numbers import Integral
from pathlib import PurePath
from typing import TYPE_CHECKING, Any, Literal, overload

from msgspec import structs

from corehill.local.asked_hills import chooses_settings, unmet_request
from corehill.local.bundled import find_hill
from corehill_arena.competition.formats import HILL
from corehill_arena.competition.league_files import LeagueFile
from corehill_arena.game import Assembly, Match, Result, Settings
from corehill_arena.game.assembling import Origin
from corehill_arena.game.batch import play_many
from corehill_arena.game.programs import Program, Warrior, examples_named, is_file_name, program_of
from corehill_arena.game.registry import game_named, game_of
from corehill_arena.support.arguments import checks_arguments, iterated, plain, warn_caller, wrong_type
from corehill_arena.support.diagnostics import InputError

if TYPE_CHECKING:
    from corehill.local.served import Served
    from corehill.network.client import Client

    OptionalClient = Client | None
else:
    OptionalClient = Any  # Play with no server does not wait for the network's modules to load.

Entrant = Warrior | int
"""With a client, a number or one line of text that is no example's name is an entry of its server."""
League = str | os.PathLike[str]
"""A bundled hill's name, or the path of a league file."""

MOST_FAULTS_TOLD = 10


@checks_arguments
def assemble(source: Warrior, game: str = "cores", settings: Mapping[str, Any] | None = None) -> Assembly:
    """Faults come back in `diagnostics`, and `ok` says whether there were no errors.

    `settings` are those of a league, for a machine whose programs depend on them.
    """
    machine = game_named(game)
    terms = machine.assembly_settings(settings)
    text = program_of(source, game).source_for(machine, terms)
    assembly = machine.assemble(text, terms)
    return structs.replace(assembly, origin=Origin(game, text, assembly.code, terms))


@checks_arguments
def disassemble(code: Warrior, game: str = "cores", settings: Mapping[str, Any] | None = None) -> str:
    machine = game_named(game)
    terms = machine.assembly_settings(settings)
    if not isinstance(code, bytes):  # Bytes can be read even where they could not play.
        code = program_of(code, game).code_for(machine, terms)
    return machine.disassemble(code, terms)


@checks_arguments
def new_match(
    warriors: Sequence[Entrant],
    league: League | None = None,
    *,
    client: OptionalClient = None,
    game: str | None = None,
    seed: int | None = None,
    settings: Mapping[str, Any] | None = None,
    **named: Any,
) -> Match:
    """A battle as `league` plays it, except for any settings, such as `budget=20_000`, that are given.

    `league` is a bundled hill, or the path of a league file. Without one it is `standard`, or with `game`
    that machine's defaults. `settings` takes the keys that cannot be keywords, such as Redcode's `warriors`.
    With a `client`, the league is its server's, and by default that of the first entry among `warriors`.
    """
    return Seating(league, game, seed, {**(settings or {}), **named}, client, warriors).match_of(warriors)


@checks_arguments
def battle(
    warriors: Sequence[Entrant],
    league: League | None = None,
    *,
    client: OptionalClient = None,
    game: str | None = None,
    seed: int | None = None,
    jobs: int | None = None,
    settings: Mapping[str, Any] | None = None,
    **named: Any,
) -> Result:
    """Play `new_match` on `jobs` threads: by default one a core."""
    match = Seating(league, game, seed, {**(settings or {}), **named}, client, warriors).match_of(warriors)
    return play_many([match], jobs)[0]


@overload
def play_pairings(
    pairings: Iterable[Sequence[Warrior]],
    league: League | None = None,
    *,
    skip_bad: Literal[False] = False,
    **others: Any,
) -> list[Result]: ...


@overload
def play_pairings(
    pairings: Iterable[Sequence[Warrior]], league: League | None = None, *, skip_bad: bool, **others: Any
) -> list[Result | InputError]: ...


@checks_arguments
def play_pairings(
    pairings: Iterable[Sequence[Warrior]],
    league: League | None = None,
    *,
    game: str | None = None,
    seed: int | None = None,
    jobs: int | None = None,
    settings: Mapping[str, Any] | None = None,
    skip_bad: bool = False,
    **named: Any,
) -> list[Result] | list[Result | InputError]:
    """A `battle` of each pairing, in order, on all cores. Each distinct source is assembled once.

    All are checked before any is played. With `skip_bad`, a bad one has its error in place of a result.
    """
    checked = Seating(league, game, seed, {**(settings or {}), **named}).matches_of(pairings)
    bad = {index: one for index, one in enumerate(checked) if isinstance(one, InputError)}
    if bad and not skip_bad:
        raise _batch_error(bad, len(checked))
    results = iter(play_many([one for one in checked if isinstance(one, Match)], jobs))
    return [one if isinstance(one, InputError) else next(results) for one in checked]


class Seating:
    """Makes battles on one league's terms. A warrior is read and assembled once, however often it plays."""

    def __init__(
        self,
        league: League | None,
        game: str | None,
        seed: int | None,
        settings: Mapping[str, Any],
        client: OptionalClient = None,
        warriors: Sequence[Entrant] = (),
    ) -> None:
        """Of `warriors`, those that are entries of the `client`'s server are fetched at once."""
        league = None if league is None else os.fspath(league)
        wanted = [] if client is None else list(dict.fromkeys(filter(_is_entry, map(plain, warriors))))
        served = None if client is None else _served(client, wanted, league, game)
        if served and served.hill:
            league, hill = served.hill.name, served.hill.terms
        else:
            hill = _hill(league, game)
        if game not in (None, hill.game):
            raise InputError(f"{league} plays {hill.game}, not {game}. Leave out the league, or the game.")
        self.title = "" if settings else hill.title
        """The hill's, unless its settings were changed."""
        self._rules_version = served.hill.rules if served and served.hill else None
        self.game, self.rules = game_named(hill.game), hill.hill
        self.settings, self._seed = {**hill.settings, **settings}, hill.hill.seed if seed is None else seed
        self._heeds_sources = league is None and game is not None and not chooses_settings(None, settings)
        self._blanks: dict[int, Match] = {}
        self._read: dict[Hashable, tuple[Entrant, Program]] = {
            word: (word, Program(source, name=info.name, game=info.game))
            for word, (info, source) in zip(wanted, served.entries if served else [], strict=True)
        }
        self._codes: dict[tuple[Hashable, int], bytes | InputError] = {}

    @property
    def usual_settings(self) -> Settings:
        """Those of a match with as many seats as the hill's have."""
        return self.blank(self.rules.seats).settings

    def program(self, warrior: Entrant) -> Program:
        if (key := _key_of(warrior)) not in self._read:
            # The warrior is kept too, so that no other takes its `id`.
            self._read[key] = warrior, program_of(warrior, self.game.name)
        return self._read[key][1]

    def match_of(self, warriors: Sequence[Entrant]) -> Match:
        blank = self.blank(len(warriors))
        return structs.replace(blank, programs=[self._code(warrior, blank) for warrior in warriors])

    def matches_of(self, pairings: Iterable[Sequence[Warrior]]) -> list[Match | InputError]:
        checked: list[Match | InputError] = []
        for warriors in pairings:
            try:
                checked.append(self.match_of(list(iterated("A pairing", warriors))))
            except InputError as error:
                checked.append(error)
        if checked and not self._blanks:
            self.blank(self.rules.seats)  # Bad settings are no pairing's fault.
        return checked

    def blank(self, seats: int) -> Match:
        """The settings may depend on the number of players."""
        if seats not in self._blanks:
            blank = self.game.new_match("battle", [b""] * seats, self.settings, self._seed)
            blank = structs.replace(blank, rules=self._rules_version or blank.rules)
            game_of(blank)  # It refuses rules that are newer than this computer's.
            self._blanks[seats] = blank
        return self._blanks[seats]

    def _code(self, warrior: Entrant, blank: Match) -> bytes:
        if (key := (_key_of(warrior), len(blank.programs))) not in self._codes:
            program = self.program(warrior)
            if self._heeds_sources and (unmet := unmet_request(self.game, program.text or "", {})):
                warn_caller(f"A warrior {unmet} Give a `league`: a bundled hill, or a league file.")
            try:
                self._codes[key] = program.code_for(self.game, blank.settings)
            except InputError as error:
                self._codes[key] = error
        if isinstance(code := self._codes[key], InputError):
            raise code.with_traceback(None)
        return code


def _is_entry(warrior: object) -> bool:
    if isinstance(warrior, str):
        return not ("\n" in warrior or examples_named(warrior) or is_file_name(warrior))
    return type(warrior) is int


def _served(client: "Client", wanted: list[str | int], league: str | None, game: str | None) -> "Served":
    from corehill.local.served import fetch
    from corehill.network.client import Client
    from corehill.network.lookup import UnknownName

    if not isinstance(client, Client):
        raise wrong_type("`client`", client, "a Client")
    try:
        return fetch(client, list(map(str, wanted)), league, game)
    except UnknownName as error:
        raise InputError(str(error), "If it is a source of one line, end it with a newline.") from error


def _key_of(warrior: Entrant) -> Hashable:
    if isinstance(warrior, (str, bytes, PurePath, Integral)):
        return warrior
    if isinstance(warrior, os.PathLike):
        return PurePath(os.fsdecode(warrior))
    # A buffer may be filled again between two pairings.
    return bytes(warrior) if isinstance(warrior, (bytearray, memoryview)) else id(warrior)


def _batch_error(bad: dict[int, InputError], count: int) -> InputError:
    """Of the first fault's class, so that one who catches `SourceError` still does."""
    told = [f"pairings[{index}]: {error}" for index, error in islice(bad.items(), MOST_FAULTS_TOLD)]
    rest = [f"`bad_pairings` has the other {len(bad) - len(told):,}."] if len(bad) > len(told) else []
    first = f"{len(bad):,} of {count:,} pairings cannot be played, so none was."
    fix = "Fix them, or add `skip_bad=True` to play the others."
    error = copy(next(iter(bad.values())))
    error.args, error.bad_pairings = ("\n".join([f"{first} {fix}", *told, *rest]),), bad
    return error


def _hill(league: str | None, game: str | None) -> LeagueFile:
    if league is None and game is not None:
        return LeagueFile(game=game, format_name=HILL.name)
    return find_hill("standard" if league is None else league)
