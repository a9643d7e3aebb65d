"""What an editor needs: the languages, examples to start from, and errors as one types."""

from functools import cache

from corehill_arena.bundled import EXAMPLES
from corehill_arena.protocol import requests
from corehill_arena.protocol.records import Checked, Example, GameInfo
from corehill_arena.registry import MACHINES, game_name_of, game_named
from corehill_arena.source import normalise, read_source
from corehill_server.edge.caller import Caller, Peer
from corehill_server.edge.handlers.routing import handles, reads


@reads(requests.ListGames)
async def list_games(caller: Caller, request: requests.ListGames) -> list[GameInfo]:
    return [
        GameInfo(
            name=name,
            title=machine.title,
            extensions=list(machine.extensions),
            rules=game.rules,
            size_unit=game.size_unit,
            language=game.language,
            modes=list(game.modes),
            starter=game.starter,
            vocabulary=game.vocabulary,
        )
        for name, machine in MACHINES.items()
        for game in [game_named(name)]
    ]


@reads(requests.ListExamples)
async def list_examples(caller: Caller, request: requests.ListExamples) -> list[Example]:
    return await caller.services.assembling.run(_examples, game_named(request.game).name)


@handles(requests.Check)
async def check(peer: Peer, request: requests.Check) -> Checked:
    peer.spend(peer.services.rates.checks)
    game = game_named(request.game)
    assembly = await peer.services.assembling.run(lambda: game.assemble(normalise(request.source)))
    return Checked(size=assembly.size, diagnostics=assembly.diagnostics)


@cache
def _examples(game: str) -> list[Example]:
    return [
        Example(
            file=path.relative_to(EXAMPLES).as_posix(),
            name=assembly.name or path.stem,
            strategy=assembly.strategy,
            source=source,
        )
        for path in sorted(EXAMPLES.rglob("*"), key=lambda path: (len(path.parts), path))
        if game_name_of(path) == game
        for source in [read_source(path)]
        for assembly in [game_named(game).assemble(source)]
    ]
