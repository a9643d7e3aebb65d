"""What an editor needs: the languages, examples to start from, and errors as one types."""

from functools import cache

from msgspec import structs

from corehill_arena.competition.league_marks import asks_for_trial, mark_of
from corehill_arena.game.assemblies import assembly_of
from corehill_arena.game.registry import describe, game_name_of, game_named, games
from corehill_arena.protocol import requests
from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_arena.protocol.records import Checked, Example, GameInfo
from corehill_arena.support.bundled import EXAMPLES
from corehill_arena.support.source import normalise, read_source
from corehill_arena.support.text import MAX_NAME_LENGTH, one_line
from corehill_server.domain.leagues import catalogue
from corehill_server.edge.caller import Caller, Peer, abandonable
from corehill_server.edge.handlers.routing import handles, reads


@reads(requests.ListGames)
async def list_games(caller: Caller, request: requests.ListGames) -> list[GameInfo]:
    return [describe(game) for game in games().values()]


@reads(requests.ListExamples)
async def list_examples(caller: Caller, request: requests.ListExamples) -> list[Example]:
    return await caller.services.assembling.run(_examples, game_named(request.game).name)


@handles(requests.Check)
@abandonable
async def check(peer: Peer, request: requests.Check) -> Checked:
    peer.spend(peer.services.rates.checks)
    game = game_named(request.game)
    settings = None
    if league := request.league:
        played, settings = await peer.services.store.read(catalogue.assembly_terms, league, request.task)
        if played != game.name:
            raise Refusal(
                ErrorCode.BAD_REQUEST, f"{league} plays {played}, not {game.name}. Choose another league."
            )

    def assemble() -> tuple[Checked, str | None]:
        source = normalise(request.source)
        assembly = assembly_of(game, source, game.assembly_settings() if settings is None else settings)
        checked = Checked(
            size=assembly.size,
            diagnostics=assembly.diagnostics,
            name=one_line(assembly.name, MAX_NAME_LENGTH),
            has_starters_name=assembly.name in _starters_names(game.name),
            asks_for_trial=asks_for_trial(source, game.language),
        )
        return checked, mark_of(source, game.language)

    checked, mark = await peer.services.assembling.run(assemble)
    hill = await peer.services.store.read(catalogue.marked_hill, game.name, mark) if mark else None
    return structs.replace(checked, asks_for=hill)


@cache
def _starters_names(name: str) -> set[str]:
    game = game_named(name)
    starters = [mode.starter or game.starter for mode in game.modes.values()]
    return {assembly_of(game, starter, game.assembly_settings()).name for starter in starters} - {""}


@cache
def _examples(name: str) -> list[Example]:
    game = game_named(name)
    return [
        Example(
            file=path.relative_to(EXAMPLES).as_posix(),
            name=assembly.name or path.stem,
            strategy=assembly.strategy,
            source=source,
        )
        for path in sorted(EXAMPLES.rglob("*"), key=lambda path: (len(path.parts), path))
        if game_name_of(path, [game])
        for source in [read_source(path)]
        for assembly in [assembly_of(game, source, game.assembly_settings())]
    ]
