"""Explaining a battle, and debugging a program."""

from msgspec import structs

from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_arena.protocol.studies import Debug, DebugView, Explain, ExplainMatch, Explanation
from corehill_server.domain.leagues import subjects
from corehill_server.edge.caller import Caller, Peer
from corehill_server.edge.handlers.entries import assemble_for
from corehill_server.edge.handlers.routing import handles, read_as, reads
from corehill_server.running import studies


@reads(ExplainMatch)
async def explain_match(caller: Caller, request: ExplainMatch) -> Explanation:
    services = caller.services
    caller.spend(services.rates.explanations)
    subject = await read_as(caller, subjects.of_match, request.match, request.seat)
    return await services.studying.run(studies.explain, subject, request.round)


@handles(Explain)
async def explain(peer: Peer, request: Explain) -> Explanation:
    services = peer.services
    peer.spend(services.rates.explanations)
    if not request.opponents:
        raise Refusal(ErrorCode.BAD_REQUEST, "There is no battle to explain. Name an opponent.")
    program = await assemble_for(peer, request.league, None, request.source, request.name)
    subject = await read_as(
        peer, subjects.of_program, program, request.league, None, request.opponents, request.seat
    )
    return await services.studying.run(studies.explain, subject, request.round)


@handles(Debug)
async def debug(peer: Peer, request: Debug) -> DebugView:
    services = peer.services
    peer.spend(services.rates.seeks)
    debugging = services.debuggers.find(peer, request)
    if debugging is None:
        program = await assemble_for(peer, request.league, request.task, request.source, "Yours")
        subject = await read_as(
            peer, subjects.of_program, program, request.league, request.task, request.opponents, request.seat
        )
        if any(subject.sealed):
            raise Refusal(
                ErrorCode.FORBIDDEN,
                f"The debugger would show the code of {subject.names[subject.sealed.index(True)]}, which is "
                "private. Debug against a house warrior, or one of your own.",
            )
        debugging = await services.studying.run(studies.Debugging, subject, request)
        if not peer.closed:
            services.debuggers.keep(peer, debugging)
        if request.move == "on":
            request = structs.replace(request, move="look")
    async with debugging.lock:
        return await services.studying.run(debugging.move, request)
